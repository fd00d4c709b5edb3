"""Typed, checked access to one section of settings."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from ..as_text import shown
from ..clock import clock_s
from ..errors import InputError, nearest, refusal, suggest
from ..messages import Message, joined
from .declarations import KEYS, Key
from .keys import RIVALS
from .other_units import converted


class Section:
    """One table of a model file. Every error names the key by its whole dotted path."""

    def __init__(self, values: object, path: str, kind: str | Key) -> None:
        """`kind` is an entry of KEYS or, where the user chooses the keys, the rule for them all."""
        if not isinstance(values, dict):
            raise refusal(
                "{key} must be a table such as [{key}], not {value}.", key=path, value=shown(values)
            )
        self.values: dict[str, Any] = values
        self.path = path
        self._declared = KEYS[kind] if isinstance(kind, str) else dict.fromkeys(values, kind)
        if isinstance(kind, str):
            self._check_keys(kind)

    def _check_keys(self, kind: str) -> None:
        for key in self.values:
            if key not in KEYS[kind]:
                raise _unknown(self.name(key), _advice(key, self.values[key], kind))
        used = [[key for key in way if key in self] for way in RIVALS.get(kind, ())]
        firsts = [self.name(keys[0]) for keys in used if keys]
        if len(firsts) > 1:
            raise refusal(
                "{key} and {other_key} exclude each other. Remove one.",
                key=firsts[0],
                other_key=firsts[1],
            )

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def wrong(self, key: str, wanted: str) -> InputError:
        if key not in self:
            return refusal("{key} is missing. Add it: {wanted}.", key=self.name(key), wanted=wanted)
        return refusal(
            "{key} must be {wanted}, not {value}.",
            key=self.name(key),
            wanted=wanted,
            value=shown(self.values[key]),
        )

    def number(self, key: str, default: float | None = None, **narrower: float) -> float:
        """`default`, and `low` or `high` in `narrower`, are for what follows from other keys."""
        rule = self._rule(key, default, narrower)
        value: Any = self.values.get(key, rule.default)
        if not _within(value, rule):
            raise self.wrong(key, _range_text(rule))
        return float(value)

    def whole(self, key: str, default: int | None = None, **narrower: float) -> int:
        rule = self._rule(key, default, narrower)
        value: Any = self.values.get(key, rule.default)
        if not _within(value, rule) or value != int(value):
            raise self.wrong(
                key, Message("a whole number from {low} to {high}", low=rule.low, high=rule.high)
            )
        return int(value)

    def numbers(self, key: str, rule: Key | None = None) -> tuple[float, ...]:
        rule, values = rule or self._declared[key], self.values.get(key)
        if not isinstance(values, list) or not values:
            counted = Message("a list of {count} numbers", count=rule.length)
            raise self.wrong(key, counted if rule.length else Message("a list of some numbers"))
        if rule.length not in (None, len(values)):
            raise refusal(
                "{key} has {count} {count:value|values}. Give {wanted}, with decimal points.",
                key=self.name(key),
                count=len(values),
                wanted=rule.length,
            )
        for place, value in enumerate(values, 1):
            if not _within(value, rule):
                raise refusal(
                    "value {place} of {key} must be {wanted}, not {value}.",
                    place=place,
                    key=self.name(key),
                    wanted=_range_text(rule),
                    value=shown(value),
                )
        return tuple(map(float, values))

    def weights(self, key: str) -> tuple[float, ...]:
        weights = self.numbers(key)
        if not any(weights):
            raise refusal(
                "{key} is all zero. Make at least one value positive.", key=self.name(key)
            )
        return weights

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.values.get(key, default)
        if value not in (True, False):
            raise self.wrong(key, Message("true or false"))
        return bool(value)

    def text(self, key: str, default: str | None = None) -> str:
        value = self.values.get(key, self._rule(key, default, {}).default)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise self.wrong(key, Message("a text in quotes"))
        return str(value)

    def _rule(self, key: str, default: float | str | None, narrower: dict[str, Any]) -> Key:
        rule = self._declared[key]
        if default is not None:
            narrower = narrower | {"default": default}
        return rule._replace(**narrower) if narrower else rule

    def clock_s(self, key: str) -> int:
        seconds = clock_s(str(self.values.get(key)))
        if seconds is None or seconds == 86400:
            raise self.wrong(key, Message('a time of day such as "07:30"'))
        return seconds

    def section(self, key: str) -> "Section":
        """The table `key`, empty where it is left out."""
        return Section(self.values.get(key, {}), self.name(key), key)

    def rows(self, key: str) -> Iterator["Section"]:
        """The tables in the list `key`."""
        rows = self.values.get(key, [])
        if not isinstance(rows, list):
            raise self.wrong(
                key, Message("a list of tables, each under [[{table}]]", table=self.name(key))
            )
        for place, row in enumerate(rows, 1):
            yield Section(row, f"{self.name(key)}.{place}", key)


def check_shares(shares: list[float], what: str, slack: float) -> None:
    total = math.fsum(shares)
    if abs(total - 100) > slack:
        raise refusal(
            "{what} add up to {total:.6g} %. Make them add up to 100.", what=what, total=total
        )


def _within(value: Any, rule: Key) -> bool:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return is_number and rule.low <= value <= rule.high


def _range_text(rule: Key) -> str:
    return Message("a number from {low:.12g} to {high:.12g}", low=rule.low, high=rule.high)


def check_known(key: str, value: object, choices: Iterable[str]) -> None:
    """Refuse a key that no model has. `choices` are named if nothing better can be said."""
    first = key.lower().partition(".")[0]
    if first not in KEYS[""]:
        raise _unknown(key, _advice(first, value, "", choices))


def _unknown(name: str, advice: str) -> InputError:
    return refusal("unknown key {name}. {advice}", name=shown(name), advice=advice)


def _advice(key: str, value: object, kind: str, choices: Iterable[str] = ()) -> str:
    """What to write in place of an unknown key."""
    if own := converted(key, value):
        home = "" if own[0] in KEYS[kind] else _home(own[0], kind)
        same = Message("Write {setting}, which is the same.", setting=f"{home}{own[0]} = {own[1]}")
        in_gallons = "gal" in key or "_gp" in key
        return (
            joined([same, Message("A gallon is taken as the US one.")], " ") if in_gallons else same
        )
    if key in KEYS[""]:
        return Message("Move {name} to the top of the file, above the first [table].", name=key)
    if home := _home(key, kind):
        return Message('Did you mean "{choice}"?', choice=home + key)
    return nearest(key, KEYS[kind]) or suggest(key, choices or KEYS[kind])


def _home(key: str, not_in: str) -> str:
    """What must stand before a key of another section, such as "temperatures."."""
    homes = [name for name in KEYS[""] if key in KEYS.get(name, ()) and name != not_in]
    return f"{homes[-1]}.".replace("categories.", "categories.NAME.") if homes else ""
