"""Sorts a record's days into the kinds that get a daily shape of their own."""

from typing import NamedTuple

import numpy as np

from ..core.calendar import DAY_OFF, SATURDAY
from ..core.messages import Message
from ..core.model import Model
from ..core.units import Flags
from .days import Record

_FEWEST_DAYS = 3  # for a shape of their own
_FEWEST_TERM_DAYS = 8


class Kind(NamedTuple):
    rows: Flags  # of the record
    like: str = ""  # the kind whose shape it keeps as far as its own may be chance
    weight: float = 1  # its volume against that of the ordinary days whose factor it takes


Kinds = dict[str, Kind]  # by their keys in `daily_shape`


def day_kinds(record: Record, calendar: Model | None, notes: list[str]) -> Kinds:
    """`calendar` has the days off and the school holidays of all the file's days."""
    weekday, weekend = record.weekday < SATURDAY, record.weekday >= SATURDAY
    kinds = {"weekday": Kind(weekday), "weekend": Kind(weekend)}
    if calendar is None:
        return kinds
    off = weekday & (calendar.day_kinds[record.day] == DAY_OFF)
    no_school = weekday & ~off & calendar.in_school_holidays[record.day]
    term = weekday & ~off & ~no_school
    if term.sum() < min(_FEWEST_TERM_DAYS, weekday.sum()):
        notes.append(
            Message(
                "The record lies mostly in holidays, so the model's other weekdays take their "
                "hours too. Mornings in term time may have higher peaks."
            )
        )
        return kinds
    kinds["weekday"], sundays = Kind(term), record.weekday == SATURDAY + 1
    if off.sum() >= _FEWEST_DAYS:
        kinds["day_off"] = Kind(off, "weekend", _weight(record, off, sundays))
    if no_school.sum() >= _FEWEST_DAYS:
        kinds["school_holiday"] = Kind(no_school, "weekday", _weight(record, no_school, term))
    elif calendar.school_holidays:
        notes.append(
            Message(
                "The record has too few days of school holidays, so the model treats them as "
                "other weekdays."
            )
        )
    return kinds


def _weight(record: Record, own: Flags, usual: Flags) -> float:
    """It departs from 1 only as far as chance cannot explain."""
    usual_l = record.daily_l[usual]
    if not usual_l.any():
        return 1.0
    ratios = record.daily_l[own] / usual_l.mean()
    departure, chance = ratios.mean() - 1, ratios.var(ddof=1) / len(ratios)
    return float(np.clip(1 + departure * (1 - chance / max(departure**2, chance, 1e-12)), 0, 10))
