"""Days without flow: before a meter started, after it stopped, and in an empty building."""

import numpy as np

from ..core.as_text import amount
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.units import Flags, Floats, Ints
from .days import FEWEST_DAYS, Record

_LONGEST_ABSENCE_DAYS = 28  # more is taken for an empty building or a dead meter
_FEW_DAYS = 2
_UNLIKELY = 0.05  # the chance below which dry days at an end are not the building's own habit
_BUSY = 0.75  # the share of hours with flow at which a few dry ones stand out
_FAR_LATER_H = 4


def without_idle_days(record: Record, notes: list[str]) -> Record:
    if record.daily_l.mean() < 1:
        raise refusal(
            "the draws make less than a litre a day, apart from any steady flow. Check "
            "{column} and {unit}.",
            column=Flag("column"),
            unit=Flag("unit"),
        )
    record = _without_vacancies(_without_idle_ends(record, notes), notes)
    notes += _notes_on_long_absence(record)
    return record


def _dry_days(record: Record) -> Flags:
    return np.asarray(record.daily_l < 0.02 * record.daily_l.mean())


def _dry_spells(record: Record) -> Ints:
    """The first row of each, and the row after its last."""
    return np.flatnonzero(np.diff(np.r_[False, _dry_days(record), False])).reshape(-1, 2)


def _without_idle_ends(record: Record, notes: list[str]) -> Record:
    dry, rows = _dry_days(record), np.arange(len(record.day))
    flowing = record.litres > 0
    before = _idle_rows(dry, record.weekday, flowing)
    after = _idle_rows(dry[::-1], record.weekday[::-1], flowing[::-1, ::-1])
    used = (rows >= before) & (rows < len(rows) - after)
    if used.sum() < FEWEST_DAYS:
        if before + after <= _FEW_DAYS:  # which are not worth a refusal
            return record
        raise refusal(
            "a fit needs two weeks or more, but only {days} whole {days:day lies|days lie} between "
            "the meter's first and last use. Record for longer.",
            days=int(used.sum()),
        )
    volume = amount(record.daily_l.mean())
    if before:
        notes.append(
            Message(
                "Days before the meter's first use are left out: {count}. With them, the mean "
                "would be {volume} l/day.",
                count=before,
                volume=volume,
            )
        )
    if after:
        notes.append(
            Message(
                "Days after the meter's last use are left out: {count}. With them, the mean would "
                "be {volume} l/day.",
                count=after,
                volume=volume,
            )
        )
    return record.only(used)


def _idle_rows(dry: Flags, weekday: Ints, flowing: Flags) -> int:
    """How many days pass before the meter counts for a whole one.

    Dry days stay if the same weekdays are often dry later on, as an office's weekends are.
    """
    first, end = int(dry.argmin()), len(dry) - int(dry[::-1].argmin())
    is_idle = _chance_of_dry(dry[first:end], weekday[first:end])[weekday[:first]].prod() < _UNLIKELY
    # The day of the start is only partly counted if its flow begins later than any other day's.
    hours = flowing[~dry].reshape(-1, 24, flowing.shape[1] // 24).any(axis=2)
    begins = hours.argmax(axis=1)
    hours_later = begins[0] - begins[1:].max(initial=0)
    if (is_idle and hours_later > 0) or (hours.mean() > _BUSY and hours_later > _FAR_LATER_H):
        return first + 1
    return first if is_idle else 0


def _chance_of_dry(dry: Flags, weekday: Ints) -> Floats:
    """For each weekday: 1 if it is always dry, and else the share of dry days on the others."""
    closed = np.bincount(weekday, ~dry, 7) == 0
    others = dry[~closed[weekday]]
    return np.where(closed, 1, (others.sum() + 1) / (len(others) + 2))  # never quite 0


def _without_vacancies(record: Record, notes: list[str]) -> Record:
    used = np.ones(len(record.day), np.bool_)
    for first, end in _dry_spells(record):
        used[first:end] = end - first <= _LONGEST_ABSENCE_DAYS
    if not used.all():
        notes.append(
            Message(
                "{count} days have next to no flow for over four weeks in a row, and are left out. "
                "With them, the mean would be {volume} l/day. If they come every year, take that "
                "volume and add them as [[holidays]].",
                count=np.count_nonzero(~used),
                volume=amount(record.daily_l.mean()),
            )
        )
    return record.only(used)


def _notes_on_long_absence(record: Record) -> list[str]:
    """One that weighs much in a short record may as well have been a meter out of order."""
    days = len(record.day)
    longest = int(np.diff(_dry_spells(record)).max(initial=0))
    if longest < max(5, days / 10):
        return []
    return [
        Message(
            "{count} days in a row have next to no flow, and count as an absence. Without them, "
            "the mean would be {volume} l/day. If the meter was out of order, remove their rows.",
            count=longest,
            volume=amount(record.daily_l.sum() / (days - longest)),
        )
    ]
