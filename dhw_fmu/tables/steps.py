"""Stage 7, steps: lays the readings on a regular step."""

import datetime
from typing import NamedTuple

import numpy as np

from ..core.calendar import days_in
from ..core.errors import InputError, grouped, step_text
from ..core.profile import checked_step
from ..core.units import DAY_S, HOUR_S, MAX_DAYS, MAX_STEPS, Floats
from .options import ReadOptions
from .readings import Readings
from .stamps import EPOCH
from .table import Column
from .time_axis import TimeAxis


class Timing(NamedTuple):
    """Where a series lies in time."""

    step_s: int
    start_day: int = 1
    year: int | None = None
    lead_steps: int = 0  # from midnight to the first value
    notes: tuple[str, ...] = ()


class Steps(NamedTuple):
    flow_l_per_h: Floats
    timing: Timing
    tap_temp_c: Floats | None
    cold_temp_c: Floats | None


def laid_on_steps(
    readings: Readings, axis: TimeAxis | None, options: ReadOptions, known: Timing | None
) -> Steps:
    column, values, unit, tap, cold = readings
    if axis:
        timing = timing_of(axis, options, of_counter=bool(unit.counter))
    elif known and options.input_step_s in (None, known.step_s):
        timing = known
    else:
        timing = Timing(options.input_step_s or step_of_year(len(values)))
        _check_no_holes(column, len(values), timing.step_s)
    per_hour = unit.per_hour or HOUR_S / checked_step(timing.step_s)
    return Steps(values * (unit.litres * per_hour), timing, tap, cold)


def check_length(steps: float, step_s: int) -> None:
    if steps > MAX_STEPS or steps * step_s > MAX_DAYS * DAY_S:
        raise InputError(
            f"the profile passes the limit of {grouped(MAX_STEPS)} steps and "
            f"{grouped(MAX_DAYS)} days. Check its times, or split it."
        )


def step_of_year(count: int) -> int:
    """The step at which `count` values fill one year."""
    for days in (365, 366):
        step_s, rest = divmod(days * DAY_S, count)
        if not rest and step_s and HOUR_S % step_s == 0:
            return step_s
    raise InputError(
        f"{grouped(count)} values without time stamps do not fill a year, so their step is "
        "unknown. Give --input-step, such as 1min."
    )


def _check_no_holes(column: Column, count: int, step_s: int) -> None:
    """An empty row may be layout or a lost value. Only a count of whole days says which."""
    if count * step_s % DAY_S == 0:
        return
    holes = np.flatnonzero(np.diff(column.lines) > 1)
    if 0 < len(holes) < len(column.lines) - 1:  # a file may be double-spaced throughout
        raise InputError(
            f"line {column.lines[holes[0]] + 1} is empty, and the values do not fill whole days. "
            "Enter the missing value, or remove the line."
        )


def timing_of(axis: TimeAxis, options: ReadOptions, of_counter: bool = False) -> Timing:
    step_s = axis.step_s or options.input_step_s
    if step_s is None:
        raise InputError("one row does not show a step. Give --input-step.")
    if options.input_step_s not in (None, step_s):
        raise InputError(f"the time stamps are {step_text(step_s)} apart. Drop --input-step.")
    step_s, notes = checked_step(step_s), list(axis.notes)
    first_s, last_s = int(axis.seconds[0]), int(axis.seconds[-1])
    # Stamps that run from one step past midnight to midnight mark the ends of their steps.
    looks_like_ends = first_s % DAY_S == step_s and last_s % DAY_S == 0
    at_end = options.stamps == "end" if options.stamps else looks_like_ends
    if at_end and not of_counter:
        first_s -= step_s
        notes.append("Each time stamp is read as the end of its step; --stamps start changes that.")
    day, lead_s = divmod(first_s, DAY_S)
    if lead_s % step_s:
        raise InputError(
            f"the first time stamp is not a whole number of steps ({step_text(step_s)}) after "
            "midnight. Round the time stamps."
        )
    if lead_s:
        notes.append(f"The data start {step_text(lead_s)} after midnight; zeros fill that time.")
    year = None
    if axis.dated:
        date = EPOCH + datetime.timedelta(day)
        year, day = date.year, date.timetuple().tm_yday - 1
    return Timing(step_s, day % days_in(year) + 1, year, lead_s // step_s, tuple(notes))
