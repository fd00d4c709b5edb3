"""Stage 5, unit: which column holds the water, and in what unit."""

from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, shown
from ..core.units import Floats
from .columns import Columns
from .options import ReadOptions
from .table import Column, Table
from .time_axis import TimeAxis
from .units import FlowUnit, parse_unit, unit_of_header


class Quantity(NamedTuple):
    column: Column
    values: Floats
    unit: FlowUnit


def find_quantity(
    columns: Columns, axis: TimeAxis | None, options: ReadOptions, format_unit: str | None
) -> Quantity:
    column = _flow_column(columns.table, axis, options)
    values = columns.amounts(column)
    return Quantity(column, values, _unit(column, values, options, format_unit))


def value_columns(table: Table, axis: TimeAxis | None) -> list[Column]:
    columns = [column for column in table.columns if not axis or column not in axis.columns]
    if not columns:
        raise InputError("the table has times but no values. Add a column of values.")
    return columns


def _flow_column(table: Table, axis: TimeAxis | None, options: ReadOptions) -> Column:
    if options.column is not None:
        return table.chosen(options.column)
    columns = value_columns(table, axis)
    ours = [column for column in columns if column.header.lower() == "flow_l_per_h"]
    with_unit = [column for column in columns if unit_of_header(column.header)]
    candidates = ours or with_unit or columns
    if len(candidates) > 1:
        names = ", ".join(shown(c.header or table.columns.index(c) + 1) for c in candidates[:8])
        raise InputError(f"the flow could be in any of the columns {names}. Give --column.")
    return candidates[0]


def _unit(
    column: Column, values: Floats, options: ReadOptions, format_unit: str | None
) -> FlowUnit:
    if options.unit:
        return parse_unit(options.unit)
    unit = unit_of_header(column.header)
    if unit is None and format_unit:
        return parse_unit(format_unit)
    if unit is None:
        where = f"the header {shown(column.header)}" if column.header else "a table without header"
        raise InputError(
            f"{where} gives no unit of flow or volume. Give --unit, such as l/h or m3."
        )
    if unit.per_hour:
        return unit._replace(counter=False)
    changes = np.diff(values)
    # A meter never counts down, except where it is replaced or rolls over.
    if unit.counter is None and (changes > 0).sum() > 4 * (changes < 0).sum():
        name = "m3" if unit.litres == 1000 else "l" if unit.litres == 1 else f"{unit.litres:g}l"
        raise InputError(
            f"{shown(column.header)} keeps rising, so it may be a meter's count or the volume of "
            f"each step. Give --unit {name}-total or --unit {name}."
        )
    return unit
