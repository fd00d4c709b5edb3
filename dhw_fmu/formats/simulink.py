"""A workbook for Simulink's From Spreadsheet block: one sheet, with seconds in its first column."""

from pathlib import Path

import numpy as np

from ..core.errors import InputError, grouped
from ..core.profile import Profile
from ..writing.files import Files
from ..writing.workbook import MAX_ROWS, xlsx_of_rows
from .calendar_year import year_seconds
from .options import WriteOptions


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """Every step has its row, so the volume holds under the block's default interpolation too."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"the format simulink is a workbook. Call it {path.stem}.xlsx.")
    if len(profile.flow_l_per_h) >= MAX_ROWS:
        raise InputError(
            f"a sheet holds {grouped(MAX_ROWS - 1)} steps, but the profile has "
            f"{grouped(len(profile.flow_l_per_h))}. Take a longer step, or an FMU."
        )
    columns = {"time_s": year_seconds(profile), **options.series(profile, ("temperatures",))}
    rows = np.column_stack(list(columns.values())).tolist()
    return {path: [xlsx_of_rows([list(columns), *rows], "profile")]}


def notes(profile: Profile, path: Path) -> list[str]:
    start_s, last_s = year_seconds(profile)[[0, -1]].tolist()
    return [
        f'In From Spreadsheet, set "Sample time" to {profile.step_s}, or the solver can step over '
        f'draws, and the interpolation to "Zero order hold". Simulate from {start_s} to at most '
        f"{last_s + profile.step_s} s."
    ]
