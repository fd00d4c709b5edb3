"""Reads time stamps as they are written: a date, a time of day and an offset from UTC."""

import datetime
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ...core.messages import Message
from ...core.units import HOUR_S, Ints
from ..cells.numbers import AS_PATTERN
from ..cells.stamp_forms import MONTHS, ZONES_H, has_date, stamp_form
from ..cells.table import Column, blocks, distinct_of

_Fields = NDArray[np.signedinteger[Any]]
EPOCH = datetime.date(1970, 1, 1)
NO_DATE = Message("is not a date from 1900 to 2200. Correct it.")
_AS_PATTERN_BYTES = bytes.maketrans(b"123456789", b"0" * 9)


class Stamps(NamedTuple):
    dates: _Fields | None  # 20270714, or 714 without a year
    clock_s: _Fields
    offsets_s: Ints | None
    either_order: bool  # whether day and month may be the other way round


def read_stamps(column: Column) -> Stamps:
    """An empty cell among dates is the date above, as in a sheet with merged cells."""
    first = stamp_form(column.first)
    assert first
    zoned, dated = bool(first.groupdict().get("zone")), has_date(column.first)
    fields, done = np.zeros((2 + zoned, len(column.lines)), np.int32), 0
    for block in blocks(column.text, size=300_000):
        part, start = fields[:, done:], done
        for pattern, rows, characters in _alike(block):
            match = first.re.fullmatch(pattern)
            row = start + (0 if isinstance(rows, slice) else int(rows[0]))
            if match and bool(match.groupdict().get("zone")) == zoned:
                for field, values in zip(part, _read_alike(characters, match), strict=False):
                    field[rows] = values
            elif pattern or not dated or ":" in column.first or row == 0:
                problem = Message("is not a time stamp like the first. Correct or remove it.")
                raise column.fault(row, problem)
            done += len(characters)
    dates, clock_s = fields[:2]
    wrong = (clock_s < 0) | (dated & (clock_s > 24 * HOUR_S))
    column.refuse(wrong, Message("is not a time of day. Correct it."))
    if dated and not dates.all():
        dates = dates[np.maximum.accumulate(np.where(dates > 0, np.arange(len(dates)), 0))]
    # In "07:00-07:15" the second part is the end of the step, and no offset.
    has_offsets = zoned and len(set(fields[2, :200].tolist())) <= 3
    offsets_s = fields[2].astype(np.int64) if has_offsets else None
    return Stamps(dates if dated else None, clock_s, offsets_s, "either" in first.re.groupindex)


def _alike(block: str) -> Iterator[tuple[str, Ints | slice, NDArray[np.uint8]]]:
    """Each pattern, with its rows and their characters, whose digits are in the same places."""
    encoded = f"{block}\n".encode("latin-1", "replace")  # a byte for each character
    text, width = np.frombuffer(encoded, np.uint8), encoded.index(b"\n") + 1
    zeroed, count = encoded.translate(_AS_PATTERN_BYTES), len(encoded) // width
    if zeroed[:width] * count == zeroed:
        yield block[: width - 1].translate(AS_PATTERN), slice(count), text.reshape(count, -1)
        return
    starts = np.append(0, np.flatnonzero(text == ord("\n")) + 1)
    distinct, which = distinct_of(block.translate(AS_PATTERN).split("\n"))
    for place, pattern in enumerate(distinct):
        rows = np.flatnonzero(which == place)
        yield pattern, rows, sliding_window_view(text, len(pattern) + 1)[starts[rows]]


def _read_alike(characters: NDArray[np.uint8], match: re.Match[str]) -> list[_Fields]:
    found = {name: part.lower() for name, part in match.groupdict().items() if part}

    def number(*names: str) -> _Fields:
        places = [k for name in filter(found.get, names) for k in range(*match.span(name))]
        if not places:
            return np.zeros(len(characters), np.int32)
        value = characters[:, places[0]].astype(np.int32)
        for place in places[1:]:
            value *= 10
            value += characters[:, place]
        zeros = np.int64(ord("0") * int("1" * len(places)))
        value -= zeros.astype(np.int32)  # wraps as the sum does
        return value

    year, hour, minute, second = map(number, ("year", "hour", "minute", "second"))
    month, day = number("month", "other"), number("day", "either")
    if len(found.get("year", "")) == 2:
        year += 2000
    if "quarter" in found:
        month = 3 * number("quarter") - 2
    if "name" in found:
        month += 1 + [bool(re.match(name, found["name"])) for name in MONTHS].index(True)
    if not {"day", "either"} & found.keys():
        day += 1
    if "half" in found:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    clock_s = (number("days") * 24 + hour) * HOUR_S + minute * 60 + second
    if "part" in found:  # a spreadsheet's 00:00:59.999 is 00:01
        clock_s += 2 * number("part") >= 10 ** len(found["part"])
    clock_s[(minute > 59) | (second > 59)] = -1
    fields = [year * 10000 + month * 100 + day, clock_s]
    if "zone" not in found:
        return fields
    offset_s = number("zone_h") * HOUR_S + number("zone_min") * 60
    offset_s *= -1 if found.get("sign") == "-" else 1
    offset_s += ZONES_H[found.get("zone_name", "z")] * HOUR_S
    return [*fields, offset_s]


def months_later(seconds: Ints, months: Ints | int) -> Ints:
    """The start of the month that lies so many after that of each time."""
    own = seconds.astype("datetime64[s]").astype("datetime64[M]")
    span = np.asarray(months).astype("timedelta64[M]")
    later: Ints = (own + span).astype("datetime64[s]").astype(np.int64)
    return later


def day_numbers(dates: _Fields, column: Column, swapped: bool = False) -> Ints:
    """Days since 1970 or, for dates without a year, since the first 1 January."""
    firsts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    nameless, days = dates[0] < 10000, []
    years, before, leap = 0, 0, bool((dates[firsts] == (2902 if swapped else 229)).any())
    for row, date in zip(firsts.tolist(), dates[firsts].tolist(), strict=True):
        year, month, day = date // 10000, date // 100 % 100, date % 100
        month, day = (day, month) if swapped else (month, day)
        try:
            if nameless:
                years, before = years + ((before, month) == (12, 1)), month
                found = datetime.date(1972 if leap else 1970, month, day)
                days.append(found.timetuple().tm_yday - 1 + years * (365 + leap))
            elif 1900 <= year <= 2200:
                found = datetime.date(year, month, day)
                days.append((found - EPOCH).days)
            else:
                raise ValueError
        except ValueError:
            raise column.fault(row, NO_DATE) from None
    return np.repeat(np.array(days, np.int64), np.diff(firsts, append=len(dates)))
