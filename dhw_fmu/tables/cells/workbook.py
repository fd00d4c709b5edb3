"""The cells of a workbook's sheets, as text."""

import datetime
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

from ...core.as_text import unmistakable
from ...core.clock import hh_mm_ss
from ...core.errors import InputError, refusal
from .table import Row
from .text import check_readable, check_size
from .workbook_xml import made_plain

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_DAMAGED = (BadZipFile, zlib.error, OSError, EOFError, RuntimeError, SyntaxError, ValueError)
_ODS_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d)S")
# The records BoolErr and Formula of [MS-XLS], where they hold an error.
_XLS_ERROR = re.compile(
    rb"(?s)\x05\x02\x08\0.{6}[\0\x07\x0f\x17\x1d\x24\x2a]\x01"
    rb"|\x06\0.\0.{6}\x02\0[\0\x07\x0f\x17\x1d\x24\x2a]\0\0\0\xff\xff"
)


class Sheet(NamedTuple):
    name: str
    hidden: bool
    cells: Any  # calamine's
    strays: list[str]  # cells far from the others, such as Z1048576, which are left out

    def rows(self, most: int | None = None) -> Iterator[Row]:
        above: list[object] = []
        cells = self.cells.to_python(skip_empty_area=False, nrows=most) if self.cells.height else []
        for line, row in enumerate(cells, 1):
            # The last, empty cell tells a row of one empty cell from an empty line of text.
            yield line, [*map(_text, row, above or row), ""]
            above = row


def sheets(path: Path, percent_signs: bool = False) -> list[Sheet]:
    """With `percent_signs`, a cell shown as 120% is that text, and not 1.2."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    check_readable(path)
    try:
        content, strays = path.read_bytes(), dict[str, list[str]]()
        if content.startswith(b"PK"):
            with ZipFile(io.BytesIO(content)) as archive:
                check_size(path, sum(entry.file_size for entry in archive.infolist()))
                plain, strays = made_plain(archive, percent_signs)
            content = plain or content
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        found = []
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                name, hidden = sheet.name, sheet.visible != SheetVisibleEnum.Visible
                cells = book.get_sheet_by_name(name)
                found.append(Sheet(name, hidden, cells, strays.get(name, [])))
        return found
    except InputError:
        raise
    except (CalamineError, *_DAMAGED):
        raise refusal("this is not a readable workbook. Save it again as xlsx or CSV.") from None


def hides_errors(path: Path) -> bool:
    """Whether this is an old .xls workbook with error cells, which reach us as empty ones."""
    return path.suffix.lower() == ".xls" and bool(_XLS_ERROR.search(path.read_bytes()))


def _text(cell: object, above: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else unmistakable(repr(cell))
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, datetime.timedelta):
        return hh_mm_ss(round(cell.total_seconds()))
    if isinstance(cell, str) and (span := _ODS_DURATION.fullmatch(cell)):
        return ":".join(span.groups())
    if isinstance(above, datetime.time) and str(cell)[:10] in ("1900-01-01", "1899-12-31"):
        return "24:00:00"  # in a format for times of day
    return str(cell)
