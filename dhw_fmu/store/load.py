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
from ..core.errors import InputError, refusal
from ..core.profile import Profile
from ..core.units import HOUR_S, WH_PER_L_K, Flags, Floats, Ints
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
        self.heat_w = profile.heat_flow_w
        if brief.margin_percent and not ideal:
            self.heat_w *= 1 + brief.margin_percent / 100
        self._taps_w = self.mean_w = float(self.heat_w.mean())
        circulation_w = None if ideal else profile.circulation_w
        if circulation_w is not None:
            self.heat_w += circulation_w
            self.mean_w = float(self.heat_w.mean())
        self.blocked_hours = () if ideal else brief.blocked_hours
        ahead_s = tuple(clock_ahead_s(profile).tolist()) if self.blocked_hours else ()
        running = _running(self.blocked_hours, ahead_s, self.step_s, len(self.heat_w))
        self.allowed, self.mean_allowed = running.shares, running.mean
        is_edge = running.is_edge.copy()
        is_edge[1:-1] |= self.heat_w[1:] != self.heat_w[:-1]
        edges = np.flatnonzero(is_edge)
        starts, hours = edges[:-1], np.diff(edges) * (self.step_s / HOUR_S)
        self.segments = loops.Segments(hours, self.heat_w[starts], self.allowed[starts])
        # Of each segment
        self.circulation_w = np.zeros(1) if circulation_w is None else circulation_w[starts]

    def with_more_water(self, factor: float) -> Self:
        """For the design's sums alone: its segments and mean have more water, its steps do not."""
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
            raise InputError(
                f"the heater would switch over {grouped(loops.MAX_SWITCHES)} times. "
                "Raise volume_l or band_k."
            )
        return points.reshape(-1, 4)


def clock_ahead_s(profile: Profile) -> Ints:
    """Blocked hours follow a model's clock, as its draws do. A file has only standard time."""
    days = len(profile.daily_cold_temp_c)
    return profile.model.clock_ahead_s if profile.model else np.zeros(days, np.int64)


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
