"""Reads time stamps."""

import datetime
import re

import numpy as np
from numpy.typing import NDArray

from ..core.units import DAY_S, HOUR_S, Ints
from .numbers import patterns_of
from .table import Column, blocks

_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d)",
    r"(?P<either>\d\d?)[-/](?P<other>\d\d?)[-/](?P<year>\d{4}|\d\d)",
)
_TIME = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<part>\d{1,9}))?)?"
    r" ?(?P<half>[AP]M)? ?(?P<zone>Z|UTC|(?P<sign>[-+])(?P<zone_h>\d\d):?(?P<zone_min>\d\d)?)?"
)
_STAMPS = [
    re.compile(form, re.IGNORECASE | re.ASCII)
    for form in (*(rf"{date}(?:(?:T|,? +){_TIME})?" for date in _DATES), _TIME)
]
EPOCH = datetime.date(1970, 1, 1)


def match_stamp(cell: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(cell) for form in _STAMPS)), None)


def stamp_fields(column: Column, first: re.Match[str]) -> Ints:
    """Three rows: each stamp's date as 20270714, its seconds since midnight, its UTC offset."""
    fields, done = np.empty((3, len(column.lines)), np.int64), 0
    for block in blocks(column.text):
        patterns = list(patterns_of(block))
        text = np.frombuffer(f"\n{block}".encode(), np.uint8)
        starts = np.flatnonzero(text == ord("\n")) + 1
        distinct = dict.fromkeys(patterns)
        for pattern in distinct:  # stamps of one pattern have their digits in the same places
            match = first.re.fullmatch(pattern)
            if not match or bool(match["zone"]) != bool(first["zone"]):
                problem = "is not a time stamp like the first. Correct or remove it."
                raise column.fault(done + patterns.index(pattern), problem)
            rows = np.arange(len(patterns))
            if len(distinct) > 1:
                rows = rows[[other == pattern for other in patterns]]
            fields[:, done + rows] = _read_alike(text, starts[rows], match)
        done += len(patterns)
    return fields


def _read_alike(text: NDArray[np.uint8], starts: Ints, match: re.Match[str]) -> list[Ints]:
    def number(*names: str) -> Ints:
        value = np.zeros(len(starts), np.int64)
        for name in filter(match.groupdict().get, names):
            for place in range(*match.span(name)):
                value = value * 10 + (text[starts + place] - ord("0"))
        return value

    year, hour, minute, second = map(number, ("year", "hour", "minute", "second"))
    if len(match.groupdict().get("year") or "") == 2:
        year += 2000
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].upper() == "PM" else 0)
    clock_s = hour * HOUR_S + minute * 60 + second
    if match["part"]:  # a spreadsheet's 00:00:59.999 is 00:01
        clock_s += 2 * number("part") >= 10 ** len(match["part"])
    clock_s[(minute > 59) | (second > 59)] = 2 * DAY_S
    offset_s = number("zone_h") * HOUR_S + number("zone_min") * 60
    date = year * 10000 + number("month", "other") * 100 + number("day", "either")
    return [date, clock_s, -offset_s if match["sign"] == "-" else offset_s]


def midnights_s(dates: Ints, swapped: bool, column: Column) -> Ints:
    firsts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    days = []
    for row, date in zip(firsts.tolist(), dates[firsts].tolist(), strict=True):
        year, month, day = date // 10000, date // 100 % 100, date % 100
        try:
            if not 1900 <= year <= 2200:
                raise ValueError
            found = datetime.date(year, *((day, month) if swapped else (month, day)))
        except ValueError:
            raise column.fault(row, "is not a date from 1900 to 2200. Correct it.") from None
        days.append((found - EPOCH).days)
    return np.repeat(np.array(days, np.int64) * DAY_S, np.diff(firsts, append=len(dates)))
