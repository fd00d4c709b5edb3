"""Simulates a built FMU in FMPy and compares it with its profile."""

import os
import platform
import re
import sys
import tempfile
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
    scratch = _scratch_folder(runtime)
    if scratch is None:
        return None
    hours = profile.whole_days().resample(HOUR_S).flow_l_per_h
    start_s = (profile.start_day - 1) * DAY_S
    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as folder:
        result = fmpy.simulate_fmu(
            fmpy.extract(str(path), folder),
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


def _scratch_folder(runtime: str) -> str | None:
    """Where to unpack an FMU, if it has a binary for this machine."""
    on_intel = platform.machine().lower() in ("x86_64", "amd64") and sys.maxsize > 2**32
    if runtime == "standalone":
        return tempfile.gettempdir() if on_intel or sys.platform == "darwin" else None
    if not on_intel or sys.platform == "darwin":
        return None
    # pythonfmu's loader does not decode its location, and crashes on a space or an umlaut in it.
    folders = (tempfile.gettempdir(), os.environ.get("PUBLIC", "/tmp"))
    return next((f for f in folders if re.fullmatch(r"[\w.:~/\\-]+", f, re.ASCII)), None)
