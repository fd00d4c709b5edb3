"""The columns of a Parquet file."""

from pathlib import Path
from typing import Any

import numpy as np

from ...core.errors import refusal
from ...core.units import Ints
from .limits import check_length
from .table import Column, Table
from .text import check_readable

_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def table(path: Path) -> Table:
    import pyarrow.parquet

    check_readable(path)
    try:
        with path.open("rb") as file:
            source = pyarrow.parquet.ParquetFile(file)
            check_length(source.metadata.num_rows, 1)
            content = source.read()
        lines = np.arange(1, content.num_rows + 1, dtype=np.int64)
        columns = [
            _column(name, values, lines)
            for name, values in zip(content.column_names, content.columns, strict=True)
            if not pyarrow.types.is_nested(values.type)
        ]
    except (pyarrow.ArrowException, OSError):
        raise refusal("this is not a readable Parquet file. Export it again.") from None
    if not (columns and len(lines)):
        raise refusal("the table has no rows.")
    return Table(columns)


def _column(name: str, values: Any, lines: Ints) -> Column:
    from pyarrow import types

    kind = values.type
    if types.is_timestamp(kind) or types.is_duration(kind):
        # As whole numbers, which need no time-zone database. Arrow has none on Windows.
        seconds = np.floor(values.cast("int64").to_numpy() / _PER_SECOND[kind.unit] + 0.5)
        if types.is_duration(kind):
            return Column(f"{name} [s]", "", lines, seconds)
        return Column(name, "", lines, seconds, kind.tz or "")
    if types.is_floating(kind) or types.is_integer(kind) or types.is_decimal(kind):
        return Column(name, "", lines, values.to_numpy().astype(np.float64))
    cells = values.cast("string").fill_null("").to_pylist()
    return Column(name, "\n".join(cell.replace("\n", " ").strip() for cell in cells), lines)
