"""Stage 8, Profile: from midnight on, with its temperatures."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.profile import Profile, TapFlow, split_by_temperature
from ...core.steps import checked_step, daily_sums
from ...core.temperatures import COLD_TEMP_C, TAP_TEMP_C
from ...core.units import DAY_S, Floats
from ..cells.limits import check_length
from ..time.placement import Timing


class Temperatures(NamedTuple):
    """What a file's companion says: one value, or one for each day."""

    tap_temp_c: Floats | None = None
    cold_temp_c: Floats | None = None
    supply_temp_c: Floats | None = None


UNKNOWN = Temperatures()
_ASSUMED = {
    "tap_temp_c": f"{TAP_TEMP_C:g} degC at the tap",
    "cold_temp_c": f"cold water of {COLD_TEMP_C:g} degC",
}
_ASSUMING = "For heat, the file is assumed to have "


def assumption(keys: Sequence[str]) -> tuple[str, ...]:
    """The note on these temperatures, which a file does not give."""
    values = " and ".join(_ASSUMED[key] for key in keys)
    mend = " and ".join(f"temperatures.{key}" for key in keys)
    return (f"{_ASSUMING}{values}. If not, set {mend}.",) if keys else ()


def assumed_in(notes: Iterable[str]) -> list[str]:
    return [key for note in notes for key in _ASSUMED if note.startswith(_ASSUMING) and key in note]


def assembled(
    flow: Floats,
    timing: Timing,
    tap: Floats | None = None,
    cold: Floats | None = None,
    beside: Temperatures = UNKNOWN,
) -> Profile:
    """`tap` and `cold` are the file's own columns, which win over what is `beside` it."""
    step_s, lead = checked_step(timing.step_s), (timing.lead_steps, 0)
    check_length(len(flow), step_s)
    flow = np.pad(flow, lead) if timing.lead_steps else flow
    per_day = DAY_S // step_s
    days = -(-len(flow) // per_day)
    # Values by day no longer fit if the file is read at another step than it was written.
    beside = Temperatures(*(v if v is not None and len(v) in (1, days) else None for v in beside))
    taps = beside.tap_temp_c if tap is None else tap
    if taps is None or taps.min() == taps.max():
        tap_flows = [TapFlow(TAP_TEMP_C if taps is None else float(taps[0]), flow)]
    else:
        by_step = (
            np.repeat(taps, per_day)[: len(flow)] if tap is None else np.pad(tap, lead, "edge")
        )
        tap_flows = split_by_temperature(flow, by_step)
    details: dict[str, Any] = {"start_day": timing.start_day, "year": timing.year}
    if cold is not None and cold.min() == cold.max():
        details["daily_cold_temp_c"] = cold[0]
    elif cold is not None:
        cold = np.pad(cold, lead, "edge")
        at_midnight = cold[::per_day]
        warmer = cold - np.repeat(at_midnight, per_day)[: len(cold)]
        litres = daily_sums(flow, step_s)
        mean_warmer = daily_sums(flow * warmer, step_s) / np.where(litres > 0, litres, 1)
        details["daily_cold_temp_c"] = at_midnight + mean_warmer
    elif beside.cold_temp_c is not None:
        details["daily_cold_temp_c"] = beside.cold_temp_c
    if beside.supply_temp_c is not None:
        details["supply_temp_c"] = float(beside.supply_temp_c[0])
    pairs = zip(_ASSUMED, (tap, cold), beside, strict=False)
    lacking = [key for key, own, kept in pairs if own is None and kept is None]
    notes = (*timing.notes, *assumption(lacking))
    return Profile.of_tap_flows(tap_flows, step_s, notes=notes, **details)
