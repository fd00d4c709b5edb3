"""CSV with time stamps, in the English and the German style."""

import itertools
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from ..core.profile import Profile
from ..writing.columns import delimited
from ..writing.files import Files
from ..writing.names import csv_cell
from .options import TABLE_COLUMNS, WriteOptions


def write(profile: Profile, path: Path, options: WriteOptions, german: bool = False) -> Files:
    series = options.series(profile, TABLE_COLUMNS)
    return {path: csv_bytes({"time": profile.time_stamps(), **series}, german)}


def csv_bytes(columns: Mapping[str, NDArray[Any]], german: bool = False) -> Iterable[bytes]:
    """Columns of dtype object hold users' text."""
    separator, decimal = (";", ",") if german else (",", ".")
    cells = [column.copy() if column.dtype.kind == "O" else column for column in columns.values()]
    texts = [separator.join(map(csv_cell, columns))]
    for column in cells:
        if column.dtype.kind == "O":
            safe = {text: csv_cell(text) for text in set(column)}
            column[:] = [safe[text] for text in column]
            texts += safe
    # Excel takes a file without a byte-order mark for Windows-1252.
    encoding = "utf-8" if "".join(texts).isascii() else "utf-8-sig"
    return itertools.chain([f"{texts[0]}\n".encode(encoding)], delimited(cells, separator, decimal))
