"""Stage 7, steps: lays the readings on a regular step, with their total kept."""

from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, grouped, step_text
from ...core.steps import checked_step
from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from ..cells.limits import check_length
from ..options import CHOICES, ReadOptions
from ..questions import OpenQuestion
from ..time.axis import TimeAxis
from ..time.grid import Grid, find_grid, spread
from ..time.placement import Timing, ask_step, step_of_year, timing_at
from . import uneven_rows
from .readings import Readings


class Steps(NamedTuple):
    flow_l_per_h: Floats
    timing: Timing
    temps_c: list[Floats | None]  # at the tap and cold
    missing: Flags  # steps that the file lacks, or that are interpolated over a long gap


def laid_on_steps(
    readings: Readings,
    axis: TimeAxis | None,
    options: ReadOptions,
    known: Timing | None,
    mark_gaps: bool,
) -> Steps:
    """`known` is what a deck or a log says. With `mark_gaps`, missing rows are not asked about."""
    seconds = readings.seconds
    if axis is None or seconds is None:
        return _in_turn(readings, _untimed(readings, options, known))
    if options.draws:
        return _spread(uneven_rows.of_draws(readings, seconds, options), readings, axis)
    if readings.unit.counter:
        return _of_count(readings, seconds, axis, options)
    if len(seconds) == 1 and not options.input_step_s:
        raise ask_step("one row does not show a step.")
    grid = _grid(readings, seconds, options)
    if grid and (grid.slots is None or options.gaps != "hold"):
        return _on_grid(readings, grid, axis, options, mark_gaps)
    uneven = uneven_rows.of_uneven_rows(readings, seconds, axis, options)
    return _spread(uneven, readings, axis)


def _untimed(readings: Readings, options: ReadOptions, known: Timing | None) -> Timing:
    if known and options.input_step_s in (None, known.step_s):
        return known
    count = len(readings.values) - bool(readings.unit.counter)
    step_s = options.input_step_s or step_of_year(count)
    if step_s is None:
        raise ask_step(
            f"{grouped(count)} values without time stamps do not fill a year, so their step is "
            "unknown."
        )
    return Timing(step_s)


def _in_turn(readings: Readings, timing: Timing) -> Steps:
    """One reading for each step or, of a count, at each of their borders."""
    values, unit, temps, missing = readings.values, readings.unit, readings.temps_c, readings.empty
    if unit.counter:
        values, missing = np.round(np.diff(values), 9), missing[1:] | missing[:-1]
        temps = [None if temp is None else temp[1:] for temp in temps]
    per_hour = unit.per_hour or HOUR_S / checked_step(timing.step_s)
    return Steps(values * (unit.litres * per_hour), timing, temps, missing)


def _of_count(readings: Readings, seconds: Ints, axis: TimeAxis, options: ReadOptions) -> Steps:
    if axis.marks == "start" and readings.column.header in ("sum", "state"):
        seconds = seconds + np.median(np.diff(seconds)).astype(np.int64)
        readings.notes.append(
            "As in Home Assistant's statistics, a count is that at its row's end."
        )
    grid = find_grid(seconds)
    exact = grid and not (seconds % grid.step_s).any() and not readings.empty.any()
    if grid and exact and grid.slots is None and options.input_step_s in (None, grid.step_s):
        return _in_turn(readings, timing_at(grid.first_s, grid.step_s, axis.dated))
    return _spread(uneven_rows.of_count(readings, seconds, axis, options), readings, axis)


def _grid(readings: Readings, seconds: Ints, options: ReadOptions) -> Grid | None:
    grid, told = find_grid(seconds), options.input_step_s
    if told and not (grid and grid.step_s == told):
        # Rows that list only the steps with flow may be further apart than their step.
        if grid and (grid.step_s % told or (grid.slots is None and not options.gaps)):
            apart = step_text(grid.step_s)
            raise InputError(f"the time stamps are {apart} apart. Drop --input-step.")
        return find_grid(seconds, told)
    by_chance = grid and grid.first_s % grid.step_s and (grid.slots is not None or len(seconds) < 8)
    if (grid is None or by_chance) and options.gaps == "zero" and not (seconds % 60).any():
        changes = np.diff(seconds)
        if readings.unit.per_hour and (by_chance or changes.max() > 1.5 * changes.min()):
            raise ask_step("the rows do not show for how long each flow lasts.")
        if changes.min() < DAY_S:
            return find_grid(seconds, int(np.gcd.reduce(np.append(seconds, HOUR_S))))
    return grid


def _on_grid(
    readings: Readings, grid: Grid, axis: TimeAxis, options: ReadOptions, mark_gaps: bool
) -> Steps:
    step_s, first_s, slots = grid
    notes, phase_s = [], first_s % step_s
    if axis.marks == "either" and not options.stamps:
        message = (
            "the time stamps may mark each step's start or its end. Give --stamps start or end."
        )
        raise OpenQuestion(message, "stamps", CHOICES["stamps"])
    # 00:59 or 00:59:59 closes an hour.
    closes = step_s >= 600 and step_s - phase_s in (1, 60)
    at_end = (options.stamps or axis.marks or ("end" if closes else "start")) == "end"
    first_s += -phase_s if phase_s <= step_s / 2 else step_s - phase_s
    if min(phase_s, step_s - phase_s) > step_s / 10 and not closes:
        notes.append(
            f"The time stamps lie {step_text(phase_s)} past whole steps of {step_text(step_s)}, "
            "and are moved to the nearest."
        )
    if at_end:
        first_s -= step_s
        notes.append("Each time stamp is read as the end of its step; --stamps start changes that.")
    steps = _in_turn(readings, Timing(step_s))
    if slots is not None:
        _check_may_fill(readings, slots, step_s, axis, options, mark_gaps)
        count = int(slots[-1]) + 1
        if options.gaps:  # the last draw is not the end of its day
            count += -(first_s // step_s + count) % (DAY_S // step_s)
        check_length(count, step_s)
        flow, missing = np.zeros(count), np.ones(count, np.bool_)
        flow[slots], missing[slots] = steps.flow_l_per_h, steps.missing
        before = np.searchsorted(slots, np.arange(count), "right") - 1
        temps = [None if temp is None else temp[before] for temp in steps.temps_c]
        steps = Steps(flow, steps.timing, temps, missing)
    at_midnight = at_end and not axis.dated and (first_s + step_s) % DAY_S == 0
    printed = first_s < 0 or (axis.marks == "end" and step_s < DAY_S)
    if at_midnight and printed and len(steps.missing) > 1:
        first_s += step_s  # a simulation prints its initial values first
        temps = [None if temp is None else temp[1:] for temp in steps.temps_c]
        steps = Steps(steps.flow_l_per_h[1:], steps.timing, temps, steps.missing[1:])
        notes.append("The first row holds initial values, and is passed over.")
    missing = steps.missing & (options.gaps is None)
    return steps._replace(
        timing=timing_at(first_s, step_s, axis.dated, tuple(notes)), missing=missing
    )


def _check_may_fill(
    readings: Readings,
    slots: Ints,
    step_s: int,
    axis: TimeAxis,
    options: ReadOptions,
    mark_gaps: bool,
) -> None:
    lengths, zeros = np.diff(slots), (readings.values == 0).mean()
    mostly_gaps = slots[-1] > 2 * len(slots) and (lengths > 1).sum() > 1
    lists_no_zeros = mostly_gaps and zeros < 0.2
    holds = bool(readings.unit.per_hour and zeros >= 0.2 and (lengths > 1).mean() > 0.2)
    if options.gaps or (mark_gaps and not (lists_no_zeros or holds)):
        return
    place = int((lengths > 1).argmax())
    problem = f"comes after a gap of {step_text(int(lengths[place] - 1) * step_s)}."
    where = axis.columns[0].about(readings.row(place + 1), problem)
    raise uneven_rows.ask_gaps(where, bool(readings.unit.per_hour), holds)


def _spread(found: uneven_rows.Spans, readings: Readings, axis: TimeAxis) -> Steps:
    step_s = found.step_s
    start, end = found.covers or (found.starts.min(), found.ends.max())
    first_s = int(start // step_s) * step_s
    count = max(int(np.ceil((end - first_s) / step_s)), 1)
    check_length(count, step_s)

    def laid(amounts: Floats) -> Floats:
        return spread(found.starts - first_s, found.ends - first_s, amounts, step_s, count)

    litres, temps = laid(found.litres), list[Floats | None]()
    for temp in readings.temps_c:
        if temp is not None:  # weighted by volume
            sums = laid(found.litres * temp[found.places])
            temp = np.round(np.divide(sums, litres, np.full(count, temp[0]), where=litres > 0), 9)
        temps.append(temp)
    timing = timing_at(first_s, step_s, axis.dated, (found.note,) if found.note else ())
    return Steps(litres * (HOUR_S / step_s), timing, temps, laid(found.unknown.astype(float)) > 0)
