"""The smallest ideal store for a heater, or the smallest heater for an ideal store."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.as_text import grouped
from ..core.errors import InputError, refusal
from .load import Demand


class Ideal(NamedTuple):
    size: float  # the smallest that meets the demand
    safe: float  # from here on every size does, whenever the thermostat switches


def smallest_volume_l(demand: Demand, power_w: float) -> Ideal:
    """Zero where the heater alone meets every draw."""
    volume_l = 0.0
    for _ in range(100):  # a larger store loses more, and so must be larger
        if power_w <= demand.mean_w + demand.loss_w(volume_l):
            raise too_weak(demand, power_w)
        before_l, volume_l = volume_l, _safe_volume_l(demand, power_w, demand.loss_w(volume_l))
        if volume_l == before_l:
            break
    return _lowered(volume_l * 1.001, lambda smaller: demand.meets(smaller, power_w))


def smallest_power_w(demand: Demand, volume_l: float) -> Ideal:
    """Never below the mean demand, with which the store would only run down."""
    loss_w = demand.loss_w(volume_l)
    least_w, most_w = demand.mean_w + loss_w, float(demand.segments.heat_w.max()) + loss_w
    safe_w = bisected(least_w, most_w, 50, lambda w: _safe_volume_l(demand, w, loss_w) <= volume_l)
    return _lowered(safe_w * 1.001, lambda less: less >= least_w and demand.meets(volume_l, less))


def too_weak(demand: Demand, power_w: float) -> InputError:
    return refusal(
        "{power} W for {hours:.3g} {hours:hour|hours} a day do not cover the mean demand of {mean} "
        "W and the losses of the store that it would take. Raise {key}.",
        power=grouped(power_w),
        hours=24 * demand.mean_allowed,
        mean=grouped(demand.mean_w),
        key="heater_power_w",
    )


def bisected(low: float, high: float, halvings: int, is_enough: Callable[[float], bool]) -> float:
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def _safe_volume_l(demand: Demand, power_w: float, loss_w: float) -> float:
    return float(demand.gaps(power_w, loss_w).once_wh[0]) / demand.sure_wh_per_l


def _lowered(safe: float, meets: Callable[[float], bool]) -> Ideal:
    """Go down from a safe size in steps of 1 % for as long as the demand is met.

    The safe size assumes that the worst draws find the thermostat just about to switch. Whether
    they do varies with the size, so a gap is looked across: 10 % less must fail too.
    """
    size = four_digits(safe)
    while size > 1:
        if meets(smaller := four_digits(size * 0.99)) or (
            meets(size * 0.9) and meets(smaller := four_digits(size * 0.9))
        ):
            size = smaller
        else:
            break
    return Ideal(size, safe)


def four_digits(size: float) -> float:
    """As the size is printed, so that the printed size is the one that was tried."""
    return float(f"{size:.4g}")
