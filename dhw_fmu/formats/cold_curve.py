"""The cold water of a year as a cosine, which takes one line of a deck and not fifty."""

from typing import NamedTuple

import numpy as np

from ..core.units import Floats, Ints

_PERIODS_DAYS = (365, 360 / 0.986)  # of SineCold and of BurchChristensen
_TOLERANCE_K = 1e-6  # the last digit of a list of daily values
_DECIMALS = 7


class ColdCurve(NamedTuple):
    mean_c: float
    amplitude_k: float
    coldest_day: float
    period_days: float

    def on(self, day_of_year: Ints) -> Floats:
        """The temperature on these days. Water is never below 0 degC."""
        turns = (day_of_year - self.coldest_day) / self.period_days
        return np.maximum(self.mean_c - self.amplitude_k * np.cos(2 * np.pi * turns), 0)


def curve_through(day_of_year: Ints, cold_c: Floats) -> ColdCurve | None:
    """The curve that gives every one of these temperatures, or None if there is none.

    It is found from the values, as a profile that was read or scaled no longer has its model.
    """
    is_liquid = cold_c > 0
    for period_days in _PERIODS_DAYS:
        angles = 2 * np.pi * day_of_year[is_liquid] / period_days
        terms = np.column_stack([np.ones(len(angles)), -np.cos(angles), -np.sin(angles)])
        mean_c, cosine_k, sine_k = np.linalg.lstsq(terms, cold_c[is_liquid], rcond=None)[0]
        coldest_day = np.arctan2(sine_k, cosine_k) / (2 * np.pi) % 1 * period_days
        exact = (mean_c, np.hypot(cosine_k, sine_k), coldest_day, period_days)
        curve = ColdCurve(*(round(float(value), _DECIMALS) + 0 for value in exact))
        if np.abs(curve.on(day_of_year) - cold_c).max() <= _TOLERANCE_K:
            return curve
    return None
