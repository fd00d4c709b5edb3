"""EnergyPlus's types of day, and its ways to write a date."""

import datetime
import re
from typing import NamedTuple

from ...core.as_text import shown
from ...core.errors import InputError

# In the order of Schedule:Week:Daily.
DAY_TYPES = (
    "sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday",
    "holiday", "summerdesignday", "winterdesignday", "customday1", "customday2",
)  # fmt: skip
SUNDAY, SATURDAY, HOLIDAY = 0, 6, 7
LEAP_DAY = 59  # the place of 29 February

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class DateRule(NamedTuple):
    """A day of a month or, with a weekday, the nth such weekday of the month. -1 is the last."""

    month: int
    day: int
    weekday: int | None = None


def place_of(month: int, day: int) -> int:
    """Schedules are tables of 366 dates, in any year. This is a date's row, from 0."""
    try:
        return datetime.date(2000, month, day).timetuple().tm_yday - 1
    except (ValueError, OverflowError):
        raise InputError(f"day {day} of month {month} does not exist. Correct the date.") from None


def parse_date_rule(text: str) -> DateRule:
    """Read "12/31", "31 Dec", "December 31", "365", "3rd Monday in May" or "Last Monday in May"."""
    words = re.findall("[a-z]{3,}", text.lower())
    numbers = [int(digits) for digits in re.findall(r"\d{1,4}", text)]
    months = [_MONTHS.index(word[:3]) + 1 for word in words if word[:3] in _MONTHS]
    weekdays = [day for day in range(7) for word in words if word[:3] == DAY_TYPES[day][:3]]
    if months and weekdays and (numbers or "last" in words):
        return DateRule(months[0], numbers[0] if numbers else -1, weekdays[0])
    if len(months + numbers) >= 2:
        month, day = (months + numbers)[:2]
        place_of(month, day)
        return DateRule(month, day)
    if len(numbers) == 1 and 1 <= numbers[0] <= 365:
        date = datetime.date(2001, 1, 1) + datetime.timedelta(numbers[0] - 1)
        return DateRule(date.month, date.day)
    raise InputError(f"{shown(text)} is not a date. Write it as 12/31.")
