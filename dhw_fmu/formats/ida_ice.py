"""A .prn source file for IDA ICE: a header after #, then hours and values parted by blanks."""

import itertools
from pathlib import Path

from ..core.profile import Profile
from ..core.units import HOUR_S
from ..writing.columns import delimited
from ..writing.files import Files
from .calendar_year import year_seconds
from .options import TABLE_COLUMNS, WriteOptions


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """Every step has its row, so the volume holds whether the reader interpolates or not."""
    series = options.series(profile, TABLE_COLUMNS)
    # No blank after #, so that the header has as many words as the rows.
    header = " ".join(["#Time", *map(options.unit.one_word, series)]) + "\n"
    columns = [year_seconds(profile) / HOUR_S, *series.values()]
    return {path: itertools.chain([header.encode()], delimited(columns, " "))}
