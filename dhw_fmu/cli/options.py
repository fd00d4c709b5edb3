"""The options that commands share, so that they mean the same everywhere."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..api.calls import listener
from ..api.options import LANGUAGES, UNNAMED, parse_value
from ..core.as_text import shown
from ..core.errors import located, refusal
from .numbers import NUMBER, STEP, WHOLE_KEY
from .terminal import Terminal

Command = Callable[..., None]
Decorator = Callable[[Command], Command]
Keywords = dict[str, Any]


def or_unnamed(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str:
    """As a callback, since click would turn a default into plain text."""
    return UNNAMED if name is None else name


model_argument = click.argument("model", required=False, callback=or_unnamed)
source_argument = click.argument("source", required=False, callback=or_unnamed)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")


def output_option(meaning: str, metavar: str = "PATH", **details: Any) -> Decorator:
    details.setdefault("required", "default" not in details)
    path = click.Path(path_type=Path)
    return click.option("-o", "--output", type=path, metavar=metavar, help=meaning, **details)


def _speak(_context: click.Context, _parameter: click.Parameter, language: str) -> str:
    if isinstance(terminal := listener(), Terminal):
        terminal.language = language
    return language


language_option = click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    default="en",
    is_eager=True,  # so that a fault in any other option is told in it
    callback=_speak,
    help="Write in English (the default) or in German.",
)
chart_option = output_option(
    "Write the chart as a figure (.png, .svg or .pdf), or in a report (.html).",
    "X.svg",
    required=False,
)


def _given(**values: Any) -> Keywords:
    """Without the options that were left out, so that the function's own defaults hold."""
    return {name: value for name, value in values.items() if value not in (None, ())}


def option_group(
    *options: Decorator, heading: str = "", make: Callable[..., Keywords] = _given
) -> Decorator:
    """Adds options, whose values reach the command as the keywords that `make` makes of them.

    With a `heading`, the help lists them apart from the command's own.
    """

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def grouped(**values: Any) -> None:
            command(**make(**{key: values.pop(key) for key in keys}), **values)

        before = len(getattr(grouped, "__click_params__", []))
        decorated: Any = grouped
        for option in reversed(options):
            decorated = option(decorated)
        added = decorated.__click_params__[before:]
        keys = [parameter.name for parameter in added]
        for parameter in added:
            parameter.heading = heading
        return grouped

    return decorate


def _overrides(assignments: tuple[str, ...], seed: int | None, **short: Any) -> Keywords:
    overrides = dict(map(_key_and_value, assignments))
    for name, value in short.items():
        key = name.removeprefix("model_")  # the store has a step_s of its own
        if value is not None and overrides.setdefault(key, value) != value:
            raise refusal(
                "{flag} and {other} disagree. Give only one.",
                flag=_SHORT_FORMS[key][0],
                other=f"--set {key}",
            )
    return {"set": overrides if seed is None else overrides | {"seed": seed}}


def _key_and_value(assignment: str) -> tuple[str, Any]:
    key, equals, text = assignment.partition("=")
    key = key.strip().lower()
    if not (key and equals):
        raise refusal("--set {text}: write KEY=VALUE, as in households=4.", text=shown(assignment))
    with located(f"--set {key}"):
        return key, parse_value(key, text) if text.strip() else None


# The keys that have an option of their own: its flag, its type and its help.
_SHORT_FORMS = {
    "households": ("--households", WHOLE_KEY, "The number of flats or homes."),
    "persons": ("--persons", NUMBER, "The number of people in the whole building."),
    "daily_volume_l": ("--daily-volume-l", NUMBER, "Litres a day in the whole building."),
    "year": ("--year", WHOLE_KEY, "The calendar year, for weekdays and holidays."),
    "step_s": ("--step", STEP, "The time step, such as 6min or 1h."),
}


def setting_options_without(*keys: str) -> Decorator:
    """For a command that gives the flags of `keys` a meaning of its own, or has no use for them."""
    return option_group(
        *(
            click.option(flag, f"model_{key}", type=kind, help=meaning)
            for key, (flag, kind, meaning) in _SHORT_FORMS.items()
            if key not in keys
        ),
        click.option("--seed", type=WHOLE_KEY, help="Another seed gives another random year."),
        click.option(
            "--set",
            "assignments",
            multiple=True,
            metavar="KEY=VALUE",
            help="Change any key of the model, as in --set temperatures.tap_temp_c=50. "
            "An empty VALUE removes the key. You can give this option several times.",
        ),
        heading="More options for the model",
        make=_overrides,
    )


setting_options = setting_options_without()
