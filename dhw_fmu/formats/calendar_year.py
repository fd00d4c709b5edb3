"""Lays a profile out on a calendar year, for tools that count from 1 January."""

import calendar
import datetime

import numpy as np

from ..core.as_text import amount
from ..core.calendar import NAMELESS_YEAR, WEEKDAY_NAMES, days_in, first_date
from ..core.errors import refusal
from ..core.messages import Message
from ..core.profile import Profile
from ..core.settings.declarations import WEEKDAYS
from ..core.units import DAY_S, HOUR_S, Ints


def calendar_year(profile: Profile) -> Profile:
    """One whole year from 1 January, in minutes that divide an hour, with the weekdays kept."""
    if profile.days > 366:
        raise refusal(
            "this format holds one year, but the profile has {days:g} days. "
            "Set days to one year, or take another format or an FMU.",
            days=profile.days,
        )
    if profile.step_s % 60 or HOUR_S % profile.step_s:
        profile = profile.resample(HOUR_S if profile.step_s % HOUR_S == 0 else 60)
    profile = profile.whole_days()
    own_days, year = round(profile.days), profile.year
    if profile.start_day == 1 and own_days >= 365 and own_days != days_in(year):
        year = year_like(year, leap=own_days == 366)  # which keeps every litre
    days = _day_for_each_date(own_days, profile.start_day, days_in(year))
    per_day = DAY_S // profile.step_s
    return profile.with_series(
        lambda series: series.reshape(-1, per_day)[days].ravel(),
        profile.step_s,
        padding_s=(0, 0),
        start_day=1,
        year=year,
        daily_cold_temp_c=profile.daily_cold_temp_c[days],
    )


def _day_for_each_date(own_days: int, start_day: int, dates: int) -> Ints:
    """A date outside the profile takes a day that lies whole weeks away, if it can 52 later."""
    days = np.arange(dates, dtype=np.int64) - (start_day - 1)
    days[(days < 0) & (days + 364 < own_days)] += 364
    period = own_days // 7 * 7 or own_days
    return np.where((days >= 0) & (days < own_days), days, days % period)


def calendar_year_notes(profile: Profile, laid_out: Profile) -> list[str]:
    """How `laid_out`, the calendar year of `profile`, differs from it."""
    if laid_out.year != profile.year:
        note = Message(
            "The profile has {days:g} {days:day|days}, so the table is dated {year}, which has as "
            "many and also starts on a {weekday}.",
            days=laid_out.days,
            year=laid_out.year,
            weekday=WEEKDAY_NAMES[first_date(laid_out.year, 1).weekday()],
        )
        return [note]
    if (laid_out.start_day, laid_out.days) == (profile.start_day, profile.days):
        return []
    if profile.days > 6:
        how = Message("Dates outside the profile take its days of the same weekday")
    else:
        how = Message("The profile is shorter than a week, and repeats without regard to weekdays")
    note = Message(
        "The table runs from 1 January to 31 December. {how}, so the table holds {table} l where "
        "the profile has {profile} l.",
        how=how,
        table=amount(laid_out.volume_l),
        profile=amount(profile.volume_l),
    )
    return [note]


def year_seconds(profile: Profile) -> Ints:
    """The start of each step, in seconds since 1 January 00:00."""
    steps = np.arange(len(profile.flow_l_per_h), dtype=np.int64)
    return steps * profile.step_s + (profile.start_day - 1) * DAY_S


def year_like(year: int | None, leap: bool) -> int:
    """A leap year or a common one that starts on the same weekday as `year`."""
    first = first_date(year, 1).weekday()
    years = range(NAMELESS_YEAR, NAMELESS_YEAR + 28)  # after which the calendar repeats
    return next(
        y for y in years if (calendar.weekday(y, 1, 1), calendar.isleap(y)) == (first, leap)
    )


def weekday(date: datetime.date) -> str:
    """Not from the calendar module, whose names follow the locale."""
    return WEEKDAYS[date.weekday()].title()
