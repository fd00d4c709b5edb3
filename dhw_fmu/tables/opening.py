"""Opens a table in any of the containers that people use."""

from pathlib import Path

from . import parquet, workbook
from .cells import DATA_CELL, table_of_rows
from .delimited import table_of_text
from .table import Table
from .text import read_text

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


def read_table(path: Path, decimal: str | None = None) -> Table:
    if path.suffix.lower() in WORKBOOKS:
        return table_of_rows(workbook.rows(path, lambda cell: bool(DATA_CELL.fullmatch(str(cell)))))
    if path.suffix.lower() == ".parquet":
        return parquet.table(path)
    return table_of_text(read_text(path), decimal)
