"""Commands for hot-water stores."""

from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from ..api import stores
from ..api.options import (
    CSV_STYLES,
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
_HEADING = "More options for the store"


# The FMU's descriptions lean on the row above them and on its column of units.
_MEANINGS = {
    "volume_l": "The litres in the tank, outside the coil",
    "insulation_w_per_m_k": "Thermal conductivity of the insulation",
    "coil_diameter_m": "Outer diameter of the coil's pipe",
    "coil_wall_m": "Wall thickness of the coil's pipe",
    "heater_power_w": "The heat output of the heater, in W",
    "set_temp_c": "The temperature at which the heater stops",
    "band_k": "How far the store cools before the heater starts",
    "ambient_temp_c": "The temperature of the room",
    "nodes": "The number of layers in the tank",
    "step_s": "The time step during draws. Between draws it is 30 times as long",
}


def _setting_option(name: str, default: str = "") -> Decorator:
    setting = _SETTINGS[name]
    about = _MEANINGS.get(name, setting.metadata["help"])
    meaning = f"{about}. Default: {default or setting.default}."
    kind = WHOLE if setting.type is int else NUMBER
    return click.option(f"--{name.replace('_', '-')}", type=kind, help=meaning)


def _tank_options(names: Iterable[str]) -> Decorator:
    return option_group(*map(_setting_option, names), heading=_HEADING)


def _brief_options(usable_percent: float, *more: Decorator) -> Decorator:
    return option_group(
        click.option(
            "--heater-power-w",
            type=NUMBER,
            help="The heat output of the heater, in W.",
        ),
        click.option("--volume-l", type=NUMBER, help="The whole volume of the store, in litres."),
        click.option(
            "--usable-percent",
            type=NUMBER,
            help=f"The share of the store that gives hot water. Default: {usable_percent}.",
        ),
        click.option(
            "--blocked",
            multiple=True,
            metavar="HH:MM-HH:MM",
            help="Hours in which the heater may not run. You can give this several times.",
        ),
        *more,
        _setting_option(
            "set_temp_c", "the model's supply temperature, which is 60 unless you set it"
        ),
        *map(_setting_option, ("band_k", "ambient_temp_c")),
        click.option(
            "--loss-w",
            type=NUMBER,
            help="The standing loss. Default: that of 4 cm of foam.",
        ),
        heading=_HEADING,
    )


sizing_options = _brief_options(
    Brief.usable_percent,
    click.option(
        "--margin-percent",
        type=NUMBER,
        help="Allow for this much more water than the source draws. Default: the model's, or 0.",
    ),
    click.option(
        "--seeds",
        type=whole_between(1, MAX_YEARS),
        help=f"How many random years to simulate, from --seed on. Default: {YEARS}.",
    ),
)
_valve_option = click.option(
    "--no-valve", is_flag=True, help="Tap the coil without a mixing valve."
)


@command(
    "store-test",
    everyday="--volume-l --start-temp-c",
    epilog=example("dhw-fmu store-test eu-l --volume-l 300"),
)
@source_argument
@_valve_option
@json_option
@_tank_options(name for name in _SETTINGS if name not in stores.HEATER_SETTINGS)
@setting_options
@reading_options
def store_test_command(source: str, as_json: bool, **options: Any) -> None:
    """Test a charged store with the first day of a SOURCE.

    The store has no heater, and gives its heat through a coil, as in the test of Spur (2006).
    """
    show(stores.store_test(source, **options), as_json)


@command(
    "store-load",
    everyday="--volume-l --heater-power-w --households -o",
    epilog=example("dhw-fmu store-load flats --volume-l 200 --heater-power-w 3000 -o load.csv"),
)
@source_argument
@output_option("A CSV file for the heater's load at each step.", "X.csv", required=False)
@click.option(
    "--format",
    type=click.Choice(CSV_STYLES),
    metavar="NAME",
    help="Take csv-deutsch for a German Excel, or csv-de for that with English headers. "
    "Default: csv.",
)
@json_option
@_brief_options(stores.ALL_USABLE_PERCENT)
@setting_options
@reading_options
def store_load(source: str, as_json: bool, **options: Any) -> None:
    """Calculate the load on a store's heater.

    The store serves the draws of a SOURCE. Give its volume and its heater, here or in the model's
    [sizing].
    """
    show(stores.store_load(source, **options), as_json)


@command(
    "store-size",
    everyday="--households --heater-power-w --volume-l --blocked -o --language",
    epilog=example(
        "dhw-fmu store-size flats --households 12 --heater-power-w 10000",
        "dhw-fmu store-size flats --households 12 --blocked 17:00-19:00 -o store.svg",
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


@command(
    "store-build",
    everyday="-o --volume-l --heater-power-w",
    epilog=example("dhw-fmu store-build --heater-power-w 3000 -o store.fmu"),
)
@output_option("The FMU to write.", "X.fmu")
@_valve_option
@_tank_options(_SETTINGS)
def store_build(output: Path, **options: Any) -> None:
    """Build the store of store-test as an FMU for Python hosts."""
    click.echo(stores.build_store_fmu(output, **options).text)
