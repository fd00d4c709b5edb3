"""The values that apply where a field is left empty. The form shows them in grey."""

from collections.abc import Iterator
from typing import Any

from ..analysis.overview import Figures
from ..core.model import Category, Model
from ..core.profile import Profile
from ..core.settings.declarations import KEYS

# Without these sections there is no such thing, so their keys' defaults do not apply.
_OPTIONAL = ("household_holidays", "circulation")
_OF_A_CATEGORY = ("tap_temp_c", "flow_step_l_per_h", "weekday_habits", "weekend_habits")


def implied(profile: Profile, model: Model | None, figures: Figures) -> dict[str, Any]:
    """By dotted key, where the declared default is not the whole truth. "" is no value at all."""
    if model is None:
        values = {name: getattr(profile, name, None) for name in KEYS[""]}
        values |= {f"temperatures.{name}": figures.get(name) for name in KEYS["temperatures"]}
    else:
        values = {name: getattr(model, name, None) for name in KEYS[""]}
        values |= dict(_of_the_volume(model)) | dict(_of_the_sections(model))
        for category in model.categories:
            values |= dict(_of_a_category(category))
    # For the sizing. Only random draws have other years.
    values |= {
        "sizing.set_temp_c": profile.supply_temp_c,
        "sizing.seeds": None if model and model.categories else 1,
    }
    return {name: value for name, value in values.items() if isinstance(value, int | float | str)}


def _of_the_volume(model: Model) -> Iterator[tuple[str, object]]:
    yield "daily_volume_per_household_l", model.household_l
    if persons := model.volume_rule.persons:
        yield "persons", persons
        yield "persons_per_household", persons / model.households
    else:
        yield from (("daily_volume_per_person_l", ""), ("persons_exponent", ""))


def _of_the_sections(model: Model) -> Iterator[tuple[str, object]]:
    for section in _OPTIONAL:
        if section not in model.settings:
            yield from ((f"{section}.{name}", "") for name in KEYS[section])
    if model.circulation:
        yield "circulation.loss_w", model.circulation.loss_w
        yield "circulation.loss_per_household_w", model.circulation.loss_w / model.households
        yield "circulation.hours", "00:00-24:00"
    if not model.daylight_saving:
        yield "calendar.summer_shift_s", ""
    yield "temperatures.cold_temp_c", round(float(model.daily_cold_temp_c.mean()), 1)
    yield "flow_limit.household_l_per_h", model.max_flow_l_per_h / model.households
    if len(weeks := {category.weekday_factors for category in model.categories}) == 1:
        (factors,) = weeks
        if weekday := sum(factors[:5]) / 5:
            yield "week.weekend_ratio_percent", round(100 * sum(factors[5:7]) / 2 / weekday, 1)


def _of_a_category(category: Category) -> Iterator[tuple[str, object]]:
    for name in _OF_A_CATEGORY:
        yield f"categories.{category.name}.{name}", getattr(category, name)
