"""p(t) = daily shape x weekday x season x holiday (Jordan and Vajen 2001), times occupancy.

The product factorises, so a draw picks its day first and then its time of day.
"""

import math

import numpy as np

from ..calendar import SATURDAY
from ..errors import InputError
from ..model import Category
from ..units import DAY_S, Flags, Floats, Ints
from .cumulated_frequency import CumulatedFrequency
from .day_to_day import shared_day_factors
from .habits import habitual, regularised
from .holidays import presence
from .plan import Plan
from .refusals import no_day_left
from .stream import Stream

# The times of day, each day's row in them, and the weight that they give each day.
Times = tuple[CumulatedFrequency, Ints, Floats]


class Probabilities:
    """When the draws of a plan's categories start."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._model = plan, (model := plan.model)
        self._slots_a_day = DAY_S // model.draw_grid_s
        self.slots = model.days * self._slots_a_day
        self._midnights = np.arange(0, self.slots, self._slots_a_day) - plan.ahead_slots
        self._occupancy = self._occupancy_by_slot()
        self._times = {rows: self._times_of(rows) for rows in set(plan.shape_rows.values())}
        self._day_weights: dict[str, Floats] = {}
        yearly = model.season_factors * model.day_factors * shared_day_factors(model)
        for category in model.categories:
            # A day off counts as a Sunday.
            by_kind = np.array([*category.weekday_factors, category.weekday_factors[6]])
            weights = self._times[plan.shape_rows[category.name]][2] * by_kind[model.day_kinds]
            self._day_weights[category.name] = weights = weights * yearly
            if category.share_percent and model.daily_volume_l:
                _check_some_day(weights, category)
        self._days = {name: CumulatedFrequency(row) for name, row in self._day_weights.items()}
        self._own_days = (-1, yearly, yearly)  # the last household, its holidays, its presence

    def starts(self, category: Category, household: int, count: int) -> Ints:
        """The slots in which `count` draws would start if nothing were in their way."""
        model = self._model
        for_days, for_times = Stream.of(model, household, f"times of {category.name}").pairs(count)
        if model.regularity_percent:
            for_days = regularised(for_days, model.regularity_percent)
        days = self._days_of(category, household).pick(for_days)
        if most := max(category.weekday_habits, category.weekend_habits):
            weekday, weekend = Stream.of(model, household, "habits").pairs(most)
            for_times = np.where(
                model.day_kinds[days] < SATURDAY,
                habitual(for_times, weekday[: category.weekday_habits]),
                habitual(for_times, weekend[: category.weekend_habits]),
            )
        times, rows, _ = self._times[self._plan.shape_rows[category.name]]
        starts = self._midnights[days] + times.pick(for_times, rows[days])
        return starts % self.slots if self._plan.ahead_slots[[0, -1]].any() else starts

    def closed(self) -> Flags | None:
        """The slots in which nobody is there, so that no draw may even run on into them."""
        idle = ~np.any(list(self._day_weights.values()), axis=0)
        if self._occupancy is None and not idle.any():
            return None
        closed = np.zeros(self.slots, dtype=np.bool_)
        ends = np.append(self._midnights[1:], self._midnights[0] + self.slots)
        for day in np.flatnonzero(idle):
            closed[np.arange(self._midnights[day], ends[day]) % self.slots] = True
        return closed if self._occupancy is None else closed | (self._occupancy == 0)

    def _days_of(self, category: Category, household: int) -> CumulatedFrequency:
        model, windows = self._model, self._plan.holiday_windows
        if not (windows or model.absences.share_percent):
            return self._days[category.name]
        if self._own_days[0] != household:
            always = np.ones(model.days)
            at_home = presence(model, household) if model.absences.share_percent else always
            self._own_days = household, windows.factors(household) if windows else always, at_home
        weights = self._day_weights[category.name] * self._own_days[1]
        _check_some_day(weights, category)
        present = weights * self._own_days[2]
        # The volume holds, so an absence that would take all of a short run is left out.
        return CumulatedFrequency(present if present.any() else weights)

    def _times_of(self, shape_rows: tuple[int, ...]) -> Times:
        distinct, rows = np.unique(shape_rows, return_inverse=True)
        grid_s, rows = self._model.draw_grid_s, rows[self._plan.day_kinds]
        shapes = np.array([_regridded(self._plan.shapes[row], 60, grid_s) for row in distinct])
        weights = self._plan.shape_weights[distinct][rows]
        if self._occupancy is None:
            return CumulatedFrequency(shapes), rows, weights
        slots = self._midnights[:, None] + np.arange(self._slots_a_day)
        occupied = shapes[rows] * self._occupancy[slots % self.slots]
        before, after = np.cumsum(shapes, axis=1)[rows, -1], np.cumsum(occupied, axis=1)[:, -1]
        weights = weights * after / np.where(before > 0, before, 1)
        return CumulatedFrequency(occupied), np.arange(len(rows), dtype=np.int64), weights

    def _occupancy_by_slot(self) -> Floats | None:
        model = self._model
        if model.occupancy is None:
            return None
        values, step_s = model.occupancy
        days = np.array(values).reshape(-1, DAY_S // step_s)
        if len(days) not in (1, 7):  # for the whole profile, in standard time
            return _regridded(days[: model.days].ravel(), step_s, model.draw_grid_s)
        # A day or a week is a routine, so it follows the clocks.
        days = np.array([_regridded(day, step_s, model.draw_grid_s) for day in days])
        by_slot, of_a_day = np.zeros(self.slots), np.arange(self._slots_a_day)
        for midnight, weekday in zip(self._midnights, model.calendar.weekday, strict=True):
            by_slot[(midnight + of_a_day) % self.slots] = days[weekday % len(days)]
        return by_slot


def _regridded(weights: Floats, from_s: int, to_s: int) -> Floats:
    if from_s == to_s:
        return weights
    common_s = math.gcd(from_s, to_s)
    fine = np.repeat(weights, from_s // common_s).reshape(-1, to_s // common_s)
    return np.cumsum(fine, axis=1)[:, -1]  # unlike sum(), its order of additions is fixed


def _check_some_day(weights: Floats, category: Category) -> None:
    if not weights.any():
        raise InputError(no_day_left(category))
