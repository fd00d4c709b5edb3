"""A profile: what everything after the generator takes."""

from __future__ import annotations

import math
import numbers
from inspect import Signature, signature
from typing import TYPE_CHECKING

from .errors import InputError

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas

from .profile_data import ProfileData
from .total import Total, with_notes_of_parts
from .views import VIEWS

_ARGUMENTS = ("flow_l_per_h", "step_s", "start_day", "year", "name", "notes", "circulation_w")


class Profile(ProfileData):
    """Mean flows at the tap, one for each step from midnight of `start_day`, in standard time.

    `generate` and `read_profile` return one. It cannot be changed, but `+` adds profiles of the
    same days, and `*` scales one. `Profile(flows, step_s)` makes one of your own numbers, with a
    tap of 45 degC and cold water of 10 degC, even if the numbers came from `to_pandas`. For other
    temperatures or units, or a meter's count, save the table with `to_csv` and use `read_profile`.

    Args:
        flow_l_per_h: The flows in l/h. A pandas Series with an index of times, each the start of
            its step, also gives the step, the first day and the year. Whole days whose last time
            is midnight are taken as stamped at the end of each step.
        step_s: The step in seconds. It must divide a day. A text such as "15min" works too.
        start_day: The first day, where 1 is 1 January.
        year: The calendar year. None is DHWcalc's nameless year, which starts on a Monday.
        name: Shown in decks, FMUs and reports.
        notes: What the user should know of it.
        circulation_w: The heat loss of a circulation in W, for each step or as one number.

    Attributes:
        flow_l_per_h: A NumPy array with the flow in each step, in l/h.
        step_s: The step in seconds.
        start_day, year, name, notes: As above.
        read_as: For a file, one line that says which column, unit and step were read.

    Example:
        >>> from dhw_fmu import Profile
        >>> shower = Profile([0] * 420 + [480] * 5, step_s=60)  # five minutes from 07:00
        >>> shower.volume_l, shower.resample("1h").peak_l_per_h
        (40.0, 40.0)
    """

    __signature__ = Signature(  # for help(), which would list the internal fields too
        [one for one in signature(ProfileData).parameters.values() if one.name in _ARGUMENTS]
    )

    def __add__(self, other: Profile) -> Profile:
        """Add two profiles of the same days with `+`, or many with `sum()`.

        Flow, heat, supply flow and circulation are the sums of the parts'. The sum keeps their
        `notes`, the larger margin and their other [sizing] keys, but no size. Give each building
        its own `seed`, or like buildings share their draws and the peaks are too high.

        Example:
            >>> from dhw_fmu import Profile
            >>> (Profile([60, 0], 1800) + Profile([10], 3600)).flow_l_per_h.tolist()
            [70.0, 10.0]
        """
        if not isinstance(other, Profile):
            return NotImplemented
        total = Total(self).add(other).profile(f"{self.name} + {other.name}")
        return with_notes_of_parts(total, self, other)

    def __radd__(self, other: int) -> Profile:
        """Lets sum() start from its 0."""
        return self if other == 0 else NotImplemented

    def __mul__(self, factor: float) -> Profile:
        """Multiply the flows and the circulation by a number, with `*`.

        The peaks grow by the same factor. For more flats, set the model's `households` instead.

        Example:
            >>> from dhw_fmu import Profile
            >>> (1.5 * Profile([60, 0], 3600)).volume_l
            90.0
        """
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
        """Divide the flows and the circulation by a number, with `/`.

        Example:
            >>> from dhw_fmu import Profile
            >>> (Profile([60, 0], 3600) / 2).volume_l
            30.0
        """
        if not isinstance(divisor, numbers.Real):
            return NotImplemented
        if not divisor:
            raise InputError("a profile cannot be divided by 0. Take a number above 0.")
        return self * (1 / divisor)

    def stats(self) -> dict[str, float | None]:
        """Calculate the key figures, as `dhw-fmu stats` does.

        Returns:
            A dict with the keys of `stats --json`, each of which ends in its unit. It prints as a
            table, and has the attribute `notes`.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([480] * 5, 60).stats()["peak_10min_l_per_h"]
            240.0
        """
        figures: dict[str, float | None] = VIEWS["stats"](self)
        return figures

    def plot(self, *charts: str) -> matplotlib.figure.Figure:
        """Draw the report's charts.

        Args:
            *charts: Any of "draws", "mean-day", "daily", "duration", "carpet" and "histogram".
                Left out, the first four are drawn.

        Returns:
            A Matplotlib figure. A notebook shows it, and its `savefig` writes it to a file.

        Example:
            >>> from dhw_fmu import generate
            >>> generate("flats", days=28).plot("mean-day").savefig("day.png")
        """
        figure: matplotlib.figure.Figure = VIEWS["plot"](self, charts)
        return figure

    def draws(self) -> pandas.DataFrame:
        """List the single draws.

        Returns:
            A pandas DataFrame with each draw's start, duration, flow, volume and energy. A model's
            draws have their household and category too. In any other profile, each stretch of
            constant flow counts as a draw.

        Example:
            >>> from dhw_fmu import Profile
            >>> Profile([0, 480, 480, 0], 60).draws()["volume_l"].tolist()
            [16.0]
        """
        frame: pandas.DataFrame = VIEWS["draws"](self)
        return frame

    def _repr_html_(self) -> str:
        return str(VIEWS["html"](self))

    def to_pandas(self) -> pandas.DataFrame:
        """Make a table with a row for each step.

        Returns:
            A pandas DataFrame with the flows, the heat, the temperatures and any circulation. Its
            index is the start of each step, in standard time.

        Example:
            >>> from dhw_fmu import Profile
            >>> list(Profile([60, 0], 900).to_pandas())
            ['flow_l_per_h', 'heat_flow_w', 'supply_flow_l_per_h', 'tap_temp_c', 'cold_temp_c']
        """
        import pandas

        names = ["flow_l_per_h", "heat_flow_w", "supply_flow_l_per_h", "tap_temp_c", "cold_temp_c"]
        if self.circulation_w is not None:
            names.append("circulation_heat_flow_w")
        index = pandas.DatetimeIndex(self.time_stamps(), name="time")
        return pandas.DataFrame({name: getattr(self, name) for name in names}, index=index)
