"""Time steps: which there are, how people write them, and means over another."""

import datetime
import math
import re
from typing import Any

import numpy as np

from .as_text import grouped, shown, step_text
from .errors import refusal
from .units import DAY_S, HOUR_S, MAX_STEPS, Floats


def checked_step(step_s: Any) -> int:
    if isinstance(step_s, datetime.timedelta):
        step_s = step_s.total_seconds()
    if isinstance(step_s, np.timedelta64):
        step_s = float(step_s / np.timedelta64(1, "s"))
    if not (isinstance(step_s, int | float | np.integer) and step_s >= 1) or (
        step_s % 1 or DAY_S % step_s
    ):
        raise refusal(
            "a step of {step} s does not divide a day. Take whole seconds that do, such as "
            "60, 900 or 3600.",
            step=step_s,
        )
    return int(step_s)


def resampled(flow: Floats, from_s: int, to_s: int) -> Floats:
    """Means over another step. A last step that is only partly covered is filled with zeros."""
    if from_s == to_s:
        return flow
    common_s = math.gcd(from_s, to_s)
    if len(flow) * from_s // common_s > MAX_STEPS:
        raise refusal(
            "going from {old} to {new} passes the limit of {most} steps. Take a longer step.",
            old=step_text(from_s),
            new=step_text(to_s),
            most=grouped(MAX_STEPS),
        )
    fine = flow if from_s == common_s else np.repeat(flow, from_s // common_s)
    group = to_s // common_s
    if group == 1:
        return fine
    return np.add.reduceat(fine, np.arange(0, len(fine), group)) / group


def daily_sums(per_hour: Floats, step_s: int) -> Floats:
    """Litres from l/h, or Wh from W, for each day."""
    return resampled(per_hour, step_s, DAY_S) * 24


def parse_step(text: str) -> int:
    """Seconds from "15min", "1h", "30s" or "1d"."""
    match = re.fullmatch(r"(\d{1,6}(?:[.,]\d+)?) ?(s|sec|min|h|d)?", text.strip().lower())
    if not match:
        raise refusal("{value} is not a step. Write it as 30s, 15min or 1h.", value=shown(text))
    factor = {"s": 1, "m": 60, "h": HOUR_S, "d": DAY_S}[(match[2] or "s")[0]]
    seconds = round(float(match[1].replace(",", ".")) * factor, 6)
    if not match[2] and seconds < 60:
        raise refusal(
            "a step of {text} may be seconds or minutes. Write {text}s or {text}min.", text=text
        )
    return checked_step(int(seconds) if seconds.is_integer() else seconds)


def step_of(step: int | str) -> int:
    """Seconds from a number of seconds, or from a text such as "15min"."""
    return parse_step(step) if isinstance(step, str) else checked_step(step)
