"""Gathers the rows of a text or a sheet into a table's columns."""

import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np

from ...core.errors import refusal
from ...core.units import Ints
from .clean_csv import clean_columns
from .layout import Layout, Remarks, find_layout
from .table import Column, Row, Table, blocks
from .wide import periods, stacked

SAMPLE_ROWS = 400
Chunk = tuple[Ints, list[str]]  # some lines' numbers, and each column's cells in them

_NO_DIGIT_FIRST = re.compile(r"\n[^-+0-9]")


def table_of_rows(
    rows: Iterable[Row], origin: tuple[str, str] | None = None, quick: bool = False
) -> Table:
    """`origin` is the text of the rows and its separator, which can be split more quickly.

    With `quick`, numbers may be read here, as their decimal mark is left to the file.
    """
    blank: list[int] = []
    filled = _filled(rows, blank)
    first_rows = itertools.islice(filled, SAMPLE_ROWS)
    sample = [(line, [cell.strip() for cell in row]) for line, row in first_rows]
    cells = [row for _, row in sample]
    layout = find_layout(cells)
    remarks, (line, _) = Remarks(layout, cells), sample[layout.first]
    wide = periods(layout.headers)
    start = _start_of_line(origin[0], line) if origin else 0
    columns = None
    if origin and quick and not wide:
        columns = clean_columns(*origin, start, line, layout, cells)
    if columns is None and origin and origin[0].find('"', start) < 0:  # quotes need the csv module
        columns = _columns(_chunks_of_text(*origin, start, line, layout, remarks, blank), layout)
    elif columns is None:
        data = remarks.without(itertools.chain(sample[layout.first :], filled))
        columns = _columns(_chunks(data, len(layout.headers)), layout)
    used = [column for column in columns if re.search("[^\n]", column.text)]
    blank_lines = np.unique(np.array(blank, np.int64))
    table = Table(
        used,
        titles=layout.titles,
        empty_headers=tuple(column.header for column in columns if column not in used),
        blank_lines=blank_lines[blank_lines > (sample[layout.first - 1][0] if layout.first else 0)],
        notes=remarks.notes(),
    )
    return stacked(table, columns) if wide else table


def _columns(chunks: Iterable[Chunk], layout: Layout) -> list[Column]:
    line_parts, texts = [], [list[str]() for _ in layout.headers]
    for lines, parts in chunks:
        line_parts.append(lines)
        for text, part in zip(texts, parts, strict=True):
            text.append(part)
    if not line_parts:
        raise refusal("no rows of numbers were found. Check that this file holds a profile.")
    lines = np.concatenate(line_parts)
    return [Column(header, "\n".join(texts.pop(0)), lines) for header in layout.headers]


def _filled(rows: Iterable[Row], blank: list[int]) -> Iterator[Row]:
    """The rows with anything in them. Adds the lines of those with empty cells to `blank`."""
    for row in rows:
        if "".join(row[1]).strip():
            yield row
        elif len(row[1]) > 1:
            blank.append(row[0])


def _chunks(rows: Iterator[Row], width: int) -> Iterator[Chunk]:
    while chunk := list(itertools.islice(rows, SAMPLE_ROWS)):
        lines, cells = zip(*chunk, strict=True)
        if set(map(len, cells)) != {width}:
            cells = tuple(_fitted(line, row, width) for line, row in chunk)
        columns = ("\0".join(map(str.strip, column)) for column in zip(*cells, strict=True))
        yield np.array(lines), [text.replace("\n", " ").replace("\0", "\n") for text in columns]


def _start_of_line(text: str, line: int) -> int:
    start = 0
    for _ in range(line - 1):
        start = text.index("\n", start) + 1
    return start


def _chunks_of_text(
    text: str,
    separator: str,
    start: int,
    line: int,
    layout: Layout,
    remarks: Remarks,
    blank: list[int],
) -> Iterator[Chunk]:
    """Splits a block at once where all its rows are plain data, and else row by row."""
    width = len(layout.headers)
    for block in blocks(text, start):
        start += len(block) + 1
        count = block.count("\n") + 1
        cells = block.replace("\n", f"{separator}\n{separator}").split(separator)
        regular = len(cells) == count * (width + 1) - 1 and set(cells[width :: width + 1]) <= {"\n"}
        columns = [_joined(cells[k :: width + 1]) for k in range(width)]
        last = start > len(text)
        keys = (f"\n{columns[k]}\n0" for k in layout.keys)
        if regular and not last and not any(map(_NO_DIGIT_FIRST.search, keys)):
            yield np.arange(line, line + count), columns
        else:
            rows = enumerate((row.split(separator) for row in block.split("\n")), line)
            yield from _chunks(remarks.without(_filled(rows, blank), last), width)
        line += count


def _joined(cells: list[str]) -> str:
    text = "\n".join(cells)
    padded = not text.isascii() or "\t" in text or " \n" in f"{text}\n" or "\n " in f"\n{text}"
    return "\n".join(map(str.strip, cells)) if padded else text


def _fitted(line: int, cells: list[str], width: int) -> list[str]:
    if "".join(cells[width:]).strip():
        raise refusal(
            "line {line} has {cells} {cells:cell|cells}, but the table has {width} "
            "{width:column|columns}. With decimal commas, separate the columns by semicolons.",
            line=line,
            cells=len(cells),
            width=width,
        )
    return cells[:width] + [""] * (width - len(cells))
