"""What the browser builds its form from: the model's own declarations, and the presets."""

from typing import Any

from ..analysis.labels import PLAINER
from ..api.options import PROFILE_KEYS
from ..core.model import Settings
from ..core.settings.declarations import KEYS, SHARE, WEEKDAYS
from ..core.settings.fields import Section
from ..core.settings.fixed_day import RANDOM_ONLY
from ..core.settings.keys import DEFAULT_SECTIONS, RIVALS
from ..core.settings.shapes import parse_week
from ..core.units import HOUR_S
from . import edits, kinds, places, reading, sizing

# What a user says of the building and of the time to simulate. It stays when the preset changes.
BUILDING = (
    "households", *(key for way in RIVALS[""] for key in way), "max_flow_l_per_h", "temperatures",
    "circulation", "calendar", "daylight_saving", "year", "start_day", "days", "step_s", "seed",
    "sizing",
)  # fmt: skip
# Of these, what says how large the building is. Each kind of building keeps its own.
SIZE = (
    "households", *(key for way in RIVALS[""] for key in way), "max_flow_l_per_h",
    *(f"circulation.{key}" for key in KEYS["circulation"]),
    "sizing.heater_power_w", "sizing.volume_l", "sizing.loss_w",
)  # fmt: skip
# What only a building of flats has. Any other shows these only if they are given.
OF_HOMES = (
    "households", "daily_volume_per_household_l", "persons_per_household", "floor_area_m2",
    "persons_exponent", "circulation.loss_per_household_w", "differences", "household_holidays",
    "absences",
)  # fmt: skip
OF_HOMES_IN_CATEGORIES = ("weekday_habits", "weekend_habits", "share_factors", "size_factors")
# Any other building is the model's one household. These texts then replace the declared ones.
WITHOUT_FLATS = {
    "max_flow_l_per_h": {"help": ""},
    "one_draw_at_a_time": {"help": "A draw waits until the last has ended"},
    "day_to_day": {"help": "A random factor on each day"},
    "flow_limit": {"label": "Flow limit by daily volume"},
    "flow_limit.household_l_per_h": {"label": "Limit at a small volume"},
}


def declarations(language: str) -> dict[str, Any]:
    return {
        "keys": {
            section: {
                name: key._asdict()
                | {"label": PLAINER.get(f"{section}.{name}".lstrip("."), key.label)}
                for name, key in keys.items()
                if name != "format"
            }
            for section, keys in KEYS.items()
        },
        "share": SHARE._asdict(),
        "building": BUILDING,
        "size": SIZE,
        "ofHomes": OF_HOMES,
        "ofHomesInCategories": OF_HOMES_IN_CATEGORIES,
        "withoutFlats": WITHOUT_FLATS,
        "rivals": RIVALS,
        "defaults": DEFAULT_SECTIONS,
        "randomOnly": RANDOM_ONLY,
        "profileKeys": PROFILE_KEYS,
        "reading": reading.fields(),
        "sizing": {"fields": sizing.FIELDS, "kilowatts": sizing.KILOWATTS},
        "steps": [s for s in range(1, HOUR_S + 1) if HOUR_S % s == 0 and not (s % 60 and 60 % s)],
        "countries": places.countries(),
        **kinds.described(language),
    }


def week_table(daily_shape: Settings) -> Settings:
    """The same shapes as percent of the day in each hour, for each day of the week."""
    typed = edits.typed({"daily_shape": daily_shape})["daily_shape"]
    shapes = parse_week(Section(typed, "daily_shape", "daily_shape"))
    days = (*WEEKDAYS, "day_off") if "day_off" in typed else WEEKDAYS
    table = {
        day: shape.by_minute().reshape(24, -1).sum(axis=1).round(2).tolist()
        for day, shape in zip(days, shapes, strict=False)
    }
    return table | {day: daily_shape[day] for day in ("school_holiday",) if day in daily_shape}
