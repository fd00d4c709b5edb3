"""The last look at a finished profile, and at whether each option that was given has been used."""

from collections.abc import Iterator

import numpy as np

from ..core.as_text import amount, shown
from ..core.flags import Flag
from ..core.messages import Message, joined
from ..core.profile import Profile
from ..core.units import DAY_S, Flags, Floats
from .cells.columns import Columns
from .cells.table import Table
from .options import ReadOptions
from .questions import ask_to_drop
from .time.axis import TimeAxis
from .time.dates import has_date_order
from .time.placement import clock_text, span_text
from .water.draws import duration_column
from .water.outliers import largest_ordinary

_STRIKING = 5  # times the largest of the other flows


def peak_notes(profile: Profile) -> list[str]:
    """A flow far above all others, which is still possible, or which the user vouches for."""
    flow = profile.flow_l_per_h
    usual = largest_ordinary(flow, _STRIKING)
    if profile.peak_l_per_h <= usual or np.count_nonzero(flow) < 8:
        return []
    note = Message(
        "The flow of {peak} l/h at {time} is far above the others, which reach {usual} l/h. Check "
        "that it is real.",
        peak=amount(profile.peak_l_per_h),
        time=clock_text(profile.year, profile.start_day, int(flow.argmax()) * profile.step_s),
        usual=amount(usual),
    )
    return [note]


def gap_notes(profile: Profile, filled: Flags) -> list[str]:
    """Say how much time is `filled` in, and what the days that were recorded have."""
    step_s, (lead_s, tail_s) = profile.step_s, profile.padding_s
    counted = slice(lead_s // step_s, len(filled) - tail_s // step_s)
    flow, filled = profile.flow_l_per_h[counted], filled[counted]
    if not filled.any():
        return []
    edges_s = np.flatnonzero(np.diff(filled, prepend=False, append=False)) * step_s
    starts_s, gaps_s = lead_s + edges_s[::2], edges_s[1::2] - edges_s[::2]
    note = Message(
        "Data are missing for {total}, or {percent} % of the time, which is filled in and counts "
        "in all figures. The longest gap lasts {span} from {time}.",
        total=span_text(int(gaps_s.sum())),
        percent=amount(100 * float(filled.mean())),
        span=span_text(int(gaps_s.max())),
        time=clock_text(profile.year, profile.start_day, int(starts_s[gaps_s.argmax()])),
    )
    return [joined([note, *_recorded_days(flow, filled, step_s)], " ")]


def _recorded_days(flow: Floats, filled: Flags, step_s: int) -> Iterator[Message]:
    """The daily volume of the days with any data, and of those with all of it.

    The first is right if only rows without flow are left out, and the second after an outage.
    """
    firsts = np.arange(0, len(flow), DAY_S // step_s)
    sums, steps = np.add.reduceat(flow, firsts), np.diff(firsts, append=len(flow))
    has_data = np.logical_or.reduceat(~filled, firsts) | (sums > 0)
    has_gap = np.logical_or.reduceat(filled, firsts)
    kinds = {Message("with data"): has_data}
    if (has_data & has_gap).any():
        kinds[Message("without a gap")] = ~has_gap
    for kind, days in kinds.items():
        if days.any():
            yield Message(
                "The days {kind} ({count} of {days}) have {litres} l/day.",
                kind=kind,
                count=int(days.sum()),
                days=len(days),
                litres=amount(24 * float(sums[days].sum() / steps[days].sum())),
            )


def option_notes(columns: Columns, axis: TimeAxis | None, options: ReadOptions) -> list[str]:
    """Refuses an option that would change the numbers if it could be followed. One that is merely
    not needed gets a note, so that one command can serve many files."""
    if not options.given:
        return []
    _refuse_unfitting(columns.table, axis, options)
    table, times = columns.table, axis.columns if axis else []
    numbered = any(c in columns.numeric for c in times) if axis else len(table.columns) > 1
    only_dates = False
    if options.time_zone and axis:
        only_dates = not ((axis.written % DAY_S).any() or (axis.seconds % DAY_S).any())
    needless = {
        "sheet": not table.sheet,
        "stamps": axis is None,
        "time_zone": only_dates,
        "time_unit": not (numbered or (options.draws and duration_column(columns, times))),
        "date_order": not any(map(has_date_order, times)),
        "decimal": not any(column.text for column in columns.numeric),
    }
    return needless_notes([option for option in options.given if needless.get(option)])


def _refuse_unfitting(table: Table, axis: TimeAxis | None, options: ReadOptions) -> None:
    no_times = Message("the table has no column of times.")
    if len(table.columns) == 1 and options.time_column not in (None, "none", "None"):
        raise ask_to_drop("time_column", no_times)
    if axis is None and options.stamps == "end":
        raise ask_to_drop("stamps", no_times)
    if options.time_zone and not (axis and axis.dated):
        problem = Message("without dates in a known year, no time zone applies.")
        raise ask_to_drop("time_zone", problem)
    if options.draws and options.gaps == "hold":
        raise ask_to_drop("gaps", Message("no flow holds between single draws."))
    if not table.sheet and str(options.sheet).strip() not in ("None", "1"):
        name = shown(options.sheet)
        problem = Message("this is no workbook, so it has no sheet {name}.", name=name)
        raise ask_to_drop("sheet", problem)


def needless_notes(options: list[str]) -> list[str]:
    return [
        Message("This source does not need {flag}, which changes nothing.", flag=Flag(o))
        for o in options
    ]
