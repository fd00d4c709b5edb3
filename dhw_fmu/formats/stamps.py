"""Reads a table's time stamps, and finds their step."""

import re
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, step_text
from ..core.units import DAY_S, HOUR_S, Ints
from .numbers import AS_PATTERN, column_numbers
from .sheet import Column, Sheet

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
_NUMBERS = ("year", "month", "day", "either", "other", "hour", "minute", "second")
_ELAPSED = re.compile(r"(?:time|zeit|t)(?: in)?[\W_]+(s|sec|min|h|hr)\W*", re.IGNORECASE)


class Times(NamedTuple):
    """Seconds in standard time: since 1970 if dated, else since 1 January of the nameless year."""

    seconds: Ints
    step_s: int | None  # one row has none
    dated: bool
    columns: list[Column]
    notes: list[str]


def find_times(sheet: Sheet, decimal: str | None) -> Times | None:
    """The times of the rows, from time stamps or from a column such as "time [s]"."""
    stamped = [column for column in sheet.columns if _match(column.first)]
    if not stamped:
        for column in sheet.columns:
            if unit := _ELAPSED.fullmatch(column.header):
                values = column_numbers(column, decimal, sheet.comma_separated)
                factor = {"s": 1, "m": 60, "h": HOUR_S}[unit[1][0].lower()]
                seconds = np.rint(values * factor).astype(np.int64)
                return Times(seconds, _step_s(seconds, column), False, [column], [])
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
    fields, zones = _fields(column)
    clock_s = fields["hour"] * HOUR_S + fields["minute"] * 60 + fields["second"]
    wrong = np.flatnonzero((clock_s > DAY_S) | (fields["minute"] > 59) | (fields["second"] > 60))
    if len(wrong):
        raise column.fault(int(wrong[0]), "is not a time of day. Correct it.")
    notes = []
    if zones is not None:
        standard_s = int(zones.min())
        clock_s -= zones - standard_s
        notes.append(f"Times are read as standard time, UTC{standard_s / HOUR_S:+g}.")
    if not fields["year"].any():
        midnights = np.cumsum(np.diff(clock_s, prepend=clock_s[0]) < -DAY_S // 2)
        seconds = clock_s + DAY_S * midnights
        return Times(seconds, _step_s(seconds, column), False, [], notes)

    orders = [(fields["month"], fields["day"])]
    if fields["either"].any():
        orders = [(fields["other"], fields["either"]), (fields["either"], fields["other"])]
    readings, errors = [], []
    for month, day in orders:
        try:
            seconds = _days(fields["year"], month, day, column) * DAY_S + clock_s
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


def _fields(column: Column) -> tuple[dict[str, Ints], Ints | None]:
    """Every stamp's numbers, and its offset from UTC. Stamps of one pattern are read together."""
    patterns = column.text.translate(AS_PATTERN).split("\n")
    kinds = {pattern: kind for kind, pattern in enumerate(dict.fromkeys(patterns))}
    matches = {pattern: _match(pattern) for pattern in kinds}
    first = _match(patterns[0])
    for pattern, match in matches.items():
        if not match or not first or match.re is not first.re:
            raise column.fault(
                patterns.index(pattern), "is not a time stamp like the first. Correct or remove it."
            )
    kind_of = np.fromiter(map(kinds.__getitem__, patterns), np.int64, len(patterns))
    text = np.frombuffer(f"\n{column.text}".encode(), np.uint8)
    starts = np.flatnonzero(text == ord("\n")) + 1
    fields = {name: np.zeros(len(patterns), np.int64) for name in (*_NUMBERS, "zone")}
    for pattern, match in matches.items():
        assert match
        rows = np.flatnonzero(kind_of == kinds[pattern])
        found = {name: np.zeros(len(rows), np.int64) for name in ("zone_h", "zone_min", *fields)}
        for name in (*_NUMBERS, "zone_h", "zone_min", "part"):
            if match.groupdict().get(name):
                digits = [text[starts[rows] + k] - 48 for k in range(*match.span(name))]
                found[name] = 10 ** np.arange(len(digits), dtype=np.int64)[::-1] @ np.array(digits)
        if match["part"]:  # a spreadsheet's 00:00:59.999 is 00:01
            found["second"] += 2 * found["part"] >= 10 ** len(match["part"])
        if match["half"]:
            found["hour"] = found["hour"] % 12 + (12 if match["half"].upper() == "PM" else 0)
        if len(match.groupdict().get("year") or "") == 2:
            found["year"] += 2000
        offset_s = found["zone_h"] * HOUR_S + found["zone_min"] * 60
        found["zone"] = -offset_s if match["sign"] == "-" else offset_s
        for name, values in fields.items():
            values[rows] = found[name]
    return fields, fields["zone"] if any(m and m["zone"] for m in matches.values()) else None


def _days(year: Ints, month: Ints, day: Ints, column: Column) -> Ints:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1)
    real = (dates.astype("datetime64[M]") == months) & (month >= 1) & (month <= 12)
    wrong = np.flatnonzero(~real | (year < 1900) | (year > 2200))
    if len(wrong):
        raise column.fault(int(wrong[0]), "is not a date from 1900 to 2200. Correct it.")
    return np.asarray(dates, np.int64)


def _step_s(seconds: Ints, column: Column) -> int | None:
    steps = np.diff(seconds)
    if not len(steps):
        return None
    lengths, counts = np.unique(steps[steps > 0], return_counts=True)
    step_s = int(lengths[counts.argmax()]) if len(lengths) else 1
    odd = np.flatnonzero(steps != step_s)
    if len(odd):
        row, jump_s = int(odd[0]) + 1, int(steps[odd[0]])
        if jump_s > step_s:
            problem = f"comes after a gap of {step_text(jump_s - step_s)}. Fill the gap"
        elif seconds[row] in seconds[:row]:
            problem = "is a duplicate time stamp. Remove the duplicate"
        else:
            problem = f"breaks the step of {step_text(step_s)}. Sort the rows and space them evenly"
        if abs(jump_s - step_s) == HOUR_S:
            problem += "; if the clocks changed here, export in standard time or with UTC offsets"
        raise column.fault(row, f"{problem}.")
    return step_s
