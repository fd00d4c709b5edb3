"""What a file of bare flows needs beside it, in comments of its deck or log, to be read again."""

import re
import textwrap
from itertools import groupby

import numpy as np

from ..core.as_text import shown
from ..core.errors import refusal
from ..core.profile import Profile
from ..core.steps import daily_sums
from ..core.temperatures import COLD_TEMP_C, TAP_TEMP_C
from ..core.units import MAX_DAYS, Floats
from ..tables.water.assembly import Temperatures

_DEFAULTS = {"tap_temp_c": TAP_TEMP_C, "cold_temp_c": COLD_TEMP_C}
_LINE = re.compile(r"^[*#] dhw-fmu: (\w+_temp_c)=(.*)$", re.MULTILINE | re.IGNORECASE)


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
    """One value, or one for each day, with 8.5*31 for 31 equal ones. Assumed ones are left out.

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
        f"dhw-fmu: {name}={line}"
        for name, values in kept._asdict().items()
        if name not in profile.assumed or not np.allclose(values, _DEFAULTS[name])
        for line in textwrap.wrap(_runs(values), 75)
    ]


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
    return Temperatures(
        *(np.array(found[n]) if found.get(n) else None for n in Temperatures._fields)
    )
