"""The load on the heater of a thermostat-controlled store, and the sizes that meet a demand.

The store is an amount of heat, ideally stratified: all of it between the set and the cold
temperature can be used. This is the cumulative-demand (Summenlinien) view of a store.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError, grouped
from ..core.playback import change_points
from ..core.profile import Profile
from ..core.units import HOUR_S, WH_PER_L_K, Floats
from .settings import Store
from .tank import wall_losses_w_per_k

_MAX_SWITCHES = 2_000_000


class Load(NamedTuple):
    heater_w: Floats  # the mean of each step
    content_kwh: Floats  # at the end of each step
    figures: dict[str, float]


class Demand:
    """A profile as a store sees it. `loss_w` left out is that of Spur et al.'s store, scaled."""

    def __init__(self, profile: Profile, store: Store, loss_w: float | None) -> None:
        if loss_w is not None and not 0 <= loss_w <= 1e9:
            raise InputError(f"loss_w must be from 0 to 1e9, not {loss_w:g}.")
        self._store, self._loss_w, self._step_h = store, loss_w, profile.step_s / HOUR_S
        self._heat_w = profile.heat_flow_w
        self._edges = np.append(change_points([self._heat_w]), len(self._heat_w))
        self._segments_w = self._heat_w[self._edges[:-1]]
        self._segments_h = np.diff(self._edges) * self._step_h
        self._span_k = store.set_temp_c - float(profile.daily_cold_temp_c.max())
        if store.set_temp_c < profile.tap_flows[-1].tap_temp_c or store.band_k >= self._span_k:
            raise InputError(
                "set_temp_c must reach the tap temperature, and lie more than band_k above the "
                "cold water. Raise it."
            )

    @property
    def sure_wh_per_l(self) -> float:
        """What the store holds even just before its thermostat switches on."""
        return WH_PER_L_K * (self._span_k - self._store.band_k)

    def loss_w(self, volume_l: float) -> float:
        if self._loss_w is not None:
            return self._loss_w
        side, end = wall_losses_w_per_k(Store())
        surface = float((volume_l / Store.volume_l) ** (2 / 3))
        warmer_k = max(0, self._store.set_temp_c - self._store.ambient_temp_c)
        return (side + 2 * end) * surface * warmer_k

    def load(self, volume_l: float, power_w: float) -> Load:
        """The store starts full. Its heater runs from band_k below full until it is full again."""
        points = self._run(volume_l, power_w)
        hours, lacking_wh, running_h, unmet_wh = np.array(points).T
        ends_h = np.arange(len(self._heat_w) + 1) * self._step_h
        heater_w = np.diff(np.interp(ends_h, hours, running_h)) / self._step_h * power_w
        content_wh = volume_l * WH_PER_L_K * self._span_k - lacking_wh
        running = np.diff(running_h) > 0
        figures = {
            "demand_kwh": float(self._heat_w.sum()) * self._step_h / 1000,
            "loss_kwh": self.loss_w(volume_l) * float(hours[-1]) / 1000,
            "heater_kwh": float(running_h[-1]) * power_w / 1000,
            "unmet_kwh": float(unmet_wh[-1]) / 1000,
            "heater_hours": float(running_h[-1]),
            "heater_starts": int(np.count_nonzero(np.diff(running * 1, prepend=0) > 0)),
            "min_content_kwh": float(content_wh.min()) / 1000,
        }
        return Load(heater_w.round(3), np.interp(ends_h[1:], hours, content_wh) / 1000, figures)

    def _run(self, volume_l: float, power_w: float) -> list[tuple[float, float, float, float]]:
        """At each change: the hour, the Wh the store lacks, the heater's hours, the Wh unmet."""
        empty_wh = volume_l * WH_PER_L_K * self._span_k
        start_wh = volume_l * WH_PER_L_K * self._store.band_k
        now_h = lacking_wh = running_h = unmet_wh = 0.0
        heating, points = False, [(0.0, 0.0, 0.0, 0.0)]
        outflows_w = (self._segments_w + self.loss_w(volume_l)).tolist()
        for outflow_w, left_h in zip(outflows_w, self._segments_h.tolist(), strict=True):
            while left_h > 0:
                net_w = outflow_w - power_w * heating
                target_wh = start_wh if not heating else 0.0 if net_w < 0 else empty_wh
                span_h = left_h
                if heating and net_w > 0 and lacking_wh == empty_wh:
                    unmet_wh += net_w * span_h
                elif net_w and (target_wh - lacking_wh) / net_w < left_h:
                    span_h, lacking_wh = (target_wh - lacking_wh) / net_w, target_wh
                else:
                    lacking_wh = min(max(lacking_wh + net_w * span_h, 0.0), empty_wh)
                now_h, left_h, running_h = (
                    now_h + span_h,
                    left_h - span_h,
                    running_h + heating * span_h,
                )
                heating = lacking_wh > 0 if heating else lacking_wh >= start_wh
                points.append((now_h, lacking_wh, running_h, unmet_wh))
                if len(points) > len(outflows_w) + _MAX_SWITCHES:
                    raise InputError(
                        f"the heater would switch over {grouped(_MAX_SWITCHES)} times. "
                        "Raise volume_l or band_k."
                    )
        return points

    def meets(self, volume_l: float, power_w: float) -> bool:
        return self._run(volume_l, power_w)[-1][3] == 0

    def _safe_volume_l(self, power_w: float, loss_w: float) -> float:
        """The widest gap between the cumulated demand and supply, plus the thermostat's band."""
        gap_wh = np.cumsum((self._segments_w + loss_w - power_w) * self._segments_h)
        widest_wh = float((gap_wh - np.minimum.accumulate(np.minimum(gap_wh, 0))).max())
        return widest_wh / self.sure_wh_per_l

    def smallest_volume_l(self, power_w: float) -> float:
        """Zero where the heater alone meets every draw."""
        volume_l, mean_w = 0.0, float(self._heat_w.mean())
        for _ in range(100):  # a larger store loses more, and so must be larger
            if power_w <= mean_w + self.loss_w(volume_l):
                raise InputError(
                    f"{power_w:g} W do not cover the mean demand of {mean_w:.0f} W and the losses "
                    "of the store that it would take. Raise heater_power_w."
                )
            volume_l = self._safe_volume_l(power_w, self.loss_w(volume_l))
        return _lowered(volume_l * 1.001, lambda smaller: self.meets(smaller, power_w))

    def smallest_power_w(self, volume_l: float) -> float:
        """Never below the mean demand, with which the store would only run down."""
        loss_w = self.loss_w(volume_l)
        least_w = low = float(self._heat_w.mean()) + loss_w
        high = float(self._heat_w.max()) + loss_w
        for _ in range(50):
            middle = (low + high) / 2
            too_weak = self._safe_volume_l(middle, loss_w) > volume_l
            low, high = (middle, high) if too_weak else (low, middle)
        return _lowered(high * 1.001, lambda less: less >= least_w and self.meets(volume_l, less))


def _lowered(size: float, meets: Callable[[float], bool]) -> float:
    """Go down from a safe size in steps of 1 % for as long as the demand is met.

    The safe size assumes that the worst draws find the thermostat just about to switch. Whether
    they do varies with the size, so a gap is looked across: 10 % less must fail too.
    """
    size = four_digits(size)
    while size > 1:
        if meets(smaller := four_digits(size * 0.99)) or (
            meets(size * 0.9) and meets(smaller := four_digits(size * 0.9))
        ):
            size = smaller
        else:
            break
    return size


def four_digits(size: float) -> float:
    """As the size is printed, so that the printed size is the one that was tried."""
    return float(f"{size:.4g}")
