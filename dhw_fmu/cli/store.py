"""Commands for hot-water stores."""

from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from ..api import stores
from ..api.options import (
    MAX_YEARS,
    YEARS,
    Brief,
    Store,
)
from .help import command, example
from .numbers import NUMBER, WHOLE, whole_between
from .options import (
    Decorator,
    chart_option,
    json_option,
    language_option,
    option_group,
    output_option,
    setting_options,
    source_argument,
)
from .reading import reading_options
from .terminal import show

_SETTINGS = {setting.name: setting for setting in fields(Store)}
_HEADING = "Options for the store"


def _setting_option(name: str, default: str = "") -> Decorator:
    setting = _SETTINGS[name]
    meaning = f"{setting.metadata['help']} [{default or setting.default}]"
    kind = WHOLE if setting.type is int else NUMBER
    return click.option(f"--{name.replace('_', '-')}", type=kind, help=meaning)


def _tank_options(names: Iterable[str]) -> Decorator:
    return option_group(*map(_setting_option, names), heading=_HEADING)


def _brief_options(usable_percent: float, *more: Decorator) -> Decorator:
    return option_group(
        click.option(
            "--heater-power-w",
            type=NUMBER,
            help="Heat output of the heater, in W",
        ),
        click.option("--volume-l", type=NUMBER, help="Whole volume of the store, in litres"),
        click.option(
            "--usable-percent",
            type=NUMBER,
            help=f"Share of the store that gives hot water [{usable_percent}]",
        ),
        click.option(
            "--blocked",
            multiple=True,
            metavar="HH:MM-HH:MM",
            help="Hours in which the heater may not run. You can give this several times.",
        ),
        *more,
        _setting_option("set_temp_c", "the supply's, which is 60 unless you set it"),
        *map(_setting_option, ("band_k", "ambient_temp_c")),
        click.option(
            "--loss-w",
            type=NUMBER,
            help="Standing loss [that of 4 cm of foam]",
        ),
        heading=_HEADING,
    )


sizing_options = _brief_options(
    Brief.usable_percent,
    click.option(
        "--margin-percent",
        type=NUMBER,
        help="Allow for this much more water than the source draws [the model's, or 0]",
    ),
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
@_tank_options(name for name in _SETTINGS if name not in stores.HEATER_SETTINGS)
@setting_options
@reading_options
def store_test_command(source: str, as_json: bool, **options: Any) -> None:
    """Tap a charged store with the first day of a SOURCE, as in the test of Spur (2006)."""
    show(stores.store_test(source, **options), as_json)


@command(
    "store-load",
    epilog=example("dhw-fmu store-load flats --volume-l 200 --heater-power-w 3000 -o load.csv"),
)
@source_argument
@output_option("A CSV file for the heater's load at each step.", "X.csv", required=False)
@click.option("--format", type=click.Choice(["csv", "csv-de"]), help="csv-de has decimal commas.")
@json_option
@_brief_options(stores.ALL_USABLE_PERCENT)
@setting_options
@reading_options
def store_load(source: str, as_json: bool, **options: Any) -> None:
    """Calculate the load on the heater of a store that serves a SOURCE."""
    show(stores.store_load(source, **options), as_json)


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
def store_size(source: str, as_json: bool, **options: Any) -> None:
    """Find the store for a heater, or the heater for a store.

    Give --heater-power-w or --volume-l. With both, you see in how many years they are enough. With
    neither, both are proposed. What you leave out comes from the model's [sizing].
    """
    show(stores.size_store(source, **options), as_json)


@command("store-build", epilog=example("dhw-fmu store-build --heater-power-w 3000 -o store.fmu"))
@output_option("The FMU to write.", "X.fmu")
@_valve_option
@_tank_options(_SETTINGS)
def store_build(output: Path, **options: Any) -> None:
    """Build the store of store-test as an FMU for Python hosts."""
    click.echo(stores.build_store_fmu(output, **options).text)
