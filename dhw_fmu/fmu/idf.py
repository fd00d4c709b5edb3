"""The IDF objects that connect the FMI 1.0 FMU to WaterUse:Equipment."""

from pathlib import Path

from ..core.profile import Profile
from ..formats.energyplus import (
    Field,
    checked_name,
    constant_schedule,
    idf_bytes,
    idf_object,
    peak_m3_per_s,
)
from ..formats.text import identifier

_IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
_EMS = "EnergyManagementSystem"


def fmu_objects(profile: Profile, fmu_path: Path) -> bytes:
    """Schedules are set through actuators, as the import's To:Schedule crashes EnergyPlus 25.2.

    The FMU gives m3/s and the IDF divides by its own peak. So a rebuilt FMU with another peak
    still gives the right volume, and autosizing sees a real peak flow.
    """
    prefix, file_name = identifier(fmu_path.stem), checked_name(fmu_path)
    tap_c, cold_c = float(profile.tap_temp_c[0]), float(profile.daily_cold_temp_c[0])

    def of_fmu(variable: str) -> tuple[Field, ...]:
        return (
            (file_name, "FMU File Name"),
            (prefix, "FMU Instance Name"),
            (variable, "FMU Variable Name"),
        )

    def actuator(name: str, schedule: str) -> tuple[Field, ...]:
        return (
            (f"{prefix}_{name}", "Name"),
            (f"{prefix} {schedule}", "Actuated Component Unique Name"),
            ("Schedule:Constant", "Actuated Component Type"),
            ("Schedule Value", "Actuated Component Control Type"),
        )

    objects = [
        constant_schedule(f"{prefix} Flow Fraction", prefix, 0),
        constant_schedule(f"{prefix} Tap Temperature", prefix, tap_c),
        constant_schedule(f"{prefix} Cold Temperature", prefix, cold_c),
        "! An IDF takes one ExternalInterface object, however many FMUs it imports.\n"
        + idf_object("ExternalInterface", ("FunctionalMockupUnitImport", "Name")),
        idf_object(_IMPORT, (file_name, "FMU File Name"), (0, "FMU Timeout"), (0, "FMU LoggingOn")),
    ]
    for variable, schedule in (("cold_temp_c", "Cold"), ("supply_temp_c", "Supply")):
        output = ((f"{prefix} {schedule} Temperature", "Key"), ("Schedule Value", "Variable Name"))
        objects.append(idf_object("Output:Variable", *output, ("RunPeriod", "Frequency")))
        objects.append(idf_object(f"{_IMPORT}:From:Variable", *output, *of_fmu(variable)))
    for variable, schedule, start in (
        ("tap_temp_c", "Tap", tap_c),
        ("mains_temp_c", "Cold", cold_c),
    ):
        fields = (*actuator(variable, f"{schedule} Temperature"), *of_fmu(variable))
        objects.append(idf_object(f"{_IMPORT}:To:Actuator", *fields, (start, "Initial Value")))
    peak = peak_m3_per_s(profile.peak_l_per_h)
    objects += [
        idf_object(
            f"{_IMPORT}:To:Variable",
            (f"{prefix}_flow", "Name"),
            *of_fmu("flow_m3_per_s"),
            (0, "Initial Value"),
        ),
        idf_object(f"{_EMS}:Actuator", *actuator("fraction", "Flow Fraction")),
        idf_object(
            f"{_EMS}:Program",
            (f"{prefix}_scale", "Name"),
            (f"SET {prefix}_fraction = {prefix}_flow / {peak:.18f}", "Divides by the peak below"),
            ("IF WarmupFlag == 1", "With an FMU, EnergyPlus adds warm-up days"),
            (f"SET {prefix}_fraction = 0", "to its totals, so nothing is drawn on them"),
            ("ENDIF", "Program Line"),
        ),
        idf_object(
            f"{_EMS}:ProgramCallingManager",
            (f"{prefix} Manager", "Name"),
            ("BeginZoneTimestepBeforeInitHeatBalance", "Calling Point"),
            (f"{prefix}_scale", "Program Name"),
        ),
    ]
    return idf_bytes(profile, prefix, profile.peak_l_per_h, *objects)
