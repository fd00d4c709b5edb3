"""Stage 5, unit: which columns hold the water, and in what unit."""

import dataclasses
import re
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, shown
from ...core.units import Floats
from ..cells.columns import Columns
from ..cells.table import Column, listed
from ..cells.unit_names import (
    FlowUnit,
    bare_unit,
    is_other_quantity,
    names_a_count,
    split_cell,
    unit_of_header,
)
from ..options import ReadOptions
from ..questions import OpenQuestion
from ..time.axis import DURATION, TimeAxis
from ..time.numbered import names_time
from .units import ask_unit, parse_unit

# Ours, in any unit of output, and OpenDHW's.
_KNOWN = re.compile(r"flow_l_per_h|water_lperh|flow_(l|kg|m3|gal)_per_(h|min|s)", re.IGNORECASE)
_HOT = re.compile(r"(?i)warm|hot|hei(ß|ss)|dhw|(?<![a-z])(t?ww|bww|pwh|hw|ecs)(?![a-z])")
_COLD = re.compile(r"(?i)cold|kalt|koud|(?<![a-z])(t?kw|pwc)[ _]")
_WATER = re.compile(r"(?i)wasser|water|flow|fluss|volum|verbrauch|usage|consum|menge|zapf|draw")
_BOOKKEEPING = re.compile(
    r"(?i)(^|[^a-z])(id|nr|no|number|nummer|status|quality|flag|table|record|serial|sn|code)([^a-z]|$)|^#$"
)
_UNIT_COLUMN = re.compile(r"(?i)(^|[^a-z])(units?|(ma(ß|ss))?einheit|eenheid|uom)([^a-z]|$)")


class Quantity(NamedTuple):
    column: Column
    values: Floats  # NaN where a cell has none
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
        column, notes = _water_column(columns, axis, options.draws)
        chosen = [column]
    found = [_quantity(column, columns, axis, options, format_unit) for column in chosen]
    if len({(bool(q.unit.per_hour), bool(q.unit.counter)) for q in found}) > 1:
        raise InputError("the columns to be added must all be flows, all volumes or all counts.")
    return [found[0]._replace(notes=notes + found[0].notes), *found[1:]]


def value_columns(columns: Columns, axis: TimeAxis | None) -> list[Column]:
    """The columns of numbers that are not time. Failing those, any others, to name their fault."""
    used = axis.columns if axis else []
    found = [c for c in columns.numeric if c not in used] or columns.labels[-1:]
    if not found:
        raise InputError("the table has times but no values. Add a column of values.")
    return found


def _water_column(
    columns: Columns, axis: TimeAxis | None, draws: bool
) -> tuple[Column, tuple[str, ...]]:
    numbers, name_of = value_columns(columns, axis), columns.table.name_of
    own = columns.table.named("volume_l" if draws else "flow_l_per_h")
    known = [own] if own else [column for column in numbers if _KNOWN.fullmatch(column.header)]
    if len(known) == 1:
        return known[0], ()
    with_unit = [c for c in numbers if unit_of_header(c.header) or split_cell(c.first)[1]]
    others = [c for c in numbers if c not in with_unit and _may_be_water(c, draws)]
    candidates = [c for c in numbers if c in with_unit or c in others] or numbers
    if len(with_unit) == 1 and not _has_rival(with_unit[0].header, others):
        notes = []
        if others:
            names = listed(map(name_of, others))
            notes.append(f"Passed over as having no unit: column {names}; --column reads them.")
        if _COLD.search(with_unit[0].header) and not _HOT.search(with_unit[0].header):
            notes.append(f"{shown(with_unit[0].header)} seems to be cold water.")
        return with_unit[0], tuple(notes)
    if len(candidates) > 1:
        names = listed(map(name_of, candidates))
        message = f"the flow could be in any of the columns {names}. Give --column."
        raise OpenQuestion(message, "column", map(name_of, candidates))
    return candidates[0], ()


def _may_be_water(column: Column, draws: bool) -> bool:
    header = column.header
    if is_other_quantity(header) or names_time(header, and_no_more=True):
        return False
    other = _BOOKKEEPING.search(header) or (draws and DURATION.search(header))
    return not other or bool(_WATER.search(header) or _HOT.search(header))


def _has_rival(header: str, others: list[Column]) -> bool:
    """Whether a column without a unit is as likely to be the hot water."""
    if any(_HOT.search(other.header) for other in others):
        return True
    if _HOT.search(header):
        return False
    rivals = [other for other in others if not _COLD.search(other.header)]
    return any(_COLD.search(header) or _WATER.search(other.header) for other in rivals)


def _quantity(
    column: Column,
    columns: Columns,
    axis: TimeAxis | None,
    options: ReadOptions,
    format_unit: str | None,
) -> Quantity:
    values, said = _values(column, columns)
    said = said or unit_of_header(column.header) or _unit_elsewhere(column, columns, axis)
    if said and not said.per_hour and names_a_count(column.header):
        said = said._replace(counter=True)
    name = shown(column.header or columns.table.name_of(column))
    if options.unit:
        unit, notes = parse_unit(options.unit), []
        if said and _differ(unit, said):
            total = "-total" if said.counter else ""
            notes = [
                f"The file gives {name} in {said.name}{total}, but --unit {options.unit} is used."
            ]
        elif is_other_quantity(column.header):
            notes = [f"{name} seems to hold no water, but is read with --unit {options.unit}."]
        return Quantity(column, values, unit, True, tuple(notes))
    if said is None and format_unit is None:
        where = f"the header {name}" if column.header else "a table without header"
        raise ask_unit(f"{where} gives no unit of flow or volume.")
    return Quantity(column, values, said or parse_unit(format_unit or ""), False, ())


def _differ(told: FlowUnit, said: FlowUnit) -> bool:
    other_kind = bool(told.per_hour) != bool(said.per_hour) or (said.counter and not told.counter)
    return bool(other_kind or not np.isclose(told.size, said.size, atol=0))


def _values(column: Column, columns: Columns) -> tuple[Floats, FlowUnit | None]:
    """The numbers, and their unit where each cell has one, as in Grafana's "0.5 L" and "20 mL"."""
    unit = split_cell(column.first)[1]
    if unit is None:
        return columns.amounts(column), None
    cells, which = column.grouped()
    numbers, factors = [], []
    for cell in cells:
        number, own = split_cell(cell)
        alike = own and bool(own.per_hour) == bool(unit.per_hour)
        numbers.append(number if alike else cell)
        factors.append(own.size / unit.size if own else 1)
    bare = dataclasses.replace(column, text="\n".join(np.array(numbers, object)[which]))
    return columns.amounts(bare) * np.array(factors)[which], unit


def _unit_elsewhere(column: Column, columns: Columns, axis: TimeAxis | None) -> FlowUnit | None:
    """From a column of units or, for the only column of values, from the lines above the header."""
    if is_other_quantity(column.header):
        return None
    table = columns.table
    alone = [c for c in value_columns(columns, axis) if _may_be_water(c, True)] == [column]
    holders = [c for c in columns.labels if _UNIT_COLUMN.search(c.header)]
    place = table.columns.index(column) if column in table.columns else len(table.columns)
    beside = [c for c in table.columns[place + 1 : place + 2] if c in holders]
    own = [c for c in holders if column.header and c.header.startswith(column.header)]
    for holder in own[:1] or beside or (holders if len(holders) == 1 else []):
        units = {bare_unit(cell) for cell in holder.grouped()[0] if cell}
        if len(units) > 1:
            choices = [f"{table.name_of(holder)}={cell}" for cell in holder.grouped()[0] if cell]
            message = f"the rows have several units. Give --where, one of {listed(choices)}."
            raise OpenQuestion(message, "where", choices)
        return units.pop() if units else None
    titles = [t for t in table.titles if unit_in_title(t)]
    return unit_in_title(titles[0]) if alone and len(titles) == 1 else None


def unit_in_title(line: str) -> FlowUnit | None:
    """A unit in brackets, after "in" or after "unit". Other letters of a title are no unit."""
    found = re.findall(
        r"(?i)[\[(]([^\])]*)[\])]|(?:\bin|\bunits?|einheit)\b[:=,\s]+([^,;\[(]*)|:[, ]*(\w+/\w+)",
        line.replace("#", " "),
    )
    units = {bare_unit("".join(texts).strip(" .")) for texts in found} - {None}
    unit = units.pop() if len(units) == 1 else None
    return (
        unit._replace(counter=True) if unit and not unit.per_hour and names_a_count(line) else unit
    )
