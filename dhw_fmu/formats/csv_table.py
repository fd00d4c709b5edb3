"""CSV with time stamps: in English, with German separators, or all in German."""

import itertools
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.profile import Profile
from ..core.units import Floats
from ..writing.columns import carried, delimited
from ..writing.files import Files
from ..writing.german_columns import german_header, is_summed
from ..writing.names import csv_cell
from .options import TABLE_COLUMNS, WriteOptions

# Programs find the columns of csv-de by their English names, so it keeps them.
STYLES = ("csv", "csv-de", "csv-deutsch")
_DIGITS = 4
_MOST_DECIMALS = 18  # a larger power of ten is no 64-bit number
_TEMPERATURES = ("tap_temp_c", "cold_temp_c", "tap_temp_f", "cold_temp_f")
_TEMP_DECIMALS = 2
_FIGURES = ("volume_l", "peak_l_per_h", "content_kwh")


def write(profile: Profile, path: Path, options: WriteOptions, style: str = "csv") -> Files:
    series = options.series(profile, TABLE_COLUMNS)
    return {path: csv_bytes({"time": profile.time_stamps(), **series}, style)}


def style_beside(format: str | None) -> str:
    """The style of a CSV file that goes with profiles of this format."""
    name = (format or "").lower()
    return name if name in STYLES else "csv"


def decimal_mark(style: str) -> str:
    return "." if style == "csv" else ","


def csv_bytes(columns: Mapping[str, NDArray[Any]], style: str = "csv") -> Iterable[bytes]:
    """A table in one of the STYLES. Columns of dtype object hold users' text."""
    if style == "csv-deutsch":
        columns = {german_header(name): _short(name, cells) for name, cells in columns.items()}
    decimal = decimal_mark(style)
    separator = "," if decimal == "." else ";"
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


def _short(name: str, values: NDArray[Any]) -> NDArray[Any]:
    """Round a column of results for people to read. A setting, such as a seed, stays exact.

    A flow's remainders are carried on, so its sum is off by at most half of its last digit.
    """
    if values.dtype.kind != "f":
        return values
    if name in _TEMPERATURES:
        return values.round(_TEMP_DECIMALS)
    if name in _FIGURES:
        return values.round(_decimals(values))
    if is_summed(name):
        decimals = _decimals(values)
        return carried(values, decimals) / float(10**decimals)
    return values


def _decimals(values: Floats) -> int:
    """As many as give _DIGITS digits to the mean of the values that are not zero."""
    mean = float(values.sum()) / max(int(np.count_nonzero(values)), 1)
    if mean <= 0:
        return 0
    return min(max(_DIGITS - 1 - math.floor(math.log10(mean)), 0), _MOST_DECIMALS)
