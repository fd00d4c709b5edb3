"""Commands that describe and compare profiles."""

import dataclasses
from pathlib import Path

import click

from ..analysis import comparison
from ..analysis.charts import FIGURES, charts
from ..analysis.figure import static_figure
from ..analysis.names import title_of
from ..analysis.report import TitleBlock, report_page
from ..analysis.sections import Section
from ..analysis.statistics import LABELS, key_figures
from ..core.errors import InputError
from ..core.messages import at
from ..core.profile import Profile
from ..formats.profile_settings import PROFILE_KEYS
from ..loading.models import is_model
from ..loading.presets import DEFAULT
from ..store.brief import Brief
from ..store.peaks import has_flats, peaks
from ..store.sections import peaks_section, sizing_section
from ..store.sizing import sizing
from ..tables.options import ReadOptions
from .help import command, example
from .options import (
    Overrides,
    json_option,
    option_group,
    output_option,
    setting_options,
    source_argument,
)
from .output import print_figures, save
from .reading import profile_from, reading_options
from .showing import chart_type, language_option, tell_with_flags
from .store import sizing_options

_MOST_SOURCES = 12


@command(
    epilog=example("dhw-fmu stats flats --households 24", "dhw-fmu stats meter.csv --decimal comma")
)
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


@command(
    epilog=example(
        'dhw-fmu report flats --households 6 --sizing --project "Lindenweg 4" -o report.html',
        "dhw-fmu report meter.csv flats --decimal comma --figure mean-day -o day.png",
    )
)
@click.argument("sources", metavar="SOURCE...", nargs=-1)
@output_option("A page (.html), or a figure for papers (.png, .svg or .pdf).", "X.html")
@click.option(
    "--figure", "figures", multiple=True, type=click.Choice(FIGURES), help="Show only these charts."
)
@language_option
@option_group(
    "title_block",
    TitleBlock,
    click.option("--project", default="", help="The project's name, as the page's heading."),
    click.option("--author", default="", help="Who made the report."),
    click.option("--date", default="", help="The report's date, such as 2027-03-15."),
)
@click.option(
    "--sizing",
    "with_sizing",
    is_flag=True,
    help="Add the store's curve and the peaks of the first SOURCE. Any option for the store does "
    "so too.",
)
@sizing_options
@setting_options
@reading_options
def report(
    sources: tuple[str, ...],
    output: Path,
    figures: tuple[str, ...],
    language: str,
    title_block: TitleBlock,
    with_sizing: bool,
    given: Overrides,
    overrides: Overrides,
    reading: ReadOptions,
) -> None:
    """Draw one SOURCE or several, as an offline page or as a figure."""
    file_type, brief = chart_type(output), Brief(**given)
    if any(title_block) and file_type != "html":
        raise InputError(f"{output}: a figure has no project, author or date. Write an .html file.")
    if len(sources) > _MOST_SOURCES:
        raise InputError(f"a report holds {_MOST_SOURCES} sources at most. Superpose some first.")
    profiles, figures = _profiles(sources or (DEFAULT,), overrides, reading), figures or FIGURES
    sections = _sizing_sections(profiles, brief) if with_sizing or given else []
    if file_type == "html":
        content = report_page(
            profiles, figures, language, title_block=title_block, sections=sections
        )
    else:
        drawn = [*charts(profiles, figures), *(chart for one in sections for chart in one.charts)]
        content = static_figure(drawn, file_type, language)
    save({output: [content]}, sources, ", ".join(profile.name for profile in profiles))


def _sizing_sections(profiles: list[Profile], brief: Brief) -> list[Section]:
    first = profiles[0]
    source = first.model or first
    sections = [sizing_section(sizing(source, brief, curve=True))]
    tell_with_flags(note for note in sections[0].notes if note not in first.notes)
    if first.model and has_flats(first.model):
        sections.append(peaks_section(peaks(first.model)))
    if len(profiles) > 1:
        return [one._replace(title=at(one.title, title_of(first))) for one in sections]
    return sections


@command(epilog=example("dhw-fmu compare flats meter.csv --decimal comma"))
@click.argument("a")
@click.argument("b")
@json_option
@setting_options
@reading_options
def compare(a: str, b: str, as_json: bool, overrides: Overrides, reading: ReadOptions) -> None:
    """Measure how well the source A agrees with the reference B. Zero means that they are alike."""
    measures = comparison.compare(*_profiles((a, b), overrides, reading))
    print_figures(measures, as_json, comparison.LABELS)


def _profiles(
    sources: tuple[str, ...], overrides: Overrides, reading: ReadOptions
) -> list[Profile]:
    """Beside a model, a profile file takes only those settings that it can."""
    for_files = overrides
    if any(map(is_model, sources)):
        for_files = {k: v for k, v in overrides.items() if k.partition(".")[0] in PROFILE_KEYS}
    profiles = [
        profile_from(s, overrides if is_model(s) else for_files, reading, shared=len(sources) > 1)
        for s in sources
    ]
    names = [profile.name for profile in profiles]
    return [
        dataclasses.replace(profile, name=source) if names.count(profile.name) > 1 else profile
        for profile, source in zip(profiles, sources, strict=True)
    ]
