"""Tells a table's rows of totals from its buildings, by their names and by their figures."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from ..core.errors import InputError, shown
from ..core.units import Floats
from ..tables.cells.layout import is_total
from ..tables.cells.numbers import read_number
from ..tables.cells.table import lines_text

Cells = dict[str, str]

_ADDING_KEYS = (
    *("households", "persons", "daily_volume_l", "floor_area_m2", "yearly_energy_kwh"),
    "circulation.loss_w",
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
    lines = list(by_line)
    figures = np.array([_figures(cells) for cells in by_line.values()]).reshape(
        -1, len(_ADDING_KEYS)
    )
    labelled = [k for k, line in enumerate(lines) if _is_labelled(by_line[line], whole_rows[line])]
    parts = np.nan_to_num(figures)
    parts[labelled] = 0
    sums = np.vstack([np.zeros(len(_ADDING_KEYS)), parts.cumsum(axis=0)])
    # A total covers the rows up to another total or an end of the table, above it or below.
    bounds, totals = [0, *labelled, len(lines)], []
    counts = np.cumsum([0, *np.isin(range(len(lines)), labelled, invert=True)])
    for row in labelled:
        covered = np.abs(sums[bounds] - sums[row])
        if _MEAN.fullmatch(by_line[lines[row]].get("name", "")):
            covered /= np.abs(counts[bounds] - counts[row]).clip(1)[:, None]
        if _is_among(figures[row], covered):
            totals.append(lines[row])
        elif "name" in by_line[lines[row]]:
            notes.append(_note_on_label(lines[row], by_line[lines[row]]["name"]))
    if totals:
        notes.append(f"Passed over as totals of other rows: {lines_text(totals)}.")
    if doubtful := [lines[row] for row in _unlabelled_totals(figures, labelled)]:
        notes.append(
            f"This counts as a building, but its figures are the sum of the rows beside it: "
            f"{lines_text(doubtful)}. If it is a row of totals, remove it or call it Total."
        )
    return {line: by_line[line] for line in sorted(by_line.keys() - totals)}


def _figures(cells: Cells) -> list[float]:
    def number(key: str) -> float:
        try:
            return read_number(cells[key]) if key in cells else math.nan
        except InputError:  # which the building's own check names
            return math.nan

    return [number(key) for key in _ADDING_KEYS]


def _is_labelled(cells: Cells, whole_row: list[str]) -> bool:
    if "name" not in cells or is_total(cells["name"]) or _NEVER_A_NAME.fullmatch(cells["name"]):
        return True
    return any(_NEVER_A_NAME.fullmatch(cell) and is_total(cell) for cell in whole_row)


def _is_among(figures: Floats, sums: Floats) -> bool:
    """Whether one row of `sums` has all the figures that are given."""
    given = np.nan_to_num(figures) > 0
    agree = np.abs(sums - figures)[:, given] <= _ROUNDING * figures[given]
    return bool(given.any() and agree.all(axis=1).any())


def _note_on_label(line: int, name: str) -> str:
    if _NEVER_A_NAME.fullmatch(name):
        raise InputError(
            f"line {line} ({shown(name)}): this looks like a row of totals, but it is not the sum "
            "of the other rows. Remove it, or rename it if it is a building."
        )
    return (
        f"{shown(name)} in line {line} counts as a building, as it is not the sum of other rows. "
        "If it is a row of totals, remove it."
    )


def _unlabelled_totals(figures: Floats, labelled: list[int]) -> list[int]:
    """The first or last row of a block, or one amid it, that the others add up to.

    Small houses often do so by chance, so amid a block it takes three rows.
    """
    found = []
    for before, end in pairwise([-1, *labelled, len(figures)]):
        block = figures[before + 1 : end]
        sums, start = np.vstack([0 * block[:1], block]), 0
        sums = np.nan_to_num(sums).cumsum(axis=0)
        for row, own in enumerate(block):
            above, is_last = sums[row] - sums[start], row == len(block) - 1
            if row - start >= (2 if is_last else 3) and _is_among(own, above[None]):
                found.append(before + 1 + row)
                start = row + 1
        if len(block) > 3 and _is_among(block[0], sums[-1:] - sums[1]):
            found.append(before + 1)
    return found
