"""The water's values and their unit, from the cells, the header, a column of units or a title."""

import dataclasses
import re
from typing import NamedTuple

import numpy as np

from ...core.as_text import shown
from ...core.errors import InputError, refusal
from ...core.flags import Flag
from ...core.messages import Message
from ...core.numbers import is_number
from ...core.units import Floats
from ..cells.columns import Columns
from ..cells.numbers import UNREADABLE, as_amounts
from ..cells.table import NO_VALUE, Column, listed
from ..cells.unit_names import (
    FlowUnit,
    bare_unit,
    heat_of_header,
    is_other_quantity,
    names_a_count,
    split_cell,
    unit_of_header,
)
from ..options import ReadOptions
from ..questions import ask, give
from ..time.axis import TimeAxis
from ..time.order import check_one_source
from .column_choice import may_be_water, value_columns, water_column
from .outliers import check_may_drop
from .units import ask_unit, overruled, parse_unit

_POSITIVE = re.compile("[+0.,]*[1-9]")
_UNIT_COLUMN = re.compile(r"(?i)(^|[^a-z])(units?|(ma(ß|ss))?einheit|eenheid|uom)([^a-z]|$)")


class Quantity(NamedTuple):
    column: Column
    values: Floats  # NaN where a cell has none, and negative where it has no usable one
    unit: FlowUnit
    told: bool  # whether the unit is the user's
    notes: tuple[str, ...]


def find_quantities(
    columns: Columns, axis: TimeAxis | None, options: ReadOptions, format_unit: str | None
) -> list[Quantity]:
    """One for each column to be added up. `format_unit` is what the file's format says."""
    chosen = list(dict.fromkeys(columns.table.chosen(name) for name in options.columns))
    notes: tuple[str, ...] = ()
    if not chosen:
        column, notes = water_column(columns, axis, options)
        chosen = [column]
    try:
        found = [_quantity(column, columns, axis, options, format_unit) for column in chosen]
    except InputError:
        if axis:  # the values of several sensors need not fit together
            check_one_source(columns, axis, chosen, options.draws)
        raise
    check_alike([quantity.unit for quantity in found])
    return [found[0]._replace(notes=notes + found[0].notes), *found[1:]]


def check_alike(units: list[FlowUnit]) -> None:
    if len({(bool(unit.per_hour), bool(unit.counter), unit.heat) for unit in units}) > 1:
        raise refusal(
            "the columns to be added must all be flows, all volumes, all counts or all heat."
        )


def _quantity(
    column: Column,
    columns: Columns,
    axis: TimeAxis | None,
    options: ReadOptions,
    format_unit: str | None,
) -> Quantity:
    bare, factors, said = _without_units(column)
    values = _values(bare, columns, options)
    values = values if factors is None else values * factors
    said = said or unit_of_header(column.header) or heat_of_header(column.header)
    said = _as_named(said or _unit_elsewhere(column, columns, axis), column.header)
    name = shown(column.header or columns.table.name_of(column))
    if options.unit:
        notes = _notes_on_told(column, name, said, options.unit)
        return Quantity(column, values, parse_unit(options.unit), True, notes)
    if said or format_unit is not None:
        return Quantity(column, values, said or parse_unit(format_unit or ""), False, ())
    if column.header:
        raise ask_unit(Message("the header {name} gives no unit of flow or volume.", name=name))
    raise ask_unit(Message("the table gives no unit of flow or volume."))


def _notes_on_told(column: Column, name: str, said: FlowUnit | None, typed: str) -> tuple[str, ...]:
    """Note where the user's unit is not what the file has `said`."""
    told, flag = parse_unit(typed), Flag("unit", typed)
    if said:
        loses_count = said.counter and not told.counter
        other_kind = loses_count or bool(told.per_hour) != bool(said.per_hour)
        if other_kind or not np.isclose(told.size, said.size, atol=0):
            return (overruled(name, f"{said.name}-total" if said.counter else said.name, flag),)
    if is_other_quantity(column.header) and not told.heat:
        note = Message(
            "{name} seems to hold no water, but is read with {flag}.", name=name, flag=flag
        )
        return (note,)
    return ()


def _as_named(unit: FlowUnit | None, header: str) -> FlowUnit | None:
    """A volume is a count if its header or title says so."""
    is_count = unit and not unit.per_hour and names_a_count(header)
    return unit._replace(counter=True) if unit and is_count else unit


def _values(column: Column, columns: Columns, options: ReadOptions) -> Floats:
    """Read the amounts. A cell of text is asked about, or else is UNREADABLE."""
    try:
        return as_amounts(columns.numbers(column))
    except InputError:
        cells, which = column.grouped()
        is_text = np.array([not (is_number(cell) or NO_VALUE.fullmatch(cell)) for cell in cells])
        if not is_text.any():
            raise
    problem = column.about(int(is_text[which].argmax()), Message("is not a number."))
    cells = [str(UNREADABLE) if text else cell for cell, text in zip(cells, is_text, strict=True)]
    check_may_drop(problem, any(map(_POSITIVE.match, cells)), options)
    readable = Column(column.header, "\n".join(np.array(cells, object)[which]), column.lines)
    return as_amounts(columns.numbers(readable))


def _without_units(column: Column) -> tuple[Column, Floats | None, FlowUnit | None]:
    """Of cells such as Grafana's "0.5 L" and "20 mL": the numbers, their factors and the unit."""
    unit = split_cell(column.first)[1]
    if unit is None:
        return column, None, None
    cells, which = column.grouped()
    numbers, factors = [], []
    for cell in cells:
        number, own = split_cell(cell)
        alike = own and (bool(own.per_hour), own.heat) == (bool(unit.per_hour), unit.heat)
        numbers.append(number if alike else cell)
        factors.append(own.size / unit.size if own else 1)
    bare = dataclasses.replace(column, text="\n".join(np.array(numbers, object)[which]))
    return bare, np.array(factors)[which], unit


def _unit_elsewhere(column: Column, columns: Columns, axis: TimeAxis | None) -> FlowUnit | None:
    """From a column of units or, for the only column of values, from the lines above the header."""
    table = columns.table
    holders = [c for c in columns.labels if _UNIT_COLUMN.search(c.header)]
    place = table.columns.index(column) if column in table.columns else len(table.columns)
    beside = [c for c in table.columns[place + 1 : place + 2] if c in holders]
    own = [c for c in holders if column.header and c.header.startswith(column.header)]
    holder = next(iter(own or beside or (holders if len(holders) == 1 else [])), None)
    waters = [c for c in value_columns(columns, axis) if may_be_water(c, True)]
    titles = list(filter(None, map(unit_in_title, table.titles)))
    titles = [unit for unit in titles if not unit.heat] or titles
    unit = None
    if holder:
        unit = _unit_of_rows(holder, table.name_of(holder))
    elif (column is table.stacked or waters in ([column], [])) and len(titles) == 1:
        unit = titles[0]
    return None if unit and not unit.heat and is_other_quantity(column.header) else unit


def _unit_of_rows(holder: Column, name: str) -> FlowUnit | None:
    cells = list(filter(None, holder.grouped()[0]))
    units = set(map(bare_unit, cells))
    if len(units) > 1:
        problem = Message("the rows have several units: {units}.", units=listed(cells))
        raise ask(problem, give("where", *(f"{name}={cell}" for cell in cells[:8])))
    return units.pop() if units else None


def unit_in_title(line: str) -> FlowUnit | None:
    """A unit in brackets, after "in" or after "unit". Other letters of a title are no unit."""
    found = re.findall(
        r"(?i)[\[(]([^\])]*)[\])]|(?:\bin|\bunits?|einheit)\b[:=,\s]+([^,;\[(]*)|:[, ]*(\w+/\w+)",
        line.replace("#", " "),
    )
    units = set(filter(None, (bare_unit("".join(texts).strip(" .")) for texts in found)))
    units = {unit for unit in units if not unit.heat} or units
    unit = units.pop() if len(units) == 1 else None
    return _as_named(unit, line)
