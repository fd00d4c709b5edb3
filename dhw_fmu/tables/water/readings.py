"""Stage 6, readings: one value for each moment, from old to new."""

import re
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, shown
from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from ..cells.columns import Columns
from ..cells.table import Column, Table
from ..cells.unit_names import FlowUnit
from ..options import ReadOptions
from ..questions import OpenQuestion
from ..time.axis import DURATION, TimeAxis
from ..time.order import rows_in_order, without_repeats
from ..time.placement import step_of_year
from . import counts
from .draws import durations_s
from .quantity import Quantity

_COUNT_HINT = re.compile(r"(?i)counter|reading|stand\b|totali[sz]er|z(ä|ae)hlerwert|meterstand")


class Readings(NamedTuple):
    column: Column
    rows: Ints | slice  # of the table; -1 for a row of empty cells
    seconds: Ints | None
    values: Floats  # a count never falls
    unit: FlowUnit
    empty: Flags  # values that the file lacks: 0 or, in a count, interpolated
    temps_c: list[Floats | None]  # at the tap and cold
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
) -> Readings:
    """With `mark_gaps`, empty cells are marked and not asked about."""
    column, notes = quantities[0].column, [note for q in quantities for note in q.notes]
    rows: Ints | slice
    if axis:
        rows, more = _timed_rows(columns, axis, quantities, options)
        notes += more
    else:
        rows = _untimed_rows(columns.table, options, mark_gaps)
    seconds = axis.seconds[rows] if axis else None
    parts = [_picked(quantity.values, rows) for quantity in quantities]
    units = [_kind(q, p, seconds, options, notes) for q, p in zip(quantities, parts, strict=True)]
    unit, total, empty = units[0], np.zeros(len(parts[0])), np.zeros(len(parts[0]), np.bool_)
    if len({bool(other.counter) for other in units}) > 1:
        raise InputError("the columns to be added must all be flows, all volumes or all counts.")
    for quantity, part, own in zip(quantities, parts, units, strict=True):
        if own.counter:
            part, lacking = _count(quantity.column, rows, part, seconds, own, notes)
        elif (lacking := np.isnan(part)).any():
            _check_may_fill(quantity.column, rows, part, options, mark_gaps)
            part = np.where(lacking, 0, part)
        total += part if own.size == unit.size else part * (own.size / unit.size)
        empty |= lacking
    temps = [_temperatures(columns, name, rows) for name in ("tap_temp", "cold_temp")]
    lasts_s = None
    if options.draws:
        lasts_s = durations_s(columns, axis, quantities[0], options, notes)[rows]
    return Readings(column, rows, seconds, total, unit, empty, temps, lasts_s, notes)


def _picked(values: Floats, rows: Ints | slice) -> Floats:
    return values[rows] if isinstance(rows, slice) else np.append(values, np.nan)[rows]


def _timed_rows(
    columns: Columns, axis: TimeAxis, quantities: list[Quantity], options: ReadOptions
) -> tuple[Ints | slice, list[str]]:
    first = quantities[0]
    lasts = [c for c in columns.numeric + columns.stamped if DURATION.search(c.header)]
    lasts = [c for c in lasts if c.header == "duration_s" or not c.is_constant]  # else the step
    told = options.draws or first.unit.counter or options.stamps
    if lasts and not told and (len(axis.seconds) < 3 or np.diff(axis.seconds, 2).any()):
        message = (
            f"with its column {shown(lasts[0].header)}, this seems a list of draws. Give --draws."
        )
        raise OpenQuestion(message, "draws", ["yes"])
    rows, notes = rows_in_order(
        columns, axis, {q.column: q.values for q in quantities}, options.draws
    )
    if not isinstance(rows, slice) and not options.draws:
        total = first.values
        if len(quantities) > 1:
            total = np.nansum([quantity.values for quantity in quantities], axis=0)
        logged = first.unit.counter or axis.columns[0].header == "last_changed"
        rows, more = without_repeats(axis, rows, total, bool(logged))
        notes += more
    filled = np.flatnonzero(~np.isnan(first.values[rows]))
    if options.gaps == "hold" and len(quantities) == 1 and 0 < len(filled) < len(axis.seconds):
        rows = np.arange(len(axis.seconds))[rows]
        return rows[np.union1d(filled, [0, len(rows) - 1])], notes
    # A column may have a longer step than the table, as EnergyPlus's hourly ones beside others.
    if 1 < len(filled) <= len(axis.seconds) / 2 and len(quantities) == 1 and not options.draws:
        taken = np.arange(len(axis.seconds))[rows][filled]
        says_so = re.search(r"\((Hourly|Daily)\)", first.column.header)
        if len(set(np.diff(axis.seconds[taken]))) == 1 and (says_so or 0 in first.values[taken]):
            return taken, notes
    return rows, notes


def _untimed_rows(table: Table, options: ReadOptions, mark_gaps: bool) -> Ints | slice:
    """A row of empty cells may be layout or a step without flow. Whole days often say which."""
    lines, blank = table.lines, table.blank_lines
    if not len(blank):
        return slice(None)

    def whole(count: int) -> bool:
        step_s = options.input_step_s
        return count * step_s % DAY_S == 0 if step_s else bool(step_of_year(count))

    inner = blank[blank < lines[-1]]
    if whole(len(lines) + len(inner)) and not whole(len(lines) + len(blank)):
        blank = inner
    as_steps = whole(len(lines) + len(blank)) and options.input_step_s != DAY_S
    if options.gaps == "zero":
        is_layout = whole(len(lines)) and not whole(len(lines) + len(blank))
    else:
        is_layout = (whole(len(lines)) and not as_steps) or not (
            as_steps or len(inner) > 2 or (inner > lines[0]).any()
        )
        if not is_layout and not (mark_gaps and len(blank) < len(lines)):
            raise OpenQuestion(
                f"line {blank[0]} is empty. If empty lines are steps without flow, give --gaps "
                "zero; else remove them.",
                "gaps",
                ["zero"],
            )
    if is_layout:
        return slice(None)
    rows = np.full(len(lines) + len(blank), -1)
    rows[np.arange(len(lines)) + np.searchsorted(blank, lines)] = np.arange(len(lines))
    return rows


def _kind(
    quantity: Quantity, values: Floats, seconds: Ints | None, options: ReadOptions, notes: list[str]
) -> FlowUnit:
    """The unit, with whether it is a count's settled."""
    unit, header = quantity.unit, quantity.column.header
    if unit.counter or options.draws:
        return unit
    filled = ~np.isnan(values)
    if not filled.all():
        values, seconds = values[filled], None if seconds is None else seconds[filled]
    if not counts.looks_like_count(values, seconds):
        return unit._replace(counter=False)
    name = shown(header) if header else "The column"
    if unit.per_hour:
        if len(np.unique(values)) > 3 and (values > 0).mean() > 0.5:
            notes.append(f"{name} keeps rising. If it is a meter's count, give --unit l-total.")
    elif quantity.told:
        notes.append(
            f"{name} keeps rising, but is added up. If it is a meter's count, give --unit "
            f"{unit.name}-total."
        )
    elif _COUNT_HINT.search(header):
        return unit._replace(counter=True)
    else:
        raise OpenQuestion(
            f"{name} keeps rising, so it may be a meter's count or the volume of each step. "
            f"Give --unit {unit.name}-total or --unit {unit.name}.",
            "unit",
            (f"{unit.name}-total", unit.name),
        )
    return unit._replace(counter=False)


def _count(
    column: Column,
    rows: Ints | slice,
    values: Floats,
    seconds: Ints | None,
    unit: FlowUnit,
    notes: list[str],
) -> tuple[Floats, Flags]:
    """The count at each row, and where it is only interpolated."""
    if len(values) > 1 and values[0] > 0 and (values[1:] >= values[:-1]).all():
        return values, np.zeros(len(values), np.bool_)
    times = np.arange(len(values), dtype=np.int64) * HOUR_S if seconds is None else seconds
    read = np.flatnonzero(~np.isnan(values))
    if len(read) < 2:
        raise InputError("a meter's count needs two readings or more.")
    if counts.is_no_count(values[read], times[read]):
        raise OpenQuestion(
            f"{shown(column.header or 'the column')} falls too often for one meter's count. If it "
            f"is the volume of each step, give --unit {unit.name}; for one of several sensors, "
            "give --where.",
            "unit",
            [unit.name],
        )
    count, falls = counts.mended(values[read], times[read], unit.litres)
    lines = column.lines[rows][read]
    notes += [counts.about_falls(kind, lines[places]) for kind, places in falls.items()]
    lacking = np.ones(len(values), np.bool_)
    lacking[read] = np.isnan(count)
    count = np.maximum.accumulate(count[~np.isnan(count)])
    return np.interp(times, times[~lacking], count) if lacking.any() else count, lacking


def _check_may_fill(
    column: Column, rows: Ints | slice, values: Floats, options: ReadOptions, mark_gaps: bool
) -> None:
    lacking = np.isnan(values)
    blank_is_zero = lacking.mean() > 0.5 and not (values == 0).any()
    if options.gaps or (mark_gaps and not blank_is_zero):
        return
    row = int(np.arange(len(column.lines))[rows][lacking.argmax()])
    problem = "is not a number. If such cells mean no flow, give --gaps zero."
    raise OpenQuestion(column.about(row, problem), "gaps", ["zero"])


def _temperatures(columns: Columns, name: str, rows: Ints | slice) -> Floats | None:
    """From a column of ours. A cell without a value takes that of the row before."""
    column = columns.table.named(f"{name}_c") or columns.table.named(f"{name}_f")
    if column is None:
        return None
    temps = _picked(columns.amounts(column), rows)
    if (lacking := np.isnan(temps)).all():
        return None
    if lacking.any():
        places = np.where(lacking, lacking.argmin(), np.arange(len(temps)))
        temps = temps[np.maximum.accumulate(places)]
    return np.round((temps - 32) / 1.8, 9) if column.header[-1] in "fF" else temps
