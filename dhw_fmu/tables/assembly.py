"""Stage 8, Profile: from midnight on, with its temperatures."""

from typing import Any

import numpy as np

from ..core.profile import Profile, TapFlow, checked_step, daily_sums, split_by_temperature
from ..core.temperatures import TAP_TEMP_C
from ..core.units import DAY_S, Floats
from .timing import Timing, check_length


def assembled(
    flow: Floats, timing: Timing, tap: Floats | None = None, cold: Floats | None = None
) -> Profile:
    step_s, lead = checked_step(timing.step_s), (timing.lead_steps, 0)
    check_length(len(flow), step_s)
    flow = np.pad(flow, lead) if timing.lead_steps else flow
    tap_flows = [TapFlow(TAP_TEMP_C, flow)]
    if tap is not None and tap.min() == tap.max():
        tap_flows = [TapFlow(float(tap[0]), flow)]
    elif tap is not None:
        tap_flows = split_by_temperature(flow, np.pad(tap, lead, "edge"))
    details: dict[str, Any] = {"start_day": timing.start_day, "year": timing.year}
    if cold is not None and cold.min() == cold.max():
        details["daily_cold_temp_c"] = cold[0]
    elif cold is not None:
        cold = np.pad(cold, lead, "edge")
        at_midnight, per_day = cold[:: DAY_S // step_s], DAY_S // step_s
        warmer = cold - np.repeat(at_midnight, per_day)[: len(cold)]
        litres = daily_sums(flow, step_s)
        mean_warmer = daily_sums(flow * warmer, step_s) / np.where(litres > 0, litres, 1)
        details["daily_cold_temp_c"] = at_midnight + mean_warmer
    return Profile.of_tap_flows(tap_flows, step_s, notes=timing.notes, **details)
