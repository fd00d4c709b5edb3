"""Commands for hot-water stores."""

import math
import re
from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click

from ..core.errors import InputError, located
from ..core.steps import resampled
from ..fmu.build import check_fmu_name
from ..formats.csv_table import csv_bytes
from ..formats.sources import load_source
from ..store import sizing
from ..store.brief import MAX_YEARS, YEARS, Brief
from ..store.day_test import store_test
from ..store.load import Demand
from ..store.sections import sizing_section
from ..store.settings import Store
from ..store.years import finest_profile, step_notes
from ..tables.options import ReadOptions
from ..writing.files import write_files
from .help import command, example
from .numbers import NUMBER, WHOLE, Typed, whole_between
from .options import (
    Decorator,
    Overrides,
    check_not_read,
    json_option,
    option_group,
    output_option,
    setting_options,
    source_argument,
    tell,
)
from .output import print_figures, save
from .reading import profile_from, reading_options
from .showing import chart_option, language_option, show_section

_SETTINGS = {setting.name: setting for setting in fields(Store)}
_HEATER = ("heater_power_w", "set_temp_c", "band_k")
_USUAL_FROM = {"volume_l": 10, "heater_power_w": 100, "coil_length_m": 1}
_HEADING = "Options for the store"
_ALL_USABLE = Brief(usable_percent=100)
_ONE_YEAR = (
    "volume_l and heater_power_w are those of an ideal store in one year, unless you give --seeds. "
    "Build from design_volume_l and design_heater_power_w."
)


def _given(**values: Any) -> Overrides:
    return {name: value for name, value in values.items() if value not in (None, ())}


def _number_up_to(highest: float, usual_from: float = math.inf) -> Typed:
    """Scripts pass numbers such as 75.087. The point is no thousands mark if that would pass
    `highest`, or if the number has a usual size and, unlike 15.000, does not end in a zero.
    """

    def read(text: str) -> float:
        if re.fullmatch(r"\d+\.\d{3}", text):
            is_usual = float(text) >= usual_from and not text.endswith("0")
            if is_usual or 1000 * float(text) > highest:
                return float(text)
        return float(NUMBER.read(text))

    return Typed("X", read)


def _number_for(name: str) -> Typed:
    highest = _SETTINGS[name].metadata["range"][1]
    return _number_up_to(highest, _USUAL_FROM.get(name, math.inf))


def _setting_option(name: str) -> Decorator:
    setting = _SETTINGS[name]
    meaning = f"{setting.metadata['help']} [{setting.default}]"
    kind = WHOLE if setting.type is int else _number_for(name)
    return click.option(f"--{name.replace('_', '-')}", type=kind, help=meaning)


def _tank_options(names: Iterable[str]) -> Decorator:
    """Hands the command `given`, the settings of a Store that the user gave."""
    return option_group("given", _given, *map(_setting_option, names), heading=_HEADING)


def _brief_options(usable_percent: float, *more: Decorator) -> Decorator:
    """Hands the command `given`, the parts of a Brief that the user gave."""
    return option_group(
        "given",
        _given,
        click.option(
            "--heater-power-w",
            type=_number_for("heater_power_w"),
            help="Heat output of the heater, in W",
        ),
        click.option(
            "--volume-l", type=_number_for("volume_l"), help="Whole volume of the store, in litres"
        ),
        click.option(
            "--usable-percent",
            type=_number_up_to(100),
            help=f"Share of the store that gives hot water [{usable_percent}]",
        ),
        click.option(
            "--blocked",
            multiple=True,
            metavar="HH:MM-HH:MM",
            help="Hours in which the heater may not run. You can give this several times.",
        ),
        *more,
        *map(_setting_option, ("set_temp_c", "band_k", "ambient_temp_c")),
        click.option(
            "--loss-w",
            type=_number_up_to(math.inf, 10),
            help="Standing loss [that of 4 cm of foam]",
        ),
        heading=_HEADING,
    )


sizing_options = _brief_options(
    Brief.usable_percent,
    click.option(
        "--seeds",
        type=whole_between(1, MAX_YEARS),
        help=f"How many random years to simulate, from --seed on [{YEARS}]",
    ),
)
_valve_option = click.option(
    "--no-valve", is_flag=True, help="Tap the coil without a mixing valve."
)


@command("store-test", epilog=example("dhw-fmu store-test eu-l --volume-l 300"))
@source_argument
@_valve_option
@json_option
@_tank_options(name for name in _SETTINGS if name not in _HEATER)
@setting_options
@reading_options
def store_test_command(
    source: str,
    no_valve: bool,
    as_json: bool,
    given: Overrides,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """Tap a charged store with the first day of a SOURCE, as in the test of Spur (2006)."""
    store, profile = Store(**given), profile_from(source, overrides, reading)
    with located(source):
        print_figures(store_test(profile, store, valve=not no_valve), as_json)


@command(
    "store-load",
    epilog=example("dhw-fmu store-load flats --volume-l 200 --heater-power-w 3000 -o load.csv"),
)
@source_argument
@output_option("A CSV file for the heater's load at each step.", "X.csv", required=False)
@click.option("--format", type=click.Choice(["csv", "csv-de"]), help="csv-de has decimal commas.")
@json_option
@_brief_options(_ALL_USABLE.usable_percent)
@setting_options
@reading_options
def store_load(
    source: str,
    output: Path | None,
    format: str | None,
    as_json: bool,
    given: Overrides,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """Calculate the load on the heater of a store that serves a SOURCE."""
    if not {"volume_l", "heater_power_w"} <= given.keys():
        raise InputError('give --volume-l and --heater-power-w. "store-size" finds either one.')
    if output and output.suffix.lower() != ".csv":
        raise InputError(f"{output}: the name must end in .csv.")
    brief, loaded = replace(_ALL_USABLE, **given), load_source(source, overrides, reading)
    fine = finest_profile(loaded)
    tell([*fine.notes, *step_notes(fine)])
    load = Demand(fine, brief).load(given["volume_l"], given["heater_power_w"])
    if output:
        check_not_read([output], [source])
        profile, each = fine.resample(loaded.step_s), loaded.step_s // fine.step_s
        columns = {
            "demand_w": profile.heat_flow_w,
            "heater_w": resampled(load.heater_w, fine.step_s, profile.step_s),
            "content_kwh": load.content_kwh[each - 1 :: each],
        }
        if profile.circulation_w is not None:
            columns["circulation_heat_flow_w"] = profile.circulation_w
        write_files(
            {output: csv_bytes({"time": profile.time_stamps(), **columns}, format == "csv-de")}
        )
        click.echo(f"Wrote {output}: demand, heater load and the store's content", err=as_json)
    print_figures(load.figures, as_json)


@command(
    "store-size",
    epilog=example(
        "dhw-fmu store-size flats --households 12 --heater-power-w 10000 --blocked 17:00-19:00",
        "dhw-fmu store-size flats --households 12 --curve -o curve.svg",
    ),
)
@source_argument
@click.option("--curve", is_flag=True, help="Also give the store volume for a range of heaters.")
@chart_option
@language_option
@json_option
@sizing_options
@setting_options
@reading_options
def store_size(
    source: str,
    curve: bool,
    output: Path | None,
    language: str,
    as_json: bool,
    given: Overrides,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """Find the store for a heater, or the heater for a store.

    Give --heater-power-w or --volume-l. With --curve you may also give both, to see in how many
    years they are enough, or neither. The circulation is part of the model.
    """
    curve = curve or bool(output)
    if ("volume_l" in given) == ("heater_power_w" in given) and not curve:
        raise InputError(
            "give either --volume-l or --heater-power-w, and the other is found. Or add --curve."
        )
    result = sizing.sizing(load_source(source, overrides, reading), Brief(**given), curve)
    figures = sizing.figures(result) if as_json else None
    show_section(sizing_section(result), figures, output, language, source, lambda: result.profile)
    if as_json and result.ideal and result.is_random and not result.brief.seeds:
        tell([_ONE_YEAR])


@command("store-build", epilog=example("dhw-fmu store-build --heater-power-w 3000 -o store.fmu"))
@output_option("The FMU to write.", "X.fmu")
@_valve_option
@_tank_options(_SETTINGS)
def store_build(output: Path, no_valve: bool, given: Overrides) -> None:
    """Build the store of store-test as an FMU for Python hosts."""
    from ..store.build import store_fmu

    check_fmu_name(output)
    store = Store(**given)
    heater = f"a heater of {store.heater_power_w:g} W" if store.heater_power_w else "no heater"
    what = f"FMI 2, for Python hosts, a store of {store.volume_l:g} l with {heater}"
    save({output: [store_fmu(store, valve=not no_valve)]}, [], what)
