"""Keeps each run period's volume although summer time shifts the schedules.

In summer time, the last hour of a simulated day reads the first hour of the next date. So at the
ends of a run period, and where the clock changes, a first hour is skipped or comes from outside.
"""

import numpy as np

from ...core.units import HOUR_S, Floats, Ints
from .dates import LEAP_DAY
from .run_year import NO_PERIOD, RunYear
from .schedules import Schedule

_SLIGHT_SHARE = 0.001  # of a whole year's volume
_LARGEST_CHANGE = 0.1  # of a draw that makes up for a smoothed hour, if there are enough draws


def with_smooth_seams(
    drawn: Floats, schedule: Schedule, peak_l_per_h: float, year: RunYear
) -> Floats:
    """Give those hours their smooth flow, so that it does not matter how often they are read."""
    hour = slice(HOUR_S // year.step_s)
    smooth = schedule.over(year) * peak_l_per_h
    stretches, seams = year.stretches(), _seams(year)
    difference = np.abs((drawn - smooth)[seams, hour].sum(axis=1)).sum()
    if len(stretches) == 1 and difference < _SLIGHT_SHARE * smooth.sum():
        return drawn
    flows = drawn.copy()
    for days in stretches:
        for day in seams[(days.start <= seams) & (seams < days.stop)]:
            surplus = float((flows - smooth)[day, hour].sum())
            flows[day, hour] = smooth[day, hour]
            if surplus and not _add_nearby(flows[days, hour.stop :], day - days.start, surplus):
                flows[days] = smooth[days]
        last = days.stop - 1
        ends_period = year.periods[last] not in (NO_PERIOD, year.periods[days.stop % year.days])
        if ends_period and year.is_summer_time[last]:
            missing = _missing_after(last, schedule, year) * peak_l_per_h
            _add_nearby(flows[days, hour.stop :], last - days.start, missing)
    return flows


def _seams(year: RunYear) -> Ints:
    """Give the days whose first hour is not read exactly once by their own run period."""
    periods, is_simulated = year.periods, year.periods != NO_PERIOD
    is_shifted = year.is_summer_time & is_simulated
    after_shifted = np.roll(is_shifted, 1)
    starts_period = np.roll(periods, 1) != periods
    is_seam = (is_shifted != after_shifted) | (is_shifted & starts_period)
    if LEAP_DAY not in year.places and is_shifted[LEAP_DAY - 1]:
        # The date after 28 February is the 29th, for which a table repeats the 28th.
        is_seam[LEAP_DAY - 1 : LEAP_DAY + 1] = True
    return np.flatnonzero(is_seam)


def _missing_after(last: int, schedule: Schedule, year: RunYear) -> float:
    """Give the fractions that a table lacks in the hour after a run period.

    For that hour, EnergyPlus 25.2 reads the smooth schedule with the type of the last day.
    """
    after = (last + 1) % year.days
    read, written = schedule.days[schedule.rows[year.places[after], year.day_types[[last, after]]]]
    return float((read - written)[: HOUR_S // year.step_s].sum())


def _add_nearby(flows: Floats, day: int, surplus: float) -> bool:
    """Scale the draws of the days nearest to `day` in place. Returns whether there are enough."""
    nearest = np.argsort(np.abs(np.arange(len(flows)) - day), kind="stable")
    cumulated = np.cumsum(flows.sum(axis=1)[nearest])
    count = np.searchsorted(cumulated, abs(surplus) / _LARGEST_CHANGE) + 1
    chosen = nearest[:count]
    volume = flows[chosen].sum()
    if volume <= max(0, -surplus):
        return False
    flows[chosen] *= 1 + surplus / volume
    return True
