"""The types of options that take a number, read as everywhere else: 2,5 and 1 000 are numbers."""

import math
from collections.abc import Callable
from typing import Any

import click

from ..core.as_text import grouped, shown
from ..core.errors import InputError, located
from ..core.numbers import read_number
from ..core.steps import parse_step


class Typed(click.ParamType):  # type: ignore[type-arg]  # generic only in the newest click
    """An option whose text `read` turns into a value. A fault names the option."""

    def __init__(self, name: str, read: Callable[[str], Any]) -> None:
        self.name, self.read = name, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not isinstance(value, str):
            return value  # a default
        with located(param.opts[-1] if param else self.name):
            return self.read(value)


def _finite_number(text: str) -> float:
    number = read_number(text)
    if not math.isfinite(number):
        raise InputError(f"{shown(text)} is too large.")
    return number


def _whole_number(text: str) -> int:
    if text.strip().isdecimal() and len(text) < 100:
        return int(text)  # a float would round a long seed
    number = _finite_number(text)
    if not number.is_integer():
        raise InputError(f"{shown(text)} is not a whole number.")
    return int(number)


def whole_between(lowest: int, highest: int | None = None) -> Typed:
    def read(text: str) -> int:
        number = _whole_number(text)
        if number < lowest:
            raise InputError(f"give at least {lowest}, not {number}.")
        if highest is not None and number > highest:
            raise InputError(f"give at most {grouped(highest)}, not {number}.")
        return number

    return Typed("N", read)


NUMBER = Typed("X", _finite_number)
WHOLE = Typed("N", _whole_number)
STEP = Typed("STEP", parse_step)
