"""Reads columns of numbers with decimal points or commas, and asks where that cannot be told."""

from operator import indexOf

import numpy as np

from ...core.messages import Message
from ...core.numbers import FORMS, NOT_A_THOUSAND, for_float, is_number
from ...core.units import Floats
from ..questions import ask, ask_to_drop, give
from .table import NO_VALUE, Column, blocks, distinct_of, lines_of

# Cells are judged with every digit a 0, as a long file has few such patterns.
AS_PATTERN = str.maketrans("123456789", "0" * 9)

UNREADABLE = -1  # as no amount of water is


def column_numbers(column: Column, decimal: str | None, comma_separated: bool) -> Floats:
    """NaN stands for a cell without a value."""
    if column.numbers is not None:
        return column.numbers
    parts = []  # most cells repeat, so only each block's distinct ones are read
    for block in blocks(column.text.replace("\u2212", "-")):
        distinct, which = distinct_of(block.split("\n"))
        parts.append(("\n".join(distinct), which.astype(np.int32)))
    mark = _decimal_mark(column, [cells for cells, _ in parts], decimal, comma_separated)
    return np.concatenate([_floats(cells, mark)[which] for cells, which in parts])


def as_amounts(values: Floats) -> Floats:
    """With UNREADABLE for an absurd size, and 0 for a solver's noise below zero."""
    if values.min() >= 0 and values.max() < 1e12:
        return values
    values = np.where(np.abs(values) >= 1e12, UNREADABLE, values)
    noise = (values < 0) & (values >= -1e-9 * values.max(where=values > 0, initial=0))
    return np.where(noise, 0, values)


def held(values: Floats) -> Floats:
    """With the value before in the place of each NaN, or at the start with the first value."""
    lacking = np.isnan(values)
    if not lacking.any():
        return values
    places = np.where(lacking, lacking.argmin(), np.arange(len(values)))
    return values[np.maximum.accumulate(places)]


def _decimal_mark(column: Column, parts: list[str], decimal: str | None, commas: bool) -> str:
    def row_of(pattern: str) -> int:
        return indexOf(lines_of(column.text.replace("\u2212", "-").translate(AS_PATTERN)), pattern)

    found: dict[str, None] = {}
    for part in parts:
        found |= dict.fromkeys(part.translate(AS_PATTERN).split("\n"))
    patterns = [pattern for pattern in found if not NO_VALUE.fullmatch(pattern)]
    marks = [decimal] if decimal else list(FORMS)
    for pattern in patterns:
        marks = [mark for mark in marks if FORMS[mark].fullmatch(pattern)]
        if not marks and not is_number(pattern):
            raise column.fault(row_of(pattern), Message("is not a number. Correct it."))
        if not marks and decimal:
            problem = Message("has the other decimal mark.")
            raise ask_to_drop("decimal", column.about(row_of(pattern), problem))
        if not marks:
            raise column.fault(row_of(pattern), Message("has the other decimal mark. Correct it."))
    marked = [pattern for pattern in patterns if "." in pattern or "," in pattern]
    if len(marks) == 1 or not marked or (commas and "," not in "".join(marked)):
        return marks[0]
    if zero := next(filter(None, map(NOT_A_THOUSAND.search, parts)), None):
        return "point" if zero[1] == "." else "comma"
    problem = Message("is ambiguous: its mark may be decimal or group thousands.")
    raise ask(column.about(row_of(marked[0]), problem), give("decimal"))


def _floats(part: str, mark: str) -> Floats:
    cells = for_float(part, mark).split("\n")
    try:
        values = np.array(list(map(float, cells)))
    except ValueError:
        values = np.array([float(c) if c.rstrip(".")[-1:].isdigit() else np.nan for c in cells])
    values += 0.0  # which mends a "-0"
    return values
