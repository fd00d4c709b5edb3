"""The rows of a district's table, as text under the keys that its headers stand for."""

import io
import re
import unicodedata
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

from ..core.errors import InputError, shown, suggest
from ..core.settings.declarations import KEYS
from ..tables.cells import workbook
from ..tables.cells.layout import ERROR_CELL, is_data
from ..tables.cells.separators import text_rows
from ..tables.cells.table import Row, listed
from ..tables.cells.text import MAX_MODEL_BYTES, read_text
from ..writing.numbers import unmistakable
from ..writing.workbook import column_letters

_KNOWN = ("model", *KEYS[""])
_REMARK = "#"
_TITLE_ROWS = 50


def building_rows(table: Path, headers: Mapping[str, str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line and its filled cells. A header that starts with # is a remark."""
    mapped = {_plain(header): key.strip().lower() or _REMARK for header, key in headers.items()}
    rows = _rows(table, mapped)
    place = _header_place(rows, mapped)
    if place is None:
        raise InputError('there is no header with a column "name". Add: name,model,households')
    keys, old_format = _keys(*rows[place], mapped), table.suffix.lower() == ".xls"
    if workbook.hides_errors(table):
        raise InputError("a cell holds an error such as #N/A. Correct it, or save as xlsx.")
    for line, cells in rows[place + 1 :]:
        record = {}
        for column, (key, cell) in enumerate(zip_longest(keys, cells, fillvalue="")):
            where = f"line {line}: cell {column_letters(column)}{line}"
            if not cell or key.startswith(_REMARK):
                continue
            if not key:
                raise InputError(
                    f"{where} is in a column without header. Clear it or, with decimal commas, "
                    "separate the columns by semicolons."
                )
            if ERROR_CELL.fullmatch(cell):
                raise InputError(f"{where} ({key}) holds the error {cell}. Correct it.")
            if old_format and "_percent" in key and re.fullmatch(r"1|[0-4]\.\d+", cell):
                raise InputError(f"{where} may be shown in percent. Save the workbook as xlsx.")
            record[key] = _without_percent_sign(key, cell)
        if record or any(cells):
            yield line, record


def _plain(header: str) -> str:
    return " ".join(unicodedata.normalize("NFC", header).lower().split())


def _rows(table: Path, mapped: Mapping[str, str]) -> list[Row]:
    """The filled rows of the sheet, or with the separator, that shows the likeliest header."""
    strays: list[list[str]] = []
    if table.suffix.lower() in workbook.WORKBOOKS:
        sheets = sorted(workbook.sheets(table, percent_signs=True), key=lambda sheet: sheet.hidden)
        readings, strays = [_filled(sheet.rows()) for sheet in sheets], [s.strays for s in sheets]
    else:
        text = read_text(table, MAX_MODEL_BYTES, names_matter=True)
        readings = [_filled(text_rows(io.StringIO(text), separator)) for separator in ",;\t|"]

    def likelihood(rows: list[Row]) -> tuple[int, ...]:
        place = _header_place(rows, mapped)
        cells = [] if place is None else list(filter(None, rows[place][1]))
        named = _has_name(cells, mapped)
        alike = 0 if named else sum(len(row) == len(cells) for _, row in rows)
        return named, 0 if named and strays else len(cells), alike

    best = max(readings, key=likelihood, default=[])
    if strays and (far := strays[readings.index(best)]):
        raise InputError(f"cell {listed(far)} lies far from the table. Clear it.")
    return best


def _filled(rows: Iterator[Row]) -> list[Row]:
    return [(line, [cell.strip() for cell in row]) for line, row in rows if "".join(row).strip()]


def _has_name(cells: list[str], mapped: Mapping[str, str]) -> bool:
    return any(mapped.get(header, header) == "name" for header in map(_plain, cells))


def _header_place(rows: list[Row], mapped: Mapping[str, str]) -> int | None:
    """The row with a column "name" or, failing that, the fullest row of words near the top."""
    for place, (_, cells) in enumerate(rows):
        if _has_name(cells, mapped):
            return place
    words = [
        0 if any(map(is_data, cells)) else sum(map(bool, cells)) for _, cells in rows[:_TITLE_ROWS]
    ]
    return words.index(max(words)) if any(words) else None


def _keys(line: int, cells: list[str], mapped: Mapping[str, str]) -> list[str]:
    headers = list(map(_plain, cells))
    for header, key in mapped.items():
        if header not in headers:
            choices = filter(None, cells)
            raise InputError(
                f"--map: there is no column {shown(header)}. {suggest(header, choices)}"
            )
        if not _is_key(key):
            raise InputError(f"--map: {shown(key)} is no key of a model. {suggest(key, _KNOWN)}")
    keys = [mapped.get(header, header) for header in headers]
    unknown = [cell for cell, key in zip(cells, keys, strict=True) if key and not _is_key(key)]
    if unknown:
        hints = (suggest(cell, _KNOWN) for cell in unknown)
        raise InputError(
            f"line {line}: no key of a model is called {listed(unknown, len(unknown))}. Give --map "
            "HEADER=KEY for each, with keys such as name, model, households and persons. An empty "
            "KEY, or a # before the header, ignores a column."
            + "".join(f" {hint}" for hint in hints if hint.startswith("Did"))
        )
    for key in filter(None, keys):
        if keys.count(key) > 1 and not key.startswith(_REMARK):
            raise InputError(f"line {line}: there are two columns {shown(key)}. Remove one.")
    if "name" not in keys:
        raise InputError(f'line {line}: there is no column "name". Add one, or --map HEADER=name.')
    return keys


def _is_key(key: str) -> bool:
    return key.partition(".")[0] in _KNOWN or key.startswith(_REMARK)


def _without_percent_sign(key: str, cell: str) -> str:
    """120% is 120 for a key in percent, and 1.2 for any other number."""
    number = re.fullmatch(r"([-+]?\d+(?:[.,]\d+)?)\s?%", cell)
    if not number or key == "name":
        return cell
    value = Decimal(number[1].replace(",", ".")) / (1 if "_percent" in key else 100)
    return unmistakable(f"{value.normalize():f}")
