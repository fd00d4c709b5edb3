"""What a record does not show directly, found by generating trial years and metering them."""

import math

import numpy as np

from ..analysis.statistics import sliding_means
from ..core.messages import Message
from ..core.model import Settings
from ..core.units import HOUR_S, Floats
from ..engines.generation import generate
from ..loading.models import model_of
from .days import Record
from .draws import are_large, category, find_draws
from .record import as_metered
from .shared_days import day_to_day
from .times import at_home

Change = tuple[float, float]  # the logarithms of the factors on a size and on a flow

_SEEDS = range(1_000_001, 1_000_006)  # not the model's own, whose chance would be fitted too
_MOST_HOUSEHOLD_YEARS = 60  # in one trial, unless that is less than a year
_USUAL_REGULARITY_PERCENT = 30
_LARGE_SHARED_SIGMA = 0.2
_MOST_CHANGE = math.log(3)  # of a draw's size or flow
# The powers of the draws' size and flow with which peaks and runs of flow grow, roughly.
_HOUR_BY_SIZE, _SHORT_BY_SIZE, _SHORT_BY_FLOW, _RUNS_BY_SIZE = 0.6, 0.3, 0.6, -0.45


def with_known_draws(settings: Settings, record: Record) -> Settings:
    """The categories of draws that the meter has shown one by one.

    Only how they come together is in doubt. If the model's hourly peaks are clearly off, the large
    draws' durations make up half of that; all of it would spoil the volumes of the draws.
    """
    _, hour = _peak_errors(_trial(settings, record), record)
    if abs(hour) < 0.1:
        return dict(settings["categories"])
    size = float(np.clip(-hour / _HOUR_BY_SIZE, -_MOST_CHANGE, _MOST_CHANGE)) / 2
    return _scaled(settings["categories"], large=(size, 0), small=(0, 0))


def with_hidden_draws(settings: Settings, record: Record) -> Settings:
    """The categories, scaled until the meter would show its own daily peaks of them.

    In one home at a quarter of an hour or less, the small ones also give its number of runs.
    """
    shows_runs = record.step_s <= 900 and settings["households"] == 1 and record.pulse_l <= 1
    categories, size, flow, small = settings["categories"], 0.0, 0.0, 0.0
    for _ in range(2):
        trial = _trial(settings | {"categories": categories}, record)
        short, hour = _peak_errors(trial, record)
        size -= hour / _HOUR_BY_SIZE
        flow -= (short - _SHORT_BY_SIZE * hour / _HOUR_BY_SIZE) / _SHORT_BY_FLOW
        small -= math.log(_runs(trial) / _runs(record)) / _RUNS_BY_SIZE if shows_runs else 0
        size, flow, small = np.clip([size, flow, small], -_MOST_CHANGE, _MOST_CHANGE).tolist()
        if record.step_s > 600:  # which hides the flow, so it takes half of the change in size
            flow = size / 2
        of_small = (small, small / 2) if shows_runs else (size, flow)
        categories = _scaled(settings["categories"], large=(size, flow), small=of_small)
    return dict(categories)


def shared_factor(settings: Settings, record: Record) -> Settings:
    """The section `day_to_day`, for a meter that serves several homes."""
    usual = {"day_to_day": {}, "regularity_percent": _USUAL_REGULARITY_PERCENT}
    return day_to_day(record, _trial(settings | usual, record), settings)


def days_fitted(settings: Settings, record: Record, notes: list[str]) -> Settings:
    """The regularity and the absences with which the model's days vary as the record's do."""
    factors = np.array(settings["week"]["weekday_factors"])
    # A trial has too few years to average out a shared factor, so its variance is added.
    shared = (settings.get("day_to_day", {}).get("sigma_percent", 0) / 100) ** 2
    unshared: Settings = settings | {"day_to_day": {}}
    trials = [_trial(unshared | {"regularity_percent": end}, record) for end in (0, 100)]
    most, least = (_variance(trial, factors) + shared for trial in trials)
    wanted = _variance(record, factors)
    regularity = float(np.clip((most - wanted) / max(most - least, 1e-12), 0, 1))
    fitted: Settings = {"regularity_percent": round(100 * regularity)}
    if wanted > 2 * most:
        notes.append(
            Message(
                "The meter's days differ far more than chance explains, as with guests, closed "
                "times or a change of use. The model's days differ less."
            )
        )
    elif shared > _LARGE_SHARED_SIGMA**2:
        notes.append(
            Message(
                "The meter's days differ far more than chance explains, as with guests, closed "
                "times or a change of use. The model's days differ too, but on other dates."
            )
        )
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
    """Years of a model, each of whole weeks, as the record's meter would show them."""
    step_s, years = record.step_s, []
    settings = {"regularity_percent": _USUAL_REGULARITY_PERCENT} | settings
    for seed in _SEEDS[: max(1, _MOST_HOUSEHOLD_YEARS // settings["households"])]:
        model = model_of(settings | {"days": 364, "seed": seed, "step_s": step_s}, "")
        years.append(generate(model).flow_l_per_h.reshape(364, -1) * (step_s / HOUR_S))
    litres, days = as_metered(np.concatenate(years), record.pulse_l), np.arange(364 * len(years))
    return Record(litres, days % 364, model.calendar, record.pulse_l)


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


def _peak_errors(trial: Record, record: Record) -> list[float]:
    """As logarithms."""
    return list(np.log(np.maximum(_peaks(trial), 1e-9) / _peaks(record)))


def _runs(record: Record) -> float:
    return max(len(find_draws(record.litres).start), 1) / len(record.day)


def _scaled(categories: Settings, large: Change, small: Change) -> Settings:
    scaled = {}
    for (name, own), is_large in zip(categories.items(), are_large(categories), strict=True):
        size, flow = large if is_large else small
        minutes = max(1, round(own["duration_s"] / 60 * math.exp(size - flow)))
        factor = math.exp(size) * own["duration_s"] / 60 / minutes
        mean, sigma = own["mean_flow_l_per_h"] * factor, own["sigma_l_per_h"] * factor
        scaled[name] = own | category(own["share_percent"], mean, sigma, minutes)
    return scaled
