"""A list of draws: whether a table is one, whether its days are known, and how long each lasts."""

import re
from contextlib import suppress

import numpy as np

from ...core.as_text import shown
from ...core.errors import InputError, refusal
from ...core.flags import Flag
from ...core.messages import Message
from ...core.numbers import read_number
from ...core.units import DAY_S, HOUR_S, Floats, Ints
from ..cells.columns import Columns
from ..cells.table import NO_VALUE, Column, lines_text, listed
from ..cells.unit_names import is_other_quantity, unit_of_header
from ..options import TIME_UNITS_S, ReadOptions
from ..questions import DRAWS, ask, ask_to_drop, give
from ..time.axis import TimeAxis
from ..time.choice import LONGEST_DRAW_S
from ..time.headers import (
    DURATION,
    PEAK,
    names_end,
    names_handling,
    names_start,
    names_time,
    part_of,
    unit_of_duration,
)
from ..time.stamps import read_stamps
from .quantity import Quantity
from .units import overruled

_TAP_L_PER_MIN = (0.3, 60)  # between which the mean flow of all draws lies
_PAUSE = re.compile(r"(?i)pause|gap|idle|since|seit|interval|wait|warte|abstand|delay")
_PARTS = re.compile(r"(\d[\d.,]*) ?([a-z]+)\.?[ ,]*")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):(\d\d)(?::(\d\d))?([.,]\d+)?(?: ?(h|min))?")


def durations_s(
    columns: Columns, axis: TimeAxis | None, water: Quantity, options: ReadOptions, notes: list[str]
) -> Floats:
    """From a column of durations, of ends, or of flows beside the volumes."""
    if axis is None:
        flag, draws = Flag("time_column"), Flag("draws")
        advice = Message("Give {flag}, or leave out {draws}.", flag=flag, draws=draws)
        raise ask(Message("a list of draws needs their starts."), advice)
    if water.unit.counter:
        raise ask_to_drop("draws", Message("a meter's count is no list of draws."))
    if column := duration_column(columns, [water.column, *axis.columns]):
        # --time-unit is the start's, if that needs it and the duration does not.
        for_start = axis.columns[0] in columns.numeric and unit_of_duration(column.header)
        told = None if for_start else options.time_unit
        lasts_s = _of_durations(column, columns, water, told, notes)
        lasts_s += _odd_seconds(column, lasts_s, columns, [water.column, *axis.columns])
        if not (DURATION.search(column.header) or names_time(column.header)):
            name = shown(column.header)
            notes.append(Message("Column {name} is read as the duration.", name=name))
    elif column := _end_column(columns, axis):
        lasts_s = _until(column, columns, axis)
    elif column := _counterpart(columns, water):
        lasts_s = _of_flow_and_volume(column, columns, water)
    elif water.unit.per_hour:
        raise refusal('draws given by their flow need a column "duration [s]". Add one.')
    else:
        note = Message(
            "The list gives no duration, so each draw falls into one step, and its flow may be too "
            'high. A column "duration [s]" spreads it.'
        )
        notes.append(note)
        return np.zeros(len(axis.seconds))
    return _without_missing(lasts_s, column, water, options, notes)


def duration_column(columns: Columns, used: list[Column]) -> Column | None:
    """One that says so or, failing that, one of short times, such as "valve open [s]"."""
    free = [c for c in columns.table.columns if c not in used and not _PAUSE.search(c.header)]
    named = [column for column in free if DURATION.search(column.header)]
    timed = (c for c in free if c in columns.numeric and _holds_short_times(c, columns))
    return named[0] if named else max(timed, key=lambda c: names_time(c.header), default=None)


def _holds_short_times(column: Column, columns: Columns) -> bool:
    header, unit = column.header, unit_of_duration(column.header)
    other = unit_of_header(header) or is_other_quantity(header) or "/" in header
    if unit is None or unit == "h" or other or names_end(header) or names_start(header):
        return False
    return not (columns.numbers(column) * TIME_UNITS_S[unit] > LONGEST_DRAW_S).any()


def _odd_seconds(minutes: Column, lasts_s: Floats, columns: Columns, used: list[Column]) -> Floats:
    """Those of a second column, beside one of whole minutes."""
    other = duration_column(columns, [*used, minutes])
    if other and other in columns.numeric and unit_of_duration(other.header) == "s":
        seconds = np.nan_to_num(columns.amounts(other))
        in_parts = unit_of_duration(minutes.header) == "min" and not np.nansum(lasts_s % 60)
        if in_parts and seconds.max() < 60:
            return seconds
    return np.zeros(len(lasts_s))


def _end_column(columns: Columns, axis: TimeAxis) -> Column | None:
    """One that says so or, failing that, one whose stamps lie a little after the starts."""
    start = axis.columns[-1]
    numbered = start in columns.numeric and len(axis.columns) == 1 and np.ptp(axis.written)
    free = [c for c in (columns.numeric if numbered else columns.stamped) if c not in axis.columns]
    if named := [column for column in free if names_end(column.header)]:
        return named[-1]
    for column in free:
        if ":" in column.first and not names_handling(column.header):
            with suppress(InputError):
                lasts_s = _until(column, columns, axis)
                if np.ptp(lasts_s) and lasts_s.max() <= LONGEST_DRAW_S:
                    return column
    return None


def _until(ends: Column, columns: Columns, axis: TimeAxis) -> Floats:
    if ends in columns.numeric:  # in the unit of the starts
        starts = columns.numbers(axis.columns[0])
        unit_s = float(np.ptp(axis.written) / np.ptp(starts))
        return np.round((columns.numbers(ends) - starts) * unit_s) % DAY_S
    if ends.numbers is not None:
        return (ends.numbers - axis.written) % DAY_S
    filled = np.array([bool(cell) for cell in ends.text.split("\n")])
    clock_s: Floats = np.full(len(filled), np.nan)
    clock_s[filled] = read_stamps(ends.kept(filled)).clock_s
    return (clock_s - axis.written) % DAY_S


def check_no_draws(columns: Columns, axis: TimeAxis, water: Quantity) -> None:
    """Asks where the rows have durations, and do not look like steps."""
    seconds, few = axis.seconds, len(axis.seconds) < 3
    apart_s = int(np.abs(np.diff(seconds[:100])).min(initial=DAY_S))
    lasts = [column for column in columns.table.columns if DURATION.search(column.header)]
    long_flows = water.unit.per_hour and apart_s > LONGEST_DRAW_S
    of_tap = long_flows and water.unit.per_hour == 60  # a flow in a minute is no day's mean
    if long_flows and (seconds % apart_s).any():
        # As a timetable has them, such as each day at 07:00.
        if axis.until and 0 < _until(axis.until, columns, axis)[0] <= LONGEST_DRAW_S:
            lasts.append(axis.until)
    elif lasts and (few or of_tap or np.diff(seconds, 2).any()):
        # A constant one is the step.
        lasts = [c for c in lasts if c.header == "duration_s" or few or not c.is_constant]
    else:
        return
    if lasts:
        name = shown(lasts[0].header)
        problem = Message("with its column {name}, this seems a list of draws.", name=name)
        advice = Message(
            "Give {draws}, or {stamps} if each row is a step.",
            draws=DRAWS,
            stamps=Flag("stamps", "start"),
        )
        raise ask(problem, advice)


def check_days_known(columns: Columns, axis: TimeAxis, waters: list[Quantity]) -> None:
    """Ask where the draws' clock goes back, and a column that is not used may tell their days."""
    way = slice(None, None, -1 if axis.newest_first else 1)
    seconds = axis.seconds[way]
    back = np.diff(seconds % DAY_S) < 0
    if not (axis.only_clock and back.any()):
        return
    used = [*axis.columns, *(water.column for water in waters)]
    used += filter(None, [duration_column(columns, used), _end_column(columns, axis)])
    unused = [c for c in columns.table.columns if c not in used and not c.is_constant]
    unused = [c for c in unused if not (unit_of_header(c.header) or is_other_quantity(c.header))]
    if (np.diff(seconds) >= 0).all():  # the clock went back by over half a day, so a day has passed
        unused = [c for c in unused if _tells_other_days(c, np.diff(seconds // DAY_S), way)]
    if not unused:
        return
    names = list(map(columns.table.name_of, unused))
    problem = Message(
        "is earlier than the time before, beside the unused {names}.", names=listed(names)
    )
    advice = Message(
        'If a column numbers the days, give {flag} with its name. Otherwise add a column "day" '
        "with their numbers, or give {clock} to take the draws as those of {days} day(s).",
        flag=Flag("time_column"),
        clock=Flag("time_column", columns.table.name_of(axis.columns[0])),
        days=int(seconds.max() // DAY_S) + 1,
    )
    row = np.arange(len(seconds))[way][back.argmax() + 1]
    choices = [columns.table.name_of(c) for c in unused if c in columns.numeric]
    raise ask(axis.columns[0].about(int(row), problem), advice, choices)


def _tells_other_days(column: Column, passed: Ints, way: slice) -> bool:
    """Whether a column changes whenever a day has `passed`, and shows more days than that."""
    cells, which = column.grouped()
    changes = np.diff(which[way]) != 0
    in_runs = changes.sum() + 1 == len(cells) < len(which)
    days = len(cells)
    if all(map(str.isdecimal, cells)):
        days = max(map(int, cells)) - min(map(int, cells)) + 1
    return bool(in_runs and changes[passed > 0].all() and days > passed.sum() + 1)


def _of_durations(
    column: Column, columns: Columns, water: Quantity, told: str | None, notes: list[str]
) -> Floats:
    unit, name = unit_of_duration(column.header), shown(column.header)
    if told and unit and told != unit:
        notes.append(overruled(name, unit, Flag("time_unit", told)))
    unit = told or unit
    if column in columns.numeric:
        lasts_s = columns.amounts(column) * TIME_UNITS_S[unit or "s"]
        if not unit and (water.unit.per_hour or not _suit_taps(lasts_s, water, slow_too=False)):
            raise ask(Message("{name} has no unit.", name=name), give("time_unit", "s", "min"))
        if not unit:
            flag = Flag("time_unit")
            note = Message("{name} is read as seconds; {flag} changes that.", name=name, flag=flag)
            notes.append(note)
        return lasts_s
    cells, which = column.grouped()
    seconds = [_cell_s(cell, unit, bool(told)) for cell in cells]
    if None in seconds:
        row = int(np.argmax(which == seconds.index(None)))
        raise column.fault(row, Message("is not a duration. Write it as 4 min or 00:04:30."))
    lasts_s = np.array(seconds, float)[which]
    # Minutes that were typed as 04:30 are hours in a spreadsheet.
    turned = unit == "min" and column.first.count(":") == 2 and np.nanmedian(lasts_s) >= HOUR_S
    unlike_taps = not unit and ":" in column.first and not _suit_taps(lasts_s, water, slow_too=True)
    if unlike_taps or (turned and not told):
        problem = Message("may start with hours or with minutes.")
        raise ask(column.about(0, problem), give("time_unit", "min", "h"))
    return lasts_s


def _cell_s(cell: str, unit: str | None, told: bool) -> float | None:
    """The seconds of "1 min 30 s" or "04:30", which is minutes unless `unit` says hours."""
    cell = cell.lower()
    if NO_VALUE.fullmatch(cell):
        return np.nan
    if clock := _CLOCK.fullmatch(cell):
        days, first, second, third = (int(part or 0) for part in clock.group(1, 2, 3, 4))
        # A spreadsheet turns a typed 04:30 into 04:30:00.
        were_minutes = told and unit == "min" and not third
        hours = not were_minutes if clock[4] else (clock[6] or unit) == "h"
        seconds = (first * HOUR_S + second * 60 + third) / (1 if hours else 60)
        return days * DAY_S + seconds + float((clock[5] or ".0").replace(",", "."))
    text = cell.removeprefix("pt")  # as in ISO 8601's PT4M30S
    parts = [(n, "min" if word == "m" else part_of(word)) for n, word in _PARTS.findall(text)]
    if text.replace(",", "").replace(".", "").isdecimal() and (unit or not text.strip("0.,")):
        parts, text = [(text, unit or "s")], ""
    if _PARTS.sub("", text) or any(part not in TIME_UNITS_S for _, part in parts):
        return None
    return sum(read_number(number) * TIME_UNITS_S[str(part)] for number, part in parts)


def _suit_taps(lasts_s: Floats, water: Quantity, slow_too: bool) -> bool:
    """Whether draws of these durations have the flow of a tap, or last less than hours."""
    minutes = np.nansum(lasts_s) / 60
    if water.unit.per_hour:
        return bool(minutes < 120 * len(lasts_s))
    slowest, quickest = _TAP_L_PER_MIN
    litres = np.nansum(water.values) * water.unit.litres
    return bool((slowest * minutes if slow_too else 0) <= litres <= quickest * minutes)


def _counterpart(columns: Columns, water: Quantity) -> Column | None:
    """The one column of flows beside volumes, or of volumes beside flows."""
    units = {column: unit_of_header(column.header) for column in columns.numeric}
    is_flow = bool(water.unit.per_hour)
    found = [c for c, unit in units.items() if unit and bool(unit.per_hour) != is_flow]
    found = [column for column in found if not PEAK.search(column.header)] or found
    return found[0] if len(found) == 1 and not water.unit.heat else None


def _of_flow_and_volume(column: Column, columns: Columns, water: Quantity) -> Floats:
    unit = unit_of_header(column.header)
    assert unit
    own, other = water.values * water.unit.size, columns.amounts(column) * unit.size
    litres, flows = (other, own) if water.unit.per_hour else (own, other)
    return litres * HOUR_S / np.where(flows > 0, flows, np.nan)


def _without_missing(
    lasts_s: Floats, column: Column, water: Quantity, options: ReadOptions, notes: list[str]
) -> Floats:
    missing = np.isnan(lasts_s) & (water.values > 0)
    if not missing.any():
        return np.nan_to_num(lasts_s)
    if water.unit.per_hour and not options.gaps:
        flag = Flag("gaps", "zero")
        advice = Message("Fill it in, or give {flag} to leave out such draws.", flag=flag)
        raise ask(column.about(int(missing.argmax()), Message("gives no duration.")), advice)
    lines = lines_text(column.lines[missing])
    note = Message("Left out, as the duration is missing: {lines}.", lines=lines)
    if not water.unit.per_hour:
        note = Message(
            "The duration is missing at {lines}, so the volume falls into one step.", lines=lines
        )
    notes.append(note)
    return np.nan_to_num(lasts_s)
