"""Which rows are readings: not those that repeat another, stray far off or are only layout."""

import re

import numpy as np

from ...core.as_text import amount, shown, step_text
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import DAY_S, Flags, Floats, Ints
from ..cells.columns import Columns
from ..cells.table import Table, lines_text
from ..cells.unit_names import FlowUnit
from ..options import ReadOptions
from ..questions import DRAWS, OpenQuestion, ask
from ..time.axis import TimeAxis
from ..time.grid import grid_of_repeats
from ..time.order import far_ends
from ..time.placement import step_of_year
from .quantity import Quantity

Rows = Ints | slice  # of the table; -1 for a row of empty cells


def untimed_rows(table: Table, options: ReadOptions, mark_gaps: bool) -> Rows:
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
    if options.gaps:
        is_layout = whole(len(lines)) and not whole(len(lines) + len(blank))
    else:
        among_rows = len(inner) > 2 or (inner > lines[0]).any()
        is_layout = not as_steps and (whole(len(lines)) or not among_rows)
        if not is_layout and not (mark_gaps and len(blank) < len(lines)):
            advice = Message(
                "If empty lines are steps without flow, give {flag}; else remove them.",
                flag=Flag("gaps", "zero"),
            )
            raise ask(Message("line {line} is empty.", line=int(blank[0])), advice)
    if is_layout:
        return slice(None)
    rows = np.full(len(lines) + len(blank), -1)
    rows[np.arange(len(lines)) + np.searchsorted(blank, lines)] = np.arange(len(lines))
    return rows


def without_repeats(
    columns: Columns, axis: TimeAxis, rows: Ints, quantities: list[Quantity], notes: list[str]
) -> Ints:
    """Drops rows that say nothing new, as where exports overlap. Others at one time are asked
    about, unless they are a count's or follow each other within a second."""
    seconds, unit = axis.seconds[rows], quantities[0].unit
    if np.diff(seconds).all():
        return rows
    values = np.column_stack([quantity.values for quantity in quantities])
    rows = rows[np.lexsort((~np.isnan(values[rows]).all(axis=1), seconds))]  # empty ones first
    again = np.flatnonzero(np.diff(seconds) == 0)
    earlier, later = values[rows[again]], values[rows[again + 1]]
    differ: Flags = (~np.isnan(earlier) & (earlier != later)).any(axis=1)
    changes = np.diff(np.unique(seconds))
    on_change = bool(unit.per_hour) and axis.columns[0].header == "last_changed"
    if unit.counter:
        coarse = 2 * len(again) >= len(rows) and not (seconds % 300).any()
        falls_often = 4 * (later < earlier).any(axis=1).sum() > len(changes) + 4
        unexplained = differ & (coarse or falls_often)
    else:
        # Two alike may be two pulses where the rows have gaps, or two taps where a label differs.
        sparse = len(changes) < 3 or changes.mean() > 1.25 * changes.min()
        labels = (column.grouped()[1] for column in columns.labels)
        named_apart = np.any([which[rows[again]] != which[rows[again + 1]] for which in labels], 0)
        unexplained = differ | ((earlier > 0).any(axis=1) & (sparse | named_apart))
    if unexplained.any() and not on_change:
        copies = ~unexplained & (earlier > 0).any(axis=1) & (np.abs(np.diff(rows))[again] > 1)
        row = int(rows[again[unexplained.argmax()] + 1])
        raise _ask_why_at_once(axis, row, unit, overlap=bool(copies.sum() > unexplained.sum()))
    lines = axis.columns[0].lines[rows[again]]
    if not differ.all():
        same = lines_text(lines[~differ])
        notes.append(Message("Skipped, as another row says the same: {lines}.", lines=same))
    if on_change and differ.any():
        at = lines_text(lines[differ])
        notes.append(Message("The flow changes again within the same second at {lines}.", lines=at))
    return np.delete(rows, again[~differ] if unit.counter else again)


def _ask_why_at_once(axis: TimeAxis, row: int, unit: FlowUnit, overlap: bool) -> OpenQuestion:
    """Only volumes can be added up, on their own step, and not those of exports that `overlap`."""
    column, grid = axis.columns[0], grid_of_repeats(axis.seconds)
    problem = Message("is a duplicate time stamp in column {name}.", name=shown(column.header or 1))
    advice = Message(
        "Give {column} if another column holds the time, or {where} for one of several sensors.",
        column=Flag("time_column"),
        where=Flag("where"),
    )
    if not (unit.counter or overlap or (unit.per_hour and grid)):
        flags: str = DRAWS
        if grid:
            step = Flag("input_step_s", step_text(grid.step_s).replace(" ", ""))
            flags = Message("{one} and {other}", one=DRAWS, other=step)
        adding = Message("Only if each is water of its own, {flags} can add them up.", flags=flags)
        advice = joined([adding, advice], " ")
    remove = Message("If one row repeats or corrects another, remove the other.")
    return ask(column.about(row, problem), joined([remove, advice], " "))


def at_own_step(axis: TimeAxis, rows: Rows, water: Quantity, holds: bool) -> Rows:
    """Without the empty cells of a column that has a longer step than its table, as EnergyPlus's
    hourly ones have, or whose values hold until the next."""
    filled = np.flatnonzero(~np.isnan(water.values[rows]))
    if len(filled) in (0, len(water.values[rows])):
        return rows
    every = np.arange(len(axis.seconds))[rows]
    if holds:
        return every[np.union1d(filled, [0, len(every) - 1])]
    if 1 < len(filled) <= len(axis.seconds) / 2:
        says_so = re.search(r"\((Hourly|Daily)\)", water.column.header)
        even = len(set(np.diff(axis.seconds[every[filled]]))) == 1
        if even and (says_so or 0 in water.values[every[filled]]):
            return every[filled]
    return rows


def without_strays(
    axis: TimeAxis, rows: Rows, quantities: list[Quantity], options: ReadOptions, notes: list[str]
) -> tuple[Rows, Ints]:
    """The rows and their times, after a look at the few that lie far before or after the rest."""
    seconds = axis.seconds[rows]
    far = far_ends(seconds)
    if not far.any() or (~far).sum() < 2 or options.outliers == "keep":
        return rows, seconds
    rows, unit = np.arange(len(axis.seconds))[rows], quantities[0].unit
    step_s = int(np.median(np.diff(seconds[~far])))
    lines = lines_text(axis.columns[0].lines[rows[far]])
    if (mended := _with_dates_corrected(rows, seconds, far, step_s)) is not None:
        note = Message(
            "The date at {lines} lies far from the others, and is corrected to fit them.",
            lines=lines,
        )
        notes.append(note)
        return rows, mended
    litres = np.nansum([np.maximum(q.values[rows], 0) * q.unit.size for q in quantities], axis=0)
    if unit.counter:
        lost_l = _rise_over_strays(litres, far)
        per_second = np.diff(litres[~far]).clip(0).sum() / max(np.ptp(seconds[~far]), 1)
        usual_l = per_second * np.ptp(seconds)
        if usual_l / 10 < lost_l < usual_l * 10:  # a true reading, such as the last year's
            return rows, seconds
    else:
        lost_l = float(litres[far].sum() * (step_s / 3600 if unit.per_hour else 1))
    if lost_l and not (unit.counter or options.outliers):
        advice = Message(
            "Give {drop} to leave out such rows with their {litres} l, or {keep} if the time is "
            "right.",
            drop=Flag("outliers", "drop"),
            litres=amount(lost_l),
            keep=Flag("outliers", "keep"),
        )
        problem = Message("lies further from the other times than those span.")
        raise ask(axis.columns[0].about(int(rows[far][0]), problem), advice)
    note = Message(
        "Left out with {litres} l, as the time lies far from the others: {lines}.",
        litres=amount(lost_l),
        lines=lines,
    )
    notes.append(note)
    return rows[~far], seconds[~far]


def _with_dates_corrected(rows: Ints, seconds: Ints, far: Flags, step_s: int) -> Ints | None:
    """If one stray row borders on the others in the file, at the time of day of the next step."""
    end, inner = (0, 1) if far[0] else (-1, -2)
    due_s = seconds[inner] + (step_s if end else -step_s)
    even = step_s < DAY_S and (np.diff(seconds[~far]) == step_s).mean() > 0.9
    borders = far.sum() == 1 and abs(rows[end] - rows[inner]) <= 1
    if not (borders and even) or (seconds[end] - due_s) % DAY_S:
        return None
    return np.where(far, due_s, seconds)


def _rise_over_strays(count: Floats, far: Flags) -> float:
    read, inner = count[count > 0], count[~far & (count > 0)]
    return float(max(inner[0] - read[0], 0) + max(read[-1] - inner[-1], 0)) if len(inner) else 0.0
