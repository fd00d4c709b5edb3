"""Explains the jumps that are left in a count's rising run: shifts, resets and new meters."""

from typing import NamedTuple

import numpy as np

from ...core.units import Ints
from .rising_run import (
    ALIKE,
    DECIMALS,
    DEEP_FALL,
    ORDINARY,
    SMALLEST_UNIT_L,
    Levels,
    Pace,
    rolls_over,
)

MATTERS = 0.01  # of the volume, which is less than a meter's own error
_MAX_SHIFTS_AT_ONCE = 4  # more jumps would undo each other by chance
_ROUND_SURE = 100  # times the largest rise: only one jump in so many is that round by chance


class Repair(NamedTuple):
    kind: str  # as `count_notes` words it
    places: Ints  # among the readings
    size: float  # in the count's unit, or a factor
    doubtful: bool = False  # whether only the user can tell that it is right


class Breaks:
    """Explains each step of the rising run that is no ordinary rise.

    For each reading, `true` is whether it is on the run, and `lifts` what is to be added to it and
    to all later ones.
    """

    def __init__(self, levels: Levels, believed: Ints, pace: Pace, keep: bool) -> None:
        rises, taken_s = levels.between(believed[:-1], believed[1:])
        odd = ~pace.is_ordinary(rises, taken_s)
        self._levels, self._pace, self._keep = levels, pace, keep
        self._froms, self._tos = believed[:-1][odd], believed[1:][odd]
        self._jumps, self._taken_s = rises[odd], taken_s[odd]
        self._matters = MATTERS * rises[~odd].sum()
        self.lifts, self.repairs = np.zeros(len(levels.seconds)), list[Repair]()
        on_run = np.isin(np.arange(len(levels.values)), believed)
        self.true = np.repeat(on_run, levels.lasts - levels.firsts + 1)
        place = 0
        while place < len(self._jumps):
            place += self._shift_and_back(place) or self._lasting(place)

    @property
    def lasting(self) -> int:
        """How many jumps no other one undoes."""
        return sum(repair.kind != "shift and back" for repair in self.repairs)

    def _shift_and_back(self, first: int) -> int:
        """How many jumps from the `first` on undo each other."""
        for last in range(first + 1, min(first + _MAX_SHIFTS_AT_ONCE, len(self._jumps))):
            some = slice(first, last + 1)
            jumps, rest = self._jumps[some], round(float(self._jumps[some].sum()), DECIMALS)
            most = ALIKE * (self._pace.largest + self._pace.per_second * self._taken_s[some]).sum()
            if jumps.min() < 0 and 0 <= rest <= min(most, jumps.max() / ALIKE):
                drawn = np.zeros(len(jumps))
                own = _beside_round_shift(jumps[0], rest)
                drawn[0] = rest / 2 if own is None else own
                drawn[-1] = rest - drawn[0]
                rows = self._levels.firsts[self._tos[some]]
                self.lifts[rows] = drawn - jumps
                shift = abs(jumps[0] - drawn[0])
                self.repairs.append(Repair("shift and back", np.arange(rows[0], rows[-1]), shift))
                return len(jumps)
        return 0

    def _lasting(self, place: int) -> int:
        levels, pace, jump = self._levels, self._pace, self._jumps[place]
        before, after = levels.values[[self._froms[place], self._tos[place]]]
        row = levels.firsts[self._tos[place]]
        rows, one = np.array([row]), slice(place, place + 1)
        drawn = _beside_round_shift(jump, pace.largest)
        later = levels.values[self._tos[place] :]
        comes_back = ((later > before) & (later < before + jump / ALIKE)).any()
        is_possible = pace.is_possible(self._jumps[one], self._taken_s[one]).all()
        if is_possible and not (comes_back and jump > self._matters):
            return 1
        halved = after <= DEEP_FALL * before
        near_zero = after <= ALIKE * pace.largest or after * pace.litres <= SMALLEST_UNIT_L
        if jump > 0:
            repair = Repair("leap", rows, jump, doubtful=True)
            lift = 0 if self._keep else (drawn or 0) - jump
        elif full := rolls_over(before, after, pace):
            repair, lift = Repair("roll-over", rows, full), full
        elif halved and near_zero:
            repair, lift = Repair("reset", rows, before), before
        else:
            repair, lift = self._fall(rows, jump, halved)
        self.lifts[row] = lift
        if lift:
            self.repairs.append(repair)
        return 1

    def _fall(self, rows: Ints, jump: float, halved: bool) -> tuple[Repair, float]:
        """The water of that step is unknown, unless the fall is a round figure beyond doubt."""
        largest = self._pace.largest
        if -jump < ORDINARY * largest and not halved:
            doubtful = -jump > self._matters
            return Repair("slight fall", rows, -jump, doubtful), 0.0 if self._keep else -jump
        drawn = _beside_round_shift(jump, largest)
        sure = drawn == 0 or (drawn is not None and _leading_power(jump) > _ROUND_SURE * largest)
        if halved:  # as when a meter is changed, which people do between two readings
            return Repair("new meter", rows, -jump), (drawn if sure and drawn else 0) - jump
        doubtful = largest > self._matters and not sure
        return Repair("new meter", rows, -jump, doubtful), (drawn or 0) - jump


def _beside_round_shift(jump: float, most: float) -> float | None:
    """What was drawn in a step whose jump is a wrong leading digit, such as 6000 + 12."""
    power = _leading_power(jump)
    noise = power * 10.0**-DECIMALS
    drawn = round(float((jump + noise) % power - noise), DECIMALS)
    return max(drawn, 0.0) if drawn <= most <= power / 10 else None  # below the next digit


def _leading_power(jump: float) -> float:
    return float(10.0 ** np.floor(np.log10(abs(jump))))
