"""Stage 3, typed columns: which hold time stamps, and how the others are read."""

from typing import NamedTuple

from ..core.units import Floats
from .numbers import column_numbers, non_negative
from .stamps import match_stamp
from .table import Column, Table


class Columns(NamedTuple):
    table: Table
    stamped: list[Column]
    decimal: str | None

    def numbers(self, column: Column) -> Floats:
        return column_numbers(column, self.decimal, self.table.comma_separated)

    def amounts(self, column: Column) -> Floats:
        return non_negative(column, self.table, self.decimal)


def typed_columns(table: Table, decimal: str | None) -> Columns:
    return Columns(table, [c for c in table.columns if match_stamp(c.first)], decimal)
