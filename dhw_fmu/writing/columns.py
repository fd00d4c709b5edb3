"""Whole columns of numbers and time stamps, for the tables that we write."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.as_text import number_text
from ..core.clock import hh_mm_ss
from ..core.units import Floats, Ints

CHUNK_ROWS = 100_000


def carried(values: Floats, decimals: int) -> Ints:
    """Round to units of the last decimal and carry each remainder on, so that the sum holds."""
    scaled = values * 10**decimals if decimals else values
    units = scaled.astype(np.int64)
    rests = scaled - units
    if rests.any():
        units += np.diff(np.floor(np.cumsum(rests) + 0.5).astype(np.int64), prepend=0)
    return units


def delimited(
    columns: Sequence[NDArray[Any]], separator: str, decimal: str = "."
) -> Iterator[bytes]:
    """Rows of numbers to 12 digits, time stamps and ready text."""
    for start in range(0, len(columns[0]), CHUNK_ROWS):
        cells = [_texts(column[start : start + CHUNK_ROWS], decimal) for column in columns]
        yield ("\n".join(map(separator.join, zip(*cells, strict=True))) + "\n").encode()


def _texts(values: NDArray[Any], decimal: str) -> list[str]:
    if values.dtype.kind == "M":
        return _stamps(values, german=decimal == ",")
    if values.dtype.kind == "O":
        return list(values)
    distinct, which = np.unique(values, return_inverse=True)
    texts = [number_text(value, decimal) for value in distinct.tolist()]
    return list(np.array(texts, dtype=object)[which])


def _stamps(stamps: NDArray[np.datetime64], german: bool) -> list[str]:
    dates = stamps.astype("datetime64[D]")
    days, day_of = np.unique(dates, return_inverse=True)
    seconds, second_of = np.unique((stamps - dates).astype(np.int64), return_inverse=True)
    day_texts = [day.strftime("%d.%m.%Y " if german else "%Y-%m-%d ") for day in days.tolist()]
    clocks = list(map(hh_mm_ss, seconds.tolist()))
    return list(np.array(day_texts, object)[day_of] + np.array(clocks, object)[second_of])
