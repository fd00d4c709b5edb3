"""What the commands write and print."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import click

from ..core.as_text import figure_text
from ..formats.registry import Rendered
from ..writing.files import Files, write_files
from .options import check_not_read, tell


def save(files: Files, inputs: Iterable[str], what: str) -> None:
    """Write the files, and say what the first of them is and what their format notes."""
    check_not_read(files, list(inputs))
    first, *others = write_files(files)
    click.echo(f"Wrote {first}: {what}")
    if others:
        click.echo(f"Beside it: {', '.join(path.name for path in others)}")
    if isinstance(files, Rendered):
        tell(files.notes)


def print_figures(
    figures: Mapping[str, Any], as_json: bool, labels: Mapping[str, str] | None = None
) -> None:
    if as_json:
        click.echo(json.dumps(figures, indent=2))
        return
    labels = labels or {key: key for key in figures}
    width = max(map(len, labels.values()))
    for key, label in labels.items():
        click.echo(f"{label:<{width}}  {figure_text(figures[key]):>11}")
