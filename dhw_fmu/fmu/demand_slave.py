"""The Python FMU: generates its profile at initialisation. This file travels inside the FMU."""

import base64
import dataclasses
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.method.generator import generate
from ..core.model import Model
from ..core.playback import MAX_TEMP_C, Player
from ..core.profile import Profile
from ..core.profile_data import SUMMED, TapFlow
from ..core.settings.keys import VOLUME_KEYS, overridden
from ..core.settings.parsing import parse_model
from ..core.settings.shapes import has_default_shape
from ..core.units import MAX_SEED, Floats
from .slave import MAX_SUPPLY_C, MAX_TIME_S, TableSlave
from .variables import (
    CIRCULATION_LOSS,
    COLD,
    OWN_SEED,
    PROFILE_STEP,
    SETTINGS,
    STEP,
    SUPPLY,
    VOLUME,
    Variable,
)

_ZERO_LEAVES_OUT = ("max_flow_l_per_h", "year")
_PER_HOUSEHOLD = ("", "daily_volume_per_household_l", "persons_per_household")
_RIVALS = (VOLUME_KEYS, (CIRCULATION_LOSS.name, "circulation.loss_per_household_w"))
_SHARED_VOLUME = (
    "The {} households share daily_volume_l = {:.10g} l/day. Set it to the whole building's."
)
_OVERSTATED_PEAKS = (
    "The daily shape of single-family, DHWcalc's default, overstates the peaks of several "
    "households: for 24, the hourly peak is over 3 times that of the preset flats. Take flats, or "
    "in Europe flats-europe."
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
        "circulation_w": _as_text(profile.circulation_heat_flow_w),
        "tap_flows": [(temp_c, _as_text(flow)) for temp_c, flow in profile.tap_flows],
        "summed": {name: _as_text(series) for name, series in _summed(profile).items()},
    }


def _summed(profile: Profile) -> dict[str, Any]:
    """The series that only a sum of buildings with different temperatures has."""
    return {name: series for name in SUMMED if (series := getattr(profile, name)) is not None}


def _unpacked(
    tap_flows: list[tuple[float, str]], circulation_w: str, summed: dict[str, str], **details: Any
) -> Profile:
    details |= {name: _of_text(text) for name, text in summed.items()}
    flows = [TapFlow(temp_c, _of_text(text)) for temp_c, text in tap_flows]
    return Profile.of_tap_flows(flows, circulation_w=_of_text(circulation_w), **details)


def _as_text(series: Floats) -> str:
    return base64.b64encode(series.astype("<f8").tobytes()).decode()


def _of_text(text: str) -> Floats:
    return np.frombuffer(base64.b64decode(text), "<f8")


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
        checked = parse_model(overridden({"days": 1}, changed), {}, "")
        if PROFILE_STEP.name in changed:
            profile = profile.resample(checked.step_s)
        if not checked.circulation:
            return profile
        # A stored circulation keeps its hours. Where there is none, the pump runs all day.
        built_w = self.starts[CIRCULATION_LOSS.name]
        share = profile.circulation_heat_flow_w / built_w if built_w else 1
        heat_w = share * checked.circulation.loss_w
        return profile.with_tap_flows(
            profile.tap_flows, profile.step_s, circulation_w=heat_w, **_summed(profile)
        )

    def _year(self, changed: dict[str, Any]) -> Profile:
        model = self._model(changed)
        if self.given.get(OWN_SEED.name):
            name = self.seed_name
            if name == self.content["source"] or "/" in name or "\\" in name:
                self.warn_once(_SHARED_NAME)
            seed = model.seed + zlib.crc32(name.encode())
            model = dataclasses.replace(model, seed=seed & MAX_SEED)
        profile = generate(model)
        if "households" in changed and self._has_built_volume(model):
            self.warn(_SHARED_VOLUME.format(model.households, model.daily_volume_l))
        if model.households > 1 and has_default_shape(model):
            self.warn(_OVERSTATED_PEAKS)
        self._used |= {"daily_volume_l": model.daily_volume_l, "days": model.days}
        for note in profile.notes:
            self.warn(note)
        return profile

    def _model(self, changed: dict[str, Any]) -> Model:
        settings = overridden(self.content["settings"], changed)
        return parse_model(settings, self.content["lookups"], self.content["source"])

    def _has_built_volume(self, model: Model) -> bool:
        follows_households = model.volume_rule.key in _PER_HOUSEHOLD
        return not follows_households and model.daily_volume_l == self._model({}).daily_volume_l

    def _changed_settings(self) -> dict[str, Any]:
        """Some hosts set every parameter, so a value that equals its start changes nothing."""
        names = [variable.name for variable in SETTINGS if variable.name in self.given]
        changed = {
            name: self.given[name] for name in names if self.given[name] != self.starts[name]
        }
        if changed.get("persons") and changed.get(VOLUME.name) == self._former_volume_start_l():
            del changed[VOLUME.name]
        for ways in _RIVALS:  # people clear one field when they fill its rival
            if any(changed.get(way) for way in ways):
                changed = {k: value for k, value in changed.items() if value or k not in ways}
        return changed | {name: None for name in _ZERO_LEAVES_OUT if changed.get(name) == 0}

    def _former_volume_start_l(self) -> float:
        """Version 1.1's start value of daily_volume_l, which a host's saved parameters may hold."""
        return float(self.starts["persons"] * self.starts["daily_volume_per_person_l"])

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
