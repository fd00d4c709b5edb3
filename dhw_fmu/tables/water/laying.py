"""Lays the readings on a regular step, with their total kept."""

import dataclasses
import re
from typing import NamedTuple

import numpy as np

from ...core.as_text import grouped, step_text
from ...core.calendar import first_date
from ...core.errors import refusal
from ...core.flags import Flag
from ...core.messages import Message
from ...core.steps import checked_step
from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from ..cells.limits import check_length
from ..options import ReadOptions
from ..questions import ask, ask_to_drop, give
from ..time.axis import TimeAxis
from ..time.grid import Grid, find_grid, grid_of_repeats, spread
from ..time.placement import Timing, ask_step, step_of_year, timing_at
from ..time.stamps import EPOCH
from . import uneven_rows
from .readings import Beside, Readings

_EARLIER = re.compile(r"(?i)\balt|\bold|previous|\bvor|start|anfang|beginn?|opening")


class Steps(NamedTuple):
    flow_l_per_h: Floats
    timing: Timing
    beside: Beside
    filled: Flags  # steps that the file lacks, or that are interpolated over a long gap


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
        return _of_draws(readings, seconds, axis, options)
    if readings.unit.counter:
        return _of_count(readings, seconds, axis, options)
    periods = uneven_rows.periods_of(seconds, axis, (options.stamps or axis.marks) == "end")
    if axis.ends is not None:
        if options.stamps == "end":
            raise ask_to_drop("stamps", Message("each row names its own period."))
        periods = seconds, axis.ends[readings.rows]
    if periods:
        return _spread(uneven_rows.of_periods(readings, *periods, axis, options), readings, axis)
    if len(seconds) == 1 and not options.input_step_s:
        raise ask_step(Message("one row does not show a step."), or_dates=True)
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
        problem = Message(
            "{count} {count:value|values} without time stamps {count:does|do} not fill a year, so "
            "their step is unknown.",
            count=grouped(count),
        )
        raise ask_step(problem, or_dates=count < 1000)
    return Timing(step_s)


def _in_turn(readings: Readings, timing: Timing) -> Steps:
    """One reading for each step or, of a count, at each of their borders."""
    values, unit, beside, filled = readings.values, readings.unit, readings.beside, readings.empty
    if unit.counter:
        values, filled = np.round(np.diff(values), 9), filled[1:] | filled[:-1]
        beside = beside.at(slice(1, None))
    per_hour = unit.per_hour or HOUR_S / checked_step(timing.step_s)
    return Steps(values * (unit.litres * per_hour), timing, beside, filled)


def _of_draws(readings: Readings, seconds: Ints, axis: TimeAxis, options: ReadOptions) -> Steps:
    """Volumes without durations that fill a regular step are that step's, and are added up."""
    grid = None if np.any(readings.lasts_s) else grid_of_repeats(seconds)
    if grid is None or readings.unit.per_hour or not _is_step_of_rows(grid, seconds, options):
        return _spread(uneven_rows.of_draws(readings, seconds, axis, options), readings, axis)
    _, firsts, which = np.unique(seconds, return_index=True, return_inverse=True)
    added = readings._replace(
        values=np.bincount(which, readings.values).astype(float),
        empty=readings.empty[firsts],
        beside=readings.beside.at(firsts),
    )
    return _on_grid(added, grid, axis, dataclasses.replace(options, gaps="zero"), False)


def _is_step_of_rows(grid: Grid, seconds: Ints, options: ReadOptions) -> bool:
    """Whether the user names that step, or most steps of a day or more have a row."""
    if grid.step_s > HOUR_S and grid.first_s % grid.step_s:  # a timetable, such as daily at 07:00
        return False
    if options.input_step_s:
        return options.input_step_s == grid.step_s
    is_filled = grid.slots is None or grid.slots[-1] < 2 * len(grid.slots)
    return bool(is_filled and np.ptp(seconds) + grid.step_s >= DAY_S)


def _of_count(readings: Readings, seconds: Ints, axis: TimeAxis, options: ReadOptions) -> Steps:
    if len(seconds) < 2:
        raise refusal("a meter's count needs two readings or more.")
    # Home Assistant's statistics, and a row with a start and an end, give the count at the end.
    header = readings.column.header
    at_end = header in ("sum", "state") or (axis.until and not _EARLIER.search(header))
    if options.stamps == "start" or (axis.marks == "start" and at_end and not options.stamps):
        if axis.ends is not None:
            seconds = axis.ends[readings.rows]
        elif periods := uneven_rows.periods_of(seconds, axis, at_end=False):
            seconds = periods[1]
        else:
            seconds = seconds + np.median(np.diff(seconds)).astype(np.int64)
        note = Message(
            "Each time stamp is read as the start of a step, and its count as that at the step's "
            "end."
        )
        readings.notes.append(note)
    grid = find_grid(seconds)
    exact = grid and not (seconds % grid.step_s).any() and not readings.empty.any()
    if grid and exact and grid.slots is None and options.input_step_s in (None, grid.step_s):
        return _in_turn(readings, timing_at(grid.first_s, grid.step_s, axis.dated))
    return _spread(uneven_rows.of_count(readings, seconds, axis, options), readings, axis)


def _grid(readings: Readings, seconds: Ints, options: ReadOptions) -> Grid | None:
    grid, told = find_grid(seconds), options.input_step_s
    if grid and not options.gaps and _are_periods(grid):
        return None
    if told and not (grid and grid.step_s == told):
        # Rows that list only the steps with flow may be further apart than their step.
        if grid and (grid.step_s % told or (grid.slots is None and not options.gaps)):
            problem = Message("the time stamps are {step} apart.", step=step_text(grid.step_s))
            raise ask_to_drop("input_step_s", problem)
        return find_grid(seconds, told)
    by_chance = grid and grid.first_s % grid.step_s and (grid.slots is not None or len(seconds) < 8)
    if (grid is None or by_chance) and options.gaps == "zero" and not (seconds % 60).any():
        changes = np.diff(seconds)
        if readings.unit.per_hour and (by_chance or changes.max() > 1.5 * changes.min()):
            raise ask_step(Message("the rows do not show for how long each flow lasts."))
        if changes.min() < DAY_S:
            return find_grid(seconds, int(np.gcd.reduce(np.append(seconds, HOUR_S))))
    return grid


def _are_periods(grid: Grid) -> bool:
    """Whether the rows are weeks, quarters or the like, and not single days with gaps between."""
    if grid.slots is None or len(grid.slots) < 3:
        return False
    changes = np.diff(grid.slots) * grid.step_s
    return bool(changes.min() >= 7 * DAY_S and changes.max() < 1.1 * changes.min())


def _on_grid(
    readings: Readings, grid: Grid, axis: TimeAxis, options: ReadOptions, mark_gaps: bool
) -> Steps:
    step_s, first_s, slots = grid
    notes, phase_s = [], first_s % step_s
    if axis.marks == "either" and not options.stamps:
        raise ask(Message("the time stamps may mark each step's start or its end."), give("stamps"))
    # 00:59 or 00:59:59 closes an hour.
    closes = step_s >= 600 and step_s - phase_s in (1, 60)
    at_end = (options.stamps or axis.marks or ("end" if closes else "start")) == "end"
    first_s += -phase_s if phase_s <= step_s / 2 else step_s - phase_s
    if min(phase_s, step_s - phase_s) > step_s / 10 and not closes:
        note = Message(
            "The time stamps lie {phase} past whole steps of {step}, and are moved to the nearest.",
            phase=step_text(phase_s),
            step=step_text(step_s),
        )
        notes.append(note)
    if at_end:
        first_s -= step_s
        note = Message(
            "Each time stamp is read as the end of its step; {flag} changes that.",
            flag=Flag("stamps", "start"),
        )
        notes.append(note)
    steps = _in_turn(readings, Timing(step_s))
    if slots is not None:
        if not options.gaps:
            _check_may_fill(readings, slots, step_s, axis, mark_gaps)
        count = int(slots[-1]) + 1
        if options.gaps:  # the last draw is not the end of its day
            count += -(first_s // step_s + count) % (DAY_S // step_s)
        check_length(count, step_s)
        flow, filled = np.zeros(count), np.ones(count, np.bool_)
        flow[slots], filled[slots] = steps.flow_l_per_h, steps.filled
        before = np.searchsorted(slots, np.arange(count), "right") - 1
        steps = Steps(flow, steps.timing, steps.beside.at(before), filled)
    at_midnight = at_end and not axis.dated and (first_s + step_s) % DAY_S == 0
    printed = first_s < 0 or (axis.marks == "end" and step_s < DAY_S)
    if at_midnight and printed and len(steps.filled) > 1:
        first_s += step_s  # a simulation prints its initial values first
        flow, timing, beside, filled = steps
        steps = Steps(flow[1:], timing, beside.at(slice(1, None)), filled[1:])
        notes.append(Message("The first row holds initial values, and is skipped."))
    return steps._replace(timing=timing_at(first_s, step_s, axis.dated, tuple(notes)))


def _check_may_fill(
    readings: Readings, slots: Ints, step_s: int, axis: TimeAxis, mark_gaps: bool
) -> None:
    lengths, zeros = np.diff(slots), (readings.values == 0).mean()
    mostly_gaps = slots[-1] > 2 * len(slots) and (lengths > 1).sum() > 1
    lists_no_zeros = mostly_gaps and zeros < 0.2
    holds = bool(readings.unit.per_hour and zeros >= 0.2 and (lengths > 1).mean() > 0.2)
    if mark_gaps and not (lists_no_zeros or holds):
        return
    place = int((lengths > 1).argmax())
    problem = uneven_rows.after_gap(int(lengths[place] - 1) * step_s)
    alike = (lengths[2:] == lengths[1:-1]) & (lengths[2:] == lengths[:-2])
    if (alike & (lengths[2:] > 1)).sum() > len(lengths) / 10:  # a stray row, or a change of step
        place, holds = int(lengths.argmin()), True
        problem = Message("follows the row before sooner than the others do.")
    raise uneven_rows.ask_gaps(readings, axis, place + 1, problem, holds)


def _spread(found: uneven_rows.Spans, readings: Readings, axis: TimeAxis) -> Steps:
    step_s = found.step_s
    start, end = found.covers or (found.starts.min(), found.ends.max())
    first_s = int(start // step_s) * step_s
    count = max(int(np.ceil((end - first_s) / step_s)), 1)
    check_length(count, step_s)

    def laid(amounts: Floats) -> Floats:
        return spread(found.starts - first_s, found.ends - first_s, amounts, step_s, count)

    def mean(values: Floats | None, weights: Floats) -> Floats | None:
        if values is None:
            return None
        sums, shares = laid(weights * values[found.places]), laid(weights)
        means: Floats = np.divide(sums, shares, np.full(count, values[0]), where=shares > 0)
        return np.round(means, 9)

    tap_c, cold_c, circulation_w = readings.beside
    lasts_s = found.ends - found.starts
    temperatures = mean(tap_c, found.litres), mean(cold_c, found.litres)
    beside = Beside(*temperatures, mean(circulation_w, lasts_s))
    timing = timing_at(first_s, step_s, axis.dated, (found.note,) if found.note else ())
    filled = laid(found.unknown.astype(float)) > 0
    if not readings.unit.counter and readings.lasts_s is None:
        filled |= laid(lasts_s) == 0  # steps that no row covers
    return Steps(laid(found.litres) * (HOUR_S / step_s), timing, beside, filled)


def in_own_years(steps: Steps, written: Ints) -> Steps:
    """Whole calendar years stay those years: what a time zone moves out at one end comes in at the
    other. `written` is the first and the last time on the file's own clock."""
    timing, count = steps.timing, len(steps.flow_l_per_h)
    years = np.array([written[0], written[1] - 1]).astype("datetime64[s]").astype("datetime64[Y]")
    start_s, end_s = (years + np.array([0, 1])).astype("datetime64[s]").astype(np.int64).tolist()
    day_s = (first_date(timing.year, timing.start_day) - EPOCH).days * DAY_S
    first = (day_s - start_s) // timing.step_s + timing.lead_steps
    length = (end_s - start_s) // timing.step_s
    whole = written[1] - written[0] >= end_s - start_s - 2 * DAY_S
    if not whole or (first >= 0 and first + count <= length):
        return steps
    places = (first + np.arange(count)) % length
    source, filled = np.zeros(length, np.int64), np.ones(length, np.bool_)
    source[places], filled[places[~steps.filled]] = np.arange(count), False
    note = Message(
        "The time zone moves some hours out of the year. They are put at its other end, so that "
        "the profile stays one of {year}.",
        year="-".join(dict.fromkeys(map(str, years))),
    )
    flow = np.bincount(places, steps.flow_l_per_h, length).astype(float)
    timing = timing_at(start_s, timing.step_s, True, (*timing.notes, note))
    return Steps(flow, timing, steps.beside.at(source), filled)
