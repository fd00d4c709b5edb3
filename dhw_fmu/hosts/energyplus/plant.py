"""Lets the draws pass the plant loops, and keeps them out of every other autosized value.

EnergyPlus gives a tap on a loop no more hot water than its peak flow rate, so that has to rise.
But it sizes the loop for the sum of these peaks, which never come together. A maximum loop flow
that is entered caps this sum, so we enter the highest flow that really comes.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ...core.as_text import grouped
from ...core.units import Floats
from .design_days import LIMITS, Override
from .document import Document
from .entry import Entry, folded
from .taps import HEATERS, L_PER_H, Tap

_PUMP_SCHEDULE = "pump_flow_rate_schedule_name"
_USE_FLOW = "use_side_design_flow_rate"
_FLOW_FIELDS = {
    "PlantLoop": "maximum_loop_flow_rate",
    "Pump:ConstantSpeed": "design_flow_rate",
    "Pump:VariableSpeed": "design_maximum_flow_rate",
    "HeaderedPumps:ConstantSpeed": "total_design_flow_rate",
    "HeaderedPumps:VariableSpeed": "total_design_flow_rate",
    "Boiler:HotWater": "design_water_flow_rate",
    **dict.fromkeys(HEATERS, _USE_FLOW),
}
_PASSIVE = ("Pipe:", "Pump:", "HeaderedPumps:", "TemperingValve", "WaterUse:Connections")
_PUMP_NOTES = {
    "ConstantSpeed": "The pump's head is lowered, so that its power stays the same. An "
    "intermittent pump now runs only while water is drawn.",
    "VariableSpeed": "The pump's design power rises with its flow.",
}


class Loop(NamedTuple):
    entry: Entry
    taps: list[Tap]
    design_l_per_h: float  # what EnergyPlus sized it for before
    carriers: list[Entry]  # the loop, and its equipment with a design flow that we can set
    sized_by_load: list[Entry]  # other equipment that takes a size from the loop
    has_other_loads: bool  # whose design flows only EnergyPlus knows


def find_loops(document: Document, taps: list[Tap]) -> list[Loop]:
    """Those that serve taps. Call it before any tap is changed."""
    loops = (_loop(document, entry, taps) for entry in document.all("PlantLoop"))
    return [loop for loop in loops if loop.taps]


def _loop(document: Document, entry: Entry, taps: list[Tap]) -> Loop:
    supply_fields = _branch_fields(document, entry.text("plant_side_branch_list_name"))
    demand_fields = _branch_fields(document, entry.text("demand_side_branch_list_name"))
    supply, demand = _components(document, supply_fields), _components(document, demand_fields)
    connections = [part for part in demand if part.kind == "WaterUse:Connections"]
    names = {folded(name) for part in connections for name in part.listed()}
    served = [t for t in taps if t.entry.kind not in HEATERS and folded(t.entry.name) in names]
    # A heat pump stands on the branch in place of its tank, so tanks are found by their node.
    tanks = [
        tank
        for tank in document.all(*HEATERS)
        if tank.word("use_side_inlet_node_name") in supply_fields
    ]
    flowing = [part for part in supply if part.kind in _FLOW_FIELDS and part.kind not in HEATERS]
    pumps = [part for part in demand if "Pump" in part.kind and part.kind in _FLOW_FIELDS]
    return Loop(
        entry,
        served,
        _design_l_per_h(document, entry, served),
        [entry, *flowing, *pumps, *tanks],
        [
            part
            for part in supply
            if not part.kind.startswith((*_PASSIVE, "WaterHeater:"))
            and set(filter(part.is_autosized, part.fields)) - {_FLOW_FIELDS.get(part.kind)}
        ],
        any(not part.kind.startswith(_PASSIVE) for part in demand),
    )


def _design_l_per_h(document: Document, loop: Entry, taps: list[Tap]) -> float:
    """The flow for which EnergyPlus sizes the loop's equipment, with the values of the moment."""
    peaks_l_per_h = sum(tap.peak_l_per_h * tap.multiplier for tap in taps)
    cap_l_per_h = _entered_l_per_h(loop) if _loop_flow_caps_sizes(document) else 0
    return min(peaks_l_per_h, cap_l_per_h or peaks_l_per_h)


def _loop_flow_caps_sizes(document: Document) -> bool:
    """An HVAC sizing simulation sizes the equipment once more, and then without the cap."""
    field = "do_hvac_sizing_simulation_for_sizing_periods"
    return all(control.word(field) != "yes" for control in document.all("SimulationControl"))


def _entered_l_per_h(part: Entry) -> float:
    """0 if the flow is autosized."""
    field = _FLOW_FIELDS[part.kind]
    return 0 if part.is_autosized(field) else part.number(field) * L_PER_H


def _branch_fields(document: Document, branch_list: str) -> list[str]:
    listing = document.find(branch_list, "BranchList")
    branches = [document.find(name, "Branch") for name in (listing.listed() if listing else [])]
    return [folded(field) for branch in branches if branch for field in branch.listed()]


def _components(document: Document, fields: list[str]) -> list[Entry]:
    """Each is a type and a name in a row. Old versions have other fields between them."""
    found = map(document.find, fields[1:], fields)
    return [entry for entry in found if entry]


def sizing_obstacle(document: Document, loop: Loop) -> str | None:
    """Why the loop's taps cannot get draws without inflating its equipment."""
    tanks = [
        tank
        for tank in loop.carriers
        if tank.is_autosized(_USE_FLOW) and _peak_draw_sizing(document, tank)
    ]
    if loop.has_other_loads and (inflated := loop.sized_by_load + tanks):
        return (
            f"{loop.entry} has other loads too, and EnergyPlus would size {inflated[0]} for the "
            "sum of all peaks. Enter its autosized values as numbers, and run the command again."
        )
    return None


def resize_loop(
    document: Document, loop: Loop, flows: Mapping[Tap, Floats], overrides: list[Override]
) -> list[str]:
    """Call it once the taps have their new peaks. It adds to `overrides`, and returns notes."""
    drawn = [flows[tap] for tap in loop.taps if tap in flows]
    if not drawn:
        return []
    smooth_l_per_h = sum(tap.peak_l_per_h * tap.multiplier for tap in loop.taps if tap not in flows)
    highest_l_per_h = float(sum(drawn[1:], drawn[0]).max()) + smooth_l_per_h
    needed_l_per_h = max(highest_l_per_h, loop.design_l_per_h)

    old_l_per_h = _flows_to_set(loop, needed_l_per_h)
    notes = _notes_on_flows(loop, old_l_per_h, needed_l_per_h)
    _set_flows(document, loop, old_l_per_h, needed_l_per_h)
    for part, old in old_l_per_h.items():
        if part.kind == "Pump:ConstantSpeed" and not part.text(_PUMP_SCHEDULE):
            overrides.append(_throttle(document, part, old / needed_l_per_h, len(overrides) + 1))
    if not loop.has_other_loads:
        return notes + _keep_capacities(document, loop)
    if not all(map(_entered_l_per_h, loop.carriers)):
        growth_l_per_h = _design_l_per_h(document, loop.entry, loop.taps) - loop.design_l_per_h
        notes.append(
            f"{loop.entry} has other loads too, so its flows stay autosized. They grow by up to "
            f"{grouped(growth_l_per_h)} l/h, and the pump's power with them, although the taps "
            f"need only {grouped(needed_l_per_h)} l/h. Enter the flows as numbers."
        )
    return notes


def _flows_to_set(loop: Loop, needed_l_per_h: float) -> dict[Entry, float]:
    """The old flow of each part whose flow is too low, or autosized for the taps alone."""
    entered = {part: _entered_l_per_h(part) for part in loop.carriers}
    return {
        part: flow or loop.design_l_per_h
        for part, flow in entered.items()
        if 0 < flow < needed_l_per_h or not (flow or loop.has_other_loads)
    }


def _set_flows(
    document: Document, loop: Loop, old_l_per_h: dict[Entry, float], needed_l_per_h: float
) -> None:
    # A loop whose flow was entered higher than needed is no cap either.
    is_capped = loop.entry in old_l_per_h and _loop_flow_caps_sizes(document)
    for part, old in old_l_per_h.items():
        follows_loop = is_capped and not _entered_l_per_h(part)
        if part is loop.entry or not follows_loop:
            document.change(part, _FLOW_FIELDS[part.kind], needed_l_per_h / L_PER_H)
        _keep_what_follows_the_flow(document, part, old, needed_l_per_h)


def _throttle(document: Document, pump: Entry, old_share: float, number: int) -> Override:
    """A constant-speed pump always moves its whole flow. On design days that stays the old one."""
    name = f"dhw-fmu Pump {number}"
    document.add("Schedule:Constant", name, schedule_type_limits_name=LIMITS, hourly_value=1)
    document.change(pump, _PUMP_SCHEDULE, name)
    return Override("Schedule:Constant", name, old_share)


def _notes_on_flows(
    loop: Loop, old_l_per_h: dict[Entry, float], needed_l_per_h: float
) -> list[str]:
    lowest_l_per_h = min(old_l_per_h.values(), default=needed_l_per_h)
    if lowest_l_per_h == needed_l_per_h:
        return []
    note = (
        f"The design flow on {loop.entry} rises from {grouped(lowest_l_per_h)} to "
        f"{grouped(needed_l_per_h)} l/h. That is the most that its taps draw together in one "
        "time step. With less, they would get cold water."
    )
    if too_low := list(filter(_entered_l_per_h, old_l_per_h)):
        note += f" It replaces the flow that you entered for {', '.join(map(str, too_low))}."
    pumps = {part.kind.partition(":")[2] for part in old_l_per_h}
    return [" ".join([note, *(text for kind, text in _PUMP_NOTES.items() if kind in pumps)])]


def _keep_what_follows_the_flow(
    document: Document, part: Entry, old_l_per_h: float, new_l_per_h: float
) -> None:
    shrink = old_l_per_h / new_l_per_h
    if part.kind == "PlantLoop":
        if part.is_autosized("plant_loop_volume") or not part.text("plant_loop_volume"):
            volume_l = old_l_per_h * part.number("loop_circulation_time", 2) / 60
            document.change(part, "plant_loop_volume", volume_l / 1000)
    elif part.kind.endswith("ConstantSpeed"):  # the same power whenever it runs
        _scale(document, part, "design_pump_head", shrink, default=179352)
        if part.word("design_power_sizing_method") == "powerperflow":
            _scale(document, part, "design_electric_power_per_unit_flow_rate", shrink, 348701.1)
    elif part.kind.endswith("VariableSpeed"):  # the same energy for each litre
        _scale(document, part, "design_power_consumption", 1 / shrink)
        _scale(document, part, "design_minimum_flow_rate_fraction", shrink)
        _scale(document, part, "minimum_flow_rate_fraction", shrink)
    else:
        keep_tank_size(document, part, shrink)


def _keep_capacities(document: Document, loop: Loop) -> list[str]:
    """A capacity is autosized as the design flow times the design temperature difference."""
    sizing = document.find(loop.entry.name, "Sizing:Plant")
    shrink = loop.design_l_per_h / _design_l_per_h(document, loop.entry, loop.taps)
    if not (loop.sized_by_load and sizing) or math.isclose(shrink, 1, rel_tol=1e-6):
        return []
    _scale(document, sizing, "loop_design_temperature_difference", shrink)
    return [
        f"To keep the autosized capacity of {', '.join(map(str, loop.sized_by_load))}, the loop's "
        f"design temperature difference in Sizing:Plant is divided by {1 / shrink:.3g}."
    ]


def keep_tank_size(document: Document, tank: Entry, shrink: float) -> None:
    """A tank that is autosized to hold its peak draw for some time gets a shorter time."""
    if sizing := _peak_draw_sizing(document, tank):
        _scale(document, sizing, "time_storage_can_meet_peak_draw", shrink)


def _peak_draw_sizing(document: Document, tank: Entry) -> Entry | None:
    sizing = document.find(tank.name, "WaterHeater:Sizing")
    is_by_peak = sizing and sizing.word("design_mode") == "peakdraw"
    return sizing if is_by_peak and tank.is_autosized("tank_volume") else None


def _scale(document: Document, entry: Entry, field: str, factor: float, default: float = 0) -> None:
    if factor != 1 and not entry.is_autosized(field) and (value := entry.number(field, default)):
        document.change(entry, field, value * factor)
