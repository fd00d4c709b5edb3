"""The table of draws, and the objects that connect it to the taps."""

import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...core.units import Floats
from ...writing.columns import carried, delimited
from ...writing.names import identifier
from .design_days import LIMITS, Override
from .document import Document
from .heaters import COLD_C
from .run_year import RunYear
from .schedules import Schedule
from .taps import L_PER_H, Tap

_DECIMALS = 5


class Column(NamedTuple):
    """One tap's draws, beside what it had before. Flows include the tap's multiplier."""

    tap: Tap
    households: int | None  # not known for the draws of an earlier run
    flow_l_per_h: Floats
    follows_daylight_saving: bool
    smooth: Schedule
    smooth_name: str
    smooth_peak_l_per_h: float
    smooth_l_per_h: Floats
    target_c: float | None  # without one, the tap takes hot water unmixed

    def hot_share(self, hot_c: float) -> float:
        """Estimate the share of the flow that comes from a heater."""
        if self.target_c is None:
            return 1
        return min(max((self.target_c - COLD_C) / (hot_c - COLD_C), 0), 1)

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


def connect(
    document: Document, columns: list[Column], year: RunYear, table: Path
) -> list[Override]:
    """Returns what gives each tap its smooth flow back."""
    overrides = []
    limits = {"lower_limit_value": 0, "upper_limit_value": 1, "numeric_type": "Continuous"}
    document.add("ScheduleTypeLimits", LIMITS, **limits)
    for number, column in enumerate(columns, 1):
        tap = column.tap
        _add_schedule(document, number, column, year, table)
        document.change(tap.entry, tap.peak_field, column.peak_l_per_h / tap.multiplier / L_PER_H)
        document.change(tap.entry, tap.schedule_field, _schedule_name(number))
        overrides.append(_smooth_override(number, column))
    return overrides


def _smooth_override(number: int, column: Column) -> Override:
    share, smooth = column.smooth_peak_l_per_h / column.peak_l_per_h, column.smooth
    if smooth.days.min() == smooth.highest:  # such as a blank schedule, which no sensor can read
        return Override("Schedule:File", _schedule_name(number), share * smooth.highest)
    return Override("Schedule:File", _schedule_name(number), share, column.smooth_name)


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
        schedule_type_limits_name=LIMITS,
        file_name=table.name,
        column_number=number,
        rows_to_skip_at_top=1,
        number_of_hours_of_data=24 * year.days,
        column_separator="Comma",
        interpolate_to_timestep="Yes",  # so that a longer Timestep keeps the volume
        minutes_per_item=year.step_s // 60,
        **shift,
    )
