"""Tells the ordinary amounts of a series from those that are impossible beside them."""

import numpy as np

from ...core.as_text import amount
from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import Flags, Floats
from ..cells.table import Column
from ..options import ReadOptions
from ..questions import OpenQuestion, ask

IMPOSSIBLE = 10  # times the largest of the ordinary amounts
_ERROR_CODE = 100  # times, for one value that may recur any number of times
_LARGEST_CODE = 1e4  # times; if the rest is smaller still, it is noise beside a real flow
_FEW, _ROWS_A_FAULT = 3, 50  # so many values, or one in so many, may be faults
_BATHS_L, _LEAK_L_PER_MIN = 600, 1  # the most that one home draws beside its taps' limit


def largest_ordinary(amounts: Floats, ratio: float) -> float:
    """The largest amount that the bulk leads up to in steps of less than `ratio`.

    Those above it are few, so they cannot move this figure as they would a mean or a maximum.
    """
    largest = float(amounts.max(where=amounts > 0, initial=0))
    near = np.count_nonzero(amounts * ratio >= largest)
    is_common = near > _FEW + len(amounts) // _ROWS_A_FAULT
    if not largest or (is_common and near > np.count_nonzero(amounts == largest)):
        return largest
    positive = amounts[amounts > 0]
    rest = positive[positive < largest]
    if len(rest) >= _FEW and largest > _ERROR_CODE * rest.max() > largest / _LARGEST_CODE:
        positive = rest
    faults = max(_FEW, len(positive) // _ROWS_A_FAULT)
    first = max(len(positive) - 1 - faults, (len(positive) - 1) // 2)
    top = np.sort(np.partition(positive, first)[first:])
    return float(top[np.argmax(np.append(top[1:] > ratio * top[:-1], True))])


def household_l(seconds: Floats | float) -> Floats:
    """What any one home may draw in this time: taps at 60 l/min, up to a few baths and a leak."""
    return np.asarray(np.minimum(seconds, _BATHS_L + _LEAK_L_PER_MIN * seconds / 60))


def impossible(litres: Floats, possible_l: float) -> Flags:
    """The steps with more than `possible_l`, and with many times as much as the others."""
    large: Flags = litres > possible_l
    if not large.any() or np.count_nonzero(litres > 0) <= _FEW:
        return np.zeros(len(litres), np.bool_)
    return large & (litres > largest_ordinary(litres, IMPOSSIBLE))


def ask_if_real(column: Column, row: int, litres: float, usual_l: float) -> OpenQuestion:
    problem = Message(
        "means {litres} l, where other rows have at most {usual} l.",
        litres=amount(litres),
        usual=amount(usual_l),
    )
    advice = Message(
        "Give {drop} if such values are faults or error codes, or {keep} if that water was drawn.",
        drop=Flag("outliers", "drop"),
        keep=Flag("outliers", "keep"),
    )
    return ask(column.about(row, problem), advice)


def check_may_drop(problem: str, leaves_water: bool, options: ReadOptions) -> None:
    """Ask about cells that hold no amount, unless the user drops them and some water is left."""
    if not leaves_water and len(options.columns) < 2:  # in a sum, one tap may be unused
        advice = Message(
            "Without such cells the column has no water. Correct them, or give {flag} for another.",
            flag=Flag("column"),
        )
        raise ask(problem, advice)
    if options.outliers != "drop":
        drop = Flag("outliers", "drop")
        advice = Message("Correct it. If no such cell holds a true amount, give {flag}.", flag=drop)
        raise ask(problem, advice)
