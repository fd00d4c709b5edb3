"""Profiles from a SOURCE, which is a model or a profile file, and into files."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..core.errors import located
from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..engines.generation import generate
from ..loading.models import PathLike, is_model, model_with
from ..tables.options import ReadOptions
from ..tables.questions import ask_to_drop
from ..writing.files import write_files
from .options import WriteOptions
from .profile_settings import with_settings
from .reading import read_file, read_recording
from .registry import check_writable, rendered

Source = PathLike | Model | Profile


def load_source(
    source: Source, overrides: Mapping[str, Any], options: ReadOptions | None = None
) -> Model | Profile:
    """A model, or a file's profile whose first note says what was taken from the file."""
    if isinstance(source, Profile):
        return with_settings(source, overrides)
    if isinstance(source, Model):
        return model_with(source, overrides) if overrides else source
    if is_model(source):
        for option in options.given if options else ():
            if option in ("unit", "time_zone", "input_step_s"):  # which seem to change a model
                problem = Message("{file} is a model, and that option is for tables.", file=source)
                raise ask_to_drop(option, problem)
        return model_with(source, overrides)
    profile, _, taken = read_recording(Path(source), options or ReadOptions())
    if taken:
        profile = dataclasses.replace(profile, notes=(taken, *profile.notes))
    with located(source):
        return with_settings(profile, overrides)


def as_profile(source: Model | Profile) -> Profile:
    return source if isinstance(source, Profile) else generate(source)


def read_profile(
    path: PathLike,
    *,
    input_step_s: int | None = None,
    unit: str | None = None,
    column: str | int | Sequence[str | int] | None = None,
    decimal: str | None = None,
    stamps: str | None = None,
    time_zone: str | None = None,
    gaps: str | None = None,
    time_column: str | int | None = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    sheet: str | int | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    draws: bool = False,
    outliers: str | None = None,
) -> Profile:
    """Read a meter's or a tool's table, a Modelica table, or Type 9, DHWcalc or Task 26 text.

    A table may be text, a workbook or Parquet. The arguments answer what a file leaves open, as the
    flags of `dhw-fmu convert` do. Where one is needed, an InputError names it.

    input_step_s: the step in seconds of a file without times, or on which to lay uneven rows.
    unit: of a flow ("l/min", "kg/s"), of a volume in each step ("l", "m3"), of a meter's count
        ("m3-total") or of heat ("kWh", "kW", "kWh-total"), after a factor if need be ("10l").
    column: the header of the water's column, or its number from 1. Several are added up.
    decimal: "point" or "comma".
    stamps: whether a time stamp marks the "start" or the "end" of its step.
    time_zone: such as "Europe/Berlin". Stamps are clock time there, or are moved there from UTC.
    gaps: "zero" if missing rows and empty cells mean no flow; "hold" if a flow lasts until the
        next row.
    time_column: the header or number of the column of times, or "none".
    time_unit: "ms", "s", "min", "h" or "d", for a bare number that is a time or a duration.
    date_order: "dmy" or "mdy", for dates such as 01/02/2027.
    sheet: the name of a workbook's sheet, or its number from 1.
    where: the rows to take, as "COLUMN=VALUE", a list of such, or a dict.
    draws: whether each row is one draw: a start, a volume and perhaps a duration.
    outliers: "drop" to leave out values or times that are impossible beside the rest, or "keep".

    Returns a Profile in l/h and standard time. Its `notes` say what was assumed or passed over.

    >>> from pathlib import Path
    >>> _ = Path("meter.csv").write_text("time,count\\n2027-03-15 07:00,500\\n2027-03-15 08:00,560")
    >>> read_profile("meter.csv", unit="l-total").volume_l
    60.0
    """
    answers = (time_zone, gaps, time_column, time_unit, date_order, sheet, where, draws, outliers)
    return read_file(Path(path), ReadOptions(input_step_s, unit, column, decimal, stamps, *answers))


def write_profile(
    profile: Profile | Model,
    path: PathLike,
    format: str | None = None,
    *,
    columns: Iterable[str] | None = None,
    field: str | None = None,
    output_unit: str | None = None,
) -> list[Path]:
    """Write a profile, or the profile of a model. Either all its files are written, or none.

    path: the file; for the format "dhwcalc", a folder.
    format: as in `dhw-fmu convert --format`, such as "type9", "csv-de" or "modelica". Left out, it
        is that of the ending.
    columns: what follows the flow: any of "heat" (W), "temperatures" (degC), "supply" and
        "categories".
    field: the Fortran field of Type 9, such as "F7.1".
    output_unit: "l/h", "l/min", "kg/s", "m3/h" or "gal/min", where the format leaves the unit open.

    Returns the paths of the files, as some formats have a deck or a block beside them.

    >>> from dhw_fmu import load_model
    >>> [path.name for path in write_profile(load_model("single-family", days=2), "house.txt")]
    ['house.txt', 'house_type9.dck']
    """
    options = WriteOptions.of(columns, field, output_unit)
    if isinstance(profile, Model):
        check_writable(profile, Path(path), format, options)
    return write_files(rendered(as_profile(profile), Path(path), format, options))
