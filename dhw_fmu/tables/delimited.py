"""The cells of a text: finds its separator."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator

import numpy as np

from ..core.errors import InputError, shown
from .cells import DATA_CELL, SAMPLE_ROWS, first_data_row, table_of_rows
from .table import Column, Row, Table, blocks


def table_of_text(text: str, decimal: str | None) -> Table:
    sample = list(itertools.islice(filter(str.strip, _lines(text)), SAMPLE_ROWS))
    separator = _find_separator(sample)
    if separator == "," and _commas_are_decimal(sample, decimal):
        separator = None
    if separator:
        table = table_of_rows(text_rows(_lines(text), separator), (text, separator))
        return Table(table.columns, comma_separated=separator == ",")
    if _spaces_separate(sample):
        return table_of_rows(enumerate(map(str.split, _lines(text)), 1))
    first, _ = first_data_row([[line.strip().strip('"')] for line in sample])
    return _single_column(text, first)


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


def _single_column(text: str, titles: int) -> Table:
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
    return Table([Column(headers[-1] if headers else "", body, lines)])
