"""Reads DHWcalc's _Vdot file, which lists only the steps with flow."""

import numpy as np

from ...core.errors import refusal
from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import DAY_S
from ...tables.cells.columns import typed_columns
from ...tables.cells.limits import check_length
from ...tables.cells.table import Table
from ...tables.options import ReadOptions
from ...tables.questions import ask, ask_to_drop
from ...tables.stages import Recording, without_gaps
from ...tables.time.placement import Timing
from ...tables.water.assembly import Temperatures, assembled
from ...tables.water.units import parse_unit


def read_vdot(
    table: Table, options: ReadOptions, known: tuple[Timing, int] | None, beside: Temperatures
) -> Recording:
    """Lines of "flow;step". `known` is the log's timing and its number of steps."""
    if len(table.columns) != 2:
        raise refusal('a _Vdot file has "flow;step" in each line.')
    flows, numbers = map(typed_columns(table, options).full, table.columns)
    if known and options.input_step_s in (None, known[0].step_s):
        timing, steps = known
    elif options.input_step_s:
        per_day = DAY_S // options.input_step_s
        days = -(-int(numbers.max()) // per_day)
        steps = days * per_day
        note = Message(
            "Without its log, the profile ends with its last draw, on day {day}.", day=days
        )
        timing = Timing(options.input_step_s, notes=(note,))
    else:
        advice = Message("Put its _log.txt beside it, or give {flag}.", flag=Flag("input_step_s"))
        raise ask(Message("a _Vdot file has no step."), advice)
    check_length(steps, timing.step_s)
    wrong = np.flatnonzero(
        (numbers % 1 != 0) | (np.diff(numbers, prepend=0) < 1) | (numbers > steps)
    )
    if len(wrong):
        problem = Message(
            "is not a step after the one before, from 1 to {steps}. Correct it.", steps=steps
        )
        raise table.columns[1].fault(int(wrong[0]), problem)
    unit = parse_unit(options.unit or "l/h")
    if not unit.per_hour:
        raise ask_to_drop("unit", Message("a _Vdot file holds flows."))
    flow = np.zeros(steps)
    flow[numbers.astype(np.int64) - 1] = flows * unit.size
    return without_gaps(assembled(flow, timing, beside=beside), timing, ["1"], unit)
