"""Keys in units that a model file does not take, and the same value in the unit that it does."""

from collections.abc import Callable
from typing import Any

from ..units import GALLON_L
from .declarations import KEYS

# An ending that people write, the ending that it stands for, and the conversion.
_CONVERSIONS: tuple[tuple[tuple[str, ...], str, Callable[[float], float]], ...] = (
    (("gal_per_min", "gpm"), "l_per_h", lambda value: value * GALLON_L * 60),
    (("gal_per_h", "gph"), "l_per_h", lambda value: value * GALLON_L),
    (("l_per_min", "l_min", "lpm"), "l_per_h", lambda value: value * 60),
    (("l_per_s", "kg_per_s"), "l_per_h", lambda value: value * 3600),
    (("m3_per_h",), "l_per_h", lambda value: value * 1000),
    (("gal", "gallons"), "l", lambda value: value * GALLON_L),
    (("m3",), "l", lambda value: value * 1000),
    (("kw",), "w", lambda value: value * 1000),
    (("mwh",), "kwh", lambda value: value * 1000),
    (("ft2", "sqft"), "m2", lambda value: value * 0.3048**2),
    (("f",), "c", lambda value: (value - 32) / 1.8),
    (("k",), "c", lambda value: value - 273.15),
    (("f",), "k", lambda value: value / 1.8),
    (("min",), "s", lambda value: value * 60),
    (("h",), "s", lambda value: value * 3600),
)


def converted(key: str, value: object) -> tuple[str, str] | None:
    """For `tap_temp_f` and 113: `tap_temp_c` and "45". None if the key is not of this kind."""
    values: list[Any] = value if isinstance(value, list) else [value]
    if not all(type(one) in (int, float) and abs(one) < 1e100 for one in values):
        return None
    for endings, own_ending, convert in _CONVERSIONS:
        for ending in endings:
            own = key.removesuffix(ending) + own_ending
            if f"_{key}".endswith(f"_{ending}") and any(own in keys for keys in KEYS.values()):
                text = ", ".join(f"{round(convert(one), 2):.12g}" for one in values)
                return own, f"[{text}]" if isinstance(value, list) else text
    return None
