"""Puts the rows in the order of time, and finds those that do not belong with the others."""

import re

import numpy as np

from ...core.errors import refusal
from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from ..cells.columns import Columns
from ..cells.table import Column, lines_text, listed
from ..questions import WITHOUT_TIMES, ask, ask_to_drop
from .axis import TimeAxis
from .headers import names_time
from .zones import on_night_of_change

_SOURCE = re.compile(
    r"(?i)entity|statistic|sensor|meter|device|serial|z(ä|ae)hler|ger(ä|ae)t|home|house|haus|"
    r"^_?(field|measurement|name|topic|channel|kanal|metric)$"
)
_MAX_SOURCES = 1000
_YEAR_S = 365 * DAY_S
_MIN_ROWS_FOR_STRAYS = 8
_CLOCK_RESET_S = 3650 * DAY_S  # as to 1970 or 2000, which may last for many rows
_MIN_STRAY_S = 28 * DAY_S  # among uneven rows, where a holiday may come after the first few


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
    check_one_source(columns, axis, list(values), draws)
    if axis.may_be_clock_time and not draws:
        _check_no_clock_change(axis, rows)
    if axis.skipped is not None and skips and not draws:
        notes.append(_skipped_note(axis, np.flatnonzero(axis.skipped), list(values.values())))
        rows = rows[~axis.skipped[rows]]
    if not (axis.dated or draws) and axis.marks == "end" and "/" in axis.columns[0].first:
        rows = _without_design_days(axis, rows, notes)
    back = np.flatnonzero(np.diff(axis.seconds[rows]) < 0)
    if len(back) and not (axis.dated or draws) and len(np.unique(axis.seconds[rows])) < len(rows):
        problem = Message("is earlier than the time before. Keep one run, with its rows in order.")
        raise ask(axis.columns[0].about(int(rows[back[0] + 1]), problem), WITHOUT_TIMES)
    if len(back):
        rows = rows[np.argsort(axis.seconds[rows], kind="stable")]
        notes.append(Message("The rows are sorted by their time."))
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
        raise refusal("the file holds only design days. Simulate a run period.")
    count = int(starts[-1])
    notes.append(
        Message("The design days at the start ({count} {count:row|rows}) are skipped.", count=count)
    )
    return rows[count:]


def check_one_source(columns: Columns, axis: TimeAxis, values: list[Column], draws: bool) -> None:
    """Asks for --where if some column tells that the rows are of several sensors."""
    others = [c for c in columns.labels + columns.numeric if c not in (*values, *axis.columns)]
    rows = np.arange(len(axis.seconds))[:: -1 if axis.newest_first else 1]
    seconds = axis.seconds[rows]
    if not axis.dated and np.ptp(seconds) >= _YEAR_S:  # a second January may be another flat's
        seconds = (seconds - seconds[0]) % _YEAR_S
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
        # A new meter may start at the moment at which the old one ends.
        by_start = np.lexsort((lasts, firsts))
        overlap = firsts[by_start][1:] < np.maximum.accumulate(lasts[by_start])[:-1]
        # It tells sensors apart if they share a stretch of time, and that explains the clashes.
        explains = 2 * (same & (np.diff(times) <= 0)).sum() < clashes
        shared = np.sort(lasts)[:-1] - np.sort(firsts)[1:] > (0 if named else HOUR_S)
        if (named and column in columns.labels and overlap.any()) or (explains and shared.any()):
            choices = [f"{columns.table.name_of(column)}={name}" for name in names]
            problem = Message("the rows are of several sensors: {names}.", names=listed(names))
            advice = Message("Choose one, as with {flag}.", flag=Flag("where", choices[0]))
            raise ask(problem, advice, choices)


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
            if changes[place] < usual:
                problem = Message("repeats an hour, as if the clocks changed.")
            else:
                problem = Message("comes after a gap of an hour, as if the clocks changed.")
            advice = Message(
                "Give the zone, such as {flag}, or {utc} if they did not.",
                flag=Flag("time_zone", "Europe/Berlin"),
                utc=Flag("time_zone", "UTC"),
            )
            raise ask(axis.columns[0].about(int(rows[place + 1]), problem), advice, ())


def _skipped_note(axis: TimeAxis, skipped: Ints, values: list[Floats]) -> str:
    """Some exports keep rows for the hour that the clocks leave out, with nothing new in them."""
    for column in values:
        unchanged = (column[skipped] == column[skipped[0] - 1]) & (np.diff(column) >= 0).all()
        if (wrong := (column[skipped] > 0) & ~unchanged).any():
            problem = Message(
                "is in the hour that the clocks leave out, so the stamps seem to be standard time."
            )
            row = int(skipped[wrong.argmax()])
            raise ask_to_drop("time_zone", axis.columns[0].about(row, problem))
    return Message(
        "Skipped, as the clocks leave out that hour: {lines}. If the stamps are in standard time, "
        "leave out {flag}.",
        lines=lines_text(axis.columns[0].lines[skipped]),
        flag=Flag("time_zone"),
    )


def far_ends(seconds: Ints) -> Flags:
    """The few first or last of rising times that lie further from the rest than it is long."""
    far, few = np.zeros(len(seconds), np.bool_), max(1, len(seconds) // 20)
    if len(seconds) < _MIN_ROWS_FOR_STRAYS:
        return far
    for place in np.flatnonzero(np.diff(seconds) > _CLOCK_RESET_S):
        far[slice(place + 1) if 2 * place < len(seconds) - 2 else slice(place + 1, None)] = True
    middle = seconds[few:-few]
    changes = np.diff(middle[:10_000])
    least_s = DAY_S if changes.max() < 1.5 * changes.min() else _MIN_STRAY_S
    longest_s = max((middle[-1] - middle[0]) * len(seconds) / len(middle), least_s)
    for place in np.flatnonzero(np.diff(seconds[: few + 1]) > longest_s):
        far[: place + 1] = True
    for place in np.flatnonzero(np.diff(seconds[-few - 1 :]) > longest_s):
        far[place - few :] = True
    return far
