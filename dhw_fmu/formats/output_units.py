"""The units of --output-unit. A column's name says which one it is in."""

from typing import NamedTuple

from ..core.as_text import shown
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.units import GALLON_L, HOUR_S, Floats
from ..writing.names import identifier


class OutputUnit(NamedTuple):
    ending: str  # of a column's name
    l_per_h: float  # in one of this unit
    fahrenheit: bool = False

    def converted(self, name: str, values: Floats) -> tuple[str, Floats]:
        """A column's name and values in this unit, if it is a flow or a temperature."""
        if name.endswith("_l_per_h") and self.l_per_h != 1:
            return name.removesuffix("_l_per_h") + self.ending, values / self.l_per_h
        if name.endswith("_temp_c") and self.fahrenheit:
            return name.removesuffix("c") + "f", values * 1.8 + 32
        return name, values

    def one_word(self, name: str) -> str:
        """A column's name without blanks, in which a long category does not crowd out the unit."""
        ending = self.ending if name.endswith(self.ending) else ""
        return identifier(name.removesuffix(ending)) + ending


OUTPUT_UNITS = {
    "l/h": OutputUnit("_l_per_h", 1),
    "l/min": OutputUnit("_l_per_min", 60),
    "kg/s": OutputUnit("_kg_per_s", HOUR_S),
    "m3/h": OutputUnit("_m3_per_h", 1000),
    "gal/min": OutputUnit("_gal_per_min", 60 * GALLON_L, fahrenheit=True),
}
_SPELLINGS = {" ": "", "_": "", "^": "", "³": "3", "per": "/", "gpm": "gal/min", "lpm": "l/min"}


def parse_output_unit(text: str) -> str:
    """The key in OUTPUT_UNITS for "m³/h", "L/min" or "gpm"."""
    unit = str(text).lower()
    for spelling, plain in _SPELLINGS.items():
        unit = unit.replace(spelling, plain)
    if unit not in OUTPUT_UNITS:
        # No "did you mean": a near miss such as kg/h is another unit, not a slip.
        raise refusal(
            "{flag} {text} is not offered. Choose from: {units}. At 1 kg/l, l/h is also kg/h, and "
            "kg/s is also l/s.",
            flag=Flag("output_unit"),
            text=shown(text),
            units=", ".join(OUTPUT_UNITS),
        )
    return unit
