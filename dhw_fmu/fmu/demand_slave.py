"""The Python FMU: generates its profile at initialisation. This file travels inside the FMU."""

import base64
import dataclasses
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.method.generator import generate
from ..core.playback import MAX_TEMP_C, Player
from ..core.profile import Profile, TapFlow
from ..core.settings.keys import overridden
from ..core.settings.parsing import parse_model
from ..core.units import MAX_SEED
from .slave import MAX_SUPPLY_C, MAX_TIME_S, TableSlave
from .variables import COLD, OWN_SEED, PROFILE_STEP, SETTINGS, STEP, SUPPLY, Variable

_ZERO_LEAVES_OUT = ("max_flow_l_per_h", "year")
_BUILDING_VOLUMES = ("daily_volume_l", "persons")
_SHARED_VOLUME = (
    "The {} households share the {:.10g} l/day that the FMU was built with. Set the whole "
    "building's volume too."
)
_SHARED_NAME = (
    "seed_from_instance_name does not work here, as the instance's name is the model identifier "
    "or a path. Turn it off, and give each copy another seed."
)
_BAD_SUPPLY = (
    "supply_temp_c must be from 0 to {:g} degC, not {:.12g}. Give it in degC, not in kelvin."
)
_SAME_STEP = 1e-6  # steps that differ by less are equal but for rounding
_FIRST_STEP = (
    "The first flows are means over {:g} s, but the first step is {:g} s long, so it gains or "
    "loses litres. Set communication_step_s to your step."
)
_VARYING_STEPS = (
    "The step changes from {:g} s to {:g} s, so holding the flows over each step gains or loses "
    "litres. Use past_flow_l_per_h or volume_l, which are exact for any steps."
)


def packed(profile: Profile) -> dict[str, Any]:
    """A finished profile as JSON, for an FMU built from a file."""
    return {
        "step_s": profile.step_s,
        "start_day": profile.start_day,
        "daily_cold_temp_c": profile.daily_cold_temp_c.tolist(),
        "tap_flows": [
            (temp_c, base64.b64encode(flow.astype("<f8").tobytes()).decode())
            for temp_c, flow in profile.tap_flows
        ],
    }


def _unpacked(tap_flows: list[tuple[float, str]], **details: Any) -> Profile:
    flows = [TapFlow(c, np.frombuffer(base64.b64decode(text), "<f8")) for c, text in tap_flows]
    return Profile.of_tap_flows(flows, **details)


class DemandSlave(TableSlave):
    def prepare(self) -> None:
        self._used: dict[str, Any] = {}
        changed = self._changed_settings()
        profile = self._stored(changed) if "profile" in self.content else self._year(changed)
        self._profile_step_s = profile.step_s
        step_s, supply_c = self.value(STEP.name), self.value(SUPPLY.name)
        has_inputs = COLD.name in self.starts
        if not 0 < step_s <= MAX_TIME_S:
            self.fail(f"{STEP.name} must be above 0 and at most 1e12.")
        if not (
            has_inputs or supply_c == self.starts[SUPPLY.name] or 0 <= supply_c <= MAX_SUPPLY_C
        ):
            self.fail(_BAD_SUPPLY.format(MAX_SUPPLY_C, supply_c))
        self._player = Player(profile, _bounded(supply_c), has_inputs)
        self._player.start(self.start_s, step_s)

    def _stored(self, changed: dict[str, Any]) -> Profile:
        profile = _unpacked(**self.content["profile"]).whole_days()
        if PROFILE_STEP.name not in changed:
            return profile
        return profile.resample(parse_model({"days": 1} | changed, {}, "").step_s)

    def _year(self, changed: dict[str, Any]) -> Profile:
        settings = overridden(self.content["settings"], changed)
        model = parse_model(settings, self.content["lookups"], self.content["source"])
        if self.given.get(OWN_SEED.name):
            name = self.seed_name
            if name == self.content["source"] or "/" in name or "\\" in name:
                self.warn_once(_SHARED_NAME)
            seed = model.seed + zlib.crc32(name.encode())
            model = dataclasses.replace(model, seed=seed & MAX_SEED)
        profile = generate(model)
        if "households" in changed and self._keeps_built_volume(changed):
            self.warn(_SHARED_VOLUME.format(model.households, model.daily_volume_l))
        self._used |= {"daily_volume_l": model.daily_volume_l, "days": model.days}
        for note in profile.notes:
            self.warn(note)
        return profile

    def _keeps_built_volume(self, changed: dict[str, Any]) -> bool:
        """Whether the model gives the whole building's volume, and no parameter changes that."""
        is_fixed = any(key in self.content["settings"] for key in _BUILDING_VOLUMES)
        return is_fixed and changed.keys().isdisjoint(_BUILDING_VOLUMES)

    def _changed_settings(self) -> dict[str, Any]:
        """Some hosts set every parameter, so a value that equals its start changes nothing."""
        names = [variable.name for variable in SETTINGS if variable.name in self.given]
        changed = {
            name: self.given[name] for name in names if self.given[name] != self.starts[name]
        }
        return changed | {name: None for name in _ZERO_LEAVES_OUT if changed.get(name) == 0}

    def getter(self, variable: Variable) -> Callable[[], Any]:
        if variable.causality != "output":
            return lambda: self._used.get(variable.name, self.value(variable.name))
        name = "mains_temp_c" if variable.name == COLD.name else variable.name
        method: Callable[[], float] = getattr(self._player, name)
        return method

    def take_input(self, name: str, value: float) -> None:
        setattr(self._player, name, _bounded(value))

    def advance(self, time_s: float, step_s: float) -> None:
        player = self._player
        if abs(step_s - player.step_s) > _SAME_STEP * player.step_s:
            warning = _FIRST_STEP if player.time_s == player.previous_s else _VARYING_STEPS
            is_harmless = warning == _FIRST_STEP and self._first_flows_hold(time_s, step_s)
            if not is_harmless:
                self.warn_once(warning, player.step_s, step_s)
        player.advance(time_s, step_s)

    def _first_flows_hold(self, time_s: float, step_s: float) -> bool:
        """Whether they are the same for the step that they were made for and the true one."""
        end_s = (time_s // self._profile_step_s + 1) * self._profile_step_s
        return time_s + max(step_s, self._player.step_s) <= end_s

    def saved(self) -> list[Any]:
        return [getattr(self._player, name) for name in Player.STATE]

    def restore(self, saved: list[Any]) -> None:
        for name, value in zip(Player.STATE, saved, strict=True):
            setattr(self._player, name, value)


def _bounded(temp_c: float) -> float:
    return min(max(temp_c, -MAX_TEMP_C), MAX_TEMP_C)
