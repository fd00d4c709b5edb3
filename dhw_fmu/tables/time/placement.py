"""Where a row of steps lies in time."""

import datetime
from typing import NamedTuple

from ...core.calendar import days_in
from ...core.units import DAY_S, HOUR_S
from ..questions import OpenQuestion
from .stamps import EPOCH


class Timing(NamedTuple):
    step_s: int
    start_day: int = 1
    year: int | None = None
    lead_steps: int = 0  # from midnight to the first value
    notes: tuple[str, ...] = ()


def timing_at(first_s: int, step_s: int, dated: bool, notes: tuple[str, ...] = ()) -> Timing:
    """`first_s` counts from 1970 if `dated`, and else from New Year."""
    day, lead_s = divmod(first_s, DAY_S)
    year = None
    if dated:
        date = EPOCH + datetime.timedelta(day)
        year, day = date.year, date.timetuple().tm_yday - 1
    return Timing(step_s, day % days_in(year) + 1, year, lead_s // step_s, notes)


def step_of_year(count: int) -> int | None:
    """The step at which `count` values fill one year."""
    for days in (365, 366):
        step_s, rest = divmod(days * DAY_S, count)
        if not rest and step_s and HOUR_S % step_s == 0:
            return step_s
    return None


def ask_step(problem: str) -> OpenQuestion:
    return OpenQuestion(f"{problem} Give --input-step, such as 1min.", "input_step_s")
