"""Stage 4, time axis: when each row is."""

import re
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, step_text
from ..core.units import DAY_S, HOUR_S, Ints
from .columns import Columns
from .stamps import match_stamp, midnights_s, stamp_fields
from .table import Column

_TIME_HEADER = re.compile(r"(time|date|zeit|datum|uhrzeit|stamp|stempel|\W)+", re.IGNORECASE)
_ELAPSED = re.compile(r"(?:time|zeit|t)(?: in)?[\W_]+(s|sec|min|h|hr)\W*", re.IGNORECASE)


class TimeAxis(NamedTuple):
    """Seconds in standard time: since 1970 if dated, else since 1 January of the nameless year."""

    seconds: Ints
    step_s: int | None  # one row has none
    dated: bool
    columns: list[Column]
    notes: list[str]


def find_time_axis(columns: Columns, must_understand: bool) -> TimeAxis | None:
    """The times of the rows, from time stamps or from a column such as "time [s]"."""
    table, stamped = columns.table, columns.stamped
    if not stamped:
        for column in table.columns:
            if unit := _ELAPSED.fullmatch(column.header):
                values = columns.numbers(column)
                factor = {"s": 1, "m": 60, "h": HOUR_S}[unit[1][0].lower()]
                seconds = np.rint(values * factor).astype(np.int64)
                return TimeAxis(seconds, _step_s(seconds, column), False, [column], [])
        for column in table.columns if must_understand and len(table.columns) > 1 else ():
            if _TIME_HEADER.fullmatch(column.header):
                mend = "Write times as 2027-03-12 07:00, or give the step (--input-step)."
                raise column.fault(0, f"is not a time stamp. {mend}")
        return None
    column = stamped[0]
    if len(stamped) > 1 and (":" in column.first) != (":" in stamped[1].first):
        date, time = sorted(stamped[:2], key=lambda part: ":" in part.first)
        if not re.search("[-/.]", time.first[:5]):  # the date and the time in two columns
            cells = zip(date.text.split("\n"), time.text.split("\n"), strict=True)
            column = Column(column.header, "\n".join(map(" ".join, cells)), column.lines)
    return _read_stamps(column)._replace(columns=stamped)


def _read_stamps(column: Column) -> TimeAxis:
    first = match_stamp(column.first)
    assert first
    date, clock_s, zones = stamp_fields(column, first)
    wrong = np.flatnonzero(clock_s > DAY_S)
    if len(wrong):
        raise column.fault(int(wrong[0]), "is not a time of day. Correct it.")
    notes = []
    if first["zone"]:
        standard_s = int(zones.min())
        clock_s = clock_s - (zones - standard_s)
        notes.append(f"TimeAxis are read as standard time, UTC{standard_s / HOUR_S:+g}.")
    if "year" not in first.re.groupindex:
        midnights = np.cumsum(np.diff(clock_s, prepend=clock_s[0]) < -DAY_S // 2)
        seconds = clock_s + DAY_S * midnights
        return TimeAxis(seconds, _step_s(seconds, column), False, [], notes)

    readings: list[TimeAxis] = []
    errors: list[InputError] = []
    for swapped in (False, True) if "either" in first.re.groupindex else (False,):
        try:
            seconds = midnights_s(date, swapped, column) + clock_s
        except InputError as error:
            errors.append(error)
            continue
        try:
            readings.append(TimeAxis(seconds, _step_s(seconds, column), True, [], notes))
        except InputError as error:
            errors.insert(0, error)  # real dates with a gap are likelier than impossible ones
    if not readings:
        raise errors[0]
    if not np.array_equal(readings[0].seconds, readings[-1].seconds):
        raise column.fault(0, "may be day/month or month/day. Write the dates as YYYY-MM-DD.")
    return readings[0]


def _step_s(seconds: Ints, column: Column) -> int | None:
    steps = np.diff(seconds)
    if not len(steps):
        return None
    if steps[0] > 0 and (steps == steps[0]).all():
        return int(steps[0])
    lengths, counts = np.unique(steps[steps > 0], return_counts=True)
    step_s = int(lengths[counts.argmax()]) if len(lengths) else 1
    row = int(np.argmax(steps != step_s)) + 1
    jump_s = int(steps[row - 1])
    if jump_s > step_s:
        problem = f"comes after a gap of {step_text(jump_s - step_s)}. Fill the gap"
    elif seconds[row] in seconds[:row]:
        problem = "is a duplicate time stamp. Remove the duplicate"
    else:
        problem = f"breaks the step of {step_text(step_s)}. Sort the rows and space them evenly"
    if abs(jump_s - step_s) == HOUR_S:
        problem += "; if the clocks changed here, export in standard time or with UTC offsets"
    raise column.fault(row, f"{problem}.")
