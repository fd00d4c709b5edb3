"""Tables with a row for each day and a column for each time of day, or for years and months."""

import dataclasses
import itertools
import re
from collections.abc import Iterable

import numpy as np

from ...core.clock import hh_mm
from ...core.units import DAY_S
from .stamp_forms import has_date, is_stamp
from .table import Column, Table, lines_of

_MIN_PERIODS, _MIN_DATES = 12, 3
_STEPS_A_DAY = (24, 48, 96)
_NUMBERED_HOUR = re.compile(
    r"(?i)(?:h|hr|hour|std|stunde)?[ _.]?(\d\d?)(?: ?- ?\d\d?)? ?(?:h|uhr)?"
)


def periods(headers: list[str]) -> dict[int, str]:
    """The places of those headers that name a period, each with its time stamp."""
    headers = [re.sub(r" ?[\[(].*", "", header) for header in headers]  # without a unit
    stamps = {place: header for place, header in enumerate(headers) if is_stamp(header)}
    if len(stamps) >= (_MIN_DATES if all(map(has_date, stamps.values())) else _MIN_PERIODS):
        return stamps
    numbers = {
        k: int(found[1]) for k, h in enumerate(headers) if (found := _NUMBERED_HOUR.fullmatch(h))
    }
    count, first = len(numbers), next(iter(numbers.values()), 0)
    is_numbered = first <= 1 and [*numbers.values()] == [*range(first, first + count)]
    if count not in _STEPS_A_DAY or not is_numbered:
        return {}
    minutes = DAY_S // 60 // count
    return {k: hh_mm(n * minutes * 60) for n, k in enumerate(numbers)}


def stacked(table: Table, every: list[Column]) -> Table:
    """With a row for each period. `every` has the empty columns too, which may be periods."""
    stamps = periods([column.header for column in every])
    others = [c for place, c in enumerate(every) if place not in stamps and c in table.columns]
    if not stamps or any(_has_time_of_day(column) for column in others):
        return table  # its numbered columns are flats or sensors
    lines = np.repeat(table.lines, len(stamps))

    def column_of(header: str, cells: Iterable[str]) -> Column:
        return Column(header, "\n".join(cells), lines)

    repeated = [
        column_of(c.header, (cell for cell in lines_of(c.text) for _ in stamps)) for c in others
    ]
    times = column_of("", ["\n".join(stamps.values())] * len(table.lines))
    rows = zip(*(lines_of(every[place].text) for place in stamps), strict=True)
    first, *_, last = (every[place].header for place in stamps)
    values = column_of(f"{first} ... {last}", itertools.chain.from_iterable(rows))
    return dataclasses.replace(table, columns=[*repeated, times, values], unstacked=table.columns)


def _has_time_of_day(column: Column) -> bool:
    clocks = set(re.findall(r"\d+:\d\d", " ".join(cell[:16] for cell in column.samples)))
    return has_date(column.first) and len(clocks) > 1
