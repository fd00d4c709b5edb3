"""A finished profile has no draws to change, but it can be told its dates and temperatures.

It also takes a circulation, and the keys for sizing its store.
"""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.as_text import shown
from ..core.calendar import Calendar
from ..core.errors import InputError, refusal
from ..core.messages import Message, not_about
from ..core.model import Model
from ..core.profile import Profile
from ..core.profile_data import TapFlow, split_by_temperature
from ..core.settings.doubts import doubts_in, typed_notes
from ..core.settings.fields import check_known
from ..core.settings.keys import overridden
from ..core.total import weekday_notes
from ..core.units import WH_PER_L_K, Floats
from ..loading.model_toml import plain
from ..loading.models import model_of
from ..loading.temperature_notes import SUPPLY, supply_notes
from ..tables.water.assembly import ASSUMED, assumption, per_warming

PROFILE_KEYS = ("name", "year", "start_day", "step_s", "temperatures", "circulation", "sizing")
_TEMP_DECIMALS = 9  # or rounding errors would make many tap temperatures of one
_SECTIONS = PROFILE_KEYS[-3:]


def with_settings(profile: Profile, overrides: Mapping[str, Any]) -> Profile:
    """What no key names stays as the profile has it."""
    if not overrides:
        return profile
    if step := overrides.get("step_s"):
        others = {key: value for key, value in overrides.items() if key != "step_s"}
        return with_settings(profile, others).resample(step)
    for key, value in overrides.items():
        check_known(key, value, PROFILE_KEYS)
        if key.lower().partition(".")[0] not in PROFILE_KEYS:
            message = Message(
                "{name} is a setting of models, but this is a finished profile. It takes only "
                "{keys}.KEY.",
                name=shown(key),
                keys=", ".join(PROFILE_KEYS[:-3]) + ", " + ".KEY, ".join(_SECTIONS),
            )
            raise InputError(message)
    on_typed = typed_notes(dict(doubts_in(overrides)), households=1)
    overrides = _dotted(plain(overrides))
    given = {key.partition(".")[2] for key in overrides if key.startswith("temperatures.")}
    own = {"name": profile.name, "year": profile.year, "start_day": profile.start_day}
    settings = {
        "days": math.ceil(profile.days),
        "temperatures": _temperatures(profile) if given else {},
        "sizing": sizing_settings(profile),
    }
    model = model_of(overridden(settings, own | overrides), "")

    changes = profile.apart_from_model() | {key: getattr(model, key) for key in own}
    changes["sizing"] = model.sizing
    if any(key.partition(".")[0] == "circulation" for key in overrides):
        changes["circulation_w"] = _circulation_w(model, profile)
    tap_flows, cold_keys = profile.tap_flows, given - {"tap_temp_c", "supply_temp_c"}
    if "tap_temp_c" in given:
        tap_flows = (TapFlow(model.categories[0].tap_temp_c, profile.flow_l_per_h),)
    if "supply_temp_c" in given:
        changes["supply_temp_c"] = model.supply_temp_c
    if cold_keys:
        changes["daily_cold_temp_c"] = model.daily_cold_temp_c
    mean_c, cold_c = overrides.get("temperatures.cold_temp_c"), profile.daily_cold_temp_c
    if cold_keys == {"cold_temp_c"} and mean_c is not None and np.ptp(cold_c):
        changes["daily_cold_temp_c"] = cold_c - cold_c.mean() + mean_c  # its own seasons stay

    told = given | ({"cold_temp_c"} if cold_keys - {"cold_amplitude_k", "coldest_day"} else set())
    assumed = profile.assumed - told
    supply_c = changes.get("supply_temp_c", profile.supply_temp_c)
    notes = (
        *not_about([ASSUMED, SUPPLY], profile.notes),
        *assumption(assumed),
        *supply_notes(supply_c, (tap_flow.tap_temp_c for tap_flow in tap_flows)),
        *on_typed,
        *weekday_notes(profile, model.year, model.start_day),
    )
    changes |= {"notes": notes, "assumed": assumed}
    if not given:
        return dataclasses.replace(profile, **changes)
    changed = profile.with_tap_flows(tap_flows, profile.step_s, **changes)
    return _as_measured(
        changed, profile, keeps_tap="tap_temp_c" not in given, keeps_cold=not cold_keys
    )


def sizing_settings(profile: Profile) -> dict[str, Any]:
    """The profile's keys for sizing, as a model file says them."""
    keys = profile.sizing_keys
    return {key: list(value) if key == "blocked" else value for key, value in keys.items()}


def _circulation_w(model: Model, profile: Profile) -> Floats | None:
    """In place of the profile's own. A profile has only standard time."""
    if not model.circulation:
        return None
    if model.circulation.per_household_w is not None:
        raise refusal(
            "a finished profile has no number of households. Give the whole loss as {key}.",
            key="circulation.loss_w",
        )
    heat_w = model.circulation.heat_flow_w(model.clock_ahead_s, profile.step_s)
    return heat_w[: len(profile.flow_l_per_h)]


def _as_measured(changed: Profile, before: Profile, keeps_tap: bool, keeps_cold: bool) -> Profile:
    """Under other temperatures, a heat meter keeps its heat, and a sum its parts' cold water."""
    if keeps_cold and before.summed_heat_w is not None:
        changed = changed.with_cold_by_step(before.cold_temp_c)
    if before.measured_as_heat and not (keeps_tap and keeps_cold):
        return _with_metered_heat(changed, keeps_tap, keeps_cold)
    return changed


def _with_metered_heat(profile: Profile, keeps_tap: bool, keeps_cold: bool) -> Profile:
    """The heat meter's part of the flow follows the new temperatures, and the rest stays."""
    heat_w, old_flow = profile.metered_heat_w, profile.metered_flow_l_per_h
    assert heat_w is not None and old_flow is not None
    assert profile.metered_flow_times_tap is not None
    old_tap_c = _per_flow(profile.metered_flow_times_tap, old_flow)
    old_cold_c = old_tap_c - _per_flow(heat_w / WH_PER_L_K, old_flow)
    tap_c = old_tap_c if keeps_tap else profile.tap_temp_c
    cold_c = old_cold_c if keeps_cold else profile.cold_temp_c
    new_flow = per_warming(heat_w, (tap_c - cold_c) * WH_PER_L_K)
    flow = np.maximum(profile.flow_l_per_h - old_flow, 0) + new_flow
    share = _per_flow(new_flow - old_flow, flow)  # of each step's flow that is added

    def mixed(whole_c: Floats, metered_c: Floats) -> Floats:
        return (whole_c + share * (metered_c - whole_c)).round(_TEMP_DECIMALS)

    metered = profile.with_tap_flows(
        split_by_temperature(flow, mixed(profile.tap_temp_c, tap_c)),
        profile.step_s,
        metered_flow_l_per_h=new_flow,
        metered_flow_times_tap=new_flow * tap_c,
    )
    if profile.summed_heat_w is None:
        return metered
    return metered.with_cold_by_step(mixed(profile.cold_temp_c, cold_c))


def _per_flow(series: Floats, flow: Floats) -> Floats:
    return series / np.where(flow > 0, flow, 1)


def _dotted(overrides: Mapping[str, Any]) -> dict[str, Any]:
    """A whole section of temperatures counts as its single keys."""
    dotted = {key.lower(): value for key, value in overrides.items()}
    if isinstance(dotted.get("temperatures"), dict):
        dotted |= {f"temperatures.{k}": v for k, v in dotted.pop("temperatures").items()}
    return dotted


def _temperatures(profile: Profile) -> dict[str, float]:
    """As a model would say them, with a sine for the cold water."""
    cold_c = profile.daily_cold_temp_c.clip(0, 100)
    days = Calendar.of(profile.year, profile.start_day, len(cold_c)).day_of_year
    own = {
        "tap_temp_c": min(profile.tap_flows[-1].tap_temp_c, 100),
        "supply_temp_c": profile.supply_temp_c,
        "cold_temp_c": float(cold_c.mean()),
    }
    if amplitude_k := float(min(np.ptp(cold_c) / 2, cold_c.mean())):
        own |= {"cold_amplitude_k": amplitude_k, "coldest_day": int(days[cold_c.argmin()])}
    return own
