"""What a user can tell the readers."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..core.as_text import shown
from ..core.errors import InputError, refusal, suggest
from ..core.flags import Flag
from ..core.messages import Message, joined
from ..core.steps import checked_step, parse_step
from ..core.units import DAY_S, HOUR_S

TIME_UNITS_S: dict[str, float] = {"s": 1, "min": 60, "h": HOUR_S, "d": DAY_S, "ms": 0.001}


class About(NamedTuple):
    """An option as the commands' help and the page's form describe it."""

    label: str  # of its field
    help: str
    metavar: str = ""
    hint: str = ""  # below its field
    choices: tuple[str, ...] = ()
    repeats: bool = False


def _option(
    label: str, help: str, metavar: str = "", default: bool | None = None, **more: Any
) -> Any:
    about = About(label, help, metavar, **more)
    return dataclasses.field(default=default, metadata={"about": about})


@dataclasses.dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The arguments of `read_profile`, in the order of the commands' help."""

    sheet: str | int | None = _option(
        "Sheet", "The sheet of a workbook, by name or number.", "NAME"
    )
    where: str | Sequence[str] | Mapping[Any, object] | None = _option(
        "Only rows where",
        "Read only these rows, such as those of one sensor. You can give this several times.",
        "COLUMN=VALUE",
        hint="COLUMN=VALUE",
        repeats=True,
    )
    column: str | int | Sequence[str | int] | None = _option(
        "Column",
        "The column of the water or heat, by header or number. Several are added up.",
        "NAME",
        hint="Several are added up",
        repeats=True,
    )
    unit: str | None = _option(
        "Unit",
        "The unit of the values, such as l/min, m3 or kWh. For a meter's count, m3-total.",
        "UNIT",
        hint="Of the values, such as l/min, kWh or a meter's count",
    )
    decimal: str | None = _option("Decimal mark", "The decimal mark.", choices=("point", "comma"))
    draws: bool = _option(
        "Each row is one draw",
        "Each row is one draw, with its start, volume and duration.",
        default=False,
    )
    gaps: str | None = _option(
        "Gaps",
        "Missing rows and empty cells mean no flow, or a flow lasts until the next row.",
        hint="What missing rows and empty cells mean",
        choices=("zero", "hold"),
    )
    outliers: str | None = _option(
        "Implausible values",
        "Leave out or keep values that are impossible beside the rest.",
        choices=("drop", "keep"),
    )
    time_column: str | int | None = _option(
        "Column of the time", "The column of the times, or none.", "NAME"
    )
    time_unit: str | None = _option(
        "Unit of the time",
        "The unit of a time or duration that is only a number.",
        choices=tuple(TIME_UNITS_S),
    )
    time_zone: str | None = _option(
        "Time zone of the stamps",
        "The building's time zone, such as Europe/Berlin.",
        "ZONE",
        hint="Such as Europe/Berlin",
    )
    date_order: str | None = _option(
        "Order in a date",
        "The order of day and month in dates such as 01/02/2027.",
        choices=("dmy", "mdy"),
    )
    stamps: str | None = _option(
        "A time stamp marks",
        "Whether a time stamp marks the start or the end of its step.",
        hint="The start or the end of its step",
        choices=("start", "end"),
    )
    input_step_s: int | None = _option(
        "Time step of the file",
        "The step of a file without times, such as 6min.",
        "STEP",
        hint="Such as 6min",
    )

    def __post_init__(self) -> None:
        if self.input_step_s is not None:
            checked_step(self.input_step_s)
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
        unset: tuple[object, ...] = (None, False, (), [], {})
        return [name for name, value in vars(self).items() if value not in unset]

    @property
    def keywords(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.given}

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


ABOUT: dict[str, About] = {
    option.name: option.metadata["about"] for option in dataclasses.fields(ReadOptions)
}
CHOICES = {option: about.choices for option, about in ABOUT.items() if about.choices}
