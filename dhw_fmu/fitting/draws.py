"""The draws in a record, and the categories that stand for them."""

from typing import NamedTuple

import numpy as np

from ..core.model import Settings
from ..core.units import DAY_S, MAX_DRAW_FLOW_L_PER_H, Flags, Floats, Ints

LEAST_L = 0.25  # in a step of a draw; less is a drip, or a meter's noise
_CLASSES = 8  # at most; fewer miss the spread of a real home's volumes, and more gain nothing
_FINE = 0.04  # a spread of the roots within the classes that needs no further class
_FEWEST_DRAWS = 4  # of a class
_CUT_SD = 0.8796  # of a standard normal distribution that is cut at two sigma
_WIDEST = 0.4  # sigma over the mean flow; more would reach down to no flow


class Draws(NamedTuple):
    """Runs of steps with flow."""

    start: Ints  # in steps from the first
    litres: Floats
    squares: Floats  # the sum of the squared litres of its steps, which shows its flow


def find_draws(litres: Floats) -> Draws:
    steps = np.flatnonzero(litres.ravel() >= LEAST_L - 1e-9)
    flowing, firsts = litres.ravel()[steps], np.flatnonzero(np.diff(steps, prepend=-2) > 1)
    return Draws(steps[firsts], *(np.add.reduceat(flowing**power, firsts) for power in (1, 2)))


def classes_of(draws: Draws) -> Ints:
    """Each draw's class, from 0 for the smallest.

    The cuts leave the least variance within the classes (Fisher's optimal partition), of the root
    of the volume and weighted by litres. So they fall between a home's own kinds of draw.
    """
    root = np.sqrt(draws.litres)
    _, bins = np.unique((root / root.max() * 200).astype(np.int64), return_inverse=True)
    terms = (np.ones(len(root)), draws.litres, draws.litres * root)
    sums = (np.r_[0, np.cumsum(np.bincount(bins, term))] for term in terms)
    count, weight, moment = (total[None, :] - total[:, None] for total in sums)  # bin i up to j
    merit = np.where(count >= _FEWEST_DRAWS, moment**2 / np.maximum(weight, 1e-9), -np.inf)
    best, whole = merit[0], (draws.litres**2).sum()  # the merit of classes without variance
    cuts_before: list[Ints] = []
    for _ in range(_CLASSES - 1):
        joined = best[:, None] + merit
        if best[-1] > (1 - _FINE**2) * whole or not np.isfinite(joined[:, -1].max()):
            break
        best = joined.max(axis=0)
        cuts_before.append(joined.argmax(axis=0))
    cuts = [len(best) - 1]
    for before in reversed(cuts_before):
        cuts.insert(0, int(before[cuts[0]]))
    return np.searchsorted(cuts[:-1], bins, "right")


def categories_of(draws: Draws, classes: Ints, step_s: int) -> Settings:
    """One for each class, with its mean volume, its flow and the spread of its volumes."""
    shares = in_percent(np.bincount(classes, draws.litres).astype(np.float64))
    categories = {}
    for number, share in enumerate(shares):
        litres, squares = draws.litres[classes == number], draws.squares[classes == number]
        # From the squares, as the steps that a draw only partly fills would lower a plain mean.
        minutes = _minutes((litres**2).sum() / squares.sum(), step_s)
        flow = litres.mean() / minutes * 60
        spread = min(litres.std() / litres.mean() / _CUT_SD, _WIDEST)
        categories[f"size_{number + 1}"] = category(share, flow, flow * spread, minutes)
    return categories


def category(share_percent: float, flow_l_per_h: float, sigma: float, minutes: int) -> Settings:
    return {
        "share_percent": share_percent,
        "mean_flow_l_per_h": min(max(round(flow_l_per_h), 1), MAX_DRAW_FLOW_L_PER_H),
        "sigma_l_per_h": min(round(sigma), MAX_DRAW_FLOW_L_PER_H),
        "duration_s": min(minutes * 60, DAY_S),
    }


def in_percent(parts: Floats) -> list[float]:
    """To a tenth, with a sum of 100."""
    tenths = np.diff(np.round(np.cumsum(parts) / parts.sum() * 1000), prepend=0)
    return [float(tenth) / 10 for tenth in tenths]


def are_large(categories: Settings) -> Flags:
    """Whether each category, from the smallest draws on, lies in the upper half of the volume."""
    shares = np.array([own["share_percent"] for own in categories.values()])
    return np.asarray(np.cumsum(shares) - shares / 2 >= 50 - 1e-9)


def _minutes(steps: float, step_s: int) -> int:
    """The duration of an even draw that seems to fill so many steps, if it starts at any minute."""
    group = step_s // 60
    minutes = np.arange(1, 1441)
    less, more = np.minimum(minutes, group), np.maximum(minutes, group)
    squares = (less**2 * more - (less**3 - less) / 3) / group  # the mean sum, at 1 l/min
    return int(minutes[np.abs(np.log(minutes**2 / squares / steps)).argmin()])
