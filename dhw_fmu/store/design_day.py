"""The summed demand and supply (Summenlinie) of the day that sets a store's size."""

from typing import NamedTuple

import numpy as np

from ..core.units import DAY_S, HOUR_S, Floats, Ints
from .load import Demand

_MOST_POINTS = 1440


class DesignDay(NamedTuple):
    """From the midnight before the store was last full to the midnight after it is emptiest."""

    hours: Floats  # on the clock, and on past 24 if the heater needs several days
    demand_kwh: Floats  # of the taps, the circulation and the standing loss
    supply_kwh: Floats  # of a heater that runs whenever it may and the store is not full

    @property
    def widest(self) -> int:
        """The place of the largest gap between the two."""
        return int(np.argmax(self.demand_kwh - self.supply_kwh))

    @property
    def gap_kwh(self) -> float:
        return float(self.demand_kwh[self.widest] - self.supply_kwh[self.widest])


def design_day(demand: Demand, power_w: float, loss_w: float, clock_ahead_s: Ints) -> DesignDay:
    """Find the day with the largest gap. As in the design, the profile's end joins its start."""
    step_h, steps = demand.step_s / HOUR_S, len(demand.heat_w)
    taken_wh = (demand.heat_w + loss_w) * step_h
    sums_wh = np.cumsum(np.tile(taken_wh - power_w * demand.allowed * step_h, 2))
    lacks_wh = (sums_wh - np.minimum.accumulate(np.minimum(sums_wh, 0)))[steps:]  # after each step

    worst = int(lacks_wh.argmax())
    steps_since_full = int(np.argmin(np.roll(lacks_wh, -worst - 1)[::-1]))
    per_day = DAY_S // demand.step_s
    ahead = int(clock_ahead_s[worst // per_day]) // demand.step_s
    first = (worst - steps_since_full + 1 + ahead) // per_day * per_day - ahead
    end = ((worst + ahead) // per_day + 1) * per_day - ahead

    lacks_wh = lacks_wh.take(np.arange(first - 1, end), mode="wrap")
    in_days_wh = taken_wh.take(np.arange(first, end), mode="wrap")
    demand_wh = lacks_wh[0] + np.cumsum(np.append(0, in_days_wh))
    evenly = np.linspace(0, end - first, min(end - first, _MOST_POINTS) + 1).astype(np.int64)
    shown = np.union1d(evenly, [worst - first + 1])
    hours = shown.astype(np.float64) * step_h
    return DesignDay(hours, demand_wh[shown] / 1000, (demand_wh - lacks_wh)[shown] / 1000)
