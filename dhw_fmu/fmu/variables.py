"""The FMU's variables, declared once. The XML and the C value references derive from this.

Names and references are public: add to them, never change them. References start at 1 because
EnergyPlus takes 0 for an error. The build hook loads this file alone: import nothing of ours.
"""

from typing import NamedTuple

# FMI 1.0 puts the model identifier into each function's name, so it is fixed at compile time.
FMI1_IDENTIFIER = "dhw_fmi1"


class Variable(NamedTuple):
    reference: int
    name: str
    unit: str
    description: str
    causality: str = "output"
    type: str = "Real"
    start: float | None = None
    feedthrough: bool = False  # an output that follows the inputs at once

    def given(self, causality: str, start: float) -> "Variable":
        return self._replace(causality=causality, start=start)


# Each unit in SI base units.
UNITS: dict[str, dict[str, float]] = {
    "s": {"s": 1},
    "l": {"m": 3, "factor": 1e-3},
    "l/h": {"m": 3, "s": -1, "factor": 1e-3 / 3600},
    "l/d": {"m": 3, "s": -1, "factor": 1e-3 / 86400},
    "m": {"m": 1},
    "m2": {"m": 2},
    "m3/s": {"m": 3, "s": -1},
    "kg/s": {"kg": 1, "s": -1},
    "W": {"kg": 1, "m": 2, "s": -3},
    "W/(m.K)": {"kg": 1, "m": 1, "s": -3, "K": -1},
    "kWh": {"kg": 1, "m": 2, "s": -2, "factor": 3.6e6},
    "degC": {"K": 1, "offset": 273.15},
    "K": {"K": 1},
}

# OpenModelica draws only the first seven on its icon, so the most used come first.
OUTPUTS = (
    Variable(1, "flow_l_per_h", "l/h", "Flow at the tap, mean over the coming step"),
    Variable(3, "mass_flow_kg_per_s", "kg/s", "The same flow as a mass flow, at 1 kg/l"),
    Variable(2, "flow_m3_per_s", "m3/s", "The same flow in SI units"),
    Variable(
        4,
        "heat_flow_w",
        "W",
        "Heat that warms this flow from cold to tap temperature",
        feedthrough=True,
    ),
    Variable(
        10,
        "supply_flow_l_per_h",
        "l/h",
        "What a mixing valve takes from the supply",
        feedthrough=True,
    ),
    Variable(8, "tap_temp_c", "degC", "Tap temperature, flow-weighted mean over the coming step"),
    Variable(9, "mains_temp_c", "degC", "The model's own cold-water temperature on this day"),
    Variable(
        18,
        "circulation_heat_flow_w",
        "W",
        "Heat that the circulation loses; not part of heat_flow_w",
    ),
    Variable(
        11,
        "unmet_heat_flow_w",
        "W",
        "Heat lacking because the supply is too cold",
        feedthrough=True,
    ),
    Variable(5, "past_flow_l_per_h", "l/h", "Flow at the tap, mean over the step just done"),
    Variable(6, "volume_l", "l", "Volume tapped since the start time, exact for any steps"),
    Variable(7, "energy_kwh", "kWh", "Heat summed since the start time"),
)
COLD = Variable(12, "cold_temp_c", "degC", "Cold-water temperature used for heat and mixing")
SUPPLY = Variable(13, "supply_temp_c", "degC", "Temperature of the hot supply, such as a store")
STEP = Variable(14, "communication_step_s", "s", "Length of the first step")
SCALE = Variable(15, "scale", "", "Multiplies all flows, volumes and energies")
VARIANT = Variable(
    16, "variant", "", "Variant k is the year of seed + k - 1; from 1", type="Integer"
)
TIME = Variable(17, "time", "s", "Seconds since 1 January 00:00, standard time", "independent")
INDICATOR = Variable(19, "event_indicator", "s", "Crosses zero when the flows change", "local")

NATIVE = (*OUTPUTS, COLD, SUPPLY, STEP, SCALE, VARIANT, TIME, INDICATOR)

# OpenModelica takes the GUID from the unpacked folder, where a second FMU may have replaced it, but
# it keeps the value references that it imported. So FMI 2 has one variable whose reference follows
# from the FMU's content. It lies from this number up to twice it.
CHECK_REFERENCES = 1 << 28
CHECK = Variable(0, "import_check", "", "Always 0; shows that the right FMU is loaded", "local")

# A model's parameters, under the model file's names and in the order of the dialog.
VOLUME = Variable(
    101,
    "daily_volume_l",
    "l/d",
    "Daily volume of the whole building",
)
PROFILE_STEP = Variable(
    106,
    "step_s",
    "s",
    "Step of the profile; a longer one gives means and fewer events",
    type="Integer",
)
CIRCULATION_LOSS = Variable(
    119,
    "circulation.loss_w",
    "W",
    "Heat loss of the whole building's circulation while its pump runs",
)
SETTINGS = (
    Variable(102, "households", "", "Households that draw independently", type="Integer"),
    Variable(118, "daily_volume_per_household_l", "l/d", "Mean daily volume of one household"),
    Variable(121, "persons_per_household", "", "Mean number of persons in one household"),
    Variable(110, "persons", "", "Persons in the whole building"),
    Variable(122, "floor_area_m2", "m2", "Floor area of all dwellings, which gives their persons"),
    Variable(
        111,
        "daily_volume_per_person_l",
        "l/d",
        "Daily volume of one person; in the preset flats, of one who lives alone",
    ),
    VOLUME,
    Variable(
        103, "seed", "", "Another seed gives another year; give each copy its own", type="Integer"
    ),
    PROFILE_STEP,
    Variable(
        120,
        "circulation.loss_per_household_w",
        "W",
        "Heat loss of the circulation for each household while its pump runs",
    ),
    CIRCULATION_LOSS,
    Variable(104, "daylight_saving", "", "Draws come earlier in summer", type="Boolean"),
    Variable(
        105,
        "max_flow_l_per_h",
        "l/h",
        "Flow limit of the whole building; 0 lets it grow with households",
    ),
    Variable(
        107, "days", "", "Length of the profile in days, after which it repeats", type="Integer"
    ),
    Variable(108, "start_day", "", "Day of the year on which the profile starts", type="Integer"),
    Variable(109, "year", "", "Calendar year; 0 is 365 days from a Monday", type="Integer"),
    Variable(112, "week.weekend_ratio_percent", "", "A weekend day's volume against a weekday's"),
    Variable(113, "season.amplitude_percent", "", "Amplitude of the seasonal sine"),
    Variable(114, "season.peak_day", "", "Day of the year with the highest demand"),
    Variable(
        115,
        "temperatures.tap_temp_c",
        "degC",
        "Tap temperature of draws that have none of their own",
    ),
    Variable(116, "temperatures.cold_temp_c", "degC", "Mean cold-water temperature of the model"),
)
OWN_SEED = Variable(
    117,
    "seed_from_instance_name",
    "",
    "Mix the instance's name into the seed; does not work in OpenModelica or OMSimulator",
    type="Boolean",
)
MODEL_PARAMETERS = (*SETTINGS, OWN_SEED)
FIXED_AT_BUILD = {"days", "start_day", "year"}  # in the standalone FMU


def shared_variables(
    inputs: bool, cold_c: float, supply_c: float, step_s: float, settings: list[Variable]
) -> list[Variable]:
    """What both runtimes have, in the order in which a dialog should show it."""
    step = STEP.given("parameter", step_s)
    if inputs:
        return [
            *OUTPUTS,
            COLD.given("input", cold_c),
            SUPPLY.given("input", supply_c),
            *settings,
            step,
        ]
    return [*OUTPUTS, COLD, *settings, SUPPLY.given("parameter", supply_c), step]


def c_header() -> str:
    known = sorted(v for v in (*NATIVE, *MODEL_PARAMETERS) if v.name not in FIXED_AT_BUILD)
    references = "".join(
        f"    VR_{v.name.upper().replace('.', '_')} = {v.reference},\n" for v in known
    )
    names = "".join(f'    [{v.reference}] = "{v.name}", \\\n' for v in known)
    types = "".join(f"    [{v.reference}] = '{v.type[0]}', \\\n" for v in known)
    return (
        "/* Generated from variables.py. */\n#pragma once\n"
        f"enum {{\n{references}    VR_END\n}};\n"
        f"#define VARIABLE_NAMES {{ \\\n{names}}}\n"
        f"#define VARIABLE_TYPES {{ \\\n{types}}}\n"
        f"#define FMI1_NAME(name) {FMI1_IDENTIFIER}_##name\n"
    )
