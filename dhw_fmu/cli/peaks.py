"""The command for peaks against the number of flats."""

from pathlib import Path

import click

from ..core.errors import located
from ..engines.generation import generate
from ..loading.models import model_with
from ..store import peaks
from ..store.brief import MAX_YEARS
from ..store.sections import peaks_section
from ..store.settings import check_range
from .help import command, example
from .numbers import NUMBER, whole_between
from .options import Overrides, json_option, setting_options
from .showing import chart_option, language_option, show_section

_FLATS = 100  # for a model of one home


@command("peaks", epilog=example("dhw-fmu peaks flats --households 12 -o peaks.svg"))
@click.argument("model", default="flats")
@click.option(
    "--percentile",
    type=NUMBER,
    default=peaks.PERCENTILE,
    help=f"Among the days' peaks; 100 takes a year's highest [{peaks.PERCENTILE}]",
)
@click.option(
    "--seeds",
    type=whole_between(1, MAX_YEARS),
    help="How many random years to average [3 to 30, more for few flats]",
)
@chart_option
@language_option
@json_option
@setting_options
def peaks_command(
    model: str,
    percentile: float,
    seeds: int | None,
    output: Path | None,
    language: str,
    as_json: bool,
    overrides: Overrides,
) -> None:
    """Give the peaks and the simultaneity factor for 1 to N flats.

    N is --households, or the model's own number. For a model of one home it is 100. Left out, the
    MODEL is flats.
    """
    check_range("--percentile", percentile, 50, 100)
    building = model_with(model, overrides)
    if building.households == 1 and "households" not in overrides and peaks.has_flats(building):
        building = peaks.with_flats(building, _FLATS)
    with located(model):
        result = peaks.peaks(building, percentile=percentile, years=seeds)
    figures = peaks.figures(result) if as_json else None
    section = peaks_section(result)
    show_section(section, figures, output, language, model, lambda: generate(building))
