"""The random factor on each day that all households share, as weather or an event would cause."""

import numpy as np

from ..model import Model
from ..portable import exp
from ..units import Floats
from .stream import Stream


def shared_day_factors(model: Model) -> Floats:
    """Lognormal, with a logarithm that is a first-order autoregressive series."""
    day_to_day = model.day_to_day
    if not day_to_day.sigma_percent:
        return np.ones(model.days)
    stream, fresh_part = Stream.of(model, 0, "day to day"), day_to_day.fresh_part
    levels = [_nearly_normal(stream)]
    for _ in range(1, model.days):
        levels.append(day_to_day.correlation * levels[-1] + fresh_part * _nearly_normal(stream))
    return exp(day_to_day.log_sigma * np.array(levels))


def _nearly_normal(stream: Stream) -> float:
    """Twelve uniform numbers less six have a mean of 0 and a variance of 1."""
    total = -6.0
    for _ in range(12):
        total += stream.fraction()
    return total
