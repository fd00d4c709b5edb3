"""Excel workbooks."""

import datetime
import io
from pathlib import Path

import numpy as np

from ..core.errors import InputError, grouped
from ..core.profile import Profile
from ..writing.files import Files
from ..writing.summary import summary
from .options import TABLE_COLUMNS, WriteOptions

_MAX_ROWS = 1_048_575  # below the header


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    import xlsxwriter

    if len(profile.flow_l_per_h) > _MAX_ROWS:
        raise InputError(
            f"Excel holds {grouped(_MAX_ROWS)} rows, but the profile has "
            f"{grouped(len(profile.flow_l_per_h))}. Take a longer step, or write CSV or Parquet."
        )
    series = options.series(profile, TABLE_COLUMNS)
    serials = (profile.time_stamps() - np.datetime64("1899-12-30")) / np.timedelta64(1, "D")
    serials[serials < 61] -= 1  # Excel counts a 29 February 1900
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same bytes each time
        sheet, stamp = book.add_worksheet("profile"), book.add_format()
        stamp.set_num_format("yyyy-mm-dd hh:mm:ss")
        sheet.set_column(0, len(series), 20)
        sheet.freeze_panes(1, 0)
        for place, name in enumerate(["time", *series]):
            sheet.write_string(0, place, name)
        for row, values in enumerate(np.column_stack([serials, *series.values()]).tolist(), 1):
            for place, value in enumerate(values):
                sheet.write_number(row, place, value, None if place else stamp)
        about = book.add_worksheet("about")
        for row, text in enumerate(
            (profile.name, summary(profile), "Standard time; start of step.")
        ):
            about.write_string(row, 0, text)
    return {path: [content.getvalue()]}
