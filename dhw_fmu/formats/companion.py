"""What a file without time stamps needs beside it, in order to be read again."""

import re

from ..core.profile import Profile


def timing_comment(profile: Profile) -> str:
    """What a file without time stamps needs in order to be read again."""
    year = f" year={profile.year}" if profile.year else ""
    steps = len(profile.flow_l_per_h)
    return f"dhw-fmu: step_s={profile.step_s} steps={steps} start_day={profile.start_day}{year}"


def read_timing_comment(text: str) -> dict[str, int]:
    pattern = r"^[*#] dhw-fmu: (step_s=\d+ steps=\d+ start_day=\d+(?: year=\d+)?)\s*$"
    match = re.search(pattern, text[:5000].lower(), re.MULTILINE)
    pairs = (pair.split("=") for pair in match[1].split()) if match else ()
    return {key: int(value) for key, value in pairs}
