"""A workbook for Simulink's From Spreadsheet block: one sheet, with seconds in its first column."""

from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..writing.files import Files
from ..writing.workbook import xlsx_of_rows
from . import xlsx
from .calendar_year import year_seconds
from .options import WriteOptions


def check(model: Model, path: Path, options: WriteOptions) -> None:
    _check_name(path)
    xlsx.check(model, path, options)


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """Every step has its row, so the volume holds under the block's default interpolation too."""
    _check_name(path)
    xlsx.check_rows(len(profile.flow_l_per_h))
    columns = {"time_s": year_seconds(profile), **options.series(profile, ("temperatures",))}
    rows = np.column_stack(list(columns.values())).tolist()
    return {path: [xlsx_of_rows([list(columns), *rows], "profile")]}


def notes(profile: Profile, path: Path) -> list[str]:
    start_s, last_s = year_seconds(profile)[[0, -1]].tolist()
    return [
        Message(
            'In From Spreadsheet, set "Sample time" to {step_s}, or the solver can step over '
            'draws, and the interpolation to "Zero order hold". Simulate from {start_s} to at '
            "most {end_s} s.",
            step_s=profile.step_s,
            start_s=start_s,
            end_s=last_s + profile.step_s,
        )
    ]


def _check_name(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"the format simulink is a workbook. Call it {path.stem}.xlsx.")
