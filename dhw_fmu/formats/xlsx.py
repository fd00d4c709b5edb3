"""Excel workbooks."""

import datetime
import io
import zipfile
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from ..core.errors import InputError, grouped
from ..core.profile import Profile
from .files import Files, check_readable, check_size
from .options import TABLE_COLUMNS, WriteOptions
from .sheet import Row
from .text import summary, unmistakable

_MAX_ROWS = 1_048_575  # below the header


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    import xlsxwriter

    if len(profile.flow_l_per_h) > _MAX_ROWS:
        raise InputError(
            f"Excel holds {grouped(_MAX_ROWS)} rows, but the profile has "
            f"{grouped(len(profile.flow_l_per_h))}. Take a longer step, or write CSV or Parquet."
        )
    series = options.series(profile, TABLE_COLUMNS)
    serials = (profile.time_stamps() - np.datetime64("1899-12-30")) / np.timedelta64(1, "D")
    serials[serials < 61] -= 1  # Excel counts a 29 February 1900
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same bytes each time
        sheet, stamp = book.add_worksheet("profile"), book.add_format()
        stamp.set_num_format("yyyy-mm-dd hh:mm:ss")
        sheet.set_column(0, len(series), 20)
        sheet.freeze_panes(1, 0)
        for place, name in enumerate(["time", *series]):
            sheet.write_string(0, place, name)
        for row, values in enumerate(np.column_stack([serials, *series.values()]).tolist(), 1):
            for place, value in enumerate(values):
                sheet.write_number(row, place, value, None if place else stamp)
        about = book.add_worksheet("about")
        for row, text in enumerate(
            (profile.name, summary(profile), "Standard time; start of step.")
        ):
            about.write_string(row, 0, text)
    return {path: [content.getvalue()]}


def rows(path: Path, marks_table: Callable[[object], bool]) -> Iterator[Row]:
    """As text, the rows of the first sheet with such a cell. Sheets of remarks may come first."""
    from python_calamine import CalamineError, CalamineWorkbook

    check_readable(path)
    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                check_size(path, sum(entry.file_size for entry in archive.infolist()))
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        sheets = map(book.get_sheet_by_name, book.sheet_names)
        tables = (sheet.to_python(skip_empty_area=False) for sheet in sheets if sheet.height)
        cells = next((t for t in tables if any(map(marks_table, chain.from_iterable(t)))), [])
    except (CalamineError, zipfile.BadZipFile, OSError):
        raise InputError("this is not a readable workbook. Save it again as xlsx or CSV.") from None
    return ((line, list(map(_text, row))) for line, row in enumerate(cells, 1))


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else unmistakable(repr(cell))
    return str(cell)
