"""When each row is, in standard time, and whether that is the start or the end of its step."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.units import DAY_S, Flags, Ints
from ..cells.columns import Columns
from ..cells.stamp_forms import has_date
from ..cells.table import Column
from ..options import ReadOptions
from ..questions import OpenQuestion
from .candidates import possible_times
from .choice import agreed_time
from .dates import stamped_dates
from .headers import DURATION, names_end, names_start, unit_of_duration
from .numbered import Written
from .stamps import months_later
from .zones import Standard, standard_time


class TimeAxis(NamedTuple):
    columns: list[Column]  # the first is named in messages
    seconds: Ints  # for each row: since 1970 if dated, else since New Year
    written: Ints  # the same on the file's own clock
    dated: bool
    only_clock: bool  # whether the rows have a time of day, and no day
    marks: str | None  # "start" or "end" of a step, where the file shows it, or "either"
    newest_first: bool
    may_be_clock_time: bool  # whether nothing says that summer time is taken out
    skipped: Flags | None  # rows in the hour that the clocks leave out
    notes: tuple[str, ...]
    until: Column | None  # beside the starts, a column that says that it holds the ends
    ends: Ints | None  # where each row names a period of several days


def find_time_axis(columns: Columns, options: ReadOptions) -> TimeAxis | None:
    """None if the table has no time, and its rows are simply one step after the other."""
    if options.time_column in ("none", "None") or len(columns.table.columns) == 1:
        return None
    found = _possible_times(columns, options)
    if not found:
        return None
    written = agreed_time(found, columns.table, options.draws)
    earlier, later = written.seconds[:-1], written.seconds[1:]
    newest_first = bool(np.count_nonzero(later < earlier) > np.count_nonzero(later > earlier))
    way = slice(None, None, -1 if newest_first else 1)
    seconds, offsets_s, notes = written.seconds[way], written.offsets_s, written.notes
    seconds = _past_midnights(seconds, written.dated)
    if isinstance(offsets_s, np.ndarray):
        offsets_s = offsets_s[way]
    zone, standard = options.time_zone or written.columns[0].zone, Standard(seconds, "")
    if written.dated and (offsets_s is not None or written.is_within_days):
        standard = standard_time(seconds, offsets_s, zone)
    others = [c for c in columns.stamped if c not in written.columns and names_end(c.header)]
    until = next((c for c in others[::-1] if len(seconds) == 1 or c.cell(0) != c.cell(1)), None)
    return TimeAxis(
        written.columns,
        standard.seconds[way],
        seconds[way],
        written.dated,
        not written.dated and 0 <= written.seconds.min() <= written.seconds.max() <= DAY_S,
        written.marks or _marks(written.columns, seconds, standard, bool(zone)),
        newest_first,
        written.dated and offsets_s is None and not zone,
        None if standard.skipped is None else standard.skipped[way],
        (*notes, standard.note) if standard.note else notes,
        until,
        None if options.draws else _ends_of_periods(written, until, columns, options),
    )


def _ends_of_periods(
    written: Written, until: Column | None, columns: Columns, options: ReadOptions
) -> Ints | None:
    """A last day counts, unless it is the next period's first, or a whole month after its own."""
    starts = written.seconds
    if written.months:
        return months_later(starts, written.months)
    if not (until and has_date(until.first) and written.dated) or written.is_within_days:
        return None
    with suppress(InputError):
        lasts = stamped_dates(columns, until, options).seconds
        lasts = lasts - lasts % DAY_S
        borders = starts if len(starts) > 1 else months_later(starts, np.arange(1, 61))
        if (lasts >= starts).all() and np.median(lasts - starts) > DAY_S:
            fitting = (e for e in (lasts, lasts + DAY_S) if np.isin(e, borders).mean() >= 0.5)
            return next(fitting, lasts + DAY_S if len(starts) == 1 else None)
    return None


def _possible_times(columns: Columns, options: ReadOptions) -> list[Written]:
    """In a list of draws, --time-unit is the duration's, unless only the start needs it."""
    durations = [c for c in columns.table.columns if DURATION.search(c.header)]
    is_bare = any(not unit_of_duration(column.header) for column in durations)
    if options.draws and options.time_unit and is_bare:
        with suppress(OpenQuestion):
            return possible_times(columns, options.without("time_unit"))
    return possible_times(columns, options)


def _past_midnights(seconds: Ints, dated: bool) -> Ints:
    """Times of day without a date run on into the next day, and a 00:00 that closes the day whose
    date it bears is 24:00."""
    back = np.flatnonzero(seconds[1:] < seconds[:-1]) + 1
    back = back[seconds[back - 1] - seconds[back] > DAY_S // 2]
    if not len(back):
        return seconds
    seconds = seconds.copy()
    if not dated and seconds.min() >= 0 and seconds.max() <= DAY_S:
        return seconds + DAY_S * np.searchsorted(back, np.arange(len(seconds)), "right")
    closing = (seconds[back] % DAY_S == 0) & (seconds[back - 1] - seconds[back] < DAY_S)
    after = seconds[np.minimum(back + 1, len(seconds) - 1)]
    closing &= (after >= seconds[back] + DAY_S) | (back == len(seconds) - 1)
    seconds[back[closing]] += DAY_S
    return seconds


def _marks(columns: list[Column], written: Ints, standard: Standard, zoned: bool) -> str | None:
    if names_end(columns[-1].header):
        return "end"
    if names_start(columns[-1].header):
        return "start"
    closing = (f"{before}24:00" in columns[-1].text for before in " T\n")
    if written[0] % DAY_S and has_date(columns[0].first) and any(closing):
        return "end"
    step_s = int(written[1] - written[0]) if len(written) > 1 else 0

    def seen(first: int, last: int) -> str | None:
        """Stamps that run from one step past midnight to midnight mark the ends of their steps."""
        if first % DAY_S == 0:
            return "start"
        return "end" if first % DAY_S == step_s and last % DAY_S == 0 else None

    on_own, on_standard = (seen(times[0], times[-1]) for times in (written, standard.seconds))
    if not zoned:
        found = [on_standard or on_own]
    elif (on_own, on_standard) == ("end", "start"):
        return "either"
    else:
        on_clock = seen(*(standard.seconds[[0, -1]] + standard.summer_s))
        found = [on_own] if on_own else [on_standard, on_clock]
    return "end" if "end" in found and "start" not in found else None
