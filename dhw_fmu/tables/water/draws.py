"""How long each draw of a list lasts."""

import numpy as np

from ...core.errors import InputError, shown
from ...core.units import DAY_S, Floats
from ..cells.columns import Columns
from ..cells.table import Column
from ..options import CHOICES, TIME_UNITS_S, ReadOptions
from ..questions import OpenQuestion
from ..time.axis import DURATION, TimeAxis, is_end
from ..time.numbered import part_named
from ..time.stamps import read_stamps
from .quantity import Quantity

_MAX_TAP_L_PER_MIN = 60


def durations_s(
    columns: Columns, axis: TimeAxis | None, water: Quantity, options: ReadOptions, notes: list[str]
) -> Floats:
    """From a column of durations or of ends. Without either they are 0."""
    if axis is None:
        raise OpenQuestion("a list of draws needs their starts. Give --time-column.", "time_column")
    if water.unit.counter:
        raise InputError("a meter's count is no list of draws. Drop --draws.")
    for column in columns.numeric + columns.stamped:
        if DURATION.search(column.header) and column is not water.column:
            if column in columns.stamped:
                return _of_clock(column)
            return np.nan_to_num(_of_numbers(column, columns, water, options, notes))
    start = axis.columns[-1]
    for column in columns.stamped:
        if is_end(column) and column not in axis.columns and start in columns.stamped:
            return (_clock_s(column) - _clock_s(start)) % DAY_S
    if water.unit.per_hour:
        raise InputError('draws given by their flow need a column "duration [s]". Add one.')
    return np.zeros(len(axis.seconds))


def _clock_s(column: Column) -> Floats:
    return read_stamps(column).clock_s.astype(float) if column.numbers is None else column.numbers


def _of_clock(column: Column) -> Floats:
    """04:30 is four and a half minutes, as no draw takes hours."""
    lasts_s = _clock_s(column)
    return lasts_s / 60 if column.first.count(":") == 1 and "h" not in column.header else lasts_s


def _of_numbers(
    column: Column,
    columns: Columns,
    water: Quantity,
    options: ReadOptions,
    notes: list[str],
) -> Floats:
    numbers = columns.amounts(column)
    unit = part_named(DURATION.split(column.header)[-1])
    if unit not in TIME_UNITS_S:
        unit = options.time_unit
    if unit is None:
        minutes = np.nansum(numbers) / 60
        too_quick = np.nansum(water.values) * water.unit.litres > _MAX_TAP_L_PER_MIN * minutes
        if water.unit.per_hour or too_quick:
            message = f"{shown(column.header)} has no unit. Give --time-unit s or min."
            raise OpenQuestion(message, "time_unit", CHOICES["time_unit"][:2])
        notes.append(f"{shown(column.header)} is read as seconds; --time-unit changes that.")
    return numbers * TIME_UNITS_S[unit or "s"]
