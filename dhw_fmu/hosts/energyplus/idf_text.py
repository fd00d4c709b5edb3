"""Reads the objects of an IDF, and changes single fields while every other character stays."""

import re
from typing import Any

from ...core.errors import InputError
from ...formats.energyplus import idf_object
from .entry import Entry, folded, label
from .schema import Schema, as_text

_BLANKS = " \t\n\f\v"  # to EnergyPlus, a no-break space is a part of a name


class IdfText:
    def __init__(self, text: str) -> None:
        self._text = text
        self._changed: dict[Entry, str] = {}
        self._added: list[str] = []
        bare = _without_comments(text)
        *bodies, rest = bare.split(";")
        objects = [[field.strip(_BLANKS) for field in body.split(",")] for body in bodies]
        _check_is_model(bare, {folded(kind) for kind, *_ in objects}, rest)
        versions = ["".join(values[:1]) for kind, *values in objects if folded(kind) == "version"]
        self.schema = Schema(versions[-1] if versions else "")
        self.entries = [self.schema.from_idf(kind, values) for kind, *values in objects]
        self._spans: dict[Entry, tuple[int, int]] = {}
        end = 0
        for entry, body in zip(self.entries, bodies, strict=True):
            end += len(body) + 1
            self._spans[entry] = (end - len(body.lstrip(_BLANKS)) - 1, end)

    def set(self, entry: Entry, field: str, value: float | str) -> None:
        position = self.schema.position(entry.kind, field)
        text = self._changed.get(entry) or self._text[slice(*self._spans[entry])]
        missing = max(0, position + 1 - _without_comments(text).count(","))
        text = f"{text[:-1]}{',' * missing};"
        found = list(re.finditer("[^,;]*[,;]", _without_comments(text)))[position + 1]
        old = found[0][:-1]
        start = found.end() - 1 - len(old.lstrip(_BLANKS))
        end = start + len(old.strip(_BLANKS))
        self._changed[entry] = text[:start] + as_text(value) + text[end:]

    def add(self, kind: str, name: str, fields: dict[str, Any]) -> None:
        groups = [{"name": name}]
        for field, value in fields.items():
            groups += value if isinstance(value, list) else [{field: value}]
        labelled = [(value, label(field)) for group in groups for field, value in group.items()]
        self._added.append(idf_object(kind, *labelled))

    def remove(self, entry: Entry) -> None:
        """Take an object out, with the comment on its last line and the blank lines after it."""
        start, end = self._spans[entry]
        tail = re.compile(r"([ \t]*!-.*)?\s*").match(self._text, end)
        self._spans[entry], self._changed[entry] = (start, tail.end() if tail else end), ""

    def written(self, comments: str) -> str:
        """Give the text with its changes. The added objects and `comments` come last."""
        parts, done = [], 0
        for entry in sorted(self._changed, key=self._spans.__getitem__):
            start, end = self._spans[entry]
            parts += [self._text[done:start], self._changed[entry]]
            done = end
        text = "".join([*parts, self._text[done:]])
        return "\n".join([text.rstrip() + "\n", *self._added, comments]) if self._added else text


def _check_is_model(bare: str, kinds: set[str], rest: str) -> None:
    if re.search(r"(?m)^[ \t]*##", bare):
        raise InputError("this model has macros (##). Expand them with EP-Macro first.")
    if not kinds & {"version", "building", "zone", "wateruse:equipment", "waterheater:mixed"}:
        raise InputError("this is not an EnergyPlus model. Give an IDF or an epJSON file.")
    if rest.strip():
        raise InputError("the last object has no semicolon. Check that the file is complete.")


def _without_comments(text: str) -> str:
    """Put spaces in their place, so that all else stays where it is."""
    return re.sub("!.*", lambda comment: " " * len(comment[0]), text)
