"""Key figures and distributions of one profile."""

from functools import lru_cache

import numpy as np

from ..core.calendar import Calendar
from ..core.method.generator import tally_flows
from ..core.profile import Profile
from ..core.steps import daily_sums, resampled
from ..core.units import DAY_S, HOUR_S, Floats

PEAK_MINUTES = (1, 10, 60)
# What sizing asks for: the minutes of a day's peak, and its percentile among the days.
DAILY_PEAKS = {f"peak_{m}min_p{p}": (m, p) for m in (10, 60) for p in (95, 99)}
LABELS = {
    "days": "Days",
    "step_s": "Step (s)",
    "volume_l": "Volume (l)",
    "daily_volume_l": "Volume a day (l)",
    "daily_volume_cv_percent": "Spread of the daily volumes, SD over mean (%)",
    "energy_kwh": "Energy (kWh)",
    "tap_temp_c": "Mean tap temperature (degC)",
    "cold_temp_c": "Mean cold temperature (degC)",
    "supply_temp_c": "Supply temperature (degC)",
    "supply_volume_l": "Volume from that supply (l)",
    "draws_per_day": "Draws a day",
    "peak_l_per_h": "Highest flow of a step (l/h)",
    **{f"peak_{m}min_l_per_h": f"Peak flow over {m} min (l/h)" for m in PEAK_MINUTES},
    **{
        f"{key}_l_per_h": f"Daily peak over {m} min, {p}th percentile (l/h)"
        for key, (m, p) in DAILY_PEAKS.items()
    },
    **{f"peak_{m}min_kw": f"Peak heat flow over {m} min (kW)" for m in PEAK_MINUTES},
}

# A report needs each model's tally twice, for the count of draws and for the histogram.
_tally = lru_cache(maxsize=12)(tally_flows)


def key_figures(profile: Profile) -> dict[str, float | None]:
    """A peak is None where the profile's step is too long to show it."""
    heat_w, step_s = profile.heat_flow_w, profile.step_s
    figures: dict[str, float | None] = {
        "days": int(profile.days) if profile.days.is_integer() else profile.days,
        "step_s": step_s,
        "volume_l": profile.volume_l,
        "daily_volume_l": profile.volume_l / profile.days,
        "energy_kwh": profile.energy_kwh,
        "supply_volume_l": float(profile.supply_flow_l_per_h.sum()) * step_s / HOUR_S,
        "tap_temp_c": _volume_weighted(profile.tap_temp_c, profile),
        "cold_temp_c": _volume_weighted(profile.cold_temp_c, profile),
        "supply_temp_c": profile.supply_temp_c,
        "draws_per_day": count_draws(profile) / profile.days,
        "peak_l_per_h": profile.peak_l_per_h,
    }
    for minutes in PEAK_MINUTES:
        flow, heat = (peak_mean(v, step_s, minutes * 60) for v in (profile.flow_l_per_h, heat_w))
        figures[f"peak_{minutes}min_l_per_h"] = flow
        figures[f"peak_{minutes}min_kw"] = heat and heat / 1000
    return figures | sizing_figures(profile.flow_l_per_h, step_s)


def sizing_figures(flow_l_per_h: Floats, step_s: int) -> dict[str, float | None]:
    """How the whole days differ in volume and in their peaks. None if there is no whole day."""
    days = len(flow_l_per_h) * step_s // DAY_S
    flow = flow_l_per_h[: days * DAY_S // step_s]
    figures: dict[str, float | None] = {"daily_volume_cv_percent": None}
    if flow.any():
        daily_l = daily_sums(flow, step_s)
        figures["daily_volume_cv_percent"] = round(float(daily_l.std() / daily_l.mean()) * 100, 9)
    peaks = {
        minutes: sliding_means(flow, step_s, minutes * 60).reshape(days, -1).max(axis=1)
        for minutes in {minutes for minutes, _ in DAILY_PEAKS.values()}
        if days and step_s <= minutes * 60
    }
    for key, (minutes, percentile) in DAILY_PEAKS.items():
        known = minutes in peaks
        figures[f"{key}_l_per_h"] = (
            float(np.percentile(peaks[minutes], percentile)) if known else None
        )
    return figures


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
    padded = np.pad(series, (steps, 1))
    sums = np.cumsum(padded[:-1])
    means: Floats = (sums[steps:] - sums[:-steps]) * (step_s / window_s)
    if rest_s:  # a window that the steps do not divide takes in part of the step before or after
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
    return {kind: hours[days].mean(axis=0) for kind, days in kinds.items() if days.any()}


def duration_curve(profile: Profile, points: int = 400) -> tuple[Floats, Floats]:
    """Hours, and the flow that is reached for that long. Dense among the peaks."""
    flows = np.sort(profile.flow_l_per_h[profile.flow_l_per_h > 0])[::-1]
    ranks = np.unique(np.geomspace(1, max(len(flows), 1), points).round().astype(np.int64))
    return ranks * profile.step_s / HOUR_S, flows[ranks - 1] if len(flows) else np.zeros(1)
