"""Reads an occupancy series from a table, and lays it on the model's weekdays."""

from pathlib import Path

import numpy as np

from ..core.as_text import step_text
from ..core.calendar import first_date
from ..core.errors import InputError, located, refusal
from ..core.messages import Message
from ..core.model import Lookups
from ..core.settings.fields import Section
from ..core.units import DAY_S, Floats
from ..tables.cells.columns import Columns, typed_columns
from ..tables.cells.opening import read_table
from ..tables.options import ReadOptions
from ..tables.questions import OpenQuestion
from ..tables.time.axis import TimeAxis, find_time_axis
from ..tables.time.grid import find_grid
from ..tables.time.placement import Timing, step_of_year, timing_at
from ..tables.water.column_choice import value_columns

_CLEAR_PATTERN = 3  # weekdays differ this many times as much as chance would make them


def look_up_occupancy(section: Section, year: int | None, start_day: int) -> Lookups:
    """The values of the section's file and their step, for a model that starts on that day."""
    step_s = section.whole("step_s") if "step_s" in section else None
    path, column = Path(section.text("file")), section.text("column", "")
    values, step_s, timing = _series(path, column, step_s)
    lookups: Lookups = {"occupancy": values, "occupancy_step_s": step_s}
    if timing is None:
        return lookups
    count = len(values) * step_s / DAY_S
    with located(path):
        _check_start(timing, count, start_day)
    if not count.is_integer():  # which the model's own check names
        return lookups
    days = np.reshape(values, (int(count), -1))
    own_weekday = first_date(timing.year, timing.start_day).weekday()
    if count == 7:
        lookups["occupancy"] = np.roll(days, own_weekday, axis=0).ravel().tolist()
        return lookups
    later = (own_weekday - first_date(year, start_day).weekday() + 3) % 7 - 3
    if later and timing.year and _has_weekly_pattern(days):
        later = later if count > 7 else 0  # a few days lack the weekdays that would move in
        lookups["occupancy"] = _moved(days, later).ravel().tolist()
        lookups["occupancy_moved"] = [timing.year, later]
    return lookups


def notes_on_occupancy(lookups: Lookups) -> list[str]:
    if "occupancy_moved" not in lookups:
        return []
    year, later = lookups["occupancy_moved"]
    if not later:
        return [
            Message(
                "The occupancy file is dated {year}, and its days fall on other weekdays in this "
                "model. Set {key} to {year}.",
                year=year,
                key="year",
            )
        ]
    return [
        Message(
            "The occupancy file is dated {year}. To keep their weekdays, its days are moved by "
            "{days:+d} in this model's calendar. To keep their dates too, set {key} to {year}.",
            year=year,
            days=later,
            key="year",
        )
    ]


def _check_start(timing: Timing, days: float, start_day: int) -> None:
    if timing.lead_steps:
        raise refusal("the series must start at midnight. Add the missing rows.")
    if days not in (1, 7) and timing.start_day != start_day:
        raise refusal(
            "the series must start with the model, but it starts on day {own} of the year and "
            "the model on day {day}. Set {key} to {own}.",
            own=timing.start_day,
            day=start_day,
            key="start_day",
        )


def _has_weekly_pattern(days: Floats) -> bool:
    """By an analysis of variance. A series without one, such as a season, keeps its dates."""
    if not np.ptp(days, axis=0).any():
        return False
    if len(days) < 14:  # too few to tell
        return True
    weekday = np.arange(len(days)) % 7
    usual = np.array([days[weekday == one].mean(axis=0) for one in range(7)])[weekday]
    between = ((usual - days.mean(axis=0)) ** 2).sum() / 6
    within = ((days - usual) ** 2).sum() / (len(days) - 7)
    return bool(between > _CLEAR_PATTERN * within)


def _moved(days: Floats, later: int) -> Floats:
    """The days that this leaves open at either end take the nearest same weekday."""
    source = np.arange(len(days)) - later
    return np.asarray(days[source + 7 * (source < 0) - 7 * (source >= len(days))])


def _series(path: Path, column: str, step_s: int | None) -> tuple[list[float], int, Timing | None]:
    with located(path):
        try:
            values, timing = _read(path, ReadOptions(input_step_s=step_s, column=column or None))
        except OpenQuestion as question:  # a model has no options to answer it with
            advice = Message("{problem} Correct the file.", problem=question.problem)
            raise InputError(advice) from None
        step_s = timing.step_s if timing else step_s or step_of_year(len(values))
        if step_s is None:
            raise refusal("the step of these values is unknown. Set {key}.", key="occupancy.step_s")
    return values, step_s, timing


def _read(path: Path, options: ReadOptions) -> tuple[list[float], Timing | None]:
    columns = typed_columns(read_table(path, options), options)
    try:
        axis = find_time_axis(columns, options)
        timing = _timing(axis, options.input_step_s) if axis else None
    except InputError:
        if not options.input_step_s or columns.stamped:
            raise
        axis, timing = None, None  # a column that merely numbers or names the steps
    return _values(columns, axis, options), timing


def _values(columns: Columns, axis: TimeAxis | None, options: ReadOptions) -> list[float]:
    found = list(map(columns.table.chosen, options.columns)) or value_columns(columns, axis)
    if len(found) > 1:
        raise refusal("there are several columns of values. Set {key}.", key="occupancy.column")
    return list(columns.full(found[0])[:: -1 if axis and axis.newest_first else 1].tolist())


def _timing(axis: TimeAxis, step_s: int | None) -> Timing:
    seconds = axis.seconds[:: -1 if axis.newest_first else 1]
    rising = (seconds[1:] > seconds[:-1]).all()
    grid = find_grid(seconds, step_s if len(seconds) == 1 else None) if rising else None
    if grid is None or grid.slots is not None or grid.first_s % grid.step_s:
        raise refusal("the times need even steps from midnight, without gaps, in standard time.")
    if step_s not in (None, grid.step_s):
        raise refusal(
            "the times are {step} apart. Remove {key}.",
            step=step_text(grid.step_s),
            key="occupancy.step_s",
        )
    return timing_at(grid.first_s - grid.step_s * (axis.marks == "end"), grid.step_s, axis.dated)
