"""The heat that a circulation loses, and the hours of the day in which its pump runs."""

import re
from typing import NamedTuple

import numpy as np

from .as_text import shown
from .errors import refusal
from .units import DAY_S, HOUR_S, Floats, Ints

Hours = tuple[tuple[int, int], ...]  # start and length in seconds: sorted, apart, within one day
ALL_DAY: Hours = ((0, DAY_S),)

_TIME = r"(\d{1,2})(?:[:.]([0-5]\d))?"
_SPAN = re.compile(rf"{_TIME}\s*[-\u2013]\s*{_TIME}")


class Circulation(NamedTuple):
    loss_w: float  # of the whole building, while the pump runs
    per_household_w: float | None  # if the loss follows the households
    hours: Hours  # in clock time

    def heat_flow_w(self, clock_ahead_s: Ints, step_s: int) -> Floats:
        return self.loss_w * running_share(self.hours, clock_ahead_s, step_s)


def parse_hours(value: object, key: str) -> Hours:
    """Read "05:00-09:00, 16:00-23:00" or a list of such texts. They may cross midnight."""
    texts = value if isinstance(value, list) else [value]
    spans = [span for text in texts for span in re.split("[,;]", str(text))]
    running = np.zeros(2 * DAY_S // 60, dtype=np.bool_)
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
    if not (match := _SPAN.fullmatch(span.strip())):
        return None
    start, end = (int(match[k]) * 60 + int(match[k + 1] or 0) for k in (1, 3))
    day = 24 * HOUR_S // 60
    return range(start, end + day * (end < start)) if max(start, end) <= day else None


def running_share(hours: Hours, clock_ahead_s: Ints, step_s: int) -> Floats:
    """The share of each step that lies in the hours, for days whose clocks run so far ahead."""
    running = np.zeros(DAY_S)
    for start_s, length_s in hours:
        running[start_s : start_s + length_s] = 1
    shifts_s, shift_of_day = np.unique(clock_ahead_s, return_inverse=True)
    days = [np.roll(running, -shift_s).reshape(-1, step_s).mean(axis=1) for shift_s in shifts_s]
    return np.array(days)[shift_of_day].ravel()
