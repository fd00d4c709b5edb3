"""The dates of a column of time stamps: the order of day and month, and a year from beside it."""

import re

import numpy as np

from ...core.errors import InputError
from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import DAY_S, Ints
from ..cells.columns import Columns
from ..cells.stamp_forms import months_named
from ..cells.table import Column
from ..options import ReadOptions
from ..questions import ask, give
from .headers import part_named
from .numbered import Written, years_in
from .stamps import NO_DATE, Stamps, day_numbers, read_stamps

_ENERGYPLUS = re.compile(r"\d\d/\d\d +\d\d:\d\d(:\d\d)?")
_DOTTED = re.compile(r"(?<![\d.])\d\d?\. ?\d\d?\.")


def stamped_dates(columns: Columns, column: Column, options: ReadOptions) -> Written:
    if column.zone is not None:
        times = columns.full(column, signed=True)
        column.refuse((times < -25567 * DAY_S) | (times > 84371 * DAY_S), NO_DATE)
        return Written([column], times.astype(np.int64), True, 0 if column.zone else None)
    stamps = read_stamps(column)
    assert stamps.dates is not None
    dates, used = stamps.dates, [column]
    if dates[0] < 10000:
        dates, used = _with_years(columns, column, dates.astype(np.int64))
    dated = bool(dates[0] > 10000)
    energyplus = not dated and bool(_ENERGYPLUS.fullmatch(column.first))
    swapped, notes = options.date_order == "mdy" and has_date_order(column), tuple[str, ...]()
    if stamps.either_order and not options.date_order:
        # Without a year, slashes are the American way unless a day shows otherwise.
        american = not dated and (dates % 100 > 12).sum() >= (dates // 100 > 12).sum()
        plain = american and re.match(r"\d\d/\d\d|.*[AP]M", column.first)
        swapped, notes = (True, ()) if plain else _month_first(stamps._replace(dates=dates), column)
    seconds = day_numbers(dates, column, swapped)
    seconds *= DAY_S
    seconds += stamps.clock_s
    marks = "end" if energyplus and stamps.clock_s.min() > 0 else None
    months = 0 if any(part_named(c.header) == "d" for c in used[1:]) else months_named(column.first)
    return Written(used, seconds, dated, stamps.offsets_s, marks, notes, months)


def has_date_order(column: Column) -> bool:
    """Whether its dates start with two numbers, either of which could be the month."""
    return bool(_DOTTED.search(column.first) or re.match(r"\D*\d\d?[-/]\d\d?\b", column.first))


def _with_years(columns: Columns, column: Column, dates: Ints) -> tuple[Ints, list[Column]]:
    """Dates without a year, with what other columns add to them, and all those columns."""
    months, days = np.divmod(dates, 100)
    monthly = len(dates) > 1 and np.diff(months).all() and np.isin(np.diff(days), (-1, 0, 1)).all()
    if monthly and re.fullmatch(r"\D+\d\d", column.first):  # a spreadsheet's "Jan 27, Feb 27"
        return (2000 + days) * 10000 + months * 100 + 1, [column]
    parts, used = {part_named(other.header): other for other in columns.numeric}, [column]
    if "d" in parts and not re.search(r"\d", column.first):  # beside the name of a month
        dates = months * 100 + columns.full(parts["d"]).astype(np.int64)
        used.append(parts["d"])
    if "year" in parts and re.fullmatch(r"\d{4}", parts["year"].first):
        dates = dates + years_in(columns, parts["year"]) * 10000
        used.append(parts["year"])
    return dates, used


def _month_first(stamps: Stamps, column: Column) -> tuple[bool, tuple[str, ...]]:
    """The order in which all dates exist or, of two such, the one that leaves far fewer holes."""
    dates, days, errors = stamps.dates, {}, []
    assert dates is not None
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
    if np.ptp(days[not swapped]) > 5 * np.ptp(days[swapped]) and (daily or np.ptp(stamps.clock_s)):
        first_of_months = daily and (dates % 100 == 1).all() != (dates // 100 % 100 == 1).all()
        if not first_of_months:
            note = Message(
                "Dates are read as {order}; {flag} changes that.",
                order=Message("month/day") if swapped else Message("day/month"),
                flag=Flag("date_order", "dmy" if swapped else "mdy"),
            )
            return swapped, (note,)
    raise ask(column.about(0, Message("may be day/month or month/day.")), give("date_order"))
