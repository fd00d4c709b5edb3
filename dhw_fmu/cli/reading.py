"""The options for reading people's files, which all commands share."""

from typing import Any

import click

from ..api.options import READING
from ..core.flags import flag_name
from .help import READING_HEADING
from .options import Decorator, option_group


def _option(name: str) -> Decorator:
    about = READING[name]
    details: dict[str, Any] = {"help": about.help, "multiple": about.repeats}
    if about.choices:
        details["type"] = click.Choice(about.choices, case_sensitive=False)
    elif about.metavar:
        details["metavar"] = about.metavar
    else:
        details["is_flag"] = True
    return click.option(flag_name(name), name, **details)


reading_options = option_group(*map(_option, READING), heading=READING_HEADING)
