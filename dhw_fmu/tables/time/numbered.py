"""Time as numbers: Unix time, serial dates, time since New Year, or a column for each part."""

import re
from typing import NamedTuple

import numpy as np

from ...core.as_text import shown
from ...core.errors import refusal
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import DAY_S, HOUR_S, Floats, Ints
from ..cells.columns import Columns, words_of
from ..cells.numbers import held
from ..cells.table import Column
from ..cells.unit_names import unit_of_header
from ..options import TIME_UNITS_S, ReadOptions
from ..questions import ask, give
from .headers import has_time_word, names_time, part_named, says_date
from .placement import step_of_year
from .stamps import day_numbers

_TRNSYS_NUMBER = re.compile(r"\+\d\.\d+E[-+]\d+")
_SERIAL_1970 = 25569  # a spreadsheet's number for 1 January 1970


class Written(NamedTuple):
    """Times as the file has them."""

    columns: list[Column]
    seconds: Ints  # since 1970 if dated, else since New Year
    dated: bool
    offsets_s: Ints | int | None = None  # from UTC
    marks: str | None = None  # "start" or "end" of a step, where the file says so
    notes: tuple[str, ...] = ()
    months: int = 0  # where each time names a month, a quarter or a year: how many

    @property
    def is_within_days(self) -> bool:
        """Whether any time is not a midnight."""
        return bool((self.seconds[:2] % DAY_S).any() or (self.seconds % DAY_S).any())

    @property
    def repeats(self) -> bool:
        return self.changes < len(self.seconds) - 1

    @property
    def changes(self) -> int:
        """How many rows differ in time from the row before."""
        return int(np.count_nonzero(self.seconds[1:] != self.seconds[:-1]))


def clock_columns(columns: Columns, free: list[Column]) -> Written | None:
    """The time of day from columns of hours, minutes and seconds, or from one of numbers."""
    parts = {part_named(column.header): column for column in reversed(free)}
    if used := {part: parts[part] for part in ("h", "min", "s") if part in parts}:
        if len(used) > 1 and any(columns.full(c).max() > 60 for c in list(used.values())[1:]):
            used = dict([next(reversed(used.items()))])  # the same time in several units
        elif "h" in used and (columns.full(used["h"]) % 1).any():
            used = {"h": used["h"]}  # minutes beside "6.5 h" are something else
        seconds = sum(columns.full(column) * TIME_UNITS_S[part] for part, column in used.items())
        return Written(list(used.values()), _whole(np.asarray(seconds)), False)
    for column in free:
        if names_time(column.header, and_no_more=True) and not part_named(column.header):
            clock_s = _time_of_day_s(columns.full(column))
            if clock_s is not None:
                return Written([column], _whole(clock_s), False)
    return None


def _time_of_day_s(numbers: Floats) -> Floats | None:
    """From a spreadsheet's 0.3125, or from 7.5, 7.30 or 0730."""
    if numbers.max() <= 1:
        return numbers * DAY_S
    hours, minutes = np.divmod(np.rint(numbers * (100 if numbers.max() <= 24 else 1)), 100)
    if numbers.max() <= 24 and (minutes.max() >= 60 or not (minutes % 50).any()):
        return numbers * HOUR_S
    return hours * HOUR_S + minutes * 60 if hours.max() <= 24 and minutes.max() < 60 else None


def date_columns(columns: Columns, free: list[Column]) -> Written | None:
    """Midnights from columns of years, months and days, or from the number of the day."""
    parts = {part_named(column.header): column for column in reversed(free)}
    for column in free if "d" not in parts else ():
        if says_date(column.header) and re.fullmatch(r"\d{1,3}", column.first):
            parts["d"] = column
    if "d" not in parts and "month" not in parts:
        return _yearly(columns, parts["year"]) if "year" in parts and not columns.stamped else None
    if "d" not in parts and (months := _months_with_year(columns, parts["month"])):
        return months
    if "d" not in parts and "h" in parts:
        raise refusal("the table has months and hours, but no days. Add a column of days.")
    used = [parts[part] for part in ("d", "month", "year") if part in parts]
    days = columns.full(parts["d"]) if "d" in parts else np.ones(len(used[0].lines))
    if "month" in parts:
        years = years_in(columns, parts["year"]) if "year" in parts else 0
        years = np.where((years > 0) & (years < 100), years + 2000, years)
        dates = _whole(years * 10000 + columns.full(parts["month"]) * 100 + days)
        seconds = day_numbers(dates, used[0]) * DAY_S
        return Written(used, seconds, "year" in parts, months=int("d" not in parts))
    if (days % 1).any() or (has_time_word(parts["d"].header) and not says_date(parts["d"].header)):
        return None  # "time [d]" is no day's number
    if "year" in parts:
        new_years = day_numbers(years_in(columns, parts["year"]) * 10000 + 101, parts["year"])
        return Written(used, (new_years + _whole(days) - (days.min() > 0)) * DAY_S, True)
    return numbered_days(used, days)


def numbered_days(used: list[Column], days: Floats) -> Written:
    """Midnights since New Year, from days that count from 0 or from 1."""
    return Written(used, (_whole(days) - (days.min() > 0)) * DAY_S, False)


def years_in(columns: Columns, column: Column) -> Ints:
    """An empty cell is the year above, as in a sheet with merged cells."""
    return _whole(np.nan_to_num(held(columns.amounts(column))))


def _yearly(columns: Columns, column: Column) -> Written | None:
    years = years_in(columns, column)
    if len(np.unique(years)) < len(years) or years.min() < 1900:
        return None
    return Written([column], day_numbers(years * 10000 + 101, column) * DAY_S, True, months=12)


def _months_with_year(columns: Columns, column: Column) -> Written | None:
    """From 03.2027, 03.27 or 202703."""
    if dotted := re.fullmatch(r"\d\d?\.((19|20)\d\d|[1-9]\d)", column.first):
        scale = 10 ** len(dotted[1])
        months, years = np.divmod(_whole(columns.full(column) * scale), scale)
        years += 2000 * (scale == 100)
    elif re.fullmatch(r"(19|20)\d{4}", column.first):
        years, months = np.divmod(_whole(columns.full(column)), 100)
    else:
        return None
    days = day_numbers(years * 10000 + months * 100 + 1, column)
    return Written([column], days * DAY_S, True, months=1)


def calendar_time(columns: Columns, column: Column, options: ReadOptions) -> Written | None:
    """Dates as numbers, if the column holds such."""
    return _calendar_time(column, columns.full(column, signed=True), options)


def numbered_times(columns: Columns, free: list[Column], options: ReadOptions) -> list[Written]:
    """Each way in which the columns of numbers, `free`, tell the time, the likeliest first."""
    named = [column for column in free if names_time(column.header, and_no_more=True)]
    if not options.time_unit and {"h", "min"} <= {part_named(c.header) for c in named}:
        clock = clock_columns(columns, named)
        return [clock] if clock else []
    for column in dict.fromkeys([*named, *free]):
        if found := _numbered_time(columns, column, options):
            others = [c for c in named if c is not column and part_named(c.header) in TIME_UNITS_S]
            running = [c for c in others if _runs_one_way(columns.numbers(c), 1)]
            more = (_numbered_time(columns, c, options.without("time_unit")) for c in running)
            return [found, *filter(None, more)]
    return []


def _numbered_time(columns: Columns, column: Column, options: ReadOptions) -> Written | None:
    first = column is columns.table.columns[0] and not unit_of_header(column.header)
    chosen = options.time_column is not None
    if not (first or chosen or names_time(column.header)) or part_named(column.header) == "year":
        return None
    sure = names_time(column.header, and_no_more=True) and column.header.lower() != "t"
    if not (chosen or options.time_unit or sure or _runs_one_way(columns.numbers(column), 0.9)):
        return None
    values = columns.full(column, signed=True)
    return _calendar_time(column, values, options) or _elapsed(column, values, options)


def with_clock(date: Written, clock: Written) -> Written:
    """The days of one at the times of day of the other."""
    clock_s = clock.seconds if clock.seconds.max() <= DAY_S else clock.seconds % DAY_S
    return date._replace(
        columns=date.columns + clock.columns,
        seconds=date.seconds - date.seconds % DAY_S + clock_s,
        offsets_s=date.offsets_s if clock.offsets_s is None else clock.offsets_s,
        months=0,
    )


def _runs_one_way(values: Floats, share: float) -> bool:
    changes = np.diff(values)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    steady = max(rises, falls) >= share * len(changes) or (values.min() > 6e8 and rises + falls > 0)
    return steady and (len(values) > 3 or values.min() > 6e8)


def _calendar_time(column: Column, values: Floats, options: ReadOptions) -> Written | None:
    unit = options.time_unit or part_named(column.header)
    low, middle, high = values.min(), np.median(values[:: len(values) // 99 + 1]), values.max()
    for digits in (0, 2, 4, 6) if unit is None else ():  # 20270315, 2027031507, ...
        if 19700101 * 10**digits <= low and high < 21000000 * 10**digits:
            dates, clock = np.divmod(_whole(values) * 10 ** (6 - digits), 10**6)
            hours, minutes, seconds = clock // 10000, clock // 100 % 100, clock % 100
            possible = (dates // 100 % 100 <= 12) & (dates % 100 <= 31) & (hours <= 24)
            if (possible & (minutes < 60) & (seconds < 60)).all():
                clock_s = hours * HOUR_S + minutes * 60 + seconds
                return Written([column], day_numbers(dates, column) * DAY_S + clock_s, True)
    for per_second in (1, 1e3, 1e6, 1e9) if unit in (None, "s", "ms") else ():
        if low >= 0 and middle / per_second > 6e8 and high / per_second < 4.3e9:  # from 1989
            note = Message("Column {name} is read as Unix time.", name=shown(column.header or 1))
            return Written([column], _whole(values / per_second), True, 0, notes=(note,))
    if low > 30_000 and high < 73_000:
        within_days = (values % 1).any() and np.median(np.abs(np.diff(values, prepend=low))) < 1
        seems_serial = (says_date(column.header) or within_days) and not _trnsys(column)
        if unit == "d" or (unit is None and seems_serial):
            return Written([column], _whole((values - _SERIAL_1970) * DAY_S), True)
    return None


def _trnsys(column: Column) -> bool:
    named = "time" in words_of(column.header) or not column.header
    return named and bool(_TRNSYS_NUMBER.fullmatch(column.first))


def _elapsed(column: Column, values: Floats, options: ReadOptions) -> Written | None:
    unit = options.time_unit or part_named(column.header) or ("h" if _trnsys(column) else None)
    spacing = values[1] - values[0] if len(values) > 1 else 1
    even = spacing > 0 and np.allclose(np.diff(values), spacing, rtol=0.02, atol=0)
    counts_rows = even and min(abs(values[0]), abs(values[0] - spacing)) < 0.02 * spacing
    if unit not in TIME_UNITS_S:
        step_s = options.input_step_s or step_of_year(len(values))
        unit_s = step_s / spacing if step_s and even else 0
        fits = np.isclose(unit_s, [1, 60, HOUR_S, DAY_S], 0.02).any()
        index = spacing == 1 and (step_s or not names_time(column.header))
        numbers = {"nr", "no", "id", "index", "record", "row"} & set(words_of(column.header))
        if (counts_rows and (fits or index)) or (even and spacing == 1 and numbers):
            return None
        name = shown(column.header or 1)
        problem = Message("column {name} may be time, but in what unit?", name=name)
        otherwise = Message("If it is no time, give {flag}.", flag=Flag("time_column", "none"))
        advice = joined([give("time_unit", "s", "min", "h", "d"), otherwise], " ")
        raise ask(problem, advice)
    wrong = np.abs(values) > 1e10 / TIME_UNITS_S[unit]
    column.refuse(wrong, Message("is no time in {unit}. Correct it.", unit=unit))
    seconds = _whole(values * TIME_UNITS_S[unit])
    # TRNSYS prints each step at its end. So does a table that counts "hour 1", "hour 2", ...
    printed = unit == "h" and column.header.split()[:1] == ["TIME"] and not seconds[-1] % DAY_S
    counted = counts_rows and values[0] > 0 and not has_time_word(column.header)
    marks = "end" if _trnsys(column) or printed or counted else None
    return Written([column], seconds, False, marks=marks)


def _whole(numbers: Floats) -> Ints:
    return np.rint(numbers).astype(np.int64)
