"""The days of a profile: dates, weekdays, days off and daylight saving."""

import datetime
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .as_text import shown
from .errors import refusal
from .messages import Message
from .units import Flags, Ints

# DHWcalc's nameless year starts on a Monday and has no leap day. So has this one, which
# stands in where a file needs time stamps.
NAMELESS_YEAR = 2018

SATURDAY = 5
DAY_OFF = 7  # the kind of day after Monday (0) to Sunday (6)
WEEKDAY_NAMES = (
    *(Message("Monday"), Message("Tuesday"), Message("Wednesday"), Message("Thursday")),
    *(Message("Friday"), Message("Saturday"), Message("Sunday")),
)

_ISO = re.compile(r"(?:(?P<year>\d{4})-)?(?P<month>\d\d?)-(?P<day>\d\d?)")
_GERMAN = re.compile(r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\.(?P<year>\d{4})?")


class Date(NamedTuple):
    """A day of one year, or with year 0 of every year."""

    year: int
    month: int
    day: int

    @property
    def code(self) -> int:
        """20280714 or 714, which sort as the dates do."""
        return self.year * 10000 + self.month * 100 + self.day


def parse_date(value: object, key: str, year: int | None) -> Date:
    """Read "07-14", "14.07.", or either with a year, for a model whose year is `year`."""
    text = str(value).strip()
    match = _ISO.fullmatch(text) or _GERMAN.fullmatch(text)
    if not match:
        raise refusal(
            '{key} must be a date such as "07-14" or "14.07.", not {value}.',
            key=key,
            value=shown(value),
        )
    date = Date(int(match["year"] or 0), int(match["month"]), int(match["day"]))
    try:
        datetime.date(date.year or 2000, date.month, date.day)
    except ValueError:
        raise refusal(
            '{key}: the date "{text}" does not exist (day {day} of month {month}). Write '
            '"MM-DD" or "DD.MM.".',
            key=key,
            text=text,
            day=date.day,
            month=date.month,
        ) from None
    if date.year and year is None:
        raise refusal(
            '{key}: "{text}" names a year. Set year, or leave the year out here.',
            key=key,
            text=text,
        )
    return date


def days_in(year: int | None) -> int:
    return datetime.date(year, 12, 31).timetuple().tm_yday if year else 365


def first_date(year: int | None, start_day: int) -> datetime.date:
    return datetime.date(year or NAMELESS_YEAR, 1, 1) + datetime.timedelta(start_day - 1)


@dataclass(frozen=True, eq=False)
class Calendar:
    """One entry for each day."""

    year: Ints  # counted from 0 in nameless years
    day_of_year: Ints
    month_day: Ints  # 714 for 14 July
    weekday: Ints  # 0 is Monday

    @staticmethod
    @lru_cache(maxsize=16)
    def of(year: int | None, start_day: int, days: int) -> "Calendar":
        count = np.arange(start_day - 1, start_day - 1 + days, dtype=np.int64)
        new_year = np.datetime64(first_date(year, 1), "D")
        dates = new_year + (count if year else count % 365)
        years, months = dates.astype("datetime64[Y]"), dates.astype("datetime64[M]")
        month = months.astype(np.int64) % 12 + 1
        calendar = Calendar(
            year=years.astype(np.int64) + 1970 if year else count // 365,
            day_of_year=(dates - years).astype(np.int64) + 1,
            month_day=month * 100 + (dates - months).astype(np.int64) + 1,
            weekday=(count + first_date(year, 1).weekday()) % 7,
        )
        for entries in vars(calendar).values():  # which all models of these days share
            entries.flags.writeable = False
        return calendar

    def __len__(self) -> int:
        return len(self.weekday)

    @property
    def month(self) -> Ints:
        return self.month_day // 100

    def between(self, first: Date, last: Date) -> Flags:
        """The days from `first` to `last`, both included, across New Year if need be."""
        codes = self.month_day + (self.year * 10000 if first.year else 0)
        if first.code <= last.code:
            return (codes >= first.code) & (codes <= last.code)
        return (codes >= first.code) | (codes <= last.code)

    def among(self, dates: tuple[Date, ...]) -> Flags:
        if not dates:
            return np.zeros(len(self), dtype=np.bool_)
        yearly = np.isin(self.month_day, [date.code for date in dates if not date.year])
        dated = [date.code for date in dates if date.year]
        return yearly | np.isin(self.year * 10000 + self.month_day, dated)
