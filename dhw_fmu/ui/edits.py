"""From the form's settings to the options `--set KEY=VALUE` that make them of the original's.

The picture and every download come from these options, so they cannot differ.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..core.as_text import shown, unmistakable
from ..core.errors import InputError, located, refusal
from ..core.model import Settings
from ..core.numbers import Doubtful
from ..core.settings.declarations import KEYS, SHARE, Key
from ..core.settings.doubts import doubts_in
from ..core.settings.keys import DEFAULT_SECTIONS
from ..loading.model_toml import parse_value, plain
from . import sizing

_BARE_KEY = re.compile(r"[\w-]+", re.ASCII)
_NUMERIC = ("number", "whole", "numbers", "shape")


def assignments(original: Settings, form: Settings) -> dict[str, str]:
    """The text of each option by its dotted key. An empty one removes the key."""
    settings = typed(form)
    for key in settings.keys() - original.keys():
        if not _BARE_KEY.fullmatch(key):
            raise refusal("There is no setting {name}.", name=shown(key))
    return {key: _option_text(key, value) for key, value in _changes(original, settings, "")}


def overrides_of(options: dict[str, str]) -> dict[str, Any]:
    return {key: parse_value(key, text) if text else None for key, text in options.items()}


def typed(form: Settings) -> Settings:
    """The form holds what a user typed as text. Where a number is declared, that is read."""
    return dict(_typed(plain(form), Key("section", ""), "", ""))


def _typed(value: Any, rule: Key | None, name: str, path: str) -> Any:
    if rule is None:
        return value
    if isinstance(value, list):
        return [_typed(item, rule, name, f"{path}.{k}") for k, item in enumerate(value, 1)]
    if isinstance(value, dict):
        return {
            key: _typed(item, *_inner(rule, name, key), f"{path}.{key}".lstrip("."))
            for key, item in value.items()
        }
    if isinstance(value, str) and rule.kind in _NUMERIC:
        with located(path):
            if name == "heater_power_w" and value.endswith(sizing.KILOWATTS):
                return sizing.watts(value, path)
            return parse_value(name, re.sub(r"^\s*(-?)(?=[.,]\d)", r"\g<1>0", value))
    return value


def _inner(rule: Key, name: str, key: str) -> tuple[Key | None, str]:
    """The declaration of what stands under `key`, and the name that it is declared by."""
    if rule.kind == "named sections":
        return Key("section", ""), name
    if rule.kind == "shape":
        return (Key("rows", ""), key) if key in KEYS else (SHARE, "share_percent")
    return KEYS.get(name, {}).get(key), key


def _changes(old: Settings, new: Settings, prefix: str) -> Iterator[tuple[str, Any]]:
    yield from ((prefix + key, None) for key in old if key not in new)
    for key, value in new.items():
        before = old.get(key)
        if before == value and not any(doubts_in(value)):
            continue
        if before is None and not prefix and _can_start_empty(key, value):
            before = {}
        if isinstance(before, dict) and isinstance(value, dict) and _by_key(key, before, value):
            yield from _changes(before, value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _can_start_empty(key: str, value: Any) -> bool:
    """Setting one key of a section that has a default would keep the default's other keys."""
    return bool(value) and isinstance(value, dict) and key not in DEFAULT_SECTIONS


def _by_key(name: str, old: Settings, new: Settings) -> bool:
    """Names that a user chose may hold dots, and the order of categories bears on the draws."""
    if old.keys() == new.keys():
        return all(_BARE_KEY.fullmatch(key) for key in new if old[key] != new[key])
    named = name in KEYS[""] and KEYS[""][name].kind == "named sections"
    return not named and all(map(_BARE_KEY.fullmatch, old.keys() | new.keys()))


def _option_text(key: str, value: Any) -> str:
    """The shortest text that the command reads as this value."""
    if value is None:
        return ""
    texts = [_toml(value)]
    if isinstance(value, str) and value.strip():
        texts = [value, *texts, f"'{value}'"]
    for text in texts:
        with suppress(InputError):
            if parse_value(key, text) == value:
                return text
    return _toml(value)


def _toml(value: Any) -> str:
    """On one line and, where it can be, without double quotes, which shells treat differently."""
    if isinstance(value, dict):
        pairs = (
            f"{key if _BARE_KEY.fullmatch(key) else _toml(key)}={_toml(item)}"
            for key, item in value.items()
        )
        return f"{{{','.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{','.join(map(_toml, value))}]"
    if isinstance(value, str) and "'" not in value and value.isprintable():
        return f"'{value}'"
    if isinstance(value, Doubtful):
        return value.text  # so that the model's own rule settles it
    if isinstance(value, float):
        return unmistakable(repr(value))
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
