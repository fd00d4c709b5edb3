"""The longest plausible rising run through a meter's readings, judged over the whole series."""

from typing import NamedTuple

import numpy as np

from ...core.units import Flags, Floats, Ints
from .outliers import IMPOSSIBLE, household_l, largest_ordinary

MOST = 0.5  # a share above this is the rule, and the rest are faults
DEEP_FALL = 0.5  # of the count: a reset or a new meter leaves less, and a misreading mostly more
ALIKE = 2  # figures within this factor count as alike, as use varies that much
DECIMALS = 9  # which keep any meter's digits, and drop the noise of floating point
ORDINARY = 4  # times the largest ordinary rise, which leaves room for a rare bath
SMALLEST_UNIT_L = 100  # by which the coarsest meter may move at once
_STEP_SAMPLE = 10_000  # readings, which show the usual step
_NEAR, _LOOK_BACK = 6, 300  # levels weighed around a break, and before a level; more only cost time
_MAX_BREAKS, _MAX_CODES = 5000, 5  # a series with more is no count
_CODE_ALONE = 0.8  # share of its places; the count may also pass an error code's value
_CODE_SPANS = 3  # other values; fewer between its places may be a count that wavers
# Each ordinary step earns a run 1. A break costs less, so that a lone reading beyond it is left out
# but two that go on counting are kept. A slight fall is likelier the end of some misreadings.
_BREAK, _SLIGHT_FALL = -0.9, -3.5
_TIE_BREAK = 20  # all rows together earn a twentieth, which is less than any step or break
_REGISTERS = (2.0**16, 2.0**32)  # at which a logger's whole numbers roll over
_SHORTEST_DIAL_L, _STEPS_A_TURN = 999, 5  # no meter has under three digits, or turns more quickly
_NEARLY_FULL = 100  # a count within this part of its dial is about to roll over
_ONE_STEP = 1.5  # times the largest rise, for a roll-over from further below


class Levels(NamedTuple):
    """A count's values, each once for as long as it stays."""

    values: Floats
    firsts: Ints  # among the readings
    lasts: Ints
    seconds: Ints  # of the readings

    @classmethod
    def of(cls, values: Floats, seconds: Ints) -> "Levels":
        firsts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
        return cls(values[firsts], firsts, np.append(firsts[1:], len(values)) - 1, seconds)

    def between(self, earlier: Ints, later: Ints | int) -> tuple[Floats, Ints]:
        """The rises from some levels to others, and the seconds that they took."""
        taken_s = self.seconds[self.firsts[later]] - self.seconds[self.lasts[earlier]]
        return self.values[later] - self.values[earlier], taken_s


class Pace(NamedTuple):
    """How a count ordinarily rises, in its own unit."""

    largest: float  # in one step
    per_second: float
    litres: float  # in that unit

    @classmethod
    def of(cls, levels: Levels, litres: float) -> "Pace":
        every = np.arange(len(levels.values))
        rises, taken_s = levels.between(every[:-1], every[1:])
        falls = np.pad(rises < 0, 1)
        calm = (rises > 0) & ~falls[:-2] & ~falls[2:]  # a rise beside a fall may be part of a fault
        step_s = max(float(np.median(np.diff(levels.seconds[:_STEP_SAMPLE]))), 1)
        by_step = rises / np.maximum(taken_s / step_s, 1)
        largest = largest_ordinary(by_step[calm] if calm.any() else by_step, ORDINARY)
        total = rises[(rises > 0) & (by_step <= largest)].sum()
        return cls(largest, float(total / max(int(np.ptp(levels.seconds)), 1)), litres)

    def is_ordinary(self, rises: Floats, seconds: Ints) -> Flags:
        return (rises >= 0) & (rises <= ORDINARY * (self.largest + self.per_second * seconds))

    def is_possible(self, rises: Floats, seconds: Ints) -> Flags:
        own = IMPOSSIBLE * (self.largest + self.per_second * seconds)
        anywhere = (SMALLEST_UNIT_L + household_l(seconds.astype(float))) / self.litres
        most: Floats = np.maximum(own, anywhere)
        return (rises >= 0) & (rises <= most)


def longest_rising_run(levels: Levels, pace: Pace) -> Ints | None:
    """The levels to believe. None if the series breaks too often to be a count."""
    kept = np.flatnonzero(~_error_codes(levels, pace))
    for sign in (-1, 1):
        kept = kept[~_lone_excursions(levels, kept, pace, sign)]
    breaks = np.flatnonzero(~pace.is_ordinary(*levels.between(kept[:-1], kept[1:])))
    if len(breaks) > _MAX_BREAKS:
        return None
    if not len(breaks):
        return kept
    # Far from any break the levels stand or fall together, so only the near ones are weighed.
    around = (breaks[:, None] + np.arange(1 - _NEAR, _NEAR + 1)).clip(0, len(kept) - 1)
    near = np.union1d(around, [0, len(kept) - 1])
    path = _best_path(levels, kept[near], np.diff(near, prepend=-1) - 1, pace)
    believed = np.zeros(len(kept), np.bool_)
    believed[near[path]] = True
    for place in path[1:][np.diff(path) == 1].tolist():
        believed[near[place - 1] : near[place]] = True
    return kept[believed]


def _error_codes(levels: Levels, pace: Pace) -> Flags:
    """Values that recur while the count moves on, and that it hardly ever counts to or from."""
    every = np.arange(len(levels.values))
    rises, taken_s = levels.between(every[:-1], every[1:])
    counted = np.pad(pace.is_ordinary(np.abs(rises), taken_s), 1)
    alone = ~(counted[:-1] | counted[1:])
    values, counts = np.unique(levels.values[alone], return_counts=True)
    codes = np.zeros(len(every), np.bool_)
    for value in values[np.argsort(-counts)][: min(_MAX_CODES, int((counts > 1).sum()))]:
        places = np.flatnonzero(levels.values == value)
        between = levels.values[places[0] : places[-1]]
        others = np.unique(between[~codes[places[0] : places[-1]]])
        if alone[places].mean() > _CODE_ALONE and len(others) > _CODE_SPANS:
            codes[places] = True
    return codes


def _lone_excursions(levels: Levels, kept: Ints, pace: Pace, sign: int) -> Flags:
    """Single levels below (-1) or above (1) two that fit together: most faults, found at once."""
    if len(kept) < 3:
        return np.zeros(len(kept), np.bool_)
    before, own, after = (levels.values[part] for part in (kept[:-2], kept[1:-1], kept[2:]))
    off = own < before if sign < 0 else (own > after) & (before > 0)
    fits = pace.is_ordinary(*levels.between(kept[:-2], kept[2:]))
    # A true reading between two error codes looks the same, but those are part of no run.
    runs_on = np.pad(pace.is_ordinary(*levels.between(kept[:-1], kept[1:])), 1)
    return np.pad(off & fits & (runs_on[:-3] | runs_on[3:] | (own == 0)), 1)


def _best_path(levels: Levels, near: Ints, hidden: Ints, pace: Pace) -> Ints:
    """Places in `near`. `hidden` is how many ordinary rises lie just before each of them."""
    values = levels.values[near]
    # Where all else is equal, the level that more rows show is the true one.
    rows = (levels.lasts - levels.firsts + 1)[near] * (values > 0)
    shown = rows / (_TIE_BREAK * len(levels.seconds))
    scores, previous = shown.copy(), np.full(len(near), -1)
    for place in range(1, len(near)):
        first = max(place - _LOOK_BACK, 0)
        rises, taken_s = levels.between(near[first:place], near[place])
        slight = (rises < 0) & (rises > -ORDINARY * pace.largest) & (-rises < values[place])
        gains = np.where(pace.is_possible(rises, taken_s), 0, _BREAK)
        gains = np.where(slight, _SLIGHT_FALL, gains)
        gains = np.where(pace.is_ordinary(rises, taken_s), values[place] > 0, gains)
        if rolls_over(values[place - 1], values[place], pace):
            gains[-1] = 1
        if hidden[place]:
            gains[-1] = hidden[place] + 1
        totals = scores[first:place] + gains
        best = len(totals) - 1 - int(totals[::-1].argmax())
        if totals[best] >= 0:
            scores[place], previous[place] = totals[best] + shown[place], first + best
    path = [len(scores) - 1 - int(scores[::-1].argmax())]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    return np.array(path[::-1])


def rolls_over(before: float, after: float, pace: Pace) -> float:
    """The figure at which a count went back to zero, if it was that close to one, and else 0."""
    if after >= before:
        return 0
    for full in (10.0 ** np.ceil(np.log10(before * (1 + 1e-12))), *_REGISTERS):
        rest = full - before
        is_dial = full * pace.litres >= _SHORTEST_DIAL_L and full >= _STEPS_A_TURN * pace.largest
        if rest <= 0 or not is_dial or after > full / _STEPS_A_TURN:
            continue
        close = rest <= full / _NEARLY_FULL and rest + after <= IMPOSSIBLE * (pace.largest or full)
        if close or (after > 0 and rest + after <= _ONE_STEP * pace.largest):
            return float(full)
    return 0
