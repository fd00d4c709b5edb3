"""Commands for models and profile files."""

from pathlib import Path
from typing import Any

import click

from ..api.files import write_sum
from ..api.inputs import write_profile
from ..api.start import load_model, presets, save_model
from .help import command, example
from .options import model_argument, output_option, setting_options, setting_options_without
from .reading import reading_options
from .writing import step_option, writing_options

_profile_output = output_option("The file to write. With --format dhwcalc, this is a folder.")


@command(
    "generate",
    everyday="-o --households --persons --year --step --format",
    epilog=example(
        "dhw-fmu generate flats --households 24 -o block.txt",
        "dhw-fmu generate family.toml --step 15min --format csv-deutsch -o family.csv",
    ),
)
@model_argument
@_profile_output
@writing_options
@setting_options
def generate_command(model: str, output: Path, set: dict[str, Any], **options: Any) -> None:
    """Generate the draws of a MODEL, and write them as a table.

    MODEL is a preset or a model file. To list the presets, type: dhw-fmu presets
    """
    click.echo(write_profile(load_model(model, set=set), output, **options).text)


@command("presets", epilog=example("dhw-fmu presets"))
def presets_command() -> None:
    """List the built-in models."""
    for name, description in presets().items():
        click.echo(f"{name:<17}{description}")


@command(
    everyday="-o --households --persons --force",
    epilog=example("dhw-fmu init flats --households 24 -o block.toml"),
)
@model_argument
@output_option("The model file to write, X.toml, or X.ini for DHWcalc.", "X.toml")
@click.option("--force", is_flag=True, help="Replace the file if there is one.")
@setting_options
def init(model: str, output: Path, force: bool, **options: Any) -> None:
    """Write a MODEL as a file that you can edit, or as an .ini file for DHWcalc."""
    click.echo(save_model(load_model(model, **options), output, force).text)


@command(
    everyday="-o --format --step",
    epilog=example("dhw-fmu convert meter.csv --decimal comma -o meter.xlsx"),
)
@click.argument("file")
@_profile_output
@writing_options
@step_option
@reading_options
@setting_options_without("step_s")
def convert(file: str, output: Path, **options: Any) -> None:
    """Write a profile FILE in another format or at another step."""
    click.echo(write_sum([file], output, **options).text)


@command(
    everyday="-o --format --step",
    epilog=example(
        "dhw-fmu generate --seed 1 -o a.txt",
        "dhw-fmu generate --seed 2 -o b.txt",
        "dhw-fmu superpose a.txt b.txt -o sum.txt",
    ),
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@_profile_output
@writing_options
@step_option
@reading_options
@setting_options_without("step_s")
def superpose(files: tuple[str, ...], output: Path, **options: Any) -> None:
    """Add up several profile files, as DHWcalc's SUPERPON.EXE does."""
    click.echo(write_sum(files, output, name=output.stem, **options).text)
