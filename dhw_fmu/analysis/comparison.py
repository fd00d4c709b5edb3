"""How well two profiles agree. Zero means alike in every measure."""

import math

import numpy as np

from ..core.errors import refusal
from ..core.profile import Profile
from ..core.units import Floats
from .statistics import (
    DAILY_PEAKS,
    hourly_volumes_l,
    mean_day,
    recorded_days,
    sizing_figures,
    whole_recorded_flow,
)

LABELS = {
    "step_s": "Compared at a step of (s)",
    "volume_percent": "Difference in daily volume (%)",
    "flowing_steps_percent": "Difference in steps with flow (%)",
    "flow_ks_distance": "Kolmogorov-Smirnov distance of the non-zero flows",
    "hourly_tv_distance": "Total-variation distance of the hourly shares",
    "daily_sd_percent": "Difference in standard deviation of the daily volumes (%)",
    "flow_js_distance": "Jensen-Shannon distance of the non-zero flows",
    "daily_cv_percent": "Difference in the spread of the daily volumes, SD over mean (%)",
    **{
        f"{key}_percent": f"Difference in the daily peak over {m} min, {p}th percentile (%)"
        for key, (m, p) in DAILY_PEAKS.items()
    },
}
_BINS = 40


def compare(profile: Profile, reference: Profile) -> dict[str, float | None]:
    """Differences are in percent of the reference, and None where that is zero and they are not.

    Flows are compared at the shortest step that both can be averaged to, totals for each day.
    A peak over less than that step is None.
    """
    for one in (profile, reference):
        if not one.peak_l_per_h:
            raise refusal(
                '"{name}" has no flow at all, so there is nothing to compare.', name=one.name
            )
    step_s = math.lcm(profile.step_s, reference.step_s)
    pair = [one.resample(step_s) for one in (profile, reference)]
    # Rounded, or equal flows would count as different once one of them has been through a file.
    flows = [np.sort(one.flow_l_per_h[one.flow_l_per_h > 0]).round(6) for one in pair]
    daily_l = [hourly_volumes_l(one)[recorded_days(one)].sum(axis=1) for one in pair]
    shares = [hours / hours.sum() for hours in map(mean_day, pair)]
    sizing = [sizing_figures(whole_recorded_flow(one), step_s) for one in pair]
    return {
        "step_s": step_s,
        "volume_percent": _percent(*(one.volume_l / one.covered_days for one in pair)),
        "flowing_steps_percent": _percent(*(len(flows[k]) / pair[k].covered_days for k in (0, 1))),
        "flow_ks_distance": kolmogorov_smirnov(*flows),
        "hourly_tv_distance": float(np.abs(shares[0] - shares[1]).sum()) / 2,
        "daily_sd_percent": _percent(*(round(float(days.std()), 9) for days in daily_l)),
        "flow_js_distance": jensen_shannon(*flows),
        "daily_cv_percent": _percent(*(one["daily_volume_cv_percent"] for one in sizing)),
        **{
            f"{key}_percent": _percent(*(one[f"{key}_l_per_h"] for one in sizing))
            for key in DAILY_PEAKS
        },
    }


def _percent(value: float | None, reference: float | None) -> float | None:
    if value is None or reference is None:
        return None
    if not reference:
        return None if value else 0.0
    return (value / reference - 1) * 100


def kolmogorov_smirnov(first: Floats, second: Floats) -> float:
    """The widest gap between the distribution functions of two sorted samples."""
    values = np.union1d(first, second)
    below = [np.searchsorted(sample, values, "right") / len(sample) for sample in (first, second)]
    return float(np.abs(below[0] - below[1]).max())


def jensen_shannon(first: Floats, second: Floats) -> float:
    """From 0 to 1 (base 2), between histograms with 40 bins from zero to the higher peak."""
    span = (0, max(first.max(), second.max(), 1e-6))
    p, q = (np.histogram(sample, _BINS, span)[0] / len(sample) for sample in (first, second))
    middle = (p + q) / 2
    divergence = sum(float(r[r > 0] @ np.log2(r[r > 0] / middle[r > 0])) for r in (p, q)) / 2
    return math.sqrt(max(divergence, 0))
