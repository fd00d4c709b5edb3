"""One value of water for each moment, from old to new."""

from typing import NamedTuple

import numpy as np

from ...core.as_text import shown
from ...core.messages import Message
from ...core.units import Flags, Floats, Ints
from ..cells.columns import Columns
from ..cells.numbers import held
from ..cells.table import Column
from ..cells.unit_names import FlowUnit
from ..options import ReadOptions
from ..time.axis import TimeAxis
from ..time.order import rows_in_order
from .column_choice import CIRCULATION, is_circulation_heat
from .draws import check_days_known, check_no_draws, durations_s
from .quantity import Quantity, check_alike
from .rows import Rows, at_own_step, untimed_rows, without_repeats, without_strays
from .values import Taken, amounts_at_rows, count_at_rows, omits_zeros, settled_unit


class Beside(NamedTuple):
    """The further columns of our own tables."""

    tap_temp_c: Floats | None
    cold_temp_c: Floats | None
    circulation_w: Floats | None

    def at(self, places: Rows) -> "Beside":
        return Beside(*(None if series is None else series[places] for series in self))


class Readings(NamedTuple):
    column: Column
    rows: Rows
    seconds: Ints | None
    values: Floats  # a count never falls
    unit: FlowUnit
    empty: Flags  # values that the file lacks: 0 or, in a count, interpolated
    beside: Beside
    lasts_s: Floats | None  # of single draws
    notes: list[str]

    def row(self, place: int) -> int:
        return int(np.arange(len(self.column.lines))[self.rows][place])


def take_readings(
    columns: Columns,
    axis: TimeAxis | None,
    quantities: list[Quantity],
    options: ReadOptions,
    mark_gaps: bool,
    trusted: bool,
) -> Readings:
    """With `mark_gaps`, empty cells are marked and not asked about. The values of a `trusted`
    file, which a program has made, may have any size."""
    notes = [note for quantity in quantities for note in quantity.notes]
    rows: Rows
    if axis:
        if not (options.draws or options.stamps or quantities[0].unit.counter):
            check_no_draws(columns, axis, quantities[0])
        if options.draws and options.time_column is None:
            check_days_known(columns, axis, quantities)
        values = {quantity.column: quantity.values for quantity in quantities}
        rows, more = rows_in_order(columns, axis, values, options.draws)
        notes += more
    else:
        rows = untimed_rows(columns.table, options, mark_gaps)
    taken = Taken(rows, axis.seconds[rows] if axis else None, options, notes)
    quantities = [q._replace(unit=settled_unit(q, taken)) for q in quantities]
    check_alike([quantity.unit for quantity in quantities])
    if axis:
        taken = _one_row_a_moment(columns, axis, quantities, taken)
    unit = quantities[0].unit
    parts = [
        count_at_rows(q, taken) if unit.counter else amounts_at_rows(q, taken, mark_gaps, trusted)
        for q in quantities
    ]
    total, empty = parts[0] if len(parts) == 1 else _added(parts, quantities, taken)
    if unit.counter and taken.seconds is not None and not np.diff(taken.seconds).all():
        taken, total, empty = _last_of_each_moment(taken, len(columns.table.lines), total, empty)
    is_the_water = any(q.column is columns.table.named(CIRCULATION) for q in quantities)
    circulation_w = None if is_the_water else _own_column(columns, CIRCULATION, taken)
    if circulation_w is None:
        notes += _notes_on_unread_circulation(columns, quantities)
    tap_c, cold_c = (_temperatures(columns, name, taken) for name in ("tap_temp", "cold_temp"))
    beside = Beside(tap_c, cold_c, circulation_w)
    lasts_s = None
    if options.draws:
        lasts_s = durations_s(columns, axis, quantities[0], options, notes)[taken.rows]
    column = quantities[0].column
    return Readings(column, taken.rows, taken.seconds, total, unit, empty, beside, lasts_s, notes)


def _added(
    parts: list[tuple[Floats, Flags]], quantities: list[Quantity], taken: Taken
) -> tuple[Floats, Flags]:
    """Add up several columns. A row lacks data if one does, unless its empty cells are zeros."""
    sizes = [quantity.unit.size / quantities[0].unit.size for quantity in quantities]
    total = np.sum([values * size for (values, _), size in zip(parts, sizes, strict=True)], axis=0)
    empty = np.all([lacking for _, lacking in parts], axis=0)
    for (_, lacking), quantity in zip(parts, quantities, strict=True):
        are_zeros = taken.options.gaps and omits_zeros(taken.of(quantity.values))
        if quantity.unit.counter or not are_zeros:
            empty |= lacking
    return total, empty


def _one_row_a_moment(
    columns: Columns, axis: TimeAxis, quantities: list[Quantity], taken: Taken
) -> Taken:
    rows, _, options, notes = taken
    if not isinstance(rows, slice) and not options.draws:
        rows = without_repeats(columns, axis, rows, quantities, notes)
    if len(quantities) == 1 and not options.draws:
        rows = at_own_step(axis, rows, quantities[0], options.gaps == "hold")
    rows, seconds = without_strays(axis, rows, quantities, options, notes)
    return taken._replace(rows=rows, seconds=seconds)


def _last_of_each_moment(
    taken: Taken, count: int, total: Floats, empty: Flags
) -> tuple[Taken, Floats, Flags]:
    """Of a count's readings at one time. No water is lost, as the very first stays too."""
    assert taken.seconds is not None
    last = np.flatnonzero(np.append(np.diff(taken.seconds), 1))
    last[0] = 0
    rows = np.arange(count)[taken.rows][last]
    return taken._replace(rows=rows, seconds=taken.seconds[last]), total[last], empty[last]


def _notes_on_unread_circulation(columns: Columns, quantities: list[Quantity]) -> list[str]:
    """Name each column that seems to hold a circulation's heat, but lacks our header."""
    used = [quantity.column for quantity in quantities]
    return [
        Message(
            "Column {name} is not read. To count as the circulation's loss, it must be in W and "
            "have the header {header}.",
            name=shown(column.header),
            header=CIRCULATION,
        )
        for column in columns.numeric
        if column not in used and is_circulation_heat(column)
    ]


def _temperatures(columns: Columns, name: str, taken: Taken) -> Floats | None:
    fahrenheit = _own_column(columns, f"{name}_f", taken)
    if fahrenheit is None or columns.table.named(f"{name}_c"):
        return _own_column(columns, f"{name}_c", taken)
    return np.round((fahrenheit - 32) / 1.8, 9)


def _own_column(columns: Columns, header: str, taken: Taken) -> Floats | None:
    """A cell without a value takes that of the row before."""
    column = columns.table.named(header)
    if column is None:
        return None
    values = taken.of(columns.amounts(column))
    return None if np.isnan(values).all() else held(values)
