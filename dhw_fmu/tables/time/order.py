"""Puts the rows in the order of time, and asks why where two are at once."""

import re

import numpy as np

from ...core.errors import InputError, shown
from ...core.units import DAY_S, HOUR_S, Floats, Ints
from ..cells.columns import Columns
from ..cells.table import Column, listed
from ..questions import OpenQuestion
from .axis import TimeAxis
from .numbered import names_time
from .zones import on_night_of_change

_SOURCE = re.compile(
    r"(?i)entity|statistic|sensor|meter|device|serial|z(ä|ae)hler|ger(ä|ae)t|home|house|haus|"
    r"^_?(field|measurement|name|topic|channel|kanal|metric)$"
)
_MAX_SOURCES = 1000


def rows_in_order(
    columns: Columns, axis: TimeAxis, values: dict[Column, Floats], draws: bool
) -> tuple[Ints | slice, list[str]]:
    """The rows to take, with notes. Single draws may be at once."""
    way = slice(None, None, -1 if axis.newest_first else 1)
    changes = np.diff(axis.seconds[way])
    skips = axis.skipped is not None and axis.skipped.any()
    if not len(changes) or (changes[0] > 0 and (changes == changes[0]).all() and not skips):
        return way, []
    rows, notes = np.arange(len(axis.seconds))[way], []
    others = [c for c in columns.labels + columns.numeric if c not in (*values, *axis.columns)]
    _check_one_source(columns, others, axis, rows, draws)
    if axis.may_be_clock_time and not draws:
        _check_no_clock_change(axis, rows)
    if axis.skipped is not None and skips and not draws:
        notes.append(_skipped_note(axis, np.flatnonzero(axis.skipped), list(values.values())))
        rows = rows[~axis.skipped[rows]]
    if not axis.dated and "/" in axis.columns[0].first:
        rows = _without_design_days(axis, rows, notes)
    back = np.flatnonzero(np.diff(axis.seconds[rows]) < 0)
    if len(back) and not (axis.dated or draws):
        raise axis.columns[0].fault(
            int(rows[back[0] + 1]),
            "is earlier than the time before. Keep one run, with its rows in order.",
        )
    if len(back):
        rows = rows[np.argsort(axis.seconds[rows], kind="stable")]
        notes.append("The rows are sorted by their time.")
    return rows, notes


def _without_design_days(axis: TimeAxis, rows: Ints, notes: list[str]) -> Ints:
    """EnergyPlus prints each design day before the run period."""
    seconds = axis.seconds[rows]
    changes = np.diff(seconds)
    starts = np.append(0, np.flatnonzero((changes < 0) | (changes > 1.5 * DAY_S)) + 1)
    lengths = np.append(seconds[starts[1:] - 1], seconds[-1]) - seconds[starts]
    if len(starts) == 1 or lengths[:-1].max() >= DAY_S or np.median(changes) >= DAY_S:
        return rows
    if lengths[-1] < DAY_S:
        raise InputError("the file holds only design days. Simulate a run period.")
    notes.append(f"Passed over as design days: the first {starts[-1]} rows.")
    return rows[starts[-1] :]


def _check_one_source(
    columns: Columns, others: list[Column], axis: TimeAxis, rows: Ints, draws: bool
) -> None:
    seconds = axis.seconds[rows]
    clashes = 0 if draws else int((np.diff(seconds) <= 0).sum())
    for column in sorted(others, key=lambda other: not _SOURCE.search(other.header)):
        named = bool(_SOURCE.search(column.header))
        if not (named or clashes) or column.is_constant or names_time(column.header, True):
            continue
        names, which = column.grouped()
        if len(names) > min(_MAX_SOURCES, len(rows) - 1):
            continue
        if column in columns.numeric and (len(names) > len(rows) / 2 or "." in "".join(names)):
            continue
        order = np.argsort(which[rows], kind="stable")
        same = np.diff(which[rows][order]) == 0
        times, starts = seconds[order], np.flatnonzero(np.append(True, ~same))
        firsts, lasts = np.minimum.reduceat(times, starts), np.maximum.reduceat(times, starts)
        overlap = np.sort(firsts)[1:] <= np.sort(lasts)[:-1]
        # It tells sensors apart if they share a stretch of time, and that explains the clashes.
        explains = 2 * (same & (np.diff(times) <= 0)).sum() < clashes
        shared = np.sort(lasts)[:-1] - np.sort(firsts)[1:] > (0 if named else HOUR_S)
        if (named and column in columns.labels and overlap.any()) or (explains and shared.any()):
            header = columns.table.name_of(column)
            raise OpenQuestion(
                f"the rows are of several sensors: {listed(names)}. Give --where, such as "
                f'--where "{header}={names[0]}".',
                "where",
                (f"{header}={name}" for name in names),
            )


def _check_no_clock_change(axis: TimeAxis, rows: Ints) -> None:
    """An hour that is left out or repeated on such a night, among steps that are otherwise even."""
    seconds = axis.seconds[rows]
    changes = np.diff(seconds)
    usual = float(np.median(changes))
    slack = max(usual / 5, 2)
    even = (np.abs(changes - usual) <= slack).mean() >= 0.8 and usual <= 6 * HOUR_S
    odd = (changes < 0) & (changes >= -HOUR_S)
    if even:
        odd |= np.abs(np.abs(changes - usual) - HOUR_S) <= min(slack, 600)
    for place in np.flatnonzero(odd).tolist():
        after = int(seconds[place + 1])
        # An hour's gap is all that spring shows, so the rows around it must be whole.
        around = np.abs(changes[max(place - 3, 0) : place + 4] - usual) <= slack
        if on_night_of_change(after + 60) and (changes[place] <= 0 or (~around).sum() == 1):
            what = "repeats an hour" if changes[place] < usual else "comes after a gap of an hour"
            problem = (
                f"{what}, as if the clocks changed. Give --time-zone, such as Europe/Berlin, or "
                "UTC if they did not."
            )
            raise OpenQuestion(axis.columns[0].about(int(rows[place + 1]), problem), "time_zone")


def _skipped_note(axis: TimeAxis, skipped: Ints, values: list[Floats]) -> str:
    """Some exports keep rows for the hour that the clocks leave out, with nothing new in them."""
    for column in values:
        unchanged = (column[skipped] == column[skipped[0] - 1]) & (np.diff(column) >= 0).all()
        if (wrong := (column[skipped] > 0) & ~unchanged).any():
            raise axis.columns[0].fault(
                int(skipped[wrong.argmax()]),
                "is in the hour that the clocks leave out. If the stamps are in standard time, "
                "drop --time-zone.",
            )
    return (
        f"Passed over: line {axis.columns[0].lines[skipped[0]]}, in the hour that the clocks leave "
        "out. If the stamps are in standard time, drop --time-zone."
    )


def without_repeats(
    axis: TimeAxis, rows: Ints, values: Floats, last_holds: bool
) -> tuple[Ints, list[str]]:
    """Drops rows that say nothing new, as where exports overlap. With `last_holds`, rows of one
    second may also differ a little, as a count's do."""
    seconds, filled = axis.seconds[rows], ~np.isnan(values[rows])
    order = np.lexsort((filled, seconds))  # of rows at once, one with a value comes last
    rows, seconds = rows[order], seconds[order]
    again = np.append(np.diff(seconds) == 0, False)
    if not again.any():
        return rows, []
    earlier, later = values[rows[again]], values[rows[np.roll(again, 1)]]
    differ = ~np.isnan(earlier) & (earlier != later)
    changes = np.diff(seconds[~again])
    if not last_holds and (not len(changes) or changes.mean() > 1.25 * changes.min()):
        differ |= earlier > 0  # among rows with gaps between them, two alike may be two pulses
    if differ.any() and not (last_holds and differ.sum() < len(rows) / 4):
        row = int(rows[np.roll(again, 1)][differ.argmax()])
        raise _duplicate(axis, row)
    line = axis.columns[0].lines[rows[again][0]]
    more = f" and {again.sum() - 1} more" if again.sum() > 1 else ""
    return rows[~again], [f"Passed over as repeating a time stamp: line {line}{more}."]


def _duplicate(axis: TimeAxis, row: int) -> InputError:
    column = axis.columns[0]
    problem = (
        f"is a duplicate time stamp in {shown(column.header or 'its column')}. "
        "Remove one, or give --draws if such rows are to be added up, --where for one of several "
        "sensors, or --time-column if another column holds the time."
    )
    return OpenQuestion(column.about(row, problem), "draws", ["yes"])
