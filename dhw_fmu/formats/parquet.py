"""Apache Parquet."""

import io
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.profile import Profile
from .files import Files, check_readable
from .options import TABLE_COLUMNS, WriteOptions
from .series import check_length
from .sheet import Column, Sheet


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    import pyarrow.parquet

    series = {"time": profile.time_stamps(), **options.series(profile, TABLE_COLUMNS)}
    content = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(series, metadata={"name": profile.name}), content)
    return {path: [content.getvalue()]}


def sheet(path: Path) -> Sheet:
    import pyarrow.parquet

    check_readable(path)
    try:
        with path.open("rb") as file:
            source = pyarrow.parquet.ParquetFile(file)
            check_length(source.metadata.num_rows, 1)
            table = source.read()
    except (pyarrow.ArrowException, OSError):
        raise InputError("this is not a readable Parquet file. Export it again.") from None
    if not table.num_rows:
        raise InputError("the table has no rows.")
    lines = np.arange(1, table.num_rows + 1, dtype=np.int64)
    columns = []
    for name, values in zip(table.column_names, table.columns, strict=True):
        if pyarrow.types.is_floating(values.type) or pyarrow.types.is_integer(values.type):
            columns.append(Column(name, "", lines, values.to_numpy().astype(np.float64)))
        elif not pyarrow.types.is_nested(values.type):
            cells = values.cast("string").fill_null("").to_pylist()
            columns.append(Column(name, "\n".join(c.replace("\n", " ") for c in cells), lines))
    return Sheet(columns)
