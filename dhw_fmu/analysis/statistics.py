"""Key figures and distributions of one profile."""

from collections import Counter
from functools import lru_cache

import numpy as np

from ..core.calendar import Calendar
from ..core.messages import Message
from ..core.method.generator import tally_flows
from ..core.model import Model
from ..core.profile import Profile
from ..core.steps import daily_sums, resampled
from ..core.units import DAY_S, HOUR_S, Floats
from ..engines.generation import progress
from .language import with_unit

PEAK_MINUTES = (1, 10, 60)
# What sizing asks for: the minutes of a day's peak, and its percentile among the days.
DAILY_PEAKS = {f"peak_{m}min_p{p}": (m, p) for m in (10, 60) for p in (95, 99)}
LABELS = {
    "days": Message("Days"),
    "step_s": with_unit(Message("Step"), "s"),
    "volume_l": with_unit(Message("Volume"), "l"),
    "daily_volume_l": with_unit(Message("Volume a day"), "l"),
    "daily_volume_cv_percent": with_unit(Message("Spread of the daily volumes, SD over mean"), "%"),
    "energy_kwh": with_unit(Message("Energy in the whole period"), "kWh"),
    "circulation_kwh": with_unit(Message("Circulation loss in the whole period"), "kWh"),
    "tap_temp_c": with_unit(Message("Mean tap temperature"), "degC"),
    "cold_temp_c": with_unit(Message("Mean cold temperature"), "degC"),
    "supply_temp_c": with_unit(Message("Supply temperature"), "degC"),
    "supply_volume_l": with_unit(Message("Volume from that supply"), "l"),
    "draws_per_day": Message("Draws a day"),
    "peak_l_per_h": with_unit(Message("Highest flow of a step"), "l/h"),
    **{
        f"peak_{m}min_l_per_h": with_unit(Message("Peak flow over {minutes} min", minutes=m), "l/h")
        for m in PEAK_MINUTES
    },
    **{
        f"{key}_l_per_h": with_unit(
            Message("Daily peak over {minutes} min, {rank}th percentile", minutes=m, rank=p), "l/h"
        )
        for key, (m, p) in DAILY_PEAKS.items()
    },
    **{
        f"peak_{m}min_kw": with_unit(Message("Peak heat flow over {minutes} min", minutes=m), "kW")
        for m in PEAK_MINUTES
    },
}


@lru_cache(maxsize=12)
def _tally(model: Model) -> dict[str, Counter[float]]:
    """A report needs it twice, for the count of draws and for the histogram."""
    return tally_flows(model, progress.get())


def key_figures(profile: Profile, count: bool = True) -> dict[str, float | None]:
    """A peak is None where the profile's step is too long to show it.

    Without `count`, so are the draws a day, which take longest.
    """
    heat_w, step_s = profile.heat_flow_w, profile.step_s
    figures: dict[str, float | None] = {
        "days": int(profile.days) if profile.days.is_integer() else profile.days,
        "step_s": step_s,
        "volume_l": profile.volume_l,
        "daily_volume_l": profile.volume_l / profile.covered_days,
        "energy_kwh": profile.energy_kwh,
        "circulation_kwh": profile.circulation_kwh,
        "supply_volume_l": float(profile.supply_flow_l_per_h.sum()) * step_s / HOUR_S,
        "tap_temp_c": _volume_weighted(profile.tap_temp_c, profile),
        "cold_temp_c": _volume_weighted(profile.cold_temp_c, profile),
        "supply_temp_c": profile.supply_temp_c,
        "draws_per_day": count_draws(profile) / profile.covered_days if count else None,
        "peak_l_per_h": profile.peak_l_per_h,
    }
    for minutes in PEAK_MINUTES:
        flow, heat = (peak_mean(v, step_s, minutes * 60) for v in (profile.flow_l_per_h, heat_w))
        figures[f"peak_{minutes}min_l_per_h"] = flow
        figures[f"peak_{minutes}min_kw"] = heat and heat / 1000
    return figures | sizing_figures(whole_recorded_flow(profile), step_s)


def _recorded_s(profile: Profile) -> tuple[int, int]:
    """From when and until when there are data, and not only padding."""
    lead_s, tail_s = profile.padding_s
    return lead_s, len(profile.flow_l_per_h) * profile.step_s - tail_s


def _whole_recorded_days(profile: Profile) -> slice:
    from_s, to_s = _recorded_s(profile)
    first = -(-from_s // DAY_S)
    return slice(first, max(first, to_s // DAY_S))


def recorded_days(profile: Profile) -> slice:
    """The days that have data from midnight to midnight. If there is none, all days."""
    days = _whole_recorded_days(profile)
    return days if days.stop > days.start else slice(0, None)


def whole_recorded_flow(profile: Profile) -> Floats:
    """The flows of the days that have data from midnight to midnight."""
    days, steps = _whole_recorded_days(profile), DAY_S // profile.step_s
    return profile.flow_l_per_h[days.start * steps : days.stop * steps]


def sizing_figures(flow_l_per_h: Floats, step_s: int) -> dict[str, float | None]:
    """How the whole days differ in volume and in their peaks. None if there is no whole day."""
    days = len(flow_l_per_h) * step_s // DAY_S
    flow = flow_l_per_h[: days * DAY_S // step_s]
    figures: dict[str, float | None] = {"daily_volume_cv_percent": None}
    if flow.any():
        daily_l = daily_sums(flow, step_s)
        figures["daily_volume_cv_percent"] = round(float(daily_l.std() / daily_l.mean()) * 100, 9)
    peaks = {
        minutes: daily_peaks(flow, step_s, minutes)
        for minutes in {minutes for minutes, _ in DAILY_PEAKS.values()}
        if days and step_s <= minutes * 60
    }
    for key, (minutes, percentile) in DAILY_PEAKS.items():
        known = minutes in peaks
        figures[f"{key}_l_per_h"] = (
            float(np.percentile(peaks[minutes], percentile)) if known else None
        )
    return figures


def daily_peaks(series: Floats, step_s: int, minutes: int) -> Floats:
    """For each day of a series of whole days, the highest mean over that many minutes."""
    means = series if step_s == minutes * 60 else sliding_means(series, step_s, minutes * 60)
    peaks: Floats = means.reshape(-1, DAY_S // step_s).max(axis=1)
    return peaks


def _volume_weighted(temps_c: Floats, profile: Profile) -> float:
    weights = profile.flow_l_per_h if profile.peak_l_per_h else None
    return round(float(np.average(temps_c, weights=weights)), 9)


def draw_flows(profile: Profile) -> dict[str, tuple[Floats, Floats]]:
    """By category, the flows and how often each is drawn. A file has only its steps to count."""
    if profile.model is None:
        flows, counts = np.unique(
            profile.flow_l_per_h[profile.flow_l_per_h > 0], return_counts=True
        )
        return {profile.name: (flows, counts.astype(np.float64))}
    return {
        name: (np.array(list(tally)), np.array(list(tally.values()), dtype=np.float64))
        for name, tally in _tally(profile.model).items()
    }


def count_draws(profile: Profile) -> int:
    """The model's draws. In a series from a file, each unbroken stretch of flow counts as one."""
    if profile.model:
        return sum(sum(tally.values()) for tally in _tally(profile.model).values())
    flowing = profile.flow_l_per_h > 0
    return int(flowing[0]) + int(np.count_nonzero(flowing[1:] & ~flowing[:-1]))


def peak_mean(series: Floats, step_s: int, window_s: int) -> float | None:
    """The highest mean over a sliding window, or None if the steps are longer than it."""
    return None if step_s > window_s else float(sliding_means(series, step_s, window_s).max())


def sliding_means(series: Floats, step_s: int, window_s: int) -> Floats:
    """For each step, the mean over the window whose whole steps end with it."""
    steps, rest_s = divmod(window_s, step_s)
    sums = np.zeros(steps + len(series))
    np.cumsum(series, out=sums[steps:])
    means: Floats = sums[steps:] - sums[:-steps]
    means *= step_s / window_s
    if rest_s:  # a window that the steps do not divide takes in part of the step before or after
        padded = np.pad(series, (steps, 1))
        means += np.maximum(padded[: -steps - 1], padded[steps + 1 :]) * (rest_s / window_s)
    return means


def hourly_volumes_l(profile: Profile) -> Floats:
    """One row for each day, one column for each hour."""
    return resampled(profile.whole_days().flow_l_per_h, profile.step_s, HOUR_S).reshape(-1, 24)


def mean_days(profile: Profile) -> dict[str, Floats]:
    """The mean flow in each hour of a weekday and of a weekend day, where there are any."""
    hours = hourly_volumes_l(profile)
    weekend = Calendar.of(profile.year, profile.start_day, len(hours)).weekday >= 5
    kinds = {"weekday": ~weekend, "weekend": weekend}
    shares = _recorded_shares(profile, len(hours))
    return {
        kind: _mean_day(hours[days], shares[days])
        for kind, days in kinds.items()
        if shares[days].any()
    }


def mean_day(profile: Profile) -> Floats:
    """The mean flow in each hour of the day."""
    hours = hourly_volumes_l(profile)
    return _mean_day(hours, _recorded_shares(profile, len(hours)))


def _recorded_shares(profile: Profile, days: int) -> Floats:
    """How much of each hour has data, with one row for each day."""
    edges_s = np.clip(np.arange(days * 24 + 1) * HOUR_S, *_recorded_s(profile))
    shares: Floats = (np.diff(edges_s) / HOUR_S).reshape(days, 24)
    return shares


def _mean_day(volumes_l: Floats, shares: Floats) -> Floats:
    """An hour that is hardly recorded counts as a whole one, or it would show as a peak."""
    flows: Floats = volumes_l.sum(axis=0) / np.maximum(shares.sum(axis=0), 1)
    return flows


def duration_curve(profile: Profile, points: int = 400) -> tuple[Floats, Floats]:
    """Hours, and the flow that is reached for that long. Dense among the peaks."""
    flows = np.sort(profile.flow_l_per_h[profile.flow_l_per_h > 0])[::-1]
    ranks = np.unique(np.geomspace(1, max(len(flows), 1), points).round().astype(np.int64))
    return ranks * profile.step_s / HOUR_S, flows[ranks - 1] if len(flows) else np.zeros(1)
