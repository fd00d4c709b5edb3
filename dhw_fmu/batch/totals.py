"""Tells a table's rows of totals from its buildings, by their names and by their figures."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from ..core.as_text import shown
from ..core.errors import InputError
from ..core.settings.keys import VOLUME_KEYS
from ..core.units import Floats
from ..loading.model_toml import parse_value
from ..tables.cells.layout import MEAN_WORD, SUM_WORD
from ..tables.cells.table import lines_text

Cells = dict[str, str]

# The keys that give the size of a whole building
SIZE_KEYS = ("households", *(key for key in VOLUME_KEYS if "_per_household" not in key))
_ADDING_KEYS = (*SIZE_KEYS, "circulation.loss_w")
_TOTAL = re.compile(
    rf"\W*({SUM_WORD}|{MEAN_WORD}|Σ|({SUM_WORD}|alle?) .+|.+ ({SUM_WORD}))\W*", re.IGNORECASE
)
# No building is called so. One may well be called "Total Fitness" or "Max".
_NEVER_A_NAME = re.compile(
    r"\W*((sub|grand)?[- ]?totals?|sum|(gesamt|zwischen|end)?(summe|ergebnis)|(ins)?gesamt)?\W*",
    re.IGNORECASE,
)
_MEAN = re.compile(r"\W*(average|mean|mittel(wert)?|durchschnitt)\W*", re.IGNORECASE)
_ROUNDING = 0.002  # of a total, as a sheet saved as text has only the digits that it shows


def without_totals(
    by_line: dict[int, Cells], whole_rows: Mapping[int, list[str]], notes: list[str]
) -> dict[int, Cells]:
    """A row goes if both its words and its figures are a total's. One of the two gives a note."""
    lines, rows = list(by_line), list(by_line.values())
    figures = np.array([[_figure(key, cells) for key in _ADDING_KEYS] for cells in rows])
    labelled = [k for k, line in enumerate(lines) if _is_labelled(rows[k], whole_rows[line])]
    if not rows or np.isnan(np.delete(figures, labelled, axis=0)).any():
        # The buildings' own checks name the cell that is no number, which is the real fault.
        return {line: by_line[line] for line in np.delete(lines, labelled).tolist()}
    totals = []
    for row, covered in zip(labelled, _covered_sums(figures, labelled, rows), strict=True):
        name = rows[row].get("name", "")
        is_bare = rows[row].keys() == {"name"} and _NEVER_A_NAME.fullmatch(name)
        if is_bare or _is_among(figures[row], covered):
            totals.append(lines[row])
        elif name:
            notes.append(_note_on_label(lines[row], name, figures[row], covered[0]))
    if totals:
        notes.append(f"Passed over as totals of other rows: {lines_text(totals)}.")
        below = [line for line in lines if line > totals[-1]]
        if below and totals[-1] > lines[0] and all(by_line[k].keys() == {"name"} for k in below):
            notes.append(f"Passed over as footnotes below the total: {lines_text(below)}.")
            totals += below
    if doubtful := [lines[row] for row in _unlabelled_totals(figures, labelled)]:
        notes.append(
            "This counts as a building, but its figures are the sum of the rows beside it: "
            f"{lines_text(doubtful)}. If it is a row of totals, remove it or call it Total."
        )
    return {line: by_line[line] for line in sorted(by_line.keys() - totals)}


def is_total(cell: str) -> bool:
    """Whether a cell names a row of totals, as spreadsheets write it: "Total", "North Total"."""
    return bool(_TOTAL.fullmatch(cell.strip()))


def _figure(key: str, cells: Cells) -> float:
    """0 for an empty cell, as in a spreadsheet's sum, and NaN for one that is no number."""
    try:
        value = parse_value(key, cells[key]) if key in cells else 0
    except InputError:
        return math.nan
    return value if isinstance(value, int | float) and abs(value) < 1e15 else math.nan


def _covered_sums(figures: Floats, labelled: list[int], rows: list[Cells]) -> Iterator[Floats]:
    """What each labelled row may add up: the buildings as far as an end or another such row.

    The first sum is that of all buildings above it.
    """
    parts = np.column_stack([figures, np.ones(len(rows))])  # the last column counts them
    parts[labelled] = 0
    sums = np.vstack([0 * parts[:1], parts.cumsum(axis=0)])
    at_bounds = sums[[0, *labelled, len(rows)]]
    for row in labelled:
        covered = np.abs(at_bounds - sums[row])
        is_mean = _MEAN.fullmatch(rows[row].get("name", ""))
        yield covered[:, :-1] / (covered[:, -1:].clip(1) if is_mean else 1)


def _is_labelled(cells: Cells, whole_row: list[str]) -> bool:
    if "name" not in cells or is_total(cells["name"]) or _NEVER_A_NAME.fullmatch(cells["name"]):
        return True
    return any(_NEVER_A_NAME.fullmatch(cell) and is_total(cell) for cell in whole_row)


def _is_among(figures: Floats, sums: Floats) -> bool:
    """Whether one row of `sums` has all the figures that are given."""
    given = figures > 0
    agree = np.abs(sums - figures)[:, given] <= _ROUNDING * figures[given]
    return bool(given.any() and agree.all(axis=1).any())


def _note_on_label(line: int, name: str, figures: Floats, above: Floats) -> str:
    if _NEVER_A_NAME.fullmatch(name):
        apart = "".join(
            f" Its {key} is {own:.10g}, and the rows above have {theirs:.10g}."
            for key, own, theirs in zip(_ADDING_KEYS, figures, above, strict=True)
            if abs(own - theirs) > _ROUNDING * own > 0
        )
        raise InputError(
            f"line {line} ({shown(name)}): this looks like a row of totals, but it is not the sum "
            f"of the other rows.{apart} Remove it, or rename it if it is a building."
        )
    return (
        f"{shown(name)} in line {line} counts as a building, as it is not the sum of other rows. "
        "If it is a row of totals, remove it."
    )


def _unlabelled_totals(figures: Floats, labelled: list[int]) -> list[int]:
    """The rows that those above them add up to, or a first row that all below it add up to.

    Small houses often do so by chance, so it takes three rows, or two before the last.
    """
    found = []
    for before, end in pairwise([-1, *labelled, len(figures)]):
        block = figures[before + 1 : end]
        sums, start = np.vstack([0 * block[:1], block.cumsum(axis=0)]), 0
        for row, own in enumerate(block):
            above, is_last = sums[row] - sums[start], row == len(block) - 1
            if row - start >= (2 if is_last else 3) and _is_among(own, above[None]):
                found.append(before + 1 + row)
                start = row + 1
        if len(block) > 3 and _is_among(block[0], sums[-1:] - sums[1]):
            found.append(before + 1)
    return found
