"""Days that repeat: the test cycles of standards and papers."""

import numpy as np

from ..model import FixedDraw, Model
from ..units import DAY_S, HOUR_S, Floats


def timed(model: Model, draw: FixedDraw) -> tuple[Floats, Floats]:
    """When the draw starts on each day, and how long it lasts, in seconds."""
    starts_s = np.arange(model.days, dtype=np.int64) * DAY_S + draw.time_s - model.clock_ahead_s
    durations_s = draw.volumes_l(model.daily_cold_temp_c) * HOUR_S / draw.flow_l_per_h
    # Microseconds, so that rounding leaves no trickle in the step after a draw.
    return (starts_s % (model.days * DAY_S)).astype(np.float64), np.round(durations_s, 6)


def add_flow(flow: Floats, model: Model, draw: FixedDraw) -> None:
    """Add the draw of every day to a series. A step that it partly covers gets the mean."""
    step_s = model.step_s
    starts_s, durations_s = timed(model, draw)
    first, lead_s = np.divmod(starts_s[:, None], step_s)
    reach = np.arange(int(durations_s.max() // step_s) + 2)
    begins_s = reach * step_s - lead_s
    covered_s = np.minimum(begins_s + step_s, durations_s[:, None]) - np.maximum(begins_s, 0)
    steps = (first.astype(np.int64) + reach) % len(flow)
    np.add.at(flow, steps.ravel(), (np.maximum(covered_s, 0) * draw.flow_l_per_h / step_s).ravel())
