"""The command for peaks against the number of flats."""

from typing import Any

import click

from ..api.options import MAX_YEARS, PERCENTILE
from ..api.stores import peaks
from .help import command, example
from .numbers import NUMBER, whole_between
from .options import chart_option, json_option, language_option, setting_options
from .terminal import show


@command(
    "peaks",
    everyday="--households -o --language",
    epilog=example("dhw-fmu peaks flats --households 12 -o peaks.svg"),
)
@click.argument("model", default="flats")
@click.option(
    "--percentile",
    type=NUMBER,
    default=PERCENTILE,
    help="The share of the days that stay within the peaks. 100 gives a year's highest. "
    f"Default: {PERCENTILE}.",
)
@click.option(
    "--seeds",
    type=whole_between(1, MAX_YEARS),
    help="How many random years to average. Default: 3 to 30, more for few flats.",
)
@chart_option
@language_option
@json_option
@setting_options
def peaks_command(model: str, as_json: bool, **options: Any) -> None:
    """Give the peaks and the simultaneity factor for 1 to N flats.

    N is --households, or the model's own number. For a model of one home, the table goes on to 100
    such homes. Left out, the MODEL is flats.
    """
    show(peaks(model, **options), as_json)
