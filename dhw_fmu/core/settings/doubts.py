"""Settles the numbers that are written like 1.500, by the sizes that their keys can have."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..messages import Message
from ..numbers import Doubtful, Meanable, notes_on_doubt, read_as_decimal
from .declarations import KEYS

_LEAST = {
    "daily_volume_per_household_l": 30,
    "one_per_daily_volume_l": 30,
    "grows_above_daily_volume_l": 30,
    "household_l_per_h": 100,
    "mean_flow_l_per_h": 10,
    "flow_l_per_h": 10,
    "loss_per_household_w": 10,
    "heater_power_w": 100,
}
_LEAST_FOR_EACH_HOUSEHOLD = {
    "daily_volume_l": 30,
    "persons": 1,
    "floor_area_m2": 14,
    "yearly_energy_kwh": 300,
    "max_flow_l_per_h": 100,
    "loss_w": 10,
}
_LEAST_STORE_L = 10
_NEVER_THOUSANDS = ("", "%", "°C", "K")  # units of weights, shares and temperatures


def doubts_in(value: Any, key: str = "") -> Iterator[tuple[str, Doubtful]]:
    """Each Doubtful number within the settings, with its dotted key."""
    if isinstance(value, Doubtful):
        yield key.lower(), value
    elif isinstance(value, Mapping | list):
        for part, item in value.items() if isinstance(value, Mapping) else enumerate(value, 1):
            yield from doubts_in(item, f"{key}.{part}".lstrip("."))


def typed_notes(doubts: Mapping[str, Doubtful], households: object) -> list[Message]:
    """For numbers from an option, a form or a table's cell. One that cannot be meant is refused."""
    return [
        note
        for key, number in doubts.items()
        for note in notes_on_doubt(number, key, meanable(key, households))
    ]


def file_notes(doubts: Mapping[str, Doubtful], households: object) -> list[Message]:
    """In TOML a point is always a decimal point, so only an unlikely number gets a note."""
    notes = []
    for key, number in doubts.items():
        sizes = meanable(key, households)
        is_count = sizes.is_whole or key == "persons"  # which nobody writes with three decimals
        if sizes.has_thousandfold(number) and (is_count or not sizes.has(number)):
            notes.append(read_as_decimal(number, key))
    return notes


def meanable(dotted: str, households: object) -> Meanable:
    *path, name = ["", *(part for part in dotted.split(".") if not part.isdecimal())]
    sections = (KEYS[part] for part in reversed(path) if part in KEYS)  # not a category's own name
    declared = next(sections, {}).get(name)
    if declared is None:
        return Meanable(0, 0)
    is_whole = declared.kind == "whole"
    if declared.unit in _NEVER_THOUSANDS and not is_whole and name != "persons":
        return Meanable(0, 0)
    count = households if isinstance(households, int | float) else 1
    least = _LEAST.get(name, 0) + _LEAST_FOR_EACH_HOUSEHOLD.get(name, 0) * count
    if dotted == "sizing.volume_l":  # a draw has a key of that name too
        least = _LEAST_STORE_L
    return Meanable(least, declared.high, is_whole)
