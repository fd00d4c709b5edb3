"""Stage 6, readings: the water and its temperatures, one reading a step."""

from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.units import Floats
from .columns import Columns
from .quantity import Quantity
from .table import Column
from .units import FlowUnit


class Readings(NamedTuple):
    column: Column
    values: Floats  # of a count, its rises
    unit: FlowUnit
    tap_temp_c: Floats | None
    cold_temp_c: Floats | None


def take_readings(columns: Columns, quantity: Quantity) -> Readings:
    column, values, unit = quantity
    if unit.counter:
        values = _counted(values, column)
    temps = [columns.table.named(name) for name in ("tap_temp_c", "cold_temp_c")]
    tap, cold = (columns.amounts(c)[-len(values) :] if c else None for c in temps)
    return Readings(column, values, unit, tap, cold)


def _counted(readings: Floats, column: Column) -> Floats:
    volumes = np.round(np.diff(readings), 9)
    falling = np.flatnonzero(volumes < 0)
    if len(falling):
        raise column.fault(int(falling[0]) + 1, "is below the meter's count before. Correct it.")
    if not len(volumes):
        raise InputError("a meter's count needs two readings or more.")
    return volumes
