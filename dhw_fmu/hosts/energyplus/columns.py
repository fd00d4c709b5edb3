"""Decides whether one tap can get draws, and makes them."""

from dataclasses import dataclass
from typing import NamedTuple

from ...core.as_text import grouped
from ...core.errors import InputError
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

_LARGEST_FLOW_L_PER_H = 5_000_000  # that of a city


@dataclass
class Request:
    """What all taps of one call share."""

    document: Document
    year: RunYear
    schedules: Schedules
    model: Model | None
    seed: int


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
        flow, households = draws_by_schedule(tap, smooth, year, request.seed)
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
