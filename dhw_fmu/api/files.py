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
    flags of `dhw-fmu convert` do. Where one is needed, an InputError names it.

    input_step_s: the step of a file without times, or on which to lay uneven rows: seconds, or a
        text such as "6min".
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
    **overrides: what the file does not say: `name`, `year`, `start_day`, and temperatures such as
        `set={"temperatures.tap_temp_c": 60}`. `step_s` changes to another step.

    Returns a Profile in l/h and standard time. Its `read_as` says which column, unit and step were
    taken, and its `notes` say what was assumed or passed over.

    >>> from pathlib import Path
    >>> _ = Path("meter.csv").write_text("time,count\\n2027-03-15 07:00,500\\n2027-03-15 08:00,560")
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
