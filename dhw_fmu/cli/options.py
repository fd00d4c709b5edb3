"""The options that commands share, so that they mean the same everywhere."""

import functools
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from ..core.as_text import shown
from ..core.errors import InputError, located
from ..core.messages import as_typed
from ..loading.model_toml import parse_value
from ..loading.presets import DEFAULT
from .numbers import NUMBER, STEP, WHOLE

Command = Callable[..., None]
Decorator = Callable[[Command], Command]
Overrides = dict[str, Any]

model_argument = click.argument("model", default=DEFAULT)
source_argument = click.argument("source", default=DEFAULT)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")


def output_option(meaning: str, metavar: str = "PATH", **details: Any) -> Decorator:
    details.setdefault("required", "default" not in details)
    path = click.Path(path_type=Path)
    return click.option("-o", "--output", type=path, metavar=metavar, help=meaning, **details)


def option_group(
    name: str, make: Callable[..., object], *options: Decorator, heading: str = ""
) -> Decorator:
    """Adds options, and hands the command one argument `name` that `make` makes of their values.

    With a `heading`, the help lists them apart from the command's own.
    """

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def grouped(**values: Any) -> None:
            command(**{name: make(**{key: values.pop(key) for key in keys})}, **values)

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


def _overrides(assignments: tuple[str, ...], seed: int | None, **short: Any) -> Overrides:
    overrides = dict(map(_key_and_value, assignments))
    for name, value in short.items():
        key = name.removeprefix("model_")  # the store has a step_s of its own
        if value is not None and overrides.setdefault(key, value) != value:
            raise InputError(f"{_SHORT_FORMS[key][0]} and --set {key} disagree. Give only one.")
    return overrides if seed is None else overrides | {"seed": seed}


def _key_and_value(assignment: str) -> tuple[str, Any]:
    key, equals, text = assignment.partition("=")
    key = key.strip().lower()
    if not (key and equals):
        raise InputError(f"--set {shown(assignment)}: write KEY=VALUE, as in households=4.")
    with located(f"--set {key}"):
        return key, parse_value(key, text) if text.strip() else None


# The keys that have an option of their own: its flag, its type and its help.
_SHORT_FORMS = {
    "households": ("--households", WHOLE, "The number of flats or homes."),
    "persons": ("--persons", NUMBER, "The number of people in the whole building."),
    "daily_volume_l": ("--daily-volume-l", NUMBER, "Litres a day in the whole building."),
    "year": ("--year", WHOLE, "The calendar year, which sets weekdays and holidays."),
    "step_s": ("--step", STEP, "The time step of the profile, such as 6min or 1h."),
}


def setting_options_without(*keys: str) -> Decorator:
    """For a command that gives the flags of `keys` a meaning of its own, or has no use for them."""
    return option_group(
        "overrides",
        _overrides,
        *(
            click.option(flag, f"model_{key}", type=kind, help=meaning)
            for key, (flag, kind, meaning) in _SHORT_FORMS.items()
            if key not in keys
        ),
        click.option("--seed", type=WHOLE, help="Another seed gives another random year."),
        click.option(
            "--set",
            "assignments",
            multiple=True,
            metavar="KEY=VALUE",
            help="Change any key of the model, as in --set temperatures.tap_temp_c=50. "
            "An empty VALUE removes the key. You can give this option several times.",
        ),
        heading="Options for the model",
    )


setting_options = setting_options_without()


def tell(notes: Iterable[str]) -> None:
    context = click.get_current_context(silent=True)
    if context and isinstance(context.obj, list):  # the page runs the command, and words them
        context.obj.extend(notes)
        return
    for note in notes:
        click.echo(f"Note: {as_typed(note)}", err=True)


def check_not_read(outputs: Iterable[Path], inputs: Iterable[str]) -> None:
    for output in filter(os.path.isfile, outputs):
        if any(os.path.isfile(name) and output.samefile(name) for name in inputs):
            raise InputError(f"{output}: this is an input, and would be lost. Choose another -o.")
