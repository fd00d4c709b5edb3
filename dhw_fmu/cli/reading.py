"""The options for reading people's files, which all commands share."""

from typing import Any

import click

from ..core.flags import Flag
from ..core.messages import Message, at, joined
from ..core.profile import Profile
from ..core.steps import parse_step
from ..formats.sources import as_profile, load_source
from ..loading.models import is_model
from ..tables.checks import needless_notes
from ..tables.options import CHOICES, ReadOptions
from ..tables.questions import OpenQuestion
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
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, by name or number."),
    click.option(
        "--where",
        multiple=True,
        metavar="COLUMN=VALUE",
        help="Read only these rows, such as those of one sensor. You can give this several times.",
    ),
    click.option(
        "--column",
        multiple=True,
        metavar="NAME",
        help="The column of the water or heat, by header or number. Several are added up.",
    ),
    click.option(
        "--unit",
        metavar="UNIT",
        help="The unit of the values, such as l/min, m3 or kWh. For a meter's count, m3-total.",
    ),
    _choice("decimal", "The decimal mark."),
    click.option(
        "--draws", is_flag=True, help="Each row is one draw, with its start, volume and duration."
    ),
    _choice(
        "gaps", "Missing rows and empty cells mean no flow, or a flow lasts until the next row."
    ),
    _choice("outliers", "Leave out or keep values that are impossible beside the rest."),
    click.option("--time-column", metavar="NAME", help="The column of the times, or none."),
    _choice("time_unit", "The unit of a time or duration that is only a number."),
    click.option(
        "--time-zone", metavar="ZONE", help="The building's time zone, such as Europe/Berlin."
    ),
    _choice("date_order", "The order of day and month in dates such as 01/02/2027."),
    _choice("stamps", "Whether a time stamp marks the start or the end of its step."),
    click.option(
        "--input-step", metavar="STEP", help="The step of a file without times, such as 6min."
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
            unused = Message("{flag} is not used for it.", flag=Flag(question.option))
            tell([at(source, joined([question.problem, unused], " "))])
        return profile_from(source, overrides, reading.without(question.option), shared)
    tell(profile.notes)
    if is_model(source) and not shared:
        tell(needless_notes(reading.given))
    return profile
