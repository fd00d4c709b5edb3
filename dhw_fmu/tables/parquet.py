"""The columns of a Parquet file."""

from pathlib import Path

import numpy as np

from ..core.errors import InputError
from .steps import check_length
from .table import Column, Table
from .text import check_readable


def table(path: Path) -> Table:
    import pyarrow.parquet

    check_readable(path)
    try:
        with path.open("rb") as file:
            source = pyarrow.parquet.ParquetFile(file)
            check_length(source.metadata.num_rows, 1)
            content = source.read()
    except (pyarrow.ArrowException, OSError):
        raise InputError("this is not a readable Parquet file. Export it again.") from None
    if not content.num_rows:
        raise InputError("the table has no rows.")
    lines = np.arange(1, content.num_rows + 1, dtype=np.int64)
    columns = []
    for name, values in zip(content.column_names, content.columns, strict=True):
        if pyarrow.types.is_floating(values.type) or pyarrow.types.is_integer(values.type):
            columns.append(Column(name, "", lines, values.to_numpy().astype(np.float64)))
        elif not pyarrow.types.is_nested(values.type):
            cells = values.cast("string").fill_null("").to_pylist()
            columns.append(Column(name, "\n".join(c.replace("\n", " ") for c in cells), lines))
    return Table(columns)
