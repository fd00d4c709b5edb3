"""One object of an EnergyPlus model, whose fields are read by their names."""

import re
import string
from contextlib import suppress
from dataclasses import dataclass

from ...core.as_text import shown
from ...core.errors import InputError

_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)
_LARGEST_NUMBER = 1e100  # so that a product of three is still a number


def folded(name: str) -> str:
    """Give a name as EnergyPlus compares it. It ignores the case of A to Z, but not of Ü."""
    return name.translate(_ASCII_LOWER)


@dataclass(eq=False)
class Entry:
    """Its fields have the names that epJSON gives them, and stand in the order of an IDF."""

    kind: str
    name: str  # an object without one, such as Sizing:Plant, has its first field here
    fields: dict[str, str]
    groups: list[dict[str, str]]  # the fields that repeat at the object's end
    is_known: bool  # whether we have the names of its fields

    def __str__(self) -> str:
        return f'{self.kind} "{self.name}"'

    def text(self, field: str) -> str:
        return self.fields.get(field, "")

    def word(self, field: str) -> str:
        """Give a choice or a name, ready for comparing."""
        return folded(self.text(field))

    def number(self, field: str, default: float = 0.0) -> float:
        return self.as_number(self.text(field)) if self.text(field) else default

    def as_number(self, text: str) -> float:
        number = None
        with suppress(ValueError):
            number = float(text.lower().replace("d", "e"))  # Fortran's 1d-5
        if number is not None and abs(number) <= _LARGEST_NUMBER:
            return number
        if number is not None and abs(number) > _LARGEST_NUMBER:
            raise InputError(f"{self} has the number {text}, which is too large. Correct it.")
        raise InputError(f"{self} has {shown(text)} in place of a number. Correct it.")

    def is_autosized(self, field: str) -> bool:
        return self.word(field) in ("autosize", "autocalculate")

    def listed(self) -> list[str]:
        """Give the fields that repeat at the object's end, without the blank ones."""
        # Version 8.9 numbers some of them, as in start_month_1.
        numbered = [text for field, text in self.fields.items() if re.search(r"_\d+(_|$)", field)]
        grouped = [text for group in self.groups for text in group.values()]
        return [text for text in numbered + grouped if text]


def label(field: str) -> str:
    """Give a field's name as the IDF Editor shows it."""
    return field.replace("_", " ").title()
