"""Where a pandas Series lies in time. It uses the Series' own methods, and so needs no import."""

import datetime
import re
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError, refusal
from .messages import Message
from .steps import checked_step
from .units import DAY_S, HOUR_S, Floats
from .zones import standard_offset_s

_OTHER_UNIT = re.compile(
    r"(?<![^\W_])([km]?wh?|m3|m³|gal|kg|l|l(/|_per_)(min|s|d|day)|m[3³](/|_per_)h|kg/s)\W*$",
    re.IGNORECASE,
)
_LEAST_RISES = 24  # of a series that is taken for a count


class Placed(NamedTuple):
    step_s: int
    start_day: int
    year: int | None
    lead_steps: int  # from midnight to the first value
    notes: tuple[str, ...] = ()


def placed_by_index(values: object, step_s: int) -> Placed | None:
    """None unless `values` has an index of times. `step_s` is the caller's, or 0."""
    index: Any = getattr(values, "index", None)
    if hasattr(index, "to_timestamp"):  # periods
        index = index.to_timestamp()
    if getattr(getattr(index, "dtype", None), "kind", "") not in ("M", "m") or not len(index):
        return None
    try:
        placed = _placed(index, step_s)
    except InputError as error:
        if not step_s:
            raise
        # Whoever gives the step may mean the values alone.
        note = (
            f"The values are taken in their order, from midnight, and their times ignored: {error}"
        )
        return Placed(checked_step(step_s), 1, None, 0, (note,))
    return placed._replace(notes=(*placed.notes, *_offset_notes(index)))


def _offset_notes(index: Any) -> list[str]:
    """A note if the times have a fixed offset, such as UTC, which does not tell the place."""
    zone = getattr(index, "tz", None)
    if zone is None or (offset := zone.utcoffset(None)) is None:
        return []
    note = Message(
        "The times are taken as standard time, UTC{hours:+g}. If that is not the building's, "
        'convert them first, as with tz_convert("Europe/Berlin").',
        hours=offset.total_seconds() / HOUR_S,
    )
    return [note]


def invalid_flow(values: object, flow: Floats) -> InputError:
    """The refusal of the first flow that is missing or negative, with its time or its place."""
    place = int(np.argmin(np.isfinite(flow) & (flow >= 0)))
    labels: Any = getattr(values, "index", None)
    return refusal(
        "a profile needs finite flows, none of them negative, but has {value:g} at {place}. Fill "
        "gaps and correct such values first.",
        value=float(flow[place]),
        place=str(labels[place]) if hasattr(labels, "dtype") else f"[{place}]",
    )


def unit_notes(values: object, flow: Floats) -> list[str]:
    """A note if a Series rises as a meter's count does, or its name ends in a unit but l/h."""
    if not hasattr(values, "name"):
        return []
    name, rises = values.name, np.diff(flow)
    ups, downs = int(np.sum(rises > 0)), int(np.sum(rises < 0))
    if ups >= max(_LEAST_RISES, 10 * downs):
        note = Message(
            "The series is taken as flows in l/h, but it rises as a meter's count does. Save a "
            "count with to_csv(), and give that file to read_profile()."
        )
        return [note]
    if not (isinstance(name, str) and _OTHER_UNIT.search(name)):
        return []
    note = Message(
        'The series "{name}" is taken as flows in l/h, though its name gives another unit. '
        "Convert it first.",
        name=name,
    )
    return [note]


def _placed(index: Any, step_s: int) -> Placed:
    if index.hasnans:
        raise InputError("the index has an empty time (NaT). Drop that row.")
    if not index.is_monotonic_increasing:
        raise InputError(
            "the times of the index go back. Sort the series (sort_index), or give clock times "
            "their zone (tz_localize)."
        )
    if zone := getattr(index, "tz", None):
        standard_s = standard_offset_s(zone, datetime.date(index[0].year, 1, 1))
        index = index.tz_convert(None) + datetime.timedelta(seconds=standard_s)
    times = index.to_numpy()
    spans_s = np.diff(times) / np.timedelta64(1, "s")
    step_s = step_s or (spans_s[0] if len(spans_s) else 0)
    if len(wrong := np.flatnonzero((spans_s != step_s) | (spans_s <= 0))):
        raise InputError(
            f"the index goes from {index[wrong[0]]} to {index[wrong[0] + 1]}, which is not a step "
            f"of {step_s:g} s. Resample the series, or give clock times their zone (tz_localize)."
        )
    step_s, year = checked_step(step_s), getattr(index[0], "year", None)
    since = times[0] - times[0].astype("datetime64[Y]") if year else times[0]
    day, lead_s = divmod(since / np.timedelta64(1, "s"), DAY_S)
    if lead_s % step_s:
        raise InputError(
            f"{index[0]} is no whole number of steps from midnight. Resample the series."
        )
    start_day = int(day if year else day % 365) + 1
    if lead_s == step_s and len(times) * step_s % DAY_S == 0:
        note = "The last time is midnight, so each time is taken as the end of its step."
        return Placed(step_s, start_day, year, 0, (note,))
    return Placed(step_s, start_day, year, int(lead_s // step_s))
