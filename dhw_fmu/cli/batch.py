"""Commands that make many profiles."""

import functools
from pathlib import Path
from typing import Any

import click

from ..api.many import generate_district, generate_series
from ..api.options import DEFAULT
from ..core.as_text import shown
from ..core.errors import InputError
from .help import command, example
from .numbers import whole_between
from .options import model_argument, or_unnamed, output_option, setting_options
from .writing import writing_options


@command(
    everyday="--vary -o --format --step",
    epilog=example("dhw-fmu series single-family --vary seed=1:3 --step 6min -o house.txt"),
)
@model_argument
@click.option(
    "--vary",
    required=True,
    metavar="KEY=VALUES",
    help="The key and its values: seed=1:20, persons=2:8:2 (in steps of 2) or persons=[2,5].",
)
@output_option("The files get numbers: house.txt gives house_001.txt and so on.")
@writing_options
@setting_options
def series(model: str, output: Path, **options: Any) -> None:
    """Write numbered profiles of a MODEL in which one setting varies."""
    click.echo(generate_series(model, output, **options).text)


@command(
    everyday="-o --model --year --step --sum-only",
    epilog=example("dhw-fmu district district.csv -o quarter --year 2027 --step 15min"),
)
@click.argument("table", type=click.Path(path_type=Path))
@output_option("The folder to write to.", "DIR")
@click.option(
    "--model",
    callback=or_unnamed,
    metavar="MODEL",
    help=f"The preset or model file for rows that name none. Default: {DEFAULT}.",
)
@click.option(
    "--map",
    multiple=True,
    metavar="YOURS=OURS",
    callback=lambda _context, _option, pairs: _mapping(pairs),
    help="Give one of your headers a key (WE=households), or one of your building types a preset "
    "(MFH=flats). With nothing after the =, it is left out. You can give this several times.",
)
@click.option(
    "--sheet",
    multiple=True,
    metavar="NAME",
    help="The sheet of a workbook to read. Give this several times to add up several sheets.",
)
@click.option("--sum-only", is_flag=True, help="Write only the sum and the summary.")
@click.option(
    "--jobs", type=whole_between(1), help="The number of processes. Default: one for each core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Work on a running Dask cluster instead.")
@click.option(
    "--wait-s",
    type=whole_between(0),
    help="Stop if that cluster has no worker for so many seconds. Without this, it waits.",
)
@functools.partial(writing_options, default="type9")
@setting_options
def district(table: Path, output: Path, jobs: int | None, **options: Any) -> None:
    """Write each building of a TABLE, their sum and a summary.

    TABLE is a CSV file or a workbook with one building a row. Its columns are name, model and any
    keys of a model file. If you run the command again, it skips the finished buildings.
    """
    generate_district(table, output, jobs=jobs or 0, **options)


def _mapping(pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if not pair.rpartition("=")[0].strip():
            raise InputError(f"--map {shown(pair)}: write HEADER=KEY, as in Wohnungen=households.")
    return {own.strip(): ours.strip() for own, _, ours in (p.rpartition("=") for p in pairs)}
