"""From clock time, UTC or any offset to a zone's standard time."""

import datetime
from typing import NamedTuple

import numpy as np

from ...core.as_text import shown
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import DAY_S, HOUR_S, Flags, Ints
from ...core.zones import advice_on_zone, standard_offset_s, zone_named
from ..questions import OpenQuestion

_UTC = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
_HALF_YEAR_DAYS = 182
_WEEKS_OF_CHANGE = (308, 325, 401, 924, 1001, 1025, 1101)  # 308 is from 8 March


class Standard(NamedTuple):
    seconds: Ints
    note: str
    skipped: Flags | None = None  # rows in the hour that the clocks leave out in spring
    summer_s: tuple[int, ...] = (0, 0)  # how far the clocks are ahead at the first and last row


def find_zone(name: str) -> datetime.tzinfo:
    """The zone that the user gave for a file."""
    if zone := zone_named(name):
        return zone
    problem = Message("{flag} {name} is not known.", flag=Flag("time_zone"), name=shown(name))
    raise OpenQuestion(joined([problem, advice_on_zone(name)], " "), "time_zone")


def standard_time(written: Ints, offsets_s: Ints | int | None, zone_name: str | None) -> Standard:
    """`written` is seconds since 1970 on the file's own clock, from old to new."""
    if not zone_name:
        if offsets_s is None:
            return Standard(written, "")
        lowest = int(np.min(offsets_s))
        note = Message("Times are read as standard time, UTC{hours:+g}.", hours=lowest / HOUR_S)
        if lowest == np.max(offsets_s):
            advice = Message(
                "If that is not the building's standard time, give {flag}.", flag=Flag("time_zone")
            )
            note = joined([note, advice], " ")
        return Standard(written - (offsets_s - lowest), note)
    zone = find_zone(zone_name)
    middle = _UTC + datetime.timedelta(seconds=int(written[len(written) // 2]))
    standard_s = standard_offset_s(zone, middle.date() - datetime.timedelta(_HALF_YEAR_DAYS))
    note = Message(
        "Times are moved to the standard time of {zone}, UTC{hours:+g}.",
        zone=str(zone),
        hours=standard_s / HOUR_S,
    )
    offsets, skipped = _clock_offsets(written, zone) if offsets_s is None else (offsets_s, None)
    utc = written - offsets
    summer_s = tuple(_offset_s(zone, int(utc[row])) - standard_s for row in (0, -1))
    return Standard(utc + standard_s, note, skipped, summer_s)


def _offset_s(zone: datetime.tzinfo, utc_s: int) -> int:
    offset = (_UTC + datetime.timedelta(seconds=utc_s)).astimezone(zone).utcoffset()
    return round(offset.total_seconds()) if offset else 0


def _clock_offsets(written: Ints, zone: datetime.tzinfo) -> tuple[Ints, Flags]:
    start, week = int(written.min()) - 2 * DAY_S, 7 * DAY_S
    offsets = np.full(len(written), _offset_s(zone, start))
    skipped = np.zeros(len(written), np.bool_)
    for early in range(start, int(written.max()) + 2 * DAY_S, week):
        late = early + week
        before, after = _offset_s(zone, early), _offset_s(zone, late)
        if before == after:
            continue
        while late - early > 1:
            middle = (early + late) // 2
            early, late = (middle, late) if _offset_s(zone, middle) == before else (early, middle)
        low, high = sorted((late + before, late + after))  # of the hour left out or repeated
        offsets[written >= high] = after
        rows = np.flatnonzero((written >= low) & (written <= high))
        times = written[rows]
        if after > before:  # 02:00 may end the last step of winter, unless 03:00 does that
            skipped[rows] = (times < high) & ((times > low) | (high in times))
        elif (back := np.diff(times) <= 0).any():
            offsets[rows] = np.where(np.arange(len(rows)) > back.argmax(), after, before)
    return offsets, skipped


def on_night_of_change(second: int) -> bool:
    """Whether Europe, North America, Australia or New Zealand change their clocks about then."""
    time = _UTC + datetime.timedelta(seconds=second)
    in_week = any(first <= time.month * 100 + time.day < first + 7 for first in _WEEKS_OF_CHANGE)
    return in_week and time.weekday() == 6 and 1 <= time.hour <= 4
