"""The EMS program that puts the smooth flows back on design days and in the warm-up.

A Schedule:File knows only dates, so it would bring its draws to a design day as well. And with
draws, a warm-up that barely converged may no longer do so.
"""

from typing import NamedTuple

from .document import Document
from .entry import folded

LIMITS = "dhw-fmu Draws Fraction"

_EMS = "EnergyManagementSystem"
_DESIGN_DAY_TYPES = {"summerdesignday", "winterdesignday"}


class Override(NamedTuple):
    """On those days a schedule of ours has the value `factor`, times that of `source` if named."""

    kind: str
    schedule: str
    factor: float
    source: str = ""


def keep_design_days(document: Document, overrides: list[Override]) -> None:
    condition = f"({_add_design_day_sensor(document)} > 0) || (WarmupFlag == 1)"
    if count := sizing_periods_to_count(document):
        condition += f" || (CurrentEnvironment <= {count})"
    sources = dict.fromkeys(folded(override.source) for override in overrides if override.source)
    sensors = {source: f"dhw_fmu_smooth_{number}" for number, source in enumerate(sources, 1)}
    for source, sensor in sensors.items():
        _add_sensor(document, sensor, source)
    setting, releasing = [], []
    for number, override in enumerate(overrides, 1):
        actuator = f"dhw_fmu_fraction_{number}"
        _add_actuator(document, actuator, override)
        times_source = f" * {sensors[folded(override.source)]}" if override.source else ""
        setting.append(f"SET {actuator} = {override.factor:.15f}{times_source}")
        releasing.append(f"SET {actuator} = Null")
    lines = [f"IF {condition}", *setting, "ENDIF"]
    _add_program(document, "dhw_fmu_set", "BeginTimestepBeforePredictor", lines)
    # A schedule that is released within a step keeps its old value, and loses that step's draws.
    _add_program(document, "dhw_fmu_release", "EndOfZoneTimestepAfterZoneReporting", releasing)


def sizing_periods_to_count(document: Document) -> int:
    """Their number, if some have ordinary days and can be told only by coming first. Else 0."""
    kinds = ("DesignDay", "WeatherFileDays", "WeatherFileConditionType")
    periods = document.all(*(f"SizingPeriod:{kind}" for kind in kinds))
    types = {entry.word("day_type") or entry.word("day_of_week_for_start_day") for entry in periods}
    return len(periods) if types - _DESIGN_DAY_TYPES else 0


def _add_design_day_sensor(document: Document) -> str:
    schedule, sensor = "dhw-fmu Design Day", "dhw_fmu_design_day"
    design_days = ["For: SummerDesignDay WinterDesignDay", "Until: 24:00", 1]
    other_days = ["For: AllOtherDays", "Until: 24:00", 0]
    fields = [{"field": field} for field in ("Through: 12/31", *design_days, *other_days)]
    document.add("Schedule:Compact", schedule, schedule_type_limits_name=LIMITS, data=fields)
    _add_sensor(document, sensor, schedule)
    return sensor


def _add_sensor(document: Document, name: str, schedule: str) -> None:
    document.add(
        f"{_EMS}:Sensor",
        name,
        output_variable_or_output_meter_index_key_name=schedule,
        output_variable_or_output_meter_name="Schedule Value",
    )


def _add_actuator(document: Document, name: str, override: Override) -> None:
    document.add(
        f"{_EMS}:Actuator",
        name,
        actuated_component_unique_name=override.schedule,
        actuated_component_type=override.kind,
        actuated_component_control_type="Schedule Value",
    )


def _add_program(document: Document, name: str, calling_point: str, lines: list[str]) -> None:
    document.add(f"{_EMS}:Program", name, lines=[{"program_line": line} for line in lines])
    document.add(
        f"{_EMS}:ProgramCallingManager",
        f"{name}_manager",
        energyplus_model_calling_point=calling_point,
        programs=[{"program_name": name}],
    )
