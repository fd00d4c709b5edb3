"""What a count does all through a file: it rises, restarts daily, flickers or changes its unit."""

import numpy as np

from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from .outliers import IMPOSSIBLE, household_l
from .rising_run import ALIKE, DEEP_FALL, MOST, Levels, Pace

# Telling a count from the amounts of single steps
_RISES_A_FALL = 4  # amounts rise about as often as they fall
_ROWS_A_RESET = 8  # a count that is reset more often could as well be draws
_LEAST_FILLED = 0.25  # of the rows; one home's amounts are mostly zero
_SAMPLE = 2000  # readings, which show a trend and are quick to look at
_TREND_PARTS = 5  # a fifth of the file outlasts any fault
_CREEPING = 0.002  # of the value: a meter that has run for 500 steps changes by less
_STEADY = 0.05  # the same for a few monthly readings, after 20 months
_TRUE_LEVEL, _TRUE_CHANGE = 0.75, 0.3  # quantiles above the dropouts and below the faults' jumps
_RISES_A_FAULT = 3  # with fewer, a count needs further proof
_RECURS = 3  # times: once or twice may be chance
# Restarts and flicker
_SAME_LEVEL = 0.9  # of the reading before; a deeper fall is no flicker
_MOST_DAYS = 5  # of mean use, which even a busy day's count stays below
_NIGHT_HOURS = (22, 23, 0)  # midnight in Europe, if the stamps are UTC or local
_DROPOUT_S = 2 * HOUR_S  # after which a count that is still low has restarted
_FLICKER = 2.5  # times the count's smallest change: two digits, and room for rounding
# A change of the unit
_TENFOLD = (0.99, 1.3)  # what may be left beside a factor of 10: rounding, or one step's water
_EXACT = 0.01  # a jump this near to a power of ten is no chance
_OLD_METER, _USED_METER = 100, 20  # usual rises; a lower count can grow tenfold by itself
_KILO = 3  # places, as from m3 to l, which no count grows by in a step
_RISES_COMPARED = 20  # on each side, which gives a steady median


def looks_like_count(values: Floats, seconds: Ints | None) -> bool:
    """Whether values only ever rise, but for a few deep falls or many slight ones."""
    changes = np.diff(values)
    rises, falls = changes > 0, np.flatnonzero(changes < 0)
    if rises.sum() > _RISES_A_FALL * len(falls):
        return True
    if not len(falls):
        return False
    if _creeps_up(values[:: len(values) // _SAMPLE + 1]) or _rises_steadily(values[:_SAMPLE]):
        return True
    if (values[falls + 1] > DEEP_FALL * values[falls]).any():
        return False
    climbs = (rises & (values[:-1] > 0)).sum()
    resets_seldom = _ROWS_A_RESET * len(falls) <= len(values) and climbs >= MOST * len(falls)
    if resets_seldom and (values > 0).mean() >= _LEAST_FILLED:
        return True
    if seconds is None or (values > 0).sum() <= len(falls):
        return False
    return bool((seconds[falls + 1] // DAY_S > seconds[falls] // DAY_S).all() and values[0] == 0)


def _creeps_up(values: Floats) -> bool:
    """Whether values mostly change by little beside their size, and are higher a while later."""
    values = values[values > 0]
    lag = len(values) // _TREND_PARTS
    if lag < 2 or not changes_little(values, _CREEPING):
        return False
    later = values[lag:] - values[:-lag]
    return bool((later > 0).sum() > ALIKE * (later < 0).sum() and (later > 0).mean() > MOST)


def _rises_steadily(values: Floats) -> bool:
    """Whether half of the changes are like rises, slight beside the values, and no fall is as
    slight. That tells even a few readings with a fault from amounts, which go both ways."""
    changes = np.diff(values[values > 0])
    if (changes > 0).sum() < 2 or (values > 0).mean() <= MOST:
        return False
    usual = np.quantile(changes[changes > 0], 0.5, method="lower")
    alike = ((changes > usual / ALIKE) & (changes < ALIKE * usual)).sum()
    wavers = ((changes <= 0) & (changes > -ALIKE * usual)).any()
    slight = usual < _STEADY * np.quantile(values, _TRUE_LEVEL)
    return bool(slight and alike >= max(MOST * len(changes), 2) and not wavers)


def changes_little(values: Floats, share: float) -> bool:
    """Whether many of the changes are less than this share of the values."""
    values = values[values > 0]
    changes = np.abs(np.diff(values))
    if not changes.any():
        return False
    return bool(np.quantile(changes[changes > 0], _TRUE_CHANGE) < share * np.median(values))


def falls_often(values: Floats) -> bool:
    changes = np.diff(values[values > 0])
    return bool((changes < 0).sum() > max(_RECURS - 1, (changes > 0).sum() / _RISES_A_FAULT))


def daily_restarts(values: Floats, seconds: Ints, litres: float) -> Ints:
    """The readings after which the count restarts, if it does so at one hour on most days."""
    falls = np.flatnonzero(values[1:] < _SAME_LEVEL * values[:-1])
    none, days = falls[:0], (seconds[-1] - seconds[0]) // DAY_S
    if not len(falls) or np.median(np.diff(seconds)) > DAY_S / 2:  # under two a day
        return none
    hours = np.rint(seconds[falls + 1] / HOUR_S).astype(np.int64) % 24
    hour = int(np.bincount(hours).argmax())
    day_of = (seconds - hour * HOUR_S) // DAY_S
    near_hour = (hours - hour + 1) % 24 <= 2  # an hour either way, for summer time
    falls = falls[near_hour | (day_of[falls + 1] > day_of[falls])]
    if len(falls) < MOST * days or np.median(values[falls + 1] / values[falls]) > DEEP_FALL:
        return none
    daily = Pace.of(Levels.of(values, seconds), litres).per_second * DAY_S
    if np.median(values[falls]) > max(_MOST_DAYS * daily, float(household_l(DAY_S)) / litres):
        return none  # as it falls from more than a day's water
    # After a dropout the count is back where it was, but a day's count climbs from low.
    moves = np.flatnonzero(values[1:] != values[:-1]) + 1
    resumed = np.append(moves, -1)[np.searchsorted(moves, falls + 1, "right")]
    before, is_resumed = values[falls], resumed >= 0
    low = is_resumed & (values[resumed] < before) & (values[resumed] > values[falls + 1])
    starts_low = values[: falls[0] + 1].min() < DEEP_FALL * before[0]
    repeats = len(falls) > 1 and (starts_low or days > _RECURS)
    if low.any() and (repeats or (hour == 0 and starts_low)):
        return falls
    waits = ~is_resumed | (seconds[resumed] - seconds[falls + 1] > _DROPOUT_S)
    at_night = hour in _NIGHT_HOURS and values[0] == 0
    return falls if at_night and len(falls) >= days and waits.all() else none


def without_flicker(values: Floats) -> Floats:
    """Where the last digit often goes back and forth, each value is the highest so far."""
    changes = np.diff(values)
    most = _FLICKER * np.abs(changes[changes != 0]).min(initial=np.inf)
    slight: Flags = (changes < 0) & (changes >= -most) & (values[1:] > _SAME_LEVEL * values[:-1])
    if slight.sum() < _RECURS:
        return values
    parts = np.split(values, np.flatnonzero((changes < 0) & ~slight) + 1)
    highest = np.concatenate([np.maximum.accumulate(part) for part in parts])
    if values[slight.argmax() + 1] == values[0]:  # it flickers from the start
        highest[: slight.argmax()] = highest[slight.argmax()]
    return np.where(np.abs(highest - values) <= most, highest, values)


def powers_of_ten(values: Floats, firsts: Ints, litres: float) -> Ints:
    """For each reading, by how many places its decimal mark has moved since the first.

    `firsts` are the readings at which the count changes, without those that are plainly false.
    """
    moved, firsts = np.zeros(len(values), np.int64), firsts[values[firsts] > 0]
    far = np.pad(np.abs(np.diff(np.log10(values[firsts]))) > 0.5, 1)  # nearer to 10 times than to 1
    is_lone = (far[:-1] & far[1:])[: len(firsts)]  # an error code may stand at the very change
    firsts = firsts[~is_lone]
    levels = values[firsts]
    logs = np.diff(np.log10(levels))
    powers = np.rint(logs).astype(np.int64)
    rests = 10 ** (logs - powers)
    tenfold = (powers != 0) & (rests > _TENFOLD[0]) & (rests < _TENFOLD[1])
    near_power = tenfold | (np.abs(powers) > 1)
    drawn = (powers > 0) & (np.diff(levels) * litres < household_l(HOUR_S))  # soon after zero
    places = np.flatnonzero(near_power & ~drawn)
    rises, borders = np.diff(levels), [-1, *places.tolist(), len(logs)]
    for earlier, place, later in zip(borders, borders[1:], borders[2:], strict=False):
        before = rises[max(earlier + 1, place - _RISES_COMPARED) : place]
        after = rises[place + 1 : min(later, place + 1 + _RISES_COMPARED)] / 10.0 ** powers[place]
        before, after = before[before > 0], after[after > 0]
        if _goes_on(levels[place], rests[place], before, after, powers[place]):
            moved[firsts[place + 1]] = powers[place]
    return np.cumsum(moved)


def _goes_on(level: float, rest: float, before: Floats, after: Floats, power: int) -> bool:
    """Whether a count goes on as it did, once its later rises are put into the earlier unit."""
    rises = np.concatenate([before, after])
    if not len(rises):
        return False
    if abs(rest - 1) < _EXACT and level > _OLD_METER * np.median(rises):
        return bool(abs(rest - 1) * level <= IMPOSSIBLE * rises.max())
    if not (len(before) and len(after)):
        return False
    alike = abs(np.log10(np.median(after) / np.median(before))) < abs(power) / 2
    return bool(alike and (level > _USED_METER * np.median(before) or abs(power) >= _KILO))
