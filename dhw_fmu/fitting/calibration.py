"""What a record does not show directly, found by generating trial years and metering them."""

import math
from collections.abc import Collection

import numpy as np

from ..analysis.statistics import sliding_means
from ..core.model import Settings
from ..core.units import HOUR_S, Floats
from ..engines.generation import generate
from ..loading.models import model_of
from .draws import category
from .record import Record, as_metered
from .times import at_home

_TRIAL_DAYS = 1092  # whole weeks
_MOST_HOUSEHOLD_DAYS = 20_000  # in one trial
_SEED = 1_000_003  # not the model's own, whose chance would else be fitted too
_USUAL_REGULARITY_PERCENT = 30
_RANGE = 3.0  # by which draws may grow or shrink
# The power of their size and of their flow with which a home's daily peaks grow, roughly.
_HOUR_BY_SIZE, _SHORT_BY_SIZE, _SHORT_BY_FLOW = 0.6, 0.3, 0.6


def sized(settings: Settings, record: Record, names: Collection[str], trust: float) -> Settings:
    """The categories, with those named scaled until the model's daily peaks are the record's.

    `trust` is the part of that correction which is made, from 0 to 1.
    """
    wanted, categories = _peaks(record), settings["categories"]
    limit, size, flow = math.log(_RANGE), 0.0, 0.0  # as logarithms
    for _ in range(2):
        changes = {"categories": categories, "regularity_percent": _USUAL_REGULARITY_PERCENT}
        reached = _peaks(_trial(settings | changes, record))
        short, hour = np.log(wanted / np.maximum(reached, 1e-9))
        growth = hour / _HOUR_BY_SIZE
        size = float(np.clip(size + growth, -limit, limit))
        flow += (short - _SHORT_BY_SIZE * growth) / _SHORT_BY_FLOW
        # Long steps do not show the flow, so it takes half of the change in size.
        flow = float(np.clip(flow, -limit, limit)) if record.step_s <= 600 else size / 2
        categories = settings["categories"] | {
            name: _scaled(settings["categories"][name], trust * size, trust * flow)
            for name in names
        }
    return dict(categories)


def days_fitted(settings: Settings, record: Record) -> Settings:
    """The regularity and the absences with which the model's days vary as the record's do."""
    factors = np.array(settings["week"]["weekday_factors"])
    trials = [_trial(settings | {"regularity_percent": end}, record) for end in (0, 100)]
    most, least, wanted = (_variance(one, factors) for one in (*trials, record))
    regularity = float(np.clip((most - wanted) / max(most - least, 1e-12), 0, 1))
    fitted: Settings = {"regularity_percent": round(100 * regularity)}
    # A home of few draws has empty days without being away.
    empty = np.interp(regularity, (0, 1), [1 - at_home(one, factors).mean() for one in trials])
    away = ~at_home(record, factors)
    percent = round(100 * float((away.mean() - empty) / (1 - empty)), 1)
    if percent > 0 and settings["households"] == 1:  # many are not away at once by chance
        spells = np.count_nonzero(away & ~np.r_[False, away[:-1]])
        mean_days = round(float(away.sum() / spells), 1)
        fitted["absences"] = {"share_percent": min(percent, 50), "mean_days": mean_days}
    return fitted


def _trial(settings: Settings, record: Record) -> Record:
    """A model's days as the record's meter would show them, at five minutes or more."""
    step_s = record.step_s if record.step_s > 120 else 300
    days = max(28, min(_TRIAL_DAYS, _MOST_HOUSEHOLD_DAYS // settings["households"]))
    model = model_of(settings | {"days": days, "seed": _SEED, "step_s": step_s}, "")
    litres = generate(model).flow_l_per_h.reshape(days, -1) * (step_s / HOUR_S)
    metered = as_metered(litres, record.pulse_l)
    return Record(metered, np.arange(days), model.calendar, record.pulse_l)


def _variance(record: Record, factors: Floats) -> float:
    """Of the volumes of the days at home, against the square of their mean."""
    daily_l = record.daily_l[at_home(record, factors)]
    return float(daily_l.var() / max(daily_l.mean() ** 2, 1e-12))


def _peaks(record: Record) -> Floats:
    """Over ten minutes or one step, and over an hour: the mean of the highest sixth of days."""
    peaks = []
    for window_s in (max(600, record.step_s), HOUR_S):
        means = sliding_means(record.litres.ravel(), record.step_s, window_s) / record.step_s
        daily = np.sort(means.reshape(record.litres.shape).max(axis=1))
        peaks.append(daily[-max(len(daily) // 6, 3) :].mean())
    return np.array(peaks)


def _scaled(own: Settings, log_size: float, log_flow: float) -> Settings:
    minutes = max(1, round(own["duration_s"] / 60 * math.exp(log_size - log_flow)))
    factor = math.exp(log_size) * own["duration_s"] / 60 / minutes
    flow, sigma = own["mean_flow_l_per_h"] * factor, own["sigma_l_per_h"] * factor
    return own | category(own["share_percent"], flow, sigma, minutes)
