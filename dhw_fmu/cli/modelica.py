"""The command that writes the Modelica library."""

from pathlib import Path
from typing import Any

import click

from ..api.inputs import write_modelica
from .help import command, example
from .options import model_argument, output_option, setting_options
from .reading import reading_options


@command(
    everyday="-o",
    epilog=example(
        "dhw-fmu modelica -o DHW", "dhw-fmu modelica family.toml -o libraries/FamilyDHW"
    ),
)
@model_argument
@output_option("The folder to write. The package takes its name.", "DIR")
@setting_options
@reading_options
def modelica(model: str, output: Path, **options: Any) -> None:
    """Write a Modelica library for Dymola or OpenModelica.

    Its blocks generate the year when the simulation starts. You choose the number of households in
    their dialog, and either a preset or your own MODEL. A profile file in place of the model is
    played as it is.
    """
    click.echo(write_modelica(model, output, **options).text)
