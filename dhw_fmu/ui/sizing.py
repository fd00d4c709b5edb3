"""The keys of [sizing] that the page shows beside the result, and its heater in kilowatts."""

from collections.abc import Mapping

from ..api.calls import tell
from ..api.options import meanable
from ..core.model import Settings
from ..core.numbers import Meanable, notes_on_doubt, typed_number

FIELDS = ("heater_power_w", "volume_l", "blocked", "margin_percent", "usable_percent", "seeds")
KILOWATTS = " kW"  # follows what was typed into the heater's field


def watts(text: str, key: str) -> float:
    number = typed_number(text.removesuffix(KILOWATTS))
    least_w, most_w, _ = meanable("heater_power_w")
    tell(notes_on_doubt(number, key, Meanable(least_w / 1000, most_w / 1000)))
    return round(number * 1000, 6)


def with_fields(form: Settings, typed: Mapping[str, str]) -> Settings:
    """The form with the fields of a request's own key `sizing`, whose heater is in kilowatts."""
    given = {name: text.strip() for name, text in typed.items() if text.strip()}
    if "heater_power_w" in given:
        given["heater_power_w"] += KILOWATTS
    return {**form, "sizing": {**form.get("sizing", {}), **given}} if given else form
