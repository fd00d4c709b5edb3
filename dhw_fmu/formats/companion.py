"""What a file of bare flows needs beside it, in comments of its deck or log, to be read again."""

import datetime
import math
import re
import textwrap
from itertools import groupby

import numpy as np

from ..core.as_text import shown
from ..core.calendar import Calendar
from ..core.errors import refusal
from ..core.profile import Profile
from ..core.steps import daily_sums
from ..core.temperatures import COLD_TEMP_C, TAP_TEMP_C
from ..core.units import DAY_S, MAX_DAYS, Floats
from ..tables.water.assembly import Temperatures
from .cold_curve import ColdCurve, curve_through

_DEFAULTS = {"tap_temp_c": TAP_TEMP_C, "cold_temp_c": COLD_TEMP_C}
_LINE = re.compile(r"^[*#] dhw-fmu: (\w+_temp_c)=(.*)$", re.MULTILINE | re.IGNORECASE)
# Its keys do not end in _temp_c, so a version that knows no curve says what it assumes instead.
_CURVE_LINE = re.compile(r"^[*#] dhw-fmu: cold_water (.*)$", re.MULTILINE | re.IGNORECASE)
_CURVE = re.compile(
    r"\s+".join(rf"{key}=(-?\d{{1,3}}(?:\.\d*)?(?:e-\d+)?)" for key in ColdCurve._fields),
    re.IGNORECASE,
)


def timing_comment(profile: Profile) -> str:
    year = f" year={profile.year}" if profile.year else ""
    steps = len(profile.flow_l_per_h)
    return f"dhw-fmu: step_s={profile.step_s} steps={steps} start_day={profile.start_day}{year}"


def read_timing_comment(text: str) -> dict[str, int]:
    pattern = r"^[*#] dhw-fmu: (step_s=\d+ steps=\d+ start_day=\d+(?: year=\d+)?)\s*$"
    match = re.search(pattern, text, re.MULTILINE | re.IGNORECASE)
    pairs = (pair.split("=") for pair in match[1].lower().split()) if match else ()
    return {key: int(value) for key, value in pairs}


def temperature_comments(profile: Profile) -> list[str]:
    """Write down the temperatures of a profile, except for those that were only assumed.

    Each has one value, or one for each day, with 8.5*31 for 31 equal ones. Cold water that follows
    a cosine has that curve instead.

    Several tap temperatures become each day's mean by volume, which keeps the day's energy.
    """
    (tap_c, _), *others = profile.tap_flows
    taps = np.full(1, tap_c)
    if others:
        litres = daily_sums(profile.flow_l_per_h, profile.step_s)
        warmer = sum((c - tap_c) * daily_sums(flow, profile.step_s) for c, flow in others)
        taps = tap_c + warmer / np.where(litres > 0, litres, 1)
    kept = Temperatures(taps, profile.daily_cold_temp_c, np.full(1, profile.supply_temp_c))
    return [
        f"dhw-fmu: {line}"
        for name, values in kept._asdict().items()
        if name not in profile.assumed or not np.allclose(values, _DEFAULTS[name])
        for line in _lines(name, values, profile)
    ]


def _lines(name: str, values: Floats, profile: Profile) -> list[str]:
    listed = textwrap.wrap(_runs(values), 75)
    if name == "cold_temp_c" and len(listed) > 1:
        days = Calendar.of(profile.year, profile.start_day, len(values)).day_of_year
        if curve := curve_through(days, values):
            terms = (f"{key}={value:.10g}" for key, value in curve._asdict().items())
            return [f"cold_water {' '.join(terms)}"]
    return [f"{name}={line}" for line in listed]


def _runs(values: Floats) -> str:
    runs = [(f"{value:.8g}", len(list(run))) for value, run in groupby(values.tolist())]
    return " ".join(
        f"{text}*{count}" if count > 1 and len(runs) > 1 else text for text, count in runs
    )


def read_temperature_comments(text: str) -> Temperatures:
    found: dict[str, list[float]] = {}
    for name, line in _LINE.findall(text):
        for run in line.split():
            match = re.fullmatch(r"(-?\d{1,3}(?:\.\d*)?(?:e-\d+)?)(?:\*(\d{1,5}))?", run)
            values = found.setdefault(name.lower(), [])
            if not match or len(values) > MAX_DAYS:
                raise refusal(
                    "{name} holds {run}. Write a number with a decimal point.",
                    name=name,
                    run=shown(run),
                )
            values += [float(match[1])] * int(match[2] or 1)
    if curve_line := _CURVE_LINE.search(text):
        if "cold_temp_c" in found:
            raise refusal(
                "both cold_water and cold_temp_c give the cold water. Delete one of them."
            )
        found["cold_temp_c"] = _read_curve(curve_line[1].strip(), read_timing_comment(text))
    return Temperatures(
        *(np.array(found[n]) if found.get(n) else None for n in Temperatures._fields)
    )


def _read_curve(terms: str, timing: dict[str, int]) -> list[float]:
    """The cold temperature of each day. There is none without the line on the days."""
    match = _CURVE.fullmatch(terms)
    curve = ColdCurve(*map(float, match.groups())) if match else None
    if not curve or curve.period_days < 1:
        raise refusal(
            "the line on cold_water is damaged. Give each of {names} a number with a decimal "
            "point, or delete the line.",
            names=", ".join(ColdCurve._fields),
        )
    if not timing or timing["start_day"] > MAX_DAYS or timing.get("year", 0) > datetime.MAXYEAR:
        return []  # whoever uses such a timing refuses it
    days = min(math.ceil(timing["steps"] * timing["step_s"] / DAY_S), MAX_DAYS)
    calendar = Calendar.of(timing.get("year"), timing["start_day"], days)
    return list(curve.on(calendar.day_of_year))
