"""The factor on each day that the homes behind one meter share."""

import math

import numpy as np

from ..core.model import Settings
from ..core.units import Floats
from .days import Record
from .times import at_home

_USUAL_CORRELATION = 0.6  # as among the houses in Halifax
_HIGHEST_CORRELATION = 0.9  # more would hardly change within a year
_HIGHEST_SIGMA_PERCENT = 50
_NORMAL_P95 = 1.645
_SKEW_ALLOWED = 1.2


def day_to_day(record: Record, trial: Record, settings: Settings) -> Settings:
    """What the record's days vary beyond those of a `trial`, whose homes share nothing.

    Chance does not last from one day to the next, so what does last is shared in any case.
    """
    departures = _departures(record, settings)
    known = departures[~np.isnan(departures)]
    # Closed times spread the days downwards only. A factor of that spread would invent busy days.
    busy_day = max(float(np.percentile(known, 95)), 0)
    variance = min(float(known.var()), (_SKEW_ALLOWED * busy_day / _NORMAL_P95) ** 2)
    chance = float(np.nanvar(_departures(trial, settings)))
    error = 1 / math.sqrt(len(known))  # of a correlation
    one_day, two_days = (_correlation(departures, lag) for lag in (1, 2))
    shared = variance - chance if variance > chance * (1 + math.sqrt(2) * error) else 0
    if one_day > error:
        fading = np.clip(two_days / one_day, _USUAL_CORRELATION, _HIGHEST_CORRELATION)
        shared = max(shared, variance * min(one_day / fading, 1))
    sigma_percent = min(round(100 * math.sqrt(shared), 1), _HIGHEST_SIGMA_PERCENT)
    if not sigma_percent:
        return {"sigma_percent": 0, "correlation": 0}
    correlation = float(np.clip(one_day * variance / shared, 0, _HIGHEST_CORRELATION))
    return {"sigma_percent": sigma_percent, "correlation": round(correlation, 2)}


def _departures(record: Record, settings: Settings) -> Floats:
    """Each day's volume against that of its weekday and season, less 1. NaN where unknown."""
    factors, season = np.array(settings["week"]["weekday_factors"]), settings["season"]
    angle = 2 * np.pi * (record.day_of_year - season.get("peak_day", 0)) / 365
    usual = factors[record.weekday] * (1 + season["amplitude_percent"] / 100 * np.cos(angle))
    # On a day of little use, such as an office's Sunday, chance would outweigh all else.
    known = at_home(record, factors) & (usual >= 0.5)
    known = known if known.any() else usual > 0
    ratios = record.daily_l[known] / usual[known]
    departures = np.full(len(record.day), np.nan)
    departures[known] = ratios / ratios.mean() - 1
    return np.insert(departures, np.flatnonzero(np.diff(record.day) != 1) + 1, np.nan)


def _correlation(departures: Floats, lag: int) -> float:
    products = departures[lag:] * departures[:-lag]
    if np.isnan(products).all():
        return 0.0
    return float(np.nanmean(products) / max(float(np.nanvar(departures)), 1e-12))
