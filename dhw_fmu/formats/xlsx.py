"""Excel workbooks."""

from pathlib import Path

import numpy as np

from ..core.as_text import grouped
from ..core.errors import refusal
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import DAY_S
from ..writing.files import Files
from ..writing.summary import full_summary
from ..writing.workbook import MAX_ROWS, sheet_of_columns, sheet_of_rows, xlsx_of_sheets
from .options import TABLE_COLUMNS, WriteOptions

_MAX_ROWS = MAX_ROWS - 1  # below the header


def check(model: Model, path: Path, options: WriteOptions) -> None:
    check_rows(model.days * DAY_S // model.step_s)


def check_rows(steps: int) -> None:
    if steps > _MAX_ROWS:
        raise refusal(
            "Excel holds {most} rows, but the profile has {steps}. Take a longer step, or "
            "write CSV or Parquet.",
            most=grouped(_MAX_ROWS),
            steps=grouped(steps),
        )


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    check_rows(len(profile.flow_l_per_h))
    series = options.series(profile, TABLE_COLUMNS)
    serials = (profile.time_stamps() - np.datetime64("1899-12-30")) / np.timedelta64(1, "D")
    serials[serials < 61] -= 1  # Excel counts a 29 February 1900
    about = (profile.name, *full_summary(profile).splitlines(), "Standard time; start of step.")
    sheets = {
        "profile": sheet_of_columns({"time": serials, **series}),
        "about": sheet_of_rows([[text] for text in about]),
    }
    return {path: [xlsx_of_sheets(sheets)]}
