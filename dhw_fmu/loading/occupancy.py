"""Reads an occupancy series from a table."""

from pathlib import Path

from ..core.calendar import first_date
from ..core.errors import InputError, located
from ..core.units import DAY_S
from ..tables.opening import read_sheet
from ..tables.options import ReadOptions
from ..tables.series import non_negative, step_of_year, timing_of, value_columns
from ..tables.stamps import find_times


def read_occupancy(
    path: Path, column: str | None, step_s: int | None, start_day: int
) -> tuple[list[float], int]:
    """The values and their step, for a model that starts on `start_day`."""
    with located(path):
        sheet = read_sheet(path)
        times = find_times(sheet, None, must_understand=not step_s)
        columns = [sheet.chosen(column)] if column else value_columns(sheet, times)
        if len(columns) > 1:
            raise InputError("there are several columns of values. Set occupancy.column.")
        values = non_negative(columns[0], sheet, None).tolist()
        if times:
            timing = timing_of(times, ReadOptions(step_s))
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
