"""The year that a model simulates: its time step, and the type of day that each date has."""

import calendar
import datetime
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError, located
from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import HOUR_S, Ints
from .dates import (
    DAY_TYPES,
    HOLIDAY,
    LEAP_DAY,
    SATURDAY,
    SUNDAY,
    DateRule,
    parse_date_rule,
    place_of,
)
from .document import Document
from .entry import Entry
from .weather import WeatherCalendar

_USUAL_YEAR = 2017  # EnergyPlus's own choice; it starts on a Sunday, as typical weather years do
_USUAL_LEAP_YEAR = 2012
NO_PERIOD = -1


class RunYear(NamedTuple):
    """One entry for each day from 1 January, as a Schedule:File has them."""

    step_s: int
    places: Ints  # among the 366 dates
    weekdays: Ints  # Sunday is 0
    day_types: Ints  # the weekday, or else the type of a special day
    periods: Ints  # the same number for days that the same run periods simulate
    is_summer_time: NDArray[np.bool_]
    notes: list[str]

    @property
    def days(self) -> int:
        return len(self.places)

    def stretches(self) -> list[slice]:
        """Cut the year at each run period's ends."""
        edges = [0, *(np.flatnonzero(np.diff(self.periods)) + 1).tolist(), self.days]
        return [slice(*pair) for pair in itertools.pairwise(edges)]


class _SpecialDays(NamedTuple):
    start: DateRule
    days: int
    day_type: int


class _Period(NamedTuple):
    first: datetime.date
    last: datetime.date
    weekday: int  # of the first day
    has_leap_days: bool
    special_days: list[_SpecialDays]
    moves_weekend_holidays: bool
    summer_time: tuple[DateRule, DateRule] | None = None  # its first and last day


class _Day(NamedTuple):
    weekday: int
    day_type: int
    is_summer_time: bool


def run_year(document: Document, weather: WeatherCalendar | None) -> RunYear:
    """Without `weather`, the weather file is taken to fit the run periods."""
    entries = document.all("RunPeriod")
    special_days = [_special_days(entry) for entry in document.all("RunPeriodControl:SpecialDays")]
    periods = [_period(entry, special_days, weather, document) for entry in entries]
    whole_year = datetime.date(_USUAL_YEAR, 1, 1), datetime.date(_USUAL_YEAR, 12, 31)
    periods = periods or [_Period(*whole_year, SUNDAY, False, special_days, False)]

    days: dict[int, _Day] = {}
    owners: dict[int, frozenset[int]] = {}
    has_clash = False
    for number, period in enumerate(periods):
        for place, day in _simulated_days(period):
            has_clash |= days.setdefault(place, day)[:2] != day[:2]
            owners[place] = owners.get(place, frozenset()) | {number}
    for date, day in _calendar(periods[0], periods[0].first.year).items():
        days.setdefault(place_of(date.month, date.day), day)
    numbers = {owner: n for n, owner in enumerate(dict.fromkeys(owners.values()))}
    periods_by_place = {place: numbers[owner] for place, owner in owners.items()}
    places = [place for place in range(366) if place != LEAP_DAY or place in owners]
    return RunYear(
        _step_s(document),
        np.array(places),
        np.array([days[place].weekday for place in places]),
        np.array([days[place].day_type for place in places]),
        np.array([periods_by_place.get(place, NO_PERIOD) for place in places]),
        np.array([days[place].is_summer_time for place in places]),
        _calendar_notes(document, has_clash, LEAP_DAY in owners, weather),
    )


def _step_s(document: Document) -> int:
    """EnergyPlus takes 4 steps an hour without a Timestep, and else the nearest that it can."""
    entries = document.all("Timestep")
    asked = entries[0].number("number_of_timesteps_per_hour", 6) if entries else 4
    possible = [count for count in range(1, 61) if 60 % count == 0]
    return HOUR_S // min(possible, key=lambda count: abs(count - (asked if asked >= 1 else 4)))


def _special_days(entry: Entry) -> _SpecialDays:
    word = entry.word("special_day_type")
    with located(entry):
        start = parse_date_rule(entry.text("start_date"))
    day_type = DAY_TYPES.index(word) if word in DAY_TYPES else HOLIDAY
    return _SpecialDays(start, min(int(entry.number("duration", 1)), 366), day_type)


def _period(
    entry: Entry, special: list[_SpecialDays], weather: WeatherCalendar | None, document: Document
) -> _Period:
    has_years = document.version >= (9,)
    has_leap_days = weather.has_leap_day if weather else has_years
    first, last = _dates(entry, is_leap=has_leap_days and not has_years)
    word = entry.word("day_of_week_for_start_day")
    if entry.number("begin_year"):
        weekday = first.isoweekday() % 7
    elif word in DAY_TYPES[:7]:
        weekday = DAY_TYPES.index(word)
    elif has_years:
        weekday = first.isoweekday() % 7
    else:
        weekday = ((weather.first_weekday if weather else SUNDAY) + _day_of_year(first)) % 7
    if weather and entry.word("use_weather_file_holidays_and_special_days") != "no":
        # EnergyPlus 25.2 gives these the type Sunday, not Holiday.
        special = [*(_SpecialDays(rule, 1, SUNDAY) for rule in weather.holidays), *special]
    # A blank field acts as Yes, although the documented default is No.
    moves_holidays = entry.word("apply_weekend_holiday_rule") != "no"
    summer_time = _summer_time(entry, weather, document)
    return _Period(first, last, weekday, has_leap_days, special, moves_holidays, summer_time)


def _summer_time(
    period: Entry, weather: WeatherCalendar | None, document: Document
) -> tuple[DateRule, DateRule] | None:
    """Give its first and last day. The model's own dates hold, whatever the run period says."""
    for entry in document.all("RunPeriodControl:DaylightSavingTime"):
        with located(entry):
            start, end = (parse_date_rule(entry.text(f"{side}_date")) for side in ("start", "end"))
        return start, end
    uses_weather = period.word("use_weather_file_daylight_saving_period") != "no"
    return weather.summer_time if weather and uses_weather else None


def _dates(entry: Entry, is_leap: bool) -> tuple[datetime.date, datetime.date]:
    begin, end = (
        (int(entry.number(f"{side}_month")), int(entry.number(f"{side}_day_of_month")))
        for side in ("begin", "end")
    )
    usual_year = _USUAL_LEAP_YEAR if is_leap or begin == (2, 29) else _USUAL_YEAR
    begin_year = int(entry.number("begin_year")) or usual_year
    end_year = int(entry.number("end_year")) or begin_year + (end < begin)
    if end == (2, 29) and not calendar.isleap(end_year):
        end = (2, 28)
    try:
        return datetime.date(begin_year, *begin), datetime.date(end_year, *end)
    except (ValueError, OverflowError):
        raise InputError(f"{entry} has a date that does not exist. Correct it.") from None


def _day_of_year(date: datetime.date) -> int:
    return date.timetuple().tm_yday - 1


def _simulated_days(period: _Period) -> Iterator[tuple[int, _Day]]:
    """The place and the type of each day. Two years show whether a date comes twice."""
    for year in range(period.first.year, min(period.last.year, period.first.year + 1) + 1):
        for date, day in _calendar(period, year).items():
            if period.first <= date <= period.last:
                yield place_of(date.month, date.day), day


def _calendar(period: _Period, year: int) -> dict[datetime.date, _Day]:
    """Where the weather lacks 29 February, the weekdays close up over the gap."""
    new_year = datetime.date(period.first.year, 1, 1)
    count = (datetime.date(year, 12, 31) - new_year).days + 1
    dates = [new_year + datetime.timedelta(day) for day in range(count)]
    dates = [date for date in dates if period.has_leap_days or (date.month, date.day) != (2, 29)]
    start = sum(date < period.first for date in dates)
    weekdays = {
        date: (period.weekday + place - start) % 7
        for place, date in enumerate(dates)
        if date.year == year
    }
    day_types = list(weekdays.values())
    for special in period.special_days:
        for place in _places_of(special, weekdays, period):
            day_types[place % len(day_types)] = special.day_type
    days = map(_Day, weekdays.values(), day_types, _in_summer_time(weekdays, period))
    return dict(zip(weekdays, days, strict=True))


def _in_summer_time(weekdays: dict[datetime.date, int], period: _Period) -> list[bool]:
    """Tell it for each day of `weekdays`. South of the equator it runs over New Year."""
    unmoved, count = period._replace(moves_weekend_holidays=False), len(weekdays)
    ends = [
        place
        for rule in period.summer_time or ()
        for place in _places_of(_SpecialDays(rule, 1, SUNDAY), weekdays, unmoved)
    ]
    if len(ends) != 2:
        return [False] * count
    first, last = ends
    return [(place - first) % count <= (last - first) % count for place in range(count)]


def _places_of(special: _SpecialDays, weekdays: dict[datetime.date, int], period: _Period) -> range:
    """Counted among the days of `weekdays`."""
    month, day, weekday = special.start
    in_month = [(n, date) for n, date in enumerate(weekdays) if date.month == month]
    if weekday is None:
        found = [(n, date) for n, date in in_month if date.day == day]
    else:
        # In a run that passes 29 February, EnergyPlus 25.2 takes the weekday after the named one.
        is_late = len(weekdays) == 366 and period.first.month <= 2 < month
        is_late &= period.first in weekdays
        found = [(n, date) for n, date in in_month if weekdays[date] == (weekday + is_late) % 7]
        found = found[-1:] if day < 0 else found[day - 1 : day]
    if not found:
        return range(0)
    first, date = found[0]
    if period.moves_weekend_holidays and weekday is None and special.days == 1:
        first += {SATURDAY: 2, SUNDAY: 1}.get(weekdays[date], 0)
    return range(first, first + special.days)


def _calendar_notes(
    document: Document, has_clash: bool, has_leap_day: bool, weather: WeatherCalendar | None
) -> list[str]:
    notes, entries = [], document.all("RunPeriod")
    runs = [
        control.word("run_simulation_for_weather_file_run_periods") != "no"
        for control in document.all("SimulationControl")
    ]
    if not entries:
        notes.append("The model has no RunPeriod. The draws are for a year from Sunday, 1 January.")
    elif not all(runs):
        notes.append(
            'To simulate the draws, set "Run Simulation for Weather File Run Periods" to Yes in '
            "SimulationControl."
        )
    repeats = (entry.number("number_of_times_runperiod_to_be_repeated") > 1 for entry in entries)
    if has_clash or any(repeats):
        notes.append(
            "The model simulates some dates twice, on different weekdays. A Schedule:File holds "
            "one year, so the draws have the right weekdays only the first time."
        )
    if has_leap_day and not weather:
        notes.append(
            Message(
                "The draws include 29 February. If your weather file lacks that day, as typical "
                "years do, name it with {flag}. Otherwise the weekdays are wrong from 1 March, "
                "and the volume of a short run period changes.",
                flag=Flag("weather"),
            )
        )
    weekdays = {entry.word("day_of_week_for_start_day") for entry in entries}
    if document.version < (9,) and not weather and weekdays & {"", "useweatherfile"}:
        notes.append(
            Message(
                "The model takes its weekdays from the weather file. The draws assume that "
                "1 January is a Sunday. To be sure, name the file with {flag}.",
                flag=Flag("weather"),
            )
        )
    return notes
