"""Commands for models and profile files."""

import hashlib
from pathlib import Path

import click

from ..core.errors import InputError, located
from ..core.profile import Profile
from ..core.total import Total
from ..engines.generation import check_feasible, generate
from ..formats.dhwcalc.ini import ini_file
from ..formats.options import WriteOptions
from ..formats.registry import check_writable, find_format, rendered
from ..formats.sources import as_profile, load_source
from ..loading import presets
from ..loading.models import model_text, model_with
from ..tables.options import ReadOptions
from ..writing.summary import full_summary
from .help import command, example
from .options import (
    Overrides,
    model_argument,
    output_option,
    setting_options,
    setting_options_without,
    tell,
)
from .output import save
from .reading import profile_from, reading_options
from .writing import step_option, writing_options

_profile_output = output_option("The file to write. With --format dhwcalc, this is a folder.")


@command(
    "generate",
    epilog=example(
        "dhw-fmu generate flats --households 24 -o block.txt",
        "dhw-fmu generate family.toml --step 15min --format csv-de -o family.csv",
    ),
)
@model_argument
@_profile_output
@writing_options
@setting_options
def generate_command(
    model: str, output: Path, format: str | None, writing: WriteOptions, overrides: Overrides
) -> None:
    """Generate the draws of a MODEL, and write them as a table."""
    loaded = model_with(model, overrides)
    check_writable(loaded, output, format, writing)
    profile = generate(loaded)
    tell(profile.notes)
    save(rendered(profile, output, format, writing), [model], full_summary(profile))


@command("presets", epilog=example("dhw-fmu presets"))
def presets_command() -> None:
    """List the built-in models."""
    for name in presets.names():
        click.echo(f"{name:<17}{presets.description(name)}")


@command(epilog=example("dhw-fmu init flats --households 24 -o block.toml"))
@model_argument
@output_option("The model file to write, X.toml, or X.ini for DHWcalc.", "X.toml")
@click.option("--force", is_flag=True, help="Replace the file if there is one.")
@setting_options
def init(model: str, output: Path, force: bool, overrides: Overrides) -> None:
    """Write a MODEL as a file that you can edit, or as an .ini file for DHWcalc."""
    if output.suffix.lower() not in (".toml", ".ini"):
        raise InputError(f"{output}: the name must end in .toml, or in .ini for DHWcalc.")
    if output.exists() and not force:
        raise InputError(f"{output}: this file exists. Choose another name, or give --force.")
    loaded = model_with(model, overrides)
    check_feasible(loaded)
    is_named = loaded.is_named
    if output.suffix.lower() == ".ini":
        with located(output):
            text, notes = ini_file(loaded, loaded.name if is_named else output.stem)
        what = "load it in DHWcalc under Save/Load properties"
    else:
        text, notes = model_text(loaded, None if is_named else output.stem), []
        what = f'edit it, then run: dhw-fmu generate "{output}" -o "{output.stem}.txt"'
    tell(dict.fromkeys([*loaded.notes, *notes]))
    save({output: [text.encode()]}, [], what)


@command(epilog=example("dhw-fmu convert meter.csv --decimal comma -o meter.xlsx"))
@click.argument("file")
@_profile_output
@writing_options
@step_option
@reading_options
@setting_options_without("step_s")
def convert(
    file: str,
    output: Path,
    format: str | None,
    writing: WriteOptions,
    step_s: int | None,
    reading: ReadOptions,
    overrides: Overrides,
) -> None:
    """Write a profile FILE in another format or at another step."""
    find_format(format, output, writing)
    profile = _resampled(profile_from(file, overrides, reading), step_s)
    save(rendered(profile, output, format, writing), [file], full_summary(profile))


@command(
    epilog=example(
        "dhw-fmu generate --seed 1 -o a.txt",
        "dhw-fmu generate --seed 2 -o b.txt",
        "dhw-fmu superpose a.txt b.txt -o sum.txt",
    )
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@_profile_output
@writing_options
@step_option
@reading_options
@setting_options_without("step_s")
def superpose(
    files: tuple[str, ...],
    output: Path,
    format: str | None,
    writing: WriteOptions,
    step_s: int | None,
    reading: ReadOptions,
    overrides: Overrides,
) -> None:
    """Add up several profile files, as DHWcalc's SUPERPON.EXE does."""
    find_format(format, output, writing)
    total = None
    seen: dict[bytes, str] = {}
    told: set[str] = set()
    for file in files:
        profile = as_profile(load_source(file, overrides, reading))
        tell(note for note in profile.notes if note not in told)
        told.update(profile.notes)
        digest = hashlib.sha256(profile.flow_l_per_h.data).digest()
        if digest in seen:
            click.echo(
                f"Warning: {file} and {seen[digest]} are identical, so all their draws coincide "
                "and the sum has unrealistic peaks. Use different seeds.",
                err=True,
            )
        seen[digest] = file
        with located(file):
            total = Total(profile) if total is None else total.add(profile)
    assert total
    profile = _resampled(total.profile(output.stem), step_s)
    tell(note for note in profile.notes if note not in told)
    save(rendered(profile, output, format, writing), files, full_summary(profile))


def _resampled(profile: Profile, step_s: int | None) -> Profile:
    return profile.resample(step_s or profile.step_s)
