"""Plays a profile at any start time and step without losing a litre.

The C player in native/player does the same arithmetic in the same order, so the two FMU runtimes
agree to the last digits. Change them together.
"""

import math
from array import array
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from .profile import Profile
from .temperatures import mixing_valve
from .units import DAY_S, HOUR_S, WH_PER_L_K, Floats, Ints

# What a player integrates. The flow at each tap temperature follows these.
FLOW, RISE, SUPPLY, LACK, CIRCULATION, FIRST_TAP = range(6)

Place = tuple[int, int, float]  # the lap of the profile, the segment, the seconds into the lap

MAX_TEMP_C = 1e6  # hosts' temperatures are held within this, so that nothing overflows


class Track(NamedTuple):
    """A profile as segments, in each of which nothing changes."""

    edges: Ints  # the first step of each segment, then the number of steps
    cold_temp_c: Floats
    circulation_w: Floats
    tap_flows: list[Floats]

    @classmethod
    def of(cls, profile: Profile) -> "Track":
        profile = profile.whole_days()
        series = [
            profile.cold_temp_c,
            profile.circulation_heat_flow_w,
            *(tap.flow_l_per_h for tap in profile.tap_flows),
        ]
        starts = change_points(series)
        cold, circulation, *flows = (values[starts] for values in series)
        return cls(np.append(starts, len(profile.flow_l_per_h)), cold, circulation, flows)


def change_points(series: list[Floats]) -> Ints:
    """Step 0, and the steps at which any of the series changes."""
    changes = np.ones(len(series[0]), dtype=np.bool_)
    changes[1:] = np.any([values[1:] != values[:-1] for values in series], axis=0)
    return np.flatnonzero(changes).astype(np.int64)


def _plain(values: Floats) -> "array[float]":
    """As compact as NumPy's array, and three times as quick to read one value from."""
    return array("d", values.tobytes())


class Player:
    """The state of a running FMU. Time is seconds since 1 January; the profile repeats."""

    STATE = ("start_s", "time_s", "previous_s", "step_s", "rise_sum")

    def __init__(self, profile: Profile, supply_temp_c: float, has_inputs: bool) -> None:
        track = Track.of(profile)
        self._taps = [tap.tap_temp_c for tap in profile.tap_flows]
        self._has_inputs = has_inputs
        self._offset_s = float((profile.start_day - 1) * DAY_S)
        edges_s = (track.edges * profile.step_s).astype(np.float64)
        self._edges_s: list[float] = edges_s.tolist()
        self._period_s = self._edges_s[-1]
        self._cold = track.cold_temp_c
        channels = [
            *self._valve_channels(track, supply_temp_c),
            track.circulation_w,
            *track.tap_flows,
        ]
        self._rates = [_plain(rate) for rate in channels]
        self._sums = [
            _plain(np.concatenate(([0.0], np.cumsum(rate * np.diff(edges_s))))) for rate in channels
        ]
        self._held = (0.0, 0.0, 0)  # the segment found last: its start, its end, its number
        self.cold_temp_c = float(self._cold[0])
        self.supply_temp_c = supply_temp_c
        self.start_s = self.time_s = self.previous_s = 0.0
        self.step_s = float(profile.step_s)
        self.rise_sum = 0.0  # with inputs: flow times temperature rise, summed over time

    def _valve_channels(self, track: Track, supply_temp_c: float) -> list[Floats]:
        colds, which = np.unique(track.cold_temp_c, return_inverse=True)
        channels = [np.zeros(len(which)) for _ in range(CIRCULATION)]
        for tap_c, flow in zip(self._taps, track.tap_flows, strict=True):
            factors = np.array([mixing_valve(tap_c, c, supply_temp_c) for c in colds.tolist()])
            channels[FLOW] += flow
            for channel in (RISE, SUPPLY, LACK):
                channels[channel] += flow * factors[which, channel - RISE]
        return channels

    def start(self, time_s: float, step_s: float) -> None:
        self.start_s = self.time_s = self.previous_s = time_s
        self.step_s, self.rise_sum = step_s, 0.0

    def advance(self, time_s: float, step_s: float) -> None:
        if self._has_inputs:
            if jump_s := time_s - self.time_s:  # the sum follows time wherever it goes
                self.rise_sum += self._coming(RISE, min(time_s, self.time_s), abs(jump_s)) * jump_s
            self.rise_sum += self._coming(RISE, time_s, step_s) * step_s
        self.previous_s, self.time_s, self.step_s = time_s, time_s + step_s, step_s

    def flow_l_per_h(self) -> float:
        """The mean over the coming step, which is taken to be as long as the last."""
        begin_s, end_s, segment = self._held
        if begin_s <= self.time_s and self.time_s + self.step_s <= end_s:
            return self._rates[FLOW][segment]
        return self._mean(FLOW, self.time_s, self.step_s)

    def flow_m3_per_s(self) -> float:
        return self.flow_l_per_h() / (1000 * HOUR_S)

    def mass_flow_kg_per_s(self) -> float:
        return self.flow_l_per_h() / HOUR_S

    def past_flow_l_per_h(self) -> float:
        if self.time_s == self.previous_s:
            return 0.0
        return self._mean(FLOW, self.previous_s, self.step_s)

    def heat_flow_w(self) -> float:
        return self._coming(RISE, self.time_s, self.step_s) * WH_PER_L_K

    def circulation_heat_flow_w(self) -> float:
        return self._mean(CIRCULATION, self.time_s, self.step_s)

    def supply_flow_l_per_h(self) -> float:
        return self._coming(SUPPLY, self.time_s, self.step_s)

    def unmet_heat_flow_w(self) -> float:
        return self._coming(LACK, self.time_s, self.step_s) * WH_PER_L_K

    def volume_l(self) -> float:
        return self._since_start(FLOW) / HOUR_S

    def energy_kwh(self) -> float:
        rise_sum = self.rise_sum if self._has_inputs else self._since_start(RISE)
        return rise_sum * WH_PER_L_K / (1000 * HOUR_S)

    def tap_temp_c(self) -> float:
        """The flow-weighted mean over the coming step; the highest of all if there is no flow."""
        highest, flow, below = self._taps[-1], self.flow_l_per_h(), 0.0
        for channel, tap_c in enumerate(self._taps[:-1], FIRST_TAP):
            below += self._mean(channel, self.time_s, self.step_s) * (highest - tap_c)
        return highest - below / flow if flow > 0 else highest

    def mains_temp_c(self) -> float:
        return float(self._cold[self._locate(self.time_s)[1]])

    def _coming(self, channel: int, time_s: float, step_s: float) -> float:
        if not self._has_inputs:
            return self._mean(channel, time_s, step_s)
        total = 0.0
        for tap, tap_c in enumerate(self._taps, FIRST_TAP):
            factor = mixing_valve(tap_c, self.cold_temp_c, self.supply_temp_c)[channel - RISE]
            total += self._mean(tap, time_s, step_s) * factor
        return total

    def _since_start(self, channel: int) -> float:
        start, now = self._locate(self.start_s), self._locate(self.time_s)
        if self.time_s < self.start_s:
            return -self._integral(channel, now, start)
        return self._integral(channel, start, now)

    def _locate(self, time_s: float) -> Place:
        since_s = time_s - self._offset_s
        lap = math.floor(since_s / self._period_s)
        within_s = max(since_s - lap * self._period_s, 0.0)
        segment = min(bisect_right(self._edges_s, within_s), len(self._edges_s) - 1) - 1
        return lap, segment, within_s

    def _mean(self, channel: int, time_s: float, span_s: float) -> float:
        edges_s, start = self._edges_s, self._locate(time_s)
        lap, first, from_s = start
        if from_s + span_s <= edges_s[first + 1]:
            lap_s = self._offset_s + lap * self._period_s
            self._held = (lap_s + edges_s[first], lap_s + edges_s[first + 1], first)
            return self._rates[channel][first]
        return self._integral(channel, start, self._locate(time_s + span_s)) / span_s

    def _integral(self, channel: int, start: Place, end: Place) -> float:
        edges_s, rates, sums = self._edges_s, self._rates[channel], self._sums[channel]
        (lap, first, from_s), (last_lap, last, to_s) = start, end
        if (last_lap, last) == (lap, first):
            return rates[first] * (to_s - from_s)
        between = (last_lap - lap) * sums[-1] + (sums[last] - sums[first + 1])
        head = rates[first] * (edges_s[first + 1] - from_s)
        return max(head + between + rates[last] * (to_s - edges_s[last]), 0.0)
