"""Reads the settings that vary demand through the year: season, holidays and the calendar."""

from ..calendar import Calendar, Date, parse_date
from ..errors import InputError
from ..model import (
    DHWCALC_SUMMER_TIME,
    Holiday,
    HouseholdHolidays,
    Occupancy,
    Season,
    SummerTime,
    Surroundings,
)
from ..units import DAY_S
from .fields import Table

_MAX_HOLIDAY_PERIODS = 100_000


def parse_season(table: Table) -> Season:
    if "monthly_percent" in table:
        return Season(0, 0, table.weights("monthly_percent", 12))
    return Season(
        table.number("amplitude_percent", 0, 100, 10), table.number("peak_day", 0, 366, 45), None
    )


def parse_holiday(table: Table, year: int | None) -> Holiday:
    first, last = (parse_date(table.text(key), table.name(key), year) for key in ("first", "last"))
    if bool(first.year) != bool(last.year) or (first.year and last < first):
        raise InputError(
            f"{table.path}: give a year in both dates or in neither, and with years put the "
            "earlier date first."
        )
    return Holiday(first, last, table.number("use_percent", 0, 1000, 0))


def parse_household_holidays(table: Table, household_l: float) -> HouseholdHolidays:
    window = parse_holiday(table, None)
    in_window = Calendar.of(None, 1, 365).between(window.first, window.last)
    duration_days = table.whole("duration_days", 1, 365, 14)
    if duration_days > in_window.sum():
        raise InputError(
            f"{table.name('duration_days')} is {duration_days}, but the window has only "
            f"{in_window.sum()} days. Shorten the holiday or widen the window."
        )
    count = 1
    if "one_per_daily_volume_l" in table:
        least_l = max(1, household_l / _MAX_HOLIDAY_PERIODS)
        count = max(1, round(household_l / table.number("one_per_daily_volume_l", least_l, 1e9)))
    choices = table.values.get("fixed_starts", [])
    if not isinstance(choices, list) or not all(isinstance(dates, list) for dates in choices):
        raise table.wrong("fixed_starts", 'lists of dates such as [["08-01"], ["07-14", "08-08"]]')
    starts = {
        len(dates): tuple(parse_date(date, table.name("fixed_starts"), None) for date in dates)
        for dates in choices
    }
    return HouseholdHolidays(window, duration_days, count, starts.get(count, ()))


def parse_days_off(table: Table, year: int | None, around: Surroundings) -> tuple[Date, ...]:
    own = table.values.get("days_off", [])
    if not isinstance(own, list):
        raise table.wrong("days_off", 'a list of dates such as ["12-24", "12-31"]')
    dates = [*own, *around.get("public_holidays", [])]
    return tuple(parse_date(date, table.name("days_off"), year) for date in dates)


def parse_summer_time(year: int | None, around: Surroundings) -> tuple[SummerTime, ...]:
    if "summer_time" not in around:
        return DHWCALC_SUMMER_TIME
    return tuple(
        SummerTime(parse_date(first, "time_zone", year), parse_date(last, "time_zone", year), ahead)
        for first, last, ahead in around["summer_time"]
    )


def check_years_known(year: int | None, calendar: Calendar, around: Surroundings) -> None:
    """An FMU has no holiday library, so its parameters must stay in the years looked up."""
    if "years" in around:
        first, last = around["years"]
        if year is None or year < first or calendar.year[-1] > last:
            raise InputError(
                f"year, start_day and days must stay within {first} to {last}, the years whose "
                "calendar was looked up. Build again for other years."
            )


def parse_occupancy(table: Table, days: int, around: Surroundings) -> Occupancy:
    looked_up = {"values": around.get("occupancy"), "step_s": around.get("occupancy_step_s")}
    if "file" in table:
        table = Table(looked_up, table.path, None)
    values, step_s = table.weights("values", None), table.whole("step_s", 1, DAY_S)
    covered, rest = divmod(len(values) * step_s, DAY_S)
    if DAY_S % step_s or rest or (covered < days and covered not in (1, 7)):
        raise InputError(
            f"occupancy has {len(values)} values at {step_s} s. Give one day, one week from "
            f"Monday, or all {days} days, at a step that divides a day."
        )
    return Occupancy(values, step_s)
