"""Commands that describe and compare profiles."""

import dataclasses
from pathlib import Path

import click

from ..analysis import comparison
from ..analysis.charts import FIGURES, charts
from ..analysis.figure import static_figure
from ..analysis.language import LANGUAGES
from ..analysis.report import report_page
from ..analysis.statistics import LABELS, key_figures
from ..core.errors import InputError
from ..core.profile import Profile
from ..formats.profile_settings import PROFILE_KEYS
from ..loading.models import is_model
from ..loading.presets import DEFAULT
from ..tables.options import ReadOptions
from .help import command
from .options import Overrides, json_option, output_option, setting_options, source_argument
from .output import print_figures, save
from .reading import profile_from, reading_options

_MOST_SOURCES = 12


@command()
@source_argument
@json_option
@setting_options
@reading_options
def stats(source: str, as_json: bool, overrides: Overrides, reading: ReadOptions) -> None:
    """Print the key figures of a SOURCE."""
    profile = profile_from(source, overrides, reading)
    print_figures(key_figures(profile), as_json, LABELS)
    if profile.model and not as_json:
        click.echo(profile.model.volume_basis)


@command()
@click.argument("sources", metavar="SOURCE...", nargs=-1)
@output_option("A page (.html), or a figure for papers (.png, .svg or .pdf).", "X.html")
@click.option(
    "--figure", "figures", multiple=True, type=click.Choice(FIGURES), help="Show only these charts."
)
@click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    default="en",
    help="English (the default) or German.",
)
@setting_options
@reading_options
def report(
    sources: tuple[str, ...],
    output: Path,
    figures: tuple[str, ...],
    language: str,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """Draw one SOURCE or several, as an offline page or as a figure."""
    file_type = output.suffix.lower()[1:]
    if file_type not in ("html", "htm", "png", "svg", "pdf"):
        raise InputError(f"{output}: the name must end in .html, .png, .svg or .pdf.")
    if len(sources) > _MOST_SOURCES:
        raise InputError(f"a report holds {_MOST_SOURCES} sources at most. Superpose some first.")
    profiles, figures = _profiles(sources or (DEFAULT,), overrides, reading), figures or FIGURES
    if file_type.startswith("htm"):
        content = report_page(profiles, figures, language)
    else:
        content = static_figure(list(charts(profiles, figures)), file_type, language)
    save({output: [content]}, sources, ", ".join(profile.name for profile in profiles))


@command()
@click.argument("a")
@click.argument("b")
@json_option
@setting_options
@reading_options
def compare(a: str, b: str, as_json: bool, overrides: Overrides, reading: ReadOptions) -> None:
    """Measure how well the source A agrees with the reference B. Zero is alike."""
    measures = comparison.compare(*_profiles((a, b), overrides, reading))
    print_figures(measures, as_json, comparison.LABELS)


def _profiles(
    sources: tuple[str, ...], overrides: Overrides, reading: ReadOptions
) -> list[Profile]:
    """Beside a model, a profile file takes only those settings that it can."""
    for_files = overrides
    if any(map(is_model, sources)):
        for_files = {k: v for k, v in overrides.items() if k.partition(".")[0] in PROFILE_KEYS}
    profiles = [profile_from(s, overrides if is_model(s) else for_files, reading) for s in sources]
    names = [profile.name for profile in profiles]
    return [
        dataclasses.replace(profile, name=source) if names.count(profile.name) > 1 else profile
        for profile, source in zip(profiles, sources, strict=True)
    ]
