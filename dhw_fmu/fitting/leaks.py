"""A leak or a circulation: a flow that never stops, and is the same in all quiet times."""

import numpy as np

from ..core.messages import Message
from ..core.units import Floats
from ..writing.summary import amount

MOST_HOUSEHOLD_L = 700  # a day; a meter that counts more is taken to serve several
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
    # From the running total, so that the leak's pulses and noise cancel out.
    total = np.cumsum(litres - leak_l[:, None] / litres.shape[1], axis=1)
    drawn = np.diff(np.maximum.accumulate(np.maximum(total, 0), axis=1), prepend=0).round(9)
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
    return np.asarray(drawn)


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
