"""The options for reading people's files, which all commands share."""

from typing import Any

import click

from ..core.profile import Profile
from ..formats.sources import as_profile, load_source
from ..tables.options import ReadOptions, parse_step
from .options import Overrides, option_group, tell


def _reading(input_step: str | None, **others: Any) -> ReadOptions:
    return ReadOptions(parse_step(input_step) if input_step else None, **others)


reading_options = option_group(
    "reading",
    _reading,
    click.option(
        "--input-step", metavar="STEP", help="Step of a file without times, such as 6min."
    ),
    click.option(
        "--unit", metavar="UNIT", help="Unit of a file's values: l/min, m3, m3-total, ..."
    ),
    click.option("--column", metavar="NAME", help="Column of a file's flow: its header or number."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="A file's decimal mark."),
    click.option("--stamps", type=click.Choice(["start", "end"]), help="What a time stamp marks."),
)


def profile_from(source: str, overrides: Overrides, reading: ReadOptions) -> Profile:
    profile = as_profile(load_source(source, overrides, reading))
    tell(profile.notes)
    return profile
