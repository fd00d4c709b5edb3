"""When a record's water is drawn: by the clock, the hour, the weekday and the season."""

import dataclasses
import math

import numpy as np

from ..core.calendar import SATURDAY
from ..core.model import Settings
from ..core.units import HOUR_S, Flags, Floats, Ints
from .day_kinds import Kinds
from .days import Record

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


def hourly_l(record: Record, start: Ints, litres: Floats) -> Floats:
    """By day and hour, of volumes that start in the steps `start`."""
    hours = np.bincount(start * record.step_s // HOUR_S, litres, 24 * len(record.day))
    return np.asarray(hours.reshape(-1, 24), np.float64)


def shape_of(hours_l: Floats, usual: Floats, draws_l: Floats | None = None) -> Floats:
    """The share of each hour. It departs from `usual` only as far as chance cannot explain.

    Chance follows from the single draws where they are known, and else from how the days differ.
    """
    if not (total_l := hours_l.sum()):
        return usual
    seen = hours_l.sum(axis=0) / total_l
    if draws_l is None:
        scatter = hours_l - hours_l.sum(axis=1, keepdims=True) * seen
        days = len(hours_l)
        chance = (scatter**2).sum() / total_l**2 * days / (days - 1) if days > 1 else 1
    else:
        chance = ((draws_l / total_l) ** 2).sum() * (1 - (usual**2).sum())
    apart = max(((seen - usual) ** 2).sum(), chance, 1e-12)
    return np.asarray(seen + (usual - seen) * chance / apart)


def daily_shape(
    record: Record, kinds: Kinds, start: Ints, litres: Floats, chosen: Flags | None = None
) -> Settings:
    """The percent of each hour on each kind of day, of volumes that start in the steps `start`.

    `chosen` picks some of them, which are single draws. Without it, they are the steps' volumes.
    """
    of_all = hourly_l(record, start, litres).sum(axis=0) / litres.sum()
    of_all = (2 * of_all + np.roll(of_all, 1) + np.roll(of_all, -1)) / 4
    if chosen is not None:
        start, litres = start[chosen], litres[chosen]
    hours_l, row = hourly_l(record, start, litres), start // record.litres.shape[1]
    shapes: dict[str, Floats] = {}
    for name, kind in kinds.items():
        usual = shapes[kind.like] if kind.like else of_all
        draws_l = None if chosen is None else litres[kind.rows[row]]
        shapes[name] = shape_of(hours_l[kind.rows], usual, draws_l)
    return {
        name: np.round(100 * kinds[name].weight * shape, 1).tolist()
        for name, shape in shapes.items()
    }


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


def season(record: Record, factors: Floats, kinds: Kinds) -> Settings | None:
    """The sine that fits the days at home best. None from less than most of a year."""
    months = record.calendar.month[record.day]
    if np.count_nonzero(np.bincount(months) >= 7) < _FEWEST_MONTHS:
        return None
    usual = factors[record.weekday]
    for name, kind in kinds.items():
        usual[kind.rows] = kind.weight * (factors[-1] if name == "day_off" else usual[kind.rows])
    angle, present = 2 * np.pi * record.day_of_year / 365, at_home(record, factors)
    terms = np.array([np.ones(len(angle)), np.cos(angle), np.sin(angle)]) * usual
    mean, cos, sin = np.linalg.lstsq(terms.T[present], record.daily_l[present], rcond=None)[0]
    return {
        "amplitude_percent": min(round(100 * math.hypot(cos, sin) / abs(mean)), 100),
        "peak_day": round(math.atan2(sin, cos) / (2 * np.pi) % 1 * 365),
    }
