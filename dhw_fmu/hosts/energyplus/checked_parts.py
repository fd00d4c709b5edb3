"""The parts, and the values of their fields, that were checked with draws in the real engine.

Whatever is not listed here keeps a loop from being changed. Add something only together with a
variant in tests/hosts/energyplus/plants.py.
"""

from fnmatch import fnmatchcase
from typing import NamedTuple

from ...core.as_text import shown
from ...core.errors import InputError, refusal
from ...core.flags import Job
from .entry import Entry, label
from .taps import CONNECTIONS, HEATERS

PIPE = "Pipe:Adiabatic"
CONSTANT_PUMP, VARIABLE_PUMP = PUMPS = ("Pump:ConstantSpeed", "Pump:VariableSpeed")
HEAT_PUMPS = ("WaterHeater:HeatPump:PumpedCondenser", "WaterHeater:HeatPump:WrappedCondenser")
DISTRICT_HEATING = ("DistrictHeating:Water", "DistrictHeating")  # before version 23.2


class Fields(NamedTuple):
    """A field that is in neither list must be blank."""

    free: tuple[str, ...]  # may have any value; * stands for any text
    limited: dict[str, tuple[str | float, ...]]  # may be blank, or have one of these values


_PUMP_FIELDS = (
    "*let_node_name",
    "design_flow_rate",
    "design_maximum_flow_rate",
    "design_pump_head",
    "design_power_*",
    "design_*_power_per_unit_*",
    "motor_efficiency",
    "fraction_of_motor_inefficiencies_to_fluid_stream",
    "pump_control_type",
    "pump_flow_rate_schedule_name",  # checked by its values
    "zone_name",
    "skin_loss_radiative_fraction",
    "impeller_diameter",  # these two count only in a pressure simulation
    "rotational_speed",
)
_LOOP = Fields(
    (
        "*_node_name",
        "*_side_branch_list_name",
        "*_side_connector_list_name",
        "plant_equipment_operation_scheme_name",
        "m*imum_loop_temperature",
        "maximum_loop_flow_rate",
        "plant_loop_volume",
        "loop_circulation_time",
        "load_distribution_scheme",  # there is only one heater to take the load
    ),
    {
        "fluid_type": ("water",),
        "minimum_loop_flow_rate": (0,),
        "plant_loop_demand_calculation_scheme": ("singlesetpoint",),
        "common_pipe_simulation": ("none",),
        "pressure_simulation_type": ("none",),
    },
)
_CONNECTIONS = Fields(
    (
        "*let_node_name",
        "*_water_supply_temperature_schedule_name",
        "drain_water_heat_exchanger_destination",
        "drain_water_heat_exchanger_u_factor_times_area",
    ),
    {"drain_water_heat_exchanger_type": ("none",)},
)
_ANY = Fields(("*",), {})

_CHECKED = {
    "PlantLoop": _LOOP,
    "Branch": Fields((), {"maximum_flow_rate": (0, "autosize")}),
    PIPE: _ANY,
    CONNECTIONS: _CONNECTIONS,
    CONSTANT_PUMP: Fields(_PUMP_FIELDS, {}),
    VARIABLE_PUMP: Fields(
        (*_PUMP_FIELDS, "coefficient_*"),  # the curve is checked as a whole
        {"design_minimum_flow_rate": (0, "autosize"), "design_minimum_flow_rate_fraction": (0,)},
    ),
    **dict.fromkeys((*HEATERS, *HEAT_PUMPS), _ANY),  # their source side is checked with the loop
    **dict.fromkeys(DISTRICT_HEATING, Fields(("*_node_name", "nominal_capacity"), {})),
}


def unchecked(what: str, advice: str = "Take it out of the model") -> InputError:
    """Make the error that leaves a tap as it is."""
    return refusal(
        "{what}. That has not been checked with draws. {advice}, or add a profile with {job} and "
        "size the loop yourself.",
        what=what,
        advice=advice,
        job=Job("generate --format energyplus", "write_profile"),
    )


def check_part(part: Entry) -> None:
    """Raise an InputError unless the part's type and all its fields are on the list."""
    if part.kind not in _CHECKED:
        raise unchecked(f"its loop has {part}")
    if not part.is_known:
        raise InputError(f"its loop names {part}, which is missing. Correct the model.")
    free, limited = _CHECKED[part.kind]
    for field, text in part.fields.items():
        if not text or field in ("name", "end_use_subcategory"):
            continue
        is_free = any(fnmatchcase(field, pattern) for pattern in free)
        if not is_free and _value(part, field) not in limited.get(field, ()):
            raise unchecked(f'{part} has {shown(text)} as "{label(field)}"', "Leave that blank")


def _value(part: Entry, field: str) -> str | float:
    try:
        return part.number(field)
    except InputError:
        return part.word(field)
