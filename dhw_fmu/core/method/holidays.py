"""Days on which a household draws less or nothing: holidays and short absences."""

import numpy as np

from ..calendar import Calendar, Date, days_in
from ..model import Model
from ..units import Floats
from .stream import Stream


class HolidayWindows:
    """Each household's own holidays, at random within a window of every year.

    Days count from the profile's first, so a window that began before it starts below zero.
    """

    def __init__(self, model: Model) -> None:
        assert model.household_holidays
        self._model, self._holidays = model, model.household_holidays
        # From a year before to a year after, for windows that reach across the profile's ends.
        year = model.year and model.year - 1
        self._lead = days_in(year) + model.start_day - 1
        self._calendar = Calendar.of(year, 1, self._lead + model.days + 366)
        first, last, _ = self._holidays.window
        inside = self._calendar.between(first, last)
        self.windows = [  # the first day and the length of each
            (start, int(np.argmin(np.append(inside[start + self._lead :][:365], False))))
            for start in self.days_of((first,))
            if start < model.days
        ]
        self.fixed_starts = self.days_of(self._holidays.fixed_starts)

    def days_of(self, dates: tuple[Date, ...]) -> list[int]:
        """Each date's day in every year; for 29 February that can be 1 March."""
        days: list[int] = []
        for date in dates:
            reached = np.flatnonzero(self._calendar.month_day >= date.code)
            _, firsts = np.unique(self._calendar.year[reached], return_index=True)
            days += (reached[firsts] - self._lead).tolist()
        return days

    def factors(self, household: int) -> Floats:
        window, duration, periods, _ = self._holidays
        starts = self.fixed_starts
        if household or not starts:
            stream = Stream.of(self._model, household, "holidays")
            starts = [
                start + int(stream.fraction() * max(1, length - duration + 1))
                for start, length in self.windows
                for _ in range(periods)
            ]
        away = np.zeros(self._model.days)
        for start in starts:
            away[max(start, 0) : max(start + duration, 0)] += 1
        return 1 - (1 - window.use_percent / 100) * np.minimum(away / periods, 1)


def presence(model: Model, household: int) -> Floats:
    """1 on the days at home and 0 on the others: a Markov chain of the two states."""
    share, mean_days = model.absences.share_percent / 100, model.absences.mean_days
    leave, stay_away = share / (1 - share) / mean_days, 1 - 1 / mean_days
    stream = Stream.of(model, household, "absences")
    at_home, chance = np.ones(model.days), share
    for day in range(model.days):
        at_home[day] = stream.fraction() >= chance
        chance = leave if at_home[day] else stay_away
    return at_home
