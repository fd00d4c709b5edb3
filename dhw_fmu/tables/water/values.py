"""A column's values in the rows that are taken: whether they are a count, and without faults."""

import re
from typing import NamedTuple

import numpy as np

from ...core.as_text import amount, shown
from ...core.errors import refusal
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import HOUR_S, Flags, Floats, Ints
from ..cells.table import Column, lines_text
from ..cells.unit_names import FlowUnit
from ..options import ReadOptions
from ..questions import HOLD, ask, ask_to_drop, give
from ..time.placement import step_of_year
from . import count_notes, counts, outliers
from .count_habits import looks_like_count
from .quantity import Quantity
from .rows import Rows

_COUNT_HINT = re.compile(r"(?i)counter|reading|stand\b|totali[sz]er|z(ä|ae)hlerwert|meterstand")


class Taken(NamedTuple):
    """The rows that are readings, and what judging their values needs."""

    rows: Rows
    seconds: Ints | None
    options: ReadOptions
    notes: list[str]

    def of(self, values: Floats) -> Floats:
        rows = self.rows
        return values[rows] if isinstance(rows, slice) else np.append(values, np.nan)[rows]

    def first(self, column: Column, flags: Flags) -> int:
        return int(np.arange(len(column.lines))[self.rows][flags.argmax()])


def settled_unit(quantity: Quantity, taken: Taken) -> FlowUnit:
    """The unit, with whether it is a count's."""
    unit, header = quantity.unit, quantity.column.header
    if unit.counter:
        return unit
    values, seconds = taken.of(quantity.values), taken.seconds
    if not (filled := values >= 0).all():
        values, seconds = values[filled], None if seconds is None else seconds[filled]
    if not (_always_rises(values) if taken.options.draws else looks_like_count(values, seconds)):
        return unit._replace(counter=False)
    name = shown(header or 1)
    amounts = "kWh" if unit.heat else "l"
    as_count = Flag("unit", f"{amounts if unit.per_hour else unit.name}-total")
    if unit.per_hour or quantity.told:
        if not unit.per_hour or (len(np.unique(values)) > 3 and (values > 0).mean() > 0.5):
            note = Message(
                "Column {name} keeps rising, but is added up. If it is a meter's count, give "
                "{flag}.",
                name=name,
                flag=as_count,
            )
            taken.notes.append(note)
        return unit._replace(counter=False)
    if _COUNT_HINT.search(header):
        return unit._replace(counter=True)
    problem = Message(
        "column {name} keeps rising, so it may be a meter's count or the amount of each step.",
        name=name,
    )
    raise ask(problem, give("unit", as_count.answer, unit.name))


def _always_rises(values: Floats) -> bool:
    """Among single draws, which a few rising ones do not make a count."""
    changes = np.diff(values)
    return bool((changes > 0).sum() >= max(8, 10 * (changes < 0).sum()))


def count_at_rows(quantity: Quantity, taken: Taken) -> tuple[Floats, Flags]:
    """The count at each row, and where it is only interpolated."""
    column, unit, values = quantity.column, quantity.unit, taken.of(quantity.values)
    times = taken.seconds
    if times is None:
        times = np.arange(len(values), dtype=np.int64) * HOUR_S
    lines, lacking = column.lines[taken.rows], ~(values >= 0)
    if (values < 0).any():
        named = lines_text(lines[values < 0])
        note = Message("Left out, as it is no reading of a meter: {lines}.", lines=named)
        taken.notes.append(note)
    read = np.flatnonzero(~lacking) if lacking.any() else slice(None)
    if len(values[read]) < 2:
        raise refusal("a meter's count needs two readings or more.")
    keep = taken.options.outliers == "keep"
    found = counts.repaired(values[read], times[read], unit.litres, keep)
    if found is None:
        name = shown(column.header or 1)
        problem = Message("column {name} falls too often for one meter's count.", name=name)
        advice = Message(
            "If it is the amount of each step, give {unit}; for one of several sensors, give "
            "{where}.",
            unit=Flag("unit", unit.name),
            where=Flag("where"),
        )
        raise ask(problem, advice)
    for repair in found.repairs:
        if repair.doubtful and not taken.options.outliers:
            raise count_notes.question_on(repair, lines[read], unit)
    repairs = [repair for repair in found.repairs if repair.kind != "end"]
    taken.notes.extend(count_notes.notes_on(repairs, lines[read], unit))
    lacking[read] = np.isnan(found.values)
    if not lacking.any():
        return found.values, lacking
    count = np.empty(len(values))
    count[read] = found.values
    count[lacking] = np.interp(times[lacking], times[~lacking], count[~lacking])
    return count, lacking


def amounts_at_rows(
    quantity: Quantity, taken: Taken, mark_gaps: bool, trusted: bool
) -> tuple[Floats, Flags]:
    """The flow or volume of each row, and where the file has none."""
    column, options, values = quantity.column, taken.options, taken.of(quantity.values)
    lacking = np.isnan(values)
    false = _false_amounts(quantity, values, taken, trusted)
    if lacking.any():
        if not (options.gaps or (mark_gaps and not omits_zeros(values))):
            advice = Message("If such cells mean no flow, give {flag}.", flag=Flag("gaps", "zero"))
            problem = column.about(taken.first(column, lacking), Message("is not a number."))
            raise ask(problem, joined([advice, HOLD], " ") if quantity.unit.per_hour else advice)
        if options.gaps == "hold" and quantity.unit.per_hour:
            places = np.where(lacking | false, 0, np.arange(len(values)))
            values = values[np.maximum.accumulate(places)]
        elif options.gaps == "hold" and lacking[1:-1].any():
            raise ask_to_drop("gaps", Message("an empty cell among volumes has no flow to hold."))
    lacking |= false
    return (np.where(false, 0, np.nan_to_num(values).clip(0)) if lacking.any() else values), lacking


def omits_zeros(values: Floats) -> bool:
    """Whether most cells are empty and none is 0, so that an empty one seems to mean no flow."""
    return bool(np.isnan(values).mean() > 0.5 and not (values == 0).any())


def _false_amounts(quantity: Quantity, values: Floats, taken: Taken, trusted: bool) -> Flags:
    """Negative values and impossible ones, of which the user says that they are faults."""
    column, unit, told = quantity.column, quantity.unit, taken.options.outliers
    false: Flags = values < 0
    if false.any():
        row = taken.first(column, false)
        is_negative = column.cell(row)[:1] in "-\u2212"
        problem = Message("is negative.") if is_negative else Message("is not a usable number.")
        outliers.check_may_drop(column.about(row, problem), bool((values > 0).any()), taken.options)
    lost_l = 0.0
    if not trusted and told != "keep":
        step_s = _usual_step_s(taken, unit, len(values))
        litres = values * (unit.size * (step_s / HOUR_S if unit.per_hour else 1))
        possible_l = float(outliers.household_l(step_s)) + (0 if unit.per_hour else 100)
        large = outliers.impossible(litres, possible_l)
        if large.any() and not told:
            usual_l = float(np.nanmax(litres[~large]))
            row = taken.first(column, large)
            raise outliers.ask_if_real(column, row, litres[large][0], usual_l)
        false, lost_l = false | large, float(litres[large].sum())
    if false.any():
        lines = lines_text(column.lines[taken.rows][false])
        if lost_l:
            lines = Message("{lines}, with {litres} l", lines=lines, litres=amount(lost_l))
        taken.notes.append(Message("Left out as faults: {lines}.", lines=lines))
    return false


def _usual_step_s(taken: Taken, unit: FlowUnit, count: int) -> float:
    if taken.options.draws:
        return 60 if unit.per_hour else HOUR_S
    if taken.seconds is None or count < 2:
        return taken.options.input_step_s or step_of_year(count) or HOUR_S
    return float(np.quantile(np.diff(taken.seconds[:10_000]), 0.25))
