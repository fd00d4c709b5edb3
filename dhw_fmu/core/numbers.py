"""Reads a number that a person typed, with a decimal point or comma."""

import re

from .as_text import shown
from .errors import InputError, refusal
from .messages import Message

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


def read_number(text: str) -> float:
    """One number that a person typed."""
    text = text.strip()
    marks = [mark for mark, form in FORMS.items() if form.fullmatch(text)]
    if not marks:
        raise refusal("{text} is not a number. Write it as 1200 or 47.5.", text=shown(text))
    if len(marks) == 2 and re.search("[.,]", text):
        zero = NOT_A_THOUSAND.match(text)
        if not zero:
            message = Message(
                "{text} is ambiguous: its mark may be decimal or group thousands. Write {whole} "
                "or {fraction}.",
                text=shown(text),
                whole=re.sub("[.,]", "", text),
                fraction=f"{text}0",
            )
            raise InputError(message)
        marks = ["point" if zero[1] == "." else "comma"]
    return float(for_float(text, marks[0]))


def for_float(text: str, mark: str) -> str:
    for group in _SPACES + ("," if mark == "point" else "."):
        text = text.replace(group, "")
    return text.replace(",", ".")
