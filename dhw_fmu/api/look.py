"""Look at profiles: key figures, reports and comparisons."""

import dataclasses
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ..analysis import comparison
from ..analysis.charts import FIGURES, charts
from ..analysis.figure import static_figure
from ..analysis.names import title_of
from ..analysis.notebook import check_charts
from ..analysis.report import TitleBlock, report_page
from ..analysis.sections import Section
from ..analysis.statistics import LABELS, key_figures
from ..core.errors import refusal
from ..core.messages import at
from ..core.model import Model
from ..core.profile import Profile
from ..loading.models import PathLike
from ..loading.preset_limits import limits_of_profile
from ..store.brief import Brief
from ..store.peaks import has_flats
from ..writing.languages import check_language
from . import stores
from .calls import public, tell
from .charts import chart_type
from .results import Figures, Written, save
from .sources import Given, Source, notes_of, profile_of, profiles_of, taken_for

_MOST_SOURCES = 12


@public
def stats(source: Source, **overrides: Any) -> Figures:
    """What `Profile.stats` gives."""
    profile = profile_of(source, overrides)
    basis = [profile.model.volume_basis] if profile.model else []
    return Figures(key_figures(profile), notes_beside_peaks(profile), LABELS, basis)


def notes_beside_peaks(profile: Profile) -> list[str]:
    """The profile's notes, and the limits of its preset."""
    return [*profile.notes, *limits_of_profile(profile)]


@public
def write_report(
    sources: Source | Iterable[Source],
    path: PathLike,
    *,
    figure: str | Iterable[str] = (),
    language: str = "en",
    project: str = "",
    author: str = "",
    date: str = "",
    sizing: bool | Model | Profile = False,
    **overrides: Any,
) -> Written:
    """Write a report of one source or several, as `dhw-fmu report` does.

    Args:
        sources: A Profile, a Model, a preset's name or the path of a file, or a list of up to 12.
        path: An offline page (.html), or a figure (.png, .svg or .pdf).
        figure: The charts to show, as `Profile.plot` names them. Left out, all are shown.
        language: "en" or "de".
        project, author, date: For the page's title block.
        sizing: Whether the report begins with the store for the first source, and has its peaks.
            To size another Model or Profile, give that here.
        **overrides: Keys of the model, and arguments of `read_profile` and of `size_store`. An
            argument of `size_store`, such as `heater_power_w`, also adds the sizing.

    Returns:
        A list with the report's path. Each note is a ResultWarning.

    Example:
        >>> from dhw_fmu import write_report
        >>> write_report(["flats", "measured-uk"], "report.html", days=14, language="de")[0].name
        'report.html'
    """
    output, title_block = Path(path), TitleBlock(project, author, date)
    file_type, names = chart_type(output), [figure] if isinstance(figure, str) else list(figure)
    check_language(language)
    check_charts(names)
    if any(title_block) and file_type != "html":
        raise refusal(
            "{file}: a figure has no project, author or date. Write an .html file.", file=output
        )
    listed = (
        [sources] if isinstance(sources, str | os.PathLike | Model | Profile) else list(sources)
    )
    if not 0 < len(listed) <= _MOST_SOURCES:
        raise refusal(
            "a report holds 1 to {most} sources. Superpose some first.", most=_MOST_SOURCES
        )
    for_store = taken_for(Brief, overrides)
    profiles = _named_apart(listed, Given.of(overrides))
    tell(notes_of(profiles))
    sections = []
    first = profiles[0]
    if sizing or for_store:
        sized = sizing if isinstance(sizing, Model | Profile) else first.model or first
        sections = _sizing_sections(sized, for_store)
        if len(profiles) > 1:
            sections = [one._replace(title=at(one.title, title_of(first))) for one in sections]
    if file_type == "html":
        content = report_page(
            profiles,
            names or FIGURES,
            language,
            title_block=title_block,
            answer=sections[0] if sections else None,
            sections=sections[1:],
        )
    else:
        of_sections = [chart for section in sections for chart in section.charts]
        content = static_figure(
            [*charts(profiles, names or FIGURES), *of_sections], file_type, language
        )
    return save(
        {output: [content]}, ", ".join(profile.name for profile in profiles), language=language
    )


def _sizing_sections(source: Model | Profile, for_store: dict[str, Any]) -> list[Section]:
    """The answer comes first."""
    size = stores.size_store(source, curve=True, **for_store)
    tell(size.notes_on_text)
    if isinstance(source, Model) and has_flats(source):
        return [*size.for_a_report(), stores.peaks(source, households=source.households).section]
    return [*size.for_a_report()]


@public
def compare(a: Source, b: Source, **overrides: Any) -> Figures:
    """Measure how well one source agrees with another, as `dhw-fmu compare` does.

    Args:
        a, b: Each a Profile, a Model, a preset's name or the path of a file. b is the reference.
        **overrides: Keys of the model, and arguments of `read_profile`. Each source takes those
            that apply to it.

    Returns:
        A dict with the keys of `compare --json`, in which zero means alike. Its `notes` are those
        of both sources.

    Example:
        >>> from dhw_fmu import compare, generate
        >>> more, less = (generate("flats", daily_volume_l=litres) for litres in (220, 200))
        >>> round(compare(more, less)["volume_percent"])
        10
    """
    profiles = _named_apart([a, b], Given.of(overrides))
    return Figures(comparison.compare(*profiles), notes_of(profiles), comparison.LABELS)


def _named_apart(sources: Sequence[Source], given: Given) -> list[Profile]:
    """Profiles that share a name take that of their file, or else a number."""
    profiles = list(profiles_of(sources, given))
    names = [profile.name for profile in profiles]
    for place, source in enumerate(sources):
        if names.count(names[place]) > 1:
            is_path = isinstance(source, str | os.PathLike)
            name = str(source) if is_path else f"{names[place]} ({place + 1})"
            profiles[place] = dataclasses.replace(profiles[place], name=name)
    return profiles
