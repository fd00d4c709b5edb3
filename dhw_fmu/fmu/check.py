"""Simulates a built FMU in FMPy and compares it with its profile."""

import platform
import sys
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S


def check_fmu(path: Path, runtime: str, profile: Profile) -> float | None:
    """The litres that a master gets by holding the flow for an hour. Raises if any is lost.

    None where the FMU cannot run on this machine.
    """
    import fmpy
    from fmpy.validation import validate_fmu

    if problems := validate_fmu(str(path)):
        raise InputError(f"{path}: FMPy finds a fault. Please report it: {problems[0]}")
    if not _runs_here(runtime, fmpy.read_model_description(path, validate=False).fmiVersion):
        return None
    hours = profile.whole_days().resample(HOUR_S).flow_l_per_h
    start_s = (profile.start_day - 1) * DAY_S
    result = fmpy.simulate_fmu(
        str(path),
        start_time=start_s,
        stop_time=start_s + len(hours) * HOUR_S,
        output_interval=HOUR_S,
        start_values={"communication_step_s": HOUR_S},
        output=["flow_l_per_h"],
    )
    held = result["flow_l_per_h"][:-1]
    if len(held) != len(hours) or not np.allclose(held, hours, rtol=1e-9, atol=1e-6):
        raise InputError(f"{path}: in FMPy it differs from its profile. Please report it.")
    return float(held.sum())


def _runs_here(runtime: str, fmi_version: str) -> bool:
    """Whether FMPy finds a library for this machine in the FMU."""
    machine = platform.machine().lower() if sys.maxsize > 2**32 else "32 bits"
    if sys.platform == "darwin":
        return runtime == "standalone"
    if sys.platform == "linux" and machine == "aarch64":
        return fmi_version == "3.0"  # before that, ARM and Intel share the folder linux64
    return sys.platform in ("linux", "win32") and machine in ("x86_64", "amd64")
