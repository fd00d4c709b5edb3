"""The table of draws, and the objects that connect it to the taps."""

import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...core.units import Floats
from ...writing.names import identifier
from ...writing.numbers import carried, delimited
from .document import Document
from .plant import keep_tank_size
from .run_year import RunYear
from .schedules import Schedule
from .taps import HEATERS, L_PER_H, Tap

_EMS = "EnergyManagementSystem"
_LIMITS = "dhw-fmu Draws Fraction"
_DESIGN_DAY_TYPES = ("summerdesignday", "winterdesignday")
_DECIMALS = 5


class Column(NamedTuple):
    """One tap's draws, beside what it had before. Flows include the tap's multiplier."""

    tap: Tap
    flow_l_per_h: Floats
    follows_daylight_saving: bool
    smooth: Schedule
    smooth_name: str
    smooth_peak_l_per_h: float

    @property
    def peak_l_per_h(self) -> float:
        """High enough for the design days too, which keep the smooth flow."""
        smooth_l_per_h = self.smooth_peak_l_per_h * max(1, self.smooth.highest)
        return max(float(self.flow_l_per_h.max()), smooth_l_per_h)

    @property
    def fractions(self) -> Floats:
        units = carried(self.flow_l_per_h.ravel() / self.peak_l_per_h, _DECIMALS)
        return units / float(10**_DECIMALS)


def table_path(output: Path) -> Path:
    """Beside the model, under a name that an IDF can hold in any encoding."""
    stem = output.stem.strip()
    if not (stem.isascii() and stem.isprintable()) or set(stem) & set(",;!") or len(stem) > 80:
        stem = f"{identifier(stem)}_{zlib.crc32(ascii(stem).encode()):08x}"
    return output.with_name(f"{stem}_draws.csv")


def table_chunks(columns: list[Column]) -> Iterator[bytes]:
    names = (f"{n}_{identifier(column.tap.entry.name)}" for n, column in enumerate(columns, 1))
    yield (",".join(names) + "\n").encode()
    yield from delimited([column.fractions for column in columns], ",")


def connect(document: Document, columns: list[Column], year: RunYear, table: Path) -> None:
    limits = {"lower_limit_value": 0, "upper_limit_value": 1, "numeric_type": "Continuous"}
    document.add("ScheduleTypeLimits", _LIMITS, **limits)
    for number, column in enumerate(columns, 1):
        tap = column.tap
        _add_schedule(document, number, column, year, table)
        document.change(tap.entry, tap.peak_field, column.peak_l_per_h / tap.multiplier / L_PER_H)
        document.change(tap.entry, tap.schedule_field, _schedule_name(number))
        if tap.entry.kind in HEATERS:  # which are sized for the highest flow of their schedule
            smooth_l_per_h = column.smooth_peak_l_per_h * column.smooth.highest
            keep_tank_size(document, tap.entry, smooth_l_per_h / float(column.flow_l_per_h.max()))
    _keep_design_days(document, columns)


def _schedule_name(number: int) -> str:
    return f"dhw-fmu Draws {number}"


def _add_schedule(
    document: Document, number: int, column: Column, year: RunYear, table: Path
) -> None:
    # Left out, this field is Yes, also in the versions that do not have it yet.
    shift = {} if column.follows_daylight_saving else {"adjust_schedule_for_daylight_savings": "No"}
    document.add(
        "Schedule:File",
        _schedule_name(number),
        schedule_type_limits_name=_LIMITS,
        file_name=table.name,
        column_number=number,
        rows_to_skip_at_top=1,
        number_of_hours_of_data=24 * year.days,
        column_separator="Comma",
        interpolate_to_timestep="Yes",  # so that a longer Timestep keeps the volume
        minutes_per_item=year.step_s // 60,
        **shift,
    )


def _keep_design_days(document: Document, columns: list[Column]) -> None:
    """A Schedule:File knows only dates, so a program puts the smooth flow back on design days.

    It does so in the warm-up too, which then converges just as it did before.
    """
    condition = f"({_add_design_day_sensor(document)}) || (WarmupFlag == 1)"
    if count := sizing_periods_to_count(document):
        condition += f" || (CurrentEnvironment <= {count})"
    sensors: dict[str, str] = {}
    smooth, released = [], []
    for number, column in enumerate(columns, 1):
        actuator = _add_actuator(document, number)
        smooth.append(f"SET {actuator} = {_smooth_fraction(document, column, sensors)}")
        released.append(f"SET {actuator} = Null")
    lines = [f"IF {condition}", *smooth, "ELSE", *released, "ENDIF"]
    program = "dhw_fmu_design_days"
    document.add(f"{_EMS}:Program", program, lines=[{"program_line": line} for line in lines])
    document.add(
        f"{_EMS}:ProgramCallingManager",
        "dhw-fmu Design Days",
        energyplus_model_calling_point="BeginTimestepBeforePredictor",
        programs=[{"program_name": program}],
    )


def _add_design_day_sensor(document: Document) -> str:
    """Returns the condition that holds on design days."""
    schedule, sensor = "dhw-fmu Design Day", "dhw_fmu_design_day"
    design_days = ["For: SummerDesignDay WinterDesignDay", "Until: 24:00", 1]
    other_days = ["For: AllOtherDays", "Until: 24:00", 0]
    fields = [{"field": field} for field in ("Through: 12/31", *design_days, *other_days)]
    document.add("Schedule:Compact", schedule, schedule_type_limits_name=_LIMITS, data=fields)
    _add_sensor(document, sensor, schedule)
    return f"{sensor} > 0"


def _add_actuator(document: Document, number: int) -> str:
    name = f"dhw_fmu_tap_{number}"
    document.add(
        f"{_EMS}:Actuator",
        name,
        actuated_component_unique_name=_schedule_name(number),
        actuated_component_type="Schedule:File",
        actuated_component_control_type="Schedule Value",
    )
    return name


def _smooth_fraction(document: Document, column: Column, sensors: dict[str, str]) -> str:
    """The old flow as a part of the new peak. Taps with the same schedule share its sensor."""
    share, schedule = column.smooth_peak_l_per_h / column.peak_l_per_h, column.smooth_name.lower()
    if column.smooth.days.min() == column.smooth.highest:  # a blank schedule has no sensor
        return f"{share * column.smooth.highest:.12f}"
    if schedule not in sensors:
        sensors[schedule] = f"dhw_fmu_smooth_{len(sensors) + 1}"
        _add_sensor(document, sensors[schedule], column.smooth_name)
    return f"{share:.12f} * {sensors[schedule]}"


def _add_sensor(document: Document, name: str, schedule: str) -> None:
    document.add(
        f"{_EMS}:Sensor",
        name,
        output_variable_or_output_meter_index_key_name=schedule,
        output_variable_or_output_meter_name="Schedule Value",
    )


def sizing_periods_to_count(document: Document) -> int:
    """Their number, if some have ordinary days and can be told only by coming first. Else 0."""
    kinds = ("DesignDay", "WeatherFileDays", "WeatherFileConditionType")
    periods = document.all(*(f"SizingPeriod:{kind}" for kind in kinds))
    types = {entry.word("day_type") or entry.word("day_of_week_for_start_day") for entry in periods}
    return len(periods) if types - set(_DESIGN_DAY_TYPES) else 0
