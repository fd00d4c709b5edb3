"""A meter's record, cut down to the days and the water that a model should follow."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from ..core.calendar import SATURDAY, Calendar
from ..core.errors import InputError, step_text
from ..core.profile import Profile, resampled
from ..core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from ..writing.summary import amount

FEWEST_DAYS = 14
_LONGEST_ABSENCE_DAYS = 28  # more is taken for an empty building or a dead meter
_LEAST_PULSE_L = 0.2  # a finer resolution is as good as none
_LEAST_LEAK_L_PER_H = 0.95  # less joins no draws at a quarter of an hour, and stays in the volume
_STEPS_S = [step_s for step_s in range(60, HOUR_S + 1, 60) if HOUR_S % step_s == 0]


@dataclass(frozen=True, eq=False)
class Record:
    """Whole days without gaps. They need not follow each other."""

    litres: Floats  # a row for each day, a column for each step
    day: Ints  # of each row, counted from the file's first
    calendar: Calendar  # of all the file's days
    pulse_l: float  # the meter's resolution, or 0 if it is fine

    @property
    def step_s(self) -> int:
        return DAY_S // int(self.litres.shape[1])

    @property
    def daily_l(self) -> Floats:
        return np.asarray(self.litres.sum(axis=1))

    @property
    def weekday(self) -> Ints:
        return self.calendar.weekday[self.day]

    @property
    def day_of_year(self) -> Ints:
        return self.calendar.day_of_year[self.day]

    def only(self, rows: Flags) -> "Record":
        return dataclasses.replace(self, litres=self.litres[rows], day=self.day[rows])


def record_of(profile: Profile, missing: Flags, notes: list[str]) -> Record:
    """`missing` marks the steps that the meter lacks. What is left out is added to `notes`."""
    if profile.step_s > HOUR_S:
        raise InputError(
            f"steps of {step_text(profile.step_s)} do not show the course of a day. A fit needs "
            "a reading every hour or more often. Give a preset this file's daily_volume_l instead."
        )
    steps, step_s = DAY_S // profile.step_s, _working_step_s(profile.step_s)
    days = len(missing) // steps
    whole = ~missing[: days * steps].reshape(days, steps).any(axis=1)
    _check_length(int(whole.sum()))
    flow = resampled(profile.flow_l_per_h[: days * steps], profile.step_s, step_s)
    litres = flow.reshape(days, -1)[whole] * (step_s / HOUR_S)
    if gaps := int(np.ceil(profile.days)) - len(litres):
        notes.append(f"Days with gaps are left out: {gaps} of {gaps + len(litres)}.")
    calendar = Calendar.of(profile.year, profile.start_day, days)
    record = Record(litres, np.flatnonzero(whole), calendar, _pulse_l(litres))
    record = _without_vacancies(_without_leak(record, notes), notes)
    _check_length(len(record.day))
    if len(set(record.weekday >= SATURDAY)) < 2:
        raise InputError("a fit needs both weekdays and weekend days without gaps. Record more.")
    return record


def as_metered(litres: Floats, pulse_l: float) -> Floats:
    """What a meter that counts whole pulses would show of a series."""
    if not pulse_l:
        return litres
    return np.diff(np.floor(np.cumsum(litres) / pulse_l), prepend=0).reshape(litres.shape) * pulse_l


def _working_step_s(step_s: int) -> int:
    """Whole minutes that divide an hour; if it can be, a small multiple of the meter's step."""
    longer = [one for one in _STEPS_S if one >= step_s]
    return next((one for one in longer if one % step_s == 0 and one <= 2 * step_s), longer[0])


def _check_length(days: int) -> None:
    if days < FEWEST_DAYS:
        raise InputError(
            f"a fit needs two weeks or more of whole days without gaps, and this has {days}. "
            "Record for longer, or give a preset this file's daily_volume_l."
        )


def _pulse_l(litres: Floats) -> float:
    """The least volume, if the others are its multiples and it is no steady flow of draws."""
    series = litres.ravel()
    steps = np.flatnonzero(series > 1e-6)
    if not len(steps) or (least := float(series[steps].min())) < _LEAST_PULSE_L:
        return 0.0
    pulses, ones = series[steps] / least, steps[series[steps] < 1.5 * least]
    are_whole = np.mean(np.abs(pulses - pulses.round()) < 0.02) > 0.95
    return least if are_whole and np.mean(np.diff(ones, prepend=-2) > 1) > 0.55 else 0.0


def _without_leak(record: Record, notes: list[str]) -> Record:
    """A leak is a flow that never stops and is the same in all quiet times, for days on end."""
    litres = record.litres
    hours = litres.reshape(len(litres), 24, -1).sum(axis=2)
    leak_l = np.maximum(_steady_l(litres, record.pulse_l), _steady_l(hours, record.pulse_l))
    padded = np.pad(leak_l, 1, mode="reflect")
    leak_l = np.median([padded[:-2], leak_l, padded[2:]], axis=0)
    leak_l[leak_l < 24 * _LEAST_LEAK_L_PER_H] = 0
    if not leak_l.any():
        return record
    # From the running total, so that pulses and noise of the leak cancel out.
    total = np.cumsum(litres - leak_l[:, None] / litres.shape[1], axis=1)
    drawn = np.diff(np.maximum.accumulate(np.maximum(total, 0), axis=1), prepend=0).round(9)
    notes.append(
        f"On {np.count_nonzero(leak_l)} days about {amount(np.median(leak_l[leak_l > 0]) / 24)} "
        f"l/h flow without a stop, as from a leak or a circulation. This is left out: "
        f"{amount((litres.sum() - drawn.sum()) / len(litres))} of "
        f"{amount(litres.sum() / len(litres))} l/day."
    )
    return dataclasses.replace(record, litres=drawn)


def _steady_l(litres: Floats, pulse_l: float) -> Floats:
    """Each day's litres of a flow that is level in the quietest sixth of its steps; else 0."""
    steady_l = np.zeros(len(litres))
    never_dry = litres.min(axis=1) > 0
    ordered = np.sort(litres[never_dry], axis=1)
    low, high = ordered[:, 0], ordered[:, litres.shape[1] // 6]
    is_level = high - low <= np.maximum(0.2 * high, 1.01 * pulse_l)
    quiet = ordered <= np.maximum(1.2 * high, low + 1.01 * pulse_l)[:, None]
    steady_l[never_dry] = is_level * ordered.mean(axis=1, where=quiet) * litres.shape[1]
    return steady_l


def _without_vacancies(record: Record, notes: list[str]) -> Record:
    daily_l = record.daily_l
    if daily_l.max() < 1:
        raise InputError("no day has a litre of draws. Check --column and --unit.")
    edges = np.diff(np.r_[False, daily_l < 0.02 * daily_l.mean(), False])
    used = np.ones(len(daily_l), np.bool_)
    for first, end in np.flatnonzero(edges).reshape(-1, 2):
        used[first:end] = end - first <= _LONGEST_ABSENCE_DAYS
    if not used.all():
        notes.append(
            f"{np.count_nonzero(~used)} days in spells of over four weeks have next to no flow, "
            f"and are left out. With them the mean would be {amount(daily_l.mean())} l/day. If "
            "they come every year, take that volume and add them as [[holidays]]."
        )
    return record.only(used)
