"""The rows of a district's table, as text under the keys that its headers stand for."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import takewhile, zip_longest
from pathlib import Path
from typing import NamedTuple

from ..core.as_text import shown, unmistakable
from ..core.errors import InputError
from ..core.flags import Flag
from ..core.messages import Message, at, joined, message_of
from ..tables.cells.layout import ERROR_CELL
from ..tables.cells.table import Row, lines_text, listed
from ..writing.workbook import column_letters
from . import column_units
from .column_keys import column_keys, is_used, mapped_types
from .decimal_marks import notes_on_points
from .merged_cells import Merged
from .sheets import Sheet, plain, read_sheets
from .totals import SIZE_KEYS, Cells, without_totals


class BuildingRow(NamedTuple):
    place: str  # its line, for messages
    cells: Cells  # those that are filled


def building_rows(
    table: Path,
    mapping: Mapping[str, str],
    sheet_names: Sequence[str] = (),
    notes: list[str] | None = None,
) -> list[BuildingRow]:
    """`mapping` gives the table's own headers their keys, and its building types their models."""
    notes = [] if notes is None else notes
    mapped = {plain(own): ours.strip() for own, ours in mapping.items()}
    sheets = read_sheets(table, mapped, sheet_names, notes)
    if not any(sheet.rows for sheet in sheets):
        return []
    types = mapped_types(sheets, mapped)
    rows = []
    for sheet in sheets:
        said: list[str] = []
        where = f"sheet {shown(sheet.name)}, " if sheet.name else ""
        try:
            by_line = _buildings_of(sheet, mapped, table.suffix.lower() == ".xls", said)
        except InputError as error:
            raise InputError(joined([where, message_of(error)], "")) from None
        by_line = _with_models(by_line, types, said)
        rows += [BuildingRow(f"{where}line {line}", cells) for line, cells in by_line.items()]
        notes += [at(f"Sheet {shown(sheet.name)}", note) if where else note for note in said]
    return rows


def _buildings_of(
    sheet: Sheet, mapped: Mapping[str, str], is_xls: bool, notes: list[str]
) -> dict[int, Cells]:
    keys, header = column_keys(sheet, mapped, notes), sheet.header[1]
    notes += column_units.notes_on_headers(keys, header)
    passed_over = _headings(sheet, keys, notes) | _continued_lines(sheet, keys)
    passed_over |= _rows_of_units(
        [row for row in sheet.rows if row[0] not in passed_over], keys, notes
    )
    _check_merged(sheet.merged, keys, passed_over, notes)
    rows = [row for row in sheet.rows if row[0] not in passed_over and row[1] != header]
    by_line = {line: dict(_filled_cells(line, cells, keys, header, is_xls)) for line, cells in rows}
    if remarks := [line for line, cells in by_line.items() if not cells]:
        notes.append(f"Passed over as holding only remarks: {lines_text(remarks)}.")
    by_line = without_totals({k: cells for k, cells in by_line.items() if cells}, dict(rows), notes)
    bare = [line for line, cells in by_line.items() if cells.keys() == {"name"}]
    if 0 < len(bare) < len(by_line):
        notes.append(
            f"A row with only a name counts as a building with the default model: "
            f"{lines_text(bare)}. If it is a heading or a footnote, remove it."
        )
    if lacking := _without_volume({k: cells for k, cells in by_line.items() if k not in bare}):
        notes.append(
            "A cell that sets the volume is empty, though other rows fill it, so the model's own "
            f"value is used: {lines_text(lacking)}. Fill it in if that is not meant."
        )
    notes += notes_on_points(by_line)
    return by_line


def _rows_of_units(rows: list[Row], keys: list[str], notes: list[str]) -> set[int]:
    """The lines under the header that give the columns' units, which must be those of the keys."""
    found = dict(takewhile(lambda row: column_units.is_row_of_units(keys, row[1]), rows))
    for line, cells in found.items():
        column_units.check_row_of_units(line, keys, cells)
    if found:
        notes.append(f"Passed over as a row of units or headers: {lines_text(found)}.")
    return set(found)


def _without_volume(by_line: dict[int, Cells]) -> list[int]:
    """The lines that say less of their volume than another one with the same model does."""
    said = {
        line: (cells.get("model"), frozenset(cells.keys() & SIZE_KEYS))
        for line, cells in by_line.items()
    }
    kinds = set(said.values())
    return [
        line
        for line, (model, keys) in said.items()
        if any(keys < more and (model == other or not keys) for other, more in kinds)
    ]


def _filled_cells(
    line: int, cells: list[str], keys: list[str], header: list[str], is_xls: bool
) -> Iterator[tuple[str, str]]:
    for column, (key, cell) in enumerate(zip_longest(keys, cells, fillvalue="")):
        if not cell or (key and not is_used(key)):
            continue
        where = f"line {line}: cell {column_letters(column)}{line}"
        if not key:
            raise InputError(
                f"{where} is in a column without header. Clear it or, with decimal commas, "
                "separate the columns by semicolons."
            )
        if ERROR_CELL.fullmatch(cell):
            raise InputError(f"{where} ({key}) holds the error {cell}. Correct it.")
        if is_xls and "_percent" in key and re.fullmatch(r"1|[0-4]\.\d+", cell):
            raise InputError(f"{where} may be shown in percent. Save the workbook as xlsx.")
        if key == "name":  # which gives the seed. A Mac may save ü as u and two dots.
            yield key, unicodedata.normalize("NFC", cell)
        else:
            yield (
                key,
                _without_percent_sign(key, column_units.without_unit(key, cell, header[column])),
            )


def _without_percent_sign(key: str, cell: str) -> str:
    """120% is 120 for a key in percent, and 1.2 for any other number."""
    number = re.fullmatch(r"([-+]?\d+(?:[.,]\d+)?)\s?%", cell)
    if not number:
        return cell
    value = Decimal(number[1].replace(",", ".")) / (1 if "_percent" in key else 100)
    return unmistakable(f"{value.normalize():f}")


def _with_models(
    by_line: dict[int, Cells], types: Mapping[str, str], notes: list[str]
) -> dict[int, Cells]:
    for cells in by_line.values():
        if (model := types.get(plain(cells.get("model", "")))) is not None:
            # A file that was named on the command line need not lie beside the table.
            cells["model"] = str(Path(model).absolute()) if Path(model).is_file() else model
    if left_out := [line for line, cells in by_line.items() if cells.get("model") == ""]:
        note = Message(
            "Left out, as {flag} gives their type no model: {lines}.",
            flag=Flag("map"),
            lines=lines_text(left_out),
        )
        notes.append(note)
    return {line: cells for line, cells in by_line.items() if cells.get("model") != ""}


def _keys_under(area: Merged, keys: list[str]) -> list[str]:
    covered = keys[area.columns.start : area.columns.stop]
    return list(filter(is_used, covered))


def _headings(sheet: Sheet, keys: list[str], notes: list[str]) -> set[int]:
    """The lines whose only cell is merged across several columns."""
    across = {area.lines[0] for area in sheet.merged if len(_keys_under(area, keys)) > 1}
    lines = {line for line, cells in sheet.rows if line in across and sum(map(bool, cells)) == 1}
    if lines:
        notes.append(f"Passed over as a heading, merged across the table: {lines_text(lines)}.")
    return lines


def _continued_lines(sheet: Sheet, keys: list[str]) -> set[int]:
    """Those under a merged name that add nothing but remarks to their building."""
    used = [column for column, key in enumerate(keys) if is_used(key)]
    cells_of, continued = dict(sheet.rows), set()
    for first, *others in (a.lines for a in sheet.merged if _keys_under(a, keys) == ["name"]):
        for line in (line for line in others if line in cells_of and first in cells_of):
            if any(cells_of[line][k] not in ("", cells_of[first][k]) for k in used):
                raise InputError(
                    f"line {line}: its name is merged with that of line {first}, but it has "
                    "values of its own. Give each row its own name."
                )
            continued.add(line)
    return continued


def _check_merged(
    merged: list[Merged], keys: list[str], passed_over: set[int], notes: list[str]
) -> None:
    repeated = []
    for area in merged:
        lines, covered = area.lines, _keys_under(area, keys)
        first, last = (column_letters(area.columns[end]) for end in (0, -1))
        cells = f"{first}{lines[0]}:{last}{lines[-1]}"
        if lines[0] in passed_over or "name" in covered:
            continue
        if len(covered) > 1:
            raise InputError(
                f"line {lines[0]}: the cells {cells} are merged across {listed(covered)}. "
                "Separate them, and give each column its own value."
            )
        if covered and any(line not in passed_over for line in lines[1:]):
            repeated.append(cells)
    if repeated:
        notes.append(
            f"Each row of a merged cell gets its whole value: {listed(repeated)}. If a value is "
            "meant for those buildings together, separate the cells and divide it."
        )
