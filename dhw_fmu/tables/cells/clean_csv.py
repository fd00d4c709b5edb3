"""A short cut through Arrow for long, clean CSV. At the least doubt it leaves a text to `cells`."""

import re
from typing import Any

import numpy as np

from ...core.numbers import is_number
from ...core.units import Floats
from .layout import Layout, Remarks
from .table import Column, blocks

MIN_CHARACTERS = 2_000_000  # below which loading Arrow takes longer than it saves
_BLOCK_CHARACTERS = 500_000
_LAST_CHARACTERS = 5000


def clean_columns(
    text: str, separator: str, start: int, line: int, layout: Layout, sample: list[list[str]]
) -> list[Column] | None:
    """The rows from the character `start` on, which is in `line`."""
    if len(text) < MIN_CHARACTERS or not _ends_with_data(text, separator, start, layout, sample):
        return None
    try:
        import pyarrow
        import pyarrow.csv
    except ImportError:  # there is none for Windows on ARM
        return None

    first = sample[layout.first] + [""] * len(layout.headers)
    names = list(map(str, range(len(layout.headers))))
    # A label such as 0016 is no number, as its zeros count.
    numeric = [is_number(cell) and not re.fullmatch(r"0\d+|\d{16,}", cell) for cell in first]
    types = {n: pyarrow.float64() if numeric[int(n)] else pyarrow.string() for n in names}
    mark = "," if separator != "," and text.find(",", start) >= 0 else "."
    options = (
        pyarrow.csv.ReadOptions(use_threads=False, block_size=2**22, column_names=names),
        pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
        pyarrow.csv.ConvertOptions(column_types=types, null_values=[], decimal_point=mark),
    )
    count, done = _count_of_lines(text, start), 0
    values = {place: np.empty(count) for place in range(len(names)) if numeric[place]}
    texts = {place: list[str]() for place in range(len(names)) if not numeric[place]}
    for block in filter(None, blocks(text, start, _BLOCK_CHARACTERS)):
        try:
            found = pyarrow.csv.read_csv(pyarrow.py_buffer(block.encode()), *options)
        except pyarrow.ArrowException:
            return None
        for batch in found.to_batches():
            for place, numbers in values.items():
                # From the buffer, as Arrow's own way would load pandas. Adding 0 mends a "-0".
                part = np.frombuffer(batch[place].buffers()[1], np.float64, len(batch))
                np.add(part, 0.0, numbers[done : done + len(batch)])
            for place, pieces in texts.items():
                pieces.append(_text(batch[place]))
            done += len(batch)
    if done != count:  # a cell of several lines, or an empty line
        return None
    lines, columns = np.arange(line, line + count), []
    for place, header in enumerate(layout.headers):
        pieces = texts.pop(place, [])
        if numeric[place]:
            numbers = values[place]
            sure = separator == "," or _mark_is_sure(numbers, mark, text, separator)
            if not (sure and np.isfinite(numbers).all()):
                return None
            columns.append(Column(header, first[place], lines, numbers))
        elif any('"' in piece for piece in pieces) or (
            place in layout.keys and not all(map(_all_start_with_digits, pieces))
        ):
            return None
        else:
            columns.append(Column(header, "\n".join(pieces), lines))
    return columns


def _ends_with_data(
    text: str, separator: str, start: int, layout: Layout, sample: list[list[str]]
) -> bool:
    ending = text[max(start, len(text) - _LAST_CHARACTERS) :].replace('"', "").split("\n")[1:]
    rows = [(0, line.split(separator)) for line in ending if line]
    return len(list(Remarks(layout, sample).without(rows))) == len(rows)


def _count_of_lines(text: str, start: int) -> int:
    pieces = (np.frombuffer(block.encode(), np.uint8) for block in blocks(text, start))
    lines = sum(int(np.count_nonzero(piece == ord("\n"))) + 1 for piece in pieces)
    return lines - 1 if text[-1] == "\n" else lines


def _text(chunk: Any) -> str:
    _, offsets, content = chunk.buffers()
    ends = np.frombuffer(offsets, np.int32, len(chunk) + 1)[1:]
    characters, width = np.frombuffer(content or b"", np.uint8, ends[-1]), int(ends[0])
    if (np.diff(ends) == width).all():
        rows = np.full((len(chunk), width + 1), ord("\n"), np.uint8)
        rows[:, :width] = characters.reshape(len(chunk), width)
        joined, edges = rows.ravel(), rows[:, [0, width - 1]]
    else:
        joined = np.insert(characters, ends, ord("\n"))
        edges = characters[np.concatenate([[0], ends - 1, ends[:-1]]) % len(characters)]
    text = str(joined[:-1].data, "utf-8")
    padded = width and ((edges <= ord(" ")) | (edges > 127)).any()
    return "\n".join(map(str.strip, text.split("\n"))) if padded or not width else text


def _all_start_with_digits(text: str) -> bool:
    characters = np.frombuffer(f"\n{text}\n".encode(), np.uint8)
    return not ((characters[:-1] == ord("\n")) & (characters[1:] - ord("0") > 9)).any()


def _mark_is_sure(numbers: Floats, mark: str, text: str, separator: str) -> bool:
    """Whether some number shows that the mark does not group thousands, or none has it."""
    parted = numbers[numbers != np.floor(numbers)]
    if (np.abs(parted) < 1).any() or (parted != parted.round(3)).any():
        return True
    doubtful = (f"{parted[0]:.3f}" if len(parted) else ".000").replace(".", mark)
    ends = rf'(?:[\s"{re.escape(separator)}]|$)'
    return doubtful not in text or not re.search(re.escape(doubtful) + ends, text)
