"""Reads an occupancy series from a table."""

from pathlib import Path

from ..core.calendar import first_date
from ..core.errors import InputError, located
from ..core.units import DAY_S
from ..tables.columns import typed_columns
from ..tables.opening import read_table
from ..tables.options import ReadOptions
from ..tables.quantity import value_columns
from ..tables.steps import step_of_year, timing_of
from ..tables.time_axis import find_time_axis


def read_occupancy(
    path: Path, column: str | None, step_s: int | None, start_day: int
) -> tuple[list[float], int]:
    """The values and their step, for a model that starts on `start_day`."""
    with located(path):
        table = read_table(path)
        typed = typed_columns(table, None)
        axis = find_time_axis(typed, must_understand=not step_s)
        columns = [table.chosen(column)] if column else value_columns(table, axis)
        if len(columns) > 1:
            raise InputError("there are several columns of values. Set occupancy.column.")
        values = typed.amounts(columns[0]).tolist()
        if axis:
            timing = timing_of(axis, ReadOptions(step_s))
            days = len(values) * timing.step_s / DAY_S
            weekday = first_date(timing.year, timing.start_day).weekday()
            in_place = days == 1 or (weekday == 0 if days == 7 else timing.start_day == start_day)
            if timing.lead_steps or not in_place:
                raise InputError(
                    "the series must start at midnight: a week on a Monday, a longer one on the "
                    "model's start_day."
                )
            return values, timing.step_s
        try:
            return values, step_s or step_of_year(len(values))
        except InputError:
            raise InputError("the step of these values is unknown. Set occupancy.step_s.") from None
