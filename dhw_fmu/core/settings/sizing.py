"""Reads what a model says of its store and heater."""

from typing import Any

from ..clock import parse_hours
from .declarations import KEYS
from .fields import Section


def parse_sizing(section: Section) -> dict[str, Any]:
    """The keys that are given, checked. `blocked` becomes a tuple of texts."""
    return {key: _value(section, key) for key in section.values}


def _value(section: Section, key: str) -> Any:
    if key == "blocked":
        hours = section.values[key]
        if hours in ("", []):
            return ()
        parse_hours(hours, section.name(key))
        return tuple(map(str, hours)) if isinstance(hours, list) else (str(hours),)
    return section.whole(key) if KEYS["sizing"][key].kind == "whole" else section.number(key)
