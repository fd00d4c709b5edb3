"""Turns one tap's smooth flow into a year of draws with the same volume."""

import calendar
import dataclasses
import hashlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.calendar import NAMELESS_YEAR, Calendar, Date
from ...core.errors import InputError
from ...core.model import Category, Model, Occupancy, Settings
from ...core.units import DAY_S, HOUR_S, MAX_FLOW_L_PER_H, Floats
from ...engines.generation import generate
from ...loading.models import model_of, model_with
from .dates import HOLIDAY, SUNDAY
from .run_year import RunYear
from .taps import Tap

_KINDS_PRESET = "flats"
_HOUSEHOLD_L = 200  # a tap that gives more in a day stands for several households


class Draws(NamedTuple):
    flow_l_per_h: Floats  # a row for each day, in clock time, with the tap's multiplier
    households: int


def draws_by_schedule(
    tap: Tap, smooth_l_per_h: Floats, year: RunYear, seed: int, fixtures: Sequence[str]
) -> Draws:
    """Make draws whose probability is the smooth flow. Each run period keeps its own volume.

    With `fixtures`, the tap gets only these kinds of draw.
    """
    daily_l = _daily_l(smooth_l_per_h)
    households = _households(tap, daily_l, _HOUSEHOLD_L)
    open_s = _usual_open_steps(smooth_l_per_h) * year.step_s
    settings = _even_settings(daily_l / households, open_s, fixtures)
    settings |= {"households": households, "step_s": year.step_s}
    flows = smooth_l_per_h.copy()
    for days in year.stretches():
        smooth = smooth_l_per_h[days]
        if smooth.any():
            own = {"days": len(smooth), "daily_volume_l": _daily_l(smooth)}
            model = model_of(settings | own | {"seed": _own_seed(seed, tap, days.start)}, "draws")
            occupancy = Occupancy(tuple(smooth.ravel().tolist()), year.step_s)
            drawn = _flows(dataclasses.replace(model, occupancy=occupancy))
            flows[days] = _with_volume_of(smooth, drawn)
    return Draws(flows, households)


def draws_by_model(tap: Tap, smooth_l_per_h: Floats, year: RunYear, model: Model) -> Draws:
    """The model gives the kinds of draw and their times, and the tap only its yearly volume."""
    daily_l = _daily_l(smooth_l_per_h)
    households = _households(tap, daily_l, model.household_l or _HOUSEHOLD_L)
    overrides: Settings = {
        "households": households,
        "daily_volume_l": daily_l,
        "seed": _own_seed(model.seed, tap, 0),
        "step_s": year.step_s,
        "start_day": 1,
        "days": year.days,
        "daylight_saving": False,  # EnergyPlus shifts the schedule
    }
    if "max_flow_l_per_h" in model.settings:
        limit = model.max_flow_l_per_h / model.households * households
        overrides["max_flow_l_per_h"] = min(limit, MAX_FLOW_L_PER_H)
    # Each run period starts on a weekday of its own, so they may need different calendars.
    new_year_weekdays = (year.weekdays - np.arange(year.days)) % 7
    flows = np.zeros_like(smooth_l_per_h)
    for weekday in np.unique(new_year_weekdays):
        dated = model_with(model, overrides | {"year": _year_from(weekday, year.days, model.year)})
        days = new_year_weekdays == weekday
        flows[days] = _flows(_with_holidays(dated, year))[days]
    return Draws(_with_volume_of(smooth_l_per_h, flows), households)


def check_has_random_draws(model: Model) -> None:
    if not model.categories:
        raise InputError(
            f"{model.source}: this is a fixed test day, so all taps would draw at the same time. "
            f"Choose a model with random draws, such as {_KINDS_PRESET}."
        )


def _daily_l(flow_l_per_h: Floats) -> float:
    return float(flow_l_per_h.mean()) * DAY_S / HOUR_S


def _households(tap: Tap, daily_l: float, household_l: float) -> int:
    return tap.multiplier * max(1, round(daily_l / tap.multiplier / household_l))


def _own_seed(seed: int, tap: Tap, first_day: int) -> int:
    """From the name, so that a tap keeps its year when others are added or chosen."""
    key = f"{seed} {first_day} {tap.entry}".lower().encode()
    return int.from_bytes(hashlib.sha256(key).digest()[:4], "little") >> 1


def _flows(model: Model) -> Floats:
    return generate(model).flow_l_per_h.reshape(model.days, -1)


def _with_volume_of(smooth: Floats, drawn: Floats) -> Floats:
    """A volume too small for a single draw stays smooth."""
    return drawn * float(smooth.sum() / drawn.sum()) if drawn.any() else smooth


def _usual_open_steps(flow: Floats) -> int:
    """How long the tap stays open at a time: half of the water flows in periods this long."""
    edges = np.flatnonzero(np.diff(flow.ravel() > 0, prepend=False, append=False))
    lengths = edges[1::2] - edges[::2]
    order = np.argsort(lengths)
    cumulated = np.cumsum(np.add.reduceat(flow.ravel(), edges[::2])[order])
    return int(lengths[order][np.searchsorted(cumulated, cumulated[-1] / 2)])


def _even_settings(household_l: float, open_s: int, fixtures: Sequence[str]) -> Settings:
    """The kinds of draw of a home, equally likely at all times.

    A draw must fit into two days' volume and into the opening times, so a basin gets no baths.
    """
    home = model_with(_KINDS_PRESET)
    named = [kind for kind in home.categories if kind.name in fixtures]
    fitting = [
        kind
        for kind in home.categories
        if _volume_l(kind) <= 2 * household_l and 2 * kind.duration_s <= open_s
    ]
    kinds = named or fitting or [min(home.categories, key=_volume_l)]
    total_percent = sum(kind.share_percent for kind in kinds)
    return {
        "categories": {
            kind.name: {
                "share_percent": 100 * kind.share_percent / total_percent,
                "mean_flow_l_per_h": kind.mean_flow_l_per_h,
                "sigma_l_per_h": kind.sigma_l_per_h,
                "duration_s": min(kind.duration_s, open_s),
            }
            for kind in kinds
        },
        "regularity_percent": home.regularity_percent,
        "daily_shape": {"all_days": {"00:00-24:00": 100}},
        "week": {"weekend_ratio_percent": 100},
        "season": {"amplitude_percent": 0},
        "flow_limit": {"household_l_per_h": MAX_FLOW_L_PER_H},  # a limit would put draws off
    }


def _volume_l(kind: Category) -> float:
    return kind.mean_flow_l_per_h * kind.duration_s / HOUR_S


def _year_from(weekday: int, days: int, own_year: int | None) -> int:
    """A year of `days` that starts on `weekday`, counted from Sunday; the model's own if it can."""
    first = own_year or NAMELESS_YEAR
    return next(
        year
        for year in range(first, first + 40)
        if (calendar.weekday(year, 1, 1) + 1) % 7 == weekday and 365 + calendar.isleap(year) == days
    )


def _with_holidays(model: Model, year: RunYear) -> Model:
    is_off = np.isin(year.day_types, (HOLIDAY, SUNDAY)) & (year.day_types != year.weekdays)
    dates = Calendar.of(model.year, 1, year.days).month_day[is_off]
    holidays = (Date(0, *divmod(month_day, 100)) for month_day in dates.tolist())
    return dataclasses.replace(model, days_off=(*model.days_off, *holidays))
