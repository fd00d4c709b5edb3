"""A checked model: all that the generator needs to know."""

from dataclasses import dataclass, field
from functools import cached_property
from inspect import Signature
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

import numpy as np

from .calendar import DAY_OFF, Calendar, Date
from .circulation import Circulation
from .day_shape import DayShape
from .messages import Message
from .portable import cos_turns, log, power
from .temperatures import ColdWater
from .units import HOUR_S, WH_PER_L_K, Flags, Floats, Ints
from .views import VIEWS
from .volume import VolumeRule, volume_basis

if TYPE_CHECKING:
    from os import PathLike
    from pathlib import Path

Settings = dict[str, Any]


class Lookups(TypedDict, total=False):
    """What a model names in files and libraries, looked up beforehand. Plain enough for JSON."""

    years: list[int]  # the first and last year that the next three cover
    public_holidays: list[str]
    school_holidays: list[tuple[str, str]]  # first day, last day
    summer_time: list[tuple[str, str, int]]  # first day, last day, seconds ahead
    climate: tuple[float, float, bool]
    occupancy: list[float]
    occupancy_step_s: int
    occupancy_moved: list[int]  # a dated file's year, and the days by which it was moved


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
    school_holiday_shape: DayShape | None  # of Monday to Friday in the school holidays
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


class DayToDay(NamedTuple):
    """A random factor on each day, which all households share."""

    sigma_percent: float
    correlation: float  # with the day before

    @property
    def log_sigma(self) -> float:
        """The standard deviation of the factor's logarithm."""
        sigma = self.sigma_percent / 100
        log_variance = log(1 + sigma * sigma)
        return power(log_variance, 0.5) if log_variance else 0.0

    @property
    def fresh_part(self) -> float:
        """The weight of each day's own random number that keeps the variance the same."""
        return power(1 - self.correlation * self.correlation, 0.5)


class Occupancy(NamedTuple):
    values: tuple[float, ...]
    step_s: int


class SummerTime(NamedTuple):
    first: Date
    last: Date
    ahead_s: int


@dataclass(frozen=True)
class Model:
    """The checked description of a building, from which `generate` makes a profile.

    Make one with `load_model` or `fit_model`. It cannot be changed, but `load_model` makes a
    changed copy. Two models are equal if they mean the same, however they were written.

    Attributes:
        name: Shown in decks, FMUs and reports.
        households: How many homes draw independently of each other.
        daily_volume_l: The whole building's mean at the tap, in l/day.
        max_flow_l_per_h: The whole building's limit, in l/h.
        step_s: The profile's step, in seconds.
        days: The profile's length.
        start_day: Its first day, where 1 is 1 January.
        year: The calendar year, or None for 365 days from a Monday.
        seed: The number that chooses the random year.
        daylight_saving: Whether summer draws come an hour earlier.
        notes: What was assumed, or looks like a slip.

    Example:
        >>> from dhw_fmu import load_model
        >>> flats = load_model("multi-family")
        >>> flats.daily_volume_l, load_model(flats, households=4).daily_volume_l
        (2000, 800)
    """

    __signature__ = Signature()  # for help(): the constructor's arguments are all internal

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
    day_to_day: DayToDay = field(repr=False)
    regularity_percent: int = field(repr=False)
    one_draw_at_a_time: bool = field(repr=False)
    days_off: tuple[Date, ...] = field(repr=False)
    school_holidays: tuple[tuple[Date, Date], ...] = field(repr=False)
    summer_time: tuple[SummerTime, ...] = field(repr=False)
    occupancy: Occupancy | None = field(repr=False)
    cold_water: ColdWater = field(repr=False)
    supply_temp_c: float = field(repr=False)
    circulation: Circulation | None = field(repr=False)
    volume_rule: VolumeRule = field(compare=False, repr=False)
    settings: Settings = field(compare=False, repr=False)
    lookups: Lookups = field(compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    source: str = field(default="", compare=False, repr=False)  # a file or preset, for messages
    text: str = field(default="", compare=False, repr=False)  # of its file, for the comments
    is_named: bool = field(default=False, compare=False, repr=False)  # else its file names it
    # Whether each household is a flat or a house, and not an office, a hotel or the like
    has_dwellings: bool = field(default=True, compare=False, repr=False)
    # Whether its litres and their temperature are those that a water meter has counted
    from_meter: bool = field(default=False, compare=False, repr=False)
    sizing: Settings = field(default_factory=dict, compare=False, repr=False)  # the keys given

    def save(self, path: "str | PathLike[str]", force: bool = False) -> "list[Path]":
        """Write the model as a file that you can edit, as `dhw-fmu init` does.

        Args:
            path: It ends in .toml, or in .ini for DHWcalc.
            force: Whether a file of that name is replaced.

        Returns:
            A list with the file's path. Each note is a `ResultWarning`.

        Example:
            >>> from dhw_fmu import load_model
            >>> paths = load_model("flats", households=24).save("block.toml")
            >>> load_model("block.toml").households
            24
        """
        paths: list[Path] = VIEWS["save"](self, path, force)
        return paths

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar.of(self.year, self.start_day, self.days)

    @cached_property
    def day_kinds(self) -> Ints:
        return np.where(self.calendar.among(self.days_off), DAY_OFF, self.calendar.weekday)

    @cached_property
    def in_school_holidays(self) -> Flags:
        inside = np.zeros(self.days, dtype=np.bool_)
        for first, last in self.school_holidays:
            inside |= self.calendar.between(first, last)
        return inside

    @property
    def season_factors(self) -> Floats:
        """Each day's factor from the season's sine."""
        amplitude_percent, peak_day, _ = self.season
        return 1 + amplitude_percent / 100 * cos_turns((self.calendar.day_of_year - peak_day) / 365)

    @property
    def holiday_factors(self) -> Floats:
        """Each day's factor from the holidays that all households share."""
        factors = np.ones(self.days)
        for first, last, use_percent in self.holidays:  # the later one wins an overlap
            factors[self.calendar.between(first, last)] = use_percent / 100
        return factors

    @property
    def day_factors(self) -> Floats:
        """Each day's factor from those holidays and the monthly factors."""
        factors = self.holiday_factors
        if monthly_percent := self.season.monthly_percent:
            factors *= np.divide(monthly_percent, 100).take(self.calendar.month - 1)
        return factors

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
    def volume_basis(self) -> Message:
        return volume_basis(self.volume_rule, self.households, bool(self.fixed_draws))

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
