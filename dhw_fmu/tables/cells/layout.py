"""Tells a table's rows of data from its titles, header, totals and footer."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...core.as_text import shown
from ...core.errors import refusal
from ...core.messages import Message
from .stamp_forms import is_stamp
from .table import NO_VALUE, Row, lines_text

DATA_CELL = re.compile(r"[-+\u2212]?[.,]?\d[\d\s.,:/'\u2019+\-TZe]*([AP]M)?", re.IGNORECASE)
ERROR_CELL = re.compile(r"#(N/A|NV|[A-ZÜ/0 ]{3,}[!?]|#+)|Err:\d+")
SUM_WORD = r"(sub|grand)?[- ]?totals?|sum|\w*summen?|\w*ergebnis|(ins)?gesamt|totaal"
MEAN_WORD = r"average|mean|mittel(wert)?|durchschnitt|min(imum)?|max(imum)?"
_TOTALS = re.compile(rf"\W*({SUM_WORD}|{MEAN_WORD}|gesamt\w+|mittel\w+)\b", re.IGNORECASE)
_TIME_WORD = re.compile(r"\b(time|date|zeit|datum)", re.IGNORECASE)
_COMMENT = ("#", "*", "!", "//")


class Layout(NamedTuple):
    first: int  # of the rows of data, in the sample
    titles: tuple[str, ...]
    headers: list[str]  # one for each column
    data_columns: tuple[int, ...]  # those that hold numbers or time stamps
    stamp_columns: tuple[int, ...]

    @property
    def keys(self) -> tuple[int, ...]:
        """The columns by which a row of data is known."""
        return self.stamp_columns or self.data_columns[:1]


def is_data(cell: str) -> bool:
    return bool(DATA_CELL.fullmatch(cell) or is_stamp(cell))


def find_layout(sample: list[list[str]]) -> Layout:
    """`sample` is the first rows that are not empty."""
    kinds = [
        tuple((k, is_stamp(cell)) for k, cell in enumerate(row) if is_data(cell)) for row in sample
    ]
    usual = Counter(filter(None, reversed(kinds))).most_common(1)
    if not usual:
        raise refusal("no rows of numbers were found. Check that this file holds a profile.")
    kind = usual[0][0]
    columns, stamps = tuple(k for k, _ in kind), tuple(k for k, stamp in kind if stamp)
    full = [place for place, other in enumerate(kinds) if set(kind) <= set(other)]
    # A few titles, such as a meter's number, may look like data. The header then follows them.
    top = next((k for k, row in enumerate(sample) if _is_header(row, columns)), 0)
    first = next((place for place in full[:6] if place > top), full[0])
    while first and _lacks_values(sample[first - 1], columns, stamps, topmost=first == 1):
        first -= 1
    above = [row for row in sample[:first] if not _is_total_or_rule(row)]
    # A header can take two rows, names over units.
    count = 2 if len(above) > 1 and _is_upper_header(above[-2], above[-1], len(columns)) else 1
    rows, titles = above[-count:], tuple(", ".join(filter(None, row)) for row in above[:-count])
    width = max(len(cells) for cells in [*rows, sample[first]])
    width = max(width, columns[-1] + 1)
    headers = [" ".join(" ".join(h[k] for h in rows if k < len(h)).split()) for k in range(width)]
    return Layout(first, titles, headers, columns, stamps)


def _is_header(row: list[str], columns: tuple[int, ...]) -> bool:
    words = sum(map(bool, row)) > 1 and all(_at(row, k) for k in columns)
    return words and not any(map(is_data, row)) and bool(_TIME_WORD.search(" ".join(row)))


def _lacks_values(
    row: list[str], columns: tuple[int, ...], stamps: tuple[int, ...], topmost: bool
) -> bool:
    """Whether a row above the first full one is a row of data all the same."""
    cells = [_at(row, k) for k in stamps[:1] or columns]
    if stamps:
        return is_stamp(cells[0])
    if all(map(is_stamp, cells)) or not all(is_data(c) or NO_VALUE.fullmatch(c) for c in cells):
        return False
    if topmost:  # ",0" is the header that pandas gives a series
        return is_data(cells[0]) and len(row) > columns[-1]
    return any(map(is_data, row)) or all(map(NO_VALUE.fullmatch, row))


def _is_total_or_rule(row: list[str]) -> bool:
    total = _TOTALS.fullmatch(row[0].rstrip(":")) and any(map(is_data, row))
    return bool(total or re.fullmatch(r"[-=_+ ]{3,}", "".join(row)))


def _is_upper_header(row: list[str], lower: list[str], width: int) -> bool:
    filled = list(filter(None, row))
    remark = len(filled) == 2 and (is_data(filled[1]) or filled[0].endswith(":"))
    comment = row[0].startswith("#") and _TIME_WORD.search(" ".join(lower).replace("_", " "))
    return len(filled) >= max(2, width) and not (remark or comment)


def _at(row: list[str], place: int) -> str:
    return row[place].strip() if place < len(row) else ""


class Remarks:
    """Takes totals, comments, repeated headers and the footer out of the rows of data."""

    def __init__(self, layout: Layout, sample: list[list[str]]) -> None:
        self._layout, self._above = layout, sample[: layout.first]
        self._totals_differ = not any(map(_TOTALS.match, sample[layout.first]))
        self.passed: list[Row] = []

    def without(self, rows: Iterable[Row], last: bool = True) -> Iterator[Row]:
        """Other text among the data stays, and so is named as a fault later."""
        footer: list[Row] = []
        for row in rows:
            if self._is_data(row[1]):
                yield from footer
                footer.clear()
                yield row
            else:
                (self.passed if self._is_remark(row[1]) else footer).append(row)
        if last:
            self.passed += footer
        else:
            yield from footer

    def _is_data(self, cells: list[str]) -> bool:
        layout = self._layout
        keys = [_at(cells, k) for k in layout.keys]
        if layout.stamp_columns and all(map(DATA_CELL.fullmatch, keys)):
            return True
        if self._totals_differ and any(map(_TOTALS.match, cells)):
            return False
        values = [_at(cells, k) for k in layout.data_columns]
        if is_data(keys[0]) or ERROR_CELL.fullmatch(keys[0]):
            return True
        if keys[0][:1].isdigit():  # mistyped, unless it is such as "72 rows"
            return len(values) == 1 or any(map(is_data, values))
        if layout.stamp_columns or not NO_VALUE.fullmatch(keys[0]):
            return False
        return any(map(is_data, cells)) or all(NO_VALUE.fullmatch(c.strip()) for c in cells)

    def _is_remark(self, cells: list[str]) -> bool:
        cells = [cell.strip() for cell in cells]
        total = self._totals_differ and any(map(_TOTALS.match, cells))
        return total or cells[0].startswith(_COMMENT) or cells in self._above

    def notes(self) -> tuple[str, ...]:
        if not self.passed:
            return ()
        lines, text = lines_text(line for line, _ in self.passed), " ".join(min(self.passed)[1])
        where = Message("{lines} ({text})", lines=lines, text=shown(text))
        return (Message("Skipped, as there are no data in it: {lines}.", lines=where),)
