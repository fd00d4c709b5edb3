"""The last look at a finished profile, and at whether each option that was given has been used."""

import numpy as np

from ..core.as_text import amount, shown
from ..core.flags import Flag
from ..core.messages import Message
from ..core.profile import Profile
from ..core.units import DAY_S, Flags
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
_LARGE_SHARE = 0.1
_LONG_GAP_S = 3 * DAY_S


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


def gap_notes(profile: Profile, filled: Flags, lists_zeros: bool) -> list[str]:
    """On a large share of time without data. Where a file lists only the rows with flow, short
    gaps are its way to say none."""
    if not filled.any():
        return []
    edges = np.flatnonzero(np.diff(filled, prepend=False, append=False))
    starts_s, gaps_s = edges[::2] * profile.step_s, (edges[1::2] - edges[::2]) * profile.step_s
    missing_s = int(gaps_s.sum() if lists_zeros else gaps_s[gaps_s >= _LONG_GAP_S].sum())
    share = missing_s / (profile.covered_days * DAY_S)
    if share < _LARGE_SHARE:
        return []
    note = Message(
        "Data are missing for {percent:.0f} % of the time, which is filled in and counts in all "
        "figures. The longest gap lasts {span} from {time}.",
        percent=100 * share,
        span=span_text(int(gaps_s.max())),
        time=clock_text(profile.year, profile.start_day, int(starts_s[gaps_s.argmax()])),
    )
    return [note]


def dropped_notes(dropped: int, rows: int) -> list[str]:
    if dropped < max(5, _LARGE_SHARE * rows):
        return []
    note = Message(
        "{dropped} of the file's {rows} rows are not used. Check that they hold no water.",
        dropped=dropped,
        rows=rows,
    )
    return [note]


def option_notes(columns: Columns, axis: TimeAxis | None, options: ReadOptions) -> list[str]:
    """Refuses an option that would change the numbers if it could be followed. One that is merely
    not needed gets a note, so that one command can serve many files."""
    if not options.given:
        return []
    _refuse_unfitting(columns.table, axis, options)
    table, times = columns.table, axis.columns if axis else []
    numbered = any(c in columns.numeric for c in times) if axis else len(table.columns) > 1
    only_dates = (
        options.time_zone
        and axis
        and not ((axis.written % DAY_S).any() or (axis.seconds % DAY_S).any())
    )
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
        problem = Message(
            "this is no workbook, so it has no sheet {name}.", name=shown(options.sheet)
        )
        raise ask_to_drop("sheet", problem)


def needless_notes(options: list[str]) -> list[str]:
    return [
        Message("This source does not need {flag}, which changes nothing.", flag=Flag(o))
        for o in options
    ]
