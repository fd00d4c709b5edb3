"""Sends a table through the stages, once. What cannot be told is asked."""

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.as_text import amount, shown, step_text
from ..core.errors import InputError
from ..core.flags import Flag
from ..core.messages import Message, joined, message_of
from ..core.profile import Profile
from ..core.units import DAY_S, WH_PER_L_K, Flags, Ints
from . import checks
from .cells.columns import Columns, typed_columns
from .cells.table import Table
from .cells.unit_names import HEAT_RISE_K, FlowUnit
from .options import ReadOptions
from .questions import WITHOUT_TIMES, OpenQuestion, ask
from .time.axis import TimeAxis, find_time_axis
from .time.placement import Timing, clock_text
from .water.assembly import FROM_HEAT, UNKNOWN, Temperatures, assembled, with_heat_of, with_own_cold
from .water.laying import Steps, in_own_years, laid_on_steps
from .water.quantity import find_quantities
from .water.readings import Readings, take_readings


class Recording(NamedTuple):
    """A file's profile, with what else reading it has shown."""

    profile: Profile
    missing: Flags  # for each step: whether the file lacks it, or a count's long gap covers it
    taken: str  # sheet, column, unit, step, first stamp and litres a day, in one line
    is_ours: bool = False  # whether dhw-fmu or DHWcalc wrote the file, so that it says all


class _Origin(NamedTuple):
    """Where in its file a profile is from."""

    columns: Iterable[str]
    unit: FlowUnit
    times: Iterable[str] = ()
    sheet: str = ""
    moved: tuple[Ints, Ints] | None = None  # the first and last time, before and after a zone


def recording_of(
    table: Table,
    options: ReadOptions,
    format_unit: str | None = None,
    known: Timing | None = None,
    mark_gaps: bool = False,
    beside: Temperatures = UNKNOWN,
) -> Recording:
    """`format_unit`, `known` and `beside` are what the file's format and its companions say."""
    ours = bool(known or (table.named("flow_l_per_h") and table.named("heat_flow_w")))
    steps, origin = _found(table, options, format_unit, known, mark_gaps, ours)
    del table
    unit = origin.unit
    profile = _profile(steps, unit, beside, ours)
    means_no_flow = options.draws or options.gaps == "zero"  # which time without a row then does
    if means_no_flow:
        profile = dataclasses.replace(profile, padding_s=_beyond_own_days(profile, origin.moved))
    lead = (steps.timing.lead_steps, 0)
    filled = np.pad(steps.filled, lead, constant_values=True)
    missing = steps.filled & bool(unit.counter or not (options.gaps or options.draws))
    missing = np.pad(missing, lead, constant_values=not means_no_flow)
    if options.draws:
        filled |= _dry_days(profile)
    notes = checks.gap_notes(profile, filled & ~missing if mark_gaps else filled)
    notes += [] if ours else checks.peak_notes(profile)
    profile = dataclasses.replace(profile, notes=(*profile.notes, *notes)) if notes else profile
    return Recording(profile, missing, _taken(profile, steps.timing, origin), ours)


def _dry_days(profile: Profile) -> Flags:
    """Mark the steps of the days without a draw, of which a list of draws says nothing."""
    flow, step_s = profile.flow_l_per_h, profile.step_s
    firsts = np.union1d(0, np.arange(profile.padding_s[0] // step_s, len(flow), DAY_S // step_s))
    return np.repeat(np.add.reduceat(flow, firsts) == 0, np.diff(firsts, append=len(flow)))


def _found(
    table: Table,
    options: ReadOptions,
    format_unit: str | None,
    known: Timing | None,
    mark_gaps: bool,
    ours: bool,
) -> tuple[Steps, _Origin]:
    """Take all that outlasts the table's cells, which are most of a long file's memory."""
    columns = typed_columns(table, options)
    axis = _time_axis(columns, options)
    on_options = checks.option_notes(columns, axis, options)
    quantities = find_quantities(columns, axis, options, format_unit)
    readings = take_readings(columns, axis, quantities, options, mark_gaps, trusted=ours)
    steps = laid_on_steps(readings, axis, options, known, mark_gaps)
    if moved := _moved_ends(axis, readings):
        steps = in_own_years(steps, moved[0])

    table, unit, timing = columns.table, readings.unit, steps.timing
    notes = (
        *(*table.notes, *(axis.notes if axis else ()), *readings.notes, *timing.notes),
        *on_options,
        *_lead_notes(timing, unit, options),
        *([FROM_HEAT] if unit.heat else []),
    )
    times = [c for c in (axis.columns if axis else ()) if c.header or not table.stacked]
    names = [table.name_of(quantity.column) for quantity in quantities]
    origin = _Origin(names, unit, list(map(table.name_of, times)), table.sheet, moved)
    return steps._replace(timing=timing._replace(notes=notes)), origin


def _time_axis(columns: Columns, options: ReadOptions) -> TimeAxis | None:
    """Find the times. If they cannot be read, the rows may still be one step after the other."""
    try:
        return find_time_axis(columns, options)
    except InputError as error:
        if isinstance(error, OpenQuestion) or options.draws:
            raise
        raise ask(message_of(error), WITHOUT_TIMES) from None


def without_gaps(profile: Profile, timing: Timing, columns: list[str], unit: FlowUnit) -> Recording:
    """For a format that has a reader of its own."""
    missing = np.zeros(len(profile.flow_l_per_h), np.bool_)
    if unit.heat:
        profile = dataclasses.replace(_with_heat_read(profile), notes=(*profile.notes, FROM_HEAT))
    return Recording(profile, missing, _taken(profile, timing, _Origin(columns, unit)))


def _moved_ends(axis: TimeAxis | None, readings: Readings) -> tuple[Ints, Ints] | None:
    """If a time zone moves the first or the last reading: their times before and after that."""
    if axis is None or readings.seconds is None:
        return None
    shifts_s = axis.seconds[readings.rows][[0, -1]] - axis.written[readings.rows][[0, -1]]
    ends = readings.seconds[[0, -1]]
    return (ends - shifts_s, ends) if shifts_s.any() else None


def _lead_notes(timing: Timing, unit: FlowUnit, options: ReadOptions) -> list[str]:
    if not timing.lead_steps or options.gaps == "zero":
        return []
    lead = step_text(timing.lead_steps * timing.step_s)
    note = Message("The data start {span} after midnight; zeros fill that time.", span=lead)
    if timing.lead_steps > 1 or unit.counter or options.stamps:
        return [note]
    flag = Flag("stamps", "end")
    return [note, Message("If each time stamp marks the end of its step, give {flag}.", flag=flag)]


def _profile(steps: Steps, unit: FlowUnit, known: Temperatures, ours: bool) -> Profile:
    tap_c, cold_c, circulation_w = steps.beside
    profile = assembled(steps.flow_l_per_h, steps.timing, tap_c, cold_c, known, circulation_w)
    if unit.heat:
        return _with_heat_read(profile)
    return with_own_cold(profile, cold_c, steps.timing) if ours else profile


def _with_heat_read(profile: Profile) -> Profile:
    """Heat was turned into litres at the usual temperatures, and the file may have its own."""
    return with_heat_of(profile, profile.flow_l_per_h * (WH_PER_L_K * HEAT_RISE_K))


def _beyond_own_days(profile: Profile, moved: tuple[Ints, Ints] | None) -> tuple[int, int]:
    """The seconds at each end that are only there because a time zone moves the days."""
    if moved is None:
        return 0, 0
    written, standard = moved
    own_s = int(written[1] // DAY_S - written[0] // DAY_S + 1) * DAY_S
    spare_s = round(profile.days * DAY_S) - own_s
    lead_s = min(int(standard[0] - written[0]) % DAY_S, spare_s)
    return (lead_s, spare_s - lead_s) if spare_s > 0 else (0, 0)


def _taken(profile: Profile, timing: Timing, origin: _Origin) -> str:
    """column "Volume" in l, steps of 1 h from 2027-03-15 00:00 by column "Time", 100 l/day"""

    def listed(names: Iterable[str]) -> str:
        return " + ".join(name if name.isdecimal() else shown(name) for name in names)

    values = {"names": listed(origin.columns), "unit": origin.unit.name}
    parts = [Message("sheet {name}", name=shown(origin.sheet))] if origin.sheet else []
    if origin.unit.counter:
        parts.append(Message("column {names} as a count in {unit}", **values))
    else:
        parts.append(Message("column {names} in {unit}", **values))
    start = clock_text(profile.year, profile.start_day, timing.lead_steps * timing.step_s)
    steps = Message("steps of {step} from {start}", step=step_text(profile.step_s), start=start)
    if origin.times:
        steps = Message("{steps} by column {names}", steps=steps, names=listed(origin.times))
    daily = Message("{litres} l/day", litres=amount(profile.volume_l / profile.covered_days))
    return joined([*parts, steps, daily])
