"""Reads an occupancy series from a table."""

import re
from pathlib import Path

from ..core.calendar import first_date
from ..core.errors import InputError, located, step_text
from ..core.units import DAY_S
from ..tables.cells.columns import Columns, typed_columns
from ..tables.cells.opening import read_table
from ..tables.options import ReadOptions
from ..tables.questions import OpenQuestion
from ..tables.time.axis import TimeAxis, find_time_axis
from ..tables.time.grid import find_grid
from ..tables.time.placement import Timing, step_of_year, timing_at
from ..tables.water.quantity import value_columns


def read_occupancy(
    path: Path, column: str | None, step_s: int | None, start_day: int
) -> tuple[list[float], int]:
    """The values and their step, for a model that starts on `start_day`."""
    with located(path):
        try:
            values, timing = _read(path, ReadOptions(step_s, column=column or None))
        except OpenQuestion as question:  # a model has no options to answer it with
            problem = re.sub(r"(?<=[.?]) (?:(?!\. ).)*--.*", "", str(question))
            raise InputError(f"{problem} Correct the file.") from None
        if timing is None:
            step_s = step_s or step_of_year(len(values))
            if step_s is None:
                raise InputError("the step of these values is unknown. Set occupancy.step_s.")
            return values, step_s
        days = len(values) * timing.step_s / DAY_S
        weekday = first_date(timing.year, timing.start_day).weekday()
        in_place = days == 1 or (weekday == 0 if days == 7 else timing.start_day == start_day)
        if timing.lead_steps or not in_place:
            raise InputError(
                "the series must start at midnight: a week on a Monday, a longer one on the "
                "model's start_day."
            )
        return values, timing.step_s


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
        raise InputError("there are several columns of values. Set occupancy.column.")
    return list(columns.full(found[0])[:: -1 if axis and axis.newest_first else 1].tolist())


def _timing(axis: TimeAxis, step_s: int | None) -> Timing:
    seconds = axis.seconds[:: -1 if axis.newest_first else 1]
    rising = (seconds[1:] > seconds[:-1]).all()
    grid = find_grid(seconds, step_s if len(seconds) == 1 else None) if rising else None
    if grid is None or grid.slots is not None or grid.first_s % grid.step_s:
        raise InputError("the times need even steps from midnight, without gaps, in standard time.")
    if step_s not in (None, grid.step_s):
        raise InputError(f"the times are {step_text(grid.step_s)} apart. Drop occupancy.step_s.")
    return timing_at(grid.first_s - grid.step_s * (axis.marks == "end"), grid.step_s, axis.dated)
