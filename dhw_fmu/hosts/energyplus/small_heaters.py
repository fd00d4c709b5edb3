"""Estimates whether a heater is large enough for real draws."""

import math
from typing import NamedTuple

import numpy as np

from ...core.as_text import grouped
from ...core.errors import InputError
from ...core.units import HOUR_S, Floats
from .document import Document
from .entry import Entry
from .heaters import COLD_C, TANK_SETPOINTS, W_PER_L_PER_H_K, heat_pump_of, tank_l
from .loops import named_part
from .schedules import Schedules
from .taps import HEATERS

_RECOVERY_K = 57.22 - 14.44  # the rise for which EnergyPlus autosizes a tank's heater
_NOTICED_SHARE = 0.97  # of the heat that the smooth flow gets
_NOTICED_K = 2


class Demand(NamedTuple):
    """What a heater's taps ask for, in the steps that are simulated."""

    smooth_l_per_h: Floats
    drawn_l_per_h: Floats
    step_s: int
    hot_c: float
    target_c: float  # after mixing with cold water


class _Size(NamedTuple):
    volume_l: float
    power_w: float


def is_too_small(
    document: Document, schedules: Schedules, heater: Entry, design_l_per_h: float, demand: Demand
) -> bool:
    """Tell whether the draws get noticeably less heat than the smooth flow. It is an estimate."""
    if heater.text("source_side_inlet_node_name") and not heat_pump_of(document, heater):
        return False  # we do not know the power of its source
    try:
        size = _size(document, heater, design_l_per_h)
        if heat_pump := heat_pump_of(document, heater):
            backup_w = size.power_w if _reaches(heater, demand.target_c, schedules) else 0
            size = size._replace(power_w=max(backup_w, _heat_pump_w(document, heat_pump)))
    except InputError:  # autosized by a rule that does not look at the taps
        return False
    drawn_share = _share_of_heat(size, demand.drawn_l_per_h, demand)
    return drawn_share < _NOTICED_SHARE and (
        drawn_share < _NOTICED_SHARE * _share_of_heat(size, demand.smooth_l_per_h, demand)
    )


def note_on_small_heaters(demands: dict[Entry, Demand]) -> str:
    named = ", ".join(
        f"{heater} (up to {grouped(_peak_w(demand.drawn_l_per_h, demand) / 1000, 1)} kW)"
        for heater, demand in demands.items()
    )
    return (
        f"Probably too small for real draws, so that the taps get less heat than before: {named}. "
        "Enter a larger volume or capacity, unless this is what you want to study."
    )


def _size(document: Document, heater: Entry, design_l_per_h: float) -> _Size:
    if heater.kind not in HEATERS:
        return _Size(0, heater.number("nominal_capacity"))
    volume_l = tank_l(document, heater, design_l_per_h)
    field = (
        "heater_1_capacity" if "heater_1_capacity" in heater.fields else "heater_maximum_capacity"
    )
    sizing = document.find(heater.name, "WaterHeater:Sizing")
    if heater.is_autosized(field) and sizing and (hours := sizing.number("time_for_tank_recovery")):
        power_w = volume_l / hours * W_PER_L_PER_H_K * _RECOVERY_K
    else:
        power_w = max(heater.number(field), heater.number("heater_2_capacity"))
    return _Size(max(volume_l, 0), max(power_w, 0))


def _heat_pump_w(document: Document, heat_pump: Entry) -> float:
    coil = named_part(document, *map(heat_pump.text, ("dx_coil_object_type", "dx_coil_name")))
    return coil.number("rated_heating_capacity") or coil.number("rated_water_heating_capacity")


def _reaches(tank: Entry, target_c: float, schedules: Schedules) -> bool:
    """Tell whether a tank's own heater is set high enough. A backup heater often is not."""
    setpoints_c = (schedules.usual(tank.text(field)) for field in TANK_SETPOINTS)
    return any(temp_c and temp_c >= target_c - _NOTICED_K for temp_c in setpoints_c)


def _peak_w(flow_l_per_h: Floats, demand: Demand) -> float:
    return float(flow_l_per_h.max()) * W_PER_L_PER_H_K * (demand.target_c - COLD_C)


def _share_of_heat(size: _Size, flow_l_per_h: Floats, demand: Demand) -> float:
    """Give the share of their heat that the taps get from a fully mixed tank without losses."""
    if size.power_w >= _peak_w(flow_l_per_h, demand):
        return 1
    # Temperatures are in kelvin above the cold water, and heat is in litres times kelvin.
    full_k, target_k = demand.hot_c - COLD_C, demand.target_c - COLD_C
    step_h, volume_l = demand.step_s / HOUR_S, max(size.volume_l, 1e-3)
    step_heat = size.power_w / W_PER_L_PER_H_K * step_h
    steps = np.flatnonzero(flow_l_per_h)
    pauses, litres = np.diff(steps, prepend=steps[0]) - 1, flow_l_per_h[steps] * step_h
    tank_k, given = full_k, 0.0
    for pause, drawn_l in zip(pauses.tolist(), litres.tolist(), strict=True):
        tank_k = min(full_k, tank_k + max(pause, 0) * step_heat / volume_l)
        # The tank gives the most if all water comes from it, and no more than the taps ask for.
        steady_k = step_heat / drawn_l
        lowest_k = steady_k + (tank_k - steady_k) * math.exp(-drawn_l / volume_l)
        heat = min(drawn_l * target_k, step_heat + (tank_k - lowest_k) * volume_l)
        tank_k = min(full_k, tank_k + (step_heat - heat) / volume_l)
        given += heat
    return given / (float(litres.sum()) * target_k)
