"""Work on profile files: read them, and add them up."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..core.errors import located
from ..core.model import Model
from ..core.profile import Profile
from ..formats.options import WriteOptions
from ..formats.registry import find_format
from ..loading.models import PathLike
from .calls import public
from .inputs import write_profile
from .results import Written
from .sources import Given, Source, of_file, profiles_of


@public
def read_profile(
    path: PathLike,
    *,
    input_step_s: int | str | None = None,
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
    where: str | Sequence[str] | Mapping[Any, object] | None = None,
    draws: bool = False,
    outliers: str | None = None,
    **overrides: Any,
) -> Profile:
    """Read a meter's or a tool's table, a Modelica table, or Type 9, DHWcalc or Task 26 text.

    A table may be text, a workbook or Parquet. The arguments answer what a file leaves open, as the
    options of `dhw-fmu convert` do. Give only the path at first: where an argument is needed, an
    InputError names it.

    Args:
        path: The file to read.
        input_step_s: The step of a file without times, or on which to lay uneven rows. Give
            seconds, or a text such as "6min".
        unit: That of a flow ("l/min", "kg/s"), of a volume in each step ("l", "m3"), of a meter's
            count ("m3-total") or of heat ("kWh", "kW", "kWh-total"). It may have a factor ("10l").
        column: The header of the water's column, or its number from 1. Several are added up.
        decimal: "point" or "comma".
        stamps: Whether a time stamp marks the "start" or the "end" of its step.
        time_zone: Such as "Europe/Berlin". Stamps are clock time there, or are moved there from
            UTC.
        gaps: "zero" if missing rows and empty cells mean no flow, or "hold" if a flow lasts until
            the next row.
        time_column: The header or number of the column of times, or "none".
        time_unit: "ms", "s", "min", "h" or "d", for a bare number that is a time or a duration.
        date_order: "dmy" or "mdy", for dates such as 01/02/2027.
        sheet: The name of a workbook's sheet, or its number from 1.
        where: The rows to take, as "COLUMN=VALUE", a list of such texts, or a dict.
        draws: Whether each row is one draw, with a start, a volume and perhaps a duration.
        outliers: "drop" leaves out values or times that are impossible beside the rest, and "keep"
            keeps them.
        **overrides: What the file does not say: `name`, `year`, `start_day`, and temperatures such
            as `set={"temperatures.tap_temp_c": 60}`. `step_s` changes to another step.

    Returns:
        A `Profile` in l/h and standard time. Its `read_as` says which column, unit and step were
        taken, and its `notes` say what was assumed or passed over.

    Example:
        >>> from pathlib import Path
        >>> from dhw_fmu import read_profile
        >>> rows = ["time,count", "2027-03-15 07:00,500", "2027-03-15 08:00,560"]
        >>> _ = Path("meter.csv").write_text("\\n".join(rows))
        >>> read_profile("meter.csv", unit="l-total").volume_l
        60.0
    """
    reading = {
        "input_step_s": input_step_s,
        "unit": unit,
        "column": column,
        "decimal": decimal,
        "stamps": stamps,
        "time_zone": time_zone,
        "gaps": gaps,
        "time_column": time_column,
        "time_unit": time_unit,
        "date_order": date_order,
        "sheet": sheet,
        "where": where,
        "draws": draws,
        "outliers": outliers,
    }
    return of_file(path, Given.of(reading | overrides))


@public
def write_sum(
    sources: Sequence[Source],
    path: PathLike,
    format: str | None = None,
    *,
    name: str | None = None,
    step_s: int | None = None,
    columns: Iterable[str] | None = None,
    field: str | None = None,
    output_unit: str | None = None,
    **overrides: Any,
) -> Written:
    """`write_profile` of the `sum()` of the sources, which are read one at a time.

    Unlike a model's own step, `step_s` may be longer than an hour.
    """
    find_format(format, Path(path), WriteOptions.of(columns, field, output_unit))
    total = None
    for source, profile in zip(sources, profiles_of(sources, Given.of(overrides)), strict=True):
        with located(profile.name if isinstance(source, Profile | Model) else source):
            total = profile if total is None else total + profile
    assert total
    if name:
        total = dataclasses.replace(total, name=name, **total.apart_from_model())
    total = total.resample(step_s or total.step_s)
    return write_profile(total, path, format, columns=columns, field=field, output_unit=output_unit)
