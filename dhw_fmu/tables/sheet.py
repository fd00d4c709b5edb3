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

Row = tuple[int, list[str]]  # a line's number and its cells
Chunk = tuple[Ints, list[str]]  # some lines' numbers, and each column's cells in them

_BLOCK_CHARACTERS = 100_000
_SAMPLE_ROWS = 400
DATA_CELL = re.compile(r"[-+\u2212]?[.,]?\d[\d\s.,:/'\u2019+\-TZe]*([AP]M)?", re.IGNORECASE)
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
    sample = list(itertools.islice(filter(str.strip, _lines(text)), _SAMPLE_ROWS))
    separator = _find_separator(sample)
    if separator == "," and _commas_are_decimal(sample, decimal):
        separator = None
    if separator:
        sheet = sheet_of_rows(text_rows(_lines(text), separator), (text, separator))
        return Sheet(sheet.columns, comma_separated=separator == ",")
    if _spaces_separate(sample):
        return sheet_of_rows(enumerate(map(str.split, _lines(text)), 1))
    first, _ = _first_data_row([[line.strip().strip('"')] for line in sample])
    return _single_column(text, first)


def blocks(text: str, start: int = 0) -> Iterator[str]:
    """Whole lines, few enough for the processor's cache, so that the cost grows linearly."""
    while start <= len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1


def _lines(text: str) -> Iterator[str]:
    return itertools.chain.from_iterable(block.split("\n") for block in blocks(text))


def _find_separator(sample: list[str]) -> str | None:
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
    data = [line.strip() for line in sample if DATA_CELL.fullmatch(line.strip())]
    numbers = [number for line in data for number in line.split()]
    if not data or not all(re.fullmatch(r"-?[\d.]*\d(,\d+)?", number) for number in numbers):
        return False
    if decimal:
        return decimal == "comma"
    titles = list(itertools.takewhile(lambda line: not DATA_CELL.fullmatch(line.strip()), sample))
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


def _single_column(text: str, titles: int) -> Sheet:
    pieces, filled = [], []
    for block in blocks(text):
        cells = list(map(str.strip, block.split("\n")))
        filled.append(
            np.array(list(map(bool, cells))) if "" in cells else np.ones(len(cells), bool)
        )
        pieces.append("\n".join(filter(None, cells)))
    # Quotes go only now, so that a cell "" counts as a lost value and not as an empty row.
    *headers, body = "\n".join(filter(None, pieces)).replace('"', "").split("\n", titles)
    lines = np.flatnonzero(np.concatenate(filled))[titles:]
    lines += 1
    return Sheet([Column(headers[-1] if headers else "", body, lines)])


def sheet_of_rows(rows: Iterable[Row], origin: tuple[str, str] | None = None) -> Sheet:
    """`origin` is the text of the rows and its separator, which can be split more quickly."""
    filled = _filled(rows)
    sample = [
        (line, [cell.strip() for cell in row])
        for line, row in itertools.islice(filled, _SAMPLE_ROWS)
    ]
    first, data_columns = _first_data_row([cells for _, cells in sample])
    # A header can take two rows, names over units.
    headers = [cells for _, cells in sample[max(0, first - 2) : first]]
    if len(headers) == 2 and sum(map(bool, headers[0])) < max(2, len(data_columns)):
        del headers[0]
    width = max(len(cells) for cells in [*headers, sample[first][1]])
    chunks = _chunks_of_text(*origin, sample[first][0], width) if origin else None
    lines, texts = zip(
        *chunks or _chunks(itertools.chain(sample[first:], filled), width), strict=True
    )
    all_lines = np.concatenate(lines)
    names = [" ".join(" ".join(h[k] for h in headers if k < len(h)).split()) for k in range(width)]
    columns = [
        Column(name, "\n".join(t[k] for t in texts), all_lines) for k, name in enumerate(names)
    ]
    return Sheet([column for column in columns if column.text.strip()])


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if "".join(row[1]).strip())


def _chunks(rows: Iterator[Row], width: int) -> Iterator[Chunk]:
    while chunk := list(itertools.islice(rows, _SAMPLE_ROWS)):
        lines, cells = zip(*chunk, strict=True)
        if set(map(len, cells)) != {width}:
            cells = tuple(_fitted(line, row, width) for line, row in chunk)
        columns = ("\0".join(map(str.strip, column)) for column in zip(*cells, strict=True))
        yield np.array(lines), [text.replace("\n", " ").replace("\0", "\n") for text in columns]


def _chunks_of_text(text: str, separator: str, line: int, width: int) -> list[Chunk] | None:
    """The rows from `line` on, or None if quotation marks call for the csv module."""
    start = 0
    for _ in range(line - 1):
        start = text.index("\n", start) + 1
    if text.find('"', start) >= 0:
        return None
    chunks = []
    for block in blocks(text, start):
        count = block.count("\n") + 1
        cells = block.replace("\n", f"{separator}\n{separator}").split(separator)
        columns = [list(map(str.strip, cells[k :: width + 1])) for k in range(width)]
        regular = len(cells) == count * (width + 1) - 1 and set(cells[width :: width + 1]) <= {"\n"}
        if regular and "" not in columns[0]:
            chunks.append((np.arange(line, line + count), ["\n".join(c) for c in columns]))
        else:
            rows = enumerate((row.split(separator) for row in block.split("\n")), line)
            chunks += _chunks(_filled(rows), width)
        line += count
    return chunks


def _fitted(line: int, cells: list[str], width: int) -> list[str]:
    if "".join(cells[width:]).strip():
        raise InputError(
            f"line {line} has {len(cells)} cells, but the table has {width} columns. With decimal "
            "commas, separate the columns by semicolons."
        )
    return cells[:width] + [""] * (width - len(cells))


def _first_data_row(sample: list[list[str]]) -> tuple[int, tuple[int, ...]]:
    """Where the titles end, and which columns hold numbers or times."""
    kinds = [tuple(k for k, cell in enumerate(row) if DATA_CELL.fullmatch(cell)) for row in sample]
    usual = Counter(filter(None, reversed(kinds))).most_common(1)
    if not usual:
        raise InputError("no rows of numbers were found. Check that this file holds a profile.")
    columns = usual[0][0]
    for place, (kind, row) in enumerate(zip(kinds, sample, strict=True)):
        if set(columns) <= set(kind) or (columns[0] in kind and _CLOCK.search(row[columns[0]])):
            return place, columns
    raise AssertionError("the usual kind of row is among the rows")
