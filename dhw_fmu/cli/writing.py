"""The options for writing a profile, which all commands share."""

import click

from ..api.options import COLUMN_GROUPS, FORMATS, OUTPUT_UNITS
from .numbers import STEP
from .options import Command, option_group

_writing_details = option_group(
    click.option(
        "--columns", metavar="A,B", help=f"The columns to write: {', '.join(COLUMN_GROUPS)}."
    ),
    click.option(
        "--field", metavar="Fw.d", help="The number format for TRNSYS Type 9, such as F7.1."
    ),
    click.option(
        "--output-unit", metavar="UNIT", help=f"The unit of the flow: {', '.join(OUTPUT_UNITS)}."
    ),
)


def writing_options(command: Command, default: str | None = None) -> Command:
    chosen = default or "by the file's ending"
    meaning = f"One of {', '.join(FORMATS)}. Default: {chosen}."
    format_option = click.option("--format", default=default, metavar="NAME", help=meaning)
    return format_option(_writing_details(command))


step_option = click.option(
    "--step", "step_s", type=STEP, help="Change to this time step, such as 15min. No water is lost."
)
