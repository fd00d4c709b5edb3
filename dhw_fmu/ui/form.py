"""What the browser builds its form from: the model's own declarations, and the presets."""

from typing import Any

from ..analysis.overview import Figures
from ..core.model import Settings
from ..core.profile import Profile
from ..core.settings.declarations import KEYS, SHARE, WEEKDAYS
from ..core.settings.fields import Section
from ..core.settings.fixed_day import RANDOM_ONLY
from ..core.settings.keys import DEFAULT_SECTIONS, RIVALS
from ..core.settings.shapes import parse_week
from ..core.units import HOUR_S
from ..formats.profile_settings import PROFILE_KEYS
from ..loading import presets
from ..loading.model_toml import parse_toml
from . import edits, reading

# Every other key is folded below these.
FIRST = (
    "households", "daily_volume_l", "persons", "step_s", "year", "calendar.country",
    "calendar.region", "seed",
)  # fmt: skip


def declarations() -> dict[str, Any]:
    return {
        "keys": {
            section: {name: key._asdict() for name, key in keys.items() if name != "format"}
            for section, keys in KEYS.items()
        },
        "share": SHARE._asdict(),
        "first": FIRST,
        "rivals": RIVALS,
        "defaults": DEFAULT_SECTIONS,
        "randomOnly": RANDOM_ONLY,
        "profileKeys": PROFILE_KEYS,
        "reading": reading.fields(),
        "steps": [s for s in range(1, HOUR_S + 1) if HOUR_S % s == 0 and not (s % 60 and 60 % s)],
        "presets": [
            {
                "name": name,
                "text": presets.description(name),
                "fixed": "fixed_day" in parse_toml(presets.text(name)),
            }
            for name in presets.names()
        ],
        "defaultPreset": presets.DEFAULT,
    }


def implied(profile: Profile, figures: Figures) -> dict[str, Any]:
    """For the fields that are left empty, the values that follow from other keys or the file."""
    values = {name: getattr(profile.model or profile, name, None) for name in KEYS[""]}
    if not profile.model:
        values |= {f"temperatures.{name}": figures.get(name) for name in KEYS["temperatures"]}
    return {name: value for name, value in values.items() if isinstance(value, int | float | str)}


def week_table(daily_shape: Settings) -> Settings:
    """The same shapes as percent of the day in each hour, for each day of the week."""
    typed = edits.typed({"daily_shape": daily_shape})["daily_shape"]
    shapes = parse_week(Section(typed, "daily_shape", "daily_shape"))
    days = (*WEEKDAYS, "day_off") if "day_off" in typed else WEEKDAYS
    return {
        day: shape.by_minute().reshape(24, -1).sum(axis=1).round(2).tolist()
        for day, shape in zip(days, shapes, strict=False)
    }
