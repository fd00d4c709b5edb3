"""What one year needs of a real store, by the cumulative-demand method.

The worst draws are taken to come just before the thermostat switches on. So, unlike the ideal
size, a need does not depend on luck with the thermostat.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..core.errors import refusal
from ..core.steps import resampled
from ..core.units import DAY_S, HOUR_S, Flags, Floats
from . import loops
from .load import Demand

_CURVE_POINTS = 12
SHORTEST_CHARGE_H = 1 / 6  # a heater that is quicker than this is a flow heater
_FLAT = 0.98  # see needed_power_w
_DOUBLINGS = np.array([1.0, 2, 4, 8])
_QUARTERINGS = 7
_SETTLED = 1e-4  # a volume that grows by less than this share is found


def needed_volumes_l(demand: Demand, powers_w: Floats) -> Floats:
    """For each heater. Infinite for one that does not cover the mean demand and the losses."""
    volumes_l = np.zeros(len(powers_w))
    growing = np.arange(len(powers_w))
    while len(growing):  # a larger store loses more, and so must be larger
        before_l, heaters_w = volumes_l[growing], powers_w[growing]
        losses_w = np.array([demand.loss_w(volume_l) for volume_l in before_l])
        covered = heaters_w * demand.mean_allowed > demand.mean_w + losses_w
        gaps_wh = loops.gaps(demand.segments, heaters_w, losses_w).repeated_wh
        volumes_l[growing] = np.where(covered, gaps_wh / demand.sure_wh_per_l, np.inf)
        growing = growing[covered & (volumes_l[growing] > before_l * (1 + _SETTLED))]
    return volumes_l


def needed_volume_l(demand: Demand, power_w: float) -> float:
    return float(needed_volumes_l(demand, np.array([power_w]))[0])


def is_enough(demand: Demand, volume_l: float, power_w: float, reserve: float = 1) -> bool:
    return bool(_are_enough(demand, volume_l, np.array([power_w]), reserve)[0])


def _are_enough(demand: Demand, volume_l: float, powers_w: Floats, reserve: float) -> Flags:
    loss_w = demand.loss_w(volume_l)
    content_wh = volume_l * demand.sure_wh_per_l / reserve
    gaps_wh = loops.gaps(demand.segments, powers_w, np.full(len(powers_w), loss_w)).repeated_wh
    return (powers_w * demand.mean_allowed >= demand.mean_w + loss_w) & (gaps_wh <= content_wh)


def needed_power_w(demand: Demand, volume_l: float, reserve: float) -> float:
    """The weakest heater for a store. Infinite if the store cannot bridge the blocked hours.

    Where the store hardly shrinks with more power, the few watts that its reserve loses would ask
    for a far stronger heater. It is then the heater for which `needed_volume_l` gives this store.
    """
    if not demand.mean_allowed:
        return math.inf
    least_w = (demand.mean_w + demand.loss_w(volume_l)) / demand.mean_allowed
    charging_w = volume_l * demand.sure_wh_per_l / SHORTEST_CHARGE_H
    most_w = least_w + float(demand.segments.heat_w.max()) + charging_w
    power_w = _weakest(least_w, most_w, partial(_are_enough, demand, volume_l, reserve=reserve))

    def give_this_store(powers_w: Floats) -> Flags:
        return needed_volumes_l(demand, powers_w) * reserve <= volume_l

    weaker_w = min(power_w * _FLAT, most_w)
    if weaker_w > least_w and is_enough(demand, volume_l / reserve * (1 + _SETTLED), weaker_w):
        return min(power_w, _weakest(least_w, most_w, give_this_store))
    return power_w


def _weakest(low_w: float, most_w: float, are_enough: Callable[[Floats], Flags]) -> float:
    """Double the power until it is enough, and then bisect.

    A pass over the year takes hardly longer for a few heaters than for one, so each tries several.
    """
    while not (enough := are_enough(doubled_w := low_w * _DOUBLINGS)).any():
        if not 0 < doubled_w[-1] < most_w:
            return math.inf
        low_w = float(doubled_w[-1])
    first = int(enough.argmax())
    low_w, high_w = float(doubled_w[max(first - 1, 0)]), float(doubled_w[first])
    if first and low_w >= most_w:
        return math.inf
    for _ in range(_QUARTERINGS):
        middle_w = (low_w + high_w) / 2
        ends_w = [low_w, (low_w + middle_w) / 2, middle_w, (middle_w + high_w) / 2, high_w]
        too_weak = int(np.count_nonzero(~are_enough(np.array(ends_w[1:-1]))))
        low_w, high_w = ends_w[too_weak : too_weak + 2]
    return high_w


def day_power_w(demand: Demand) -> float:
    """The heater that needs all its hours to make up for the heaviest day."""
    if not (demand.mean_w and demand.mean_allowed):
        raise refusal("this source has no demand that a heater could meet.")
    day_w = float(resampled(demand.heat_w, demand.step_s, DAY_S).max())
    day_l = day_w * 24 / demand.sure_wh_per_l
    return (max(day_w, demand.mean_w) + demand.loss_w(day_l / 2)) / demand.mean_allowed


def curve_powers_w(demand: Demand) -> list[float]:
    """Round powers, from one that runs all day to one beyond which the store hardly shrinks."""
    low_w = day_power_w(demand)
    peak_s = 600 if demand.mean_allowed == 1 else HOUR_S  # no power helps in blocked hours
    peak_w = float(resampled(demand.heat_w, demand.step_s, peak_s).max())
    powers_w = np.geomspace(low_w, max(peak_w, 3 * low_w), _CURVE_POINTS)
    return [rounded_up(power_w, 2) for power_w in powers_w]


def rounded_up(size: float, digits: int = 3) -> float:
    if not 0 < size < math.inf:
        return size
    decimals = digits - 1 - math.floor(math.log10(size))
    return float(round(math.ceil(round(size * 10.0**decimals, 9)) / 10.0**decimals, decimals))
