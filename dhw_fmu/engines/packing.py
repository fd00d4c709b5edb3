"""A plan as the one list of numbers that the C code reads, in the order of native/method/plan.c."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from ..core.day_shape import MINUTES
from ..core.method.plan import Plan
from ..core.model import Category
from ..core.units import Floats, Ints


def packed_plan(plan: Plan) -> Floats:
    return np.concatenate(list(_parts(plan)), dtype=np.float64)


def counted(numbers: Sequence[float]) -> list[float]:
    """A list, as the reader takes it: its count comes first."""
    return [len(numbers), *numbers]


def _parts(plan: Plan) -> Iterator[ArrayLike]:
    model = plan.model
    yield (
        *(model.seed, model.households, model.days, model.draw_grid_s, model.regularity_percent),
        *(model.daily_volume_l, model.max_flow_l_per_h, *model.season[:2]),
        *(model.limit_is_shared, model.daylight_saving, model.one_draw_at_a_time),
        *(*model.absences, *model.differences[:2]),
        *(model.day_to_day.log_sigma, model.day_to_day.correlation, model.day_to_day.fresh_part),
    )
    by_day: list[Floats | Ints] = [model.calendar.day_of_year, model.calendar.weekday]
    for values in (
        *by_day,
        plan.day_kinds,
        model.day_factors,
        plan.ahead_slots,
        plan.shape_weights,
    ):
        yield from ([len(values)], values)
    yield [len(plan.shapes) * MINUTES]
    yield from plan.shapes
    occupancy, step_s = model.occupancy or ((), 1)
    yield [*counted(model.differences.at_daily_volumes_l), step_s, *counted(occupancy)]
    yield _holidays(plan)
    yield [
        len(model.categories),
        *chain.from_iterable(_category(plan, c) for c in model.categories),
    ]
    places = {category.name: place for place, category in enumerate(model.categories)}
    yield counted([places[category.name] for category in plan.order])


def _holidays(plan: Plan) -> list[float]:
    holidays, windows = plan.model.household_holidays, plan.holiday_windows
    if not (holidays and windows):
        return [0, 1, 0, *counted(()), *counted(())]
    return [
        *(holidays.periods, holidays.duration_days, holidays.window.use_percent),
        *counted([number for window in windows.windows for number in window]),
        *counted(windows.fixed_starts),
    ]


def _category(plan: Plan, c: Category) -> list[float]:
    return [
        *counted(c.name.encode()),
        *(c.share_percent, c.mean_flow_l_per_h, c.sigma_l_per_h),
        *(c.min_flow_l_per_h, c.max_flow_l_per_h, c.duration_s, c.flow_step_l_per_h),
        *(c.weekday_habits, c.weekend_habits, *c.weekday_factors),
        *counted(plan.shape_rows[c.name]),
        *counted(c.share_factors),
        *counted(c.size_factors),
    ]
