"""The figures of a meter and of its model side by side, and a warning where their peaks differ."""

import numpy as np

from ..analysis import statistics
from ..core.as_text import amount, step_text
from ..core.messages import Message
from ..core.units import DAY_S, HOUR_S, Floats
from .draws import find_draws

FIGURES = (
    "days",
    "daily_volume_l",
    "daily_volume_cv_percent",
    "draws_per_day",
    "peak_l_per_h",
    *(f"{key}_l_per_h" for key in statistics.DAILY_PEAKS),
)
_TOLERANCE = 0.25


def side_by_side(meter_l: Floats, model_l: Floats) -> dict[str, tuple[float | None, float | None]]:
    """Both have a row for each day, and the same steps."""
    meter, model = _figures(meter_l), _figures(model_l)
    return {key: (meter[key], model[key]) for key in FIGURES}


def notes_on_peaks(meter_l: Floats, model_l: Floats) -> list[str]:
    """On the peak that differs most, over a step, ten minutes or an hour."""
    step_s, compared = DAY_S // meter_l.shape[1], []
    for window_s in sorted({step_s, max(step_s, 600), HOUR_S}):
        daily_peaks = [_daily_peaks(litres, window_s) for litres in (meter_l, model_l)]
        for percentile in (95, 99) if window_s >= 600 else (95,):  # single steps are erratic
            meter, model = (float(np.percentile(peaks, percentile)) for peaks in daily_peaks)
            # A short record may simply not have met the rare days that the model's year holds.
            could_show = percentile == 95 or len(meter_l) >= 100
            if meter and (could_show or model < meter):
                compared.append((abs(model / meter - 1), window_s, percentile, meter, model))
    apart, window_s, percentile, meter, model = max(compared, default=(0, 0, 0, 0, 0))
    if apart <= _TOLERANCE:
        return []
    if model > meter:
        side = Message("above")
        advice = Message(
            "Check that the file holds single days and not means, and the number of households."
        )
    else:
        side = Message("below")
        advice = Message("For such peaks, use the meter's own profile instead of the model.")
    return [
        Message(
            "The model's peaks are {percent} % {side} the record's: {model} against {meter} l/h "
            "over {window}, as the {percentile}th percentile of the days. {advice}",
            percent=round(100 * apart),
            side=side,
            model=amount(model),
            meter=amount(meter),
            window=step_text(window_s),
            percentile=percentile,
            advice=advice,
        )
    ]


def _daily_peaks(litres: Floats, window_s: int) -> Floats:
    step_s = DAY_S // litres.shape[1]
    means = statistics.sliding_means(litres.ravel() * (HOUR_S / step_s), step_s, window_s)
    return np.asarray(means.reshape(litres.shape).max(axis=1))


def _figures(litres: Floats) -> dict[str, float | None]:
    days, step_s = len(litres), DAY_S // litres.shape[1]
    flow = litres.ravel() * (HOUR_S / step_s)
    return {
        "days": days,
        "daily_volume_l": float(litres.sum()) / days,
        "draws_per_day": len(find_draws(litres).start) / days,
        "peak_l_per_h": float(flow.max()),
    } | statistics.sizing_figures(flow, step_s)
