"""Notes on temperatures that are allowed, but give another heat than their author expects."""

import math
from collections.abc import Iterable

from ..core.messages import Message
from ..core.model import Model
from ..core.temperatures import TAP_TEMP_C
from .preset_limits import takes_presets_litres

SUPPLY = "supply below the tap"  # the topic of that note
_MOST_UNTOLD_PERCENT = 2  # of the heat


def notes_on_temperatures(model: Model) -> list[Message]:
    taps_c = [category.tap_temp_c for category in model.categories if category.share_percent]
    taps_c += [draw.tap_temp_c for draw in model.fixed_draws]
    return [*supply_notes(model.supply_temp_c, taps_c), *filter(None, [_tap_note(model)])]


def supply_notes(supply_c: float, taps_c: Iterable[float]) -> list[Message]:
    """A note if the supply is colder than any of the taps."""
    hottest_tap_c = max(taps_c, default=0)
    if supply_c >= hottest_tap_c:
        return []
    note = Message(
        "A supply of {supply:g} degC cannot give {tap:g} degC at the tap, but the heat is still "
        "counted up to the tap temperature. Raise {key}, or lower {other_key}.",
        supply=supply_c,
        tap=hottest_tap_c,
        key="temperatures.supply_temp_c",
        other_key="temperatures.tap_temp_c",
    )
    return [note.about(SUPPLY)]


def _tap_note(model: Model) -> Message | None:
    """The litres of every preset with random draws, and the default ones, hold for TAP_TEMP_C."""
    if all(category.tap_temp_c == TAP_TEMP_C for category in model.categories):
        return None
    shares = math.fsum(category.share_percent for category in model.categories)
    tap_c = math.fsum(c.tap_temp_c * c.share_percent for c in model.categories) / shares
    cold_c = float(model.daily_cold_temp_c.mean())
    if cold_c >= TAP_TEMP_C:
        return None
    heat_ratio = (tap_c - cold_c) / (TAP_TEMP_C - cold_c)
    percent = 100 * abs(heat_ratio - 1)
    if percent <= _MOST_UNTOLD_PERCENT or not takes_presets_litres(model):
        return None
    rule = model.volume_rule
    if rule.persons is not None:
        key, litres = "daily_volume_per_person_l", rule.person_l
    else:
        key, litres = rule.key or "daily_volume_per_household_l", rule.value
    if heat_ratio > 1:
        change = Message("{percent:.0f} % more heat", percent=percent)
    else:
        change = Message("{percent:.0f} % less heat", percent=percent)
    return Message(
        "The preset's litres hold for {usual:g} degC at the tap. At {tap:.3g} degC, the same "
        "litres take {change}. For the same heat, set {key} to {litres:g}.",
        usual=TAP_TEMP_C,
        tap=tap_c,
        change=change,
        key=key,
        litres=float(f"{litres / heat_ratio:.3g}"),
    )
