"""Estimates whether a heater is large enough for real draws."""

import math
from typing import NamedTuple

import numpy as np

from ...core.as_text import grouped
from ...core.errors import InputError
from ...core.units import HOUR_S, Floats
from .document import Document
from .entry import Entry
from .heaters import (
    COLD_C,
    TANK_HEATERS,
    W_PER_L_PER_H_K,
    heat_pump_of,
    setpoints_of,
    tank_l,
)
from .loops import named_part
from .schedules import Schedules
from .taps import HEATERS

_RECOVERY_K = 57.22 - 14.44  # the rise for which EnergyPlus autosizes a tank's heater
_NOTICED_SHARE = 0.97  # of the heat that the smooth flow gets
_NOTICED_K = 2
_SETBACK_K = 5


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


class Duty(NamedTuple):
    """A heater, and what it has to do."""

    heater: Entry
    demand: Demand
    # These two are for a heater on a loop.
    design_l_per_h: float = 0
    loop_setpoint: str = ""


def notes_on_sizes(document: Document, schedules: Schedules, duties: list[Duty]) -> list[str]:
    """Name the heaters that are probably too small, and those that the estimate cannot judge."""
    small: list[Duty] = []
    unjudged: dict[str, list[Duty]] = {}
    for duty in duties:
        unknown_size = _why_size_is_unknown(document, duty.heater)
        if not unknown_size and _is_too_small(document, schedules, duty):
            small.append(duty)
        elif reason := unknown_size or _why_control_is_unknown(document, schedules, duty):
            unjudged.setdefault(reason, []).append(duty)
    notes = [
        "Perhaps too small for real draws, so that the taps get less heat than before: "
        f"{_named(alike)}. The command cannot judge a heater that {reason}."
        for reason, alike in unjudged.items()
    ]
    if not small:
        return notes
    on_small = (
        "Probably too small for real draws, so that the taps get less heat than before: "
        f"{_named(small)}. Enter a larger volume or capacity, unless this is what you want to "
        "study."
    )
    return [on_small, *notes]


def _named(duties: list[Duty]) -> str:
    return ", ".join(
        f"{heater} (up to {grouped(_peak_w(demand.drawn_l_per_h, demand) / 1000, 1)} kW)"
        for heater, demand, *_ in duties
    )


def _why_size_is_unknown(document: Document, heater: Entry) -> str:
    """Give the end of a sentence, or a blank if the heater's volume and power are known."""
    if heater.text("source_side_inlet_node_name") and not heat_pump_of(document, heater):
        return "is heated from elsewhere"
    sizing = document.find(heater.name, "WaterHeater:Sizing")
    is_autosized = any(map(heater.is_autosized, ("tank_volume", *TANK_HEATERS)))
    if is_autosized and not (sizing and sizing.word("design_mode") == "peakdraw"):
        return "is autosized by another rule than PeakDraw"
    return ""


def _why_control_is_unknown(document: Document, schedules: Schedules, duty: Duty) -> str:
    """The estimate takes the heater to be on at all times, at one temperature."""
    for name in filter(None, [*setpoints_of(document, duty.heater), duty.loop_setpoint]):
        usual_c, lowest_c = schedules.usual(name), schedules.lowest(name)
        if usual_c is None or lowest_c is None or lowest_c < usual_c - _SETBACK_K:
            return "may be turned down at times"
    heat_pump = heat_pump_of(document, duty.heater)
    if heat_pump and not schedules.is_always_on(heat_pump.text("availability_schedule_name")):
        return "may be turned off at times"
    return ""


def _is_too_small(document: Document, schedules: Schedules, duty: Duty) -> bool:
    """Tell whether the draws get noticeably less heat than the smooth flow."""
    demand = duty.demand
    try:
        size = _size(document, schedules, duty)
    except InputError:  # a size that is no number, which EnergyPlus refuses too
        return False
    drawn_share = _share_of_heat(size, demand.drawn_l_per_h, demand)
    return drawn_share < _NOTICED_SHARE and (
        drawn_share < _NOTICED_SHARE * _share_of_heat(size, demand.smooth_l_per_h, demand)
    )


def _size(document: Document, schedules: Schedules, duty: Duty) -> _Size:
    """Count only the heaters that are set high enough for the taps. A backup often is not."""
    heater = duty.heater
    if heater.kind not in HEATERS:
        return _Size(0, heater.number("nominal_capacity"))
    volume_l, powers_w = tank_l(document, heater, duty.design_l_per_h), [0.0]
    for capacity, setpoint in TANK_HEATERS.items():
        setpoint_c = schedules.usual(heater.text(setpoint))
        if setpoint_c is None or setpoint_c >= duty.demand.target_c - _NOTICED_K:
            powers_w.append(_power_w(document, heater, capacity, volume_l))
    if heat_pump := heat_pump_of(document, heater):
        powers_w.append(_heat_pump_w(document, heat_pump))
    return _Size(max(volume_l, 0), max(powers_w))


def _power_w(document: Document, tank: Entry, field: str, volume_l: float) -> float:
    sizing = document.find(tank.name, "WaterHeater:Sizing")
    if tank.is_autosized(field) and sizing and (hours := sizing.number("time_for_tank_recovery")):
        return volume_l / hours * W_PER_L_PER_H_K * _RECOVERY_K
    return tank.number(field)


def _heat_pump_w(document: Document, heat_pump: Entry) -> float:
    coil = named_part(document, *map(heat_pump.text, ("dx_coil_object_type", "dx_coil_name")))
    return coil.number("rated_heating_capacity") or coil.number("rated_water_heating_capacity")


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
