"""Commands that describe and compare profiles."""

from pathlib import Path
from typing import Any

import click

from ..api import look
from ..api.options import FIGURES, UNNAMED
from .help import command, example
from .options import json_option, language_option, output_option, setting_options, source_argument
from .reading import reading_options
from .store import sizing_options
from .terminal import show


@command(
    everyday="--households --persons --json",
    epilog=example(
        "dhw-fmu stats flats --households 24", "dhw-fmu stats meter.csv --decimal comma"
    ),
)
@source_argument
@json_option
@setting_options
@reading_options
def stats(source: str, as_json: bool, **options: Any) -> None:
    """Print the key figures of a preset, a model file or a profile file."""
    show(look.stats(source, **options), as_json)


@command(
    everyday="-o --households --sizing --project --language",
    epilog=example(
        'dhw-fmu report flats --households 6 --sizing --project "Mill" -o mill.html',
        "dhw-fmu report meter.csv flats --decimal comma --figure mean-day -o day.png",
    ),
)
@click.argument("sources", metavar="SOURCE...", nargs=-1)
@output_option("A page (.html), or a figure for papers (.png, .svg or .pdf).", "X.html")
@click.option(
    "--figure",
    multiple=True,
    type=click.Choice(FIGURES),
    metavar="NAME",
    help=f"Show only this chart: {', '.join(FIGURES)}. You can give this several times.",
)
@language_option
@click.option("--project", default="", help="The project's name, as the page's heading.")
@click.option("--author", default="", help="Who made the report.")
@click.option("--date", default="", help="The report's date, such as 2027-03-15.")
@click.option(
    "--sizing",
    is_flag=True,
    help="Size a store for the first SOURCE, and add its peaks. Any option for the store "
    "does so too.",
)
@sizing_options
@setting_options
@reading_options
def report(sources: tuple[str, ...], output: Path, **options: Any) -> None:
    """Write a report with charts of one SOURCE or several."""
    click.echo(look.write_report(sources or UNNAMED, output, **options).text)


@command(everyday="--json", epilog=example("dhw-fmu compare flats meter.csv --decimal comma"))
@click.argument("a")
@click.argument("b")
@json_option
@setting_options
@reading_options
def compare(a: str, b: str, as_json: bool, **options: Any) -> None:
    """Measure how well the source A agrees with the reference B.

    Each is a preset, a model file or a profile file. A figure of zero means that they are alike.
    """
    show(look.compare(a, b, **options), as_json)
