"""What the head of a weather file says about the calendar."""

from pathlib import Path
from typing import NamedTuple

from ...core.errors import InputError, located
from ...tables.cells.text import read_text
from .dates import DAY_TYPES, DateRule, parse_date_rule, place_of


class WeatherCalendar(NamedTuple):
    has_leap_day: bool
    holidays: list[DateRule]
    first_weekday: int  # of 1 January; Sunday is 0
    summer_time: tuple[DateRule, DateRule] | None  # its first and last day


def read_weather_calendar(path: Path) -> WeatherCalendar:
    rows = [line.lower().split(",") for line in read_text(path).split("\n", 8)[:8]]
    head = {row[0].strip()[:8]: [cell.strip() for cell in row[1:]] for row in rows}
    with located(path):
        try:
            leap, start, end, count, *holidays = head["holidays"]
            weekday, first_date = head["data per"][3:5]
            days_since_new_year = place_of(*parse_date_rule(first_date)[:2])
            has_leap_day = leap.startswith("y")
            days_since_new_year -= days_since_new_year > 59 and not has_leap_day
            return WeatherCalendar(
                has_leap_day,
                [parse_date_rule(date) for date in holidays[1 : 2 * int(count) : 2]],
                (DAY_TYPES.index(weekday) - days_since_new_year) % 7,
                (parse_date_rule(start), parse_date_rule(end)) if start.strip("0") else None,
            )
        except (KeyError, ValueError):
            raise InputError("this is not an EnergyPlus weather file. Give an EPW file.") from None
