"""Opens a table in any of the containers that people use."""

import dataclasses
from pathlib import Path

from ...core.as_text import shown
from ...core.errors import refusal, suggest
from ...core.flags import Flag
from ...core.messages import Message, joined
from ..options import ReadOptions
from ..questions import OpenQuestion
from . import parquet, workbook
from .gathering import SAMPLE_ROWS, table_of_rows
from .layout import is_data
from .separators import table_of_text
from .table import Table, listed
from .text import read_text
from .workbook import WORKBOOKS, Sheet


def read_table(path: Path, options: ReadOptions) -> Table:
    if path.suffix.lower() in WORKBOOKS:
        table = _table_of_workbook(workbook.sheets(path), options.sheet)
        if workbook.hides_errors(path):
            note = Message(
                "The workbook has error cells, which .xls shows as empty. Save it as xlsx."
            )
            return dataclasses.replace(table, notes=(*table.notes, note))
        return table
    if path.suffix.lower() == ".parquet":
        return parquet.table(path)
    return table_of_text(read_text(path), options.decimal)


def _table_of_workbook(sheets: list[Sheet], wanted: str | int | None) -> Table:
    if not sheets:
        raise refusal("the workbook has no sheet of cells. Check that it holds a profile.")
    notes = []
    if wanted is None:
        with_data = [sheet for sheet in sheets if holds_data(sheet)]
        shown_first = sorted(with_data, key=lambda sheet: sheet.hidden)
        sheet = (shown_first or [max(sheets, key=lambda sheet: len(_data_rows(sheet)))])[0]
        before = sheets[: sheets.index(sheet)]
        if names := listed(other.name for other in before if other not in with_data):
            notes.append(Message("Sheet {names} holds no table and is skipped.", names=names))
        if others := [other.name for other in with_data if other is not sheet]:
            note = Message(
                "There are further data on sheet {names}; {flag} reads them.",
                names=listed(others),
                flag=Flag("sheet"),
            )
            notes.append(note)
    else:
        sheet = _chosen(sheets, str(wanted).strip())
    if names := listed(sheet.strays):
        notes.append(Message("Cell {names} lies far from the table and is skipped.", names=names))
    table = table_of_rows(sheet.rows())
    return dataclasses.replace(table, sheet=sheet.name, notes=(*notes, *table.notes))


def _chosen(sheets: list[Sheet], wanted: str) -> Sheet:
    numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    found = (numbered | {sheet.name.strip().lower(): sheet for sheet in sheets}).get(wanted.lower())
    if found is None:
        names = [sheet.name for sheet in sheets]
        problem = Message("there is no sheet {name}.", name=shown(wanted))
        raise OpenQuestion(joined([problem, suggest(wanted, names)], " "), "sheet", names)
    return found


def _data_rows(sheet: Sheet) -> list[list[str]]:
    """The filled cells of those among the first rows that hold a number or a time stamp."""
    start = sheet.cells.start[0] if sheet.cells.height else 0
    rows = ([c.strip() for c in row if c.strip()] for _, row in sheet.rows(start + SAMPLE_ROWS))
    return [row for row in rows if any(map(is_data, row))]


def holds_data(sheet: Sheet) -> bool:
    """A cover sheet has a few figures, each after a label of its own."""
    rows = _data_rows(sheet)
    labels = {row[0] for row in rows if not is_data(row[0]) and sum(map(is_data, row)) == 1}
    return len(rows) >= 3 and (2 * len(labels) <= len(rows) or len(rows) > 100)
