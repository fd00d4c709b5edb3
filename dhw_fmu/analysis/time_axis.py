"""Lays profiles of different years, or of none, over the same dates."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from ..core.calendar import NAMELESS_YEAR, first_date
from ..core.profile import Profile


class TimeAxis(NamedTuple):
    year: int | None  # None if no profile has one
    starts: list[datetime.date]  # where each profile is drawn from

    @property
    def new_year(self) -> datetime.date:
        return first_date(self.year, 1)

    @property
    def first_days(self) -> list[int]:
        """The starts as days of the axis's year, which may lie before it or after it."""
        return [(start - self.new_year).days + 1 for start in self.starts]


def time_axis(profiles: Sequence[Profile]) -> TimeAxis:
    """The first profile that has a year stays, as does any other that has days in common with it.

    The rest keep their day of the year, in the year where they share the most days with it.
    """
    anchor = next((profile for profile in profiles if profile.year), profiles[0])
    year, first = anchor.year or NAMELESS_YEAR, first_date(anchor.year, anchor.start_day)

    def start(profile: Profile) -> datetime.date:
        def shared_days(own_year: int) -> float:
            later = (first_date(own_year, profile.start_day) - first).days
            return max(0, min(anchor.days, later + profile.days) - max(0, later))

        if profile.year and shared_days(profile.year):
            return first_date(profile.year, profile.start_day)
        return first_date(max((year, year + 1, year - 1), key=shared_days), profile.start_day)

    return TimeAxis(anchor.year, list(map(start, profiles)))
