"""Chooses among a table's possible times: the finest where they agree, and else the user's."""

import numpy as np

from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import DAY_S, HOUR_S, Ints
from ..cells.table import Table, listed
from ..questions import OpenQuestion, ask, give
from .headers import names_end, names_handling
from .numbered import Written

LONGEST_DRAW_S = 4 * HOUR_S
_QUARTER_S = 900  # of which every zone's offset is a multiple
_MAX_OFFSET_S = 14 * HOUR_S


def agreed_time(found: list[Written], table: Table, draws: bool) -> Written:
    """`found` has the likeliest first."""
    if len(found) == 1:
        return found[0]
    most = max(time.changes for time in found)
    able = [time for time in found if 2 * time.changes >= most]
    proper = [time for time in able if not _is_secondary(time)] or able
    finest = max(proper, key=lambda time: _fineness(time, draws))
    notes: list[str] = []
    for other in found:
        if other.columns == finest.columns or any(names_end(c.header) for c in other.columns):
            continue
        if zoned := _with_zone(finest, other):
            finest = zoned
        elif _agree(finest, other) or _ends(other, finest, table, draws):
            continue
        elif _is_secondary(other) or _is_label(other, finest, table, most):
            note = Message(
                "Column {name} gives other times, and is not used; {flag} takes it.",
                name=listed(table.name_of(column) for column in other.columns),
                flag=Flag("time_column", _own_name(other, finest, table)),
            )
            notes.append(note)
        else:
            raise _which(finest, other, table)
    return finest._replace(notes=(*finest.notes, *notes))


def _fineness(time: Written, draws: bool) -> tuple[int, bool, bool, bool]:
    """Of two that tell as many rows apart, the hour of the year says more than that of the day,
    and a local time more than UTC."""
    return (
        time.changes,
        time.dated or bool(time.seconds.max() > DAY_S),
        draws and time.is_within_days,
        time.offsets_s is not None and bool(np.any(time.offsets_s)),
    )


def _is_secondary(time: Written) -> bool:
    return any(names_end(c.header) or names_handling(c.header) for c in time.columns)


def _ends(time: Written, finest: Written, table: Table, draws: bool) -> bool:
    """Whether it follows the finest in the table, and is the next row's start or a draw's end."""
    if table.columns.index(time.columns[0]) < table.columns.index(finest.columns[0]):
        return False
    later_s = time.seconds - finest.seconds
    if draws:
        return bool(later_s.min() >= 0 and later_s.max() <= LONGEST_DRAW_S and np.ptp(later_s))
    shared = max(
        (time.seconds[:-1] == finest.seconds[1:]).sum(),
        (time.seconds[1:] == finest.seconds[:-1]).sum(),
    )
    return bool(later_s.min() > 0 and shared >= 0.8 * (len(later_s) - 1))


def _is_label(time: Written, finest: Written, table: Table, most: int) -> bool:
    """Whether it follows the finest and changes far less often, as a date of billing does."""
    place = table.columns.index
    return 2 * time.changes < most and place(time.columns[0]) > place(finest.columns[0])


def _with_zone(one: Written, other: Written) -> Written | None:
    """Of clock time beside UTC, the clock time with the offsets that the two show."""
    local, known = (one, other) if one.offsets_s is None else (other, one)
    if local.offsets_s is not None or known.offsets_s is None or not local.dated:
        return None
    apart_s = local.seconds - (known.seconds - known.offsets_s)
    offsets_s = np.rint(apart_s / _QUARTER_S).astype(np.int64) * _QUARTER_S
    whole = np.abs(apart_s - offsets_s).max() <= 60 and np.ptp(offsets_s) in (0, HOUR_S)
    if whole and local.is_within_days and 0 < np.abs(offsets_s).max() <= _MAX_OFFSET_S:
        return local._replace(offsets_s=offsets_s)
    return None


def _agree(one: Written, other: Written) -> bool:
    """Whether each row's finer time lies within what its coarser one stands for."""
    fine, coarse = sorted((one, other), key=_resolution_s)
    apart_s, span_s = fine.seconds - coarse.seconds, _resolution_s(coarse)
    slack_s = int(np.clip(_usual_s(fine.seconds) // 2, 60, _QUARTER_S))
    if not (fine.dated and coarse.dated):  # they may count from different days, or restart daily
        drift_s = (apart_s - apart_s[0] + DAY_S // 2) % DAY_S - DAY_S // 2
        return bool(np.ptp(drift_s) <= span_s + slack_s)
    if fine.offsets_s is not None and coarse.offsets_s is not None:
        apart_s += coarse.offsets_s - fine.offsets_s
    elif fine.offsets_s is not None and span_s >= DAY_S:
        slack_s = _MAX_OFFSET_S
    return bool(apart_s.min() >= -slack_s and apart_s.max() <= span_s + slack_s)


def _resolution_s(time: Written) -> int:
    """For how long one value stands: a month, a day, the step of repeated values, or no time."""
    if not time.is_within_days:
        days = time.seconds.astype("datetime64[s]")
        return 31 * DAY_S if (days == days.astype("datetime64[M]")).all() else DAY_S
    return _usual_s(time.seconds) if 2 * time.changes <= len(time.seconds) else 0


def _usual_s(seconds: Ints) -> int:
    changes = np.abs(np.diff(seconds[:10_000]))
    return int(np.median(changes[changes > 0])) if changes.any() else 0


def _own_name(time: Written, other: Written, table: Table) -> str:
    """The name of a column by which --time-column tells it from the other."""
    own = [column for column in time.columns if column not in other.columns]
    return table.name_of(own[0] if own else time.columns[-1])


def _which(one: Written, other: Written, table: Table) -> OpenQuestion:
    if table.columns.index(other.columns[0]) < table.columns.index(one.columns[0]):
        one, other = other, one
    names = _own_name(one, other, table), _own_name(other, one, table)
    row = int(np.abs(one.seconds - other.seconds).argmax())
    problem = Message(
        "the columns {names} give different times, as in line {line}.",
        names=listed(names),
        line=int(table.lines[row]),
    )
    return ask(problem, give("time_column", *names))
