"""The IDF objects that connect the FMI 1.0 FMU to WaterUse:Equipment."""

from pathlib import Path

from ..core.calendar import days_in
from ..core.profile import Profile
from ..formats.calendar_year import year_like
from ..formats.energyplus import (
    Field,
    checked_name,
    constant_schedule,
    idf_bytes,
    idf_object,
    peak_m3_per_s,
    run_period,
)
from ..writing.names import identifier

_IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
_EMS = "EnergyManagementSystem"


def fmu_objects(profile: Profile, fmu_path: Path) -> bytes:
    """Outputs arrive through actuators. In EnergyPlus 25.2 the import's To:Schedule crashes,
    and its To:Variable cannot take the same output from two FMUs.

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

    received = (
        ("flow_m3_per_s", "Flow", 0),
        ("tap_temp_c", "Tap Temperature", tap_c),
        ("mains_temp_c", "Cold Temperature", cold_c),
    )
    objects = [
        constant_schedule(f"{prefix} Flow Fraction", prefix, 0),
        *(constant_schedule(f"{prefix} {name}", prefix, start) for _, name, start in received),
        "! An IDF takes one ExternalInterface object, however many FMUs it imports.\n"
        + idf_object("ExternalInterface", ("FunctionalMockupUnitImport", "Name")),
        idf_object(_IMPORT, (file_name, "FMU File Name"), (0, "FMU Timeout"), (0, "FMU LoggingOn")),
    ]
    for variable, schedule in (("cold_temp_c", "Cold"), ("supply_temp_c", "Supply")):
        output = ((f"{prefix} {schedule} Temperature", "Key"), ("Schedule Value", "Variable Name"))
        objects.append(idf_object("Output:Variable", *output, ("RunPeriod", "Frequency")))
        objects.append(idf_object(f"{_IMPORT}:From:Variable", *output, *of_fmu(variable)))
    for variable, schedule, start in received:
        fields = (*actuator(variable, schedule), *of_fmu(variable), (start, "Initial Value"))
        objects.append(idf_object(f"{_IMPORT}:To:Actuator", *fields))
    peak = peak_m3_per_s(profile.peak_l_per_h)
    objects += [
        idf_object(f"{_EMS}:Actuator", *actuator("fraction", "Flow Fraction")),
        idf_object(
            f"{_EMS}:Program",
            (f"{prefix}_scale", "Name"),
            (f"SET {prefix}_fraction = {prefix}_flow_m3_per_s / {peak:.18f}", "The peak below"),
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
    return idf_bytes(profile, prefix, _run_periods(profile), *objects)


def _run_periods(profile: Profile) -> str:
    """EnergyPlus tells the FMU the time since 1 January, counting the weather file's days only."""
    year, start_day, days = profile.year, profile.start_day, len(profile.daily_cold_temp_c)
    advice = "Keep one RunPeriod only. The weekdays are right with this one"
    if days_in(year) == 365:
        return run_period(f"{advice}:", year, start_day, days)
    periods = run_period(f"{advice}, if the weather has 29 February:", year, start_day, days)
    if start_day <= 365:
        periods += run_period("If it has not:", year_like(year, leap=False), start_day, days)
    return periods
