"""Reads the climate that the mains temperature needs from an EnergyPlus weather file."""

import math
from pathlib import Path

from ..core.errors import located, refusal
from ..tables.cells.text import read_text

_HEADER_LINES = 8


def read_climate(path: Path) -> tuple[float, float, bool]:
    """The mean air temperature, the span of its monthly means, and whether the site is south."""
    rows = [line.split(",") for line in read_text(path).split("\n")]
    months: dict[int, list[float]] = {month: [] for month in range(1, 13)}
    with located(path):
        line = 1
        try:
            if rows[0][0].strip().upper() != "LOCATION":
                raise ValueError
            latitude = float(rows[0][6])
            for line, row in enumerate(rows[_HEADER_LINES:], _HEADER_LINES + 1):  # noqa: B007
                if row[0].strip():
                    if not -70 <= float(row[6]) <= 70:  # 99.9 marks a missing value
                        raise ValueError
                    months[int(row[1])].append(float(row[6]))
        except (ValueError, LookupError):
            raise refusal(
                "line {line} is not as in an EPW file, or lacks its air temperature. Use the "
                "file as it was downloaded.",
                line=line,
            ) from None
        if min(map(len, months.values())) < 28 * 24 or len(months[12]) < 31 * 24:
            raise refusal("the weather does not cover a whole year. Use a full EPW file.")
    means = [math.fsum(temps) / len(temps) for temps in months.values()]
    year = [temp for temps in months.values() for temp in temps]
    return math.fsum(year) / len(year), max(means) - min(means), latitude < 0
