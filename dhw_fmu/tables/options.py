"""What a user can tell the readers."""

import re
from dataclasses import dataclass

from ..core.errors import InputError, shown, suggest
from ..core.profile import checked_step
from ..core.units import DAY_S, HOUR_S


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
