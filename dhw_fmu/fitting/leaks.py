"""A leak or a circulation: a flow that never stops, and is the same in all quiet times."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..core.as_text import amount
from ..core.messages import Message
from ..core.units import DAY_S, HOUR_S, Floats

MOST_HOUSEHOLD_L = 700  # a day; a meter that counts more is taken to serve several
_LEAST_BASE_SHARE = 0.1  # of the heat; less may be the night's draws of a large building
_LEAST_L_PER_H = 0.95  # less joins no draws at a quarter of an hour, and stays in the volume


def without_leak(litres: Floats, pulse_l: float, notes: list[str]) -> Floats:
    """`litres` has a row for each day. A leak must last two days."""
    hours = litres.reshape(len(litres), 24, -1).sum(axis=2)
    leak_l = _steady_l(litres, pulse_l, 0.2)
    leak_l = np.where(leak_l > 0, leak_l, _steady_l(hours, pulse_l, 0.2))  # of pulses far apart
    # The night's draws of a large building never stop either, but they are not quite level.
    if np.median(litres.sum(axis=1) - leak_l) > MOST_HOUSEHOLD_L:
        leak_l = _steady_l(litres, 0, 0.01)
    padded = np.pad(leak_l, 1, mode="reflect")
    leak_l = np.median([padded[:-2], leak_l, padded[2:]], axis=0)
    leak_l[leak_l < 24 * _LEAST_L_PER_H] = 0
    if not leak_l.any():
        return litres
    drawn = _less(litres, leak_l)
    notes.append(
        Message(
            "On {days} days, about {flow} l/h flow without a stop, as from a leak or a "
            "circulation. This is left out: {lost} of {volume} l/day.",
            days=np.count_nonzero(leak_l),
            flow=amount(np.median(leak_l[leak_l > 0]) / 24),
            lost=amount((litres.sum() - drawn.sum()) / len(litres)),
            volume=amount(litres.sum() / len(litres)),
        )
    )
    return drawn


def without_base_load(litres: Floats) -> tuple[Floats, float]:
    """A heat meter's draws, and the mean of its base load in l/h, or 0 if it shows none.

    A circulation's loss is never as level as a leak, so each day's quietest hours give it.
    """
    step_s, in_use = DAY_S // litres.shape[1], litres.any(axis=1)
    # A meter that counts whole kWh may show only a count or two in an hour.
    count_l = np.diff(np.unique(litres.round(3))).min(initial=litres.max())
    is_coarse = count_l > 0.1 * litres.mean() * HOUR_S / step_s
    steps = HOUR_S // step_s * (2 if is_coarse else 1)
    sums = np.pad(litres.cumsum(axis=1), ((0, 0), (1, 0)))
    quietest_l = (sums[:, steps:] - sums[:, :-steps]).min(axis=1)[in_use] * litres.shape[1] / steps
    if quietest_l.sum() <= _LEAST_BASE_SHARE * litres.sum():
        return litres, 0.0
    base_l = np.zeros(len(litres))
    base_l[in_use] = np.median(sliding_window_view(np.pad(quietest_l, 3, "reflect"), 7), axis=1)
    drawn = _less(litres, base_l)
    return drawn, float(litres.sum() - drawn.sum()) / np.count_nonzero(in_use) / 24


def _less(litres: Floats, steady_l: Floats) -> Floats:
    """From the running total, so that the steady flow's pulses and noise cancel out."""
    total = np.cumsum(litres - steady_l[:, None] / litres.shape[1], axis=1)
    return np.diff(np.maximum.accumulate(np.maximum(total, 0), axis=1), prepend=0).round(9)


def _steady_l(litres: Floats, pulse_l: float, tolerance: float) -> Floats:
    """Each day's litres of a flow that is level in the quietest sixth of its steps; else 0."""
    steady_l, steps = np.zeros(len(litres)), litres.shape[1]
    for day in np.flatnonzero(litres.min(axis=1) > 0):
        ordered = np.sort(litres[day])
        low, high = ordered[0], ordered[steps // 6]
        if high - low <= max(tolerance * high, 1.01 * pulse_l):
            quiet = ordered[ordered <= max((1 + 2 * tolerance) * high, low + 1.01 * pulse_l)]
            steady_l[day] = steps * (quiet.mean() if pulse_l else np.median(quiet))
    return steady_l
