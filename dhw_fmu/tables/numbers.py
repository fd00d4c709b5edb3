"""Reads numbers with decimal points or commas, and asks where that cannot be told."""

import re
from collections.abc import Iterator
from itertools import chain
from operator import indexOf

import numpy as np

from ..core.errors import InputError, shown
from ..core.units import Floats
from .table import Column, Table, blocks

_AS_PATTERN = str.maketrans("123456789", "0" * 9)

_SPACES = " \u00a0\u202f'\u2019"
_FORMS = {
    name: re.compile(
        rf"[-+]?(?:(?:\d+|\d{{1,3}}(?:[{group}{_SPACES}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_NOT_A_THOUSAND = re.compile(r"^[-+]?0\d*([.,])", re.MULTILINE)


def patterns_of(text: str) -> Iterator[str]:
    """Each line with every digit a 0. Cells are judged so, as a long file has few patterns."""
    return chain.from_iterable(block.translate(_AS_PATTERN).split("\n") for block in blocks(text))


def read_number(text: str) -> float:
    """One number that a person typed."""
    text = text.strip()
    marks = [mark for mark, form in _FORMS.items() if form.fullmatch(text)]
    if not marks:
        raise InputError(f"{shown(text)} is not a number. Write it as 1200 or 47.5.")
    if len(marks) == 2 and re.search("[.,]", text):
        zero = _NOT_A_THOUSAND.match(text)
        if not zero:
            raise InputError(
                f"{shown(text)} is ambiguous: its mark may be decimal or group thousands. "
                f"Write {re.sub('[.,]', '', text)} or {text}0."
            )
        marks = ["point" if zero[1] == "." else "comma"]
    return float(_plain(text, marks[0]))


def column_numbers(column: Column, decimal: str | None, comma_separated: bool) -> Floats:
    values = column.numbers
    if values is None:
        text = column.text.replace("\u2212", "-")
        mark = _decimal_mark(column, text, decimal, comma_separated)
        values = np.concatenate([_floats(_plain(block, mark)) for block in blocks(text)])
    if not -1e12 < values.min() <= values.max() < 1e12:
        row = int(np.argmin(np.abs(values) < 1e12))
        raise column.fault(row, "is not a usable number. Correct it.")
    return values


def non_negative(column: Column, table: Table, decimal: str | None) -> Floats:
    values = column_numbers(column, decimal, table.comma_separated)
    if values.min() < 0:
        raise column.fault(int(np.argmax(values < 0)), "is negative. Correct it, or set it to 0.")
    return values


def _decimal_mark(column: Column, text: str, decimal: str | None, comma_separated: bool) -> str:
    distinct = dict.fromkeys(patterns_of(text))
    marks = [decimal] if decimal else list(_FORMS)
    for pattern in distinct:
        marks = [mark for mark in marks if _FORMS[mark].fullmatch(pattern)]
        if not marks:
            mixed = any(form.fullmatch(pattern) for form in _FORMS.values())
            problem = "has the other decimal mark" if mixed else "is not a number"
            raise column.fault(
                indexOf(patterns_of(text), pattern), f"{problem}. Correct it or remove the row."
            )
    marked = [pattern for pattern in distinct if "." in pattern or "," in pattern]
    if len(marks) == 1 or not marked or (comma_separated and "," not in text):
        return marks[0]
    if zero := _NOT_A_THOUSAND.search(text):
        return "point" if zero[1] == "." else "comma"
    raise column.fault(
        indexOf(patterns_of(text), marked[0]),
        "is ambiguous: its mark may be decimal or group thousands. Give --decimal point or comma.",
    )


def _floats(block: str) -> Floats:
    cells = block.split("\n")
    known = {cell: float(cell) + 0.0 for cell in set(cells)}  # most repeat; + 0.0 mends a "-0"
    return np.fromiter(map(known.__getitem__, cells), np.float64, len(cells))


def _plain(text: str, mark: str) -> str:
    for group in _SPACES + ("," if mark == "point" else "."):
        text = text.replace(group, "")
    return text.replace(",", ".")
