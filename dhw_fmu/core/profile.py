"""A profile: what everything after the generator takes."""

from __future__ import annotations

import math
import numbers
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas

from .profile_data import ProfileData
from .total import Total, with_notes_of_parts
from .views import VIEWS


class Profile(ProfileData):
    """Mean flows at the tap, one for each step from midnight of `start_day`, in standard time.

    `generate` and `read_profile` return one. It cannot be changed, but `+` adds profiles of the
    same days, and `*` scales one. `Profile(flows, step_s)` makes one of your own numbers, at
    45 degC from 10 degC.

    Args:
        flow_l_per_h: The flows in l/h. A pandas Series with an index of times, each the start of
            its step, also gives the step, the first day and the year. Whole days whose last time
            is midnight are taken as stamped at the end of each step.
        step_s: The step in seconds. It must divide a day. A text such as "15min" works too.
        start_day: The first day, from 1 for 1 January.
        year: None is DHWcalc's nameless year, which starts on a Monday.
        name: Shown in decks, FMUs and reports.
        notes: What the user should know of it.
        circulation_w: The heat loss of a circulation in W, for each step or as one number.

    Attributes:
        flow_l_per_h, heat_flow_w, supply_flow_l_per_h, tap_temp_c, cold_temp_c: Arrays by step.
        read_as: Of a file, one line that says which column, unit and step were read.
        days, volume_l, energy_kwh, peak_l_per_h: Of the whole profile.
        circulation_heat_flow_w, circulation_kwh: By step and in all; zero without circulation.
            They are not part of `heat_flow_w` and `energy_kwh`, which are the taps'.

    Example:
        >>> from dhw_fmu import Profile
        >>> shower = Profile([0] * 420 + [480] * 5, step_s=60)
        >>> (2 * shower).volume_l, shower.resample("1h").peak_l_per_h
        (80.0, 40.0)
    """

    def __add__(self, other: Profile) -> Profile:
        if not isinstance(other, Profile):
            return NotImplemented
        total = Total(self).add(other).profile(f"{self.name} + {other.name}")
        return with_notes_of_parts(total, self, other)

    def __radd__(self, other: int) -> Profile:
        """Lets sum() start from its 0."""
        return self if other == 0 else NotImplemented

    def __mul__(self, factor: float) -> Profile:
        """Flows and circulation times a number. Peaks grow alike: more flats need `households`."""
        if not isinstance(factor, numbers.Real):
            return NotImplemented
        if not 0 <= factor < math.inf:
            raise InputError(f"a profile cannot be scaled by {factor}. Take a number from 0 on.")
        return self.with_series(
            lambda series: series * float(factor), self.step_s, **self.apart_from_model()
        )

    __rmul__ = __mul__

    __array_ufunc__ = None  # so that a NumPy number leaves the product to us

    def __truediv__(self, divisor: float) -> Profile:
        if not isinstance(divisor, numbers.Real):
            return NotImplemented
        if not divisor:
            raise InputError("a profile cannot be divided by 0. Take a number above 0.")
        return self * (1 / divisor)

    def stats(self) -> dict[str, float | None]:
        """The key figures of `dhw-fmu stats --json`. Each key ends in its unit.

        >>> Profile([480] * 5, 60).stats()["peak_10min_l_per_h"]
        240.0
        """
        figures: dict[str, float | None] = VIEWS["stats"](self)
        return figures

    def plot(self, *charts: str) -> matplotlib.figure.Figure:
        """A Matplotlib figure of the first days, the mean day, daily volumes and duration curve.

        `charts` chooses among "draws", "mean-day", "daily", "duration", "carpet" and "histogram".

        >>> Profile([0, 60] * 24, 3600).plot("mean-day").savefig("day.png")
        """
        figure: matplotlib.figure.Figure = VIEWS["plot"](self, charts)
        return figure

    def draws(self) -> pandas.DataFrame:
        """One row for each draw, with its start, duration, flow, volume and energy.

        A model's draws have their household and category too. In any other profile, each stretch
        of constant flow counts as a draw.

        >>> Profile([0, 480, 480, 0], 60).draws()["volume_l"].tolist()
        [16.0]
        """
        frame: pandas.DataFrame = VIEWS["draws"](self)
        return frame

    def _repr_html_(self) -> str:
        return str(VIEWS["html"](self))

    def to_pandas(self) -> pandas.DataFrame:
        """Flows, heat, temperatures and any circulation, indexed by the start of each step.

        >>> list(Profile([60, 0], 900).to_pandas())
        ['flow_l_per_h', 'heat_flow_w', 'supply_flow_l_per_h', 'tap_temp_c', 'cold_temp_c']
        """
        import pandas

        names = ["flow_l_per_h", "heat_flow_w", "supply_flow_l_per_h", "tap_temp_c", "cold_temp_c"]
        if self.circulation_w is not None:
            names.append("circulation_heat_flow_w")
        index = pandas.DatetimeIndex(self.time_stamps(), name="time")
        return pandas.DataFrame({name: getattr(self, name) for name in names}, index=index)
