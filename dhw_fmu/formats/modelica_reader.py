"""Reads a table for Modelica's CombiTimeTable, ours or another tool's."""

import re
from typing import NamedTuple

import numpy as np

from ..core.as_text import amount, shown
from ..core.calendar import days_in
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.units import DAY_S, HOUR_S, Floats, Ints
from ..tables.cells.columns import Columns, typed_columns
from ..tables.cells.gathering import table_of_rows
from ..tables.cells.limits import check_length
from ..tables.cells.table import Column, Table
from ..tables.cells.unit_names import FlowUnit
from ..tables.options import CHOICES, TIME_UNITS_S, ReadOptions
from ..tables.questions import ask, give
from ..tables.stages import Recording, without_gaps
from ..tables.time.headers import part_named
from ..tables.time.placement import Timing
from ..tables.water.assembly import assembled, with_own_cold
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


class _Layout(NamedTuple):
    """The columns of a table, counted from 1."""

    flow: int = 2
    unit: str | None = None
    tap: int | None = None
    cold: int | None = None
    circulation: int | None = None


# The tables that we write, by their name and width.
_LAYOUTS = {
    ("dhw", 6): _Layout(2, "l/h", 3, 4),
    ("dhw", 7): _Layout(2, "l/h", 3, 4, 7),
    ("dhwcalc", 5): _Layout(3, "kg/s", 5),
}


def read(text: str, options: ReadOptions) -> Recording:
    """Read a table whose rows hold until the next or, if stamped at their ends, since the last."""
    head, *others = _HEAD.finditer(text)
    if others:
        raise refusal("the file holds several tables. Save the one with the flow by itself.")
    table, comments = _table_after(head), text[: head.start()]
    columns = typed_columns(table, ReadOptions(decimal="point"))
    remarks = re.findall("#(.*)", text[: head.end() + 2000])
    known = read_timing_comment(comments)
    timing, repeats = _timing(columns, _time_unit(columns, remarks, known, options), known, options)

    def held(column: Column) -> Floats:
        return np.repeat(columns.full(column)[: len(repeats)], repeats)

    layout = _layout(head[1], len(table.columns), comments, options)
    chosen = list(dict.fromkeys(map(table.chosen, options.columns or [layout.flow])))
    is_own_flow = chosen == [table.columns[layout.flow - 1]]
    said = parse_unit(layout.unit) if layout.unit and is_own_flow else None
    in_remarks = set(filter(None, map(unit_in_title, remarks)))
    if not said and len(table.columns) == 2 and len(in_remarks) == 1:
        said = in_remarks.pop()
    unit = _flow_unit(options, said, head[1])
    notes = []
    if said and not np.isclose(said.size, unit.size, atol=0):
        note = Message(
            "The file gives its flow in {unit}, but {flag} is used.",
            unit=said.name,
            flag=Flag("unit", options.unit or ""),
        )
        notes.append(note)
    by_row = np.sum([columns.full(column) for column in chosen], axis=0) * unit.size
    if not known:  # in our own tables the last row is only the end
        notes += _notes_on_ends(by_row, repeats, options)
    timing, flows = timing._replace(notes=tuple(notes)), np.repeat(by_row[: len(repeats)], repeats)
    whole = np.rint(flows)  # whole l/h come back whole from twelve digits of kg/s
    flows = np.where(np.abs(flows - whole) <= 1e-11 * whole, whole, flows)
    tap_c, cold_c, circulation_w = (
        held(table.chosen(place)) if place else None
        for place in (layout.tap, layout.cold, layout.circulation)
    )
    if layout.circulation and table.chosen(layout.circulation) in chosen:
        circulation_w = None  # as it is read as the water
    profile = assembled(flows, timing, tap_c, cold_c, circulation_w=circulation_w)
    profile = with_own_cold(profile, cold_c, timing)
    return without_gaps(profile, timing, list(map(table.name_of, chosen)), unit)


def _notes_on_ends(flows: Floats, repeats: Ints, options: ReadOptions) -> list[Message]:
    """Name a first or last row with flow that holds for no time."""
    if options.stamps == "end" and flows[0] and not repeats[0]:
        return [Message("The first row ends at time 0, so its flow is not counted.")]
    if len(repeats) == len(flows) or not flows[-1]:
        return []
    note = Message(
        "The last row only marks the end, so its flow of {flow} l/h is not counted. If each time "
        "marks the end of its step, give {flag}.",
        flow=amount(float(flows[-1])),
        flag=Flag("stamps", "end"),
    )
    return [note]


def _table_after(head: re.Match[str]) -> Table:
    text, count, width = head.string, int(head[2]), int(head[3])
    body = re.sub("#.*", "", text[head.end() :]).split("\n")
    first_line = text.count("\n", 0, head.end()) + 1
    cells = (line.replace(",", " ").replace(";", " ").split() for line in body)
    table = table_of_rows(enumerate(cells, first_line))
    if (len(table.columns[0].lines), len(table.columns)) != (count, width) or min(count, width) < 2:
        raise refusal(
            "line {line} announces {count} {count:row|rows} of {width} {width:column|columns}, but "
            "{rows} of {columns} {rows:follows|follow}. Check that the file is whole and has "
            "decimal points.",
            line=first_line,
            count=count,
            width=width,
            rows=len(table.columns[0].lines),
            columns=len(table.columns),
        )
    return table


def _layout(name: str, width: int, comments: str, options: ReadOptions) -> _Layout:
    if own := _LAYOUTS.get((name.lower(), width)):
        return own
    if width > 2 and not options.columns:
        raise ask(
            Message(
                "table {table} has {width} {width:column|columns}.", table=shown(name), width=width
            ),
            Message("Give {flag}, counted from 1.", flag=Flag("column")),
            map(str, range(2, width + 1)),
        )
    nominal = re.search(r"^# nominal flow = (\S+ kg/s)", comments.lower(), re.MULTILINE)
    return _Layout(unit=nominal[1] if nominal else None)


def _flow_unit(options: ReadOptions, said: FlowUnit | None, table: str) -> FlowUnit:
    unit = parse_unit(options.unit) if options.unit else said
    if unit is None or unit.per_hour is None:
        raise ask(
            Message("table {table} needs the unit of its flow.", table=shown(table)),
            Message(
                "Give {flag}, such as kg/s. For fractions of a nominal flow, give that flow, as "
                "in 0.33kg/s.",
                flag=Flag("unit"),
            ),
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
        problem = Message("times up to {last:g} may be minutes or hours.", last=float(last))
        raise ask(problem, give("time_unit", "s", "min", "h"), CHOICES["time_unit"])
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
        (np.flatnonzero(times % 1), Message("is not a whole second. Round it.")),
        (np.flatnonzero(spans < 0) + 1, Message("is earlier than the time before. Sort the rows.")),
    ):
        if len(wrong):
            raise column.fault(int(wrong[0]), problem)
    seconds = times.astype(np.int64)
    common_s = int(np.gcd.reduce(np.append(seconds, HOUR_S)))
    step_s = options.input_step_s or known.get("step_s") or common_s
    if (seconds % step_s).any():
        off_step = Message("is off the step of {step_s} s.", step_s=step_s)
        raise column.fault(int(np.argmax(seconds % step_s > 0)), off_step)
    if options.stamps == "end":  # the first row lasts as long as the second, but not before time 0
        seconds = np.append(max(seconds[0] - int(spans[0]), min(seconds[0], 0)), seconds)
    elif (spans == spans[0]).all() and seconds[-1] % DAY_S and (times[-1] + spans[0]) % DAY_S == 0:
        # A table with a row for every step has no end mark if its last step completes a day.
        seconds = np.append(seconds, seconds[-1] + int(spans[0]))
    repeats = np.diff(seconds) // step_s
    check_length(int(repeats.sum()), step_s)
    day, lead_s = divmod(int(seconds[0]), DAY_S)
    year = known.get("year")
    return Timing(step_s, day % days_in(year) + 1, year, lead_s // step_s), repeats
