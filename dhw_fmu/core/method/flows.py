"""The flows of a category's draws: a cut Gaussian on a grid, stratified to a volume."""

import math

import numpy as np

from ..model import Category
from ..portable import bell
from ..units import HOUR_S, Ints
from .stream import Stream

# With fewer draws than this, adjusting their flows to meet a share would distort them.
_FEW = 20


class FlowGrid:
    """The flows that a category can have, from mean - 2 sigma to mean + 2 sigma (as DHWcalc)."""

    def __init__(self, category: Category, limit_l_per_h: float) -> None:
        mean, sigma = category.mean_flow_l_per_h, category.sigma_l_per_h
        least = math.ceil(category.min_flow_l_per_h)
        most = math.floor(min(category.max_flow_l_per_h, limit_l_per_h))
        low, high = max(least, math.ceil(mean - 2 * sigma)), min(most, math.floor(mean + 2 * sigma))
        self.step = category.flow_step_l_per_h
        if low > high:  # no whole flow of the Gaussian is allowed: take the nearest that is
            low = high = min(most, max(least, round(mean)))
        self.values = np.arange(low, high + 1, self.step, dtype=np.int64)
        self.low, self.high = low, int(self.values[-1])
        weights = bell((self.values - mean) / sigma) if low < high else np.ones(1)
        cumulated = np.cumsum(weights)
        self._cumulated = np.concatenate(([0.0], cumulated / cumulated[-1]))
        self.mean = math.fsum(weights * self.values) / float(cumulated[-1])
        self.hours = category.duration_s / HOUR_S

    def volume_l(self, flows: Ints) -> float:
        return int(flows.sum()) * self.hours

    def flows_for(self, share_l: float, at_most_l: float, stream: Stream) -> Ints:
        """Flows for about `share_l`. Few draws meet it only in the mean over many seeds."""
        wanted = share_l / self.hours
        count = wanted / self.mean
        if count >= _FEW:
            flows = self._adjusted(self._stratified(round(count), stream), wanted)
        else:
            flows = self._stratified(int(count + stream.fraction()), stream)
        while len(flows) and self.volume_l(flows) > at_most_l:
            flows = flows[:-1]
        return flows

    def flows_for_exactly(self, volume_l: float, stream: Stream) -> Ints:
        """Flows that add up to `volume_l`, to within half a flow step."""
        wanted = max(0, round(volume_l / self.hours))
        count = min(max(round(wanted / self.mean), -(-wanted // self.high)), wanted // self.low)
        flows = self._adjusted(self._stratified(count, stream), wanted)
        rest = wanted - int(flows.sum())
        # No number of draws on the grid gives the volume: one smaller draw makes it up.
        return np.append(flows, min(rest, self.high)) if 2 * rest > self.step else flows

    def _stratified(self, count: int, stream: Stream) -> Ints:
        edges = (self._cumulated * count + min(stream.fraction(), 0.999)).astype(np.int64)
        return np.repeat(self.values, edges[1:] - edges[:-1])

    def _adjusted(self, flows: Ints, wanted: float) -> Ints:
        """Move evenly spread draws along the grid until the flows add up to `wanted`."""
        steps = round((wanted - int(flows.sum())) / self.step)
        sign, steps = (1, steps) if steps > 0 else (-1, -steps)
        while steps:
            free = np.flatnonzero(flows != (self.high if sign > 0 else self.low))
            if not len(free):
                break
            if steps < len(free):
                free = free[np.arange(1, 2 * steps, 2, dtype=np.int64) * len(free) // (2 * steps)]
            flows[free] += sign * self.step
            steps -= len(free)
        return flows
