"""The heat that a circulation loses."""

from typing import NamedTuple

from .clock import Hours, running_share
from .units import Floats, Ints


class Circulation(NamedTuple):
    loss_w: float  # of the whole building, while the pump runs
    per_household_w: float | None  # if the loss follows the households
    hours: Hours  # in clock time

    def heat_flow_w(self, clock_ahead_s: Ints, step_s: int) -> Floats:
        return self.loss_w * running_share(self.hours, clock_ahead_s, step_s)
