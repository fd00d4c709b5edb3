"""Shows a result as text or JSON, and writes its charts."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import click

from ..analysis.figure import static_figure
from ..analysis.language import LANGUAGES
from ..analysis.report import report_page
from ..analysis.sections import Section, section_text
from ..core.errors import InputError
from ..core.profile import Profile
from ..store.sizing import NO_CIRCULATION
from ..writing.files import write_files
from .options import check_not_read, output_option, tell
from .output import print_figures

_FILE_TYPES = {".html": "html", ".htm": "html", ".png": "png", ".svg": "svg", ".pdf": "pdf"}


def chart_type(path: Path) -> str:
    if path.suffix.lower() not in _FILE_TYPES:
        raise InputError(f"{path}: the name must end in .html, .png, .svg or .pdf.")
    return _FILE_TYPES[path.suffix.lower()]


language_option = click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    default="en",
    help="Write the file in English (the default) or German.",
)
chart_option = output_option(
    "Write the chart as a figure (.png, .svg or .pdf), or in a report (.html).",
    "X.svg",
    required=False,
    callback=lambda _context, _option, path: path and chart_type(path) and path,
)


def tell_with_flags(notes: Iterable[str]) -> None:
    """A report's note names no option, but in a terminal it should say what to type."""
    advice = "Add it with --set circulation.loss_per_household_w=100."
    tell(f"{note} {advice}" if note == NO_CIRCULATION else note for note in notes)


def show_section(
    section: Section,
    figures: Mapping[str, Any] | None,
    output: Path | None,
    language: str,
    source: str,
    profile: Callable[[], Profile],
) -> None:
    """With `figures`, those are printed as JSON. Only a report needs the `profile`."""
    tell_with_flags(section.notes)
    if output:
        check_not_read([output], [source])
        if chart_type(output) == "html":
            content = report_page([profile()], language=language, sections=[section])
        elif section.charts:
            content = static_figure(section.charts, chart_type(output), language)
        else:
            raise InputError(f"{output}: a single point makes no chart. Raise --households.")
        write_files({output: [content]})
    if figures is None:
        click.echo(section_text(section))
    else:
        print_figures(figures, as_json=True)
    if output:
        click.echo(f"Wrote {output}: {section.title.lower()}", err=figures is not None)
