"""Units in a district's table: in a header, in a row under it, or after a cell's number."""

import re
import unicodedata
from collections.abc import Sequence

from ..core.as_text import shown
from ..core.errors import refusal
from ..core.numbers import is_number
from ..core.settings.declarations import KEYS

# How people spell each unit that a model's keys have. Counts have none.
_SPELLINGS = {
    "": r"we|wohnungen|wohneinheiten|flats?|dwellings?|households?|units?|pers|persons?|personen|"
    r"people|bewohner|anzahl|count|number|no|st(k|ück)",
    "m²": r"m\^?2|qm|sqm",
    "kWh": r"kwh(/(a|y|yr|year|jahr))?",
    "l/day": r"(l|lit(re|er)s?)/(d|day|tag)",
    "°C": r"°c|degc",
    "%": "%",
    **{unit: unit.lower() for unit in ("W", "K", "s", "l/h")},
}
# Any unit of area, energy, power, volume or temperature, also divided by something.
_ANY_UNIT = re.compile(
    r"(m\^?[23]|qm|sqm|(sq)?ft\^?2?|sf|ha|[kmg]?wh?|[kmg]j|k?btu|l|gal|°[cf]|%)([/(].+)?"
)
_NUMBER_AND_UNIT = re.compile(r"(.*?\d)\s*([^\W\d].*|°.*)")
_IN_BRACKETS = re.compile(r"[\[(]([^\[]*?)[\])]\s*$")
_NUMBERED_COLUMNS = 5  # fewer may be building 1, with 2 flats and 3 persons
_NO_NAME = re.compile(r"(?i)\W+|\[.*\]|\(.*\)|units?|einheit(en)?|text")


def holds_numbers(key: str) -> bool:
    return _unit_of(key) is not None


def without_unit(key: str, cell: str, header: str) -> str:
    """Take "850" from "850 m²". Another unit than the key's stays, and the model refuses it."""
    found = _NUMBER_AND_UNIT.fullmatch(cell)
    if not (found and is_number(found[1])):
        return cell
    counts_as_header = _unit_of(key) == "" and _bare(found[2]) == _bare(header)
    return found[1] if counts_as_header or _is_own(key, found[2]) else cell


def is_row_of_units(keys: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether a row numbers the columns, or has no figure but units.

    Without a name, any words in the place of units will do.
    """
    if len(cells) >= _NUMBERED_COLUMNS and all(cell == str(k) for k, cell in enumerate(cells, 1)):
        return True
    pairs = [(key, cell) for key, cell in zip(keys, cells, strict=False) if cell]
    if any(is_number(cell) or (holds_numbers(key) and cell[0].isdigit()) for key, cell in pairs):
        return False
    has_name = any(key == "name" and not _NO_NAME.fullmatch(cell) for key, cell in pairs)
    described = [(key, cell) for key, cell in pairs if holds_numbers(key)]
    units = [cell for key, cell in pairs if key != "model" and _is_unit(cell)]
    if not has_name:
        return bool(described or units) or "name" in dict(pairs)
    return len(units) > 1 or any(_is_own(key, cell) or cell in units for key, cell in described)


def check_row_of_units(line: int, keys: Sequence[str], cells: Sequence[str]) -> None:
    for key, cell in zip(keys, cells, strict=False):
        if _is_other(key, cell):
            raise refusal(
                "line {line}: {key} is in {own}, and not in {unit}. Convert that column.",
                line=line,
                key=key,
                own=_unit_of(key),
                unit=shown(cell),
            )


def notes_on_headers(keys: Sequence[str], headers: Sequence[str]) -> list[str]:
    """Name each column whose header has another unit than its key. One in brackets is refused."""
    for key, header in zip(keys, headers, strict=True):
        if (stated := _IN_BRACKETS.search(header)) and _is_other(key, stated[1]):
            raise refusal(
                "column {header}: {key} is in {own}, and not in {unit}. Convert that column.",
                header=shown(header),
                key=key,
                own=_unit_of(key),
                unit=shown(stated[1]),
            )
    return [
        f"Column {shown(header)} is read in {_unit_of(key)}. If it has another unit, convert it."
        for key, header in zip(keys, headers, strict=True)
        if header.lower() != key
        and any(_is_other(key, word) for word in re.split(r"[\s_\[(]+", header)[1:])
    ]


def _unit_of(key: str) -> str | None:
    """Empty for a count, and None for a key that holds no number."""
    section, _, name = key.rpartition(".")
    declared = KEYS.get(section, {}).get(name)
    return declared.unit if declared and declared.kind in ("number", "whole") else None


def _bare(unit: str) -> str:
    """Spell "[in m²]" as "m2"."""
    unit = unicodedata.normalize("NFKC", unit).lower().strip("[]() ").removeprefix("in ")
    return re.sub(r"[\s.]", "", unit)


def _is_unit(cell: str) -> bool:
    return bool(_ANY_UNIT.fullmatch(_bare(cell)) or re.fullmatch(r"\[.*\]", cell))


def _is_own(key: str, unit: str) -> bool:
    own = _unit_of(key)
    return own in _SPELLINGS and bool(re.fullmatch(_SPELLINGS[own], _bare(unit)))


def _is_other(key: str, unit: str) -> bool:
    """Whether it is surely not the key's. A bare "l" may well mean l/day."""
    if not _unit_of(key) or _is_own(key, unit) or (_unit_of(key), _bare(unit)) == ("l/day", "l"):
        return False
    return bool(_ANY_UNIT.fullmatch(_bare(unit)))
