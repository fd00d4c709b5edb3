"""A profile in a few words, for people."""

from ..core.as_text import amount, step_text
from ..core.profile import Profile


def summary(profile: Profile) -> str:
    """365 days at 1 min, 73 000 l (200 l/day), peak 1 188 l/h, seed 1"""
    days, volume_l = profile.days, profile.volume_l
    seed = f", seed {profile.model.seed}" if profile.model and profile.model.categories else ""
    return (
        f"{days:.6g} day{'' if days == 1 else 's'} at {step_text(profile.step_s)}, "
        f"{amount(volume_l)} l ({amount(volume_l / profile.covered_days)} l/day), "
        f"peak {amount(profile.peak_l_per_h)} l/h{seed}"
    )


def full_summary(profile: Profile) -> str:
    """The summary, then a line for the assumption that set the volume and for a circulation."""
    lines = [summary(profile)]
    if profile.model:
        lines.append(profile.model.volume_basis)
    if profile.circulation_w is not None:
        lines.append(
            f"The taps take {amount(profile.energy_kwh)} kWh, and the circulation loses "
            f"{amount(profile.circulation_kwh)} kWh."
        )
    return "\n".join(lines)
