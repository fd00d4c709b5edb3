"""The cells of a text: finds its separator."""

import csv
import dataclasses
import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np

from ...core.as_text import shown
from ...core.errors import refusal
from ...core.messages import Message
from ..questions import ask, give
from .gathering import SAMPLE_ROWS, table_of_rows
from .layout import DATA_CELL, Remarks, find_layout
from .table import Column, Row, Table, blocks, lines_of

_FOOTER_LINES = 30


def table_of_text(text: str, decimal: str | None) -> Table:
    sample = list(itertools.islice(filter(str.strip, lines_of(text)), SAMPLE_ROWS))
    separator = _find_separator(sample)
    if separator == "," and _commas_are_decimal(sample, decimal):
        separator = None
    if separator:
        quick = decimal is None or (decimal, separator) == ("point", ",")
        table = table_of_rows(text_rows(lines_of(text), separator), (text, separator), quick)
        return dataclasses.replace(table, comma_separated=separator == ",")
    if _spaces_separate(sample):
        widths = [len(line.split()) for line in sample if DATA_CELL.match(line.strip())]
        width = max(widths, default=2)
        return table_of_rows((n, _words(line, width)) for n, line in enumerate(lines_of(text), 1))
    return _single_column(text, [[line.strip().strip('"')] for line in sample])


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
        line = reader.line_num
        raise refusal("line {line}: a quotation mark is never closed.", line=line) from None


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
    problem = Message("{text} may be one number or two columns.", text=shown(data[0]))
    raise ask(problem, give("decimal", "comma", "point"))


def _spaces_separate(sample: list[str]) -> bool:
    """Several numbers a line, and not just a date with its time or a thousand as "1 200"."""
    later = [line.strip() for line in sample[len(sample) // 2 :]]
    return all(
        " " in line and not re.fullmatch(r"\d{1,3}( \d{3})+([.,]\d+)?", line)
        for line in [line for line in later if DATA_CELL.match(line)] or later
    )


def _words(line: str, width: int) -> list[str]:
    """In a header, a unit in brackets stays with its name, and spare words with the last."""
    words = line.split()
    if not words or DATA_CELL.match(words[0]):
        return words
    if len(words) > width:
        words = re.findall(r'"[^"]*"|\S+(?: +[\[(][^\])]*[\])])*', re.sub(r"^\s*# +", "#", line))
    return [word.strip('"') for word in (*words[: width - 1], " ".join(words[width - 1 :]))]


def _single_column(text: str, sample: list[list[str]]) -> Table:
    pieces, filled = [], []
    for block in blocks(text.removesuffix("\n")):
        cells = list(map(str.strip, block.split("\n")))
        is_full = "" not in cells
        filled.append(np.ones(len(cells), bool) if is_full else np.array(list(map(bool, cells))))
        pieces.append("\n".join(filter(None, cells)))
    layout, is_filled = find_layout(sample), np.concatenate(filled)
    # Quotes go only now, so that a cell "" counts as a lost value and not as an empty row.
    body = "\n".join(filter(None, pieces)).replace('"', "").split("\n", layout.first)[-1]
    lines, blank = np.flatnonzero(is_filled), np.flatnonzero(~is_filled) + 1
    lines += 1
    blank = blank[blank > lines[layout.first - 1]] if layout.first else blank
    lines = lines[layout.first :]
    if len(blank) >= len(lines) - 1 and (np.diff(lines) == 2).all():  # double-spaced
        blank = blank[:0]
    ending = body[-4000:].split("\n")[1:][-_FOOTER_LINES:]
    remarks = Remarks(layout, sample)
    rows = list(zip(lines[len(lines) - len(ending) :].tolist(), ([c] for c in ending), strict=True))
    kept = list(remarks.without(rows))
    if remarks.passed:
        body = "\n".join([body.rsplit("\n", len(rows))[0], *(cells[0] for _, cells in kept)])
        lines = lines[~np.isin(lines, [line for line, _ in remarks.passed])]
    column = Column(layout.headers[0], body, lines)
    return Table([column], titles=layout.titles, blank_lines=blank, notes=remarks.notes())
