"""p(t) = daily shape x weekday x season x holiday (Jordan and Vajen 2001), times occupancy.

The product factorises, so a draw picks its day first and then its time of day. Time is counted
in cells of the model's `draw_grid_s`.
"""

import math

import numpy as np

from ..calendar import Calendar, Date, days_in
from ..day_shape import DayShape
from ..errors import InputError
from ..model import Category, Model
from ..portable import cos_turns
from ..units import DAY_S, Flags, Floats, Ints
from .cumulated_frequency import CumulatedFrequency
from .stream import Stream


def season_factors(model: Model) -> Floats:
    amplitude_percent, peak_day, monthly_percent = model.season
    if monthly_percent:
        return np.divide(monthly_percent, 100, dtype=np.float64).take(model.calendar.month - 1)
    return 1 + amplitude_percent / 100 * cos_turns((model.calendar.day_of_year - peak_day) / 365)


def holiday_factors(model: Model) -> Floats:
    factors = np.ones(model.days)
    for first, last, use_percent in model.holidays:  # the later one wins an overlap
        factors[model.calendar.between(first, last)] = use_percent / 100
    return factors


class HolidayWindows:
    """Each household's own holidays, at random within a window of every year."""

    def __init__(self, model: Model) -> None:
        assert model.household_holidays
        self._model, self._holidays = model, model.household_holidays
        # From a year before to a year after, for windows that reach across the profile's ends.
        year = model.year and model.year - 1
        self._lead = days_in(year) + model.start_day - 1
        self._calendar = Calendar.of(year, 1, self._lead + model.days + 366)
        first, last, _ = self._holidays.window
        inside = self._calendar.between(first, last)
        self._windows = [
            (start, int(np.argmin(np.append(inside[start : start + 365], False))))
            for start in self._days_of(first)
            if start < self._lead + model.days
        ]

    def _days_of(self, date: Date) -> list[int]:
        """The date's day in every year; for 29 February that can be 1 March."""
        reached = np.flatnonzero(self._calendar.month_day >= date.code)
        _, firsts = np.unique(self._calendar.year[reached], return_index=True)
        return [int(day) for day in reached[firsts]]

    def factors(self, household: int) -> Floats:
        model, (window, duration, count, fixed_starts) = self._model, self._holidays
        if fixed_starts and household == 0:
            starts = [day for date in fixed_starts for day in self._days_of(date)]
        else:
            household_l = model.daily_volume_l / model.households
            stream = Stream(model.seed, household, household_l, "holidays")
            starts = [
                start + int(stream.fraction() * max(1, length - duration + 1))
                for start, length in self._windows
                for _ in range(count)
            ]
        away = np.zeros(len(self._calendar))
        for start in starts:
            away[start : start + duration] += 1
        away = away[self._lead : self._lead + model.days]
        return 1 - (1 - window.use_percent / 100) * np.minimum(away / count, 1)


class Probabilities:
    """When the draws of a model's categories start."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._cells_a_day = DAY_S // model.draw_grid_s
        self.cells = model.days * self._cells_a_day
        ahead = model.clock_ahead_s // model.draw_grid_s
        self._midnights = np.arange(model.days, dtype=np.int64) * self._cells_a_day - ahead
        self._shifts_an_end = bool(ahead[0] or ahead[-1])
        self._occupancy = self._occupancy_by_cell()
        self._windows = HolidayWindows(model) if model.household_holidays else None
        yearly = season_factors(model) * holiday_factors(model)
        self._day_weights: dict[str, Floats] = {}
        self._day_wheels: dict[str, CumulatedFrequency] = {}
        self._times: dict[str, tuple[CumulatedFrequency, Ints]] = {}
        shapes: dict[tuple[DayShape, ...], tuple[CumulatedFrequency, Ints, Floats]] = {}
        wheels: dict[bytes, CumulatedFrequency] = {}
        for category in model.categories:
            if category.shapes not in shapes:
                shapes[category.shapes] = self._time_wheel(category.shapes)
            wheel, rows, weights = shapes[category.shapes]
            # A day off counts as a Sunday.
            by_kind = np.array([*category.weekday_factors, category.weekday_factors[6]])
            weights = weights * by_kind[model.day_kinds] * yearly
            if weights.tobytes() not in wheels:
                wheels[weights.tobytes()] = CumulatedFrequency(weights)
            self._times[category.name] = wheel, rows
            self._day_weights[category.name] = weights
            self._day_wheels[category.name] = wheels[weights.tobytes()]
            if category.share_percent and model.daily_volume_l:
                _check_some_day(weights, category)
        self._own_holidays = (-1, yearly)

    def starts(self, category: Category, household: int, count: int, stream: Stream) -> Ints:
        """The cells in which `count` draws would start if nothing were in their way."""
        for_days, for_times = stream.pairs(count)
        days = self._day_wheel(category, household).pick(for_days)
        wheel, rows = self._times[category.name]
        starts = self._midnights[days] + wheel.pick(for_times, rows[days])
        return starts % self.cells if self._shifts_an_end else starts

    def closed(self) -> Flags | None:
        """The cells in which nobody is there, so that no draw may even run on into them."""
        idle = ~np.any(list(self._day_weights.values()), axis=0)
        if self._occupancy is None and not idle.any():
            return None
        closed = np.zeros(self.cells, dtype=np.bool_)
        ends = np.append(self._midnights[1:], self._midnights[0] + self.cells)
        for day in np.flatnonzero(idle):
            closed[np.arange(self._midnights[day], ends[day]) % self.cells] = True
        return closed if self._occupancy is None else closed | (self._occupancy == 0)

    def _day_wheel(self, category: Category, household: int) -> CumulatedFrequency:
        if self._windows is None:
            return self._day_wheels[category.name]
        if self._own_holidays[0] != household:
            self._own_holidays = household, self._windows.factors(household)
        weights = self._day_weights[category.name] * self._own_holidays[1]
        _check_some_day(weights, category)
        return CumulatedFrequency(weights)

    def _time_wheel(self, shapes: tuple[DayShape, ...]) -> tuple[CumulatedFrequency, Ints, Floats]:
        """The wheel for the time of day, each day's row in it, and the weight it gives each day."""
        distinct = list(dict.fromkeys(shapes))
        table = np.array([_regridded(s.by_minute(), 60, self._model.draw_grid_s) for s in distinct])
        rows = np.array([distinct.index(shape) for shape in shapes], dtype=np.int64)
        rows = rows[self._model.day_kinds]
        weights = np.array([shape.weight for shape in distinct])[rows]
        if self._occupancy is None:
            return CumulatedFrequency(table), rows, weights
        cells = self._midnights[:, None] + np.arange(self._cells_a_day)
        occupied = table[rows] * self._occupancy[cells % self.cells]
        before, after = np.cumsum(table, axis=1)[rows, -1], np.cumsum(occupied, axis=1)[:, -1]
        weights = weights * after / np.where(before > 0, before, 1)
        return CumulatedFrequency(occupied), np.arange(len(rows), dtype=np.int64), weights

    def _occupancy_by_cell(self) -> Floats | None:
        model = self._model
        if model.occupancy is None:
            return None
        values, step_s = model.occupancy
        table = np.array(values).reshape(-1, DAY_S // step_s)
        if len(table) not in (1, 7):  # a series for the whole profile, in standard time
            return _regridded(table[: model.days].ravel(), step_s, model.draw_grid_s)
        # A day or a week is a habit, so it follows the clocks.
        table = np.array([_regridded(day, step_s, model.draw_grid_s) for day in table])
        by_cell = np.zeros(self.cells)
        for midnight, weekday in zip(self._midnights, model.calendar.weekday, strict=True):
            by_cell[(midnight + np.arange(self._cells_a_day)) % self.cells] = table[
                weekday % len(table)
            ]
        return by_cell


def _regridded(weights: Floats, from_s: int, to_s: int) -> Floats:
    if from_s == to_s:
        return weights
    common_s = math.gcd(from_s, to_s)
    fine = np.repeat(weights, from_s // common_s).reshape(-1, to_s // common_s)
    return np.cumsum(fine, axis=1)[:, -1]  # unlike sum(), its order of additions is fixed


def _check_some_day(weights: Floats, category: Category) -> None:
    if not weights.any():
        raise InputError(
            f'no day is left for the draws of "{category.name}": holidays, days off, season, '
            "weekday factors or occupancy make the whole period zero. Leave some days of use."
        )
