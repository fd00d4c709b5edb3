"""The days that a fit works on."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from ..core.calendar import Calendar
from ..core.units import DAY_S, Flags, Floats, Ints

FEWEST_DAYS = 13  # whole ones in two weeks that start at any hour


@dataclass(frozen=True, eq=False)
class Record:
    """Whole days without gaps. They need not follow each other."""

    litres: Floats  # a row for each day, a column for each step
    day: Ints  # of each row, counted from the file's first
    calendar: Calendar  # of all the file's days
    pulse_l: float  # the meter's resolution, or 0 if it is fine
    circulation_w: float = 0  # such as a heat meter's base load; not among the litres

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
