"""Notes on a model that is valid, but probably not what its author meant.

None holds a figure that a series or a district would vary, so that each is told once.
"""

from collections.abc import Mapping
from functools import cache

from ..core.day_shape import DayShape
from ..core.model import Model
from ..core.settings.keys import DEFAULT_SECTIONS
from ..core.settings.parsing import top_section
from ..core.settings.shapes import parse_week

_MOST_PERSONS = 10  # of a household
_MANY_HOUSEHOLDS = 10  # from which DHWcalc's shape passes DIN 4708's hourly peak by half
_LEAST_HOUSEHOLD_L = 30
_LEAST_LIMIT_L_PER_H = 100
_LEAST_FLOW_L_PER_H = 10


def notes_on(model: Model) -> list[str]:
    notes = []
    if _is_crowded(model):
        notes.append(
            f"persons puts over {_MOST_PERSONS} people into a household, who share one flow limit. "
            "For a block of flats, set households to the number of flats."
        )
    if model.households >= _MANY_HOUSEHOLDS and _has_default_shape(model):
        notes.append(
            "DHWcalc's default daily shape puts half of a weekday into the same hour for every "
            "household, which overstates a large building's peaks. See docs/which-model.md."
        )
    return notes


def thousands_notes(model: Model, numbers: Mapping[str, str]) -> list[str]:
    """`numbers` are those of a model file that are written like 2.000, by their dotted keys."""
    return [
        f"{key} = {text} is read as {float(text):g}, as the point is a decimal mark. "
        f"If you mean {text.replace('.', '')}, write it so."
        for key, text in numbers.items()
        if float(text) < _least_plausible(model, key.rpartition(".")[2])
    ]


def _least_plausible(model: Model, key: str) -> float:
    if key == "daily_volume_l":
        return _LEAST_HOUSEHOLD_L * model.households
    if key.endswith("_daily_volume_l"):
        return _LEAST_HOUSEHOLD_L
    if key in ("max_flow_l_per_h", "household_l_per_h"):
        return _LEAST_LIMIT_L_PER_H * (model.households if key == "max_flow_l_per_h" else 1)
    if key in ("mean_flow_l_per_h", "flow_l_per_h"):
        return _LEAST_FLOW_L_PER_H
    is_count = key in ("persons", "households", "days") or key.endswith("_s")
    return float("inf") if is_count else 0  # nobody counts to three decimals


def counts_own_users(model: Model) -> bool:
    """An office or a hotel counts its people at a volume of their own, under a limit that grows."""
    settings = model.settings
    grows = "grows_above_daily_volume_l" in settings.get("flow_limit", {})
    return "daily_volume_per_person_l" in settings and grows


def _is_crowded(model: Model) -> bool:
    is_full = model.settings.get("persons", 0) > _MOST_PERSONS * model.households
    has_own_limit = {"daily_volume_per_person_l", "max_flow_l_per_h"} <= model.settings.keys()
    is_sized = counts_own_users(model) or has_own_limit
    return bool(model.categories and is_full and not is_sized)


def _has_default_shape(model: Model) -> bool:
    return any(category.shapes[0] == _default_weekday() for category in model.categories)


@cache
def _default_weekday() -> DayShape:
    return parse_week(top_section(DEFAULT_SECTIONS).section("daily_shape"))[0]
