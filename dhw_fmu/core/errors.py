"""The one error that bad input raises, and help with a misspelt word."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from .messages import Message, at, message_of


class InputError(ValueError):
    """Input that cannot be used. The message says where the fault is, and what to do.

    It is a `ValueError`.

    Example:
        >>> from dhw_fmu import InputError, load_model
        >>> try:
        ...     load_model(households=0)
        ... except InputError as error:
        ...     print(error)
        single-family: households must be a whole number from 1 to 1000000, not 0.
    """


class WrongType(InputError, TypeError):
    """An argument of a type that cannot be used."""


def refusal(template: str, /, **values: Any) -> InputError:
    """An InputError whose text is a Message, so that it can be worded in another language."""
    return InputError(Message(template, **values))


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a line) in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        if not str(error).startswith(f"{place}:"):
            error.args = (at(place, message_of(error)),)  # it keeps its class, which may say more
        raise


def nearest(word: str, choices: Iterable[str]) -> Message | None:
    """Ask whether a misspelt word means one of the choices. None if none is near."""
    spelt = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), spelt, n=1)
    return Message('Did you mean "{choice}"?', choice=spelt[close[0]]) if close else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """Name the choice nearest to a misspelt word, or else all of them."""
    names = {choice.lower(): choice for choice in choices}.values()
    return nearest(word, names) or Message("Choose from: {choices}.", choices=", ".join(names))
