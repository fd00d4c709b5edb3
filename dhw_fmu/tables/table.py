"""A table as cells of text, column by column."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..core.errors import InputError, shown, suggest
from ..core.units import Floats, Ints

Row = tuple[int, list[str]]  # a line's number and its cells

_BLOCK_CHARACTERS = 100_000


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    text: str  # the cells, one to a line
    lines: Ints
    numbers: Floats | None = None  # where the file holds them as numbers

    @property
    def first(self) -> str:
        return self.text[:200].partition("\n")[0]

    def fault(self, row: int, problem: str) -> InputError:
        cell = self.text.split("\n", row + 1)[row] if self.numbers is None else self.numbers[row]
        subject = shown(cell) if cell != "" else "an empty cell"
        return InputError(f"line {self.lines[row]}: {subject} {problem}")


@dataclass(frozen=True, eq=False)
class Table:
    columns: list[Column]
    comma_separated: bool = False

    def named(self, header: str) -> Column | None:
        return next((c for c in self.columns if c.header.lower() == header.lower()), None)

    def chosen(self, wanted: str | int) -> Column:
        """The column with this header, this start of a header, or this number from 1."""
        text = str(wanted).strip().lower()
        starting = [column for column in self.columns if column.header.lower().startswith(text)]
        if text.isdecimal() and not self.named(text) and 1 <= int(text) <= len(self.columns):
            return self.columns[int(text) - 1]
        column = self.named(text) or (starting[0] if len(starting) == 1 else None)
        if column is None:
            choices = [c.header or str(place) for place, c in enumerate(self.columns, 1)]
            raise InputError(f"there is no column {shown(wanted)}. {suggest(text, choices)}")
        return column


def blocks(text: str, start: int = 0) -> Iterator[str]:
    """Whole lines, few enough for the processor's cache, so that the cost grows linearly."""
    while start <= len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1
