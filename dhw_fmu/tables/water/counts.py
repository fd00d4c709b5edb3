"""Repairs a meter's count, and says what was done to which readings."""

from typing import NamedTuple

import numpy as np

from ...core.units import DAY_S, Flags, Floats, Ints
from . import count_habits
from .count_breaks import MATTERS, Breaks, Repair
from .rising_run import DECIMALS, MOST, Levels, Pace, longest_rising_run

_PLAUSIBLE_L_PER_DAY = (5, 50_000)  # from a single tap to a hospital
_ANY_BREAKS = 2  # which even a short count may have, such as a new meter and a reset
_RISES_A_BREAK = 10  # with fewer, the breaks are rather the ups and downs of amounts
_SLIGHT_CHANGE = 0.1  # of the value, which amounts exceed and a count does not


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
    values = _without_flicker(_without_daily_restarts(values, seconds, litres, repairs), repairs)
    levels, pace, believed = _judged(values, seconds, litres)
    if believed is not None:
        firsts = levels.firsts[np.union1d(believed, [0, len(levels.firsts) - 1])]
        if (powers := count_habits.powers_of_ten(values, firsts, litres)).any():
            values = _in_one_unit(values, seconds, powers, litres, repairs)
            values = _without_flicker(values, repairs)
            levels, pace, believed = _judged(values, seconds, litres)
    if believed is None:
        return None
    breaks = Breaks(levels, believed, pace, keep)
    if breaks.lasting:  # a flat start or end is true after all, if a shift leads back to it
        last = len(levels.values) - 1
        runs = (np.union1d(believed, ends) for ends in ([0], [last], [0, last]))
        others = (Breaks(levels, run, pace, keep) for run in runs)
        breaks = min(breaks, *others, key=lambda one: one.lasting)
    true = breaks.true
    if count_habits.falls_often(values) and not _has_few_faults(values, breaks):
        return None
    repairs += _false_readings(values, seconds, true) + breaks.repairs
    count = values + np.cumsum(breaks.lifts)
    # Where a fall is taken as it stands, the readings before it were too high.
    count[true] = np.minimum.accumulate(count[true][::-1])[::-1]
    return Repaired(np.where(true, count, np.nan), repairs)


def _has_few_faults(values: Floats, breaks: Breaks) -> bool:
    """Whether values that often fall are a count all the same, and not each step's amount."""
    rises = np.count_nonzero(np.diff(values[breaks.true]) > 0)
    has_few_breaks = breaks.lasting <= _ANY_BREAKS + rises / _RISES_A_BREAK
    most_true = breaks.true[values > 0].mean() > MOST and has_few_breaks
    return bool(most_true and count_habits.changes_little(values[breaks.true], _SLIGHT_CHANGE))


def _judged(values: Floats, seconds: Ints, litres: float) -> tuple[Levels, Pace, Ints | None]:
    levels = Levels.of(values, seconds)
    pace = Pace.of(levels, litres)
    return levels, pace, longest_rising_run(levels, pace)


def _without_daily_restarts(
    values: Floats, seconds: Ints, litres: float, repairs: list[Repair]
) -> Floats:
    restarts = count_habits.daily_restarts(values, seconds, litres)
    if not len(restarts):
        return values
    repairs.append(Repair("daily", restarts + 1, 0))
    return values + np.cumsum(np.bincount(restarts + 1, values[restarts], len(values)))


def _in_one_unit(
    values: Floats, seconds: Ints, powers: Ints, litres: float, repairs: list[Repair]
) -> Floats:
    values = np.round(values / 10.0 ** powers.astype(np.float64), DECIMALS)
    power, sure = _power_of_unit(values, seconds, powers, litres)
    changes = np.flatnonzero(np.diff(powers)) + 1
    repairs.append(Repair("unit", changes, 10.0 ** abs(powers[changes[0]]), not sure))
    return np.round(values * 10.0**power, DECIMALS)


def _without_flicker(values: Floats, repairs: list[Repair]) -> Floats:
    steady = count_habits.without_flicker(values)
    if (steady != values).any():
        repairs.append(Repair("flicker", np.flatnonzero(steady != values), (steady - values).max()))
    return steady


def _power_of_unit(values: Floats, seconds: Ints, powers: Ints, litres: float) -> tuple[int, bool]:
    """Which readings are in the file's unit, as their power of ten, and whether that is sure."""
    daily_l = Pace.of(Levels.of(values, seconds), litres).per_second * DAY_S * litres
    low, high = _PLAUSIBLE_L_PER_DAY
    plausible = [p for p in np.unique(powers).tolist() if low <= daily_l * 10.0**p <= high]
    if len(plausible) == 1:
        return plausible[0], True
    return 0, bool(powers[-1] == 0)


def _false_readings(values: Floats, seconds: Ints, true: Flags) -> list[Repair]:
    off = np.zeros(len(values))
    off[~true] = values[~true] - np.interp(seconds[~true], seconds[true], values[true])
    repairs = [
        Repair(kind, np.flatnonzero(rows), float(np.abs(off[rows]).max()))
        for kind, rows in (("dropout", ~true & (off <= 0)), ("spike", ~true & (off > 0)))
        if rows.any()
    ]
    # Between true readings no water is lost, but before the first and after the last it may be.
    first, last = np.flatnonzero(true)[[0, -1]]
    low, high = values[true].min(), values[true].max()
    for outer, inner in ((np.arange(first), first), (np.arange(last + 1, len(values)), last)):
        size = float(np.abs(off[outer]).max(initial=0))
        long = np.abs(seconds[outer] - seconds[inner]).max(initial=0) > MATTERS * np.ptp(seconds)
        # Readings within the run's own range may be the true ones, and the run's end false.
        within = ((values[outer] > low) & (values[outer] < high)).all()
        rival = within and size > MATTERS * (high - low)
        if np.count_nonzero(values[outer]) > 1 and (long or rival):
            repairs.append(Repair("end", outer, size, doubtful=True))
    return repairs
