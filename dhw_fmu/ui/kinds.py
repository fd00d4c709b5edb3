"""The presets as kinds of building, in groups and with their names in ordinary words."""

from typing import Any

from ..analysis.names import category_name, preset_title
from ..loading import presets
from ..loading.model_toml import parse_toml
from ..writing.languages import worded

HOMES = "flats"
BLOCK_HOUSEHOLDS = 12  # of a block of flats, until the user gives a number

# What `persons` counts in each building that is not made of flats.
USERS = {
    "student-hall": "Residents", "care-home": "Residents", "hospital-wards": "Beds",
    "hospital": "Beds", "hotel": "Guests a night", "office": "Employees", "school": "Pupils",
    "sports-hall": "Users a day", "restaurant": "Meals a day", "retail": "Employees",
}  # fmt: skip
GROUPS = {
    "Homes": (HOMES,),
    "Other buildings": tuple(USERS),
    "Homes as measured in one country": ("measured-canada", "measured-uk"),
    "DHWcalc and IEA Task 26": (
        presets.DEFAULT, "dhwcalc-1cat", "no-bath", "multi-family",
        "task26-1min", "task26-6min", "task26-1h",
    ),
    "Test days that repeat": (
        "rdp1", "rdp2", "rdp3", "en12977", "single-draw", "eu-3xs", "eu-xxs", "eu-xs", "eu-s",
        "eu-m", "eu-l", "eu-xl", "eu-xxl", "eu-3xl", "eu-4xl",
    ),
}  # fmt: skip


def described(language: str) -> dict[str, Any]:
    return {
        "presets": [
            {
                "name": name,
                "group": group,
                "title": worded(preset_title(name), language),
                "text": presets.description(name),
                "users": USERS.get(name),
            }
            for group, names in GROUPS.items()
            for name in names
            if name in presets.names()
        ],
        "homes": {"preset": HOMES, "households": BLOCK_HOUSEHOLDS},
        "dhwcalcPreset": presets.DEFAULT,
        "fixtures": {name: worded(category_name(name), language) for name in _category_names()},
    }


def _category_names() -> set[str]:
    models = (parse_toml(presets.text(name)) for name in presets.names())
    return {name for settings in models for name in settings.get("categories", ())}
