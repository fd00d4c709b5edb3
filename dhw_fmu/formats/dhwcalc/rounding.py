"""DHWcalc refuses an ini file with decimals in most of its boxes, so these are rounded.

It is known to take decimals for the daily volume, the periods of a day and the week table.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...core.as_text import number_text
from ...core.messages import Message, Numeral, joined
from ...loading.dhwcalc.controls import Controls, Holiday

_SINGLE_NUMBERS = (
    "min_flow_l_per_h",
    "max_flow_l_per_h",
    "weekend_ratio_percent",
    "amplitude_percent",
    "peak_day",
)


def with_whole_numbers(controls: Controls) -> Controls:
    shares = _whole_shares([share for share, *_ in controls.flows])
    changes: dict[str, Any] = {name: round(getattr(controls, name)) for name in _SINGLE_NUMBERS}
    return controls._replace(
        **changes,
        flows=[
            (share, max(1, round(mean)), round(sigma), minutes)
            for share, (_, mean, sigma, minutes) in zip(shares, controls.flows, strict=True)
        ],
        holidays=list(map(_whole_holiday, controls.holidays)),
        holiday_window=controls.holiday_window and _whole_holiday(controls.holiday_window),
    )


def rounding_notes(exact: Controls, whole: Controls) -> list[str]:
    changes = {
        (number_text(before), after): None
        for before, after in zip(_numbers(exact), _numbers(whole), strict=True)
        if not math.isclose(before, after)
    }
    listed = joined(
        (
            Message("{before} to {after}", before=Numeral(before), after=after)
            for before, after in changes
        ),
        "; ",
    )
    note = Message(
        "DHWcalc takes only whole numbers in some boxes, so these values were rounded: {changes}.",
        changes=listed,
    )
    return [note] if changes else []


def _whole_shares(shares: Sequence[float]) -> list[int]:
    """They add up to 100: those with the largest remainders are rounded up."""
    exact = np.multiply(shares, 100 / sum(shares)).round(9)
    whole = np.floor(exact).astype(np.int64)
    whole[np.argsort(whole - exact, kind="stable")[: 100 - whole.sum()]] += 1
    return [int(share) for share in whole]


def _whole_holiday(holiday: Holiday) -> Holiday:
    first, last, use_percent = holiday
    return first, last, round(use_percent)


def _numbers(controls: Controls) -> Iterator[float]:
    yield from (getattr(controls, name) for name in _SINGLE_NUMBERS)
    yield from (value for row in controls.flows for value in row)
    yield from (holiday[2] for holiday in (*controls.holidays, controls.holiday_window) if holiday)
