"""What a user can tell the readers."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..core.errors import InputError, shown, suggest
from ..core.profile import checked_step
from ..core.units import DAY_S, HOUR_S

TIME_UNITS_S = {"s": 1, "min": 60, "h": HOUR_S, "d": DAY_S}
CHOICES = {
    "decimal": ("point", "comma"),
    "stamps": ("start", "end"),
    "gaps": ("zero", "hold"),
    "time_unit": tuple(TIME_UNITS_S),
    "date_order": ("dmy", "mdy"),
}


@dataclasses.dataclass(frozen=True)
class ReadOptions:
    """The arguments of `read_profile`, which describes them."""

    input_step_s: int | None = None
    unit: str | None = None
    column: str | int | Sequence[str | int] | None = None
    decimal: str | None = None
    stamps: str | None = None
    time_zone: str | None = None
    gaps: str | None = None
    time_column: str | int | None = None
    time_unit: str | None = None
    date_order: str | None = None
    sheet: str | int | None = None
    where: str | Sequence[str] | Mapping[str, object] | None = None
    draws: bool = False

    def __post_init__(self) -> None:
        for option, choices in CHOICES.items():
            value = getattr(self, option)
            if value is not None and value not in choices:
                raise InputError(f'"{value}" is not an option. {suggest(str(value), choices)}')
        for condition in self.conditions:
            if "=" not in condition:
                raise InputError(f"--where {shown(condition)}: write COLUMN=VALUE.")

    @property
    def columns(self) -> tuple[str | int, ...]:
        if isinstance(self.column, str | int):
            return (self.column,)
        return tuple(self.column or ())

    @property
    def conditions(self) -> tuple[str, ...]:
        """Each as COLUMN=VALUE."""
        if isinstance(self.where, Mapping):
            return tuple(f"{column}={value}" for column, value in self.where.items())
        return (self.where,) if isinstance(self.where, str) else tuple(self.where or ())

    def answered(self, option: str, answer: str) -> "ReadOptions":
        """With the answer to an OpenQuestion, as it was chosen or typed."""
        value: Any = answer
        if option == "input_step_s":
            value = parse_step(answer)
        elif option == "where":
            column = answer.partition("=")[0]
            value = (*(c for c in self.conditions if c.partition("=")[0].strip() != column), answer)
        elif option == "draws":
            value = answer.lower() in ("yes", "true")
        return dataclasses.replace(self, **{option: value})


def parse_step(text: str) -> int:
    """Seconds from "15min", "1h", "30s" or "1d"."""
    match = re.fullmatch(r"(\d{1,6}(?:[.,]\d+)?) ?(s|sec|min|h|d)?", text.strip().lower())
    if not match:
        raise InputError(f"{shown(text)} is not a step. Write it as 30s, 15min or 1h.")
    factor = {"s": 1, "m": 60, "h": HOUR_S, "d": DAY_S}[(match[2] or "s")[0]]
    seconds = round(float(match[1].replace(",", ".")) * factor, 6)
    if not match[2] and seconds < 60:
        raise InputError(f"a step of {text} may be seconds or minutes. Write {text}s or {text}min.")
    return checked_step(int(seconds) if seconds.is_integer() else seconds)
