"""Notes on a model's days: a part of a year, school holidays, and a country's weekend."""

import dataclasses
import datetime
from collections import Counter

import numpy as np

from ..core.as_text import amount
from ..core.calendar import days_in
from ..core.messages import Message
from ..core.model import Model
from ..core.settings.volume import expected_day_shares
from ..core.units import DAY_S
from .lookups import has_school_holidays_in, weekend_has_friday

LEAST_SCHOOL_HOLIDAYS = 30  # days a year; with fewer, the package lacks that year or place
_MOST_UNTOLD_SHARE = 0.15  # by which a part's volume may differ from that within its year
_SCHOOL = "calendar.school_holidays"


def notes_on_calendar(model: Model) -> list[Message]:
    notes = _part_of_year_note(model), _school_note(model), _weekend_note(model)
    return [note for note in notes if note]


def _part_of_year_note(model: Model) -> Message | None:
    if model.days >= 365 or _occupancy_weighs_days(model):
        return None
    alone_l, within_l = model.daily_volume_l * model.days, _volume_within_year_l(model)
    if abs(alone_l - within_l) <= _MOST_UNTOLD_SHARE * max(alone_l, within_l):
        return None
    return Message(
        "A part of a year gets the whole year's daily mean, which gives {alone} l here. Within "
        "their year, the same days take {within} l, by their season, weekdays and holidays. "
        "That is a mean over many seeds, from which one seed can differ much. To get such days, "
        "leave out {key} and {other_key}, and take them from the whole year.",
        alone=amount(alone_l),
        within=amount(float(f"{within_l:.3g}")),
        key="days",
        other_key="start_day",
    )


def _occupancy_weighs_days(model: Model) -> bool:
    """The expected shares of the days do not know of that."""
    occupancy = model.occupancy
    return occupancy is not None and len(occupancy.values) * occupancy.step_s > DAY_S


def _volume_within_year_l(model: Model) -> float:
    """What is expected of the model's days in the calendar year, or the year that they begin."""
    year_days, before = days_in(model.year), model.start_day - 1
    if before + model.days > year_days:
        before = 0
    year = dataclasses.replace(model, start_day=model.start_day - before, days=year_days)
    share = np.sum(expected_day_shares(year)[before : before + model.days])
    return float(share * model.daily_volume_l * year_days)


def _school_note(model: Model) -> Message | None:
    if "school_holidays" in model.lookups and (note := _unknown_school_holidays_note(model)):
        return note
    if model.school_holidays and not any(c.school_holiday_shape for c in model.categories):
        return Message(
            "{key} has no effect, as the model has no daily shape for them. Add {other_key}.",
            key=_SCHOOL,
            other_key="daily_shape.school_holiday",
        )
    return None


def _unknown_school_holidays_note(model: Model) -> Message | None:
    assert model.year
    if not _has_enough_school_holidays(model):
        return Message(
            "The school holidays of this place and year are not known, or only in part. Set "
            "{other_key} if the country has regions, or give their dates in {key}.",
            key=_SCHOOL,
            other_key="calendar.region",
        )
    first_day = datetime.date(model.year, 1, 1) + datetime.timedelta(model.start_day - 1)
    last_day = first_day + datetime.timedelta(model.days - 1)
    first_known = datetime.date(*model.school_holidays[0][0])
    last_known = datetime.date(*model.school_holidays[-1][1])
    if last_known < last_day:
        return Message(
            "The school holidays of this place are known only up to {date}, so later ones are "
            "missing. Give all their dates in {key}, or update the package holidays.",
            date=last_known.isoformat(),
            key=_SCHOOL,
        )
    if first_day < first_known and not has_school_holidays_in(*_place(model), model.year - 1):
        return Message(
            "The school holidays of this place are known only from {date}, so earlier ones are "
            "missing. Give all their dates in {key}.",
            date=first_known.isoformat(),
            key=_SCHOOL,
        )
    return None


def _has_enough_school_holidays(model: Model) -> bool:
    days: Counter[int] = Counter()
    for first, last in model.school_holidays:
        days[first.year] += (datetime.date(*last) - datetime.date(*first)).days + 1
    return all(days[year] >= LEAST_SCHOOL_HOLIDAYS for year in set(model.calendar.year.tolist()))


def _place(model: Model) -> tuple[str, str]:
    """The country and the region. Either may be empty."""
    calendar = model.settings.get("calendar", {})
    return str(calendar.get("country", "")), str(calendar.get("region", ""))


def _weekend_note(model: Model) -> Message | None:
    country, region = _place(model)
    if not (country and model.year and weekend_has_friday(country, region, model.year)):
        return None
    if "friday" in model.settings.get("daily_shape", {}):
        return None
    return Message(
        "In {country}, Friday belongs to the weekend, but the model's weekend is Saturday and "
        "Sunday. Give Friday and Sunday their own shapes in {key}, and set {other_key}.",
        country=country.upper(),
        key="daily_shape",
        other_key="week.weekday_factors",
    )
