"""Finds the step behind time stamps, and shares out volumes between regular steps."""

from typing import NamedTuple

import numpy as np

from ...core.units import DAY_S, HOUR_S, Floats, Ints
from ..cells.limits import check_length

_ROUND_STEPS_S = np.array(
    [1, 2, 5, 10, 15, 20, 30]
    + [minutes * 60 for minutes in (1, 2, 3, 5, 6, 10, 15, 20, 30)]
    + [hours * HOUR_S for hours in (1, 2, 3, 4, 6, 8, 12, 24)]
)
_FEW_ROWS = 8  # fewer fit a long step by chance
LONG = 2.5  # times the usual interval is a gap


class Grid(NamedTuple):
    """Each stamp lies at `first_s` + slot x `step_s`, but for jitter."""

    step_s: int
    first_s: int
    slots: Ints | None  # None where no step is missing


def round_step(seconds: float) -> int:
    return int(_ROUND_STEPS_S[np.abs(np.log(_ROUND_STEPS_S / max(seconds, 1))).argmin()])


def find_grid(seconds: Ints, step_s: int | None = None) -> Grid | None:
    """The regular step on which rising stamps lie, if there is one. `step_s` is tried first."""
    changes, first_s = np.diff(seconds), int(seconds[0])
    if not len(changes):
        return Grid(step_s, first_s, None) if step_s else None
    shortest = int(changes.min())
    if shortest == changes.max() and step_s in (None, shortest) and DAY_S % shortest == 0:
        return Grid(shortest, first_s, None)
    if step_s:
        return _fitted(seconds, step_s, 1 / 3)
    few = len(seconds) < _FEW_ROWS
    whole = _fitted(seconds, round_step(float(changes.mean())), 0.02 if few else 1 / 3)
    if whole and whole.slots is None:
        return whole
    usual = shortest >= 60 or (changes == shortest).mean() >= 0.2
    if usual and DAY_S % shortest == 0 and not (changes % shortest).any():
        return Grid(shortest, first_s, (seconds - first_s) // shortest)
    return None if few else _fitted(seconds, round_step(float(np.quantile(changes, 0.3))), 1 / 6)


def grid_of_repeats(seconds: Ints) -> Grid | None:
    """The regular step of over a minute on which stamps lie, some of them more than once."""
    distinct = np.unique(seconds)
    grid = find_grid(distinct) if len(distinct) >= _FEW_ROWS else None
    return grid if grid and grid.step_s > 60 else None


def _fitted(seconds: Ints, step_s: int, jitter: float) -> Grid | None:
    """`jitter` is the share of a step by which a stamp may be off."""
    offsets = (seconds - seconds[0] + step_s // 2) % step_s - step_s // 2
    first_s = int(seconds[0] + np.sort(offsets)[len(offsets) // 2])
    slots = (seconds - first_s + step_s // 2) // step_s
    off = np.abs(seconds - first_s - slots * step_s).max() > jitter * step_s
    if off or slots[0] or (np.diff(slots) < 1).any():
        return None
    return Grid(step_s, first_s, None if slots[-1] == len(slots) - 1 else slots)


def spread(starts: Floats, ends: Floats, amounts: Floats, step_s: int, count: int) -> Floats:
    """The sum in each of `count` steps from time 0, with each amount even over its own span."""
    some = amounts > 0
    starts, ends, amounts = starts[some], ends[some], amounts[some]
    ends = np.maximum(ends, starts + 1e-3)
    firsts = (starts // step_s).astype(np.int64)
    lengths = np.ceil(ends / step_s).astype(np.int64) - firsts
    check_length(int(lengths.sum()), 1)
    span = np.repeat(np.arange(len(amounts)), lengths)
    steps = np.arange(len(span)) + (firsts - np.cumsum(lengths) + lengths)[span]
    inside = np.minimum(ends[span], (steps + 1) * step_s) - np.maximum(starts[span], steps * step_s)
    shares = inside / (ends - starts)[span]
    return np.bincount(np.minimum(steps, count - 1), amounts[span] * shares, count).astype(float)
