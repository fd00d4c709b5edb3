"""The label of each key of a model, for readers who never see a model file."""

import tomllib
from functools import cache
from pathlib import Path

from ..core.settings.declarations import KEYS

# The key for an argument of `size_store`, where it is not the key of that name in [sizing].
_STORE_TEMPERATURE = {"set_temp_c": "temperatures.supply_temp_c"}
# Where there is a more ordinary word than the declaration's.
PLAINER = {
    "households": "Flats",
    "circulation.loss_per_household_w": "Circulation loss per flat",
    "circulation.loss_w": "Circulation loss",
    "circulation.hours": "Circulation hours",
    "sizing": "More on the store",
}


@cache
def german_labels() -> dict[str, str]:
    """The labels, units and hints of the keys, by their English."""
    return tomllib.loads(Path(__file__).with_name("labels_german.toml").read_text(encoding="utf-8"))


def label_of(dotted: str) -> str:
    """The label of the field for a key. It is empty if there is none."""
    if dotted in KEYS["sizing"]:
        dotted = _STORE_TEMPERATURE.get(dotted, f"sizing.{dotted}")
    section, key = "", None
    parts = iter(dotted.split("."))
    for part in parts:
        if part.isdecimal() and key:  # a place in a list
            continue
        if part in KEYS and key and key.kind == "shape":  # its peaks
            section = part
            continue
        if (key := KEYS.get(section, {}).get(part)) is None:
            return ""
        section = part
        if key.kind == "named sections" and next(parts, None) and dotted.count(".") == 1:
            return ""  # the user's own name of a category
    return PLAINER.get(dotted, key.label if key else "")


def quoted_label(key: str, language: str) -> str:
    label = label_of(key)
    return f"„{german_labels()[label]}“" if language == "de" else f"“{label}”"
