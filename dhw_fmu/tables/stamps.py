"""Reads a table's time stamps, and finds their step."""

import datetime
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError, step_text
from ..core.units import DAY_S, HOUR_S, Ints
from .numbers import column_numbers, patterns_of
from .sheet import Column, Sheet, blocks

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
_TIME_HEADER = re.compile(r"(time|date|zeit|datum|uhrzeit|stamp|stempel|\W)+", re.IGNORECASE)
_ELAPSED = re.compile(r"(?:time|zeit|t)(?: in)?[\W_]+(s|sec|min|h|hr)\W*", re.IGNORECASE)


class Times(NamedTuple):
    """Seconds in standard time: since 1970 if dated, else since 1 January of the nameless year."""

    seconds: Ints
    step_s: int | None  # one row has none
    dated: bool
    columns: list[Column]
    notes: list[str]


def find_times(sheet: Sheet, decimal: str | None, must_understand: bool) -> Times | None:
    """The times of the rows, from time stamps or from a column such as "time [s]"."""
    stamped = [column for column in sheet.columns if _match(column.first)]
    if not stamped:
        for column in sheet.columns:
            if unit := _ELAPSED.fullmatch(column.header):
                values = column_numbers(column, decimal, sheet.comma_separated)
                factor = {"s": 1, "m": 60, "h": HOUR_S}[unit[1][0].lower()]
                seconds = np.rint(values * factor).astype(np.int64)
                return Times(seconds, _step_s(seconds, column), False, [column], [])
        for column in sheet.columns if must_understand and len(sheet.columns) > 1 else ():
            if _TIME_HEADER.fullmatch(column.header):
                mend = "Write times as 2027-03-12 07:00, or give the step (--input-step)."
                raise column.fault(0, f"is not a time stamp. {mend}")
        return None
    column = stamped[0]
    if len(stamped) > 1 and (":" in column.first) != (":" in stamped[1].first):
        date, time = sorted(stamped[:2], key=lambda part: ":" in part.first)
        if not re.search("[-/.]", time.first[:5]):  # the date and the time in two columns
            cells = zip(date.text.split("\n"), time.text.split("\n"), strict=True)
            column = Column(column.header, "\n".join(map(" ".join, cells)), column.lines)
    return _read_stamps(column)._replace(columns=stamped)


def _match(cell: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(cell) for form in _STAMPS)), None)


def _read_stamps(column: Column) -> Times:
    first = _match(column.first)
    assert first
    date, clock_s, zones = _fields(column, first)
    wrong = np.flatnonzero(clock_s > DAY_S)
    if len(wrong):
        raise column.fault(int(wrong[0]), "is not a time of day. Correct it.")
    notes = []
    if first["zone"]:
        standard_s = int(zones.min())
        clock_s = clock_s - (zones - standard_s)
        notes.append(f"Times are read as standard time, UTC{standard_s / HOUR_S:+g}.")
    if "year" not in first.re.groupindex:
        midnights = np.cumsum(np.diff(clock_s, prepend=clock_s[0]) < -DAY_S // 2)
        seconds = clock_s + DAY_S * midnights
        return Times(seconds, _step_s(seconds, column), False, [], notes)

    readings: list[Times] = []
    errors: list[InputError] = []
    for swapped in (False, True) if "either" in first.re.groupindex else (False,):
        try:
            seconds = _midnights_s(date, swapped, column) + clock_s
        except InputError as error:
            errors.append(error)
            continue
        try:
            readings.append(Times(seconds, _step_s(seconds, column), True, [], notes))
        except InputError as error:
            errors.insert(0, error)  # real dates with a gap are likelier than impossible ones
    if not readings:
        raise errors[0]
    if not np.array_equal(readings[0].seconds, readings[-1].seconds):
        raise column.fault(0, "may be day/month or month/day. Write the dates as YYYY-MM-DD.")
    return readings[0]


def _fields(column: Column, first: re.Match[str]) -> Ints:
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


def _midnights_s(dates: Ints, swapped: bool, column: Column) -> Ints:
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


def _step_s(seconds: Ints, column: Column) -> int | None:
    steps = np.diff(seconds)
    if not len(steps):
        return None
    if steps[0] > 0 and (steps == steps[0]).all():
        return int(steps[0])
    lengths, counts = np.unique(steps[steps > 0], return_counts=True)
    step_s = int(lengths[counts.argmax()]) if len(lengths) else 1
    row = int(np.argmax(steps != step_s)) + 1
    jump_s = int(steps[row - 1])
    if jump_s > step_s:
        problem = f"comes after a gap of {step_text(jump_s - step_s)}. Fill the gap"
    elif seconds[row] in seconds[:row]:
        problem = "is a duplicate time stamp. Remove the duplicate"
    else:
        problem = f"breaks the step of {step_text(step_s)}. Sort the rows and space them evenly"
    if abs(jump_s - step_s) == HOUR_S:
        problem += "; if the clocks changed here, export in standard time or with UTC offsets"
    raise column.fault(row, f"{problem}.")
