"""Holds a caller's arguments to their annotations, so that a wrong type is bad input too."""

import numbers
import os
import types
import typing
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, WrongType
from ..core.flags import Flag
from ..core.messages import Message

_WORDS = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "a text",
    os.PathLike: "a path",
    Mapping: "a dict",
}


def checked(owner: Callable[..., object], values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` are for the function or dataclass `owner`. A whole number becomes an int."""
    annotations = _annotations(owner)
    return {
        name: _checked(name, value, annotations[name]) if name in annotations else value
        for name, value in values.items()
    }


@cache
def _annotations(owner: Callable[..., object]) -> dict[str, Any]:
    return typing.get_type_hints(owner)


def _checked(name: str, value: Any, annotation: Any) -> Any:
    kinds = _kinds(annotation)
    if not _fits(value, annotation):
        wanted = [_word(kind) for kind in kinds if kind is not types.NoneType]
        raise WrongType(
            Message(
                "{flag} must be {wanted}, not {value}.",
                flag=Flag(name),
                wanted=" or ".join(dict.fromkeys(wanted)),
                value=shown(value),
            )
        )
    origins: list[Any] = [typing.get_origin(kind) for kind in kinds]
    if os.PathLike in origins and "\0" in _as_path(value):
        raise InputError(f"{value!r}: a file's name cannot hold a null character.")
    return int(value) if int in kinds and _is_whole(value) else value


def _as_path(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, str | os.PathLike) else ""


def _kinds(annotation: Any) -> tuple[Any, ...]:
    is_union = typing.get_origin(annotation) in (types.UnionType, typing.Union)
    return typing.get_args(annotation) if is_union else (annotation,)


def _fits(value: Any, annotation: Any) -> bool:
    return any(_is_a(value, kind) for kind in _kinds(annotation))


def _is_a(value: Any, kind: Any) -> bool:
    """As leniently as Python itself: NumPy's numbers count, and any collection is a list."""
    plain = typing.get_origin(kind) or kind
    if kind is Any:
        return True
    if plain is bool:
        return value is None or isinstance(value, numbers.Number) or hasattr(value, "dtype")
    if plain is int:
        return _is_whole(value)
    if plain is float:
        return isinstance(value, numbers.Real)
    if plain is Mapping:
        return hasattr(value, "items") and all(isinstance(key, str) for key, _ in value.items())
    if issubclass(plain, Iterable) and plain is not str:
        if isinstance(value, typing.Iterator):  # looking into it would use it up
            return True
        return isinstance(value, Iterable) and all(
            _fits(v, typing.get_args(kind)[0]) for v in value
        )
    return isinstance(value, plain)


def _is_whole(value: Any) -> bool:
    return isinstance(value, numbers.Integral) or (
        isinstance(value, numbers.Real) and float(value).is_integer()
    )


def _word(kind: Any) -> str:
    plain = typing.get_origin(kind) or kind
    if plain in _WORDS:
        return _WORDS[plain]
    return "a list" if issubclass(plain, Iterable) else f"a {plain.__name__}"
