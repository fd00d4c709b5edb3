"""Heat transfer to and from water in a pipe, from 0 to 100 degC."""

import math
from typing import NamedTuple

from ..core.units import HOUR_S, WH_PER_L_K

J_PER_L_K = WH_PER_L_K * HOUR_S
_GRAVITY_M_PER_S2 = 9.81


class Water(NamedTuple):
    conductivity_w_per_m_k: float
    viscosity_pa_s: float
    prandtl: float
    rayleigh_per_k_m3: float


def _water(temp_c: float) -> Water:
    """Common fits, good to a few percent: Vogel's for viscosity, parabolas for the rest."""
    conductivity = 0.5636 + 1.946e-3 * temp_c - 8.151e-6 * temp_c**2
    viscosity = 2.414e-5 * 10 ** (247.8 / (temp_c + 133.15))
    expansion_per_k = max(1e-5, -3.0e-5 + 1.24e-5 * temp_c - 4.8e-8 * temp_c**2)
    prandtl = viscosity * J_PER_L_K / conductivity
    rayleigh = _GRAVITY_M_PER_S2 * expansion_per_k * prandtl / (viscosity / 1000) ** 2
    return Water(conductivity, viscosity, prandtl, rayleigh)


_BY_DEGREE = [_water(degree + 0.5) for degree in range(100)]


def water_at(temp_c: float) -> Water:
    return _BY_DEGREE[0 if temp_c < 0 else 99 if temp_c >= 99 else int(temp_c)]


def nusselt_inside(water: Water, flow_kg_per_s: float, diameter_m: float) -> float:
    """Gnielinski's correlation for turbulent flow; 3.66 for laminar or no flow."""
    reynolds = 4 * flow_kg_per_s / (math.pi * diameter_m * water.viscosity_pa_s)
    if reynolds <= 2300:
        return 3.66
    friction = (0.79 * math.log(reynolds) - 1.64) ** -2 / 8
    damping = 1 + 12.7 * math.sqrt(friction) * (math.pow(water.prandtl, 2 / 3) - 1)
    return friction * (reynolds - 1000) * water.prandtl / damping
