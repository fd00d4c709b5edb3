"""The finished Profile: from midnight on, with its temperatures."""

import dataclasses
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import refusal
from ...core.messages import Message
from ...core.profile import Profile
from ...core.profile_data import TapFlow, split_by_temperature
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
_ASSUMED = ("tap_temp_c", "cold_temp_c")
ASSUMED = "assumed temperatures"  # the topic of the note on them
FROM_HEAT = Message(
    "The file gives heat, which is turned into the litres that it warms. Other temperatures change "
    "the litres and keep the heat. Any losses or space heating on that meter count as tap water."
)


def assumption(assumed: Collection[str]) -> tuple[str, ...]:
    """The note on these temperatures, which a file does not give."""
    tap = Message("{temp:g} degC at the tap", temp=TAP_TEMP_C)
    cold = Message("cold water of {temp:g} degC", temp=COLD_TEMP_C)
    keys = [f"temperatures.{key}" for key in _ASSUMED if key in assumed]
    if not keys:
        return ()
    value, key = tap if "tap_temp_c" in assumed else cold, keys[0]
    if len(keys) == 2:
        value = Message("{one} and {other}", one=tap, other=cold)
        key = Message("{key} and {other_key}", key=keys[0], other_key=keys[1])
    note = Message(
        "For heat, the file is assumed to have {value}. If not, set {key}.", value=value, key=key
    )
    return (note.about(ASSUMED),)


def with_heat_of(profile: Profile, heat_w: Floats) -> Profile:
    """With flows that carry a meter's heat at the profile's own temperatures."""
    factors = per_warming(heat_w, profile.heat_flow_w)
    flow = profile.flow_l_per_h * factors
    return profile.with_tap_flows(
        [TapFlow(temp_c, part * factors) for temp_c, part in profile.tap_flows],
        profile.step_s,
        metered_heat_w=heat_w,
        metered_flow_l_per_h=flow,
        metered_flow_times_tap=flow * profile.tap_temp_c,
    )


def per_warming(heat_w: Floats, warming_w: Floats) -> Floats:
    """How many times a flow that takes `warming_w` is needed to carry `heat_w`."""
    if ((heat_w > 0) & (warming_w <= 0)).any():
        raise refusal(
            "heat gives litres only if the tap is warmer than the cold water. Check the "
            "temperatures."
        )
    return np.divide(heat_w, warming_w, np.zeros(len(heat_w)), where=heat_w > 0)


def with_own_cold(profile: Profile, cold_c: Floats | None, timing: Timing) -> Profile:
    """For our own table of a sum, whose cold water changes with the buildings that draw."""
    if cold_c is None:
        return profile
    cold_c = np.pad(cold_c, (timing.lead_steps, 0), "edge")
    is_alike = np.allclose(cold_c, profile.cold_temp_c)
    return profile if is_alike else profile.with_cold_by_step(cold_c)


def assembled(
    flow: Floats,
    timing: Timing,
    tap: Floats | None = None,
    cold: Floats | None = None,
    beside: Temperatures = UNKNOWN,
    circulation_w: Floats | None = None,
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
    elif tap is None:
        tap_flows = split_by_temperature(flow, np.repeat(taps, per_day)[: len(flow)])
    else:
        tap_flows = split_by_temperature(flow, np.pad(tap, lead, "edge"))
    details: dict[str, Any] = {"start_day": timing.start_day, "year": timing.year}
    details["padding_s"] = (timing.lead_steps * step_s, 0)
    if circulation_w is not None and circulation_w.any():
        details["circulation_w"] = np.pad(circulation_w, lead)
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
    details |= {"notes": (*timing.notes, *assumption(lacking)), "assumed": frozenset(lacking)}
    profile = Profile.of_tap_flows(tap_flows, step_s, **details)
    unwarmed = _notes_on_unwarmed(profile)
    return dataclasses.replace(profile, notes=(*profile.notes, *unwarmed)) if unwarmed else profile


def _notes_on_unwarmed(profile: Profile) -> list[str]:
    """A note if water is drawn no warmer than the cold water, as where two columns are swapped."""
    unwarmed_l_per_h = sum(
        float(flow[profile.cold_temp_c >= temp_c].sum())
        for temp_c, flow in profile.tap_flows
        if temp_c <= profile.daily_cold_temp_c.max()
    )
    if not unwarmed_l_per_h:
        return []
    share = unwarmed_l_per_h / float(profile.flow_l_per_h.sum())
    note = Message(
        "For {percent:g} % of the file's water, the tap is no warmer than the cold water, so it "
        "takes no heat. Check both temperatures.",
        percent=round(100 * share, 1),
    )
    return [note]
