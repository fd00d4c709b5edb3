"""The types of options that take a number, read as everywhere else: 2,5 and 1 000 are numbers."""

import math
from collections.abc import Callable
from typing import Any

import click

from ..api.calls import tell
from ..core.as_text import grouped, shown
from ..core.errors import located, refusal
from ..core.numbers import Doubtful, Meanable, notes_on_doubt, typed_number
from ..core.steps import parse_step


class Typed(click.ParamType):  # type: ignore[type-arg]  # generic only in the newest click
    """An option whose text and name `read` turns into a value. A fault names the option."""

    def __init__(self, name: str, read: Callable[[str, str], Any]) -> None:
        self.name, self.read = name, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not isinstance(value, str):
            return value  # a default
        flag = param.opts[-1] if param else self.name
        with located(flag):
            return self.read(value, flag)


def _finite_number(text: str, flag: str) -> float:
    """The function that gets it settles one that is typed like 1.500."""
    number = typed_number(text, flag)
    if not math.isfinite(number):
        raise refusal("{text} is too large.", text=shown(text))
    return number


def _whole_number(text: str, flag: str, highest: float = math.inf) -> int:
    if text.strip().isdecimal() and len(text) < 100:
        return int(text)  # a float would round a long seed
    number = _finite_number(text, flag)
    tell(notes_on_doubt(number, flag, Meanable(0, highest, is_whole=True)))
    if not number.is_integer():
        raise refusal("{text} is not a whole number.", text=shown(text))
    return int(number)


def _whole_key(text: str, flag: str) -> float:
    """For a key of the model, which settles a doubt as it does for any other."""
    number = _finite_number(text, flag)
    return number if isinstance(number, Doubtful) else _whole_number(text, flag)


def whole_between(lowest: int, highest: int | None = None) -> Typed:
    def read(text: str, flag: str) -> int:
        number = _whole_number(text, flag, highest or math.inf)
        if number < lowest:
            raise refusal("give at least {least}, not {number}.", least=lowest, number=number)
        if highest is not None and number > highest:
            raise refusal(
                "give at most {most}, not {number}.", most=grouped(highest), number=number
            )
        return number

    return Typed("N", read)


NUMBER = Typed("X", _finite_number)
WHOLE = Typed("N", _whole_number)
WHOLE_KEY = Typed("N", _whole_key)
STEP = Typed("STEP", lambda text, _flag: parse_step(text))
