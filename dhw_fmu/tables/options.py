"""What a user can tell the readers."""

from dataclasses import dataclass

from ..core.errors import InputError, suggest


@dataclass(frozen=True)
class ReadOptions:
    input_step_s: int | None = None
    unit: str | None = None
    column: str | int | None = None
    decimal: str | None = None  # "point" or "comma"
    stamps: str | None = None  # "start" or "end"

    def __post_init__(self) -> None:
        for value, choices in ((self.decimal, ("point", "comma")), (self.stamps, ("start", "end"))):
            if value is not None and value not in choices:
                raise InputError(f'"{value}" is not an option. {suggest(value, choices)}')
