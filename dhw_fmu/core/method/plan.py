"""A model reduced to plain tables, which is all that either engine needs beside its scalars."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..calendar import DAY_OFF, SATURDAY
from ..day_shape import DayShape
from ..model import Category, Model
from ..units import Floats, Ints
from .holidays import HolidayWindows

_SCHOOL_HOLIDAY = DAY_OFF + 1  # the kind of a Monday in the school holidays


class Plan(NamedTuple):
    """Time is counted in slots of the model's `draw_grid_s`."""

    model: Model
    order: tuple[Category, ...]  # those with a share, as they are placed
    day_kinds: Ints  # the model's, then Monday to Friday in the school holidays
    ahead_slots: Ints  # how far each day's clocks run ahead
    shapes: list[Floats]  # each daily shape, by the minute
    shape_weights: Floats  # what each gives its day against the others
    shape_rows: dict[str, tuple[int, ...]]  # by category: the shape of each kind of day
    holiday_windows: HolidayWindows | None

    @classmethod
    def of(cls, model: Model) -> "Plan":
        # Long draws go first, as they find room least easily. Among equally long ones, small
        # flows go first, as in DHWcalc: placed last, they would fill the limit unnaturally well.
        order = sorted(
            (category for category in model.categories if category.share_percent),
            key=lambda category: (-category.duration_s, category.mean_flow_l_per_h, category.name),
        )
        no_school = model.in_school_holidays & (model.day_kinds < SATURDAY)
        rows: dict[DayShape, int] = {}
        shape_rows = {
            category.name: tuple(
                rows.setdefault(shape, len(rows)) for shape in _shapes_by_kind(category)
            )
            for category in model.categories
        }
        return cls(
            model,
            tuple(order),
            model.day_kinds + no_school * _SCHOOL_HOLIDAY,
            model.clock_ahead_s // model.draw_grid_s,
            [_by_minute(shape) for shape in rows],
            np.array([shape.weight for shape in rows]),
            shape_rows,
            HolidayWindows(model) if model.household_holidays else None,
        )


def _shapes_by_kind(category: Category) -> tuple[DayShape, ...]:
    holiday = category.school_holiday_shape
    return (*category.shapes, *(holiday or usual for usual in category.shapes[:SATURDAY]))


_by_minute = lru_cache(maxsize=256)(DayShape.by_minute)  # a district's buildings share theirs
