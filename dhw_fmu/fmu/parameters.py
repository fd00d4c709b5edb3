"""Which of a model's settings are an FMU's parameters, and how the rest follows from them."""

import dataclasses
from collections.abc import Sequence

from ..core.clock import ALL_DAY
from ..core.method.holidays import HolidayWindows
from ..core.model import Category, Model
from ..core.profile import Profile
from ..core.settings.declarations import declared
from ..core.settings.fields import Section
from ..core.settings.keys import VOLUME_KEYS
from ..core.settings.periods import parse_fixed_starts
from ..core.settings.shapes import has_default_shape
from ..core.temperatures import SineCold
from ..core.units import Ints
from ..engines.packing import counted
from .variables import (
    CIRCULATION_LOSS,
    FIXED_AT_BUILD,
    MODEL_PARAMETERS,
    OWN_SEED,
    PROFILE_STEP,
    VOLUME,
    Variable,
)

_AS_IN_THE_MODEL = ("households", "seed", "daylight_saving", "step_s", "days", "start_day")
_COLD = "temperatures.cold_temp_c"
_PER_HOUSEHOLD = "daily_volume_per_household_l"
_HOUSEHOLD_LOSS = "circulation.loss_per_household_w"
_ENERGY = "yearly_energy_kwh"
# The litres of a yearly energy follow from these, by tables that the FMU does not carry.
_FIXED_BY_ENERGY = {
    *("temperatures.tap_temp_c", _COLD, "week.weekend_ratio_percent"),
    *("season.amplitude_percent", "season.peak_day"),
}


def model_parameters(model: Model, inputs: bool, standalone: bool) -> list[Variable]:
    """The scalar settings that have an effect on this model."""
    starts = _volume_starts(model) | _circulation_starts(model) | _other_starts(model, inputs)
    names = starts.keys() - (FIXED_AT_BUILD if standalone else set())
    if model.volume_rule.key == _ENERGY:
        names -= _FIXED_BY_ENERGY
    variables = [v.given("parameter", starts[v.name]) for v in MODEL_PARAMETERS if v.name in names]
    return [_explained(variable, _volume_key(model)) for variable in variables]


def _volume_key(model: Model) -> str:
    """The parameter that gives the volume as built."""
    key = model.volume_rule.key or _PER_HOUSEHOLD
    return VOLUME.name if key == _ENERGY else key


def _volume_starts(model: Model) -> dict[str, float]:
    """The model's own way to give the volume has its value, and the others start at 0. Any start
    that a user could mean would be taken for "not set"."""
    key, rule = _volume_key(model), model.volume_rule
    if key == VOLUME.name:
        return {key: model.daily_volume_l}
    if not (rule.key or model.categories):  # a fixed day that has its own litres
        return {VOLUME.name: 0}
    starts = {VOLUME.name: 0.0, _PER_HOUSEHOLD: 0.0}
    if rule.persons is not None:
        starts |= {"persons": 0, "daily_volume_per_person_l": rule.person_l}
    return starts | {key: rule.value}


def _explained(variable: Variable, volume_key: str) -> Variable:
    """Says in the dialog how the ways to give the volume bear on each other."""
    if variable.name == volume_key == VOLUME.name:
        remark = "set it whenever you set households"
    elif variable.name in VOLUME_KEYS and variable.name != volume_key:
        remark = "0 lets it follow the other parameters"
    else:
        return variable
    return variable._replace(description=f"{variable.description}; {remark}")


def _circulation_key(model: Model) -> str:
    is_per_household = model.circulation and model.circulation.per_household_w is not None
    return _HOUSEHOLD_LOSS if is_per_household else CIRCULATION_LOSS.name


def _circulation_starts(model: Model) -> dict[str, float]:
    key = _circulation_key(model)
    return {CIRCULATION_LOSS.name: 0, _HOUSEHOLD_LOSS: 0, key: _setting(model, key)}


def _other_starts(model: Model, inputs: bool) -> dict[str, float]:
    starts = {name: getattr(model, name) for name in _AS_IN_THE_MODEL} | {
        "max_flow_l_per_h": _setting(model, "max_flow_l_per_h"),
        "year": model.year or 0,
        "temperatures.tap_temp_c": _setting(model, "temperatures.tap_temp_c"),
    }
    if isinstance(model.cold_water, SineCold) and not inputs:  # the input would hide it
        starts[_COLD] = model.cold_water.mean_c
    if model.categories:
        starts[OWN_SEED.name] = False
    if model.categories and not model.season.monthly_percent:
        starts["season.amplitude_percent"], starts["season.peak_day"], _ = model.season
    for category in model.categories:
        if _takes_weekend_ratio(model, category):
            starts["week.weekend_ratio_percent"] = round(category.weekday_factors[6] * 100, 9)
    return starts


def stored_parameters(profile: Profile) -> list[Variable]:
    """Those of an FMU that plays a finished profile."""
    loss_w = float(profile.circulation_heat_flow_w.max())
    return [
        PROFILE_STEP.given("parameter", profile.step_s),
        CIRCULATION_LOSS.given("parameter", loss_w),
    ]


def packed_starts(variables: Sequence[Variable]) -> list[float]:
    """For each reference, whether it is a parameter of this FMU, and its start value."""
    starts = {variable.reference: variable.start or 0 for variable in variables}
    references = sorted(variable.reference for variable in MODEL_PARAMETERS)
    return [n for reference in references for n in (reference in starts, starts.get(reference, 0))]


def packed_rules(model: Model, variables: Sequence[Variable], summer_ahead_s: Ints) -> list[float]:
    """In the order in which native/player/parameters.c reads them."""
    references = {variable.name: variable.reference for variable in variables}
    hours = model.circulation.hours if model.circulation else ALL_DAY
    cold, amplitude_k = model.cold_water, 0.0
    if _COLD in references and isinstance(cold, SineCold):
        cold, amplitude_k = dataclasses.replace(cold, mean_c=0), cold.amplitude_k
    return [
        references[_volume_key(model)],
        references[_circulation_key(model)],
        model.volume_rule.exponent,
        _setting(model, "flow_limit.household_l_per_h"),
        _setting(model, "flow_limit.grows_above_daily_volume_l"),
        _setting(model, "household_holidays.one_per_daily_volume_l"),
        amplitude_k,
        has_default_shape(model),
        *counted(cold.by_day(model.calendar).tolist()),
        *counted([category.tap_temp_c for category in model.categories]),
        *counted([takes_tap_temp(model, category) for category in model.categories]),
        *counted([_takes_weekend_ratio(model, category) for category in model.categories]),
        *counted(_fixed_starts(model)),
        *counted([seconds for span in hours for seconds in span]),
        *counted(summer_ahead_s.tolist()),
    ]


def _setting(model: Model, dotted: str) -> float:
    """As written, or else its default, or else 0."""
    section, _, key = dotted.rpartition(".")
    holder = model.settings.get(section, {}) if section else model.settings
    return float(holder.get(key, declared(dotted).default or 0))


def _has_own(model: Model, category: Category, key: str) -> bool:
    return key in model.settings.get("categories", {}).get(category.name, {})


def takes_tap_temp(model: Model, category: Category) -> bool:
    """Whether the category follows temperatures.tap_temp_c, as it has no temperature of its own."""
    return not _has_own(model, category, "tap_temp_c")


def _takes_weekend_ratio(model: Model, category: Category) -> bool:
    in_week = "weekday_factors" in model.settings.get("week", {})
    return not (in_week or _has_own(model, category, "weekday_factors"))


def _fixed_starts(model: Model) -> list[float]:
    if not model.household_holidays:
        return []
    choices = parse_fixed_starts(Section(model.settings, "", "").section("household_holidays"))
    days_of = HolidayWindows(model).days_of
    return [n for periods, dates in choices.items() for n in (periods, *counted(days_of(dates)))]
