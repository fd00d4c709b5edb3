"""Apache Parquet."""

import io
from pathlib import Path

from ..core.profile import Profile
from ..writing.files import Files
from .options import TABLE_COLUMNS, WriteOptions


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    import pyarrow.parquet

    series = {"time": profile.time_stamps(), **options.series(profile, TABLE_COLUMNS)}
    content = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(series, metadata={"name": profile.name}), content)
    return {path: [content.getvalue()]}
