"""Commands that build FMUs."""

from pathlib import Path

import click

from ..core.as_text import amount
from ..fmu.build import RUNTIMES, check_fmu_name, chosen_runtime, fmu_files
from ..formats.options import WriteOptions
from ..formats.registry import rendered
from ..formats.type9 import flow_field
from ..hosts.modelica.folder import check_package_folder, write_package
from ..tables.options import ReadOptions
from ..writing.files import write_files
from ..writing.summary import full_summary
from .help import command, example
from .numbers import WHOLE
from .options import (
    Overrides,
    check_not_read,
    output_option,
    setting_options,
    source_argument,
    tell,
)
from .output import save
from .reading import profile_from, reading_options

# The file, its runtime and FMI version, and the tools that it is for.
_KINDS = (
    ("dhw_fmi2.fmu", "standalone", 2, "Dymola, OpenModelica, Simulink, any FMI 2 host"),
    ("dhw_fmi1.fmu", "standalone", 1, "EnergyPlus, with dhw_fmi1_import.idf"),
    ("dhw_fmi3.fmu", "standalone", 3, "FMI 3 hosts"),
    ("dhw_python.fmu", "python", 2, "Python hosts; days and year are parameters too"),
)
_LIBRARY = "DHW"


@command(
    epilog=example(
        "dhw-fmu build flats --households 24 -o flats.fmu --runtime standalone",
        "dhw-fmu build family.toml -o house.fmu --fmi 3 --inputs",
    )
)
@source_argument
@output_option("The FMU to write.", "X.fmu")
@click.option(
    "--runtime",
    type=click.Choice(RUNTIMES),
    help="Take standalone for Dymola, Simulink and OpenModelica; it needs nothing installed. "
    "The default, python, runs only in a Python program such as FMPy.",
)
@click.option(
    "--fmi",
    type=click.Choice(["1", "2", "3"]),
    default="2",
    help="FMI version, 2 by default. 1 (for EnergyPlus) and 3 are standalone.",
)
@click.option(
    "--inputs", is_flag=True, help="Make the cold-water and supply temperatures inputs, in degC."
)
@click.option(
    "--variants",
    type=WHOLE,
    default=1,
    metavar="N",
    help="Let the parameter variant choose among N years (standalone).",
)
@setting_options
@reading_options
def build(
    source: str,
    output: Path,
    runtime: str | None,
    fmi: str,
    inputs: bool,
    variants: int,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """Build an FMU of a SOURCE: a preset, a model file or a profile file."""
    check_fmu_name(output)
    runtime = chosen_runtime(runtime, int(fmi), variants)
    profile = profile_from(source, overrides, reading)
    kind = "for Python hosts" if runtime == "python" else "standalone"
    years = f", {variants} variants" if variants > 1 else ""
    files = fmu_files(profile, output, runtime, int(fmi), inputs, variants)
    if fmi == "1" and " " in output.name:
        tell(["EnergyPlus cannot unpack an FMU with a space in its name. Use _ instead."])
    save(files, [source], f"FMI {fmi}, {kind}{years}, {full_summary(profile)}")
    if runtime == "python":
        click.echo("For Dymola, Simulink or OpenModelica, build with --runtime standalone.")


@command(context_settings={"help_option_names": ["-h", "--help"]})
@source_argument
@output_option("The folder to write to; dist by default.", "DIR", default="dist")
@setting_options
@reading_options
def build_all(source: str, output: Path, overrides: Overrides, reading: ReadOptions) -> None:
    """Build every kind of FMU, the Modelica library and a Type 9 file, and check the FMUs."""
    from ..fmu.check import check_fmu

    profile = profile_from(source, overrides, reading)
    files = dict(rendered(profile, output / "dhw.txt", "type9", WriteOptions()))
    for name, runtime, fmi, _ in _KINDS:
        files |= fmu_files(profile, output / name, runtime, fmi, inputs=False, variants=1)
    check_not_read(files, [source])
    check_package_folder(output / _LIBRARY)
    write_files(files)
    write_package(profile, output / _LIBRARY)
    click.echo(f"Wrote {output}: {full_summary(profile)}")
    for name, runtime, _, tools in _KINDS:
        litres = check_fmu(output / name, runtime, profile)
        checked = "cannot be run here" if litres is None else f"checked: {amount(litres)} l in FMPy"
        click.echo(f"  {name:<16}{tools} ({checked})")
    click.echo(f"  {_LIBRARY:<16}Modelica library for Dymola and OpenModelica; open package.mo")
    click.echo(f"  {'dhw.txt':<16}TRNSYS Type 9 ({flow_field(profile)}), with dhw_type9.dck")
