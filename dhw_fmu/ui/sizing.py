"""Sizing a store: the page's fields, and what they hold as keywords of `size_store`."""

from collections.abc import Mapping
from typing import Any

from ..api.calls import tell
from ..api.options import YEARS, Brief, meanable
from ..core.errors import located
from ..core.model import Model
from ..core.numbers import Meanable, notes_on_doubt, typed_number
from ..core.profile import Profile
from ..core.settings.declarations import Key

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


def keywords(source: Model | Profile, typed: Mapping[str, str]) -> dict[str, Any]:
    """Unless its field is filled, the store is as hot as the building's supply."""
    given = {name: _value(name, typed[name]) for name in FIELDS if typed.get(name, "").strip()}
    return {"set_temp_c": source.supply_temp_c} | given


def _value(name: str, text: str) -> Any:
    if FIELDS[name].kind == "text":
        return text.strip()
    with located(name):
        number = typed_number(text)
    if FIELDS[name].unit != "kW":
        return number
    least_w, most_w, _ = meanable(name)
    tell(notes_on_doubt(number, name, Meanable(least_w / 1000, most_w / 1000)))
    return number * 1000
