"""Typed columns: time stamps, numbers or labels, in the rows that --where keeps.

A column's type is judged from its first cells, and only the columns that are used are read whole.
"""

import dataclasses
import re
from typing import NamedTuple

import numpy as np

from ...core.as_text import shown
from ...core.errors import suggest
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.numbers import is_number
from ...core.units import Floats
from ..options import ReadOptions
from ..questions import OpenQuestion
from .layout import ERROR_CELL
from .numbers import as_amounts, column_numbers
from .stamp_forms import has_date, is_stamp
from .table import Column, Table, lines_of
from .unit_names import split_cell

_TO = re.compile(" (-|\u2013|bis|to) ")


class Columns(NamedTuple):
    table: Table
    stamped: list[Column]
    numeric: list[Column]
    labels: list[Column]
    decimal: str | None

    def numbers(self, column: Column) -> Floats:
        """NaN stands for a cell without a value."""
        return column_numbers(column, self.decimal, self.table.comma_separated)

    def amounts(self, column: Column) -> Floats:
        """Numbers of 0 or more, or NaN."""
        values = as_amounts(self.numbers(column))
        column.refuse(values < 0, Message("is negative or too large. Correct it."))
        return values

    def full(self, column: Column, signed: bool = False) -> Floats:
        """Numbers, of which none may be missing."""
        values = self.numbers(column) if signed else self.amounts(column)
        column.refuse(~np.isfinite(values), Message("is not a number. Correct it."))
        return values


def typed_columns(table: Table, options: ReadOptions) -> Columns:
    chosen = {str(name).lower() for name in options.columns}
    if any(column.header.lower() in chosen for column in table.unstacked):
        table = dataclasses.replace(table, columns=table.unstacked, unstacked=[])
    for condition in options.conditions:
        table = _where(table, condition)
    table = _with_ranges_split(table)
    typed = Columns(table, [], [], [], options.decimal)
    for column in table.columns:
        cells = [cell for cell in column.samples[:50] if not ERROR_CELL.fullmatch(cell)]
        if column.zone is not None or is_stamp(column.first):
            typed.stamped.append(column)
        elif 2 * sum(is_number(split_cell(cell)[0]) for cell in cells) >= len(cells):
            typed.numeric.append(column)
        else:
            typed.labels.append(column)
    return typed


def _with_ranges_split(table: Table) -> Table:
    """Cells such as "01.01.2027 - 31.01.2027" keep their start, and a last column has the ends."""
    for place, column in enumerate(table.columns):
        first, to, last = [*_TO.split(column.first), "", ""][:3]
        if to and has_date(last) and has_date(first) and not is_stamp(column.first):
            cells = [[*_TO.split(cell), "", ""] for cell in lines_of(column.text)]
            starts, ends = ("\n".join(parts[k] for parts in cells) for k in (0, 2))
            columns = [*table.columns, Column("end", ends, column.lines)]
            columns[place] = dataclasses.replace(column, text=starts)
            return table if table.stacked else dataclasses.replace(table, columns=columns)
    return table


def _where(table: Table, condition: str) -> Table:
    name, _, value = (part.strip() for part in condition.partition("="))
    column = table.chosen(name, option="")
    cells, which = column.grouped()
    wanted = [cell == value for cell in cells]
    if not any(wanted):
        wanted = [cell.casefold() == value.casefold() for cell in cells]
    if not any(wanted):
        problem = Message(
            "{flag}: no row has {value} as its {name}.",
            flag=Flag("where"),
            value=shown(value),
            name=name,
        )
        choices = (f"{name}={cell}" for cell in cells[:100])
        raise OpenQuestion(joined([problem, suggest(value, cells[:30])], " "), "where", choices)
    rows = np.array(wanted)[which]
    columns = [column.kept(rows) for column in table.columns]
    return dataclasses.replace(table, columns=columns, blank_lines=table.blank_lines[:0])


def words_of(header: str) -> list[str]:
    """ "ReadTime (UTC)" as read, time, utc."""
    return re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", header).lower())
