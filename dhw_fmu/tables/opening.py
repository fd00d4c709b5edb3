"""Opens a table in any of the containers that people use."""

from pathlib import Path

from . import parquet, workbook
from .sheet import DATA_CELL, Sheet, sheet_of_rows, sheet_of_text
from .text import read_text

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


def read_sheet(path: Path, decimal: str | None = None) -> Sheet:
    if path.suffix.lower() in WORKBOOKS:
        return sheet_of_rows(workbook.rows(path, lambda cell: bool(DATA_CELL.fullmatch(str(cell)))))
    if path.suffix.lower() == ".parquet":
        return parquet.sheet(path)
    return sheet_of_text(read_text(path), decimal)
