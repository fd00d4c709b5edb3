"""The page's own texts in each language, and the package's Messages as the page shows them."""

import tomllib
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from ..analysis.labels import german_labels, label_of
from ..analysis.names import category_name, preset_title
from ..api.options import READING
from ..core.flags import Flag
from ..core.messages import Message
from ..writing.languages import worded
from . import reading

CATALOGUES = Path(__file__).with_name("german")


@cache
def texts(language: str) -> dict[str, str]:
    """The labels and instructions of the page, by their English."""
    if language != "de":
        return {}
    german = dict(german_labels())
    for path in sorted(CATALOGUES.glob("*.toml")):
        german |= tomllib.loads(path.read_text(encoding="utf-8"))
    return german


def say(english: str, language: str) -> str:
    return texts(language).get(english, english)


def for_page(message: str, language: str, *, is_metered: bool = False) -> str:
    """A value that is a model's key or a command's flag is shown as the label of its field."""
    return worded(message, language, partial(_as_field, language, is_metered))


def fault(message: str, language: str, **details: Any) -> dict[str, Any]:
    """With the keys that the message names, so that the page can put it beside their field."""
    keys = list(_keys_in(message))
    return {"fault": {"message": for_page(message, language), "keys": keys, **details}}


def _as_field(language: str, is_metered: bool, name: str, value: Any) -> Any:
    def quoted(label: str) -> str:
        return say("“{}”", language).format(say(label, language))

    def field_label(key: str) -> str:
        is_at_meter = is_metered and key == "temperatures.tap_temp_c"
        return "Temperature of the metered water" if is_at_meter else label_of(key)

    if isinstance(value, Flag) and value.option not in READING:
        key, _, answer = value.answer.partition("=")
        if value.option != "set":
            key, answer = value.option, value.answer
        if not (label := field_label(key)):
            return value
        return f"{quoted(label)} ({answer})" if answer not in ("", "N") else quoted(label)
    if isinstance(value, Flag):
        label, choice = reading.labels_of(value.option, value.answer)
        if value.option == "unit" and choice.endswith("-total"):
            choice = say("{}, a meter's count", language).format(choice.removesuffix("-total"))
        return f"{quoted(label)} ({say(choice, language)})" if choice else quoted(label)
    if name == "command":
        return f"`{value}`"  # which the page sets as code
    if name.endswith("preset"):
        return preset_title(value)
    if name == "name" and type(value) is str:
        return category_name(value)
    return quoted(field_label(value)) if _is_key(name, value) else value


def _is_key(name: str, value: Any) -> bool:
    """A key is a value named so, the place of a fault, or a part of a joined Message."""
    may_hold_key = name.endswith(("key", "keys")) or name.startswith(("place", "part"))
    return may_hold_key and type(value) is str and bool(label_of(value))


def _keys_in(message: Any) -> Iterator[str]:
    for name, value in message.values.items() if isinstance(message, Message) else ():
        yield from [value] if _is_key(name, value) else _keys_in(value)


def unforeseen() -> str:
    return Message("The page cannot do this. The window that runs dhw-fmu ui shows the reason.")
