"""The command that writes the Modelica library."""

from pathlib import Path

import click

from ..hosts.modelica.folder import check_package_folder, full_name, write_package
from ..tables.options import ReadOptions
from ..writing.summary import full_summary
from .help import command, example
from .options import Overrides, model_argument, output_option, setting_options
from .reading import profile_from, reading_options


@command(
    epilog=example("dhw-fmu modelica -o DHW", "dhw-fmu modelica family.toml -o libraries/FamilyDHW")
)
@model_argument
@output_option("The folder to write. The package takes its name.", "DIR")
@setting_options
@reading_options
def modelica(model: str, output: Path, overrides: Overrides, reading: ReadOptions) -> None:
    """Write a Modelica library for Dymola or OpenModelica.

    Its blocks generate the year when the simulation starts. You choose the number of households in
    their dialog, and either a preset or your own MODEL. A profile file in place of the model is
    played as it is.
    """
    check_package_folder(output)
    profile = profile_from(model, overrides, reading)
    write_package(profile, output)
    click.echo(f"Wrote {output}: Modelica library, {full_summary(profile)}")
    click.echo(
        f"Open {output / 'package.mo'} in your Modelica tool, and simulate "
        f"{full_name(output)}.Examples.WaterHeater."
    )
