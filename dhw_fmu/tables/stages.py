"""Sends a table through the stages, once. What cannot be told is asked."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.calendar import first_date
from ..core.errors import shown, step_text
from ..core.profile import Profile
from ..core.units import Flags
from ..writing.summary import amount
from .cells.columns import typed_columns
from .cells.table import Table
from .cells.unit_names import FlowUnit
from .options import ReadOptions
from .time.axis import find_time_axis
from .time.placement import Timing
from .water.assembly import UNKNOWN, Temperatures, assembled
from .water.laying import laid_on_steps
from .water.quantity import find_quantities
from .water.readings import take_readings


class Recording(NamedTuple):
    """A file's profile, with what else reading it has shown."""

    profile: Profile
    missing: Flags  # for each step: whether the file lacks it, or a count's long gap covers it
    taken: str  # sheet, column, unit, step, first stamp and litres a day, in one line


def recording_of(
    table: Table,
    options: ReadOptions,
    format_unit: str | None = None,
    known: Timing | None = None,
    mark_gaps: bool = False,
    beside: Temperatures = UNKNOWN,
) -> Recording:
    """`format_unit`, `known` and `beside` are what the file's format and its companions say."""
    columns = typed_columns(table, options)
    axis = find_time_axis(columns, options)
    quantities = find_quantities(columns, axis, options, format_unit)
    readings = take_readings(columns, axis, quantities, options, mark_gaps)
    flow, timing, (tap_c, cold_c), missing = laid_on_steps(
        readings, axis, options, known, mark_gaps
    )

    notes = [*table.notes, *(axis.notes if axis else ()), *readings.notes, *timing.notes]
    if timing.lead_steps and options.gaps != "zero":
        lead = step_text(timing.lead_steps * timing.step_s)
        notes.append(f"The data start {lead} after midnight; zeros fill that time.")
        if timing.lead_steps == 1 and not (readings.unit.counter or options.stamps):
            notes.append("If each time stamp marks the end of its step, give --stamps end.")
    found = [columns.table.name_of(quantity.column) for quantity in quantities]
    unit, sheet = readings.unit, table.sheet
    del table, columns, axis, quantities, readings  # a long file's cells are most of the memory
    profile = assembled(flow, timing._replace(notes=tuple(notes)), tap_c, cold_c, beside)
    missing = np.pad(missing, (timing.lead_steps, 0), constant_values=options.gaps != "zero")
    return Recording(profile, missing, _taken(profile, timing, found, unit, sheet))


def without_gaps(profile: Profile, timing: Timing, columns: list[str], unit: FlowUnit) -> Recording:
    """For a format that has a reader of its own."""
    missing = np.zeros(len(profile.flow_l_per_h), np.bool_)
    return Recording(profile, missing, _taken(profile, timing, columns, unit))


def _taken(
    profile: Profile, timing: Timing, columns: Iterable[str], unit: FlowUnit, sheet: str = ""
) -> str:
    """sheet "March", column "Volume" in l, steps of 1 h from 2027-03-15 00:00, 100 l/day"""
    names = " + ".join(name if name.isdecimal() else shown(name) for name in columns)
    date, lead_s = first_date(profile.year, profile.start_day), timing.lead_steps * timing.step_s
    day = date.isoformat() if profile.year else f"{date.day} {date:%B}"
    return (
        f"{f'sheet {shown(sheet)}, ' if sheet else ''}column {names} "
        f"{'as a count ' if unit.counter else ''}in {unit.name}, steps of "
        f"{step_text(profile.step_s)} from {day} {lead_s // 3600:02}:{lead_s // 60 % 60:02}, "
        f"{amount(profile.volume_l / profile.days)} l/day"
    )
