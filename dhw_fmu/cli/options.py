"""The options that commands share, so that they mean the same everywhere."""

import functools
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from ..core.errors import InputError, located, shown
from ..loading.model_toml import parse_value
from ..loading.presets import DEFAULT

Command = Callable[..., None]
Decorator = Callable[[Command], Command]
Overrides = dict[str, Any]

model_argument = click.argument("model", default=DEFAULT)
source_argument = click.argument("source", default=DEFAULT)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def output_option(meaning: str, metavar: str = "PATH", **details: Any) -> Decorator:
    details.setdefault("required", "default" not in details)
    path = click.Path(path_type=Path)
    return click.option("-o", "--output", type=path, metavar=metavar, help=meaning, **details)


def option_group(name: str, make: Callable[..., object], *options: Decorator) -> Decorator:
    """Adds options, and hands the command one argument `name` that `make` makes of their values."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def grouped(**values: Any) -> None:
            command(**{name: make(**{key: values.pop(key) for key in keys})}, **values)

        before = len(getattr(grouped, "__click_params__", []))
        decorated: Any = grouped
        for option in reversed(options):
            decorated = option(decorated)
        keys = [parameter.name for parameter in decorated.__click_params__[before:]]
        return grouped

    return decorate


def _overrides(assignments: tuple[str, ...], seed: int | None) -> Overrides:
    overrides = {}
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        key = key.strip().lower()
        if not (key and equals):
            raise InputError(f"--set {shown(assignment)}: write KEY=VALUE, as in households=4.")
        with located(f"--set {key}"):
            overrides[key] = parse_value(key, text) if text.strip() else None
    return overrides if seed is None else overrides | {"seed": seed}


setting_options = option_group(
    "overrides",
    _overrides,
    click.option(
        "--set",
        "assignments",
        multiple=True,
        metavar="KEY=VALUE",
        help="Change a key of the model, dotted for tables; no VALUE removes it. Repeatable.",
    ),
    click.option("--seed", type=int, metavar="N", help="Another seed gives another year."),
)


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(f"Note: {note}", err=True)


def check_not_read(outputs: Iterable[Path], inputs: Iterable[str]) -> None:
    for output in filter(os.path.isfile, outputs):
        if any(os.path.isfile(name) and output.samefile(name) for name in inputs):
            raise InputError(f"{output}: this is an input, and would be lost. Choose another -o.")
