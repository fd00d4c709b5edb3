"""How households differ in their daily volume, and in the kinds and sizes of their draws."""

import dataclasses
import math
from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from ..model import Category, Model
from ..portable import bell, exp
from ..units import DAY_S
from .plan import Plan
from .stream import Stream


def households(plan: Plan) -> Iterator[tuple[float, tuple[Category, ...]]]:
    """Each household's daily volume, and its own version of the plan's categories."""
    model, total = plan.model, 0.0
    if not any(model.differences):
        yield from ((model.household_l, plan.order) for _ in range(model.households))
        return
    for household in range(model.households):
        total += _factors(model, household)[0]
    for household in range(model.households):
        volume_factor, size = _factors(model, household)
        daily_l = model.daily_volume_l * volume_factor / total
        yield daily_l, tuple(_own(model, category, daily_l, size) for category in plan.order)


def _factors(model: Model, household: int) -> tuple[float, float]:
    """On the household's daily volume, and on the volume of each of its draws."""
    stream = Stream.of(model, household, "differences")
    volume_factor = _lognormal(model.differences.daily_volume_sigma, stream)
    return volume_factor, _lognormal(model.differences.draw_size_sigma, stream)


def _lognormal(sigma: float, stream: Stream) -> float:
    """Cut at two sigma."""
    while True:
        z = np.array([4 * stream.fraction() - 2])
        if stream.fraction() < bell(z)[0]:
            return float(exp(sigma * z)[0])


def _own(model: Model, category: Category, daily_l: float, size: float) -> Category:
    """The duration grows with the root of the size, in whole slots, and the flow does the rest."""
    volumes_l = model.differences.at_daily_volumes_l
    size *= _interpolated(daily_l, volumes_l, category.size_factors)
    usual = category.duration_s // model.draw_grid_s
    slots = (math.isqrt(int(4 * usual * usual * size)) + 1) // 2
    slots = min(max(slots, 1), DAY_S // model.draw_grid_s)
    flow_factor = size * usual / slots
    share_factor = _interpolated(daily_l, volumes_l, category.share_factors)
    return dataclasses.replace(
        category,
        share_percent=category.share_percent * share_factor,
        mean_flow_l_per_h=category.mean_flow_l_per_h * flow_factor,
        sigma_l_per_h=category.sigma_l_per_h * flow_factor,
        duration_s=slots * model.draw_grid_s,
    )


def _interpolated(x: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> float:
    """Held at both ends; 1 if there is no table."""
    k = bisect_right(xs, x)
    if k in (0, len(xs)):
        return ys[k and -1] if ys else 1.0
    return ys[k - 1] + (ys[k] - ys[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1])
