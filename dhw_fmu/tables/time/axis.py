"""Stage 4, time axis: when each row is, in standard time. No column that may be time is dropped."""

import re
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.units import DAY_S, HOUR_S, Flags, Ints
from ..cells.columns import Columns, words_of
from ..cells.stamp_forms import has_date
from ..cells.table import Column
from ..options import CHOICES, ReadOptions
from ..questions import OpenQuestion
from .numbered import Written, clock_columns, date_columns, names_time, numbered_time, with_clock
from .stamps import day_numbers, read_stamps
from .zones import Standard, standard_time

DURATION = re.compile("duration|dauer|duur|length", re.IGNORECASE)
_END = {"end", "ende", "bis", "to", "stop", "until", "ending", "endzeit", "endtime", "tot"}
_START = {"start", "von", "from", "begin", "beginn", "ab", "startzeit", "starttime", "van"}
_MAY_BE_TIME = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d|\d{8}T\d")


class TimeAxis(NamedTuple):
    columns: list[Column]  # the first is named in messages
    seconds: Ints  # for each row: since 1970 if dated, else since New Year
    dated: bool
    marks: str | None  # "start" or "end" of a step, where the file shows it, or "either"
    newest_first: bool
    may_be_clock_time: bool  # whether nothing says that summer time is taken out
    skipped: Flags | None  # rows in the hour that the clocks leave out
    notes: tuple[str, ...]


def find_time_axis(columns: Columns, options: ReadOptions) -> TimeAxis | None:
    """None if the table has no time, and its rows are simply one step after the other."""
    if options.time_column in ("none", "None") or len(columns.table.columns) == 1:
        return None
    written = _written(columns, options)
    if written is None:
        return None
    earlier, later = written.seconds[:-1], written.seconds[1:]
    newest_first = bool(np.count_nonzero(later < earlier) > np.count_nonzero(later > earlier))
    way = slice(None, None, -1 if newest_first else 1)
    seconds, offsets_s, notes = written.seconds[way], written.offsets_s, written.notes
    seconds = _past_midnights(seconds, written.dated)
    if isinstance(offsets_s, np.ndarray):
        offsets_s = offsets_s[way]
    elif offsets_s is None:
        offsets_s = _offset_in(" ".join(column.header for column in written.columns), options)
    zone, standard = options.time_zone or written.columns[0].zone, Standard(seconds, "")
    if written.dated and (offsets_s is not None or _within_days(seconds)):
        standard = standard_time(seconds, offsets_s, zone)
    elif options.time_zone and not written.dated:
        notes += ("The times have no year, so --time-zone changes nothing.",)
    return TimeAxis(
        written.columns,
        standard.seconds[way],
        written.dated,
        written.marks or _marks(written.columns, seconds, standard, bool(zone)),
        newest_first,
        written.dated and offsets_s is None and not zone,
        None if standard.skipped is None else standard.skipped[way],
        (*notes, standard.note) if standard.note else notes,
    )


def _within_days(seconds: Ints) -> bool:
    return bool((seconds[:2] % DAY_S).any() or (seconds % DAY_S).any())


def _written(columns: Columns, options: ReadOptions) -> Written | None:
    table = columns.table
    values = [table.chosen(name) for name in options.columns]
    free = [c for c in columns.numeric if c not in values and not DURATION.search(c.header)]
    stamped = sorted((c for c in columns.stamped if not DURATION.search(c.header)), key=_rank)
    if options.time_column is not None:
        chosen = table.chosen(options.time_column, "time_column")
        if chosen in columns.labels:
            raise _not_understood(columns, chosen)
        if chosen not in columns.stamped:
            return numbered_time(columns, [chosen], options)
        return _of_stamps(chosen, stamped, columns, free, options)
    if stamped and not (stamped[0].is_constant and len(table.lines) > 1):
        return _of_stamps(stamped[0], stamped, columns, free, options)
    if stamped and (":" not in stamped[0].first and clock_columns(columns, free)):
        return _of_stamps(stamped[0], stamped, columns, free, options)
    if found := numbered_time(columns, free, options):
        return found
    for column in columns.labels:
        said = names_time(column.header, and_no_more=True)
        if (said or _MAY_BE_TIME.search(column.first)) and not column.is_constant:
            raise _not_understood(columns, column)
    return _of_stamps(stamped[0], stamped, columns, free, options) if stamped else None


def _rank(column: Column) -> tuple[bool, ...]:
    """InfluxDB's _start and _stop are those of the query."""
    return column.is_constant, column.header != "_time", is_end(column)


def is_end(column: Column) -> bool:
    words = set(words_of(column.header))
    return bool(words & _END and not words & _START)


def _not_understood(columns: Columns, column: Column) -> OpenQuestion:
    problem = (
        "is not a time stamp. Write times as 2027-03-12 07:00 or, if another column holds them, "
        "give --time-column."
    )
    others = (columns.table.name_of(c) for c in columns.table.columns if c is not column)
    return OpenQuestion(column.about(0, problem), "time_column", others)


def _of_stamps(
    main: Column, stamped: list[Column], columns: Columns, free: list[Column], options: ReadOptions
) -> Written:
    """From one column, with another that holds its date or its time of day."""
    dates = [c for c in stamped if c.zone is not None or has_date(c.first)]
    clocks = [c for c in stamped if c not in dates]
    if main not in dates:
        dates.sort(key=lambda c: (is_end(c) != is_end(main), ":" in c.first and c.is_constant))
        stamps = read_stamps(main)
        clock = [main], stamps.clock_s.astype(np.int64)
        if not dates:
            date = date_columns(columns, free) or _serial_dates(columns, free, options)
            return with_clock(date, clock) if date else Written(*clock, False, stamps.offsets_s)
        date = _of_dates(dates[0], columns, options)
        date = date._replace(seconds=date.seconds - date.seconds % DAY_S)
        return with_clock(date, clock)._replace(offsets_s=stamps.offsets_s)
    date = _of_dates(main, columns, options)
    if _within_days(date.seconds):
        return date
    if clocks:
        stamps = read_stamps(clocks[0])
        return with_clock(date, ([clocks[0]], stamps.clock_s))._replace(offsets_s=stamps.offsets_s)
    repeats = len(date.seconds) > 1 and (np.diff(date.seconds) == 0).any()
    for column in columns.labels if repeats else ():
        if names_time(column.header, and_no_more=True) and re.search(r"\d", column.first):
            raise _not_understood(columns, column)
    return with_clock(date, clock_columns(columns, free) if repeats else None)


def _serial_dates(columns: Columns, free: list[Column], options: ReadOptions) -> Written | None:
    named = [column for column in free if {"date", "datum"} & set(words_of(column.header))]
    found = numbered_time(columns, named[:1], options)
    return found if found and found.dated else None


def _of_dates(column: Column, columns: Columns, options: ReadOptions) -> Written:
    if column.zone is not None:
        times = columns.full(column, signed=True)
        if (wrong := (times < -25567 * DAY_S) | (times > 84371 * DAY_S)).any():
            raise column.fault(int(wrong.argmax()), "is not a date from 1900 to 2200. Correct it.")
        return Written([column], times.astype(np.int64), True, 0 if column.zone else None)
    dates, clock_s, offsets_s, either_order = read_stamps(column)
    assert dates is not None
    dated, swapped, notes = bool(dates[0] > 10000), options.date_order == "mdy", tuple[str, ...]()
    if either_order and not options.date_order:
        swapped, notes = _month_first(dates, clock_s, column)
    seconds = day_numbers(dates, column, either_order and swapped)
    seconds *= DAY_S
    seconds += clock_s
    energyplus = not dated and "/" in column.first and ":" in column.first and clock_s.min() > 0
    return Written([column], seconds, dated, offsets_s, "end" if energyplus else None, notes)


def _month_first(dates: Ints, clock_s: Ints, column: Column) -> tuple[bool, tuple[str, ...]]:
    """The order in which all dates exist or, of two such, the one that leaves far fewer holes."""
    days, errors = {}, []
    for swapped in (False, True):
        try:
            days[swapped] = day_numbers(dates, column, swapped)
        except InputError as error:
            errors.append(error)
    if not days:
        raise errors[int((dates // 100 % 100 > 12).sum() > (dates % 100 > 12).sum())]
    if len(days) == 1 or np.array_equal(days[False], days[True]):
        return next(iter(days)), ()
    swapped = bool(np.ptp(days[True]) < np.ptp(days[False]))
    daily = (np.abs(np.diff(days[swapped])) == 1).all()
    if np.ptp(days[not swapped]) > 5 * np.ptp(days[swapped]) and (daily or np.ptp(clock_s)):
        first_of_months = daily and (dates % 100 == 1).all() != (dates // 100 % 100 == 1).all()
        if not first_of_months:
            order, other = ("month/day", "dmy") if swapped else ("day/month", "mdy")
            return swapped, (f"Dates are read as {order}; --date-order {other} changes that.",)
    problem = "may be day/month or month/day. Give --date-order dmy or mdy."
    raise OpenQuestion(column.about(0, problem), "date_order", CHOICES["date_order"])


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
    if is_end(columns[-1]):
        return "end"
    if _START & set(words_of(columns[-1].header)):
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


def _offset_in(header: str, options: ReadOptions) -> int | None:
    """The offset in a header such as "time (UTC)". A fixed one is not worth a note by itself."""
    found = re.search(r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z]) ?([-+]\d\d?(?!\d))?", header)
    if not found or (found[1] and not options.time_zone):
        return None
    return int(found[1] or 0) * HOUR_S
