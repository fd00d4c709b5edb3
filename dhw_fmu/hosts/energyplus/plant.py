"""Lets the draws pass a checked loop, and keeps them out of every other autosized value.

EnergyPlus gives a tap on a loop no more hot water than its peak flow rate, so that has to rise.
But it sizes the loop for the sum of these peaks, which never come together. A maximum loop flow
that is entered caps this sum, so we enter the highest flow that really comes.
"""

import math

from ...core.as_text import grouped
from .checked_flows import (
    FLOW_FIELDS,
    HEAD,
    POWER,
    POWER_PER_FLOW,
    Resizing,
    entered_l_per_h,
    number_or_default,
)
from .checked_loops import resizes_loops
from .checked_parts import CONSTANT_PUMP, VARIABLE_PUMP
from .design_days import LIMITS, Override
from .document import Document
from .entry import Entry
from .heaters import keep_tank_size
from .taps import L_PER_H


def resize_loop(document: Document, resizing: Resizing, overrides: list[Override]) -> list[str]:
    """Change the loop's flows. This adds to `overrides`, and returns notes."""
    plant, _, old_l_per_h, needed_l_per_h, peaks_rise = resizing
    loop, pump = plant.loop.entry, plant.pump
    rising = [
        part
        for part, old in old_l_per_h.items()
        if old < needed_l_per_h and not math.isclose(old, needed_l_per_h)
    ]
    autosized = [part for part in old_l_per_h if not entered_l_per_h(part)]
    to_set = [part for part in old_l_per_h if part in rising or (peaks_rise and part in autosized)]
    # A loop whose flow was entered higher than needed is no cap.
    is_capped = loop in to_set and not resizes_loops(document)
    followers = [part for part in autosized if is_capped and part is not loop]
    for part in to_set:
        if part not in followers:
            new_l_per_h = max(old_l_per_h[part], needed_l_per_h)
            document.change(part, FLOW_FIELDS[part.kind], new_l_per_h / L_PER_H)
    for part in rising:
        _keep_what_follows_the_flow(document, part, old_l_per_h[part], needed_l_per_h)
    if pump.kind == CONSTANT_PUMP and pump in rising:
        old_share = old_l_per_h[pump] / needed_l_per_h
        overrides.append(_throttle(document, pump, old_share, len(overrides) + 1))
    return _notes_on_flows(resizing, rising, to_set, followers) + _notes_on_pump(pump, rising)


def _keep_what_follows_the_flow(
    document: Document, part: Entry, old_l_per_h: float, new_l_per_h: float
) -> None:
    shrink = old_l_per_h / new_l_per_h
    if part.kind == "PlantLoop":
        if part.is_autosized("plant_loop_volume") or not part.text("plant_loop_volume"):
            volume_l = old_l_per_h * part.number("loop_circulation_time", 2) / 60
            document.change(part, "plant_loop_volume", volume_l / 1000)
    elif part.kind == CONSTANT_PUMP:  # the same power whenever it runs
        _scale(document, part, HEAD, shrink)
        if part.word("design_power_sizing_method") == "powerperflow":
            _scale(document, part, POWER_PER_FLOW, shrink)
    elif part.kind == VARIABLE_PUMP:  # the same energy for each litre
        _scale(document, part, POWER, 1 / shrink)
    else:
        keep_tank_size(document, part, shrink)


def _scale(document: Document, entry: Entry, field: str, factor: float) -> None:
    if value := number_or_default(entry, field):
        document.change(entry, field, value * factor)


def _throttle(document: Document, pump: Entry, old_share: float, number: int) -> Override:
    """Keep the old flow on design days, as a constant-speed pump always moves its whole flow."""
    name = f"dhw-fmu Pump {number}"
    document.add("Schedule:Constant", name, schedule_type_limits_name=LIMITS, hourly_value=1)
    document.change(pump, "pump_flow_rate_schedule_name", name)
    return Override("Schedule:Constant", name, old_share)


def _notes_on_flows(
    resizing: Resizing, rising: list[Entry], to_set: list[Entry], followers: list[Entry]
) -> list[str]:
    loop, needed = resizing.plant.loop.entry, grouped(resizing.needed_l_per_h)
    if rising:
        lowest = grouped(min(resizing.old_l_per_h[part] for part in rising))
        note = (
            f"The design flow on {loop} rises from {lowest} to {needed} l/h. That is the most "
            "that its taps draw together in one time step. With less, they would get cold water."
        )
        if followers:
            note += f" The autosized flow of {' and '.join(map(str, followers))} follows."
        return [f"{note} The loop's volume and the heater keep their sizes."]
    if to_set:
        kept = grouped(resizing.old_l_per_h[to_set[0]])
        return [
            f"The design flow on {loop} stays at {kept} l/h, but it is no longer autosized. "
            "EnergyPlus would size it for the sum of the new peaks, which never come together."
        ]
    return []


def _notes_on_pump(pump: Entry, rising: list[Entry]) -> list[str]:
    notes = []
    if pump in rising and pump.kind == VARIABLE_PUMP:
        notes.append(
            f"The design power of {pump} rises with its flow, so each litre costs the same."
        )
    if pump in rising and pump.kind == CONSTANT_PUMP:
        notes.append(f"The head of {pump} is lowered, so that its power stays the same.")
    if pump.kind == CONSTANT_PUMP and pump.word("pump_control_type") == "intermittent":
        notes.append(
            f"{pump} is intermittent. It now stops between the draws, so it uses less energy."
        )
    return notes
