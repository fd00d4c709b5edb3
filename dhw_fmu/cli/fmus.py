"""Commands that build FMUs."""

from pathlib import Path
from typing import Any

import click

from ..api.inputs import write_fmu, write_for_all_tools
from ..api.options import RUNTIMES
from .help import command, example
from .numbers import WHOLE
from .options import output_option, setting_options, source_argument
from .reading import reading_options


@command(
    everyday="-o --runtime --households --persons --year",
    epilog=example(
        "dhw-fmu build flats --households 24 -o flats.fmu --runtime standalone",
        "dhw-fmu build family.toml -o house.fmu --fmi 3 --inputs",
    ),
)
@source_argument
@output_option("The FMU to write.", "X.fmu")
@click.option(
    "--runtime",
    type=click.Choice(RUNTIMES),
    metavar="NAME",
    help="Take standalone for Dymola, Simulink or OpenModelica. The default, python, runs only in "
    "a Python program.",
)
@click.option(
    "--fmi",
    type=click.Choice(["1", "2", "3"]),
    default="2",
    help="The FMI version. 1 (for EnergyPlus) and 3 are always standalone. Default: 2.",
)
@click.option(
    "--inputs", is_flag=True, help="Make the cold-water and supply temperatures inputs, in degC."
)
@click.option(
    "--variants",
    type=WHOLE,
    default=1,
    metavar="N",
    help="Let the FMU's parameter variant choose among N random years. The FMU is then standalone.",
)
@setting_options
@reading_options
def build(source: str, output: Path, fmi: str, **options: Any) -> None:
    """Build an FMU of a SOURCE: a preset, a model file or a profile file."""
    click.echo(write_fmu(source, output, fmi=int(fmi), **options).text)


@command(
    everyday="-o --households --persons --year",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@source_argument
@output_option("The folder to write to. Default: dist.", "DIR", default="dist")
@setting_options
@reading_options
def build_all(source: str, output: Path, **options: Any) -> None:
    """Build every kind of FMU, the Modelica library and a Type 9 file, and check the FMUs."""
    click.echo(write_for_all_tools(source, output, **options).text)
