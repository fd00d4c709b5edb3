"""Excel workbooks."""

from pathlib import Path

import numpy as np

from ..core.errors import InputError, grouped
from ..core.profile import Profile
from ..writing.files import Files
from ..writing.summary import summary
from ..writing.workbook import MAX_ROWS, sheet_of_columns, sheet_of_rows, xlsx_of_sheets
from .options import TABLE_COLUMNS, WriteOptions

_MAX_ROWS = MAX_ROWS - 1  # below the header


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    if len(profile.flow_l_per_h) > _MAX_ROWS:
        raise InputError(
            f"Excel holds {grouped(_MAX_ROWS)} rows, but the profile has "
            f"{grouped(len(profile.flow_l_per_h))}. Take a longer step, or write CSV or Parquet."
        )
    series = options.series(profile, TABLE_COLUMNS)
    serials = (profile.time_stamps() - np.datetime64("1899-12-30")) / np.timedelta64(1, "D")
    serials[serials < 61] -= 1  # Excel counts a 29 February 1900
    about = (profile.name, summary(profile), "Standard time; start of step.")
    sheets = {
        "profile": sheet_of_columns({"time": serials, **series}),
        "about": sheet_of_rows([[text] for text in about]),
    }
    return {path: [xlsx_of_sheets(sheets)]}
