"""What can be set on a store. The commands' flags and the FMU's parameters derive from this."""

from dataclasses import dataclass, field, fields
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, refusal
from ..core.numbers import Meanable

MAX_LOSS_W = 1e9


def check_range(key: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        limits = {"low": shown(float(low)), "high": shown(float(high)), "value": shown(value)}
        raise refusal("{key} must be from {low} to {high}, not {value}.", key=key, **limits)


def _setting(default: float, low: float, high: float, unit: str, meaning: str) -> Any:
    return field(default=default, metadata={"range": (low, high), "unit": unit, "help": meaning})


@dataclass(frozen=True)
class Store:
    """The defaults are the store of Spur et al. (2006), section 2, unless they say "assumed"."""

    volume_l: float = _setting(160, 1, 1e7, "l", "Water in the tank, outside the coil")
    height_m: float = _setting(1, 0.1, 50, "m", "Inner height")
    insulation_m: float = _setting(0.04, 0.001, 2, "m", "Thickness of the insulation")
    insulation_w_per_m_k: float = _setting(0.028, 0, 1, "W/(m.K)", "Its thermal conductivity")
    coil_length_m: float = _setting(37, 1, 1e4, "m", "Length of the copper coil")
    coil_diameter_m: float = _setting(0.022, 0.006, 0.3, "m", "Its outer diameter")
    coil_wall_m: float = _setting(0.001, 0, 0.01, "m", "Its wall; gives the paper's 12 l")
    nusselt_factor: float = _setting(0.5, 0.01, 2, "", "C in Nu = C Ra^m outside the coil")
    nusselt_exponent: float = _setting(0.25, 0.1, 0.4, "", "m in Nu = C Ra^m")
    start_temp_c: float = _setting(80, 0, 100, "degC", "Temperature at the start")
    ambient_temp_c: float = _setting(20, -50, 100, "degC", "Room temperature (assumed)")
    heater_power_w: float = _setting(0, 0, 1e10, "W", "Power of the heater")
    set_temp_c: float = _setting(60, 1, 100, "degC", "The heater stops here (assumed)")
    band_k: float = _setting(5, 0.5, 90, "K", "It starts this much lower (assumed)")
    nodes: int = _setting(12, 2, 200, "", "Layers of the tank (assumed)")
    step_s: float = _setting(1, 0.05, 10, "s", "Time step during draws; 30 times that between")

    def __post_init__(self) -> None:
        for setting in fields(self):
            check_range(setting.name, getattr(self, setting.name), *setting.metadata["range"])
        if 3 * self.coil_wall_m > self.coil_diameter_m:
            raise InputError("coil_wall_m must be at most a third of coil_diameter_m.")


_LEAST_MEANT = {"volume_l": 10, "heater_power_w": 100, "coil_length_m": 1, "loss_w": 10}
_HIGHEST = {
    **{setting.name: setting.metadata["range"][1] for setting in fields(Store)},
    "loss_w": MAX_LOSS_W,
}


def meanable(name: str) -> Meanable:
    """For an option that is typed like 1.500. Any that is not listed stays below a thousand."""
    return Meanable(_LEAST_MEANT.get(name, 0), _HIGHEST.get(name, 0))
