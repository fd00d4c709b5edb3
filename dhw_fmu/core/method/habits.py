"""What makes one home's times differ from chance: its regularity and its habits.

Both act on a draw's two random numbers, before these pick a day and a time. Each number stays
evenly distributed, so many households together keep the model's season and daily shape.
"""

import numpy as np

from ..units import Ints
from .stream import BITS

_ALL_BITS = 2**BITS - 1
_GOLDEN_STEP = 0x9E3779B9  # 0.618 of the range: any run of such steps spreads evenly over it
_HABIT_PARTS = 24  # a habit spans this part of the day's probability, so about an hour


def regularised(for_days: Ints, regularity_percent: int) -> Ints:
    """Spread a share of the draws evenly along the cumulated probability of the days."""
    before = np.arange(len(for_days) + 1, dtype=np.int64) * regularity_percent // 100
    evenly = (for_days[0] + before[:-1] * _GOLDEN_STEP) & _ALL_BITS
    return np.where(before[1:] > before[:-1], evenly, for_days)


def habitual(for_times: Ints, habits: Ints) -> Ints:
    """Move each number into one of the household's habits, which are random numbers too."""
    if not len(habits):
        return for_times
    scaled = for_times * len(habits)
    moved: Ints = (habits[scaled >> BITS] + (scaled & _ALL_BITS) // _HABIT_PARTS) & _ALL_BITS
    return moved
