"""How keys bear on each other: rivals, the sections that stand in for those left out, overrides."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import refusal
from ..model import Settings
from .declarations import KEYS, WEEKDAYS

VOLUME_KEYS = (
    *("daily_volume_l", "persons", "daily_volume_per_household_l"),
    *("persons_per_household", "floor_area_m2", "yearly_energy_kwh"),
)

# Ways to say the same thing. A file may use one of them; an override replaces the others.
RIVALS: dict[str, tuple[tuple[str, ...], ...]] = {
    "": tuple((key,) for key in VOLUME_KEYS),
    "circulation": (("loss_w",), ("loss_per_household_w",)),
    "week": (("weekend_ratio_percent",), ("weekday_factors",)),
    "season": (("amplitude_percent", "peak_day"), ("monthly_percent",)),
    "calendar": (("time_zone",), ("summer_shift_s",)),
    "occupancy": (("values",), ("file", "column")),
    "draws": (("volume_l",), ("energy_kwh",)),
    "temperatures": (
        ("cold_temp_c", "cold_amplitude_k", "coldest_day"),
        ("monthly_cold_temp_c",),
        ("mean_air_temp_c", "air_temp_span_k", "southern_hemisphere"),
        ("epw_file",),
    ),
}

# DHWcalc's four-category setting, with the daily shape that its output really has.
DEFAULT_SECTIONS: Settings = {
    "categories": {
        name: {
            "share_percent": share,
            "mean_flow_l_per_h": mean,
            "sigma_l_per_h": sigma,
            "duration_s": duration,
        }
        for name, share, mean, sigma, duration in (
            ("short", 14, 60, 120, 60),
            ("medium", 36, 360, 120, 60),
            ("bath", 10, 840, 12, 600),
            ("shower", 40, 480, 24, 300),
        )
    },
    "daily_shape": {
        "weekday": {
            "22:00-07:00": 2.1, "07:00-08:00": 50.3, "08:00-12:00": 5.4,
            "12:00-13:00": 16.1, "13:00-18:00": 6.0, "18:00-22:00": 20.1,
        },
        "weekend": {
            "23:00-07:00": 3.8, "07:00-09:00": 47.5, "09:00-15:00": 7.1,
            "15:00-17:00": 23.8, "17:00-20:00": 3.6, "20:00-23:00": 14.3,
        },
    },
}  # fmt: skip


def overridden(settings: Settings, overrides: Mapping[str, Any]) -> Settings:
    """A copy of `settings` with dotted keys set. Lists count from 1; None removes a key."""
    result: Settings = _copied(settings)
    given = {key.lower() for key in overrides}
    for dotted, value in overrides.items():
        *path, key = dotted.lower().split(".")
        if path and path[0] in DEFAULT_SECTIONS and path[0] not in result:
            result[path[0]] = _copied(DEFAULT_SECTIONS[path[0]])
        holder: Any = result
        for part in path:
            place = _place(holder, part, dotted)
            holder = holder.setdefault(place, {}) if isinstance(holder, dict) else holder[place]
        place = _place(holder, key, dotted)
        if value is not None:
            holder[place] = _copied(value)
            for rival in {*_rivals(dotted), *_narrower_days(dotted)} - given:
                holder.pop(rival.rpartition(".")[2], None)
        elif isinstance(holder, list) or place in holder:
            del holder[place]
    return result


def _copied(value: Any) -> Any:
    """Settings are plain values, for which this is five times as quick as deepcopy."""
    if isinstance(value, dict):
        return {key: _copied(inner) for key, inner in value.items()}
    return [_copied(inner) for inner in value] if isinstance(value, list) else value


def _place(holder: Any, part: str, dotted: str) -> Any:
    if isinstance(holder, dict):
        return part
    if not isinstance(holder, list):
        raise refusal(
            'cannot set "{name}": what stands before "{part}" is not a table.',
            name=dotted,
            part=part,
        )
    if not (part.isdecimal() and 1 <= int(part) <= len(holder)):
        raise refusal(
            'cannot set "{name}": count this list from 1 to {count}.',
            name=dotted,
            count=len(holder),
        )
    return int(part) - 1


def without_rivals(overrides: Mapping[str, Any], winners: Iterable[str]) -> dict[str, Any]:
    """The overrides that do not say what one of the dotted keys `winners` says."""
    beaten = {rival for winner in winners for rival in (winner, *_rivals(winner))}
    return {key: value for key, value in overrides.items() if key.lower() not in beaten}


def _rivals(dotted: str) -> list[str]:
    *path, key = dotted.lower().split(".")
    ways = RIVALS.get(next((part for part in reversed(path) if not part.isdecimal()), ""), ())
    if not any(key in way for way in ways):
        return []
    return [".".join([*path, name]) for way in ways if key not in way for name in way]


def _narrower_days(dotted: str) -> list[str]:
    """The daily shapes that would outrank this one on some of its days."""
    path, _, key = dotted.lower().rpartition(".")
    groups = {"weekday": WEEKDAYS[:5], "weekend": WEEKDAYS[5:], "all_days": KEYS["daily_shape"]}
    is_shape = path.rpartition(".")[2] == "daily_shape"
    return [f"{path}.{day}" for day in groups.get(key, ()) if is_shape and day != key]
