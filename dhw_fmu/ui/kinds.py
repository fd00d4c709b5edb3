"""The presets as kinds of building, in groups and with their names in ordinary words."""

from typing import Any

from ..analysis.names import category_name
from ..api.options import NORTH_AMERICA
from ..loading import presets
from ..loading.model_toml import parse_toml
from ..loading.preset_index import INDEX
from ..writing.languages import worded
from .places import european_countries

EUROPEAN_HOMES, OTHER_HOMES = "flats-europe", "flats"
BLOCK_HOUSEHOLDS = 12  # of a block of flats, until the user gives a number


def described(language: str) -> dict[str, Any]:
    return {
        "presets": [
            {
                "name": name,
                "group": entry.group,
                "title": worded(entry.title, language),
                "text": presets.description(name),
                "users": entry.users,
            }
            for name, entry in INDEX.items()
        ],
        "homes": {
            "european": EUROPEAN_HOMES,
            "other": OTHER_HOMES,
            "byCountry": dict.fromkeys(european_countries(), EUROPEAN_HOMES)
            | dict.fromkeys(NORTH_AMERICA, OTHER_HOMES),
            "households": BLOCK_HOUSEHOLDS,
        },
        "dhwcalcPreset": presets.DEFAULT,
        "fixtures": {name: worded(category_name(name), language) for name in _category_names()},
    }


def _category_names() -> set[str]:
    models = (parse_toml(presets.text(name)) for name in presets.names())
    return {name for settings in models for name in settings.get("categories", ())}
