"""Stage 2, cells: finds the table among the rows of a text or a sheet."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from ..core.errors import InputError
from ..core.units import Ints
from .table import Column, Row, Table, blocks

Chunk = tuple[Ints, list[str]]  # some lines' numbers, and each column's cells in them
SAMPLE_ROWS = 400
DATA_CELL = re.compile(r"[-+\u2212]?[.,]?\d[\d\s.,:/'\u2019+\-TZe]*([AP]M)?", re.IGNORECASE)
_CLOCK = re.compile(r"\d:\d\d")


def table_of_rows(rows: Iterable[Row], origin: tuple[str, str] | None = None) -> Table:
    """`origin` is the text of the rows and its separator, which can be split more quickly."""
    filled = _filled(rows)
    sample = [
        (line, [cell.strip() for cell in row])
        for line, row in itertools.islice(filled, SAMPLE_ROWS)
    ]
    first, data_columns = first_data_row([cells for _, cells in sample])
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
    return Table([column for column in columns if column.text.strip()])


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if "".join(row[1]).strip())


def _chunks(rows: Iterator[Row], width: int) -> Iterator[Chunk]:
    while chunk := list(itertools.islice(rows, SAMPLE_ROWS)):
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


def first_data_row(sample: list[list[str]]) -> tuple[int, tuple[int, ...]]:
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
