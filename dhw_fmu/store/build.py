"""Builds the store FMU."""

from dataclasses import fields

from ..core.units import DAY_S
from ..fmu.archive import documentation
from ..fmu.description import Description
from ..fmu.python_runtime import python_fmu
from ..fmu.variables import Variable
from .settings import Store
from .slave import VARIABLES, StoreSlave

_ABOUT = (
    "A stratified tank with an immersed coil, after Spur, Fiala, Nevrala and Probert (2006). Give "
    "heater_power_w a value to add a thermostat heater.",
    "Connect the demand FMU's flow_l_per_h, cold_temp_c and tap_temp_c to the inputs of the same "
    "names. The host must be a Python program (3.11 or newer) with NumPy.",
)


def store_fmu(store: Store, valve: bool) -> bytes:
    variables = [v._replace(start=valve) if v.name == "mixing_valve" else v for v in VARIABLES]
    # References follow the order of the settings, so new ones go at the end.
    for reference, setting in enumerate(fields(store), 101):
        unit, meaning = setting.metadata["unit"], setting.metadata["help"]
        kind = "Integer" if setting.type is int else "Real"
        start = getattr(store, setting.name)
        variables.append(Variable(reference, setting.name, unit, meaning, "parameter", kind, start))
    text = "Hot-water store with an immersed coil"
    fmu = Description(2, "dhw_store", text, tuple(variables), (0, DAY_S, 60), standalone=False)
    modules = ("store/settings.py", "store/tank.py", "store/water.py")
    return python_fmu(fmu, documentation(fmu, _ABOUT), StoreSlave, {}, also=modules)
