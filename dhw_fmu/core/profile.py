"""A flow for every step, with its temperatures: what everything after the generator takes."""

from __future__ import annotations

import dataclasses
import math
import numbers
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .calendar import WEEKDAY_NAMES, first_date
from .errors import InputError, refusal
from .messages import Message
from .model import Model
from .pandas_index import placed_by_index
from .steps import checked_step, daily_sums, parse_step, resampled
from .temperatures import COLD_TEMP_C, SUPPLY_TEMP_C, TAP_TEMP_C, mixing_valve
from .units import DAY_S, HOUR_S, WH_PER_L_K, Floats

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas

_MAX_TAP_FLOWS = 8
_OTHER_WEEKDAYS = "The weekdays differ:"
_SUPPLY = "summed_supply_l_per_h"

# What a profile shows of itself needs more than core may import, so the package fills this in.
VIEWS: dict[str, Callable[..., Any]] = {}


class TapFlow(NamedTuple):
    """The part of the flow that is tapped at one temperature."""

    tap_temp_c: float
    flow_l_per_h: Floats


@dataclass(frozen=True, eq=False)
class Profile:
    """Mean flows at the tap, one for each step from midnight of `start_day`, in standard time.

    `generate` and `read_profile` return one. It cannot be changed, but `+` adds profiles of the
    same days, and `*` scales one. `Profile(flows, step_s)` makes one of your own numbers, at
    45 degC from 10 degC.

    Args:
        flow_l_per_h: The flows in l/h. A pandas Series with an index of times, each the start of
            its step, also gives the step, the first day and the year. Whole days whose last time
            is midnight are taken as stamped at the end of each step.
        step_s: The step in seconds. It must divide a day.
        start_day: The first day, from 1 for 1 January.
        year: None is DHWcalc's nameless year, which starts on a Monday.
        name: Shown in decks, FMUs and reports.
        notes: What the user should know of it.
        circulation_w: The heat loss of a circulation in W, for each step or as one number.

    Attributes:
        flow_l_per_h, heat_flow_w, supply_flow_l_per_h, tap_temp_c, cold_temp_c: Arrays by step.
        days, volume_l, energy_kwh, peak_l_per_h: Of the whole profile.
        circulation_heat_flow_w, circulation_kwh: By step and in all; zero without circulation.
            They are not part of `heat_flow_w` and `energy_kwh`, which are the taps'.

    Example:
        >>> from dhw_fmu import Profile
        >>> shower = Profile([0] * 420 + [480] * 5, step_s=60)
        >>> (2 * shower).volume_l, shower.resample("1h").peak_l_per_h
        (80.0, 40.0)
    """

    flow_l_per_h: Floats
    step_s: int = 0
    _: KW_ONLY
    start_day: int = 1
    year: int | None = None
    name: str = "profile"
    notes: tuple[str, ...] = field(default=(), repr=False)
    supply_temp_c: float = field(default=SUPPLY_TEMP_C, repr=False)
    daily_cold_temp_c: Floats = field(default_factory=lambda: np.array(COLD_TEMP_C), repr=False)
    tap_flows: tuple[TapFlow, ...] = field(default=(), repr=False)
    model: Model | None = field(default=None, repr=False)  # if the flows are that model's
    tap_flows_sum: Floats | None = field(default=None, repr=False)  # that they are parts of
    circulation_w: Floats | None = field(default=None, repr=False)
    # Of a sum whose parts differ in their temperatures, so that no one mixing valve gives it
    summed_supply_l_per_h: Floats | None = field(default=None, repr=False)
    padding_s: tuple[int, int] = field(default=(0, 0), repr=False)  # without data, at each end

    def __post_init__(self) -> None:
        if self.tap_flows and self.tap_flows_sum is not self.flow_l_per_h:
            # As after dataclasses.replace(), which would keep the old heat and the old model.
            raise TypeError("A profile's flows cannot be replaced. Call Profile(flows, step_s).")
        flow = _frozen(self.flow_l_per_h)
        if flow.ndim != 1 or not len(flow) or not (self.model or _all_valid(flow)):
            raise refusal("a profile needs a series of finite flows, none of them negative.")
        set_field = object.__setattr__
        circulation_w = _checked_circulation(self.circulation_w, len(flow))
        if placed := placed_by_index(self.flow_l_per_h, self.step_s):
            flow = _frozen(np.pad(flow, (placed.lead_steps, 0)))
            if circulation_w is not None:
                circulation_w = _frozen(np.pad(circulation_w, (placed.lead_steps, 0)))
            set_field(self, "padding_s", (placed.lead_steps * placed.step_s, 0))
            set_field(self, "notes", (*self.notes, *placed.notes))
            set_field(self, "step_s", placed.step_s)
            set_field(self, "year", self.year or placed.year)
            set_field(self, "start_day", self.start_day if self.start_day > 1 else placed.start_day)
        elif not self.step_s:
            raise refusal("these flows have no index of times. Give step_s, such as 60.")
        set_field(self, "circulation_w", circulation_w)
        set_field(self, "flow_l_per_h", flow)
        set_field(self, "tap_flows_sum", flow)
        set_field(self, "step_s", checked_step(self.step_s))
        set_field(self, "tap_flows", self.tap_flows or (TapFlow(TAP_TEMP_C, flow),))
        cold = np.broadcast_to(self.daily_cold_temp_c, math.ceil(self.days))
        set_field(self, "daily_cold_temp_c", _frozen(cold))

    @classmethod
    def of_tap_flows(cls, tap_flows: Iterable[TapFlow], step_s: int, **details: Any) -> Profile:
        """Takes the arrays over without a copy."""
        ordered = tuple(sorted(tap_flows, key=lambda tap: tap.tap_temp_c))
        total = ordered[0].flow_l_per_h
        for _, flow in ordered[1:]:
            total = total + flow
        for flow in (total, *(tap.flow_l_per_h for tap in ordered)):
            flow.flags.writeable = False
        return cls(total, step_s, tap_flows=ordered, tap_flows_sum=total, **details)

    def with_tap_flows(self, tap_flows: Iterable[TapFlow], step_s: int, **changes: Any) -> Profile:
        """Other flows over the same steps. To change the steps, take `with_series`."""
        kept = {item.name: getattr(self, item.name) for item in dataclasses.fields(self)[2:]}
        del kept["tap_flows"], kept["tap_flows_sum"], kept[_SUPPLY]
        return Profile.of_tap_flows(tap_flows, step_s, **(kept | changes))

    def with_series(
        self, changed: Callable[[Floats], Floats], step_s: int, **changes: Any
    ) -> Profile:
        """With every series that has a value for each step cut, moved or scaled alike."""
        tap_flows = [TapFlow(temp_c, changed(flow)) for temp_c, flow in self.tap_flows]
        others = {
            name: changed(series)
            for name in ("circulation_w", _SUPPLY)
            if (series := getattr(self, name)) is not None
        }
        return self.with_tap_flows(tap_flows, step_s, **(others | changes))

    @property
    def days(self) -> float:
        return len(self.flow_l_per_h) * self.step_s / DAY_S

    @property
    def covered_days(self) -> float:
        """The days without the time that was only padded with zeros."""
        return self.days - sum(self.padding_s) / DAY_S

    @property
    def volume_l(self) -> float:
        return float(self.flow_l_per_h.sum()) * self.step_s / HOUR_S

    @property
    def peak_l_per_h(self) -> float:
        return float(self.flow_l_per_h.max())

    @property
    def energy_kwh(self) -> float:
        return float(self.heat_flow_w.sum()) * self.step_s / HOUR_S / 1000

    @property
    def circulation_heat_flow_w(self) -> Floats:
        """The heat that the circulation loses."""
        if self.circulation_w is None:
            return np.zeros(len(self.flow_l_per_h))
        return self.circulation_w

    @property
    def circulation_kwh(self) -> float:
        return float(self.circulation_heat_flow_w.sum()) * self.step_s / HOUR_S / 1000

    @property
    def cold_temp_c(self) -> Floats:
        return self._by_step(self.daily_cold_temp_c)

    @property
    def tap_temp_c(self) -> Floats:
        """The flow-weighted mean of each step; the highest of all where there is no flow."""
        highest = self.tap_flows[-1].tap_temp_c
        below = np.zeros(len(self.flow_l_per_h))
        for temp_c, flow in self.tap_flows[:-1]:
            below += flow * (highest - temp_c)
        return highest - below / np.where(self.flow_l_per_h > 0, self.flow_l_per_h, 1)

    @property
    def heat_flow_w(self) -> Floats:
        """The heat that warms the flow from the cold to the tap temperature."""
        return self._through_valve(0) * WH_PER_L_K

    @property
    def supply_flow_l_per_h(self) -> Floats:
        """What a mixing valve takes from a supply at `supply_temp_c`; in a sum, what all take."""
        if self.summed_supply_l_per_h is not None:
            return self.summed_supply_l_per_h.copy()
        return self._through_valve(1)

    def _through_valve(self, figure: int) -> Floats:
        total = np.zeros(len(self.flow_l_per_h))
        colds = self.daily_cold_temp_c.tolist()
        for tap_c, flow in self.tap_flows:
            daily = [mixing_valve(tap_c, cold_c, self.supply_temp_c)[figure] for cold_c in colds]
            total += flow * self._by_step(np.array(daily))
        return total

    def _by_step(self, daily: Floats) -> Floats:
        return np.repeat(daily, DAY_S // self.step_s)[: len(self.flow_l_per_h)]

    def time_stamps(self) -> NDArray[np.datetime64]:
        """The start of each step."""
        start = np.datetime64(first_date(self.year, self.start_day), "s")
        return start + np.arange(len(self.flow_l_per_h), dtype=np.int64) * self.step_s

    def resample(self, step_s: int | str) -> Profile:
        """The same volume at another step: seconds that divide a day, or a text such as "15min".

        >>> Profile([60, 0, 0, 0], 900).resample("1h").flow_l_per_h.tolist()
        [15.0]
        """
        step_s = parse_step(step_s) if isinstance(step_s, str) else checked_step(step_s)
        if step_s == self.step_s:
            return self
        return self.with_series(partial(resampled, from_s=self.step_s, to_s=step_s), step_s)

    def whole_days(self) -> Profile:
        """With zeros up to the next midnight, so that the profile keeps its hours as it repeats."""
        missing = -len(self.flow_l_per_h) % (DAY_S // self.step_s)
        if not missing:
            return self
        padding_s = self.padding_s[0], self.padding_s[1] + missing * self.step_s
        return self.with_series(
            lambda series: np.pad(series, (0, missing)), self.step_s, padding_s=padding_s
        )

    def __add__(self, other: Profile) -> Profile:
        if not isinstance(other, Profile):
            return NotImplemented
        return Total(self).add(other).profile(f"{self.name} + {other.name}")

    def __radd__(self, other: int) -> Profile:
        """Lets sum() start from its 0."""
        return self if other == 0 else NotImplemented

    def __mul__(self, factor: float) -> Profile:
        """Flows and circulation times a number. Peaks grow alike: more flats need `households`."""
        if not isinstance(factor, numbers.Real):
            return NotImplemented
        if not 0 <= factor < math.inf:
            raise InputError(f"a profile cannot be scaled by {factor}. Take a number from 0 on.")
        return self.with_series(lambda series: series * float(factor), self.step_s, model=None)

    __rmul__ = __mul__
    __array_ufunc__ = None  # so that a NumPy number leaves the product to us

    def __truediv__(self, divisor: float) -> Profile:
        return self * (1 / divisor)

    def stats(self) -> dict[str, float | None]:
        """The key figures of `dhw-fmu stats --json`. Each key ends in its unit.

        >>> Profile([480] * 5, 60).stats()["peak_10min_l_per_h"]
        240.0
        """
        return dict(VIEWS["stats"](self))

    def plot(self, *charts: str) -> matplotlib.figure.Figure:
        """A Matplotlib figure of the first days, the mean day, daily volumes and duration curve.

        `charts` chooses among "draws", "mean-day", "daily", "duration", "carpet" and "histogram".

        >>> Profile([0, 60] * 24, 3600).plot("mean-day").savefig("day.png")
        """
        figure: matplotlib.figure.Figure = VIEWS["plot"](self, charts)
        return figure

    def draws(self) -> pandas.DataFrame:
        """One row for each draw, with its start, duration, flow, volume and energy.

        A model's draws have their household and category too. In any other profile, each stretch
        of constant flow counts as a draw.

        >>> Profile([0, 480, 480, 0], 60).draws()["volume_l"].tolist()
        [16.0]
        """
        frame: pandas.DataFrame = VIEWS["draws"](self)
        return frame

    def _repr_html_(self) -> str:
        return str(VIEWS["html"](self))

    def to_pandas(self) -> pandas.DataFrame:
        """Flows, heat, temperatures and any circulation, indexed by the start of each step.

        >>> list(Profile([60, 0], 900).to_pandas())
        ['flow_l_per_h', 'heat_flow_w', 'supply_flow_l_per_h', 'tap_temp_c', 'cold_temp_c']
        """
        import pandas

        names = ["flow_l_per_h", "heat_flow_w", "supply_flow_l_per_h", "tap_temp_c", "cold_temp_c"]
        if self.circulation_w is not None:
            names.append("circulation_heat_flow_w")
        index = pandas.DatetimeIndex(self.time_stamps(), name="time")
        return pandas.DataFrame({name: getattr(self, name) for name in names}, index=index)


class Total:
    """A running sum of profiles, at the finest of their steps.

    Cold temperatures are averaged for each day by volume, which keeps each day's energy. The supply
    flow and the circulation are the sums of the parts'.
    """

    def __init__(self, first: Profile) -> None:
        self._first, self._year, self._step_s = first, first.year, first.step_s
        self._flows: dict[float, Floats] = {}  # by tap temperature
        self._others: dict[str, Floats] = {}  # by the name of the profile's field
        self._nameless: list[Profile] = []  # the first without a year
        self._notes: dict[str, None] = {}
        self._padding_s = first.padding_s
        self._daily_l = np.zeros(len(first.daily_cold_temp_c))
        self._warmer_l_k = np.zeros(len(first.daily_cold_temp_c))
        self.add(first)

    def add(self, other: Profile) -> Total:
        self._check_same_days(other)
        self._year = self._year or other.year
        if not (other.year or self._nameless):
            self._nameless.append(other)
        self._notes |= dict.fromkeys(
            note for note in other.notes if note.startswith(_OTHER_WEEKDAYS)
        )
        lead_s, tail_s = map(min, self._padding_s, other.padding_s)
        self._padding_s = lead_s, tail_s
        self._refine(math.gcd(self._step_s, other.step_s))
        self._add_series(other.resample(self._step_s))
        daily_l = daily_sums(other.flow_l_per_h, other.step_s)
        self._daily_l += daily_l
        self._warmer_l_k += daily_l * (other.daily_cold_temp_c - self._first.daily_cold_temp_c)
        return self

    def profile(self, name: str) -> Profile:
        moved = [
            note for one in self._nameless for note in weekday_notes(one, self._year, one.start_day)
        ]
        warmer_k = self._warmer_l_k / np.where(self._daily_l > 0, self._daily_l, 1)
        return self._first.with_tap_flows(
            [TapFlow(temp_c, flow.copy()) for temp_c, flow in self._flows.items()],
            self._step_s,
            year=self._year,
            name=name,
            daily_cold_temp_c=self._first.daily_cold_temp_c + warmer_k,
            model=None,
            notes=(*self._notes, *moved),
            padding_s=self._padding_s,
            **{field_name: series.copy() for field_name, series in self._others.items()},
        )

    def _check_same_days(self, other: Profile) -> None:
        first, years = self._first, {self._year, other.year} - {None}
        if (other.start_day, other.days) != (first.start_day, first.days) or len(years) > 1:
            raise refusal(
                '"{other}" covers {other_days}, but "{first}" covers {first_days}. Only '
                "profiles of the same days can be added.",
                other=other.name,
                other_days=_days_text(other),
                first=first.name,
                first_days=_days_text(first),
            )

    def _refine(self, step_s: int) -> None:
        finer = partial(resampled, from_s=self._step_s, to_s=step_s)
        self._flows = {temp_c: finer(flow) for temp_c, flow in self._flows.items()}
        self._others = {name: finer(series) for name, series in self._others.items()}
        self._step_s = step_s

    def _add_series(self, other: Profile) -> None:
        if _SUPPLY in self._others or not _have_one_valve(self._first, other):
            if self._flows and _SUPPLY not in self._others:  # the parts so far had one valve
                self._others[_SUPPLY] = self.profile("").supply_flow_l_per_h
            _add_to(self._others, _SUPPLY, other.supply_flow_l_per_h)
        if other.circulation_w is not None:
            _add_to(self._others, "circulation_w", other.circulation_w)
        for temp_c, flow in other.tap_flows:
            _add_to(self._flows, temp_c, flow)


def _add_to(sums: dict[Any, Floats], key: object, series: Floats) -> None:
    if key in sums:
        sums[key] += series
    else:
        sums[key] = series.copy()


def _have_one_valve(first: Profile, other: Profile) -> bool:
    """Whether the first's temperatures give the other's supply flow."""
    return (
        other.summed_supply_l_per_h is None
        and other.supply_temp_c == first.supply_temp_c
        and np.array_equal(other.daily_cold_temp_c, first.daily_cold_temp_c)
    )


def weekday_notes(profile: Profile, year: int | None, start_day: int) -> list[str]:
    """A note if the profile's days fall on other weekdays from this start."""
    own, new = first_date(profile.year, profile.start_day), first_date(year, start_day)
    if own.weekday() == new.weekday():
        return []
    note = Message(
        'The weekdays differ: "{name}" was made to start on a {own}, but now starts on a {new}, so '
        "its weekends fall on other days. If it is a model's, generate it with {setting}.",
        name=profile.name,
        own=WEEKDAY_NAMES[own.weekday()],
        new=WEEKDAY_NAMES[new.weekday()],
        setting=f"year = {year}" if year else f"start_day = {start_day}",
    )
    return [note]


def split_by_temperature(flow: Floats, tap_temp_c: Floats) -> list[TapFlow]:
    """Tap flows for a flow whose temperature varies. They keep each step's volume and heat."""
    temps = np.unique(tap_temp_c[flow > 0] if flow.any() else tap_temp_c[:1])
    if len(temps) <= _MAX_TAP_FLOWS:
        return [TapFlow(float(temp), np.where(tap_temp_c == temp, flow, 0.0)) for temp in temps]
    knots = np.linspace(temps[0], temps[-1], _MAX_TAP_FLOWS)
    return [
        TapFlow(float(knot), flow * np.interp(tap_temp_c, knots, knots == knot)) for knot in knots
    ]


def _all_valid(flow: Floats) -> bool:
    # As unsigned bits, negative numbers and NaN sort above 1e15, so one pass usually settles it.
    if flow.view(np.uint64).max() < np.float64(1e15).view(np.uint64):
        return True
    return bool(flow.min() >= 0 and flow.max() < 1e15)


def _frozen(values: ArrayLike) -> Floats:
    array = np.asarray(values, dtype=np.float64)
    if array.flags.writeable or not array.flags.owndata:
        array = array.copy()
        array.flags.writeable = False
    return array


def _checked_circulation(heat_w: ArrayLike | None, steps: int) -> Floats | None:
    if heat_w is None:
        return None
    series = _frozen(heat_w if np.ndim(heat_w) else np.full(steps, heat_w))
    if series.shape != (steps,) or not _all_valid(series):
        raise refusal(
            "a circulation needs a finite heat flow for each step, none of them negative."
        )
    return series


def _days_text(profile: Profile) -> Message:
    days, first = profile.days, profile.start_day
    if year := profile.year:
        return Message(
            "{days:g} days from day {first} of {year}", days=days, first=first, year=year
        )
    return Message("{days:g} days from day {first}", days=days, first=first)
