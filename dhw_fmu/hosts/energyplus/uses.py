"""Tells what a tap is used for: cold water only, draws that it already has, or one fixture."""

import re

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.units import Floats
from .run_year import RunYear
from .schedules import Schedule, Schedules
from .taps import HEATERS, Tap

_WARM_C = 20  # a tap that mixes to no more than this is a cold one
_SMOOTH_PEAK_MIN = 60  # a smooth schedule holds a value for an hour
_SAME_SHAPE = 0.05  # the share of a day's volume that may move while it counts as the same

# For each category of the preset "flats", the words of a tap's name in English and German.
_FIXTURE_WORDS = {
    "shower": r"shower|dusch",
    "bath": r"\bbath(s|tubs?)?\b|\btubs?\b|wanne",
    "taps": r"sinks?\b|basin|faucet|lavator|waschbecken|waschtisch|sp(ü|ue)len?\b",
    "dishwasher": r"dish ?wash|geschirrsp|sp(ü|ue)lmaschine",
    "clothes_washer": r"clothes ?wash|washing ?machine|waschmaschine",
}


def is_cold(tap: Tap, schedules: Schedules) -> bool:
    """Tell whether the tap is meant for cold water. One with a warm target is not."""
    if tap.entry.kind in HEATERS or (tap.is_on_loop and not tap.target_schedule_name):
        return False
    name = tap.target_schedule_name or tap.hot_schedule_name
    temp_c = schedules.usual(name)
    return not name or (temp_c is not None and temp_c <= _WARM_C)


def has_draws(by_minute: Schedule, year: RunYear) -> bool:
    """Tell whether a schedule's water comes in short peaks, or at other times every day."""
    rows, day_rows, counts = np.unique(
        by_minute.rows[year.places, year.day_types], return_inverse=True, return_counts=True
    )
    days = by_minute.days[rows]
    held_share = _held_for_an_hour(days).sum(axis=1) @ counts / (days.sum(axis=1) @ counts)
    hours = days.reshape(len(days), 24, -1).sum(axis=2)
    return bool(held_share < 0.5) or _is_irregular(hours[day_rows])


def _held_for_an_hour(days: Floats) -> Floats:
    """Cut off the peaks that are shorter than an hour."""
    around_midnight = np.pad(days, [(0, 0), (_SMOOTH_PEAK_MIN - 1,) * 2], mode="wrap")
    lowest = sliding_window_view(around_midnight, _SMOOTH_PEAK_MIN, axis=1).min(axis=2)
    return np.asarray(sliding_window_view(lowest, _SMOOTH_PEAK_MIN, axis=1).max(axis=2))


def _is_irregular(hours: Floats) -> bool:
    """Tell whether most days that draw have a shape which none of the next seven repeats."""
    hours = hours[hours.any(axis=1)]
    if len(hours) <= 7:
        return False
    shapes = hours / hours.sum(axis=1, keepdims=True)
    distances = [np.abs(shapes - np.roll(shapes, -n, axis=0)).sum(axis=1) / 2 for n in range(1, 8)]
    return bool(np.median(np.min(distances, axis=0)) > _SAME_SHAPE)


def fixtures(taps: list[Tap]) -> dict[Tap, list[str]]:
    """Give the kinds of draw that a tap's name or end use asks for, if it does."""
    named = {
        tap: _named_kinds(tap.entry.name) or _named_kinds(tap.entry.text("end_use_subcategory"))
        for tap in taps
        if tap.entry.kind not in HEATERS
    }
    # "Bath" is also short for a bathroom, so it is a tub only among other fixtures.
    if all(kinds in ([], ["bath"]) for kinds in named.values()):
        return {}
    return {tap: kinds for tap, kinds in named.items() if kinds}


def _named_kinds(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W\d_]+", " ", name).lower()
    kinds = [kind for kind, words in _FIXTURE_WORDS.items() if re.search(words, spaced)]
    # As in "Bath Sink".
    return [kind for kind in kinds if kind != "bath"] if "taps" in kinds else kinds
