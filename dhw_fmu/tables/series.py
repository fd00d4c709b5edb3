"""From a table to a profile: which column, which unit, which step. It asks; it never guesses."""

import datetime
import re
from typing import Any, NamedTuple

import numpy as np

from ..core.calendar import days_in
from ..core.errors import InputError, grouped, shown, step_text
from ..core.profile import Profile, TapFlow, checked_step, daily_sums, split_by_temperature
from ..core.temperatures import TAP_TEMP_C
from ..core.units import DAY_S, HOUR_S, MAX_DAYS, MAX_STEPS, Floats
from .flow_units import FlowUnit, parse_unit, unit_of_header
from .numbers import column_numbers
from .options import ReadOptions
from .sheet import Column, Sheet
from .stamps import EPOCH, Times, find_times


class Timing(NamedTuple):
    """Where a series lies in time."""

    step_s: int
    start_day: int = 1
    year: int | None = None
    lead_steps: int = 0  # from midnight to the first value
    notes: tuple[str, ...] = ()


def read_series(
    sheet: Sheet,
    options: ReadOptions,
    format_unit: str | None = None,
    known: Timing | None = None,
) -> Profile:
    """`format_unit` and `known` are what the file's format and its companions say."""
    times = find_times(sheet, options.decimal, must_understand=not options.input_step_s)
    column = _flow_column(sheet, times, options)
    values = non_negative(column, sheet, options.decimal)
    unit = _unit(column, values, options, format_unit)
    if unit.counter:
        values = _counted(values, column)
    if times:
        timing = timing_of(times, options, of_counter=bool(unit.counter))
    elif known and options.input_step_s in (None, known.step_s):
        timing = known
    else:
        timing = Timing(options.input_step_s or step_of_year(len(values)))
        _check_no_holes(column, len(values), timing.step_s)
    per_hour = unit.per_hour or HOUR_S / checked_step(timing.step_s)
    temps = [sheet.named(name) for name in ("tap_temp_c", "cold_temp_c")]
    tap, cold = (
        non_negative(c, sheet, options.decimal)[-len(values) :] if c else None for c in temps
    )
    return assembled(values * (unit.litres * per_hour), timing, tap, cold)


def assembled(
    flow: Floats, timing: Timing, tap: Floats | None = None, cold: Floats | None = None
) -> Profile:
    step_s, lead = checked_step(timing.step_s), (timing.lead_steps, 0)
    check_length(len(flow), step_s)
    flow = np.pad(flow, lead) if timing.lead_steps else flow
    tap_flows = [TapFlow(TAP_TEMP_C, flow)]
    if tap is not None:
        tap_flows = split_by_temperature(flow, np.pad(tap, lead, "edge"))
    details: dict[str, Any] = {"start_day": timing.start_day, "year": timing.year}
    if cold is not None:
        cold = np.pad(cold, lead, "edge")
        at_midnight, per_day = cold[:: DAY_S // step_s], DAY_S // step_s
        warmer = cold - np.repeat(at_midnight, per_day)[: len(cold)]
        litres = daily_sums(flow, step_s)
        mean_warmer = daily_sums(flow * warmer, step_s) / np.where(litres > 0, litres, 1)
        details["daily_cold_temp_c"] = at_midnight + mean_warmer
    return Profile.of_tap_flows(tap_flows, step_s, notes=timing.notes, **details)


def check_length(steps: float, step_s: int) -> None:
    if steps > MAX_STEPS or steps * step_s > MAX_DAYS * DAY_S:
        raise InputError(
            f"the profile passes the limit of {grouped(MAX_STEPS)} steps and "
            f"{grouped(MAX_DAYS)} days. Check its times, or split it."
        )


def non_negative(column: Column, sheet: Sheet, decimal: str | None) -> Floats:
    values = column_numbers(column, decimal, sheet.comma_separated)
    if values.min() < 0:
        raise column.fault(int(np.argmax(values < 0)), "is negative. Correct it, or set it to 0.")
    return values


def value_columns(sheet: Sheet, times: Times | None) -> list[Column]:
    columns = [column for column in sheet.columns if not times or column not in times.columns]
    if not columns:
        raise InputError("the table has times but no values. Add a column of values.")
    return columns


def _flow_column(sheet: Sheet, times: Times | None, options: ReadOptions) -> Column:
    if options.column is not None:
        return sheet.chosen(options.column)
    columns = value_columns(sheet, times)
    ours = [column for column in columns if column.header.lower() == "flow_l_per_h"]
    with_unit = [column for column in columns if unit_of_header(column.header)]
    candidates = ours or with_unit or columns
    if len(candidates) > 1:
        names = ", ".join(shown(c.header or sheet.columns.index(c) + 1) for c in candidates[:8])
        raise InputError(f"the flow could be in any of the columns {names}. Give --column.")
    return candidates[0]


def _unit(
    column: Column, values: Floats, options: ReadOptions, format_unit: str | None
) -> FlowUnit:
    if options.unit:
        return parse_unit(options.unit)
    unit = unit_of_header(column.header)
    if unit is None and format_unit:
        return parse_unit(format_unit)
    if unit is None:
        where = f"the header {shown(column.header)}" if column.header else "a table without header"
        raise InputError(
            f"{where} gives no unit of flow or volume. Give --unit, such as l/h or m3."
        )
    if unit.per_hour:
        return unit._replace(counter=False)
    changes = np.diff(values)
    # A meter never counts down, except where it is replaced or rolls over.
    if unit.counter is None and (changes > 0).sum() > 4 * (changes < 0).sum():
        name = "m3" if unit.litres == 1000 else "l" if unit.litres == 1 else f"{unit.litres:g}l"
        raise InputError(
            f"{shown(column.header)} keeps rising, so it may be a meter's count or the volume of "
            f"each step. Give --unit {name}-total or --unit {name}."
        )
    return unit


def _counted(readings: Floats, column: Column) -> Floats:
    volumes = np.round(np.diff(readings), 9)
    falling = np.flatnonzero(volumes < 0)
    if len(falling):
        raise column.fault(int(falling[0]) + 1, "is below the meter's count before. Correct it.")
    if not len(volumes):
        raise InputError("a meter's count needs two readings or more.")
    return volumes


def step_of_year(count: int) -> int:
    """The step at which `count` values fill one year."""
    for days in (365, 366):
        step_s, rest = divmod(days * DAY_S, count)
        if not rest and step_s and HOUR_S % step_s == 0:
            return step_s
    raise InputError(
        f"{grouped(count)} values without time stamps do not fill a year, so their step is "
        "unknown. Give --input-step, such as 1min."
    )


def _check_no_holes(column: Column, count: int, step_s: int) -> None:
    """An empty row may be layout or a lost value. Only a count of whole days says which."""
    if count * step_s % DAY_S == 0:
        return
    holes = np.flatnonzero(np.diff(column.lines) > 1)
    if 0 < len(holes) < len(column.lines) - 1:  # a file may be double-spaced throughout
        raise InputError(
            f"line {column.lines[holes[0]] + 1} is empty, and the values do not fill whole days. "
            "Enter the missing value, or remove the line."
        )


def timing_of(times: Times, options: ReadOptions, of_counter: bool = False) -> Timing:
    step_s = times.step_s or options.input_step_s
    if step_s is None:
        raise InputError("one row does not show a step. Give --input-step.")
    if options.input_step_s not in (None, step_s):
        raise InputError(f"the time stamps are {step_text(step_s)} apart. Drop --input-step.")
    step_s, notes = checked_step(step_s), list(times.notes)
    first_s, last_s = int(times.seconds[0]), int(times.seconds[-1])
    # Stamps that run from one step past midnight to midnight mark the ends of their steps.
    looks_like_ends = first_s % DAY_S == step_s and last_s % DAY_S == 0
    at_end = options.stamps == "end" if options.stamps else looks_like_ends
    if at_end and not of_counter:
        first_s -= step_s
        notes.append("Each time stamp is read as the end of its step; --stamps start changes that.")
    day, lead_s = divmod(first_s, DAY_S)
    if lead_s % step_s:
        raise InputError(
            f"the first time stamp is not a whole number of steps ({step_text(step_s)}) after "
            "midnight. Round the time stamps."
        )
    if lead_s:
        notes.append(f"The data start {step_text(lead_s)} after midnight; zeros fill that time.")
    year = None
    if times.dated:
        date = EPOCH + datetime.timedelta(day)
        year, day = date.year, date.timetuple().tm_yday - 1
    return Timing(step_s, day % days_in(year) + 1, year, lead_s // step_s, tuple(notes))


def parse_step(text: str) -> int:
    """Seconds from "15min", "1h", "30s" or "1d"."""
    match = re.fullmatch(r"(\d{1,6}(?:[.,]\d+)?) ?(s|sec|min|h|d)?", text.strip().lower())
    if not match:
        raise InputError(f"{shown(text)} is not a step. Write it as 30s, 15min or 1h.")
    factor = {"s": 1, "m": 60, "h": HOUR_S, "d": DAY_S}[(match[2] or "s")[0]]
    seconds = round(float(match[1].replace(",", ".")) * factor, 6)
    if not match[2] and seconds < 60:
        raise InputError(f"a step of {text} may be seconds or minutes. Write {text}s or {text}min.")
    return checked_step(int(seconds) if seconds.is_integer() else seconds)
