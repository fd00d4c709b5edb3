"""Finds a district's table in a file: its separator or sheets, and its header."""

import io
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.as_text import shown
from ..core.errors import InputError, refusal, suggest
from ..core.flags import Flag
from ..core.messages import Message, joined
from ..tables.cells import workbook
from ..tables.cells.layout import is_data
from ..tables.cells.opening import holds_data
from ..tables.cells.separators import text_rows
from ..tables.cells.table import Row, listed
from ..tables.cells.text import MAX_MODEL_BYTES, read_text
from .merged_cells import Merged, merged_cells

_TITLE_ROWS = 50


class Sheet(NamedTuple):
    """A header and the filled rows below it. A cell merged downwards stands in each of its rows."""

    name: str  # empty unless several sheets are read
    header: Row
    rows: list[Row]
    merged: list[Merged]


def plain(text: str) -> str:
    """A header or a building type, whatever its case, spaces and Unicode form."""
    return " ".join(unicodedata.normalize("NFC", text).lower().split())


def read_sheets(
    table: Path, mapped: Mapping[str, str], wanted: Sequence[str], notes: list[str]
) -> list[Sheet]:
    """The `wanted` sheets, or else the sheet or the separator that shows the likeliest header."""
    if table.suffix.lower() not in workbook.WORKBOOKS:
        if wanted:
            raise refusal("a text file has no sheets. Leave out {flag}.", flag=Flag("sheet"))
        text = read_text(table, MAX_MODEL_BYTES, names_matter=True)
        readings = (_filled(text_rows(io.StringIO(text), separator)) for separator in ",;\t|")
        rows = max(readings, key=lambda rows: _likelihood(rows, mapped))
        return [_below_header("", rows, [], mapped)]
    sheets = sorted(workbook.sheets(table, percent_signs=True), key=lambda sheet: sheet.hidden)
    rows_of = {sheet.name: _filled(sheet.rows()) for sheet in sheets}
    chosen = _named(sheets, wanted) or _likeliest(sheets, rows_of, mapped, notes)
    if far := [cell for sheet in chosen for cell in sheet.strays]:
        raise InputError(f"cell {listed(far)} lies far from the table. Clear it.")
    if workbook.hides_errors(table):
        raise InputError("a cell holds an error such as #N/A. Correct it, or save as xlsx.")
    found = []
    for sheet in chosen:
        name = sheet.name if len(chosen) > 1 else ""
        found.append(_below_header(name, rows_of[sheet.name], merged_cells(table, sheet), mapped))
    return found


def _named(sheets: list[workbook.Sheet], wanted: Sequence[str]) -> list[workbook.Sheet]:
    by_name = {plain(sheet.name): sheet for sheet in sheets}
    for name in wanted:
        if plain(name) not in by_name:
            advice = suggest(name, (sheet.name for sheet in sheets))
            raise InputError(f"there is no sheet {shown(name)}. {advice}")
    return [by_name[name] for name in dict.fromkeys(map(plain, wanted))]


def _likeliest(
    sheets: list[workbook.Sheet],
    rows_of: Mapping[str, list[Row]],
    mapped: Mapping[str, str],
    notes: list[str],
) -> list[workbook.Sheet]:
    """Only one, as further sheets may as well hold variants as more buildings."""
    if not sheets:
        raise InputError("the workbook has no sheet of cells. Check that it is the right file.")
    named = [s for s in sheets if any(_has_name(cells, mapped) for _, cells in rows_of[s.name])]
    if named:
        best = max(named, key=lambda s: _most_mapped(rows_of[s.name], mapped))
    else:
        best = max(sheets, key=lambda s: _likelihood(rows_of[s.name], mapped))
    others = [
        sheet
        for sheet in sheets
        if sheet is not best
        and (sheet in named or holds_data(sheet) or _is_table(rows_of[sheet.name]))
    ]
    if others:
        note = Message(
            "Only sheet {name} is read, and not {others}. If they all list buildings of this "
            "district, give {flags}.",
            name=shown(best.name),
            others=listed(sheet.name for sheet in others),
            flags=joined((Flag("sheet", sheet.name) for sheet in (best, *others)), " "),
        )
        notes.append(note)
    return [best]


def _is_table(rows: list[Row]) -> bool:
    """Whether a row of words stands over a row with a number."""
    place = _header_place(rows, {})
    if place is None or sum(map(bool, rows[place][1])) < 2:
        return False
    return any(is_data(cell) for _, cells in rows[place + 1 : place + 3] for cell in cells)


def _filled(rows: Iterator[Row]) -> list[Row]:
    return [(line, [cell.strip() for cell in row]) for line, row in rows if "".join(row).strip()]


def _likelihood(rows: list[Row], mapped: Mapping[str, str]) -> tuple[int, ...]:
    place = _header_place(rows, mapped)
    cells = [] if place is None else list(filter(None, rows[place][1]))
    named = _has_name(cells, mapped)
    return named, len(cells), 0 if named else sum(len(row) == len(cells) for _, row in rows)


def _has_name(cells: Iterable[str], mapped: Mapping[str, str]) -> bool:
    return any(plain(mapped.get(header, header)) == "name" for header in map(plain, cells))


def _count_mapped(cells: list[str], mapped: Mapping[str, str]) -> int:
    """Count a header's mapped cells, which tell it from a title that has a cell "Name" too."""
    return len(set(map(plain, cells)) & mapped.keys()) if _has_name(cells, mapped) else 0


def _most_mapped(rows: list[Row], mapped: Mapping[str, str]) -> int:
    return _count_mapped(rows[_header_place(rows, mapped) or 0][1], mapped)


def _header_place(rows: list[Row], mapped: Mapping[str, str]) -> int | None:
    """The row with a column "name" or, failing that, the fullest row of words near the top."""
    for place, (_, cells) in enumerate(rows):
        if _has_name(cells, mapped):
            counts = [_count_mapped(row, mapped) for _, row in rows[place : place + _TITLE_ROWS]]
            return place + counts.index(max(counts))
    words = [
        0 if any(map(is_data, cells)) else sum(map(bool, cells)) for _, cells in rows[:_TITLE_ROWS]
    ]
    return words.index(max(words)) if any(words) else None


def _below_header(
    name: str, rows: list[Row], merged: list[Merged], mapped: Mapping[str, str]
) -> Sheet:
    place = _header_place(rows, mapped)
    if place is None:
        where = f"sheet {shown(name)} has" if name else "there is"
        raise InputError(f'{where} no header with a column "name". Add: name,model,households')
    cells_of = dict(rows)
    for lines, (column, *_) in merged:
        for line in lines[1 : rows[-1][0]] if lines[0] in cells_of else ():
            if line in cells_of and column < len(cells_of[line]):
                cells_of[line][column] = cells_of[lines[0]][column]
    # Of a header in two rows, whose upper cells group the columns, the lower one names them.
    top = rows[place][0]
    bottom = max((lines[-1] for lines, _ in merged if lines[0] == top), default=top)
    *_, header = (row for row in rows if top <= row[0] <= bottom)
    below = [area for area in merged if area.lines[0] > bottom]
    return Sheet(name, header, [row for row in rows if row[0] > bottom], below)
