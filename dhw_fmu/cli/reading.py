"""The options for reading people's files, which all commands share."""

from typing import Any

import click

from ..core.profile import Profile
from ..core.steps import parse_step
from ..formats.sources import as_profile, load_source
from ..loading.models import is_model
from ..tables.options import CHOICES, ReadOptions
from ..tables.questions import Flag, OpenQuestion
from .options import Decorator, Overrides, option_group, tell


def _reading(input_step: str | None, **others: Any) -> ReadOptions:
    given = {option: value for option, value in others.items() if value != ()}
    return ReadOptions(parse_step(input_step) if input_step else None, **given)


def _choice(option: str, meaning: str) -> Decorator:
    choices = click.Choice(CHOICES[option], case_sensitive=False)
    return click.option(f"--{option.replace('_', '-')}", type=choices, help=meaning)


reading_options = option_group(
    "reading",
    _reading,
    click.option("--sheet", metavar="NAME", help="Sheet of a workbook: its name or number."),
    click.option(
        "--where",
        multiple=True,
        metavar="COLUMN=VALUE",
        help="Take only these rows, as of one among several sensors. Repeatable.",
    ),
    click.option(
        "--column",
        multiple=True,
        metavar="NAME",
        help="Column of a file's flow: its header or number. Several are added up.",
    ),
    click.option(
        "--unit", metavar="UNIT", help="Unit of a file's values: l/min, m3, m3-total, kWh, ..."
    ),
    _choice("decimal", "A file's decimal mark."),
    click.option("--draws", is_flag=True, help="Each row is one draw: start, volume, duration."),
    _choice("gaps", "Missing rows and empty cells mean no flow, or a flow holds to the next row."),
    _choice("outliers", "Leave out or keep values that are impossible beside the rest."),
    click.option("--time-column", metavar="NAME", help="Column of a file's times, or none."),
    _choice("time_unit", "What a bare number counts that is a time or a duration."),
    click.option(
        "--time-zone", metavar="ZONE", help="Where a file's clock time is, such as Europe/Berlin."
    ),
    _choice("date_order", "Order of day and month in dates such as 01/02/2027."),
    _choice("stamps", "What a time stamp marks."),
    click.option(
        "--input-step", metavar="STEP", help="Step of a file without times, such as 6min."
    ),
    heading="Options for reading a file (a message tells you when one is needed)",
)


def profile_from(
    source: str, overrides: Overrides, reading: ReadOptions, shared: bool = False
) -> Profile:
    """With `shared`, the options are for several sources, so one that does not fit gets a note."""
    try:
        profile = as_profile(load_source(source, overrides, reading))
    except OpenQuestion as question:
        if not (shared and question.needless):
            raise
        if not is_model(source):
            tell([f"{source}: {question.problem} {Flag(question.option)} is not used for it."])
        return profile_from(source, overrides, reading.without(question.option), shared)
    tell(profile.notes)
    return profile
