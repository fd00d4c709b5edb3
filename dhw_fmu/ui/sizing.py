"""Sizing a store: the page's fields, their results, and the same as a command's options."""

from collections.abc import Callable, Mapping
from typing import Any

from ..analysis.sections import Section
from ..core.as_text import unmistakable
from ..core.errors import located
from ..core.model import Model
from ..core.numbers import read_number
from ..core.profile import Profile
from ..core.settings.declarations import Key
from ..store.brief import YEARS, Brief
from ..store.peaks import peaks
from ..store.sections import peaks_section, sizing_section
from ..store.sizing import sizing

# By the fields of a Brief.
FIELDS = {
    "heater_power_w": Key("number", "Heater power", "kW", help="Give this to find the store"),
    "volume_l": Key("number", "Store volume", "l", help="Give this to find the heater"),
    "set_temp_c": Key("number", "Set temperature", "°C",
        help="Of the store. Left out, the supply's"),
    "usable_percent": Key("number", "Usable share", "%", default=Brief.usable_percent,
        help="The part of the store that is hot when it is fully charged"),
    "blocked": Key("text", "Heater blocked", help="Hours without heating, such as 17:00-21:00"),
    "seeds": Key("whole", "Simulated years", default=YEARS),
}  # fmt: skip


def store_section(
    source: Model | Profile, typed: Mapping[str, str], progress: Callable[[float], None]
) -> Section:
    return sizing_section(sizing(source, _brief(source, typed), curve=True, progress=progress))


def flats_section(source: Model | Profile, progress: Callable[[float], None]) -> Section:
    """The peaks against the number of flats."""
    assert isinstance(source, Model)
    return peaks_section(peaks(source, progress=progress))


def _brief(source: Model | Profile, typed: Mapping[str, str]) -> Brief:
    values = _values(source, typed)
    if "blocked" in values:
        values["blocked"] = (values["blocked"],)
    return Brief(**values)


def arguments(source: Model | Profile, typed: Mapping[str, str]) -> list[str]:
    """For `dhw-fmu report`."""
    words = ["--sizing"]
    for name, value in _values(source, typed).items():
        text = value if isinstance(value, str) else unmistakable(f"{value:.12g}")
        words += [f"--{name.replace('_', '-')}", text]
    return words


def _values(source: Model | Profile, typed: Mapping[str, str]) -> dict[str, Any]:
    """Unless its field is filled, the store is as hot as the building's supply."""
    given = {name: _value(name, typed[name]) for name in FIELDS if typed.get(name, "").strip()}
    return {"set_temp_c": source.supply_temp_c} | given


def _value(name: str, text: str) -> Any:
    if FIELDS[name].kind == "text":
        return text.strip()
    with located(name):
        number = read_number(text) * (1000 if FIELDS[name].unit == "kW" else 1)
    return int(number) if FIELDS[name].kind == "whole" and number.is_integer() else number
