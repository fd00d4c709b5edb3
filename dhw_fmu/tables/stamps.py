"""Reads time stamps as they are written: a date, a time of day and an offset from UTC."""

import datetime
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.units import HOUR_S, Ints
from .numbers import AS_PATTERN
from .table import Column, blocks, distinct_of

EPOCH = datetime.date(1970, 1, 1)
_MONTHS = "j[aä]n feb m(?:[aä]r|rz) apr ma[iy] jun jul aug sep o[ck]t nov de[cz]".split()  # noqa: SIM905
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_WEEKDAY = r"(?:(?:mon?|tue|wed|thu|fri?|sat?|sun|di|mi|do|so|[a-z]{3,7}(?:day|tag|woch))\.?,? +)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_ZONES_H = {
    **dict.fromkeys(("z", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet"), 2),
    **{"eest": 3, "edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7},
    **{"pdt": -7, "pst": -8},
}
_CLOCK = (
    r":(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<part>\d{1,9}))?)?"
    r"\s?(?:(?P<half>[AP])\.?M\.?|Uhr|h)? ?"
    rf"(?P<zone>(?P<zone_name>{'|'.join(_ZONES_H)})?"
    r"(?:(?P<sign>[-+])(?P<zone_h>\d\d?):?(?P<zone_min>\d\d)?(?: [a-z]{3,4}| \(.*\))?)?)"
    r"(?: ?(?:-|\u2013|bis|to) ?(?:[0-9./-]{8,10} )?\d\d?:\d\d(?::\d\d)?(?: ?[AP]M| Uhr)?)?"
)
_TIME = rf"(?:T|_|,? +| - )(?P<hour>\d\d?){_CLOCK}"
_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
    rf"(?P<either>\d\d?)[-/](?P<other>\d\d?)[-/]{_YEAR}",
    rf"(?P<day>\d\d?)\.?[- ]?{_MONTH}[- ]?{_YEAR}",
    rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
    r"(?P<month>\d\d)/(?P<day>\d\d)",  # EnergyPlus
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.",
)
_FORMS = [
    re.compile(form.replace(r"\d", "[0-9]"), re.IGNORECASE)
    for form in (
        *(f"{_WEEKDAY}{date}(?:{_TIME})?" for date in _DATES),
        rf"(?:(?P<days>\d{{1,5}}) days?,? )?(?P<hour>\d{{1,6}}){_CLOCK}",
        r"(?P<year>\d{4})-(?P<month>\d\d)",
        r"(?P<month>\d\d?)/(?P<year>\d{4})",
        rf"{_MONTH} (?P<year>\d{{4}})",
    )
]


class Stamps(NamedTuple):
    dates: Ints | None  # 20270714, or 714 without a year
    clock_s: Ints
    offsets_s: Ints | None
    either_order: bool  # whether day and month may be the other way round


def match_stamp(cell: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(cell) for form in _FORMS)), None)


def has_date(cell: str) -> bool:
    match = match_stamp(cell)
    return bool(match and {"month", "name", "other"} & match.re.groupindex.keys())


def read_stamps(column: Column) -> Stamps:
    """An empty cell among dates is the date above, as in a sheet with merged cells."""
    first = match_stamp(column.first)
    assert first
    zoned, dated = bool(first.groupdict().get("zone")), has_date(column.first)
    fields, done = np.zeros((2 + zoned, len(column.lines)), np.int64), 0
    for block in blocks(column.text):
        text = np.frombuffer(f"\n{block}".encode("latin-1", "replace"), np.uint8)
        starts = np.flatnonzero(text == ord("\n")) + 1
        patterns, which = _patterns(block, len(starts))
        for place, pattern in enumerate(patterns):  # each has its digits in the same places
            rows, match = np.flatnonzero(which == place), first.re.fullmatch(pattern)
            if match and bool(match.groupdict().get("zone")) == zoned:
                fields[:, done + rows] = _read_alike(text, starts[rows], match)[: len(fields)]
            elif pattern or not dated or ":" in column.first or done + rows[0] == 0:
                problem = "is not a time stamp like the first. Correct or remove it."
                raise column.fault(done + int(rows[0]), problem)
        done += len(starts)
    dates, clock_s = fields[:2]
    if (wrong := (clock_s < 0) | (dated & (clock_s > 24 * HOUR_S))).any():
        raise column.fault(int(wrong.argmax()), "is not a time of day. Correct it.")
    if dated and "\n\n" in column.text + "\n":
        dates = dates[np.maximum.accumulate(np.where(dates > 0, np.arange(len(dates)), 0))]
    # In "07:00-07:15" the second part is the end of the step, and no offset.
    offsets_s = fields[2] if zoned and len(np.unique(fields[2])) <= 3 else None
    return Stamps(dates if dated else None, clock_s, offsets_s, "either" in first.re.groupindex)


def _patterns(block: str, count: int) -> tuple[list[str], Ints]:
    patterns = block.translate(AS_PATTERN) + "\n"
    first = patterns[: patterns.index("\n") + 1]
    if len(first) * count == len(patterns) and first * count == patterns:
        return [first[:-1]], np.zeros(count, np.int64)
    return distinct_of(patterns[:-1].split("\n"))


def _read_alike(text: NDArray[np.uint8], starts: Ints, match: re.Match[str]) -> list[Ints]:
    found = {name: part.lower() for name, part in match.groupdict().items() if part}

    def number(*names: str) -> Ints:
        value = np.zeros(len(starts), np.int64)
        for name in filter(found.get, names):
            for place in range(*match.span(name)):
                value = value * 10 + (text[starts + place] - ord("0"))
        return value

    year, hour, minute, second = map(number, ("year", "hour", "minute", "second"))
    month, day = number("month", "other"), number("day", "either")
    if len(found.get("year", "")) == 2:
        year += 2000
    if "name" in found:
        month += 1 + [bool(re.match(name, found["name"])) for name in _MONTHS].index(True)
    if not {"day", "either"} & found.keys():
        day += 1
    if "half" in found:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    clock_s = (number("days") * 24 + hour) * HOUR_S + minute * 60 + second
    if "part" in found:  # a spreadsheet's 00:00:59.999 is 00:01
        clock_s += 2 * number("part") >= 10 ** len(found["part"])
    clock_s[(minute > 59) | (second > 59)] = -1
    offset_s = number("zone_h") * HOUR_S + number("zone_min") * 60
    offset_s *= -1 if found.get("sign") == "-" else 1
    offset_s += _ZONES_H[found.get("zone_name", "z")] * HOUR_S
    return [year * 10000 + month * 100 + day, clock_s, offset_s]


def day_numbers(dates: Ints, column: Column, swapped: bool = False) -> Ints:
    """Days since 1970 or, for dates without a year, since the first 1 January."""
    firsts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    nameless, days = dates[0] < 10000, []
    years, before, leap = 0, 0, bool((dates[firsts] == 229).any())
    for row, date in zip(firsts.tolist(), dates[firsts].tolist(), strict=True):
        year, month, day = date // 10000, date // 100 % 100, date % 100
        try:
            if nameless:
                years, before = years + ((before, month) == (12, 1)), month
                found = datetime.date(1972 if leap else 1970, month, day)
                days.append(found.timetuple().tm_yday - 1 + years * (365 + leap))
            elif 1900 <= year <= 2200:
                found = datetime.date(year, *((day, month) if swapped else (month, day)))
                days.append((found - EPOCH).days)
            else:
                raise ValueError
        except ValueError:
            raise column.fault(row, "is not a date from 1900 to 2200. Correct it.") from None
    return np.repeat(np.array(days, np.int64), np.diff(firsts, append=len(dates)))
