"""Time as numbers: Unix time, serial dates, time since New Year, or a column for each part."""

import re
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, shown
from ...core.units import DAY_S, HOUR_S, Floats, Ints
from ..cells.columns import Columns, words_of
from ..cells.table import Column
from ..cells.unit_names import is_other_quantity, unit_of_header
from ..options import CHOICES, TIME_UNITS_S, ReadOptions
from ..questions import OpenQuestion
from .placement import step_of_year
from .stamps import day_numbers

_TIME = re.compile(
    r"(time|date|zeit|datum|uhrzeit|stamp|stempel|punkt|tijd|sim|unix|epoch|elapsed)+|ts?|utc"
)
_PARTS = {
    "year": r"year|jahr",
    "month": r"month|monat",
    "d": r"d|days?|tage?|doy",
    "h": r"h|hrs?|hours?|std|stunden?|hoy|jahresstunde",
    "min": r"mins?|minute[ns]?",
    "s": r"s|secs?|seconds?|sek|sekunden?",
}
_FILLERS = re.compile(r"in|of|the|since|seit|des|im|new|start|local|simulation|jahres|ms|ns|us")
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


def part_named(header: str) -> str | None:
    """ "h" for "hour of year" or "time [h]": a key of _PARTS, if the header says no more."""
    words = [w for w in words_of(header) if not (_TIME.fullmatch(w) or _FILLERS.fullmatch(w))]
    parts = [next((p for p, form in _PARTS.items() if re.fullmatch(form, w)), None) for w in words]
    return parts[0] if parts and all(parts) and not re.search(r"\d", header) else None


def names_time(header: str, and_no_more: bool = False) -> bool:
    words = [word for word in words_of(header) if not _FILLERS.fullmatch(word)]
    said = [bool(_TIME.fullmatch(word)) for word in words]
    if part_named(header) or (said and all(said)):
        return True
    return (
        not and_no_more and any(said) and not (unit_of_header(header) or is_other_quantity(header))
    )


def clock_columns(columns: Columns, free: list[Column]) -> tuple[list[Column], Ints] | None:
    """The time of day from columns of hours, minutes and seconds, or from one of numbers."""
    parts = {part_named(column.header): column for column in reversed(free)}
    if used := {part: parts[part] for part in ("h", "min", "s") if part in parts}:
        if len(used) > 1 and any(columns.full(c).max() > 60 for c in list(used.values())[1:]):
            used = dict([next(reversed(used.items()))])  # the same time in several units
        seconds = sum(columns.full(column) * TIME_UNITS_S[part] for part, column in used.items())
        return list(used.values()), _whole(np.asarray(seconds))
    for column in free:
        if names_time(column.header, and_no_more=True) and not part_named(column.header):
            clock_s = _time_of_day_s(columns.full(column))
            if clock_s is not None:
                return [column], _whole(clock_s)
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
    if "d" not in parts and "month" not in parts:
        return None
    if "d" not in parts and "h" in parts:
        raise InputError("the table has months and hours, but no days. Add a column of days.")
    used = [parts[part] for part in ("d", "month", "year") if part in parts]
    days = columns.full(parts["d"]) if "d" in parts else np.ones(len(used[0].lines))
    if "month" in parts:
        years = columns.full(parts["year"]) if "year" in parts else 0
        years = np.where((years > 0) & (years < 100), years + 2000, years)
        dates = _whole(years * 10000 + columns.full(parts["month"]) * 100 + days)
        return Written(used, day_numbers(dates, used[0]) * DAY_S, "year" in parts)
    if (days % 1).any() or any(map(_TIME.fullmatch, words_of(parts["d"].header))):
        return None  # "time [d]" is no day's number
    if "year" in parts:
        new_years = day_numbers(_whole(columns.full(parts["year"]) * 10000 + 101), parts["year"])
        return Written(used, (new_years + _whole(days) - (days.min() > 0)) * DAY_S, True)
    return Written(used, (_whole(days) - (days.min() > 0)) * DAY_S, False)


def numbered_time(columns: Columns, free: list[Column], options: ReadOptions) -> Written | None:
    """`free` are the columns of numbers that may be time. None if the rows are merely in order."""
    if not options.time_unit and (date := date_columns(columns, free)):
        return with_clock(date, clock_columns(columns, free))
    named = [column for column in free if names_time(column.header, and_no_more=True)]
    if not options.time_unit and {"h", "min"} <= {part_named(c.header) for c in named}:
        clock = clock_columns(columns, named)
        return Written(*clock, dated=False) if clock else None
    told = options.time_column is not None or bool(options.time_unit)
    for column in dict.fromkeys([*named, *free]):
        first = column is columns.table.columns[0] and not unit_of_header(column.header)
        if not (first or names_time(column.header) or options.time_column is not None):
            continue
        values = columns.numbers(column)
        sure = column in named and column.header.lower() != "t"
        if (told or sure or _runs_one_way(values)) and part_named(column.header) != "year":
            values = columns.full(column, signed=True)
            found = _calendar_time(column, values, options)
            if found and not (found.seconds % DAY_S).any():
                others = [other for other in free if other is not column]
                return with_clock(found, clock_columns(columns, others))
            if found := found or _elapsed(column, values, options):
                return found
    return None


def with_clock(date: Written, clock: tuple[list[Column], Ints] | None) -> Written:
    if clock is None:
        return date
    seconds = clock[1] if clock[1].max() <= DAY_S else clock[1] % DAY_S
    return date._replace(columns=date.columns + clock[0], seconds=date.seconds + seconds)


def _runs_one_way(values: Floats) -> bool:
    changes = np.diff(values)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    steady = max(rises, falls) >= 0.9 * len(changes) or (values.min() > 6e8 and rises + falls > 0)
    return steady and (len(values) > 3 or values.min() > 6e8)


def _calendar_time(column: Column, values: Floats, options: ReadOptions) -> Written | None:
    unit = options.time_unit or part_named(column.header)
    low, high = values.min(), values.max()
    for digits in (0, 2, 4, 6) if unit is None else ():  # 20270315, 2027031507, ...
        if 19700101 * 10**digits <= low and high < 21000000 * 10**digits:
            dates, clock = np.divmod(_whole(values) * 10 ** (6 - digits), 10**6)
            hours, minutes, seconds = clock // 10000, clock // 100 % 100, clock % 100
            possible = (dates // 100 % 100 <= 12) & (dates % 100 <= 31) & (hours <= 24)
            if (possible & (minutes < 60) & (seconds < 60)).all():
                clock_s = hours * HOUR_S + minutes * 60 + seconds
                return Written([column], day_numbers(dates, column) * DAY_S + clock_s, True)
    for per_second in (1, 1e3, 1e6, 1e9) if unit in (None, "s") else ():
        if low / per_second > 6e8 and high / per_second < 4e9:  # 1989 to 2096
            note = f"{shown(column.header or 'The first column')} is read as Unix time."
            return Written([column], _whole(values / per_second), True, 0, notes=(note,))
    if low > 30_000 and high < 73_000:
        says_date = {"date", "datum", "datetime"} & set(words_of(column.header))
        within_days = (values % 1).any() and np.median(np.abs(np.diff(values, prepend=low))) < 1
        if unit == "d" or (unit is None and (says_date or within_days) and not _trnsys(column)):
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
        fits = (
            step_s
            and np.isclose(step_s / spacing if even else 0, [*TIME_UNITS_S.values()], 0.02).any()
        )
        index = spacing == 1 and (step_s or not names_time(column.header))
        numbers = {"nr", "no", "id", "index", "record", "row"} & set(words_of(column.header))
        if (counts_rows and (fits or index)) or (even and spacing == 1 and numbers):
            return None
        raise OpenQuestion(
            f"{shown(column.header) if column.header else 'the first column'} may be time, but "
            "in what unit? Give --time-unit s, min, h or d, or else --time-column none.",
            "time_unit",
            CHOICES["time_unit"],
        )
    if (wrong := np.abs(values) > 1e10 / TIME_UNITS_S[unit]).any():
        raise column.fault(int(wrong.argmax()), f"is no time in {unit}. Correct it.")
    seconds = _whole(values * TIME_UNITS_S[unit])
    # TRNSYS prints each step at its end. So does a table that counts "hour 1", "hour 2", ...
    printed = unit == "h" and column.header.split()[:1] == ["TIME"] and not seconds[-1] % DAY_S
    counted = (
        counts_rows and values[0] > 0 and not any(map(_TIME.fullmatch, words_of(column.header)))
    )
    marks = "end" if _trnsys(column) or printed or counted else None
    return Written([column], seconds, False, marks=marks)


def _whole(numbers: Floats) -> Ints:
    return np.rint(numbers).astype(np.int64)
