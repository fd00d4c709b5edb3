"""A flow for every step with its temperatures, and the heat and supply flow that follow."""

from __future__ import annotations

import dataclasses
import math
import numbers
import zlib
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .as_text import shown
from .calendar import first_date
from .errors import WrongType, refusal
from .messages import Message
from .model import Model, Settings
from .pandas_index import invalid_flow, placed_by_index, unit_notes
from .steps import checked_step, resampled, step_of
from .temperatures import COLD_TEMP_C, SUPPLY_TEMP_C, TAP_TEMP_C, mixing_valve
from .units import DAY_S, HOUR_S, WH_PER_L_K, Floats

_MAX_TAP_FLOWS = 8
_COLD_DECIMALS = 12  # or rounding errors would make each step differ from the last
# Fields with a value for each step, beside the flows. Each may be None, and each adds up in a sum.
SUMMED = ("summed_heat_w", "summed_supply_l_per_h")
PARTS = ("circulation_w", "metered_heat_w", "metered_flow_l_per_h", "metered_flow_times_tap")


class TapFlow(NamedTuple):
    """The part of the flow that is tapped at one temperature."""

    tap_temp_c: float
    flow_l_per_h: Floats


@dataclass(frozen=True, eq=False)
class Part:
    """What a sum remembers of each profile in it."""

    name: str
    checksum: int


@dataclass(frozen=True, eq=False)
class ProfileData:
    """The fields of a Profile, which describes them, and the series that follow from them."""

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
    made_of: tuple[Model, ...] = field(default=(), repr=False)  # whose draws it holds, changed
    tap_flows_sum: Floats | None = field(default=None, repr=False)  # that they are parts of
    circulation_w: Floats | None = field(default=None, repr=False)
    # Of a sum whose parts differ in their temperatures, so that no one mixing valve gives them
    summed_heat_w: Floats | None = field(default=None, repr=False)
    summed_supply_l_per_h: Floats | None = field(default=None, repr=False)
    # What a heat meter has measured, the part of the flow that carries this heat, and that flow
    # times its tap temperature, which adds up where a temperature would not
    metered_heat_w: Floats | None = field(default=None, repr=False)
    metered_flow_l_per_h: Floats | None = field(default=None, repr=False)
    metered_flow_times_tap: Floats | None = field(default=None, repr=False)
    read_as: str = field(default="", repr=False)  # the sheet, column, unit and step of its file
    assumed: frozenset[str] = field(default=frozenset(), repr=False)  # temperatures a file lacks
    sizing: Settings = field(default_factory=dict, repr=False)  # these keys, if it has no model
    added: tuple[Part, ...] = field(default=(), repr=False)  # by +
    padding_s: tuple[int, int] = field(default=(0, 0), repr=False)  # without data, at each end

    def __post_init__(self) -> None:
        if self.tap_flows and self.tap_flows_sum is not self.flow_l_per_h:
            # As after dataclasses.replace(), which would keep the old heat and the old model.
            raise TypeError("A profile's flows cannot be replaced. Call Profile(flows, step_s).")
        flow = _frozen(self.flow_l_per_h)
        _check_dates(self.year, self.start_day)
        if flow.ndim == 2:
            raise refusal("a profile takes one column of finite flows in l/h, and not a table.")
        if flow.ndim != 1 or not len(flow):
            raise refusal("a profile needs a series of finite flows, none of them negative.")
        if not (self.model or _all_valid(flow)):
            raise invalid_flow(self.flow_l_per_h, flow)
        set_field = object.__setattr__
        if isinstance(self.step_s, str):
            set_field(self, "step_s", step_of(self.step_s))
        circulation_w = _checked_circulation(self.circulation_w, len(flow))
        if on_unit := unit_notes(self.flow_l_per_h, flow):
            set_field(self, "notes", (*self.notes, *on_unit))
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
    def of_tap_flows(cls, tap_flows: Iterable[TapFlow], step_s: int, **details: Any) -> Self:
        """Takes the arrays over without a copy."""
        ordered = tuple(sorted(tap_flows, key=lambda tap: tap.tap_temp_c))
        total = ordered[0].flow_l_per_h
        for _, flow in ordered[1:]:
            total = total + flow
        for flow in (total, *(tap.flow_l_per_h for tap in ordered)):
            flow.flags.writeable = False
        return cls(total, step_s, tap_flows=ordered, tap_flows_sum=total, **details)

    def with_tap_flows(self, tap_flows: Iterable[TapFlow], step_s: int, **changes: Any) -> Self:
        """Other flows or temperatures over the same steps. For other steps, take `with_series`."""
        outdated = ("flow_l_per_h", "step_s", "tap_flows", "tap_flows_sum", *SUMMED)
        names = [item.name for item in dataclasses.fields(self) if item.name not in outdated]
        kept = {name: getattr(self, name) for name in names}
        return self.of_tap_flows(tap_flows, step_s, **(kept | changes))

    def with_series(self, changed: Callable[[Floats], Floats], step_s: int, **changes: Any) -> Self:
        """With every series that has a value for each step cut, moved or scaled alike."""
        tap_flows = [TapFlow(temp_c, changed(flow)) for temp_c, flow in self.tap_flows]
        others = {
            name: changed(series)
            for name in (*PARTS, *SUMMED)
            if (series := getattr(self, name)) is not None
        }
        return self.with_tap_flows(tap_flows, step_s, **(others | changes))

    def with_cold_by_step(self, cold_c: Floats) -> Self:
        """With the heat and the supply flow of a cold water that changes within the day."""
        heat_w, supply = np.zeros(len(cold_c)), np.zeros(len(cold_c))
        for tap_c, flow in self.tap_flows:
            rise_k = np.maximum(tap_c - cold_c, 0)
            supply_rise_k = np.maximum(self.supply_temp_c - cold_c, rise_k)
            heat_w += flow * rise_k * WH_PER_L_K
            supply += flow * rise_k / np.where(rise_k > 0, supply_rise_k, 1)
        return dataclasses.replace(self, summed_heat_w=heat_w, summed_supply_l_per_h=supply)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """Those of a sum, or else the profile itself if it has any flow."""
        if self.added or not self.peak_l_per_h:
            return self.added
        return (Part(self.name, zlib.crc32(np.ascontiguousarray(self.flow_l_per_h).data)),)

    @property
    def models(self) -> tuple[Model, ...]:
        """Those whose draws it holds, even if they were scaled, added up or given other keys."""
        return (self.model,) if self.model else self.made_of

    @property
    def is_generated(self) -> bool:
        """Whether all of its draws are those of `models`, and none are from a file."""
        return bool(self.models) and len(self.models) >= len(self.added)

    @property
    def sizing_keys(self) -> Settings:
        return (self.model or self).sizing

    def apart_from_model(self) -> dict[str, Any]:
        """The fields of a copy that is no longer its model's, but is still sized and warned so."""
        return {"model": None, "made_of": self.models, "sizing": self.sizing_keys}

    @property
    def measured_as_heat(self) -> bool:
        """Whether any of it is from a heat meter, so that its litres rest on the temperatures."""
        return self.metered_heat_w is not None

    @property
    def days(self) -> float:
        """The length in days.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([0] * 36, 3600).days
            1.5
        """
        return len(self.flow_l_per_h) * self.step_s / DAY_S

    @property
    def covered_days(self) -> float:
        """The days without the time that was only padded with zeros."""
        return self.days - sum(self.padding_s) / DAY_S

    @property
    def volume_l(self) -> float:
        """The whole volume at the taps, in litres.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([480] * 5, 60).volume_l
            40.0
        """
        return float(self.flow_l_per_h.sum()) * self.step_s / HOUR_S

    @property
    def peak_l_per_h(self) -> float:
        """The highest flow of any step, in l/h. It falls as the step grows.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([0, 480, 120], 60).peak_l_per_h
            480.0
        """
        return float(self.flow_l_per_h.max())

    @property
    def energy_kwh(self) -> float:
        """The whole heat at the taps, in kWh, without the circulation.

        Example:
            >>> from dhw_fmu import Profile
            >>> round(Profile([100], 3600).energy_kwh, 2)  # 100 l from 10 to 45 degC
            4.07
        """
        return float(self.heat_flow_w.sum()) * self.step_s / HOUR_S / 1000

    @property
    def circulation_heat_flow_w(self) -> Floats:
        """The heat that the circulation loses in each step, in W. Without one, it is zero.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([60, 0], 3600, circulation_w=100).circulation_heat_flow_w.tolist()
            [100.0, 100.0]
        """
        if self.circulation_w is None:
            return np.zeros(len(self.flow_l_per_h))
        return self.circulation_w

    @property
    def circulation_kwh(self) -> float:
        """The whole heat that the circulation loses, in kWh.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([0] * 24, 3600, circulation_w=100).circulation_kwh
            2.4
        """
        return float(self.circulation_heat_flow_w.sum()) * self.step_s / HOUR_S / 1000

    @property
    def cold_temp_c(self) -> Floats:
        """The cold water's temperature in each step, in degC.

        It is that of the day. In a sum, it is the flow-weighted mean of the parts that draw.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([60, 0], 3600).cold_temp_c.tolist()
            [10.0, 10.0]
        """
        daily_c, flow = self._by_step(self.daily_cold_temp_c), self.flow_l_per_h
        if self.summed_heat_w is None:
            return daily_c
        rise_k = self.summed_heat_w / WH_PER_L_K / np.where(flow > 0, flow, 1)
        return np.where(flow > 0, (self.tap_temp_c - rise_k).round(_COLD_DECIMALS), daily_c)

    @property
    def tap_temp_c(self) -> Floats:
        """The temperature at the taps in each step, in degC.

        It is the flow-weighted mean of the draws. A step without flow has the highest of all.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([60, 0], 3600).tap_temp_c.tolist()
            [45.0, 45.0]
        """
        highest = self.tap_flows[-1].tap_temp_c
        below = np.zeros(len(self.flow_l_per_h))
        for temp_c, flow in self.tap_flows[:-1]:
            below += flow * (highest - temp_c)
        return highest - below / np.where(self.flow_l_per_h > 0, self.flow_l_per_h, 1)

    @property
    def heat_flow_w(self) -> Floats:
        """The heat that warms each step's flow from the cold to the tap temperature, in W.

        The circulation is not part of it.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([480, 0], 60).heat_flow_w.round().tolist()
            [19538.0, 0.0]
        """
        if self.summed_heat_w is not None:
            return self.summed_heat_w.copy()
        heat_w = self._through_valve(0)
        heat_w *= WH_PER_L_K
        return heat_w

    @property
    def supply_flow_l_per_h(self) -> Floats:
        """What a mixing valve takes from the hot supply in each step, in l/h.

        The supply has 60 degC, unless the model sets another temperature.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([100, 0], 60).supply_flow_l_per_h.round().tolist()
            [70.0, 0.0]
        """
        if self.summed_supply_l_per_h is not None:
            return self.summed_supply_l_per_h.copy()
        return self._through_valve(1)

    def _through_valve(self, figure: int) -> Floats:
        """Works in place, as new arrays of a year take most of the time."""
        total: Floats | None = None
        colds = self.daily_cold_temp_c.tolist()
        for tap_c, flow in self.tap_flows:
            daily = [mixing_valve(tap_c, cold_c, self.supply_temp_c)[figure] for cold_c in colds]
            part = self._by_step(np.array(daily, np.float64))
            part *= flow
            total = part if total is None else np.add(total, part, out=total)
        return np.zeros(len(self.flow_l_per_h)) if total is None else total

    def _by_step(self, daily: Floats) -> Floats:
        return np.repeat(daily, DAY_S // self.step_s)[: len(self.flow_l_per_h)]

    def time_stamps(self) -> NDArray[np.datetime64]:
        """The start of each step."""
        start = np.datetime64(first_date(self.year, self.start_day), "s")
        return start + np.arange(len(self.flow_l_per_h), dtype=np.int64) * self.step_s

    def resample(self, step_s: int | str) -> Self:
        """Make a profile with the same volume at another step.

        Args:
            step_s: Seconds that divide a day, or a text such as "15min".

        Returns:
            A new Profile.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([60, 0, 0, 0], 900).resample("1h").flow_l_per_h.tolist()
            [15.0]
        """
        step_s = step_of(step_s)
        if step_s == self.step_s:
            return self
        return self.with_series(partial(resampled, from_s=self.step_s, to_s=step_s), step_s)

    def whole_days(self) -> Self:
        """With zeros up to the next midnight, so that the profile keeps its hours as it repeats."""
        missing = -len(self.flow_l_per_h) % (DAY_S // self.step_s)
        if not missing:
            return self
        padding_s = self.padding_s[0], self.padding_s[1] + missing * self.step_s
        return self.with_series(
            lambda series: np.pad(series, (0, missing)), self.step_s, padding_s=padding_s
        )


def split_by_temperature(flow: Floats, tap_temp_c: Floats) -> list[TapFlow]:
    """Tap flows for a flow whose temperature varies. They keep each step's volume and heat."""
    temps = np.unique(tap_temp_c[flow > 0] if flow.any() else tap_temp_c[:1])
    if len(temps) <= _MAX_TAP_FLOWS:
        return [TapFlow(float(temp), np.where(tap_temp_c == temp, flow, 0.0)) for temp in temps]
    knots = np.linspace(temps[0], temps[-1], _MAX_TAP_FLOWS)
    return [
        TapFlow(float(knot), flow * np.interp(tap_temp_c, knots, knots == knot)) for knot in knots
    ]


def _check_dates(year: int | None, start_day: int) -> None:
    if year is not None and not (isinstance(year, numbers.Real) and year in range(10_000)):
        raise refusal(
            "{key} must be a year such as 2027, not {value}.", key="year", value=shown(year)
        )
    if not (isinstance(start_day, numbers.Real) and start_day in range(1, 367)):
        raise refusal(
            "{key} must be from 1 to 366, not {value}.", key="start_day", value=shown(start_day)
        )


def _all_valid(flow: Floats) -> bool:
    # As unsigned bits, negative numbers and NaN sort above 1e15, so one pass usually settles it.
    if flow.view(np.uint64).max() < np.float64(1e15).view(np.uint64):
        return True
    return bool(flow.min() >= 0 and flow.max() < 1e15)


def _frozen(values: ArrayLike) -> Floats:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise WrongType(
            Message("a profile takes numbers, not {value}.", value=shown(values))
        ) from None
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
