"""An EnergyPlus model, with a record of the fields that we change."""

import codecs
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...tables.cells.text import read_text
from .entry import Entry, folded
from .idf_text import IdfText
from .json_text import JsonText
from .schema import as_text

_RECORD = "! dhw-fmu changed: "
_RECORD_LINE = re.compile(rf"(?m)^[ \t]*{_RECORD}(.*)\n?")
# The objects that we add.
_OUR_KINDS = ("Schedule", "EnergyManagementSystem")
_OUR_NAMES = re.compile(
    r"(?i)dhw-fmu ((draws|pump) \d+|draws fraction|design day)"
    r"|dhw_fmu_(design_day|(fraction|smooth)_\d+|(set|release)(_manager)?)"
)


class Change(NamedTuple):
    entry: Entry
    field: str
    old: str
    new: str


class Document:
    """An IDF or an epJSON file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._encoding, self._line_end, text = _as_saved(path)
        self._earlier_records = _RECORD_LINE.findall(text)
        self.changes: list[Change] = []
        text = _RECORD_LINE.sub("", text)
        self.is_json = text.lstrip().startswith("{")
        self._text = JsonText(text) if self.is_json else IdfText(text)
        self.version = self._text.schema.version
        self._index(self._text.entries)

    def _index(self, entries: list[Entry]) -> None:
        self.entries = entries
        self._by_kind: dict[str, list[Entry]] = {}
        self._by_name: dict[tuple[str, str], Entry] = {}
        for entry in entries:
            self._by_kind.setdefault(folded(entry.kind), []).append(entry)
            self._by_name.setdefault((folded(entry.kind), folded(entry.name)), entry)

    def all(self, *kinds: str) -> list[Entry]:
        return [entry for kind in kinds for entry in self._by_kind.get(folded(kind), [])]

    def find(self, name: str, *kinds: str) -> Entry | None:
        """Give the object of this name. A blank name refers to none."""
        found = (self._by_name.get((folded(kind), folded(name))) for kind in kinds)
        return next(filter(None, found), None) if name else None

    def change(self, entry: Entry, field: str, value: float | str) -> None:
        value = value if isinstance(value, str) else float(f"{value:.12g}")
        self.changes.append(Change(entry, field, entry.text(field), as_text(value)))
        self._set(entry, field, value)

    def _set(self, entry: Entry, field: str, value: float | str) -> None:
        entry.fields[field] = as_text(value)
        self._text.set(entry, field, value)

    def add(self, kind: str, name: str, **fields: Any) -> None:
        """Add an object. Give all fields from the first, in order, and a name that `is_ours`."""
        self._text.add(kind, name, fields)

    def undo_earlier_run(self) -> None:
        """Take our objects out, and put the old values back.

        Our changes to one object belong together, so one that the user has edited stays as it is.
        """
        records: dict[Entry, list[list[str]]] = {}
        for record in self._earlier_records:
            parts = [part.strip(" \t") for part in record.split(",")]
            if len(parts) == 5 and (entry := self.find(parts[1], parts[0])):
                records.setdefault(entry, []).append(parts[2:])
        for entry, changes in records.items():
            if all(f in entry.fields and _value(entry.text(f)) == _value(v) for f, _, v in changes):
                for field, old, _ in changes:
                    self._set(entry, field, old)
        ours = {e for e in self.entries if e.kind.startswith(_OUR_KINDS) and is_ours(e.name)}
        for entry in ours:
            self._text.remove(entry)
        self._index([entry for entry in self.entries if entry not in ours])

    def to_bytes(self) -> bytes:
        records = "".join(
            f"{_RECORD}{entry.kind}, {entry.name}, {field}, {old}, {new}\n"
            for entry, field, old, new in self.changes
        )
        text = self._text.written(records).replace("\n", self._line_end)
        return text.encode(self._encoding, "backslashreplace")


def is_ours(name: str) -> bool:
    return bool(_OUR_NAMES.fullmatch(name))


def _value(text: str) -> float | str:
    """Give a field for comparing, as an editor may write a number or a name in another way."""
    try:
        return float(text)
    except ValueError:
        return folded(text)


def _as_saved(path: Path) -> tuple[str, str, str]:
    """The file's encoding, line end and text. They give its bytes back, so names stay the same."""
    text, data = read_text(path), path.read_bytes()
    line_end = "\r\n" if b"\r" in data else "\n"
    if b"\0" in data:  # UTF-16, which EnergyPlus cannot read
        return "utf-8", line_end, text
    for encoding in ("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            break
    else:
        encoding, data = "latin-1", data.removeprefix(codecs.BOM_UTF8)
    return encoding, line_end, re.sub("\r+\n?", "\n", data.decode(encoding)).rstrip("\x1a")
