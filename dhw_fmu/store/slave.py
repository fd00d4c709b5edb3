"""The store as a pythonfmu slave. This file travels inside the FMU."""

import copy
from collections.abc import Callable
from dataclasses import fields
from typing import Any

from ..core.errors import InputError
from ..fmu.slave import TableSlave
from ..fmu.variables import Variable
from .settings import Store
from .tank import Tank

_J_PER_KWH = 3.6e6

VARIABLES = (
    Variable(1, "flow_l_per_h", "l/h", "Flow at the tap", "input", start=0),
    Variable(2, "cold_temp_c", "degC", "Cold-water temperature", "input", start=10),
    Variable(3, "tap_temp_c", "degC", "Temperature wanted at the tap", "input", start=45),
    Variable(4, "delivered_temp_c", "degC", "At the tap, mean of the last step with flow"),
    Variable(5, "outlet_temp_c", "degC", "At the coil's outlet, before the valve"),
    Variable(6, "top_temp_c", "degC", "The tank's top layer"),
    Variable(7, "bottom_temp_c", "degC", "The tank's bottom layer"),
    Variable(8, "heater_heat_flow_w", "W", "Mean over the step just done"),
    Variable(9, "energy_kwh", "kWh", "Heat delivered since the start"),
    Variable(10, "heater_energy_kwh", "kWh", "Heat from the heater since the start"),
    Variable(11, "wall_loss_kwh", "kWh", "Heat lost since the start"),
    Variable(12, "unsupplied_volume_l", "l", "Tapped below the wanted temperature since the start"),
    Variable(100, "mixing_valve", "", "Mixes down to tap_temp_c", "parameter", "Boolean", True),
)


class StoreSlave(TableSlave):
    def prepare(self) -> None:
        store = Store(**{setting.name: self.value(setting.name) for setting in fields(Store)})
        self._tank = Tank(store, self.value("mixing_valve"))
        self._last = {
            "delivered_temp_c": float(self.value("tap_temp_c")),
            "heater_heat_flow_w": 0.0,
            "unsupplied_volume_l": 0.0,
        }

    def getter(self, variable: Variable) -> Callable[[], Any]:
        tank, name = self._tank, variable.name
        if variable.causality != "output":
            return lambda: self.value(name)
        return {
            "outlet_temp_c": lambda: tank.coil_c[-1],
            "top_temp_c": lambda: tank.layers_c[-1],
            "bottom_temp_c": lambda: tank.layers_c[0],
            "energy_kwh": lambda: tank.delivered_j / _J_PER_KWH,
            "heater_energy_kwh": lambda: tank.heated_j / _J_PER_KWH,
            "wall_loss_kwh": lambda: tank.lost_j / _J_PER_KWH,
        }.get(name, lambda: self._last[name])

    def take_input(self, name: str, value: float) -> None:
        """Inputs are read when the step is made."""

    def advance(self, time_s: float, step_s: float) -> None:
        flow, cold_c, tap_c = map(self.value, ("flow_l_per_h", "cold_temp_c", "tap_temp_c"))
        if flow < 0:
            self.fail("flow_l_per_h must not be negative.")
        heated_j = self._tank.heated_j
        try:
            draws = list(self._tank.run(step_s, flow, cold_c, tap_c))
        except InputError as error:
            self.fail(str(error))
        self._last["heater_heat_flow_w"] = (self._tank.heated_j - heated_j) / step_s
        self._last["unsupplied_volume_l"] += sum(v for v, temp_c in draws if temp_c < tap_c - 1e-9)
        if draws:
            self._last["delivered_temp_c"] = sum(temp_c for _, temp_c in draws) / len(draws)

    def saved(self) -> list[Any]:
        return copy.deepcopy([self._last, *(getattr(self._tank, name) for name in Tank.STATE)])

    def restore(self, saved: list[Any]) -> None:
        self._last, *values = copy.deepcopy(saved)
        for name, value in zip(Tank.STATE, values, strict=True):
            setattr(self._tank, name, value)
