"""Cold-water temperatures through the year, and the mixing valve."""

from dataclasses import dataclass

import numpy as np

from .calendar import Calendar
from .portable import cos_turns
from .units import Floats

TAP_TEMP_C = 45.0
COLD_TEMP_C = 10.0
SUPPLY_TEMP_C = 60.0


@dataclass(frozen=True)
class SineCold:
    mean_c: float
    amplitude_k: float
    coldest_day: float

    def by_day(self, calendar: Calendar) -> Floats:
        if not self.amplitude_k:
            return np.full(len(calendar), self.mean_c)
        turns = (calendar.day_of_year - self.coldest_day) / 365
        return self.mean_c - self.amplitude_k * cos_turns(turns)


@dataclass(frozen=True)
class MonthlyCold:
    temps_c: tuple[float, ...]

    def by_day(self, calendar: Calendar) -> Floats:
        return np.array(self.temps_c)[calendar.month - 1]


@dataclass(frozen=True)
class BurchChristensen:
    """Mains temperature from the air's, after Burch and Christensen (2007), as in EnergyPlus.

    The span is the warmest monthly mean less the coldest. The correlation is in Fahrenheit.
    """

    mean_air_temp_c: float
    air_temp_span_k: float
    southern_hemisphere: bool

    def by_day(self, calendar: Calendar) -> Floats:
        mean_f = self.mean_air_temp_c * 1.8 + 32
        ratio = 0.4 + 0.01 * (mean_f - 44)
        lag_days = 35 - (mean_f - 44)
        amplitude_f = ratio * self.air_temp_span_k * 0.9 * (-1 if self.southern_hemisphere else 1)
        turns = 0.986 * (calendar.day_of_year - 15 - lag_days) / 360
        return np.maximum(mean_f + 6 - amplitude_f * cos_turns(turns) - 32, 0) / 1.8


ColdWater = SineCold | MonthlyCold | BurchChristensen


def mixing_valve(tap_c: float, cold_c: float, supply_c: float) -> tuple[float, float, float]:
    """For water at the tap: its rise in K, the part of it taken from the supply, the K it lacks."""
    if tap_c <= cold_c:
        return 0.0, 0.0, 0.0
    rise_k = tap_c - cold_c
    if supply_c > tap_c:
        return rise_k, rise_k / (supply_c - cold_c), 0.0
    return rise_k, 1.0, tap_c - max(supply_c, cold_c)
