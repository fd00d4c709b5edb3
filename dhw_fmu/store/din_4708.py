"""The peak heat demand of dwellings after DIN 4708-1, as a yardstick beside a profile's.

The standard itself was not at hand: the formula and its constants are as the package LPagg
gives them.
"""

import math

import numpy as np

from ..core.model import Model
from ..core.settings.declarations import HOUSEHOLD_L
from ..core.units import Floats
from ..loading.notes import counts_own_users

_BATH_WH = 5820
_PERSONS = 3.5  # of the standard dwelling
_FULL = 1.81  # from here on, the standard takes the error function as 1
_MOST_DWELLING_L = 1000  # one "household" with more a day stands for a block, as in DHWcalc


def dwellings(model: Model) -> float | None:
    """The demand indicator N, with one bath in each dwelling. None if the model is no home."""
    if not model.categories or counts_own_users(model):
        return None
    if "persons" in model.settings:
        return max(1.0, float(model.settings["persons"]) / _PERSONS)
    is_block = model.household_l > _MOST_DWELLING_L
    return model.daily_volume_l / HOUSEHOLD_L if is_block else model.households


def demand_wh(count: float, hours: Floats) -> Floats:
    """The most heat that `count` standard dwellings take within each of these spans."""
    root = math.sqrt(count)

    def part(rate: float) -> Floats:
        spans = (hours * rate * (1 + root) / root).tolist()
        return np.array([1.0 if u >= _FULL else math.erf(u) for u in spans])

    return _BATH_WH * (count * part(0.244) + root * part(3.599))


def spans_h() -> Floats:
    """From the ten minutes that a bath takes to the end of the longest period of demand."""
    return np.arange(10, 8 * 60, dtype=np.float64) / 60
