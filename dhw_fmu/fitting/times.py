"""When a record's water is drawn: by the clock, the hour, the weekday and the season."""

import dataclasses
import math

import numpy as np

from ..core.calendar import SATURDAY
from ..core.model import Settings
from ..core.units import HOUR_S, Flags, Floats, Ints
from .record import Record

_FEWEST_MONTHS = 10  # with a week or more each, for a season


def in_clock_time(record: Record, ahead_s: Ints) -> Record:
    """`ahead_s` is how far the clocks run ahead on each of the file's days."""
    litres, steps = record.litres.copy(), ahead_s[record.day] // record.step_s
    for shift in set(steps.tolist()) - {0}:
        litres[steps == shift] = np.roll(litres[steps == shift], shift, axis=1)
    return dataclasses.replace(record, litres=litres)


def summer_shift_s(record: Record) -> int:
    """An hour if the draws clearly come so much earlier from April to October; else 0."""
    hours = record.litres.reshape(len(record.day), 24, -1).sum(axis=2)
    summer = (record.day_of_year >= 91) & (record.day_of_year <= 304)
    halves = [hours[days & (record.weekday < SATURDAY)] for days in (summer, ~summer)]
    if min(np.count_nonzero(half.any(axis=1)) for half in halves) < 20:
        return 0
    early, usual = (half.sum(axis=0) / half.sum() for half in halves)
    apart = {shift: np.abs(np.roll(early, shift) - usual).sum() for shift in (0, 1, -1)}
    best = min(apart, key=apart.__getitem__)
    return best * HOUR_S if apart[best] < 0.7 * apart[0] else 0


def daily_shape(record: Record, start: Ints, litres: Floats, chosen: Flags) -> Settings:
    """The percent of each hour, of the chosen among volumes that start in the steps `start`.

    A shape departs from the smoothed shape of all volumes only as far as chance cannot explain.
    """
    row, step = np.divmod(start, record.litres.shape[1])
    hour, at_weekend = step * record.step_s // HOUR_S, record.weekday[row] >= SATURDAY
    of_all = np.bincount(hour, litres, 24) / litres.sum()
    of_all = (2 * of_all + np.roll(of_all, 1) + np.roll(of_all, -1)) / 4
    shapes = {}
    for name, own in (("weekday", chosen & ~at_weekend), ("weekend", chosen & at_weekend)):
        shape = of_all
        if own.any():
            parts = litres[own] / litres[own].sum()
            seen = np.bincount(hour[own], parts, 24)
            chance = (parts**2).sum() * (1 - (of_all**2).sum())
            apart = max(((seen - of_all) ** 2).sum(), chance)
            shape = seen + (of_all - seen) * chance / apart
        shapes[name] = np.round(100 * shape, 1).tolist()
    return shapes


def weekday_factors(record: Record) -> Floats:
    """A day departs from the other weekdays, or weekend days, only as far as chance cannot."""
    daily, weekday = record.daily_l / record.daily_l.mean(), record.weekday
    factors = np.zeros(7)
    for group in (np.arange(SATURDAY), np.arange(SATURDAY, 7)):
        factors[group] = daily[np.isin(weekday, group)].mean()
        seen = [day for day in group if np.count_nonzero(weekday == day) > 1]
        if len(seen) > 1:
            samples = [daily[weekday == day] for day in seen]
            means = np.array([sample.mean() for sample in samples])
            chance = np.array([sample.var(ddof=1) / len(sample) for sample in samples])
            real = max(means.var(ddof=1) - chance.mean(), 0)
            factors[seen] += (means - factors[seen]) * real / np.maximum(real + chance, 1e-12)
    return np.asarray(factors / factors.mean())


def at_home(record: Record, factors: Floats) -> Flags:
    """The days with a tenth or more of their weekday's usual volume."""
    return np.asarray(record.daily_l >= 0.1 * record.daily_l.mean() * factors[record.weekday])


def season(record: Record, factors: Floats) -> Settings | None:
    """The sine that fits the days at home best. None from less than most of a year."""
    months = record.calendar.month[record.day]
    if np.count_nonzero(np.bincount(months) >= 7) < _FEWEST_MONTHS:
        return None
    present = record.only(at_home(record, factors))
    angle = 2 * np.pi * present.day_of_year / 365
    terms = np.array([np.ones(len(angle)), np.cos(angle), np.sin(angle)]) * factors[present.weekday]
    mean, cos, sin = np.linalg.lstsq(terms.T, present.daily_l, rcond=None)[0]
    return {
        "amplitude_percent": min(round(100 * math.hypot(cos, sin) / abs(mean)), 100),
        "peak_day": round(math.atan2(sin, cos) / (2 * np.pi) % 1 * 365),
    }
