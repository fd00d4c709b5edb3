"""Works out the flows that a checked loop needs, and refuses those that would change its heat."""

import math
from typing import NamedTuple

import numpy as np

from ...core.as_text import grouped
from ...core.errors import InputError
from ...core.units import Floats
from .checked_loops import Plant, resizes_loops
from .checked_parts import CONSTANT_PUMP, VARIABLE_PUMP, unchecked
from .connecting import Column
from .document import Document
from .entry import Entry
from .heaters import COLD_C, W_PER_L_PER_H_K, check_tank_sizing, tank_l
from .taps import HEATERS, L_PER_H

FLOW_FIELDS = {
    "PlantLoop": "maximum_loop_flow_rate",
    CONSTANT_PUMP: "design_flow_rate",
    VARIABLE_PUMP: "design_maximum_flow_rate",
    **dict.fromkeys(HEATERS, "use_side_design_flow_rate"),
}
POWER, HEAD = "design_power_consumption", "design_pump_head"
POWER_PER_FLOW = "design_electric_power_per_unit_flow_rate"
_DEFAULTS = {HEAD: 179352, POWER_PER_FLOW: 348701.1}  # EnergyPlus's, for a blank field
_SMALL_SHARE = 0.02  # of the taps' heat
_MOST_CIRCULATION = 25  # times the mean draw; at 77 the heater's energy was off by a fifth


class Resizing(NamedTuple):
    """What a loop needs for its draws. Nothing is changed yet."""

    plant: Plant
    columns: list[Column]  # of all its taps, also those that stay as they are
    old_l_per_h: dict[Entry, float]  # the design flow of the loop, its pump and its tank
    needed_l_per_h: float  # the most that the taps draw together
    peaks_rise: bool  # so that an autosized flow would rise too


def plan_resizing(
    document: Document, plant: Plant, changed: list[Column], others: list[Column]
) -> Resizing:
    """Work out the loop's flows. Raises an InputError if they would change more than the draws."""
    hot_c, columns = plant.hot_c, changed + others
    others_l_per_h = sum(column.smooth_peak_l_per_h for column in others)
    highest_l_per_h = _highest_l_per_h(changed) + others_l_per_h

    design_l_per_h = sum(tap.peak_l_per_h * tap.multiplier for tap in plant.loop.taps)
    if (cap_l_per_h := entered_l_per_h(plant.loop.entry)) and not resizes_loops(document):
        design_l_per_h = min(design_l_per_h, cap_l_per_h)
    carriers = [p for p in (plant.loop.entry, plant.pump, plant.heater) if p.kind in FLOW_FIELDS]
    old_l_per_h = {part: entered_l_per_h(part) or design_l_per_h for part in carriers}

    _check_smooth_flow_passes(old_l_per_h, columns, hot_c)
    check_tank_sizing(document, plant.heater)
    _check_load_range(plant, highest_l_per_h * W_PER_L_PER_H_K * hot_c)
    if plant.pump.kind == CONSTANT_PUMP:
        _check_constant_pump(plant, old_l_per_h, columns, hot_c)
    if plant.heater.kind == "WaterHeater:Stratified":
        _check_layers(document, plant.heater, old_l_per_h[plant.heater], highest_l_per_h)
    _check_numbers(plant)
    peaks_rise = any(column.peak_l_per_h > column.smooth_peak_l_per_h for column in changed)
    return Resizing(plant, columns, old_l_per_h, highest_l_per_h, peaks_rise)


def _highest_l_per_h(columns: list[Column]) -> float:
    """Give the most that taps draw together. Summer time shifts some against the others."""
    flows: dict[bool, list[Floats]] = {}
    for column in columns:
        flows.setdefault(column.follows_daylight_saving, []).append(column.flow_l_per_h)
    return sum(float(np.sum(together, axis=0).max()) for together in flows.values())


def entered_l_per_h(part: Entry) -> float:
    """Give a part's design flow, or 0 if that is autosized."""
    field = FLOW_FIELDS[part.kind]
    if part.is_autosized(field) or not part.text(field):
        return 0
    if part.number(field) <= 0:
        raise InputError(f"{part} has no design flow. Enter one, or autosize it.")
    return part.number(field) * L_PER_H


def _hot_l_per_h(columns: list[Column], hot_c: float) -> Floats:
    """Give the hot part of the taps' smooth flows."""
    flows = [column.smooth_l_per_h * column.hot_share(hot_c) for column in columns]
    return np.asarray(np.sum(flows, axis=0))


def _check_smooth_flow_passes(
    old_l_per_h: dict[Entry, float], columns: list[Column], hot_c: float
) -> None:
    """Where a flow holds hot water back already, raising it would give the taps more heat."""
    limits = []
    for connections in dict.fromkeys(filter(None, (column.tap.connections for column in columns))):
        served = [column for column in columns if column.tap.connections is connections]
        limits.append((connections, sum(column.smooth_peak_l_per_h for column in served), served))
    limits += [(part, flow, columns) for part, flow in old_l_per_h.items()]
    for part, limit_l_per_h, served in limits:
        wanted = _hot_l_per_h(served, hot_c)
        if np.maximum(wanted - limit_l_per_h, 0).sum() > _SMALL_SHARE * wanted.sum():
            raise InputError(
                f"{part} passes only {grouped(limit_l_per_h, 1)} l/h, but the schedules already "
                f"ask for about {grouped(float(wanted.max()), 1)} l/h of hot water. Raise that "
                "flow, or the taps' peak flows if their fractions exceed 1."
            )


def _check_load_range(plant: Plant, load_w: float) -> None:
    if load_w > plant.highest_load_w:
        raise InputError(
            f"the operation scheme of {plant.loop.entry} has a load range that ends at "
            f"{grouped(plant.highest_load_w)} W, and draws need up to {grouped(load_w)} W. Raise "
            "its upper limit, and run the command again."
        )


def _check_layers(document: Document, tank: Entry, old_l_per_h: float, new_l_per_h: float) -> None:
    """EnergyPlus stops if a stratified tank's design flow would empty it within a minute."""
    try:
        volume_l = tank_l(document, tank, old_l_per_h)
    except InputError:  # autosized by a rule that is meant for real draws
        return
    if volume_l < new_l_per_h / 60:
        raise InputError(
            f"{tank} is too small for draws of {grouped(new_l_per_h)} l/h, and EnergyPlus would "
            f"stop. Give it more than {grouped(math.ceil(new_l_per_h / 60))} l."
        )


def _check_constant_pump(
    plant: Plant, old_l_per_h: dict[Entry, float], columns: list[Column], hot_c: float
) -> None:
    """Such a pump circulates its whole flow, and its work heats the water."""
    pump = plant.pump
    for part, flow_l_per_h in old_l_per_h.items():
        if flow_l_per_h < old_l_per_h[pump] * (1 - _SMALL_SHARE):
            raise unchecked(
                f"{pump} has a higher design flow than {part}", "Give both the same flow"
            )
    smooth = _hot_l_per_h(columns, hot_c)
    is_intermittent = pump.word("pump_control_type") == "intermittent"
    while_running = smooth[smooth > 0] if is_intermittent and smooth.any() else smooth
    most_l_per_h = _MOST_CIRCULATION * float(while_running.mean())
    if old_l_per_h[pump] > most_l_per_h:
        raise InputError(
            f"{pump} circulates more than {_MOST_CIRCULATION} times the water that the taps draw. "
            "EnergyPlus's heat balance is then inexact, and the draws would change the heater's "
            f"energy. Use a {VARIABLE_PUMP}, and run the command again."
        )
    if is_intermittent:
        drawn = np.sum([column.flow_l_per_h for column in columns], axis=0)
        stopped_share = float(np.mean(smooth > 0) - np.mean(drawn > 0))
        taps_w = float(smooth.mean()) * W_PER_L_PER_H_K * (hot_c - COLD_C)
        if _power_w(pump, old_l_per_h[pump]) * stopped_share > _SMALL_SHARE * taps_w:
            raise InputError(
                f"{pump} heats the water noticeably, and it would stop between the draws. Make "
                "it Continuous, and run the command again."
            )


def _power_w(pump: Entry, flow_l_per_h: float) -> float:
    """Give a pump's design power, as EnergyPlus autosizes it if it is not entered."""
    if pump.text(POWER) and not pump.is_autosized(POWER):
        return pump.number(POWER)
    if pump.word("design_power_sizing_method") == "powerperflow":
        return flow_l_per_h / L_PER_H * number_or_default(pump, POWER_PER_FLOW)
    per_head = pump.number("design_shaft_power_per_unit_flow_rate_per_unit_head", 1 / 0.78)
    shaft_w = flow_l_per_h / L_PER_H * number_or_default(pump, HEAD) * per_head
    return shaft_w / (pump.number("motor_efficiency") or 0.9)


def number_or_default(entry: Entry, field: str) -> float:
    """Give a field's number, or 0 if it is autosized."""
    return 0 if entry.is_autosized(field) else entry.number(field, _DEFAULTS.get(field, 0))


def _check_numbers(plant: Plant) -> None:
    """Read the fields that will be scaled, so that a fault comes before the first change."""
    for field in (POWER, HEAD, POWER_PER_FLOW):
        number_or_default(plant.pump, field)
    number_or_default(plant.loop.entry, "loop_circulation_time")
