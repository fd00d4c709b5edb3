"""Reads the settings that vary demand through the year: season, holidays and the calendar."""

import re

from ..calendar import Calendar, Date, parse_date
from ..errors import refusal
from ..messages import Message
from ..model import (
    DHWCALC_SUMMER_TIME,
    DayToDay,
    Holiday,
    HouseholdHolidays,
    Lookups,
    Occupancy,
    Season,
    SummerTime,
)
from ..units import DAY_S
from .fields import Section

_MAX_HOLIDAY_PERIODS = 100_000
_BETWEEN_DATES = re.compile(
    r"\s+(?:-|to|bis)\s+|\s*(?:\u2013|/|\.\.(?!\.)|(?<=\.)-|(?<=\.\d{4})-)\s*"
)


def parse_season(section: Section) -> Season:
    if "monthly_percent" in section:
        return Season(0, 0, section.weights("monthly_percent"))
    return Season(
        section.number("amplitude_percent"),
        section.number("peak_day"),
        None,
    )


def parse_day_to_day(section: Section) -> DayToDay:
    return DayToDay(section.number("sigma_percent"), section.number("correlation"))


def parse_holiday(section: Section, year: int | None) -> Holiday:
    first, last = (_date(section, key, year) for key in ("first", "last"))
    _check_period(first, last, section.path)
    return Holiday(first, last, section.number("use_percent"))


def _date(section: Section, key: str, year: int | None) -> Date:
    if key not in section:
        raise section.wrong(key, Message('a date such as "07-14" or "14.07."'))
    return parse_date(section.text(key), section.name(key), year)


def _check_period(first: Date, last: Date, key: str) -> None:
    if bool(first.year) != bool(last.year) or (first.year and last < first):
        raise refusal(
            "{key}: give a year in both dates or in neither, and with years put the earlier "
            "date first.",
            key=key,
        )


def parse_school_holidays(
    section: Section, year: int | None, lookups: Lookups
) -> tuple[tuple[Date, Date], ...]:
    key, written = section.name("school_holidays"), section.values.get("school_holidays", [])
    if isinstance(written, bool):
        written = lookups.get("school_holidays", [])
    periods = []
    for ends in map(_ends_of_period, written if isinstance(written, list) else [written]):
        if len(ends) != 2:
            wanted = Message('true, or periods such as [["07-01", "08-31"], ["12-23", "01-06"]]')
            raise section.wrong("school_holidays", wanted)
        first, last = (parse_date(end, key, year) for end in ends)
        _check_period(first, last, key)
        periods.append((first, last))
    return tuple(periods)


def _ends_of_period(period: object) -> list[object]:
    """From a pair of dates, a table like those of [[holidays]], or a text such as "1.7.-31.8."."""
    if isinstance(period, dict):
        return [period["first"], period["last"]] if period.keys() == {"first", "last"} else []
    if isinstance(period, str):
        return list(_BETWEEN_DATES.split(period))
    return list(period) if isinstance(period, list | tuple) else []


def parse_household_holidays(section: Section, household_l: float) -> HouseholdHolidays:
    window = parse_holiday(section, None)
    in_window = Calendar.of(None, 1, 365).between(window.first, window.last)
    duration_days = section.whole("duration_days")
    if duration_days > in_window.sum():
        raise refusal(
            "{key} is {days}, but the window has only {window} {window:day|days}. Shorten the "
            "holiday or widen the window.",
            key=section.name("duration_days"),
            days=duration_days,
            window=in_window.sum(),
        )
    count = 1
    if "one_per_daily_volume_l" in section:
        least_l = max(1, household_l / _MAX_HOLIDAY_PERIODS)
        count = max(1, round(household_l / section.number("one_per_daily_volume_l", low=least_l)))
    starts = parse_fixed_starts(section)
    return HouseholdHolidays(window, duration_days, count, starts.get(count, ()))


def parse_fixed_starts(section: Section) -> dict[int, tuple[Date, ...]]:
    """By the number of periods."""
    choices = section.values.get("fixed_starts", [])
    if not isinstance(choices, list) or not all(isinstance(dates, list) for dates in choices):
        raise section.wrong(
            "fixed_starts", Message('lists of dates such as [["08-01"], ["07-14", "08-08"]]')
        )
    return {
        len(dates): tuple(parse_date(date, section.name("fixed_starts"), None) for date in dates)
        for dates in choices
    }


def parse_days_off(section: Section, year: int | None, lookups: Lookups) -> tuple[Date, ...]:
    own = section.values.get("days_off", [])
    if not isinstance(own, list):
        raise section.wrong("days_off", Message('a list of dates such as ["12-24", "12-31"]'))
    dates = [*own, *lookups.get("public_holidays", [])]
    return tuple(parse_date(date, section.name("days_off"), year) for date in dates)


def parse_summer_time(
    section: Section, year: int | None, lookups: Lookups
) -> tuple[SummerTime, ...]:
    if "summer_time" not in lookups:
        return (DHWCALC_SUMMER_TIME[0]._replace(ahead_s=section.whole("summer_shift_s")),)
    return tuple(
        SummerTime(parse_date(first, "time_zone", year), parse_date(last, "time_zone", year), ahead)
        for first, last, ahead in lookups["summer_time"]
    )


def check_years_known(year: int | None, calendar: Calendar, lookups: Lookups) -> None:
    """An FMU has no holiday library, so its parameters must stay in the years looked up."""
    if "years" in lookups:
        first, last = lookups["years"]
        if year is None or year < first or calendar.year[-1] > last:
            raise refusal(
                "year, start_day and days must stay within {first} to {last}, the years "
                "whose calendar was looked up. Build again for other years.",
                first=first,
                last=last,
            )


def parse_occupancy(section: Section, days: int, lookups: Lookups) -> Occupancy:
    looked_up = {"values": lookups.get("occupancy"), "step_s": lookups.get("occupancy_step_s")}
    if "file" in section:
        section = Section(looked_up, section.path, "occupancy")
    values, step_s = section.weights("values"), section.whole("step_s")
    covered, rest = divmod(len(values) * step_s, DAY_S)
    if DAY_S % step_s or rest or (covered < days and covered not in (1, 7)):
        raise refusal(
            "occupancy has {count} {count:value|values} at {step} s. Give one day, one week from "
            "Monday, or {days:the|all} {days} {days:day|days}, at a step that divides a day.",
            count=len(values),
            step=step_s,
            days=days,
        )
    return Occupancy(values, step_s)
