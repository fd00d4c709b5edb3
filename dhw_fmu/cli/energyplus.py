"""The command that puts real draws into an EnergyPlus model."""

from pathlib import Path
from typing import Any

import click

from ..api.inputs import add_draws_to_idf
from ..core.units import MAX_SEED
from .help import command, example
from .numbers import whole_between
from .options import output_option

_PATH = click.Path(path_type=Path)


@command(
    everyday="-o --model --tap --seed",
    epilog=example(
        "dhw-fmu energyplus block.idf -o new.idf",
        'dhw-fmu energyplus block.idf -o new.idf --model flats --tap "Flat*"',
    ),
)
@click.argument("source", type=_PATH, metavar="IN.idf")
@output_option("The new model. Its table of draws is written beside it.", "OUT.idf")
@click.option(
    "--model",
    metavar="MODEL",
    help="Take the draws and their times from this preset or model file, not from each tap's "
    "schedule.",
)
@click.option(
    "--tap",
    multiple=True,
    metavar="NAME",
    help="Change only this tap. * stands for any text. You can give this option several times.",
)
@click.option(
    "--seed", type=whole_between(0, MAX_SEED), help="Another seed gives another random year."
)
@click.option(
    "--weather",
    type=_PATH,
    metavar="EPW",
    help="The weather file. It matters only for a leap year, or if the model takes holidays, "
    "weekdays or daylight saving from it.",
)
def energyplus(source: Path, output: Path, **options: Any) -> None:
    """Put real draws into the taps of your EnergyPlus model.

    Each tap keeps its yearly volume, and its schedule becomes the probability of a draw. IN.idf
    is not changed. It may also be an epJSON file.
    """
    click.echo(add_draws_to_idf(source, output, **options).text)
