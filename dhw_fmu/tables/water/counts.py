"""Repairs a meter's count, and says what was done to which readings."""

from typing import NamedTuple

import numpy as np

from ...core.units import DAY_S, Flags, Floats, Ints
from . import count_habits
from .rising_run import Levels, Pace, longest_rising_run, rolls_over

_MATTERS = 0.01  # of the volume
_PLAUSIBLE_L_PER_DAY = (5, 50_000)  # from a single tap to a hospital
_MAX_SHIFTS_AT_ONCE = 4


class Repair(NamedTuple):
    kind: str  # as `count_notes` words it
    places: Ints  # among the readings
    size: float  # in the count's unit, or a factor
    doubtful: bool = False  # whether only the user can tell that it is right


class Repaired(NamedTuple):
    values: Floats  # which never fall; NaN for false readings
    repairs: list[Repair]


def repaired(values: Floats, seconds: Ints, litres: float, keep: bool) -> Repaired | None:
    """None if the values are no count. `litres` is the size of their unit.

    With `keep`, a doubtful jump is taken as it stands.
    """
    repairs: list[Repair] = []
    if (values[1:] >= values[:-1]).all():
        levels = Levels.of(values, seconds)
        every = np.arange(len(levels.values))
        if Pace.of(levels, litres).is_possible(*levels.between(every[:-1], every[1:])).all():
            return Repaired(values, repairs)
    values = _without_habits(values, seconds, litres, repairs)
    levels = Levels.of(values, seconds)
    pace = Pace.of(levels, litres)
    believed = longest_rising_run(levels, pace)
    if believed is None:
        return None
    true = np.repeat(
        np.isin(np.arange(len(levels.values)), believed), levels.lasts - levels.firsts + 1
    )
    breaks = _Breaks(levels, believed, pace, keep)
    if count_habits.falls_often(values):
        few_faults = true[values > 0].mean() > 0.5 and len(breaks.repairs) <= 2 + len(believed) / 10
        if not (few_faults and count_habits.changes_little(values, 0.1)):
            return None
    repairs += _false_readings(values, seconds, true, pace) + breaks.repairs
    for stuck in breaks.repairs:
        if stuck.kind == "stuck":
            true[stuck.places] = False
    count = values + np.cumsum(breaks.lifts)
    # Where a fall is taken as it stands, the readings before it were too high.
    count[true] = np.minimum.accumulate(count[true][::-1])[::-1]
    return Repaired(np.where(true, count, np.nan), repairs)


def _without_habits(values: Floats, seconds: Ints, litres: float, repairs: list[Repair]) -> Floats:
    if len(restarts := count_habits.daily_restarts(values, seconds)):
        repairs.append(Repair("daily", restarts + 1, 0))
        values = values + np.cumsum(np.bincount(restarts + 1, values[restarts], len(values)))
    elif (powers := count_habits.powers_of_ten(values, seconds)).any():
        values = np.round(values / 10.0 ** powers.astype(np.float64), 9)
        power, sure = _power_of_unit(values, seconds, powers, litres)
        changes = np.flatnonzero(np.diff(powers)) + 1
        repairs.append(Repair("unit", changes, 10.0 ** abs(powers[changes[0]]), not sure))
        values = np.round(values * 10.0**power, 9)
    steady = count_habits.without_flicker(values)
    if (steady != values).any():
        repairs.append(Repair("flicker", np.flatnonzero(steady != values), (steady - values).max()))
    return steady


def _power_of_unit(values: Floats, seconds: Ints, powers: Ints, litres: float) -> tuple[int, bool]:
    """Which readings are in the file's unit, as their power of ten, and whether that is sure."""
    daily_l = Pace.of(Levels.of(values, seconds), litres).per_second * DAY_S * litres
    low, high = _PLAUSIBLE_L_PER_DAY
    plausible = [
        power for power in np.unique(powers).tolist() if low <= daily_l * 10.0**power <= high
    ]
    if len(plausible) == 1:
        return plausible[0], True
    return 0, bool(powers[-1] == 0)


def _false_readings(values: Floats, seconds: Ints, true: Flags, pace: Pace) -> list[Repair]:
    off = values - np.interp(seconds, seconds[true], values[true])
    repairs = [
        Repair(kind, np.flatnonzero(rows), float(np.abs(off[rows]).max()))
        for kind, rows in (("dropout", ~true & (off <= 0)), ("spike", ~true & (off > 0)))
        if rows.any()
    ]
    # Between true readings no water is lost, but before the first and after the last it is.
    first, last = np.flatnonzero(true)[[0, -1]]
    for outer, inner in ((np.arange(first), first), (np.arange(last + 1, len(values)), last)):
        unread_s = np.abs(seconds[outer] - seconds[inner]).max(initial=0)
        if np.count_nonzero(values[outer]) > 1 and unread_s > _MATTERS * np.ptp(seconds):
            repairs.append(Repair("end", outer, float(np.abs(off[outer]).max()), doubtful=True))
    return repairs


class _Breaks:
    """Explains each step of the rising run that is no ordinary rise.

    `lifts` is, for each reading, what is to be added to it and to all later ones.
    """

    def __init__(self, levels: Levels, believed: Ints, pace: Pace, keep: bool) -> None:
        rises, taken_s = levels.between(believed[:-1], believed[1:])
        odd = ~pace.is_ordinary(rises, taken_s)
        self._levels, self._pace, self._keep = levels, pace, keep
        self._froms, self._tos = believed[:-1][odd], believed[1:][odd]
        self._jumps, self._taken_s = rises[odd], taken_s[odd]
        self._matters = _MATTERS * rises[~odd].sum()
        self.lifts, self.repairs = np.zeros(len(levels.seconds)), list[Repair]()
        place = 0
        while place < len(self._jumps):
            place += self._shift_and_back(place) or self._lasting(place)

    def _shift_and_back(self, first: int) -> int:
        """How many jumps from the `first` on undo each other."""
        for last in range(first + 1, min(first + _MAX_SHIFTS_AT_ONCE, len(self._jumps))):
            some = slice(first, last + 1)
            jumps, rest = self._jumps[some], round(float(self._jumps[some].sum()), 9)
            most = 2 * (self._pace.largest + self._pace.per_second * self._taken_s[some]).sum()
            if jumps.min() < 0 and 0 <= rest <= min(most, jumps.max() / 2):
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
        since, row = levels.firsts[[self._froms[place], self._tos[place]]]
        rows, one = np.array([row]), slice(place, place + 1)
        drawn = _beside_round_shift(jump, pace.largest)
        if pace.is_possible(self._jumps[one], self._taken_s[one]).all():
            return 1
        if 0 < jump <= 3 * pace.per_second * (levels.seconds[row] - levels.seconds[since]):
            repair, lift = Repair("stuck", np.arange(since + 1, row), jump), 0.0
        elif jump > 0:
            repair, lift = (
                Repair("leap", rows, jump, True),
                0.0 if self._keep else (drawn or 0) - jump,
            )
        elif full := rolls_over(before, after, pace):
            repair, lift = Repair("roll-over", rows, full), full
        elif after <= before / 2 and (after <= 2 * pace.largest or after * pace.litres <= 100):
            repair, lift = Repair("reset", rows, before), before
        else:
            slight = -jump < 4 * pace.largest and after > before / 2
            unknown = -jump if slight else pace.largest * (drawn is None and after > before / 2)
            kind = "slight fall" if slight else "new meter"
            repair = Repair(kind, rows, -jump, bool(unknown > self._matters))
            lift = 0.0 if slight and self._keep else (drawn or 0) - jump
        self.lifts[row] = lift
        if lift or repair.kind == "stuck":
            self.repairs.append(repair)
        return 1


def _beside_round_shift(jump: float, most: float) -> float | None:
    """What was drawn in a step whose jump is a wrong leading digit, such as 6000 + 12."""
    power = 10.0 ** np.floor(np.log10(abs(jump)))
    drawn = round(float((jump + power * 1e-9) % power - power * 1e-9), 9)
    return max(drawn, 0.0) if drawn <= most <= power / 10 else None
