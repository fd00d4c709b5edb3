"""A meter's count: knows one when it sees one, and tells why it fell."""

from collections import defaultdict

import numpy as np

from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints

_LOOK_AHEAD = 50  # changes of the count
_FALLS = {
    "daily": "restarts each day; what is drawn between a day's last reading and that is not in it",
    "dropout": "drops out and comes back; those readings are passed over",
    "spike": "leaps and comes back; those readings are passed over",
    "roll-over": "rolls over",
    "reset": "is reset to zero, and counts on from there",
    "new": "is set to another figure, as by a new meter; nothing is counted for that step",
}


def looks_like_count(values: Floats, seconds: Ints | None) -> bool:
    """Whether values only ever rise, but for a few deep falls."""
    changes = np.diff(values)
    rises, falls = changes > 0, np.flatnonzero(changes < 0)
    if rises.sum() > 4 * len(falls):
        return True
    if not len(falls) or (values[falls + 1] > values[falls] / 2).any():
        return False
    climbs = (rises & (values[:-1] > 0)).sum()
    if 8 * len(falls) <= len(values) and 2 * climbs >= len(falls) and (values > 0).mean() >= 0.25:
        return True
    if seconds is None or (values > 0).sum() <= len(falls):
        return False
    return bool((seconds[falls + 1] // DAY_S > seconds[falls] // DAY_S).all() and values[0] == 0)


def is_no_count(values: Floats, seconds: Ints) -> bool:
    """Whether values go up and down too often for any meter."""
    changes = np.diff(values[values > 0])
    often = (changes < 0).sum() > max(2, (changes > 0).sum() / 3)
    falls = np.flatnonzero(np.diff(values) < 0)
    return bool(often and 2 * _daily_restarts(values, seconds, falls).sum() < len(falls))


def mended(values: Floats, seconds: Ints, litres: float) -> tuple[Floats, dict[str, list[int]]]:
    """A count that never falls, with NaN for false readings, and the places of each kind of fall.

    `litres` is the size of the count's unit.
    """
    changes = np.diff(values)
    falls = np.flatnonzero(changes < 0)
    ordinary = changes[(changes > 0) & (values[:-1] > 0)]
    largest = float(ordinary.max()) if len(ordinary) else 0.0
    count, lifts, found = values.copy(), np.zeros(len(values)), defaultdict(list)
    moves = np.flatnonzero(changes) + 1
    start = int(moves[0]) if len(moves) else 0
    if values[0] == 0 and values[start] * litres > max(1000, 20 * largest * litres) and largest:
        count[:start] = np.nan  # the logger started before the meter answered
        found["dropout"].append(0)
    for fall, daily in zip(falls.tolist(), _daily_restarts(values, seconds, falls), strict=True):
        if np.isnan(count[fall : fall + 2]).any():
            continue
        before, after = values[fall], values[fall + 1]
        move = int(np.searchsorted(moves, fall + 1))
        risen = int(moves[move - 1]) if move else 0  # where the count came to `before`
        if daily:
            kind, lifts[fall + 1] = "daily", before
        elif back := _comes_back(values, moves[move : move + _LOOK_AHEAD], before):
            kind, count[fall + 1 : back] = "dropout", np.nan
        elif risen and 0 < values[risen - 1] <= after < (values[risen - 1] + before) / 2:
            kind, count[risen : fall + 1] = "spike", np.nan
        else:
            kind, lifts[fall + 1] = _restart(before, after, largest, litres)
        found[kind].append(fall + 1)
    return count + np.cumsum(lifts), found


def about_falls(kind: str, lines: Ints) -> str:
    more = f" and {len(lines) - 1} more" if len(lines) > 1 else ""
    return f"At line {lines[0]}{more} the count {_FALLS[kind]}."


def _daily_restarts(values: Floats, seconds: Ints, falls: Ints) -> Flags:
    """The falls at the one hour at which the count restarts on most days, if there is such."""
    none = np.zeros(len(falls), np.bool_)
    if not len(falls) or np.median(np.diff(seconds)) > DAY_S / 2:
        return none
    hours = np.rint(seconds[falls + 1] / HOUR_S).astype(np.int64) % 24
    hour = int(np.bincount(hours).argmax())
    timed: Flags = (hours - hour + 1) % 24 <= 2  # summer time moves it
    timed |= (seconds[falls + 1] - hour * HOUR_S) // DAY_S > (
        seconds[falls] - hour * HOUR_S
    ) // DAY_S
    if timed.sum() < (seconds[-1] - seconds[0]) // DAY_S / 2:
        return none
    # After a dropout the count is back where it was, but a day's count starts low.
    counting = np.flatnonzero(values > 0)
    resumed = np.append(counting, -1)[np.searchsorted(counting, falls[timed] + 1)]
    before, is_resumed = values[falls[timed]], resumed >= 0
    low = is_resumed & (values[resumed] < before)
    if low.any() and (timed.sum() > 1 or (hour == 0 and values[0] < before[0] / 2)):
        return timed
    waits = ~is_resumed | (seconds[resumed] - seconds[falls[timed] + 1] > 2 * HOUR_S)
    every_day = timed.sum() >= (seconds[-1] - seconds[0]) // DAY_S
    return timed if hour in (22, 23, 0) and values[0] == 0 and every_day and waits.all() else none


def _comes_back(values: Floats, moves: Ints, before: float) -> int | None:
    """Where a fallen count is as high as before again, unless it had to count its way up."""
    levels = values[moves]
    back = np.flatnonzero(levels >= before)
    if not len(back):
        return None
    low = levels[: back[0]]
    flat, slight = np.ptp(low) <= 0.01 * (before - low.min()), low.min() > 0.9 * before
    return int(moves[back[0]]) if flat or slight else None


def _restart(before: float, after: float, largest: float, litres: float) -> tuple[str, float]:
    """The kind of a fall for good, and by how much the later readings are to be lifted."""
    for full in (10.0 ** np.ceil(np.log10(before * (1 + 1e-12))), 2.0**16, 2.0**32):
        rest = full - before
        if rest <= 0 or full * litres < 999 or full < 5 * largest or after > full / 5:
            continue
        close = rest <= full / 100 and rest + after <= 10 * (largest or full)
        if close or (after > 0 and rest + after <= 1.5 * largest):
            return "roll-over", full
    if after <= before / 2 and (after <= 2 * largest or after * litres <= 100):
        return "reset", before
    return "new", before - after
