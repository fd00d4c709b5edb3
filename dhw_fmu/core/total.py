"""Adds profiles up, so that each series of the sum is the sum of its parts'."""

from __future__ import annotations

import dataclasses
import math
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np

from .calendar import WEEKDAY_NAMES, first_date
from .errors import refusal
from .messages import Message
from .model import Settings
from .profile_data import PARTS, ProfileData, TapFlow
from .steps import daily_sums, resampled
from .units import DAY_S, HOUR_S, Floats

Summand = TypeVar("Summand", bound=ProfileData)

_OF_ONE_BUILDING = ("heater_power_w", "volume_l", "loss_w")  # among the keys for sizing
_SHARED_DRAWS = 0.15  # a correlation; independent years stay below 0.06
_LEAST_DAYS_OF_A_FILE = 56  # from which no two of Halifax's 23 houses reach that


class Total(Generic[Summand]):
    """A running sum of profiles, at the finest of their steps.

    Its notes are only those on the adding itself. Each day's cold water is the mean by volume.
    """

    def __init__(self, first: Summand) -> None:
        self._first, self._year, self._step_s = first, first.year, first.step_s
        self._flows: dict[float, Floats] = {}  # by tap temperature
        self._others: dict[str, Floats] = {}  # by the name of the profile's field
        self._nameless: list[ProfileData] = []  # the first without a year
        self._assumed: frozenset[str] = frozenset()
        self._padding_s = first.padding_s
        self._daily_l = np.zeros(len(first.daily_cold_temp_c))
        self._warmer_l_k = np.zeros(len(first.daily_cold_temp_c))
        self.add(first)

    def add(self, other: ProfileData) -> Total[Summand]:
        self._check_same_days(other)
        self._year = self._year or other.year
        if not (other.year or self._nameless):
            self._nameless.append(other)
        self._assumed |= other.assumed
        lead_s, tail_s = map(min, self._padding_s, other.padding_s)
        self._padding_s = lead_s, tail_s
        self._refine(math.gcd(self._step_s, other.step_s))
        self._add_series(other.resample(self._step_s))
        daily_l = daily_sums(other.flow_l_per_h, other.step_s)
        self._daily_l += daily_l
        self._warmer_l_k += daily_l * (other.daily_cold_temp_c - self._first.daily_cold_temp_c)
        return self

    def profile(self, name: str) -> Summand:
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
            notes=tuple(moved),
            read_as="",
            assumed=self._assumed,
            padding_s=self._padding_s,
            **{field_name: series.copy() for field_name, series in self._others.items()},
        )

    def _check_same_days(self, other: ProfileData) -> None:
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

    def _add_series(self, other: ProfileData) -> None:
        is_summed = "summed_heat_w" in self._others
        if is_summed or not _have_one_valve(self._first, other):
            if self._flows and not is_summed:  # the parts so far had one valve
                self._add_through_valve(self.profile(""))
            self._add_through_valve(other)
        for name in PARTS:
            if (series := getattr(other, name)) is not None:
                _add_to(self._others, name, series)
        for temp_c, flow in other.tap_flows:
            _add_to(self._flows, temp_c, flow)

    def _add_through_valve(self, part: ProfileData) -> None:
        _add_to(self._others, "summed_heat_w", part.heat_flow_w)
        _add_to(self._others, "summed_supply_l_per_h", part.supply_flow_l_per_h)


def _add_to(sums: dict[Any, Floats], key: object, series: Floats) -> None:
    if key in sums:
        sums[key] += series
    else:
        sums[key] = series.copy()


def _have_one_valve(first: ProfileData, other: ProfileData) -> bool:
    """Whether the first's temperatures give the other's heat and supply flow."""
    return (
        other.summed_supply_l_per_h is None
        and other.supply_temp_c == first.supply_temp_c
        and np.array_equal(other.daily_cold_temp_c, first.daily_cold_temp_c)
    )


def weekday_notes(profile: ProfileData, year: int | None, start_day: int) -> list[str]:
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


def _days_text(profile: ProfileData) -> Message:
    days, first = profile.days, profile.start_day
    if year := profile.year:
        return Message(
            "{days:g} {days:day|days} from day {first} of {year}", days=days, first=first, year=year
        )
    return Message("{days:g} {days:day|days} from day {first}", days=days, first=first)


def with_notes_of_parts(total: Summand, first: ProfileData, other: ProfileData) -> Summand:
    """The sum of two with their notes and keys for sizing, and a note on draws held twice."""
    earlier = {part.checksum: part for part in first.parts}
    twice = [
        Message(
            '"{name}" and "{other}" are identical, so all their draws coincide and the sum has '
            "unrealistic peaks. Use different seeds.",
            name=part.name,
            other=earlier[part.checksum].name,
        )
        for part in other.parts
        if earlier.get(part.checksum, part) is not part  # whoever writes a + a knows
    ]
    shared = twice or _seed_notes(first, other)
    of_parts = [note for one in (first, other) for note in (one.read_as, *one.notes) if note]
    sizing, on_sizing = _sizing_of_sum(first, other)
    return dataclasses.replace(
        total,
        notes=tuple(dict.fromkeys([*of_parts, *shared, *on_sizing, *total.notes])),
        added=(*first.parts, *other.parts),
        made_of=tuple(model for one in (first, other) if one.parts for model in one.models),
        sizing=sizing,
    )


def _seed_notes(first: ProfileData, other: ProfileData) -> list[Message]:
    """A note if one seed gave both the same draws, as it does for the flats of two like blocks."""
    is_deliberate = set(other.parts) <= set(first.parts)
    is_coarse = max(first.step_s, other.step_s) > HOUR_S  # whole days are alike by their holidays
    if is_deliberate or is_coarse or not _may_share_a_seed(first, other):
        return []
    if _correlation(first, other) < _SHARED_DRAWS:
        return []
    if first.is_generated and other.is_generated:
        note = Message(
            "Parts of this sum have the same seed and share draws, so its peaks and its store are "
            "too large. Give each part another seed."
        )
    else:
        note = Message(
            "Parts of this sum seem to share draws. If they were generated with the same seed, its "
            "peaks and its store are too large. Then give each part another seed."
        )
    return [note]


def _may_share_a_seed(first: ProfileData, other: ProfileData) -> bool:
    """A file does not tell its seed, so it must be long enough for its flows to show that."""
    if not (first.is_generated and other.is_generated):
        return first.days >= _LEAST_DAYS_OF_A_FILE
    ours, theirs = (
        {model.seed for model in one.models if not model.fixed_draws} for one in (first, other)
    )
    return bool(ours & theirs)


def _correlation(first: ProfileData, other: ProfileData) -> float:
    """Correlate the changes of two flows, without the pattern that each week repeats."""
    step_s = max(first.step_s, other.step_s)
    week = 7 * DAY_S // step_s
    ours, theirs = (
        np.diff(resampled(one.flow_l_per_h, one.step_s, step_s)) for one in (first, other)
    )
    if len(ours) > week:
        ours, theirs = ours[week:] - ours[:-week], theirs[week:] - theirs[:-week]
    spread = math.sqrt((ours @ ours) * (theirs @ theirs))
    return float(ours @ theirs / spread) if spread else 0.0


def _sizing_of_sum(first: ProfileData, other: ProfileData) -> tuple[Settings, list[str]]:
    """The larger margin, and the parts' other keys but for sizes. A note names those that clash."""
    ours, theirs = first.sizing_keys, other.sizing_keys
    if not (first.parts and other.parts):
        return (ours if first.parts else theirs), []
    keys = {key: value for key, value in (theirs | ours).items() if key not in _OF_ONE_BUILDING}
    if "margin_percent" in keys:
        keys["margin_percent"] = max(one.get("margin_percent", 0) for one in (ours, theirs))
    notes: list[str] = [
        Message(
            "The parts differ in {key}, so the sum takes that of the first.", key=f"sizing.{key}"
        )
        for key in keys
        if key != "margin_percent" and theirs.get(key, keys[key]) != keys[key]
    ]
    return keys, notes
