"""What a count does all through a file: it rises, restarts daily, flickers or changes its unit."""

import numpy as np

from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from .outliers import household_l
from .rising_run import Levels, Pace

_FLICKER = 2.5  # times the count's smallest change
_RISES_COMPARED = 20


def looks_like_count(values: Floats, seconds: Ints | None) -> bool:
    """Whether values only ever rise, but for a few deep falls or many slight ones."""
    changes = np.diff(values)
    rises, falls = changes > 0, np.flatnonzero(changes < 0)
    if rises.sum() > 4 * len(falls):
        return True
    if not len(falls):
        return False
    if _creeps_up(values[:: len(values) // 2000 + 1]) or _rises_steadily(values[:2000]):
        return True
    if (values[falls + 1] > values[falls] / 2).any():
        return False
    climbs = (rises & (values[:-1] > 0)).sum()
    if 8 * len(falls) <= len(values) and 2 * climbs >= len(falls) and (values > 0).mean() >= 0.25:
        return True
    if seconds is None or (values > 0).sum() <= len(falls):
        return False
    return bool((seconds[falls + 1] // DAY_S > seconds[falls] // DAY_S).all() and values[0] == 0)


def _creeps_up(values: Floats) -> bool:
    """Whether values mostly change by little beside their size, and are higher a while later."""
    values = values[values > 0]
    lag = len(values) // 5
    if lag < 2 or not changes_little(values, 0.002):
        return False
    later = values[lag:] - values[:-lag]
    return bool((later > 0).sum() > 2 * (later < 0).sum() and (later > 0).mean() > 0.5)


def _rises_steadily(values: Floats) -> bool:
    """Whether half of the changes are like rises, slight beside the values, and no fall is as
    slight. That tells even a few readings with a fault from amounts, which go both ways."""
    changes = np.diff(values[values > 0])
    if (changes > 0).sum() < 2 or (values > 0).mean() <= 0.5:
        return False
    usual = np.quantile(changes[changes > 0], 0.5, method="lower")
    alike = ((changes > usual / 2) & (changes < 2 * usual)).sum()
    wavers = ((changes <= 0) & (changes > -2 * usual)).any()
    slight = usual < 0.05 * np.quantile(values, 0.75)
    return bool(slight and 2 * alike >= max(len(changes), 4) and not wavers)


def changes_little(values: Floats, share: float) -> bool:
    """Whether many of the changes are less than this share of the values."""
    values = values[values > 0]
    changes = np.abs(np.diff(values))
    return bool(
        changes.any() and np.quantile(changes[changes > 0], 0.3) < share * np.median(values)
    )


def falls_often(values: Floats) -> bool:
    changes = np.diff(values[values > 0])
    return bool((changes < 0).sum() > max(2, (changes > 0).sum() / 3))


def daily_restarts(values: Floats, seconds: Ints, litres: float) -> Ints:
    """The readings after which the count restarts, if it does so at one hour on most days."""
    falls = np.flatnonzero(values[1:] < 0.9 * values[:-1])
    none, days = falls[:0], (seconds[-1] - seconds[0]) // DAY_S
    if not len(falls) or np.median(np.diff(seconds)) > DAY_S / 2:
        return none
    hours = np.rint(seconds[falls + 1] / HOUR_S).astype(np.int64) % 24
    hour = int(np.bincount(hours).argmax())
    day_of = (seconds - hour * HOUR_S) // DAY_S
    falls = falls[
        ((hours - hour + 1) % 24 <= 2) | (day_of[falls + 1] > day_of[falls])
    ]  # summer time
    if len(falls) < days / 2 or np.median(values[falls + 1] / values[falls]) > 0.5:
        return none
    daily = Pace.of(Levels.of(values, seconds), litres).per_second * DAY_S
    if np.median(values[falls]) > max(5 * daily, float(household_l(DAY_S)) / litres):
        return none  # as it falls from more than a day's water
    # After a dropout the count is back where it was, but a day's count climbs from low.
    moves = np.flatnonzero(values[1:] != values[:-1]) + 1
    resumed = np.append(moves, -1)[np.searchsorted(moves, falls + 1, "right")]
    before, is_resumed = values[falls], resumed >= 0
    low = is_resumed & (values[resumed] < before) & (values[resumed] > values[falls + 1])
    starts_low = values[: falls[0] + 1].min() < before[0] / 2
    if low.any() and ((len(falls) > 1 and (starts_low or days > 3)) or (hour == 0 and starts_low)):
        return falls
    waits = ~is_resumed | (seconds[resumed] - seconds[falls + 1] > 2 * HOUR_S)
    at_night = hour in (22, 23, 0) and values[0] == 0
    return falls if at_night and len(falls) >= days and waits.all() else none


def without_flicker(values: Floats) -> Floats:
    """Where the last digit often goes back and forth, each value is the highest so far."""
    changes = np.diff(values)
    most = _FLICKER * np.abs(changes[changes != 0]).min(initial=np.inf)
    slight: Flags = (changes < 0) & (changes >= -most) & (values[1:] > 0.9 * values[:-1])
    if slight.sum() < 3:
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
    far = np.pad(np.abs(np.diff(np.log10(values[firsts]))) > 0.5, 1)
    firsts = firsts[
        ~(far[:-1] & far[1:])[: len(firsts)]
    ]  # an error code may stand at the very change
    levels = values[firsts]
    logs = np.diff(np.log10(levels))
    powers = np.rint(logs).astype(np.int64)
    rests = 10 ** (logs - powers)
    near_power = (np.abs(powers) > 1) | ((powers != 0) & (rests > 0.99) & (rests < 1.3))
    drawn = (powers > 0) & (np.diff(levels) * litres < household_l(HOUR_S))  # soon after zero
    places = np.flatnonzero(near_power & ~drawn)
    rises, borders = np.diff(levels), [-1, *places.tolist(), len(logs)]
    for earlier, place, later in zip(borders, borders[1:], borders[2:], strict=False):
        before = rises[max(earlier + 1, place - _RISES_COMPARED) : place]
        after = rises[place + 1 : min(later, place + 1 + _RISES_COMPARED)] / 10.0 ** powers[place]
        if _goes_on(
            levels[place], rests[place], before[before > 0], after[after > 0], powers[place]
        ):
            moved[firsts[place + 1]] = powers[place]
    return np.cumsum(moved)


def _goes_on(level: float, rest: float, before: Floats, after: Floats, power: int) -> bool:
    """Whether a count goes on as it did, once its later rises are put into the earlier unit."""
    rises = np.concatenate([before, after])
    if not len(rises):
        return False
    if abs(rest - 1) < 0.01 and level > 100 * np.median(rises):  # too close to be chance
        return bool(abs(rest - 1) * level <= 10 * rises.max())
    if not (len(before) and len(after)):
        return False
    alike = abs(np.log10(np.median(after) / np.median(before))) < abs(power) / 2
    return bool(alike and (level > 20 * np.median(before) or abs(power) > 2))
