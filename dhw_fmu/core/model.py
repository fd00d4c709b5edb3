"""A checked model: all that the generator needs to know."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypedDict

import numpy as np

from .calendar import DAY_OFF, Calendar, Date
from .day_shape import DayShape
from .temperatures import ColdWater
from .units import HOUR_S, WH_PER_L_K, Floats, Ints

Settings = dict[str, Any]


class Lookups(TypedDict, total=False):
    """What a model names in files and libraries, looked up beforehand. Plain enough for JSON."""

    years: list[int]  # the first and last year that the next two cover
    public_holidays: list[str]
    summer_time: list[tuple[str, str, int]]  # first day, last day, seconds ahead
    climate: tuple[float, float, bool]
    occupancy: list[float]
    occupancy_step_s: int


@dataclass(frozen=True)
class Category:
    """One kind of draw. Its flows are whole l/h."""

    name: str
    share_percent: float
    mean_flow_l_per_h: float
    sigma_l_per_h: float
    duration_s: int
    min_flow_l_per_h: float
    max_flow_l_per_h: float
    flow_step_l_per_h: int
    tap_temp_c: float
    weekday_factors: tuple[float, ...]
    shapes: tuple[DayShape, ...]  # Monday to Sunday, then a day off
    weekday_habits: int  # 0 follows the shape itself
    weekend_habits: int
    share_factors: tuple[float, ...]  # one for each of Differences.at_daily_volumes_l
    size_factors: tuple[float, ...]


class FixedDraw(NamedTuple):
    """One draw of a day that repeats. It has a volume or an energy, and zero for the other."""

    time_s: int
    flow_l_per_h: float
    volume_l: float
    energy_kwh: float
    tap_temp_c: float
    category: str

    def volumes_l(self, cold_c: Floats) -> Floats:
        """The volume on each day."""
        return self.volume_l + self.energy_kwh * 1000 / (WH_PER_L_K * (self.tap_temp_c - cold_c))


class Season(NamedTuple):
    amplitude_percent: float
    peak_day: float
    monthly_percent: tuple[float, ...] | None


class Holiday(NamedTuple):
    first: Date
    last: Date
    use_percent: float


class HouseholdHolidays(NamedTuple):
    window: Holiday
    duration_days: int
    periods: int  # for each household
    fixed_starts: tuple[Date, ...]  # of the first household; empty if random


class Differences(NamedTuple):
    daily_volume_sigma: float
    draw_size_sigma: float
    at_daily_volumes_l: tuple[float, ...]


class Absences(NamedTuple):
    share_percent: float
    mean_days: float


class Occupancy(NamedTuple):
    values: tuple[float, ...]
    step_s: int


class SummerTime(NamedTuple):
    first: Date
    last: Date
    ahead_s: int


@dataclass(frozen=True)
class Model:
    """Settings that have been checked. Make one with `load_model`; change one with it too.

    Two models are equal if they mean the same, however they were written.

    Attributes:
        name, households, days, start_day, year, seed, daylight_saving: As in the model file.
        daily_volume_l: The whole building's mean at the tap, in l/day.
        max_flow_l_per_h: The whole building's limit, in l/h.
        step_s: The profile's step, in seconds.
        notes: What the user should know of it.

    Example:
        >>> from dhw_fmu import load_model
        >>> flats = load_model("multi-family")
        >>> flats.daily_volume_l, load_model(flats, households=4).daily_volume_l
        (2000, 800)
    """

    name: str = field(compare=False)
    daily_volume_l: float
    households: int
    step_s: int
    days: int
    start_day: int
    year: int | None
    seed: int
    daylight_saving: bool
    max_flow_l_per_h: float
    draw_grid_s: int
    limit_is_shared: bool = field(repr=False)  # else each household has its part of the limit
    categories: tuple[Category, ...] = field(repr=False)
    fixed_draws: tuple[FixedDraw, ...] = field(repr=False)
    season: Season = field(repr=False)
    holidays: tuple[Holiday, ...] = field(repr=False)
    household_holidays: HouseholdHolidays | None = field(repr=False)
    differences: Differences = field(repr=False)
    absences: Absences = field(repr=False)
    regularity_percent: int = field(repr=False)
    one_draw_at_a_time: bool = field(repr=False)
    days_off: tuple[Date, ...] = field(repr=False)
    summer_time: tuple[SummerTime, ...] = field(repr=False)
    occupancy: Occupancy | None = field(repr=False)
    cold_water: ColdWater = field(repr=False)
    supply_temp_c: float = field(repr=False)
    settings: Settings = field(compare=False, repr=False)
    lookups: Lookups = field(compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    source: str = field(default="", compare=False, repr=False)  # a file or preset, for messages

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar.of(self.year, self.start_day, self.days)

    @cached_property
    def day_kinds(self) -> Ints:
        return np.where(self.calendar.among(self.days_off), DAY_OFF, self.calendar.weekday)

    @cached_property
    def clock_ahead_s(self) -> Ints:
        """How far each day's clocks run ahead of standard time."""
        ahead = np.zeros(self.days, dtype=np.int64)
        for first, last, seconds in self.summer_time:
            ahead[self.calendar.between(first, last)] = seconds
        return ahead

    @cached_property
    def daily_cold_temp_c(self) -> Floats:
        return self.cold_water.by_day(self.calendar)

    @property
    def household_l(self) -> float:
        """The mean daily volume of a household."""
        return self.daily_volume_l / self.households

    @property
    def draw_limit_l_per_h(self) -> float:
        """The limit that a draw meets: the building's, or its household's."""
        return self.max_flow_l_per_h / (1 if self.limit_is_shared else self.households)


# DHWcalc's output moves days 91 to 304 (1 April to 31 October); its manual says 90.
DHWCALC_SUMMER_TIME = (SummerTime(Date(0, 4, 1), Date(0, 10, 31), HOUR_S),)
