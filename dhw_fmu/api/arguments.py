"""Holds a caller's arguments to their annotations, so that a wrong type is bad input too."""

import difflib
import numbers
import os
import types
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import fields
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, WrongType, refusal
from ..core.flags import Flag
from ..core.messages import Message, joined
from ..core.profile import Profile
from ..core.settings.declarations import KEYS
from ..store.brief import Brief
from ..store.settings import Store
from ..tables.options import ReadOptions

_WORDS = {
    bool: Message("True or False"),
    int: Message("a whole number"),
    float: Message("a number"),
    str: Message("a text"),
    os.PathLike: Message("a path"),
    Mapping: Message("a dict"),
}
_PASSED_ON = (
    "set",
    *KEYS,
    *KEYS[""],
    *(field.name for options in (ReadOptions, Brief, Store) for field in fields(options)),
)
_LEAST_LIKENESS = 0.75
_SHOWN_AS_THEY_ARE = (str, bytes, int, float, list, tuple, dict, types.NoneType)


def check_spelling(keywords: Iterable[str], own: Sequence[str]) -> None:
    """Refuse a slip in one of a function's `own` keywords, which would pass for a model's key."""
    known = [*own, *_PASSED_ON]
    for keyword in keywords:
        if keyword.lower() in known or "." in keyword:
            continue
        meant = difflib.get_close_matches(keyword, known, n=1, cutoff=_LEAST_LIKENESS)
        if meant and meant[0] in own:
            raise refusal(
                "there is no keyword {name}. Did you mean {flag}?",
                name=shown(keyword),
                flag=Flag(meant[0]),
            )


def checked(owner: Callable[..., object], values: Mapping[str, Any]) -> dict[str, Any]:
    """The `values` for the function or dataclass `owner`, as plain numbers and lists."""
    annotations = _annotations(owner)
    return {
        name: _checked(name, value, annotations[name]) if name in annotations else value
        for name, value in values.items()
    }


@cache
def _annotations(owner: Callable[..., object]) -> dict[str, Any]:
    return typing.get_type_hints(owner)


def _checked(name: str, value: Any, annotation: Any) -> Any:
    if annotation is bool:
        return bool(value)
    kinds = _kinds(annotation)
    origins: list[Any] = [typing.get_origin(kind) for kind in kinds]
    plain = _plain(value, takes_list=Iterable in origins or Sequence in origins)
    if _is_empty(plain) and types.NoneType in kinds and not _fits(plain, annotation):
        return None
    if not _fits(plain, annotation):
        wanted = [_word(kind) for kind in kinds if kind is not types.NoneType]
        problem = Message(
            "{flag} must be {wanted}, not {value}.",
            flag=Flag(name),
            wanted=reduce(_either, dict.fromkeys(wanted)),
            value=shown(plain) if isinstance(plain, _SHOWN_AS_THEY_ARE) else _a(type(value)),
        )
        if os.PathLike in origins and hasattr(value, "to_csv"):
            raise WrongType(joined([problem, _pandas_advice(value, kinds)], " "))
        raise WrongType(problem)
    if os.PathLike in origins and "\0" in _as_path(plain):
        raise InputError(f"{plain!r}: a file's name cannot hold a null character.")
    if os.PathLike in origins:
        return _with_home(plain)
    return int(plain) if int in kinds and _is_whole(plain) else plain


def _pandas_advice(table: Any, kinds: tuple[Any, ...]) -> Message:
    if table.ndim == 1 and Profile in kinds:
        return Message("For flows in l/h, give Profile(series).")
    return Message("Save it with to_csv(), with its index only if that holds the times.")


def _with_home(value: Any) -> Any:
    """A path or a list of them, with a leading ~/ as the user's folder, as in pandas."""
    if isinstance(value, list | tuple):
        return [_with_home(item) for item in value]
    path = _as_path(value)
    return os.path.expanduser(path) if path.startswith(("~/", f"~{os.sep}")) else value


def _plain(value: Any, takes_list: bool) -> Any:
    """Turn a fraction or an array of no dimension into a plain number, and others into a list."""
    if isinstance(value, Fraction):
        return float(value)
    dimensions = getattr(value, "ndim", None)
    if dimensions == 0 and hasattr(value, "item"):
        return value.item()
    if takes_list and (dimensions == 1 or isinstance(value, Iterator)):
        return [_plain(item, takes_list=False) for item in value]
    return value


def _is_empty(value: object) -> bool:
    """Whether it is False, 0, "" or an empty collection, which a caller may write for None."""
    return isinstance(value, int | str | list | tuple | dict | set) and not value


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
    if plain is Executor:
        return hasattr(value, "submit")
    if plain is Mapping:
        key_kind = typing.get_args(kind)[0]
        return hasattr(value, "items") and all(_fits(key, key_kind) for key, _ in value.items())
    if issubclass(plain, Iterable) and plain is not str:
        item_kind = typing.get_args(kind)[0]
        return isinstance(value, Iterable) and all(_fits(item, item_kind) for item in value)
    return isinstance(value, plain)


def _is_whole(value: Any) -> bool:
    return isinstance(value, numbers.Integral) or (
        isinstance(value, numbers.Real) and float(value).is_integer()
    )


def _word(kind: Any) -> str:
    plain = typing.get_origin(kind) or kind
    if plain in _WORDS:
        return _WORDS[plain]
    return Message("a list") if issubclass(plain, Iterable) else _a(plain)


def _a(kind: type) -> str:
    return f"{'an' if kind.__name__[0] in 'AEIOU' else 'a'} {kind.__name__}"


def _either(first: str, second: str) -> str:
    return Message("{first} or {second}", first=first, second=second)
