"""Typed, checked access to one table of settings."""

import math
import re
from collections.abc import Iterator
from typing import Any

from ..errors import InputError, shown, suggest
from .keys import KEYS, RIVALS

_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?")


class Section:
    """One table of a model file. Every error names the key by its whole dotted path."""

    def __init__(self, values: object, path: str, kind: str | None) -> None:
        """`kind` is an entry of KEYS, or None where the user chooses the keys."""
        if not isinstance(values, dict):
            raise InputError(f"{path} must be a table such as [{path}], not {shown(values)}.")
        self.values: dict[str, Any] = values
        self.path = path
        if kind is not None:
            self._check_keys(kind)

    def _check_keys(self, kind: str) -> None:
        for key in self.values:
            if key not in KEYS[kind]:
                raise InputError(f"unknown key {shown(self.name(key))}. {_mend(key, kind)}")
        used = [[key for key in way if key in self] for way in RIVALS.get(kind, ())]
        firsts = [self.name(keys[0]) for keys in used if keys]
        if len(firsts) > 1:
            raise InputError(f"{firsts[0]} and {firsts[1]} exclude each other. Remove one.")

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def wrong(self, key: str, wanted: str) -> InputError:
        if key not in self:
            return InputError(f"{self.name(key)} is missing. Add it: {wanted}.")
        return InputError(f"{self.name(key)} must be {wanted}, not {shown(self.values[key])}.")

    def number(self, key: str, low: float, high: float, default: float | None = None) -> float:
        value: Any = self.values.get(key, default)
        if not _within(value, low, high):
            raise self.wrong(key, f"a number from {low:.12g} to {high:.12g}")
        return float(value)

    def whole(self, key: str, low: int, high: int, default: int | None = None) -> int:
        value: Any = self.values.get(key, default)
        if not _within(value, low, high) or value != int(value):
            raise self.wrong(key, f"a whole number from {low} to {high}")
        return int(value)

    def numbers(self, key: str, count: int | None, low: float, high: float) -> tuple[float, ...]:
        values = self.values.get(key)
        if not isinstance(values, list) or not values:
            raise self.wrong(key, f"a list of {count or 'some'} numbers")
        if count not in (None, len(values)):
            raise InputError(
                f"{self.name(key)} has {len(values)} values. Give {count}, with decimal points."
            )
        for place, value in enumerate(values, 1):
            if not _within(value, low, high):
                raise InputError(
                    f"value {place} of {self.name(key)} must be a number from {low:.12g} to "
                    f"{high:.12g}, not {shown(value)}."
                )
        return tuple(map(float, values))

    def weights(self, key: str, count: int | None) -> tuple[float, ...]:
        weights = self.numbers(key, count, 0, 1e9)
        if not any(weights):
            raise InputError(f"{self.name(key)} is all zero. Make at least one value positive.")
        return weights

    def flag(self, key: str, default: bool) -> bool:
        value = self.values.get(key, default)
        if value not in (True, False):
            raise self.wrong(key, "true or false")
        return bool(value)

    def text(self, key: str, default: str | None = None) -> str:
        value = self.values.get(key, default)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise self.wrong(key, "a text in quotes")
        return str(value)

    def clock_s(self, key: str) -> int:
        seconds = clock_s(str(self.values.get(key)))
        if seconds is None or seconds == 86400:
            raise self.wrong(key, 'a time of day such as "07:30"')
        return seconds

    def section(self, key: str) -> "Section":
        """The table `key`, empty where it is left out."""
        return Section(self.values.get(key, {}), self.name(key), key)

    def rows(self, key: str) -> Iterator["Section"]:
        """The tables in the list `key`."""
        rows = self.values.get(key, [])
        if not isinstance(rows, list):
            raise self.wrong(key, f"a list of tables, each under [[{self.name(key)}]]")
        for place, row in enumerate(rows, 1):
            yield Section(row, f"{self.name(key)}.{place}", key)


def clock_s(text: str) -> int | None:
    """Seconds since midnight for "07:30" or "07:30:15", up to "24:00"; else None."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        return None
    seconds = int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    return seconds if seconds <= 86400 else None


def check_shares(shares: list[float], what: str, slack: float) -> None:
    total = math.fsum(shares)
    if abs(total - 100) > slack:
        raise InputError(f"{what} add up to {total:.6g} %. Make them add up to 100.")


def _within(value: Any, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


def _mend(key: str, kind: str) -> str:
    if key in KEYS[""]:
        return f"Move {key} to the top of the file, above the first [table]."
    homes = [table for table in KEYS[""] if key in KEYS.get(table, ()) and table != kind]
    if homes:
        home = "categories.NAME" if homes[-1] == "categories" else homes[-1]
        return f'Did you mean "{home}.{key}"?'
    return suggest(key, KEYS[kind])
