"""Where a row of steps lies in time."""

import datetime
from typing import NamedTuple

from ...core.as_text import step_text
from ...core.calendar import days_in, first_date
from ...core.clock import hh_mm
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import DAY_S, HOUR_S
from ..questions import OpenQuestion, ask
from .stamps import EPOCH

_MONTHS = (
    Message("January"),
    Message("February"),
    Message("March"),
    Message("April"),
    Message("May"),
    Message("June"),
    Message("July"),
    Message("August"),
    Message("September"),
    Message("October"),
    Message("November"),
    Message("December"),
)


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


def ask_step(problem: str, or_dates: bool = False) -> OpenQuestion:
    advice = Message("Give {flag}, such as 1min.", flag=Flag("input_step_s"))
    dates = Message('If a row is longer than a day, add columns "from" and "to" with its dates.')
    return ask(problem, joined([advice, dates], " ") if or_dates else advice)


def span_text(seconds: int) -> str:
    """Word a span of time, rounded if it is long."""
    if seconds < 2 * DAY_S:
        return step_text(seconds if seconds < 10 * HOUR_S else round(seconds / HOUR_S) * HOUR_S)
    return Message("{days} days", days=round(seconds / DAY_S))


def clock_text(year: int | None, start_day: int, second: int) -> str:
    """The moment that lies `second` after the start of a profile's first day."""
    date = first_date(year, start_day) + datetime.timedelta(second // DAY_S)
    clock = hh_mm(second % DAY_S)
    if year:
        return f"{date} {clock}"
    month = _MONTHS[date.month - 1]
    return Message("{day} {month} {clock}", day=date.day, month=month, clock=clock)
