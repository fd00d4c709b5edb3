"""Changes single fields in the text of an IDF, and leaves every other character as it is.

idfkit's writer would lay each changed object out anew, and drop the fields that it does not know.
"""

import re
from collections import Counter

from ...core.errors import InputError

_Key = tuple[str, str]  # an object's type and its first field, in lower case


class IdfText:
    def __init__(self, text: str) -> None:
        self._text = text
        self._bare = _without_comments(text)
        self._spans: dict[_Key, tuple[int, int]] = {}
        self._changed: dict[_Key, str] = {}
        self.counts: Counter[str] = Counter()  # of the objects of each type
        self.version = ""
        start = 0
        *objects, rest = self._bare.split(";")
        for fields in objects:
            kind, first = (field.strip().lower() for field in [*fields.split(",", 2), ""][:2])
            end = start + len(fields) + 1
            self._spans.setdefault((kind, first), (end - len(fields.lstrip()) - 1, end))
            self.counts[kind] += 1
            self.version = first if kind == "version" else self.version
            start = end
        self._check_is_model(rest)

    def _check_is_model(self, rest: str) -> None:
        if re.search(r"(?m)^[ \t]*##", self._bare):
            raise InputError("this model has macros (##). Expand them with EP-Macro first.")
        usual = {"version", "building", "zone", "wateruse:equipment", "waterheater:mixed"}
        if not usual & set(self.counts):
            raise InputError("this is not an EnergyPlus model. Give an IDF or an epJSON file.")
        if rest.strip():
            raise InputError("the last object has no semicolon. Check that the file is complete.")

    def set(self, kind: str, name: str, position: int, value: str) -> None:
        """The first field after the type has position 0."""
        key = kind.lower(), name.lower()
        text = self._changed.get(key) or self._text[slice(*self._spans[key])]
        missing = max(0, position + 1 - _without_comments(text).count(","))
        text = f"{text[:-1]}{',' * missing};"
        field = list(re.finditer("[^,;]*[,;]", _without_comments(text)))[position + 1]
        old = field[0][:-1]
        start = field.end() - 1 - len(old.lstrip())
        self._changed[key] = text[:start] + value + text[start + len(old.strip()) :]

    def remove(self, kind: str, name: str) -> None:
        """With the comment on its last line, and the blank lines after it."""
        key = kind.lower(), name.lower()
        start, end = self._spans[key]
        tail = re.compile(r"([ \t]*!-.*)?\s*").match(self._text, end)
        self._spans[key], self._changed[key] = (start, tail.end() if tail else end), ""

    def __str__(self) -> str:
        parts, done = [], 0
        for key in sorted(self._changed, key=self._spans.__getitem__):
            start, end = self._spans[key]
            parts += [self._text[done:start], self._changed[key]]
            done = end
        return "".join([*parts, self._text[done:]])


def _without_comments(text: str) -> str:
    """Spaces take their place, so that all else stays where it is."""
    return re.sub("!.*", lambda comment: " " * len(comment[0]), text)
