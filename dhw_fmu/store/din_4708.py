"""The peak heat demand of dwellings after DIN 4708-1, as a yardstick beside a profile's.

The standard itself was not available: the formula and its constants are as the package LPagg
gives them.
"""

import math
from functools import lru_cache

import numpy as np

from ..core.clock import Hours, running_share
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
_DAY_MIN = 24 * 60
_DAY_SPANS_H = np.arange(10, _DAY_MIN + 1, dtype=np.float64) / 60


def dwellings(model: Model | None) -> float | None:
    """The demand indicator N, with one bath in each dwelling. None if the model is no home."""
    if not (model and model.categories and model.has_dwellings):
        return None
    if persons := model.volume_rule.persons:
        return of_persons(persons)
    stands_for_many = model.household_l > MOST_DWELLING_L
    return model.daily_volume_l / HOUSEHOLD_L if stands_for_many else model.households


def of_persons(persons: float) -> float:
    return max(1.0, persons / _PERSONS)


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
    """The ideal store of `demand`, for the standard's summed demand in place of its own."""
    heat_wh, size_l = _day_wh(count)[: len(_SPANS_H)], 0.0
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


def design_volume_l(count: float, demand: Demand, power_w: float) -> float:
    """The store with the usable share, losses and blocked hours of `demand`, for the standard's.

    The standard names no time of day, so its peak is taken to meet the blocked hours.
    """
    lack_wh = _with_circulation_wh(count, demand) - power_w * _running_h(demand.blocked_hours)
    size_l = 0.0
    for _ in range(20):  # a larger store loses more, and so must be larger
        widest_wh = float((lack_wh + demand.loss_w(size_l) * _DAY_SPANS_H).max())
        size_l = max(0, widest_wh) / demand.sure_wh_per_l
    return four_digits(size_l)


def design_power_w(count: float, demand: Demand, size_l: float) -> float:
    """The heater for such a store, and at least one that makes up for the standard's day.

    Infinite if the store cannot bridge the blocked hours.
    """
    heat_wh = _with_circulation_wh(count, demand) + demand.loss_w(size_l) * _DAY_SPANS_H
    lack_wh, running_h = heat_wh - size_l * demand.sure_wh_per_l, _running_h(demand.blocked_hours)
    may_run = running_h > 0
    if (lack_wh[~may_run] > 0).any():
        return math.inf
    peak_w = float((lack_wh[may_run] / running_h[may_run]).max())
    return four_digits(max(peak_w, float(heat_wh[-1] / running_h[-1])))


@lru_cache(maxsize=1)
def _day_wh(count: float) -> Floats:
    return demand_wh(count, _DAY_SPANS_H)


def _with_circulation_wh(count: float, demand: Demand) -> Floats:
    return _day_wh(count) + float(demand.circulation_w.max()) * _DAY_SPANS_H


@lru_cache(maxsize=1)
def _running_h(blocked: Hours) -> Floats:
    """For each span, the fewest hours in which the heater may run, wherever the span begins."""
    if not blocked:
        return _DAY_SPANS_H
    allowed = 1 - running_share(blocked, np.zeros(2, np.int64), 60)  # by the minute, for two days
    sums_min = np.cumsum(np.append(0, allowed))
    starts_min = np.array([start_s // 60 for start_s, _ in blocked])[:, np.newaxis]
    spans_min = np.rint(_DAY_SPANS_H * 60).astype(np.int64)
    hours: Floats = (sums_min[starts_min + spans_min] - sums_min[starts_min]).min(axis=0) / 60
    return hours
