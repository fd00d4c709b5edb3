"""The controls of DHWcalc that come nearest to a model.

Whether they come near enough is told by reading the written file back, never here.
"""

from typing import Any

import numpy as np

from ...core.calendar import Date
from ...core.day_shape import MINUTES, DayShape
from ...core.model import Category, Holiday, Model
from ...core.units import Floats
from ...loading.dhwcalc import curves
from ...loading.dhwcalc.controls import Controls, Period

_PERIODS = 6


def controls_of(model: Model) -> Controls:
    """A model of fixed draws gives controls without flows."""
    categories = model.categories
    several = model.households > 1 or model.household_holidays
    controls = Controls(
        households=model.households if several else None,
        step_min=model.step_s / 60,
        start_day=model.start_day,
        days=model.days,
        daily_volume_l=model.daily_volume_l,
        daylight_saving=model.daylight_saving,
        flows=[
            (c.share_percent, c.mean_flow_l_per_h, c.sigma_l_per_h, c.duration_s / 60)
            for c in categories
        ],
        min_flow_l_per_h=min((category.min_flow_l_per_h for category in categories), default=1),
        max_flow_l_per_h=model.max_flow_l_per_h,
        amplitude_percent=model.season.amplitude_percent,
        peak_day=model.season.peak_day,
        monthly_percent=model.season.monthly_percent or (),
        holidays=[_holiday(holiday) for holiday in model.holidays],
    )
    if away := model.household_holidays:
        controls = controls._replace(
            holiday_window=_holiday(away.window), holiday_days=away.duration_days
        )
    return controls._replace(**_week(categories)) if categories else controls


def week_by_minute(category: Category) -> Floats:
    """A category's weight in each minute of each day from Monday, however it was written."""
    days = np.array([shape.by_minute() for shape in category.shapes[:7]])
    weights = np.multiply([shape.weight for shape in category.shapes[:7]], category.weekday_factors)
    sums = days.sum(axis=1)
    return np.asarray(days * (weights / np.where(sums > 0, sums, 1))[:, None])


def _holiday(holiday: Holiday) -> tuple[str, str, float]:
    return _date(holiday.first), _date(holiday.last), holiday.use_percent


def _date(date: Date) -> str:
    return f"{date.day}.{date.month}."


def _week(categories: tuple[Category, ...]) -> dict[str, Any]:
    shapes, factors = categories[0].shapes[:7], categories[0].weekday_factors
    ratio = 100 * sum(factors[5:]) / 2 / (sum(factors[:5]) / 5 or 1)
    found: dict[str, Any] = {"weekend_ratio_percent": ratio, "shape": None}
    if all(_is_standard(category) for category in categories):
        return found | {"shape": "standard"}
    on_hours = all(
        not shape.peaks and not any(part.start_min % 60 for part in shape.intervals)
        for shape in shapes
    )
    if not on_hours or any(category.shapes[:7] != shapes for category in categories):
        return found
    one_ratio = factors == (factors[0],) * 5 + (factors[5],) * 2 and factors[0]
    two_shapes = shapes == (shapes[0],) * 5 + (shapes[5],) * 2
    if one_ratio and two_shapes and max(len(shape.intervals) for shape in shapes) <= _PERIODS:
        return found | {"shape": "steps", "periods": (_periods(shapes[0]), _periods(shapes[5]))}
    if one_ratio and shapes[0].hourly:
        table = [[part.share for part in shape.intervals] for shape in shapes]
        return found | {"shape": "table", "table": table}
    hours = week_by_minute(categories[0]).reshape(7, 24, 60).sum(axis=2)
    table = (hours * (700 / (hours.sum() or 1))).round(6).tolist()
    return {"shape": "table", "table": table, "weekend_ratio_percent": 100}


def _is_standard(category: Category) -> bool:
    hours = {tuple(part.share for part in shape.intervals) for shape in category.shapes}
    return hours == {curves.STANDARD.get(category.name)}


def _periods(shape: DayShape) -> list[Period]:
    """Six, by splitting hours off the longest, with the one that holds midnight first."""
    parts = [tuple(part) for part in shape.intervals]
    while len(parts) < _PERIODS:
        start, length, share = longest = max(parts, key=lambda part: part[1])
        hour = (start, 60, share * 60 / length)
        parts.remove(longest)
        parts += [hour, ((start + 60) % MINUTES, length - 60, share - hour[2])]
    periods = [(int(start), int(start + length) % MINUTES, share) for start, length, share in parts]
    return sorted(periods, key=lambda period: period[1] or MINUTES)
