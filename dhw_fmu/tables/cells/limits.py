"""How much a file may hold."""

from ...core.errors import InputError, grouped
from ...core.units import DAY_S, MAX_DAYS, MAX_STEPS


def check_length(steps: float, step_s: int) -> None:
    if steps > MAX_STEPS or steps * step_s > MAX_DAYS * DAY_S:
        raise InputError(
            f"the profile passes the limit of {grouped(MAX_STEPS)} steps and "
            f"{grouped(MAX_DAYS)} days. Check its times, or split it."
        )
