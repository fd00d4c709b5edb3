"""Times of day and spans of hours: as people write them, and as text."""

import re

import numpy as np

from .as_text import shown
from .errors import refusal
from .units import DAY_S, HOUR_S, Floats, Ints

Hours = tuple[tuple[int, int], ...]  # start and length in seconds: sorted, apart, within one day
ALL_DAY: Hours = ((0, DAY_S),)

_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?")
_END = r"(\d{1,2})(?:[:.]([0-5]\d)(?::00)?)?(?:\s*Uhr)?"
_SPAN = re.compile(rf"(?:von\s+)?{_END}\s*(?:[-\u2013]|bis|to)\s*{_END}", re.IGNORECASE)
_DAY_MIN = DAY_S // 60


def hh_mm(seconds: int) -> str:
    """25200 as "07:00". The hours go on past 24."""
    return f"{seconds // HOUR_S:02}:{seconds // 60 % 60:02}"


def hh_mm_ss(seconds: int) -> str:
    return f"{hh_mm(seconds)}:{seconds % 60:02}"


def clock_s(text: str) -> int | None:
    """Seconds since midnight for "07:30" or "07:30:15", up to "24:00"; else None."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        return None
    seconds = int(match[1]) * HOUR_S + int(match[2]) * 60 + int(match[3] or 0)
    return seconds if seconds <= DAY_S else None


def span_ends_min(text: str) -> tuple[int, int] | None:
    """Minutes since midnight for "05:00-23:30", "5.00-23.30" or "5 bis 23 Uhr"; else None."""
    if not (match := _SPAN.fullmatch(text.strip())):
        return None
    start, end = (int(match[k]) * 60 + int(match[k + 1] or 0) for k in (1, 3))
    return (start, end) if max(start, end) <= _DAY_MIN else None


def parse_hours(value: object, key: str) -> Hours:
    """Read "05:00-09:00, 16:00-23:00" or a list of such texts. They may cross midnight."""
    texts = value if isinstance(value, list) else [value]
    spans = [span for text in texts for span in re.split("[,;]", str(text))]
    running = np.zeros(2 * _DAY_MIN, dtype=np.bool_)
    for span in spans or [""]:
        if not (minutes := _span_minutes(span)):
            raise refusal(
                '{key} must be times of day such as "05:00-23:00" or "05:00-09:00, '
                '16:00-22:00", not {value}.',
                key=key,
                value=shown(value),
            )
        running[minutes.start : minutes.stop] = True
    by_minute = running.reshape(2, -1).any(axis=0)
    edges_s = 60 * np.flatnonzero(np.diff(by_minute, prepend=False, append=False))
    return tuple((start, end - start) for start, end in edges_s.reshape(-1, 2).tolist())


def _span_minutes(span: str) -> range | None:
    """Counted on past midnight. Empty or None if the text is no span of time."""
    if not (ends := span_ends_min(span)):
        return None
    start, end = ends
    return range(start, end + _DAY_MIN if end < start else end)


def running_share(hours: Hours, clock_ahead_s: Ints, step_s: int) -> Floats:
    """The share of each step that lies in the hours, for days whose clocks run so far ahead."""
    running = np.zeros(DAY_S)
    for start_s, length_s in hours:
        running[start_s : start_s + length_s] = 1
    shifts_s, shift_of_day = np.unique(clock_ahead_s, return_inverse=True)
    days = [np.roll(running, -shift_s).reshape(-1, step_s).mean(axis=1) for shift_s in shifts_s]
    return np.array(days)[shift_of_day].ravel()
