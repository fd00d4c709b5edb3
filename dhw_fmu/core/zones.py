"""Time zones by their names, and their standard time."""

import datetime
import re
from functools import lru_cache

from .errors import nearest
from .messages import Message

_FIXED = re.compile(r"(?i)(?:utc|gmt)?(?:([-+])(0?\d|1[0-4]):?([0-5]\d)?)?")


@lru_cache(maxsize=16)
def zone_named(name: str) -> datetime.tzinfo | None:
    """A zone such as "Europe/Berlin", or a fixed offset such as "UTC+1". None if there is none."""
    import zoneinfo

    name = name.strip()
    if name and (fixed := _FIXED.fullmatch(name)):
        offset = datetime.timedelta(hours=int(fixed[2] or 0), minutes=int(fixed[3] or 0))
        return datetime.timezone(-offset if fixed[1] == "-" else offset)
    spelt = {zone.lower(): zone for zone in zoneinfo.available_timezones()}
    return zoneinfo.ZoneInfo(spelt[name.lower()]) if name.lower() in spelt else None


def advice_on_zone(unknown_name: str) -> Message:
    import zoneinfo

    advice = nearest(unknown_name, zoneinfo.available_timezones())
    return advice or Message('Give a name such as "Europe/Berlin".')


def offset_at_noon_s(zone: datetime.tzinfo, day: datetime.date) -> int:
    offset = zone.utcoffset(datetime.datetime(day.year, day.month, day.day, 12))
    return round(offset.total_seconds()) if offset else 0


def standard_offset_s(zone: datetime.tzinfo, first_day: datetime.date, days: int = 365) -> int:
    """The lowest offset from UTC in these days, as dst() is negative in Ireland's winter."""
    dates = (first_day + datetime.timedelta(later) for later in range(days))
    return min(offset_at_noon_s(zone, date) for date in dates)
