"""Reads a heater's temperature and volume, and keeps its autosized size."""

import math

from ...core.errors import InputError
from ...core.units import HOUR_S
from .checked_parts import HEAT_PUMPS
from .document import Document
from .entry import Entry, folded
from .schedules import Schedules

COLD_C = 10
USUAL_HOT_C = 60
W_PER_L_PER_H_K = 4180 / HOUR_S
TANK_HEATERS = {  # the fields of the capacity and of the setpoint
    "heater_maximum_capacity": "setpoint_temperature_schedule_name",
    "heater_1_capacity": "heater_1_setpoint_temperature_schedule_name",
    "heater_2_capacity": "heater_2_setpoint_temperature_schedule_name",
}


def check_tank_sizing(document: Document, tank: Entry) -> None:
    """Raise an InputError if the tank is autosized in a way that we cannot keep."""
    if not (sizing := _peak_draw_sizing(document, tank)):
        return
    if tank.text("source_side_inlet_node_name") or heat_pump_of(document, tank):
        raise InputError(
            f"{tank} is heated from elsewhere and autosized for its peak draw, so its size might "
            "change. Enter its volume, and run the command again."
        )
    if not tank.text("use_side_inlet_node_name"):
        # EnergyPlus 25.2 sizes it for the schedule's first value, and not for its highest.
        raise InputError(
            f"{tank} is autosized from its own use schedule, so with draws its volume could "
            "become 0. Enter its volume, and run the command again."
        )
    if sizing.number("time_storage_can_meet_peak_draw") <= 0:
        raise InputError(f'{sizing} needs a "Time Storage Can Meet Peak Draw". Enter it.')


def keep_tank_size(document: Document, tank: Entry, shrink: float) -> None:
    """Shorten the time for which an autosized tank must hold its peak draw."""
    if sizing := _peak_draw_sizing(document, tank):
        hours = sizing.number("time_storage_can_meet_peak_draw")
        if not math.isclose(shrink, 1):
            document.change(sizing, "time_storage_can_meet_peak_draw", hours * shrink)


def _peak_draw_sizing(document: Document, tank: Entry) -> Entry | None:
    sizing = document.find(tank.name, "WaterHeater:Sizing")
    is_by_peak = sizing and sizing.word("design_mode") == "peakdraw"
    return sizing if is_by_peak and tank.is_autosized("tank_volume") else None


def hot_c_of(document: Document, heater: Entry, schedules: Schedules, loop_setpoint: str) -> float:
    """Give the usual temperature of the water that leaves a heater."""
    known_c = list(filter(None, map(schedules.usual, setpoints_of(document, heater))))
    return max(*known_c or [schedules.usual(loop_setpoint) or USUAL_HOT_C], COLD_C + 1)


def setpoints_of(document: Document, heater: Entry) -> list[str]:
    """Give the names of a heater's temperature schedules, with that of its heat pump."""
    names = list(map(heater.text, TANK_HEATERS.values()))
    if heat_pump := heat_pump_of(document, heater):
        names.append(heat_pump.text("compressor_setpoint_temperature_schedule_name"))
    return list(filter(None, names))


def heat_pump_of(document: Document, tank: Entry) -> Entry | None:
    pumps = document.all(*HEAT_PUMPS)
    return next((pump for pump in pumps if pump.word("tank_name") == folded(tank.name)), None)


def tank_l(document: Document, tank: Entry, design_l_per_h: float) -> float:
    """Give a tank's volume. Raises an InputError if it is autosized by people or floor area."""
    if sizing := _peak_draw_sizing(document, tank):
        return design_l_per_h * sizing.number("time_storage_can_meet_peak_draw")
    return 1000 * tank.number("tank_volume")
