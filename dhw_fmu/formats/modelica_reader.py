"""Reads a table for Modelica's CombiTimeTable, ours or another tool's."""

import re

import numpy as np

from ..core.calendar import days_in
from ..core.errors import InputError, shown
from ..core.units import DAY_S, HOUR_S, Floats, Ints
from ..tables.cells.columns import Columns, typed_columns
from ..tables.cells.gathering import table_of_rows
from ..tables.cells.limits import check_length
from ..tables.cells.table import Column
from ..tables.cells.unit_names import FlowUnit
from ..tables.options import CHOICES, TIME_UNITS_S, ReadOptions
from ..tables.questions import OpenQuestion
from ..tables.stages import Recording, without_gaps
from ..tables.time.numbered import part_named
from ..tables.time.placement import Timing
from ..tables.water.assembly import assembled
from ..tables.water.quantity import unit_in_title
from ..tables.water.units import parse_unit
from .companion import read_timing_comment

# A table that ends after so many seconds is likelier a day, a week or a year of minutes or hours.
_WHOLE_PERIODS = (24, 168, 1440, 8760, 8784, 10080, 525600)
_HEAD = re.compile(
    r"^[ \t]*(?:double|float)\s+(\w+)\s*\(\s*(\d+)\s*[,;]\s*(\d+)\s*\).*$", re.M | re.I
)


def is_table(text: str) -> bool:
    return bool(_HEAD.search(text[:20_000]))


def read(text: str, options: ReadOptions) -> Recording:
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
    columns = typed_columns(table, ReadOptions(decimal="point"))
    remarks = re.findall("#(.*)", text[: head.end() + 2000])
    known = read_timing_comment(comments)
    timing, repeats = _timing(columns, _time_unit(columns, remarks, known, options), known, options)

    def held(column: Column) -> Floats:
        return np.repeat(columns.full(column)[: len(repeats)], repeats)

    nominal = re.search(r"^# nominal flow = (\S+ kg/s)", comments.lower(), re.MULTILINE)
    layouts: dict[tuple[str, int], tuple[int, str | None, int | None, int | None]] = {
        ("dhw", 6): (2, "l/h", 3, 4),
        ("dhwcalc", 5): (3, "kg/s", 5, None),
    }
    flow, own, tap, cold = layouts.get((name, width), (2, nominal and nominal[1], None, None))
    if not options.columns and width > 2 and (name, width) not in layouts:
        message = f"table {shown(head[1])} has {width} columns. Give --column, from 1."
        raise OpenQuestion(message, "column", map(str, range(2, width + 1)))
    chosen = list(dict.fromkeys(map(table.chosen, options.columns or [flow])))
    said = parse_unit(own) if own and chosen == [table.columns[flow - 1]] else None
    in_remarks = set(filter(None, map(unit_in_title, remarks))) if width == 2 else set()
    said = said or (in_remarks.pop() if len(in_remarks) == 1 else None)
    unit = _flow_unit(options, said, head[1])
    if said and not np.isclose(said.size, unit.size, atol=0):
        note = f"The file gives its flow in {said.name}, but --unit {options.unit} is used."
        timing = timing._replace(notes=(note,))
    flows = np.sum([held(column) for column in chosen], axis=0) * unit.size
    whole = np.rint(flows)  # whole l/h come back whole from twelve digits of kg/s
    flows = np.where(np.abs(flows - whole) <= 1e-11 * whole, whole, flows)
    tap_c, cold_c = (held(table.chosen(place)) if place else None for place in (tap, cold))
    profile = assembled(flows, timing, tap_c, cold_c)
    return without_gaps(profile, timing, list(map(table.name_of, chosen)), unit)


def _flow_unit(options: ReadOptions, said: FlowUnit | None, table: str) -> FlowUnit:
    unit = parse_unit(options.unit) if options.unit else said
    if unit is None or unit.per_hour is None:
        raise OpenQuestion(
            f"table {shown(table)} needs the unit of its flow. Give --unit, such as kg/s; for "
            "fractions of a nominal flow, give that flow, as in --unit 0.33kg/s.",
            "unit",
        )
    return unit


def _time_unit(
    columns: Columns, remarks: list[str], known: dict[str, int], options: ReadOptions
) -> str:
    """Seconds, as Modelica has it, unless something speaks for a `timeScale`."""
    named = re.search(r"(?i)\b(?:time|zeit) ?(?:in |[\[(])\w+", " ".join(remarks))
    unit = options.time_unit or (part_named(named[0]) if named else None)
    if unit in TIME_UNITS_S or known:
        return unit if unit in TIME_UNITS_S else "s"
    before, last = columns.full(columns.table.columns[0])[-2:]
    if {last, 2 * last - before} & set(_WHOLE_PERIODS):
        raise OpenQuestion(
            f"times up to {last:g} may be minutes or hours. Give --time-unit s, min or h.",
            "time_unit",
            CHOICES["time_unit"],
        )
    return "s"


def _timing(
    columns: Columns, unit: str, known: dict[str, int], options: ReadOptions
) -> tuple[Timing, Ints]:
    """The timing, and for how many steps each row holds."""
    column = columns.table.columns[0]
    times = columns.full(column)
    if unit != "s":
        times = np.rint(times * TIME_UNITS_S[unit])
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
