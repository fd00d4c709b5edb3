"""Reads a number that a person typed, with a decimal point or comma."""

import re
from typing import NamedTuple

from .as_text import shown
from .errors import InputError, refusal
from .messages import Message, at

_SPACES = " \u00a0\u202f'\u2019"


FORMS = {
    name: re.compile(
        rf"[-+]?(?:(?:\d+|\d{{1,3}}(?:[{group}{_SPACES}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}


NOT_A_THOUSAND = re.compile(r"^[-+]?0\d*([.,])", re.MULTILINE)


def is_number(cell: str) -> bool:
    return any(form.fullmatch(cell.replace("\u2212", "-")) for form in FORMS.values())


class Doubtful(float):
    """A number typed like 1.500, read with a decimal mark. `notes_on_doubt` settles it."""

    text: str
    place: str  # the option that it was typed for, if any

    def __new__(cls, text: str, place: str = "") -> "Doubtful":
        number = super().__new__(cls, text.replace(",", "."))
        number.text, number.place = text, place
        return number

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.text, self.place

    @property
    def as_thousands(self) -> str:
        return re.sub("[.,]", "", self.text)


class Meanable(NamedTuple):
    """The sizes that somebody can mean for a quantity."""

    least: float
    most: float
    is_whole: bool = False

    def has_thousandfold(self, number: float) -> bool:
        return 1000 * abs(number) <= self.most

    def has(self, number: float) -> bool:
        return abs(number) >= self.least and (number.is_integer() or not self.is_whole)


def typed_number(text: str, place: str = "") -> float:
    """One number that a person typed. It is Doubtful if its mark may also group thousands."""
    text = text.strip()
    marks = [mark for mark, form in FORMS.items() if form.fullmatch(text)]
    if not marks:
        raise refusal("{text} is not a number. Write it as 1200 or 47.5.", text=shown(text))
    if len(marks) == 2 and re.search("[.,]", text):
        if not (zero := NOT_A_THOUSAND.match(text)):
            return Doubtful(text, place)
        marks = ["point" if zero[1] == "." else "comma"]
    return float(for_float(text, marks[0]))


def notes_on_doubt(number: float, name: str, meanable: Meanable) -> list[Message]:
    """The one rule for 1.500: a point is a decimal point, unless nobody can mean the result.

    Then the number is refused. If both readings are possible, a point gets a note. A comma is
    refused then too, as English and German disagree on it and no script writes one.
    """
    if not isinstance(number, Doubtful) or not meanable.has_thousandfold(number):
        return []
    if "," in number.text or not meanable.has(number):
        raise InputError(at(number.place or name, _ambiguous(number)))
    return [read_as_decimal(number, name)]


def read_as_decimal(number: Doubtful, name: str) -> Message:
    return Message(
        "{key} = {text} is read as {number:g}, as the point is a decimal mark. If you mean "
        "{thousands}, write it so.",
        key=name,
        text=number.text,
        number=float(number),
        thousands=number.as_thousands,
    ).about(name)


def read_number(text: str) -> float:
    """One number of which no usual size is known, so that 1.500 must be asked about."""
    number = typed_number(text)
    if isinstance(number, Doubtful):
        raise InputError(_ambiguous(number))
    return number


def _ambiguous(number: Doubtful) -> Message:
    return Message(
        "{text} is ambiguous: its mark may be decimal or group thousands. Write {whole} or "
        "{fraction}.",
        text=shown(number.text),
        whole=number.as_thousands,
        fraction=f"{number.text}0",
    )


def as_setting(number: float) -> float:
    """A whole number as an int, as a model file would hold it."""
    return int(number) if number.is_integer() else float(number)


def for_float(text: str, mark: str) -> str:
    for group in _SPACES + ("," if mark == "point" else "."):
        text = text.replace(group, "")
    return text.replace(",", ".")
