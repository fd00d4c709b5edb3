"""Commands for hot-water stores."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import fields
from pathlib import Path

import click

from ..core.errors import InputError, located
from ..core.steps import resampled
from ..fmu.build import check_fmu_name
from ..formats.csv_table import csv_bytes
from ..formats.sources import load_source
from ..store.day_test import store_test
from ..store.load import Demand
from ..store.settings import Store
from ..store.sizing import finest, sizes, step_notes
from ..tables.options import ReadOptions
from ..writing.files import write_files
from ..writing.summary import figure_text
from .help import command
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
from .progress import progress_bar
from .reading import profile_from, reading_options

_SETTINGS = {setting.name: setting for setting in fields(Store)}
_HEATER = ("heater_power_w", "set_temp_c", "band_k")


def _store_options(names: Iterable[str], no_default: Iterable[str] = ()) -> Decorator:
    """Hands the command `given`, the settings of a Store that the user gave."""
    options = []
    for setting in map(_SETTINGS.__getitem__, names):
        default = "" if setting.name in no_default else f" [{setting.default}]"
        flag, meaning = f"--{setting.name.replace('_', '-')}", setting.metadata["help"] + default
        options.append(click.option(flag, type=setting.type, metavar="X", help=meaning))
    return option_group(
        "given", lambda **all: {k: v for k, v in all.items() if v is not None}, *options
    )


_valve_option = click.option(
    "--no-valve", is_flag=True, help="Tap the coil without a mixing valve."
)
_loss_option = click.option(
    "--loss-w", type=float, metavar="X", help="Standing loss [from 4 cm of foam around the volume]"
)
_SIZES = ("volume_l", "heater_power_w")
_plain_store_options = _store_options(("volume_l", *_HEATER, "ambient_temp_c"), no_default=_SIZES)


@command("store-test")
@source_argument
@_valve_option
@json_option
@_store_options(name for name in _SETTINGS if name not in _HEATER)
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


@command("store-load")
@source_argument
@output_option("A CSV file for the heater's load at each step.", "X.csv", required=False)
@click.option("--format", type=click.Choice(["csv", "csv-de"]), help="csv-de has decimal commas.")
@json_option
@_plain_store_options
@_loss_option
@setting_options
@reading_options
def store_load(
    source: str,
    output: Path | None,
    format: str | None,
    as_json: bool,
    given: Overrides,
    loss_w: float | None,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """The load on the heater of a store that serves a SOURCE."""
    if not all(size in given for size in _SIZES):
        raise InputError('give --volume-l and --heater-power-w. "store-size" finds either one.')
    if output and output.suffix.lower() != ".csv":
        raise InputError(f"{output}: the name must end in .csv.")
    store, loaded = Store(**given), load_source(source, overrides, reading)
    fine = finest(loaded)
    tell([*fine.notes, *step_notes(fine)])
    load = Demand(fine, store, loss_w).load(store.volume_l, store.heater_power_w)
    if output:
        check_not_read([output], [source])
        profile, each = fine.resample(loaded.step_s), loaded.step_s // fine.step_s
        columns = {
            "demand_w": profile.heat_flow_w,
            "heater_w": resampled(load.heater_w, fine.step_s, profile.step_s),
            "content_kwh": load.content_kwh[each - 1 :: each],
        }
        write_files(
            {output: csv_bytes({"time": profile.time_stamps(), **columns}, format == "csv-de")}
        )
        click.echo(f"Wrote {output}: demand, heater load and the store's content", err=as_json)
    print_figures(load.figures, as_json)


@command("store-size")
@source_argument
@click.option(
    "--seeds", type=click.IntRange(1, 1000), metavar="N", help="Size for N years, from --seed on."
)
@json_option
@_plain_store_options
@_loss_option
@setting_options
@reading_options
def store_size(
    source: str,
    seeds: int | None,
    as_json: bool,
    given: Overrides,
    loss_w: float | None,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """The smallest store for a heater, or the smallest heater for a store."""
    if sum(size in given for size in _SIZES) != 1:
        raise InputError("give either --volume-l or --heater-power-w; the other is found.")
    (sought,) = set(_SIZES) - given.keys()
    store, loaded = Store(**given), load_source(source, overrides, reading)
    with progress_bar(seeds or 1, "year") if seeds else nullcontext() as bar:
        figures, notes = sizes(
            loaded, store, loss_w, sought, seeds, bar.update if bar else lambda: None
        )
    tell(notes)
    each = [value for value in figures.values() if isinstance(value, list)]
    print_figures(
        figures, as_json, {key: key for key, value in figures.items() if value not in each}
    )
    if each and not as_json:
        low, high, size = (figure_text(x) for x in (min(each[0]), max(each[0]), figures[sought]))
        unit = _SETTINGS[sought].metadata["unit"]
        click.echo(
            f"The {seeds} years need {low} to {high} {unit}. "
            f"Recommended: {size} {unit}, which meets all."
        )


@command("store-build")
@output_option("The FMU to write.", "X.fmu")
@_valve_option
@_store_options(_SETTINGS)
def store_build(output: Path, no_valve: bool, given: Overrides) -> None:
    """Build the store of store-test as an FMU for Python hosts."""
    from ..store.build import store_fmu

    check_fmu_name(output)
    store = Store(**given)
    heater = f"a heater of {store.heater_power_w:g} W" if store.heater_power_w else "no heater"
    what = f"FMI 2, for Python hosts, a store of {store.volume_l:g} l with {heater}"
    save({output: [store_fmu(store, valve=not no_valve)]}, [], what)
