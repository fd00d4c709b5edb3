"""An EnergyPlus model as idfkit reads it, with a record of the fields that we change."""

import codecs
import json
import math
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ...core.as_text import shown
from ...core.errors import InputError
from ...formats.energyplus import idf_object
from ...tables.cells.text import read_text
from .idf_text import IdfText

_RECORD = "! dhw-fmu changed: "
_RECORD_LINE = re.compile(rf"(?m)^[ \t]*{_RECORD}(.*)\n?")
# The objects that we add.
_OUR_KINDS = ("Schedule", "EnergyManagementSystem")
_OUR_NAMES = re.compile(
    r"(?i)dhw-fmu ((draws|pump) \d+|draws fraction|design day)"
    r"|dhw_fmu_(design_day|(fraction|smooth)_\d+|(set|release)(_manager)?)"
)

Version = tuple[int, int, int]


class Entry:
    """One object of the model. Its fields have idfkit's names, which are those of epJSON."""

    def __init__(self, parsed: Any) -> None:
        self.parsed = parsed
        self.kind: str = parsed.obj_type
        # Some objects, such as Sizing:Plant, start with the name of the object they belong to.
        self.name: str = parsed.name or _as_text(next(iter(parsed.data.values()), ""))

    def __str__(self) -> str:
        return f'{self.kind} "{self.name}"'

    def text(self, field: str) -> str:
        return _as_text(self.parsed.data.get(field))

    def word(self, field: str) -> str:
        """A choice or a name, in lower case: EnergyPlus ignores the case."""
        return self.text(field).lower()

    def number(self, field: str, default: float = 0.0) -> float:
        return self.as_number(self.text(field)) if self.text(field) else default

    def as_number(self, text: str) -> float:
        with suppress(ValueError):
            if math.isfinite(number := float(text.lower().replace("d", "e"))):  # Fortran's 1d-5
                return number
        raise InputError(f"{self} has {shown(text)} in place of a number. Correct it.")

    def is_autosized(self, field: str) -> bool:
        return self.word(field) in ("autosize", "autocalculate")

    def autosized_fields(self) -> list[str]:
        return [field for field in self.parsed.data if self.word(field) == "autosize"]

    def listed(self) -> list[str]:
        """The fields that repeat at the object's end, without the blank ones."""
        values = []
        for field, value in self.parsed.data.items():
            if isinstance(value, list):
                values += [inner for group in value for inner in group.values()]
            elif re.search(r"_\d+$", field):  # as version 8.9 has a Schedule:Year
                values.append(value)
        return [text for text in map(_as_text, values) if text]


class Document:
    """An IDF or an epJSON file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._encoding, self._line_end, text = _as_saved(path)
        self._earlier_records = _RECORD_LINE.findall(text)
        self._records: list[str] = []
        self._added: list[str] = []
        text = _RECORD_LINE.sub("", text)
        self.is_json = text.lstrip().startswith("{")
        self._idf = None if self.is_json else IdfText(text)
        self._parsed = _parsed_idf(text, self._idf) if self._idf else _parsed_json(text)
        self.version: Version = self._parsed.version
        self._entries: dict[str, list[Entry]] = {}
        for parsed in self._parsed.all_objects:
            self._entries.setdefault(parsed.obj_type.lower(), []).append(Entry(parsed))

    def all(self, *kinds: str) -> list[Entry]:
        return [entry for kind in kinds for entry in self._entries.get(kind.lower(), [])]

    def find(self, name: str, *kinds: str) -> Entry | None:
        wanted = name.lower()
        return next((entry for entry in self.all(*kinds) if entry.name.lower() == wanted), None)

    def change(self, entry: Entry, field: str, value: float | str) -> None:
        value = value if isinstance(value, str) else float(f"{value:.12g}")
        parts = (entry.kind, entry.name, field, entry.text(field), _as_text(value))
        self._records.append(", ".join(parts))
        self._set(entry, field, value)

    def _set(self, entry: Entry, field: str, value: float | str) -> None:
        setattr(entry.parsed, field, value)
        if self._idf:
            position = self._parsed.schema.get_all_field_names(entry.kind).index(field)
            self._idf.set(entry.kind, entry.name, position, _as_text(value))

    def add(self, kind: str, name: str, **fields: Any) -> None:
        """Give all fields from the first, in order. `name` must be one that `is_ours`."""
        if not self._idf:
            self._parsed.add(kind, name, fields, validate=False)
            return
        groups = [{"name": name}]
        for field, value in fields.items():
            groups += value if isinstance(value, list) else [{field: value}]
        labelled = [(v, key.replace("_", " ").title()) for g in groups for key, v in g.items()]
        self._added.append(idf_object(kind, *labelled))

    def undo_earlier_run(self) -> None:
        """Take our objects out, and put the old values back.

        Our changes to one object belong together, so one that the user has edited stays as it is.
        """
        records: dict[Entry, list[list[str]]] = {}
        for record in self._earlier_records:
            parts = [part.strip() for part in record.split(",")]
            if len(parts) == 5 and (entry := self.find(parts[1], parts[0])):
                records.setdefault(entry, []).append(parts[2:])
        for entry, changes in records.items():
            if all(_value(entry.text(field)) == _value(new) for field, _, new in changes):
                for field, old, _ in changes:
                    self._set(entry, field, old)
        for entries in self._entries.values():
            for entry in [e for e in entries if e.kind.startswith(_OUR_KINDS) and is_ours(e.name)]:
                self._parsed.removeidfobject(entry.parsed)
                entries.remove(entry)
                if self._idf:
                    self._idf.remove(entry.kind, entry.name)

    def to_bytes(self) -> bytes:
        import idfkit

        text = str(self._idf) if self._idf else idfkit.write_epjson(self._parsed)
        if self._added:
            records = "".join(f"{_RECORD}{record}\n" for record in self._records)
            text = "\n".join([text.rstrip() + "\n", *self._added, records])
        return text.replace("\n", self._line_end).encode(self._encoding)


def is_ours(name: str) -> bool:
    return bool(_OUR_NAMES.fullmatch(name))


def _as_text(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value)


def _value(text: str) -> float | str:
    """For comparing, as an editor may write a number or a name in another way."""
    try:
        return float(text)
    except ValueError:
        return text.lower()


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


def _nearest_version(identifier: object) -> Version:
    """The newest that idfkit knows and that is not newer. Before 8.9 our fields are as in 8.9."""
    import idfkit

    stated = tuple(map(int, re.findall(r"\d+", str(identifier))[:2])) or idfkit.LATEST_VERSION
    stated = (*stated, 0)[:2]
    known = [version for version in idfkit.ENERGYPLUS_VERSIONS if version[:2] <= stated]
    return max(known, default=idfkit.MINIMUM_VERSION)


def _parsed_idf(text: str, idf: IdfText) -> Any:
    """idfkit passes over what it cannot read. That suits old objects, but must hide no tap."""
    import idfkit

    with _as_file(text) as copy:
        version = _nearest_version(idf.version)
        parsed: Any = idfkit.parse_idf(copy, None, version, "utf-8", strict_parsing=False)
    for kind in ("WaterUse:Equipment", "WaterHeater:Mixed", "WaterHeater:Stratified"):
        if idf.counts[kind.lower()] != len(parsed.get_collection(kind)):
            raise InputError(
                f"not every {kind} can be read. Look for a name that is used twice, or for a "
                "missing comma or semicolon."
            )
    return parsed


def _parsed_json(text: str) -> Any:
    import idfkit

    try:
        (stated,) = json.loads(text).get("Version", {"": {}}).values()
        version = _nearest_version(stated.get("version_identifier", ""))
        with _as_file(text) as copy:
            return idfkit.parse_epjson(copy, version=version, preserve_formatting=True)
    except (ValueError, LookupError, AttributeError, TypeError, idfkit.IdfKitError):
        raise InputError("this is not a complete epJSON model. Check the file.") from None


@contextmanager
def _as_file(text: str) -> Iterator[Path]:
    """idfkit reads only files."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        path.write_bytes(text.encode())
        yield path
