"""Reads a table for Modelica's CombiTimeTable, ours or another tool's."""

import re

import numpy as np

from ..core.calendar import days_in
from ..core.errors import InputError, shown
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S, Floats, Ints
from ..tables.assembly import assembled
from ..tables.cells import table_of_rows
from ..tables.numbers import non_negative
from ..tables.options import ReadOptions
from ..tables.steps import Timing, check_length
from ..tables.table import Column, Table
from ..tables.units import parse_unit
from .companion import read_timing_comment

_HEAD = re.compile(
    r"^[ \t]*(?:double|float)\s+(\w+)\s*\(\s*(\d+)\s*[,;]\s*(\d+)\s*\).*$", re.M | re.I
)


def is_table(text: str) -> bool:
    return bool(_HEAD.search(text[:20_000]))


def read(text: str, options: ReadOptions) -> Profile:
    """A table whose rows hold until the next. The last row only marks the end."""
    head, *others = _HEAD.finditer(text)
    if others:
        raise InputError("the file holds several tables. Save the one with the flow by itself.")
    name, count, width = head[1].lower(), int(head[2]), int(head[3])
    body = re.sub("#.*", "", text[head.end() :]).split("\n")
    first_line = text.count("\n", 0, head.end()) + 1
    cells = (line.replace(",", " ").replace(";", " ").split() for line in body)
    table = table_of_rows(enumerate(cells, first_line))
    if (len(table.columns[0].lines), len(table.columns)) != (count, width) or min(count, width) < 2:
        raise InputError(
            f"line {first_line} announces {count} rows of {width} columns, but "
            f"{len(table.columns[0].lines)} of {len(table.columns)} follow. Check that the file is "
            "whole and has decimal points."
        )
    comments = text[: head.start()]
    timing, repeats = _timing(table, read_timing_comment(comments), options)

    def held(column: Column) -> Floats:
        return np.repeat(non_negative(column, table, "point")[: len(repeats)], repeats)

    nominal = re.search(r"^# nominal flow = (\S+ kg/s)", comments.lower(), re.MULTILINE)
    layouts: dict[tuple[str, int], tuple[int, str | None, int | None, int | None]] = {
        ("dhw", 6): (2, "l/h", 3, 4),
        ("dhwcalc", 5): (3, "kg/s", 5, None),
    }
    flow, unit, tap, cold = layouts.get((name, width), (2, nominal and nominal[1], None, None))
    if options.column is None and width > 2 and (name, width) not in layouts:
        raise InputError(f"table {shown(head[1])} has {width} columns. Give --column, from 1.")
    unit = options.unit or (unit if options.column in (None, flow, str(flow)) else None)
    if unit is None:
        raise InputError(
            f"table {shown(head[1])} gives no unit. Give --unit; for fractions of a nominal flow, "
            "give that flow, as in --unit 0.33kg/s."
        )
    litres, per_hour, _ = parse_unit(unit)
    if per_hour is None:
        raise InputError("a Modelica table holds flows. Give a --unit such as kg/s.")
    flows = held(table.chosen(options.column or flow)) * (litres * per_hour)
    whole = np.rint(flows)  # whole l/h come back whole from twelve digits of kg/s
    flows = np.where(np.abs(flows - whole) <= 1e-11 * whole, whole, flows)
    tap_c, cold_c = (held(table.chosen(place)) if place else None for place in (tap, cold))
    return assembled(flows, timing, tap_c, cold_c)


def _timing(table: Table, known: dict[str, int], options: ReadOptions) -> tuple[Timing, Ints]:
    """The timing, and for how many steps each row holds."""
    column = table.columns[0]
    times = non_negative(column, table, "point")
    spans = np.diff(times)
    for wrong, problem in (
        (np.flatnonzero(times % 1), "is not a whole second. Round it."),
        (np.flatnonzero(spans < 0) + 1, "is earlier than the time before. Sort the rows."),
    ):
        if len(wrong):
            raise column.fault(int(wrong[0]), problem)
    seconds = times.astype(np.int64)
    common_s = int(np.gcd.reduce(np.append(seconds, HOUR_S)))
    step_s = options.input_step_s or known.get("step_s") or common_s
    if (seconds % step_s).any():
        raise column.fault(int(np.argmax(seconds % step_s > 0)), f"is off the step of {step_s} s.")
    repeats = np.diff(seconds) // step_s
    # A table with a row for every step has no end mark if its last step completes a day.
    if (spans == spans[0]).all() and seconds[-1] % DAY_S and (times[-1] + spans[0]) % DAY_S == 0:
        repeats = np.append(repeats, repeats[0])
    check_length(int(repeats.sum()), step_s)
    day, lead_s = divmod(int(seconds[0]), DAY_S)
    year = known.get("year")
    return Timing(step_s, day % days_in(year) + 1, year, lead_s // step_s), repeats
