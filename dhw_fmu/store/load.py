"""A profile as a store sees it, and the load on the heater of a thermostat-controlled store.

The store is an amount of heat: that of its usable share, between the set and the cold temperature.
This is the cumulative-demand (Summenlinien) view of a store.
"""

import copy
import math
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple, Self

import numpy as np

from ..core.as_text import grouped
from ..core.clock import Hours, running_share
from ..core.errors import refusal
from ..core.profile import Profile
from ..core.temperatures import mixing_valve
from ..core.units import DAY_S, HOUR_S, WH_PER_L_K, Flags, Floats, Ints
from . import loops
from .brief import Brief
from .settings import Store
from .tank import wall_losses_w_per_k

_SIDE_W_PER_K, _END_W_PER_K = wall_losses_w_per_k(Store())


class Load(NamedTuple):
    heater_w: Floats  # the mean of each step
    content_kwh: Floats  # at the end of each step
    figures: dict[str, float]


class Demand:
    """An `ideal` store has no circulation, blocked hours or margin, and all of it can be used."""

    def __init__(self, profile: Profile, brief: Brief, ideal: bool = False) -> None:
        self._profile, self._brief = profile, brief
        if not ideal:  # or a long step would spread a short block over all of its time
            profile = profile.resample(math.gcd(profile.step_s, *chain(*brief.blocked_hours)))
        self.step_s = profile.step_s
        self._span_k = brief.set_temp_c - float(profile.daily_cold_temp_c.max())
        if brief.set_temp_c < profile.tap_flows[-1].tap_temp_c or brief.band_k >= self._span_k:
            raise refusal(
                "{key} must reach the tap temperature, and lie more than {other_key} above the "
                "cold water. Raise it.",
                key="set_temp_c",
                other_key="band_k",
            )
        self._usable = 1.0 if ideal else brief.usable_percent / 100
        self.blocked_hours = () if ideal else brief.blocked_hours
        ahead_s = tuple(clock_ahead_s(profile).tolist()) if self.blocked_hours else ()
        steps = len(profile.flow_l_per_h)
        running = _running(self.blocked_hours, ahead_s, self.step_s, steps)
        self.allowed, self.mean_allowed = running.shares, running.mean

        circulation_w = None if ideal else profile.circulation_w
        edges = _edges(profile, running.is_edge, circulation_w)
        starts, self._lengths = edges[:-1], np.diff(edges)
        heat_w = _heat_at(profile, starts)
        if brief.margin_percent and not ideal:
            heat_w *= 1 + brief.margin_percent / 100
        self._taps_w = self.mean_w = float((heat_w * self._lengths).sum()) / steps
        self.circulation_w = np.zeros(1)  # of each segment
        if circulation_w is not None:
            self.circulation_w = circulation_w[starts]
            heat_w += self.circulation_w
            self.mean_w += float(circulation_w.mean())
        hours = self._lengths * (self.step_s / HOUR_S)
        self.segments = loops.Segments(hours, heat_w, self.allowed[starts])

    @property
    def heat_w(self) -> Floats:
        """In each step. Most years of a sizing need only their segments, which are far fewer."""
        return np.repeat(self.segments.heat_w, self._lengths)

    def with_more_water(self, factor: float) -> Self:
        """With the taps' heat times this factor."""
        more, heat_w = copy.copy(self), self.segments.heat_w * factor
        heat_w -= self.circulation_w * (factor - 1)
        more.segments = self.segments._replace(heat_w=heat_w)
        more.mean_w = self._taps_w * factor + (self.mean_w - self._taps_w)
        return more

    def never_blocked(self) -> Self:
        """For the gaps alone."""
        free = copy.copy(self)
        free.segments = self.segments._replace(allowed=np.ones(len(self.segments.hours)))
        return free

    @property
    def sure_wh_per_l(self) -> float:
        """What the store holds even just before its thermostat switches on."""
        return WH_PER_L_K * (self._span_k - self._brief.band_k) * self._usable

    def loss_w(self, volume_l: float) -> float:
        if self._brief.loss_w is not None:
            return self._brief.loss_w
        surface = float((volume_l / Store.volume_l) ** (2 / 3))
        warmer_k = max(0, self._brief.set_temp_c - self._brief.ambient_temp_c)
        return (_SIDE_W_PER_K + 2 * _END_W_PER_K) * surface * warmer_k

    def gaps(self, power_w: float, loss_w: float) -> loops.Gaps:
        return loops.gaps(self.segments, np.array([power_w]), np.array([loss_w]))

    def meets(self, volume_l: float, power_w: float) -> bool:
        return loops.meets(self.segments, self._thermostat(volume_l, power_w))

    def _thermostat(self, volume_l: float, power_w: float) -> loops.Thermostat:
        wh_per_k = volume_l * WH_PER_L_K * self._usable
        start_wh, empty_wh = wh_per_k * self._brief.band_k, wh_per_k * self._span_k
        return loops.Thermostat(power_w, self.loss_w(volume_l), start_wh, empty_wh)

    def load(self, volume_l: float, power_w: float) -> Load:
        store = self._thermostat(volume_l, power_w)
        hours, lacking_wh, running_h, unmet_wh = self._changes(store).T
        step_h = self._profile.step_s / HOUR_S
        ends_h = np.arange(len(self._profile.flow_l_per_h) + 1) * step_h
        heater_w = np.diff(np.interp(ends_h, hours, running_h)) / step_h * power_w
        content_wh = store.empty_wh - lacking_wh
        running = np.diff(running_h) > 0
        figures = {
            "demand_kwh": self._profile.energy_kwh,
            "circulation_kwh": self._profile.circulation_kwh,
            "loss_kwh": store.loss_w * float(hours[-1]) / 1000,
            "heater_kwh": float(running_h[-1]) * power_w / 1000,
            "unmet_kwh": float(unmet_wh[-1]) / 1000,
            "heater_hours": float(running_h[-1]),
            "heater_starts": int(np.count_nonzero(np.diff(running * 1, prepend=0) > 0)),
            "min_content_kwh": float(content_wh.min()) / 1000,
        }
        return Load(heater_w.round(3), np.interp(ends_h[1:], hours, content_wh) / 1000, figures)

    def _changes(self, store: loops.Thermostat) -> Floats:
        """One row for the start, and one for each change."""
        changes = loops.changes(self.segments, store)
        taken = islice(changes, len(self.segments.hours) + loops.MAX_SWITCHES)
        points = np.fromiter(chain([0.0] * 4, chain.from_iterable(taken)), np.float64)
        if next(changes, None):
            raise refusal(
                "the heater would switch over {count} times. Raise {key} or {other_key}.",
                count=grouped(loops.MAX_SWITCHES),
                key="volume_l",
                other_key="band_k",
            )
        return points.reshape(-1, 4)


def _edges(profile: Profile, known: Flags, circulation_w: Floats | None) -> Ints:
    """The `known` edges, and the steps before which the heat may change."""
    is_edge = known.copy()
    if np.ptp(profile.daily_cold_temp_c):
        is_edge[:: DAY_S // profile.step_s] = True
    flows = [tap.flow_l_per_h for tap in profile.tap_flows]
    for series in (*flows, profile.summed_heat_w, circulation_w):
        if series is not None:
            is_edge[1:-1] |= series[1:] != series[:-1]
    return np.flatnonzero(is_edge).astype(np.int64, copy=False)


def _heat_at(profile: Profile, steps: Ints) -> Floats:
    """As `profile.heat_flow_w[steps]`, without the heat of all other steps."""
    if profile.summed_heat_w is not None:
        return profile.summed_heat_w[steps]
    days, colds_c = steps // (DAY_S // profile.step_s), profile.daily_cold_temp_c.tolist()
    total = np.zeros(len(steps))
    for tap_c, flow in profile.tap_flows:
        rises_k = [mixing_valve(tap_c, cold_c, profile.supply_temp_c)[0] for cold_c in colds_c]
        total += flow[steps] * np.array(rises_k)[days]
    total *= WH_PER_L_K
    return total


def clock_ahead_s(profile: Profile) -> Ints:
    """Blocked hours follow a model's clock, as its draws do. A file has only standard time."""
    days = len(profile.daily_cold_temp_c)
    ahead_s = np.zeros(days, np.int64)
    for model in profile.models:  # in a sum, summer time holds if any part has it
        ahead_s = np.where(ahead_s == 0, model.clock_ahead_s, ahead_s)
    return ahead_s


class _Running(NamedTuple):
    """When the heater may run."""

    shares: Floats  # of each step
    mean: float
    is_edge: Flags  # before each step and after the last: whether the share changes, or it ends


@lru_cache(maxsize=2)  # all years of a sizing have the same, one for a real and an ideal store
def _running(blocked: Hours, ahead_s: tuple[int, ...], step_s: int, steps: int) -> _Running:
    shares = np.broadcast_to(1.0, steps)
    if blocked:
        shares = 1 - running_share(blocked, np.array(ahead_s), step_s)[:steps]
    is_edge = np.ones(steps + 1, np.bool_)
    is_edge[1:-1] = shares[1:] != shares[:-1]
    return _Running(shares, float(shares.mean()), is_edge)
