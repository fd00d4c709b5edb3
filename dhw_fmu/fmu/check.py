"""Simulates a built FMU in FMPy and compares it with its profile."""

import sys
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S


def can_run_here(runtime: str) -> bool:
    """pythonfmu has no loader for macOS, and only macOS has an ARM build of the C player."""
    import platform

    if sys.platform == "darwin":
        return runtime == "standalone"
    return platform.machine().lower() in ("x86_64", "amd64") and sys.maxsize > 2**32


def check_fmu(path: Path, profile: Profile) -> float:
    """The litres that a master gets by holding the flow for an hour. Raises if any is lost."""
    import fmpy
    from fmpy.validation import validate_fmu

    if problems := validate_fmu(str(path)):
        raise InputError(f"{path}: FMPy finds a fault. Please report it: {problems[0]}")
    hours = profile.whole_days().resample(HOUR_S).flow_l_per_h
    start_s = (profile.start_day - 1) * DAY_S
    result = fmpy.simulate_fmu(
        str(path.resolve()),
        start_time=start_s,
        stop_time=start_s + len(hours) * HOUR_S,
        output_interval=HOUR_S,
        start_values={"communication_step_s": HOUR_S},
        output=["flow_l_per_h"],
    )
    held = result["flow_l_per_h"][:-1]
    if len(held) != len(hours) or not np.allclose(held, hours, rtol=1e-9, atol=1e-6):
        raise InputError(
            f"{path}: simulated in FMPy, it differs from its profile. Please report it."
        )
    return float(held.sum())
