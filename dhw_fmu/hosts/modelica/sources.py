"""What a package can draw from: the user's own model or profile, and the presets for homes."""

from functools import cache
from typing import NamedTuple

from ...core.as_text import amount
from ...core.model import Model
from ...core.profile import Profile
from ...fmu.parameters import takes_tap_temp
from ...fmu.standalone_runtime import resource_file
from ...loading.models import model_with
from ...writing.names import one_line

# In the order of the drop-down list. Add a new one at the end, as tools store the entries' numbers.
# The presets' own descriptions name a number of households, which is a parameter here.
HOME_PRESETS = {
    "flats": "flats that differ, with draws by fixture, as measured in North America",
    "single-family": "DHWcalc's default four categories",
    "multi-family": "as single-family, with two weeks of summer holiday",
    "no-bath": "as single-family, without a bathtub",
    "measured-uk": "homes that differ, as measured in the United Kingdom",
    "measured-canada": "homes that differ, as measured in Halifax",
    "dhwcalc-1cat": "DHWcalc's default single category",
    "task26-1min": "IEA SHC Task 26 with draws of one minute",
    "task26-6min": "IEA SHC Task 26 with draws of six minutes",
    "flats-europe": "flats that differ, with French hours and volume; the one for Europe",
}


class Source(NamedTuple):
    literal: str  # in the enumeration Preset
    description: str
    data: bytes
    tap_temperatures: int  # the most that the dialog can give it
    counts_households: bool = True  # or else whole buildings, such as hotels


def drawn_model(profile: Profile) -> Model | None:
    """The model from which the library generates this profile. None if it can only play it."""
    model = profile.model
    return model if model and model.categories and model.step_s == profile.step_s else None


def sources_with(profile: Profile) -> list[Source]:
    model, name = drawn_model(profile), one_line(profile.name)
    if model:
        own = _drawing("own", f"your model, {name}", model)
    else:
        description = f"own: your fixed profile, {name}"
        own = Source("own", description, resource_file(profile), len(profile.tap_flows))
    return [own, *map(_preset, HOME_PRESETS)]


@cache
def _preset(name: str) -> Source:
    return _drawing(name.replace("-", "_"), HOME_PRESETS[name], model_with(name))


def _drawing(literal: str, description: str, model: Model) -> Source:
    household_l = amount(model.daily_volume_l / model.households)
    counted = "household" if model.has_dwellings else "building"
    # None stands for TTapSet, which can part draws that had one temperature.
    temperatures = {
        None if takes_tap_temp(model, category) else category.tap_temp_c
        for category in model.categories
    }
    description = f"{literal}: {description} ({household_l} l a day for each {counted})"
    return Source(
        literal, description, resource_file(model), len(temperatures), model.has_dwellings
    )
