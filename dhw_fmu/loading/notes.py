"""Notes on a model that is valid, but probably not what its author meant.

Few hold a figure that a series or a district would vary, so that each is told once.
"""

import math
from collections.abc import Collection, Mapping
from typing import Any

from ..core.flags import Flag
from ..core.messages import Message
from ..core.model import Model, Settings
from ..core.settings.categories import SHARE_SLACK
from ..core.settings.declarations import KEYS
from ..core.settings.keys import DEFAULT_SECTIONS, without_rivals
from ..core.settings.shapes import has_default_shape
from .calendar_notes import notes_on_calendar
from .occupancy import notes_on_occupancy
from .presets import DEFAULT
from .temperature_notes import notes_on_temperatures

_MOST_PERSONS = 10  # of a household
_MANY_HOUSEHOLDS = 10  # from which DHWcalc's shape passes DIN 4708's hourly peak by half

# Wider than anything measured: the houses in Halifax use 23 to 340 l a day, and the Californian
# homes 48 to 90 l a person. EN 12831-3 gives a hospital's bed 197 l.
_REAL_HOUSEHOLD_L = (20, 800)
_REAL_PERSON_L = (10, 200)
_REAL_USER_L = (0.5, 500)  # of an office, a hotel or the like
_REAL_FLAT_M2 = (14, 400)

NO_MODEL_NAMED = Message(
    'No model was named, so this is DHWcalc\'s setting "{default_preset}", whose peaks are far '
    'above measured ones. For homes, take the preset "{other_preset}", or in North America '
    '"{preset}".',
    default_preset=DEFAULT,
    other_preset="flats-europe",
    preset="flats",
)


def notes_on(model: Model) -> list[str]:
    if not model.categories:
        return [*notes_on_temperatures(model)]
    # A wrong count of persons or flats also gives a wrong volume, which need not be told too.
    size_note = _persons_note(model) or _floor_area_note(model) or _volume_note(model)
    notes = size_note, _shape_note(model), _shares_note(model)
    return [
        *filter(None, notes),
        *notes_on_calendar(model),
        *notes_on_temperatures(model),
        *notes_on_occupancy(model.lookups),
    ]


def _persons_note(model: Model) -> Message | None:
    if _is_crowded(model):
        return Message(
            "{key} puts over {most} people into a household, who share one flow limit. For a block "
            "of flats, set {other_key} to the number of flats.",
            key=model.volume_rule.key,
            most=_MOST_PERSONS,
            other_key="households",
        )
    if model.volume_rule.key == "persons" and 0 < model.volume_rule.value < model.households:
        return Message(
            "There are fewer persons than households, as {key} counts the whole building. For the "
            "persons in each flat, set {other_key}.",
            key="persons",
            other_key="persons_per_household",
        )
    return None


def _floor_area_note(model: Model) -> Message | None:
    rule, (least, most) = model.volume_rule, _REAL_FLAT_M2
    if rule.key != "floor_area_m2" or least <= rule.value / model.households <= most:
        return None
    return Message(
        "The floor area of a flat is outside {least} to {most} m2. Give {key} for all flats "
        "together, and {other_key} as their number.",
        least=least,
        most=most,
        key=rule.key,
        other_key="households",
    )


def _volume_note(model: Model) -> Message | None:
    rule = model.volume_rule
    if not model.daily_volume_l:
        return None
    if rule.persons:
        least, most = _REAL_PERSON_L if model.has_dwellings else _REAL_USER_L
        if least <= model.daily_volume_l / rule.persons <= most:
            return None
        return Message(
            "The volume for each person is far from real use, as it lies outside {least:g} to "
            "{most:g} l/day. Check {key}.",
            least=least,
            most=most,
            key="daily_volume_per_person_l",
        )
    least, most = _REAL_HOUSEHOLD_L
    if least <= model.household_l <= most or (model.household_l > most and _is_one_lump(model)):
        return None
    return Message(
        "The volume for each household is far from real use, as it lies outside {least} to {most} "
        "l/day. Check {key}, and that {other_key} is the number of flats.",
        least=least,
        most=most,
        key=rule.key,
        other_key="households",
    )


def _is_one_lump(model: Model) -> bool:
    """Whether a whole building is meant as one household, as in DHWcalc, Task 26 or a hotel."""
    has_own_limit = "max_flow_l_per_h" in model.settings and model.households == 1
    return has_own_limit or "grows_above_daily_volume_l" in model.settings.get("flow_limit", {})


def _shape_note(model: Model) -> Message | None:
    if model.households < _MANY_HOUSEHOLDS or not has_default_shape(model):
        return None
    return Message(
        "DHWcalc's default daily shape puts half of a weekday into the same hour for every "
        'household, which overstates a large building\'s peaks. Take the preset "{preset}", or '
        'in Europe "{other_preset}".',
        preset="flats",
        other_preset="flats-europe",
    )


def _shares_note(model: Model) -> Message | None:
    written = (DEFAULT_SECTIONS | model.settings)["categories"].values()
    total = math.fsum(category["share_percent"] for category in written)
    if total >= 100 - SHARE_SLACK:
        return None
    return Message(
        "The categories' shares add up to {total:.3g} %, and are scaled up to 100 %. The daily "
        "volume stays the same, so lower it if the water of those at 0 % is not needed.",
        total=total,
    )


def own_shape_notes(model: Model, set_keys: Collection[str]) -> list[str]:
    """A note if a daily shape was set that some categories do not follow."""
    categories = model.settings.get("categories", {})
    names = [name for name, row in categories.items() if "daily_shape" in row]
    sections = {key.partition(".")[0] for key in set_keys}
    sets_own = any(key == "categories" or ".daily_shape" in key for key in set_keys)
    if "daily_shape" not in sections or sets_own or not names:
        return []
    note = Message(
        "{key} does not apply to {names}, as each has a daily shape of its own. Set that too, as "
        "{other_key}.",
        key="daily_shape",
        names=", ".join(f'"{name}"' for name in names),
        other_key=f"categories.{names[0]}.daily_shape",
    )
    return [note]


def replaced_section_notes(before: Settings, overrides: Mapping[str, Any]) -> list[Message]:
    """A note for each whole section among the overrides that silently drops some of the model's."""
    notes = []
    for name, given in overrides.items():
        if lost := _lost_keys(name, before.get(name), overrides):
            key, value = next(iter(given.items()))
            is_short = type(value) in (int, float, str)
            example = Flag("set", f"{name}.{key}={value if is_short else '...'}")
            note = Message(
                "Giving {name} as a whole replaces that section, and so removes the model's "
                "{lost}. To change one key and keep the others, write {flag}.",
                name=name,
                lost=", ".join(lost),
                flag=example,
            )
            notes.append(note.about(f"{name}.{lost[0]}"))
    return notes


def _lost_keys(name: str, old: object, overrides: Mapping[str, Any]) -> list[str]:
    """Shapes and categories are meant as a whole, and a section of zeros is meant to be off."""
    given = overrides[name]
    if not (isinstance(given, dict) and isinstance(old, dict) and any(given.values())):
        return []
    if name in DEFAULT_SECTIONS or name not in KEYS:
        return []
    own = {
        f"{name}.{key}": value
        for key, value in old.items()
        if key in KEYS[name] and value != KEYS[name][key].default
    }
    lost = without_rivals(own, [*overrides, *(f"{name}.{key}" for key in given)])
    return [dotted.partition(".")[2] for dotted in lost]


def _is_crowded(model: Model) -> bool:
    is_full = (model.volume_rule.persons or 0) > _MOST_PERSONS * model.households
    has_own_limit = {"daily_volume_per_person_l", "max_flow_l_per_h"} <= model.settings.keys()
    is_sized = has_own_limit or not model.has_dwellings
    return is_full and (model.volume_rule.exponent < 1 or not is_sized)
