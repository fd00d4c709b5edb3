"""Writes the charts of a result, as a figure or in a report."""

from collections.abc import Callable
from pathlib import Path

from ..analysis.figure import static_figure
from ..analysis.report import report_page
from ..analysis.sections import Section
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.profile import Profile
from .results import Written, save

_FILE_TYPES = {".html": "html", ".htm": "html", ".png": "png", ".svg": "svg", ".pdf": "pdf"}


def chart_type(path: Path) -> str:
    if path.suffix.lower() not in _FILE_TYPES:
        raise refusal("{file}: the name must end in .html, .png, .svg or .pdf.", file=path)
    return _FILE_TYPES[path.suffix.lower()]


def write_charts(
    section: Section,
    path: Path,
    language: str,
    profile: Callable[[], Profile],
    answer: Section | None = None,
) -> Written:
    """Only a report needs the `profile`, and has an `answer` on its first sheet."""
    if chart_type(path) == "html":
        content = report_page([profile()], language=language, answer=answer, sections=[section])
    elif section.charts:
        content = static_figure(section.charts, chart_type(path), language)
    else:
        raise refusal(
            "{file}: a single point makes no chart. Raise {flag}.",
            file=path,
            flag=Flag("households"),
        )
    title = (answer or section).title
    return save({path: [content]}, title.lower() if language == "en" else title, language=language)
