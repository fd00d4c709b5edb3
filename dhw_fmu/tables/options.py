"""What a user can tell the readers."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, refusal, suggest
from ..core.flags import Flag
from ..core.messages import Message, joined
from ..core.steps import parse_step, step_of
from ..core.units import DAY_S, HOUR_S

TIME_UNITS_S: dict[str, float] = {"s": 1, "min": 60, "h": HOUR_S, "d": DAY_S, "ms": 0.001}
CHOICES = {
    "decimal": ("point", "comma"),
    "stamps": ("start", "end"),
    "gaps": ("zero", "hold"),
    "time_unit": tuple(TIME_UNITS_S),
    "date_order": ("dmy", "mdy"),
    "outliers": ("drop", "keep"),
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
    outliers: str | None = None

    def __post_init__(self) -> None:
        if self.input_step_s is not None:
            object.__setattr__(self, "input_step_s", step_of(self.input_step_s))
        for option, choices in CHOICES.items():
            value = getattr(self, option)
            if value is not None and value not in choices:
                problem = Message('"{value}" is not an option.', value=value)
                raise InputError(joined([problem, suggest(str(value), choices)], " "))
        for condition in self.conditions:
            if "=" not in condition:
                raise refusal(
                    "{flag} {condition}: write COLUMN=VALUE.",
                    flag=Flag("where"),
                    condition=shown(condition),
                )

    @property
    def given(self) -> list[str]:
        return [
            name for name, value in vars(self).items() if value not in (None, False, (), [], {})
        ]

    def without(self, option: str) -> "ReadOptions":
        return dataclasses.replace(self, **{option: getattr(ReadOptions(), option)})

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
