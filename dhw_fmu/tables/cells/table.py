"""A table as cells of text, column by column."""

import dataclasses
import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ...core.as_text import shown
from ...core.errors import InputError, nearest, suggest
from ...core.messages import Message, joined
from ...core.units import Flags, Floats, Ints
from ...writing.german_columns import english_names
from ..questions import OpenQuestion

Row = tuple[int, list[str]]  # a line's number and its cells

# What loggers write for a value that they do not have. A spreadsheet's error is none of these.
NO_VALUE = re.compile(
    r"|--?|–|unavailable|unknown|undefined|n/?a|nan|null|none|no data|k\. ?a\.|n\. ?v\.",  # noqa: RUF001
    re.IGNORECASE,
)
_BLOCK_CHARACTERS = 100_000
_MAX_RUNS = 5


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    text: str  # the cells, one to a line
    lines: Ints
    numbers: Floats | None = None  # where they come as numbers; `text` is then the first at most
    zone: str | None = None  # where those are seconds since 1970: their zone, or "" for none

    @property
    def samples(self) -> list[str]:
        """The first few cells that hold a value."""
        start = re.search("[^\n]", self.text)
        cells = next(blocks(self.text, start.start(), 2000)).split("\n") if start else []
        return [cell for cell in cells if not NO_VALUE.fullmatch(cell)]

    @property
    def first(self) -> str:
        return next(iter(self.samples), "")

    @property
    def is_constant(self) -> bool:
        if self.numbers is not None:
            return bool((self.numbers == self.numbers[0]).all())
        first = self.text[: self.text.find("\n") + 1]
        return len(first) * len(self.lines) in (0, len(self.text) + 1) and all(
            len(set(block.split("\n")) | {first[:-1]}) == 1 or not first
            for block in blocks(self.text)
        )

    def cell(self, row: int) -> str:
        if self.numbers is None:
            return next(itertools.islice(lines_of(self.text), row, None))
        number = self.numbers[row]
        if self.zone is not None and not np.isnan(number):
            return str(np.datetime64(int(number), "s"))
        return "" if np.isnan(number) else f"{number:.15g}"

    def grouped(self) -> tuple[list[str], Ints]:
        """The distinct cells, and which of them each row holds."""
        if self.numbers is None:
            return distinct_of(lines_of(self.text))
        distinct, which = np.unique(self.numbers, return_inverse=True)
        return [f"{number:.15g}" for number in distinct.tolist()], which

    def kept(self, rows: Flags) -> "Column":
        if self.numbers is not None:
            return dataclasses.replace(self, lines=self.lines[rows], numbers=self.numbers[rows])
        text = "\n".join(itertools.compress(lines_of(self.text), rows))
        return Column(self.header, text, self.lines[rows])

    def about(self, row: int, problem: str) -> Message:
        """`problem` goes on from the cell, as "is not a number." does."""
        cell = shown(self.cell(row)) if self.cell(row) else Message("an empty cell")
        line = int(self.lines[row])
        return Message("line {line}: {cell} {problem}", line=line, cell=cell, problem=problem)

    def fault(self, row: int, problem: str) -> InputError:
        return InputError(self.about(row, problem))

    def refuse(self, wrong: Flags, problem: str) -> None:
        """Raise the fault of the first row that is `wrong`, if any is."""
        if wrong.any():
            raise self.fault(int(wrong.argmax()), problem)


@dataclass(frozen=True, eq=False)
class Table:
    columns: list[Column]  # those with anything in them
    comma_separated: bool = False
    titles: tuple[str, ...] = ()  # the lines above the header
    empty_headers: tuple[str, ...] = ()  # of the columns with nothing in them
    blank_lines: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # rows of empty cells
    sheet: str = ""
    notes: tuple[str, ...] = ()
    # The file's own columns, where the last of `columns` is made of one for each period.
    unstacked: list[Column] = field(default_factory=list)

    @property
    def lines(self) -> Ints:
        return self.columns[0].lines

    @property
    def stacked(self) -> Column | None:
        return self.columns[-1] if self.unstacked else None

    def name_of(self, column: Column) -> str:
        """Its header or, where that does not tell it from the others, its number."""
        unique = column.header and self.named(column.header) in (column, None)
        return column.header if unique else str(self.columns.index(column) + 1)

    def named(self, header: str) -> Column | None:
        """The column with this header. In a German table of ours, its English name does too."""
        headers = [column.header for column in self.columns]
        for names in (headers, english_names(headers)):
            for column, name in zip(self.columns, names, strict=True):
                if name.lower() == header.lower():
                    return column
        return None

    def chosen(self, wanted: str | int, option: str = "column") -> Column:
        """The column with this header, this number from 1, or this part of a header."""
        text = " ".join(str(wanted).lower().split())
        if column := self.named(text):
            return column
        if text.isdecimal() and 1 <= int(text) <= len(self.columns):
            return self.columns[int(text) - 1]
        if text in map(str.lower, self.empty_headers):
            return Column(str(wanted), "\n" * (len(self.lines) - 1), self.lines)
        starting = [column for column in self.columns if column.header.lower().startswith(text)]
        found = starting or [column for column in self.columns if text in column.header.lower()]
        if len(found) == 1:
            return found[0]
        names = [self.name_of(column) for column in found or self.columns]
        if found:
            problem = Message("there are several columns {name}.", name=shown(wanted))
        else:
            problem = Message("there is no column {name}.", name=shown(wanted))
        hint = None if found else nearest(text, names)
        message = joined(filter(None, [problem, hint, suggest("", names)]), " ")
        raise OpenQuestion(message, option, names) if option else InputError(message)


def blocks(text: str, start: int = 0, size: int = _BLOCK_CHARACTERS) -> Iterator[str]:
    """Whole lines, few enough for the processor's cache, so that the cost grows linearly."""
    while start <= len(text):
        end = text.find("\n", start + size)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1


def lines_of(text: str) -> Iterator[str]:
    return itertools.chain.from_iterable(block.split("\n") for block in blocks(text))


def distinct_of(cells: Iterable[str]) -> tuple[list[str], Ints]:
    """The distinct cells in the order of their first rows, and which of them each row holds."""
    places: dict[str, int] = defaultdict(itertools.count().__next__)
    which = np.fromiter(map(places.__getitem__, cells), np.int64)
    return list(places), which


def listed(names: Iterable[str], most: int = 8) -> str:
    quoted = [shown(name) for name in names]
    return ", ".join(quoted[:most]) + (", ..." if len(quoted) > most else "")


def lines_text(lines: Iterable[int]) -> Message:
    """ "line 5", or "lines 5-8, 12 and 30 more"."""
    numbers = np.unique(np.fromiter(lines, np.int64))
    if len(numbers) == 1:
        return Message("line {line}", line=int(numbers[0]))
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1)[:_MAX_RUNS] + 1)
    named = ", ".join(f"{r[0]}-{r[-1]}" if len(r) > 1 else f"{r[0]}" for r in runs[:_MAX_RUNS])
    if len(runs) > _MAX_RUNS:
        return Message("lines {lines} and {count} more", lines=named, count=len(runs[-1]))
    return Message("lines {lines}", lines=named)
