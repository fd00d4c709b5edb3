"""The peak heat demand of dwellings after DIN 4708-1, as a yardstick beside a profile's.

The standard itself was not available: the formula and its constants are as the package LPagg
gives them.
"""

import math

import numpy as np

from ..core.model import Model
from ..core.settings.declarations import HOUSEHOLD_L
from ..core.units import Floats
from .ideal import four_digits
from .load import Demand

_BATH_WH = 5820
_PERSONS = 3.5  # of the standard dwelling
_FULL = 1.81  # from here on, the standard takes the error function as 1
MOST_DWELLING_L = 1000  # one "household" with more a day stands for a block, as in DHWcalc
# From the ten minutes that a bath takes to the end of the longest period of demand.
_SPANS_H = np.arange(10, 8 * 60, dtype=np.float64) / 60


def dwellings(model: Model | None) -> float | None:
    """The demand indicator N, with one bath in each dwelling. None if the model is no home."""
    if not (model and model.categories and model.has_dwellings):
        return None
    if persons := model.volume_rule.persons:
        return max(1.0, persons / _PERSONS)
    stands_for_many = model.household_l > MOST_DWELLING_L
    return model.daily_volume_l / HOUSEHOLD_L if stands_for_many else model.households


def is_block(model: Model) -> bool:
    """Whether the model is of several flats."""
    return bool(dwellings(model)) and (model.households > 1 or model.household_l > MOST_DWELLING_L)


def demand_wh(count: float, hours: Floats) -> Floats:
    """The most heat that `count` standard dwellings take within each of these spans."""
    root = math.sqrt(count)

    def part(rate: float) -> Floats:
        spans = (hours * rate * (1 + root) / root).tolist()
        return np.array([1.0 if u >= _FULL else math.erf(u) for u in spans])

    return _BATH_WH * (count * part(0.244) + root * part(3.599))


def volume_l(count: float, demand: Demand, power_w: float) -> float:
    """The store of `demand`, for the standard's cumulated demand in place of the profile's."""
    heat_wh, size_l = demand_wh(count, _SPANS_H), 0.0
    for _ in range(20):  # a larger store loses more, and so must be larger
        net_w = power_w - demand.loss_w(size_l)
        size_l = max(0, float((heat_wh - net_w * _SPANS_H).max())) / demand.sure_wh_per_l
    return four_digits(size_l)


def heater_power_w(count: float, demand: Demand, size_l: float) -> float:
    """It covers the peak together with the store, and fills the store again.

    So it is never below the standard's whole demand once a day, nor below the profile's mean.
    """
    heat_wh = demand_wh(count, _SPANS_H)
    peak_w = float(((heat_wh - size_l * demand.sure_wh_per_l) / _SPANS_H).max())
    return four_digits(max(peak_w, float(heat_wh[-1]) / 24, demand.mean_w) + demand.loss_w(size_l))
