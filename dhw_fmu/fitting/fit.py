"""Fits a model to a meter's file or to a profile, and sets the two side by side."""

import dataclasses
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import located, refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.model import Model, Settings
from ..core.profile import Profile
from ..core.profile_data import TapFlow
from ..core.settings.keys import overridden
from ..core.steps import daily_sums
from ..core.units import HOUR_S, Flags, Floats
from ..engines.generation import generate
from ..formats.profile_settings import sizing_settings, with_settings
from ..formats.reading import read_recording
from ..loading.model_toml import parse_toml, plain
from ..loading.models import PathLike, model_of, model_with
from ..tables.options import ReadOptions
from ..tables.time.zones import find_zone
from ..writing.names import one_line
from . import times
from .agreement import notes_on_peaks, side_by_side
from .days import Record
from .model_file import model_file
from .record import as_metered, record_of
from .settings import fitted_settings

LENDER = "measured-canada"


@dataclass(frozen=True, eq=False)
class Fit:
    model: Model
    source: Profile
    record: Record  # what was used of the source, in its own time
    # The meter's and the model's, by keys of `statistics.LABELS`; both as the meter counts
    figures: dict[str, tuple[float | None, float | None]]

    @property
    def notes(self) -> tuple[str, ...]:
        return self.model.notes

    def profiles(self) -> list[Profile]:
        """The meter's and the model's at the meter's step, for a report."""
        temperatures = {
            f"temperatures.{k}": v for k, v in self.model.settings["temperatures"].items()
        }
        meter = with_settings(_drawn(self.source, self.record), temperatures)
        span = {"year": meter.year, "start_day": meter.start_day, "days": round(meter.days)}
        model = generate(model_of(overridden(self.model.settings, span), self.model.source))
        name = Message("{name}, fitted", name=meter.name)
        return [
            meter,
            dataclasses.replace(model.resample(meter.step_s), name=name, notes=self.notes),
        ]


def fit_meter(
    source: PathLike | Profile,
    options: ReadOptions,
    households: int | None = None,
    preset: PathLike | Model = LENDER,
    overrides: Mapping[str, Any] | None = None,
) -> Fit:
    """Fit a model. `overrides` give the meter's name, dates, calendar and temperatures."""
    told = plain(overrides or {})
    seed, lender = told.pop("seed", 1), model_with(preset)
    dates = {key: told.pop(key) for key in list(told) if key.partition(".")[0] == "calendar"}
    if households is not None:
        households = model_of(plain({"households": households}), "").households
    profile, record, notes = _read(source, options, told)
    place = profile.name if isinstance(source, Profile) else os.fspath(source)
    origin = profile.name if isinstance(source, Profile) else Path(source).name
    with located(place):
        clock = overridden(_clock(profile, record, options.time_zone), dates)
        span = {"start_day": profile.start_day, "days": len(record.calendar)}
        calendar = model_of(clock | span, "")
        by_clock = times.in_clock_time(record, calendar.clock_ahead_s)
        settings = {"format": 1, "name": one_line(profile.name), "step_s": 60, "seed": seed}
        if not (profile.measured_as_heat or _is_generated(source)):
            settings["from_meter"] = True
        settings |= clock | _temperatures(profile, told)
        settings |= fitted_settings(by_clock, households, lender, notes, calendar)
        if sizing := sizing_settings(profile):
            settings["sizing"] = sizing
        heading = f"{origin}: {len(record.day)} days"
        model = model_of(parse_toml(model_file(settings, heading, [])), f"{place} (fitted)")
        model_l = _as_this_meter_counts(model, record)
    notes += notes_on_peaks(record.litres, model_l)
    text = model_file(settings, heading, notes)
    model = dataclasses.replace(model, notes=tuple(notes), text=text, is_named=True)
    return Fit(model, profile, record, side_by_side(record.litres, model_l))


def _is_generated(source: PathLike | Profile) -> bool:
    return isinstance(source, Profile) and source.model is not None


def _as_this_meter_counts(model: Model, record: Record) -> Floats:
    """The litres of the model's year, by day and step."""
    flow = generate(model).resample(record.step_s).flow_l_per_h.reshape(model.days, -1)
    return as_metered(flow * (record.step_s / HOUR_S), record.pulse_l)


def measurement(
    source: PathLike | Profile, options: ReadOptions, overrides: Mapping[str, Any] | None = None
) -> Profile:
    """The meter as a fit sees it, without fitting: at the fit's step, and in whole days."""
    given = plain(overrides or {}).items()
    told = {key: value for key, value in given if key.partition(".")[0] not in ("seed", "calendar")}
    profile, record, _ = _read(source, options, told)
    return _drawn(profile, record)


def _read(
    source: PathLike | Profile, options: ReadOptions, told: Mapping[str, Any]
) -> tuple[Profile, Record, list[str]]:
    """The whole profile, what a fit uses of it, and the notes on both."""
    if isinstance(source, Profile):
        profile, missing, taken, place = source, _padded_steps(source), "", source.name
    else:
        profile, missing, taken, _ = read_recording(Path(source), options, mark_gaps=True)
        place = os.fspath(source)
    # What a generated profile says of its own model does not hold for the new one.
    is_generated = profile.model is not None
    with located(place):
        if "step_s" in told:
            raise refusal("a fit works at the meter's step. Set step_s when you use the model.")
        profile = with_settings(profile, told)
        notes = [note for note in (taken, *(() if is_generated else profile.notes)) if note]
        record = record_of(profile, missing, notes)
    if profile.year is None:
        notes.append(
            Message(
                "The record has no dates, so its year is taken to start on a Monday. If it does "
                "not, give {year} and {first_day}.",
                year=Flag("year", "N"),
                first_day=Flag("set", "start_day=N"),
            )
        )
    return profile, record, notes


def _padded_steps(profile: Profile) -> Flags:
    starts_s = np.arange(len(profile.flow_l_per_h)) * profile.step_s
    lead_s, tail_s = profile.padding_s
    return np.asarray((starts_s < lead_s) | (starts_s >= len(starts_s) * profile.step_s - tail_s))


def _drawn(source: Profile, record: Record) -> Profile:
    """From the record's first day to its last.

    A day that was left out would lower the means as zeros, so the nearest like it stands in.
    """
    first, last = int(record.day[0]), int(record.day[-1])
    days = np.arange(first, last + 1)
    rows, lacking = np.searchsorted(record.day, days), np.setdiff1d(days, record.day)
    for day in lacking:
        apart = np.abs(record.day - day)
        rows[day - first] = np.argmin(apart + len(days) * (apart % 7 != 0))
    note = Message(
        "For {count} {count:day that is|days that are} left out, the chart shows the nearest same "
        "weekday.",
        count=len(lacking),
    )
    flow = record.litres[rows].ravel() * (HOUR_S / record.step_s)
    return Profile.of_tap_flows(
        [TapFlow(_mean_tap_temp_c(source), flow)],
        record.step_s,
        start_day=int(record.day_of_year[0]),
        year=source.year and int(record.calendar.year[first]),
        name=source.name,
        notes=(note,) if len(lacking) else (),
        circulation_w=record.circulation_w or None,
        supply_temp_c=source.supply_temp_c,
        daily_cold_temp_c=source.daily_cold_temp_c[days],
    )


def _mean_tap_temp_c(profile: Profile) -> float:
    taps_c, litres = zip(*((c, flow.sum()) for c, flow in profile.tap_flows), strict=True)
    return round(float(np.average(taps_c, weights=litres)), 1)


def _clock(profile: Profile, record: Record, time_zone: str | None) -> Settings:
    """The year, and how the clocks move: as the zone's do, or else as the draws show."""
    clock: Settings = {"year": profile.year} if profile.year else {}
    zone = getattr(find_zone(time_zone), "key", None) if time_zone and profile.year else None
    if zone:
        return clock | {"calendar": {"time_zone": zone}}
    shift_s = times.summer_shift_s(record)
    if shift_s < 0:
        return clock | {"calendar": {"summer_shift_s": shift_s}}
    return clock | {"daylight_saving": True} if shift_s else clock


def _temperatures(profile: Profile, told: Mapping[str, Any]) -> Settings:
    """The record's means by volume, which are the defaults for most meters, or as told."""
    daily_l = daily_sums(profile.flow_l_per_h, profile.step_s)
    means = {
        "tap_temp_c": _mean_tap_temp_c(profile),
        "cold_temp_c": round(float(np.average(profile.daily_cold_temp_c, weights=daily_l)), 1),
        "supply_temp_c": float(profile.supply_temp_c),
    }
    changes = {key: value for key, value in told.items() if key.startswith("temperatures")}
    settings = overridden({"temperatures": means}, changes)
    return model_of(settings, "").settings  # with a weather file's whole path
