"""The command that fits a model to a meter."""

from pathlib import Path
from typing import Any

import click

from ..api.options import LENDER
from ..api.start import write_fitted_model
from .help import command, example
from .numbers import WHOLE
from .options import language_option, output_option, setting_options_without
from .reading import reading_options


@command(
    everyday="-o --households --report --language",
    epilog=example(
        "dhw-fmu generate measured-uk --set days=60 --step 5min -o record.csv",
        "dhw-fmu fit record.csv -o fitted.toml --report fitted.html",
    ),
)
@click.argument("file")
@output_option("The model file to write.", "X.toml")
@click.option("--force", is_flag=True, help="Replace the model file if it exists.")
@click.option("--households", type=WHOLE, help="The number of flats or homes behind the meter.")
@click.option(
    "--preset",
    default=LENDER,
    metavar="MODEL",
    help="The model whose kinds of draw are used if the meter does not show single draws. "
    f"Default: {LENDER}.",
)
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    metavar="X.html",
    help="Also write a report that compares the meter with the model.",
)
@language_option
@reading_options
@setting_options_without("households", "persons", "daily_volume_l", "step_s")
def fit(file: str, output: Path, **options: Any) -> None:
    """Fit a model to the readings of a water meter or heat meter.

    FILE needs two weeks or more, with a reading every hour or more often. Use --set for what the
    file does not say: name, year, start_day, temperatures.KEY and calendar.KEY.
    """
    click.echo(write_fitted_model(file, output, **options).text)
