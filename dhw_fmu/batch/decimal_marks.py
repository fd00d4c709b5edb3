"""A cell such as 450.000 may be a thousand times too small, which one row among many would hide."""

from collections.abc import Iterator

from ..core.as_text import shown
from ..core.errors import InputError
from ..core.numbers import FORMS, Doubtful, typed_number
from ..core.settings.doubts import meanable
from ..tables.cells.table import lines_text
from .totals import Cells


def notes_on_points(by_line: dict[int, Cells]) -> list[str]:
    """Name the lines whose point may group thousands. Beside decimal commas, refuse the first."""
    doubtful = [
        (line, key, number)
        for line, key, cell in _number_cells(by_line)
        if "." in cell
        and isinstance(number := typed_number(cell), Doubtful)
        and meanable(key, 1).has_thousandfold(number)
    ]
    if not doubtful:
        return []
    line, key, number = doubtful[0]
    for other_line, _, cell in _number_cells(by_line):
        if not FORMS["point"].fullmatch(cell):
            raise InputError(
                f"line {line}: {key}: {shown(number.text)} is ambiguous, as its point may group "
                f"thousands: line {other_line} has {shown(cell)}. Write {number.as_thousands} or "
                f"{number.text}0."
            )
    lines = lines_text(list(dict.fromkeys(line for line, _, _ in doubtful)))
    return [
        f"A point is a decimal mark, so {number.text} is read as {number:g}: {lines}. If you mean "
        f"thousands, write {number.as_thousands}."
    ]


def _number_cells(by_line: dict[int, Cells]) -> Iterator[tuple[int, str, str]]:
    for line, cells in by_line.items():
        for key, cell in cells.items():
            if key != "name" and any(form.fullmatch(cell) for form in FORMS.values()):
                yield line, key, cell
