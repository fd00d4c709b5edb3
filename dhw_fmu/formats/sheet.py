"""Finds the table in a text or a spreadsheet: its separator, its header and its columns."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError, shown, suggest
from ..core.units import Floats, Ints
from .text import CHUNK_ROWS

Row = tuple[int, list[str]]  # a line's number and its cells

_SAMPLE_ROWS = 400
_DATA = re.compile(r"[-+\u2212]?[.,]?\d[\d\s.,:/'\u2019+\-TZe]*([AP]M)?", re.IGNORECASE)
_CLOCK = re.compile(r"\d:\d\d")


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
class Sheet:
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


def sheet_of_text(text: str, decimal: str | None) -> Sheet:
    lines = text.split("\n")
    sample = list(itertools.islice(filter(str.strip, lines), _SAMPLE_ROWS))
    separator = find_separator(sample)
    if separator == "," and _commas_are_decimal(sample, decimal):
        separator = None
    if separator or not sample:
        return sheet_of_rows(text_rows(lines, separator or ","), separator == ",")
    if _spaces_separate(sample):
        return sheet_of_rows(enumerate(map(str.split, lines), 1))
    return _single_column(lines)


def find_separator(sample: list[str]) -> str | None:
    """The separator that most of the later lines have; the early ones may be titles."""
    later = [re.sub('"[^"]*"', "", line) for line in sample[len(sample) // 2 :]]
    for separator in "\t;|,":
        if 2 * sum(separator in line for line in later) > len(later):
            return separator
    return None


def text_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells
    except csv.Error:
        raise InputError(f"line {reader.line_num}: a quotation mark is never closed.") from None


def _commas_are_decimal(sample: list[str], decimal: str | None) -> bool:
    """Whether lines such as "12,5" hold one number rather than two."""
    data = [line.strip() for line in sample if _DATA.fullmatch(line.strip())]
    numbers = [number for line in data for number in line.split()]
    if not data or not all(re.fullmatch(r"-?[\d.]*\d(,\d+)?", number) for number in numbers):
        return False
    if decimal:
        return decimal == "comma"
    titles = list(itertools.takewhile(lambda line: not _DATA.fullmatch(line.strip()), sample))
    if titles:
        return "," not in titles[-1]
    pairs = [number.split(",") for number in numbers]
    if len(numbers) > len(data) or min(map(len, pairs)) == 1:
        return True
    counting = all(
        float(a[0]) < float(b[0]) for a, b in itertools.pairwise(pairs) if "." not in a[0] + b[0]
    )
    if not counting and len({len(pair[1]) for pair in pairs}) == 1:
        return True
    raise InputError(
        f"{shown(data[0])} may be one number or two columns. Give --decimal comma or point."
    )


def _spaces_separate(sample: list[str]) -> bool:
    """Several numbers a line, and not just a date with its time or a thousand as "1 200"."""
    later = [line.strip() for line in sample[len(sample) // 2 :]]
    return all(
        " " in line and not re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?", line) for line in later
    )


def _single_column(lines: list[str]) -> Sheet:
    cells = list(map(str.strip, lines))
    filled = np.flatnonzero(np.fromiter(map(bool, cells), np.bool_, len(cells))) + 1
    cells = list(filter(None, cells))
    sample = [[cell.strip('"')] for cell in cells[:_SAMPLE_ROWS]]
    first, _ = _first_data_row(sample)
    text = "\n".join(cells[first:]).replace('"', "")
    return Sheet([Column(sample[first - 1][0] if first else "", text, filled[first:])])


def sheet_of_rows(rows: Iterable[Row], comma_separated: bool = False) -> Sheet:
    filled = (row for row in rows if "".join(row[1]).strip())
    sample = [
        (line, [c.strip() for c in row]) for line, row in itertools.islice(filled, _SAMPLE_ROWS)
    ]
    first, data_columns = _first_data_row([cells for _, cells in sample])
    # A header can take two rows, names over units.
    headers = [cells for _, cells in sample[max(0, first - 2) : first]]
    if len(headers) == 2 and not sum(map(bool, headers[0])) >= max(2, len(data_columns)):
        del headers[0]
    width = max(len(cells) for cells in [*headers, sample[first][1]])
    pieces: list[list[str]] = [[] for _ in range(width)]
    numbers = []
    remaining = itertools.chain(sample[first:], filled)
    while chunk := list(itertools.islice(remaining, CHUNK_ROWS // 200)):
        lines, cells = zip(*chunk, strict=True)
        numbers.append(np.array(lines, dtype=np.int64))
        if set(map(len, cells)) != {width}:
            cells = tuple(_fitted(line, row, width) for line, row in chunk)
        for piece, column in zip(pieces, zip(*cells, strict=True), strict=True):
            piece.append("\0".join(map(str.strip, column)).replace("\n", " ").replace("\0", "\n"))
    all_lines = np.concatenate(numbers)
    names = [" ".join(" ".join(h[k] for h in headers if k < len(h)).split()) for k in range(width)]
    columns = [Column(n, "\n".join(p), all_lines) for n, p in zip(names, pieces, strict=True)]
    return Sheet([column for column in columns if column.text.strip()], comma_separated)


def _fitted(line: int, cells: list[str], width: int) -> list[str]:
    if "".join(cells[width:]).strip():
        raise InputError(
            f"line {line} has {len(cells)} cells, but the table has {width} columns. With decimal "
            "commas, separate the columns by semicolons."
        )
    return cells[:width] + [""] * (width - len(cells))


def _first_data_row(sample: list[list[str]]) -> tuple[int, tuple[int, ...]]:
    """Where the titles end, and which columns hold numbers or times."""
    kinds = [tuple(k for k, cell in enumerate(row) if _DATA.fullmatch(cell)) for row in sample]
    usual = Counter(filter(None, reversed(kinds))).most_common(1)
    if not usual:
        raise InputError("no rows of numbers were found. Check that this file holds a profile.")
    columns = usual[0][0]
    for place, (kind, row) in enumerate(zip(kinds, sample, strict=True)):
        if set(columns) <= set(kind) or (columns[0] in kind and _CLOCK.search(row[columns[0]])):
            return place, columns
    raise AssertionError("the usual kind of row is among the rows")
