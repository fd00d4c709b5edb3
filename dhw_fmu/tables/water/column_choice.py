"""Which column holds the hot water, or its heat, where the user does not say."""

import re
from contextlib import suppress

import numpy as np

from ...core.as_text import shown
from ...core.errors import InputError, refusal
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...writing.german_columns import english_names
from ..cells.columns import Columns
from ..cells.table import Column, listed
from ..cells.unit_names import (
    FlowUnit,
    heat_of_header,
    is_other_quantity,
    split_cell,
    unit_of_header,
)
from ..options import ReadOptions
from ..questions import OpenQuestion, ask, give
from ..time.axis import TimeAxis
from ..time.headers import DURATION, has_time_word, names_end, names_time, unit_of_duration
from .units import parse_unit

CIRCULATION = "circulation_heat_flow_w"

# Ours, in any unit of output, and OpenDHW's.
_KNOWN = re.compile(r"flow_l_per_h|water_lperh|flow_(l|kg|m3|gal)_per_(h|min|s)", re.IGNORECASE)
_HOT = re.compile(r"(?i)warm|hot|hei(ß|ss)|dhw|(?<![a-z])(t?ww|bww|pwh|hw|ecs)(?![a-z])")
_COLD = re.compile(r"(?i)cold|kalt|koud|(?<![a-z])(t?kw|pwc)[ _]")
_WATER = re.compile(r"(?i)wasser|water|flow|fluss|volum|verbrauch|usage|consum|menge|zapf|draw")
_BOOKKEEPING = re.compile(
    r"(?i)(^|[^a-z])(id|nr|no|number|nummer|status|quality|flag|table|record|serial|sn|code)([^a-z]|$)|^#$"
)
_RETURN = re.compile(r"(?i)(?!.*[zc]ir[kc]).*(return|r(ü|ue)cklauf|(?<![a-z])t?rl(?![a-z]))")
_CIRCULATING = re.compile(r"(?i)[zc]ir[kc]ul")
_WARM_C = 25
_SYMBOL = re.compile(r"(?i)(q|q_?dot|qp|p|e|t|theta)[ _]")  # of heat, power or a temperature


def value_columns(columns: Columns, axis: TimeAxis | None) -> list[Column]:
    """The columns of numbers that are not time. Failing those, any others, to name their fault."""
    if columns.table.stacked:
        return [columns.table.stacked]
    used = axis.columns if axis else []
    found = [c for c in columns.numeric if c not in used] or columns.labels[-1:]
    if not found:
        raise refusal("the table has times but no values. Add a column of values.")
    return found


def water_column(
    columns: Columns, axis: TimeAxis | None, options: ReadOptions
) -> tuple[Column, tuple[str, ...]]:
    """The column, and notes on those that are left."""
    table = columns.table
    circulation = table.named(CIRCULATION)
    numbers = [column for column in value_columns(columns, axis) if column is not circulation]
    if not numbers:
        raise refusal("the table has only a circulation's heat. Add a column of the taps' flow.")
    units = {column: unit for column in numbers if (unit := _own_unit(column))}
    heats = [column for column, unit in units.items() if unit.heat]
    waters = [column for column in units if column not in heats]
    own = table.named("volume_l" if options.draws else "flow_l_per_h")
    names = english_names([column.header for column in numbers])
    named = [column for column, name in zip(numbers, names, strict=True) if _KNOWN.fullmatch(name)]
    known = [own] if own else named
    bare = [c for c in numbers if c not in units and may_be_water(c, options.draws)]
    if options.draws:  # a draw's flow only tells how long its volume takes
        waters = [column for column in waters if not units[column].per_hour] or waters
    if options.unit and parse_unit(options.unit).heat:
        candidates = heats or [c for c in numbers if c not in units and _may_be_heat(c)] or numbers
    elif len(known) == 1:
        return known[0], ()
    elif heats and waters and not options.unit and _is_heating_circuit(waters, columns):
        reason = Message(
            "this seems a heat meter, whose volume is heating water and not tap water."
        )
        raise _ask_column(reason, heats + waters, columns, axis, table.name_of(heats[0]))
    elif len(waters) == 1 and not any(_is_rival(other, waters[0], columns) for other in bare):
        return waters[0], _notes_on_others(waters[0], bare, heats, columns)
    else:
        wanted = waters + bare + ([] if waters or options.unit else heats)
        candidates = [column for column in numbers if column in wanted] or numbers
    if len(candidates) > 1:
        problem = Message("the flow could be in more than one column.")
        raise _ask_column(problem, candidates, columns, axis)
    return candidates[0], ()


def _ask_column(
    problem: str, likely: list[Column], columns: Columns, axis: TimeAxis | None, *answers: str
) -> OpenQuestion:
    """List every column with numbers, the `likely` ones first, as a header can mislead."""
    every = dict.fromkeys([*likely, *value_columns(columns, axis)])
    names = [columns.table.name_of(column) for column in every]
    choice = Message("The columns with numbers are {names}.", names=listed(names, len(names)))
    return ask(joined([problem, choice], " "), give("column", *answers), names)


def _own_unit(column: Column) -> FlowUnit | None:
    header = column.header
    return split_cell(column.first)[1] or unit_of_header(header) or heat_of_header(header)


def may_be_water(column: Column, draws: bool) -> bool:
    header = column.header
    if is_other_quantity(header) or names_time(header, and_no_more=True) or DURATION.search(header):
        return False
    if draws and (has_time_word(header) or unit_of_duration(header) or names_end(header)):
        return False
    return not _BOOKKEEPING.search(header) or bool(_WATER.search(header) or _HOT.search(header))


def is_circulation_heat(column: Column) -> bool:
    return bool(_CIRCULATING.search(column.header) and heat_of_header(column.header))


def _may_be_heat(column: Column) -> bool:
    return not (re.search(r"(?i)°|temp", column.header) or _BOOKKEEPING.search(column.header))


def _is_heating_circuit(waters: list[Column], columns: Columns) -> bool:
    """Whether the water that is metered comes back warm."""
    if any(_HOT.search(water.header) for water in waters):
        return False
    with suppress(InputError):
        returns = (c for c in columns.numeric if _RETURN.match(c.header))
        return any((columns.numbers(column) > _WARM_C).mean() > 0.5 for column in returns)
    return False


def _is_rival(bare: Column, water: Column, columns: Columns) -> bool:
    """Whether a column without a unit is as likely to be the hot water as the one with a unit."""
    if _COLD.search(water.header) and not _HOT.search(water.header):
        return not _COLD.search(bare.header)
    is_settled = _HOT.search(water.header) or _COLD.search(bare.header)
    named = _HOT.search(bare.header) or (_WATER.search(bare.header) and not is_settled)
    return bool(named) and not (_SYMBOL.match(bare.header) or _follows(bare, water, columns))


def _follows(bare: Column, water: Column, columns: Columns) -> bool:
    """Whether it is the water times a factor, as its heat is. A share of it would be smaller."""
    with suppress(InputError):
        one, other = (np.nan_to_num(columns.numbers(column)) for column in (bare, water))
        factor = one.sum() / (other.sum() or 1)
        return bool(factor > 1 and np.abs(one - factor * other).sum() < 0.1 * one.sum())
    return False


def _notes_on_others(
    water: Column, bare: list[Column], heats: list[Column], columns: Columns
) -> tuple[str, ...]:
    notes, name_of = [], columns.table.name_of
    if bare:
        note = Message(
            "Column {names} has no unit and is not used; {flag} reads it.",
            names=listed(map(name_of, bare), len(bare)),
            flag=Flag("column"),
        )
        notes.append(note)
    if tap_heats := [column for column in heats if not is_circulation_heat(column)]:
        note = Message(
            "If this is a heat meter, {name} is heating water and not tap water. Then give {flag}.",
            name=shown(water.header),
            flag=Flag("column", name_of(tap_heats[0])),
        )
        notes.append(note)
    if _COLD.search(water.header) and not _HOT.search(water.header):
        notes.append(Message("{name} seems to be cold water.", name=shown(water.header)))
    return tuple(notes)
