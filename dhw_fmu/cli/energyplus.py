"""The command that puts real draws into an EnergyPlus model."""

from pathlib import Path

import click

from ..core.as_text import grouped, step_text
from ..core.messages import as_typed
from ..core.units import MAX_SEED
from ..hosts.energyplus.retrofit import Row, retrofit
from ..loading.models import load_model
from .help import command, example
from .numbers import whole_between
from .options import output_option, tell
from .output import save

_PATH = click.Path(path_type=Path)
_HEADINGS = ("Tap", "Households", "l/day before", "after", "Peak l/h before", "after")


@command(
    epilog=example(
        "dhw-fmu energyplus block.idf -o block_new.idf",
        'dhw-fmu energyplus block.idf -o block_new.idf --model flats --tap "Flat*" --seed 2',
    )
)
@click.argument("source", type=_PATH, metavar="IN.idf")
@output_option("The new model. Its table of draws is written beside it.", "OUT.idf")
@click.option(
    "--model",
    metavar="MODEL",
    help="Take the kinds of draw and their times from this preset or model file, and not from "
    "each tap's schedule.",
)
@click.option(
    "--tap",
    "tap_names",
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
def energyplus(
    source: Path,
    output: Path,
    model: str | None,
    tap_names: tuple[str, ...],
    seed: int | None,
    weather: Path | None,
) -> None:
    """Put real draws into the taps of your EnergyPlus model.

    Each tap keeps its yearly volume, and its schedule becomes the probability of a draw. IN.idf
    is not changed. It may also be an epJSON file.
    """
    seeded = {} if seed is None else {"seed": seed}
    loaded = load_model(model, **seeded) if model else None
    result = retrofit(source, output, loaded, seeded.get("seed", 1), tap_names, weather)
    count = len(result.rows)
    what = f"{count} tap{'s' * (count != 1)} with draws at {step_text(result.step_s)}"
    inputs = [*result.inputs, *filter(None, (model, weather))]
    save(result.files, map(str, inputs), what if count else "no tap was changed")
    if result.rows:
        _print_table(result.rows)
    for name, reason in result.left:
        click.echo(f'"{name}" is left as it is: {as_typed(reason)}')
    tell([*(loaded.notes if loaded else ()), *result.notes])


def _print_table(rows: list[Row]) -> None:
    lines = [_HEADINGS] + [
        (name, str(households or "as before"), *(grouped(figure, 1) for figure in figures))
        for name, households, *figures in rows
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for name, *cells in lines:
        click.echo("  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]))
