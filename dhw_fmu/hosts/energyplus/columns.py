"""Decides whether one tap can get draws, and makes them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...core.as_text import grouped
from ...core.errors import InputError, refusal
from ...core.flags import Flag
from ...core.model import Model
from ...core.units import Floats
from .checked_parts import check_part
from .connecting import Column
from .document import Document
from .draws import draws_by_model, draws_by_schedule
from .heaters import check_tank_sizing
from .run_year import RunYear
from .schedules import Schedules
from .summer_time import with_smooth_seams
from .taps import HEATERS, Tap
from .uses import has_draws, is_cold

_LARGEST_FLOW_L_PER_H = 5_000_000  # that of a city


@dataclass
class Request:
    """What all taps of one call share."""

    document: Document
    year: RunYear
    schedules: Schedules
    model: Model | None
    seed: int
    taps_are_named: bool  # by the user, who then knows that they should get draws
    fixtures: dict[Tap, list[str]]
    _has_draws: dict[str, bool] = field(default_factory=dict)

    @cached_property
    def _by_minute(self) -> Schedules:
        return Schedules(self.document, 60)

    def has_draws(self, schedule: str) -> bool:
        if schedule not in self._has_draws:
            self._has_draws[schedule] = has_draws(self._by_minute.named(schedule), self.year)
        return self._has_draws[schedule]


class Earlier(NamedTuple):
    """The draws that an earlier run gave to a tap."""

    flow_l_per_h: Floats
    follows_daylight_saving: bool


def column_for(tap: Tap, request: Request, earlier: Earlier | None) -> Column:
    """Make a tap's draws. Raises an InputError that says why it has to stay as it is."""
    year, schedule = request.year, request.schedules.named(tap.schedule_name)
    peak_l_per_h = tap.peak_l_per_h * tap.multiplier
    _check_size(peak_l_per_h * max(1, schedule.highest))
    smooth = schedule.over(year) * peak_l_per_h
    _check_draws_water(smooth)
    if not (earlier or request.taps_are_named):
        _check_needs_draws(tap, request)
    if tap.connections:
        check_part(tap.connections)
    if tap.entry.kind in HEATERS:
        check_tank_sizing(request.document, tap.entry)

    households, follows_clock = None, schedule.follows_daylight_saving
    if earlier:
        flow, follows_clock = earlier
    elif request.model:
        (flow, households), follows_clock = draws_by_model(tap, smooth, year, request.model), True
    else:
        fixtures = request.fixtures.get(tap, [])
        flow, households = draws_by_schedule(tap, smooth, year, request.seed, fixtures)
        if follows_clock:
            flow = with_smooth_seams(flow, schedule, peak_l_per_h, year)
    return Column(
        tap,
        households,
        flow,
        follows_clock,
        smooth=schedule,
        smooth_name=tap.schedule_name,
        smooth_peak_l_per_h=peak_l_per_h,
        smooth_l_per_h=smooth,
        target_c=request.schedules.usual(tap.target_schedule_name),
    )


def unchanged_column(tap: Tap, request: Request) -> Column:
    """Describe a tap that stays as it is. One whose schedule is unknown counts as always open."""
    try:
        schedule = request.schedules.named(tap.schedule_name)
    except InputError:
        schedule = request.schedules.named("")
    peak_l_per_h = tap.peak_l_per_h * tap.multiplier
    smooth = schedule.over(request.year) * peak_l_per_h
    return Column(
        tap,
        None,
        smooth,
        schedule.follows_daylight_saving,
        smooth=schedule,
        smooth_name=tap.schedule_name,
        smooth_peak_l_per_h=peak_l_per_h,
        smooth_l_per_h=smooth,
        target_c=request.schedules.usual(tap.target_schedule_name),
    )


def _check_size(flow_l_per_h: float) -> None:
    if abs(flow_l_per_h) > _LARGEST_FLOW_L_PER_H:
        raise InputError(
            f"its flow is above {grouped(_LARGEST_FLOW_L_PER_H)} l/h. Check its schedule, its "
            "zone's multiplier, and that its peak flow is in m3/s."
        )


def _check_draws_water(smooth_l_per_h: Floats) -> None:
    if smooth_l_per_h.min() < 0:
        raise InputError("its flow is negative at times.")
    if not smooth_l_per_h.any():
        raise InputError("it draws no water.")


def _check_needs_draws(tap: Tap, request: Request) -> None:
    if is_cold(tap, request.schedules):
        raise refusal(
            "it draws only cold water. To give it draws anyway, name it with {flag}.",
            flag=Flag("tap"),
        )
    if request.has_draws(tap.schedule_name):
        raise refusal(
            "its schedule already holds single draws. To replace them, name it with {flag}.",
            flag=Flag("tap"),
        )
