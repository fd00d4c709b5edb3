"""The formats in which a profile can be written."""

import functools
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from ..core.as_text import amount, shown
from ..core.errors import InputError, located, refusal, suggest
from ..core.flags import Flag, Job
from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..writing.files import Files
from . import (
    csv_table,
    draw_list,
    energyplus,
    hpxml,
    ida_ice,
    modelica,
    ochre,
    parquet,
    simulink,
    type9,
    xlsx,
)
from .dhwcalc import output as dhwcalc
from .options import WriteOptions


class Format(NamedTuple):
    write: Callable[[Profile, Path, WriteOptions], Files]
    suffix: str  # for files that we name; "" is a folder
    default_for: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()  # fields of WriteOptions
    notes: Callable[[Profile, Path], list[str]] | None = None  # what the files cannot say
    check: Callable[[Model, Path, WriteOptions], None] | None = None  # limits that a model shows
    has_heat: bool = False  # and with it the circulation, unless `columns` says otherwise


class Rendered(dict[Path, Iterable[bytes]]):
    """Files not yet written, with what their user should be told."""

    notes: tuple[str, ...] = ()


_OPEN = ("columns", "output_unit")

FORMATS = {
    "type9": Format(
        type9.write, ".txt", (".txt", ".dat", ".prn"), (*_OPEN, "field"), type9.notes, type9.check
    ),
    "dhwcalc": Format(dhwcalc.write, "", notes=dhwcalc.notes),
    "csv": Format(csv_table.write, ".csv", (".csv",), _OPEN, has_heat=True),
    "csv-de": Format(
        functools.partial(csv_table.write, style="csv-de"), ".csv", (), _OPEN, has_heat=True
    ),
    "csv-deutsch": Format(
        functools.partial(csv_table.write, style="csv-deutsch"), ".csv", (), _OPEN, has_heat=True
    ),
    "draws": Format(draw_list.write, ".csv", (), ("output_unit",), check=draw_list.check),
    "xlsx": Format(xlsx.write, ".xlsx", (".xlsx",), _OPEN, check=xlsx.check, has_heat=True),
    "parquet": Format(parquet.write, ".parquet", (".parquet",), _OPEN, has_heat=True),
    "modelica": Format(modelica.write, ".txt", (".mo",), has_heat=True),
    "besmod": Format(modelica.write_besmod, ".txt", notes=modelica.besmod_notes),
    "buildings": Format(
        modelica.write_buildings, ".mos", (".mos",), notes=modelica.buildings_notes
    ),
    "energyplus": Format(energyplus.write, ".csv", (".idf",), notes=energyplus.notes),
    "hpxml": Format(hpxml.write, ".csv", notes=hpxml.notes),
    "ochre": Format(ochre.write, ".csv", notes=ochre.notes),
    "simulink": Format(simulink.write, ".xlsx", (), _OPEN, simulink.notes, simulink.check),
    "ida-ice": Format(ida_ice.write, ".prn", (), _OPEN, has_heat=True),
}


def find_format(name: str | None, path: Path, options: WriteOptions) -> Format:
    """The format of that name or else of the path's ending, if it takes the options."""
    suffix = path.suffix.lower()
    name = name or next((key for key, row in FORMATS.items() if suffix in row.default_for), None)
    if suffix == ".fmu":
        raise refusal("{file}: make an FMU with {way}.", file=path, way=Job("build", "build_fmu"))
    if name is None:
        raise refusal(
            "{file}: the ending names no format. Give {flag}: {formats}.",
            file=path,
            flag=Flag("format"),
            formats=", ".join(FORMATS),
        )
    if name.lower() not in FORMATS:
        raise InputError(f"there is no format {shown(name)}. {suggest(name, FORMATS)}")
    found = FORMATS[name.lower()]
    for option, value in vars(options).items():
        if value is not None and option not in found.takes:
            fixed = Message("unit") if option == "output_unit" else Message("layout")
            raise refusal(
                "the format {format} has a fixed {part}. Drop {flag}.",
                format=name,
                part=fixed,
                flag=Flag(option),
            )
    return found


def check_writable(model: Model, path: Path, name: str | None, options: WriteOptions) -> None:
    """Refuse what the format cannot hold before the draws are made, which can take minutes."""
    found = find_format(name, path, options)
    if found.check:
        with located(path):
            found.check(model, path, options)


def rendered(profile: Profile, path: Path, name: str | None, options: WriteOptions) -> Rendered:
    found = find_format(name, path, options)
    with located(path):
        files = Rendered(found.write(profile, path, options))
    notes = found.notes(profile, path) if found.notes else []
    files.notes = (*notes, *_circulation_notes(profile, found, options))
    return files


def _circulation_notes(profile: Profile, found: Format, options: WriteOptions) -> list[str]:
    has_heat = found.has_heat
    if options.columns is not None:
        has_heat = "heat" in options.columns
    if has_heat or profile.circulation_w is None:
        return []
    advice = Message("Add it to your model as a heat loss.")
    if "columns" in found.takes:
        advice = Message("{flag} adds it.", flag=Flag("columns", "heat"))
    return [
        Message(
            "This file holds the taps only, without the circulation of up to {loss} W. {advice}",
            loss=amount(float(profile.circulation_heat_flow_w.max())),
            advice=advice,
        )
    ]
