"""The cells of a workbook."""

import zipfile
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

from ..core.errors import InputError
from ..writing.numbers import unmistakable
from .table import Row
from .text import check_readable, check_size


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
