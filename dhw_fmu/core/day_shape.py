"""The probability of a draw in the course of a day: step functions, peaks and hourly tables."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .clock import hh_mm
from .portable import bell
from .units import Floats

MINUTES = 1440


class Interval(NamedTuple):
    start_min: int
    length_min: int
    share: float

    @property
    def label(self) -> str:
        return interval_label(self.start_min, self.start_min + self.length_min)


class Peak(NamedTuple):
    time_min: float
    sigma_min: float
    share: float


@dataclass(frozen=True)
class DayShape:
    """The probability of a draw in the course of one kind of day."""

    intervals: tuple[Interval, ...]
    peaks: tuple[Peak, ...] = ()
    hourly: bool = False  # an hourly table, whose sum also weighs its day against the others

    def __hash__(self) -> int:
        return hash((self.intervals[:2], self.peaks))  # enough, and a plan asks for it often

    @property
    def weight(self) -> float:
        return math.fsum(part.share for part in self.intervals) if self.hourly else 1.0

    def by_minute(self) -> Floats:
        weights = np.zeros(2 * MINUTES)
        for start, length, share in self.intervals:
            weights[start : start + length] = share / length
        weights = weights[:MINUTES] + weights[MINUTES:]
        for time, sigma, share in self.peaks:
            distance = (np.arange(MINUTES) + 0.5 - time + MINUTES / 2) % MINUTES - MINUTES / 2
            curve = bell(distance / sigma)
            weights += curve * (share / math.fsum(curve))
        return weights


def interval_label(start_min: int, end_min: int) -> str:
    end_min = end_min if end_min == MINUTES else end_min % MINUTES
    return "-".join(hh_mm(60 * minute) for minute in (start_min, end_min))
