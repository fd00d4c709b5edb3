"""Days that repeat: the test cycles of standards and papers."""

import math

import numpy as np

from .errors import InputError
from .fields import Table
from .model import FixedDraw, Model
from .units import DAY_S, HOUR_S, MAX_FLOW_L_PER_H, WH_PER_L_K, Floats

_RANDOM_ONLY = (
    "categories", "daily_shape", "week", "season", "holidays", "household_holidays", "occupancy",
    "flow_limit", "draw_grid_s",
)  # fmt: skip


def parse_fixed_day(
    top: Table, households: int, asked_l: float | None, tap_temp_c: float, cold_c: Floats
) -> tuple[tuple[FixedDraw, ...], float]:
    """The building's draws and their mean daily volume.

    Households draw at the same time, so they multiply the flows. A volume that is asked for
    stretches every draw alike, as Spur et al. (2006) do, and leaves the flows.
    """
    for key in _RANDOM_ONLY:
        if key in top:
            raise InputError(f"{key} has no effect on a fixed_day. Remove one of the two.")
    rows = top.table("fixed_day").rows("draws")
    draws = [_parse_draw(row, households, tap_temp_c, float(cold_c.max())) for row in rows]
    if not draws:
        raise InputError(
            'fixed_day.draws is empty. Add { time = "07:00", volume_l = 40, flow_l_per_h = 480 }.'
        )
    own_l = math.fsum(math.fsum(_volumes_l(draw, cold_c)) for draw in draws) / len(cold_c)
    if asked_l is not None:
        if any(draw.energy_kwh for draw in draws):
            raise InputError(
                "this fixed day is defined by energy, so it cannot scale to a daily_volume_l. "
                "Leave the volume out, or choose another size."
            )
        draws = [draw._replace(volume_l=draw.volume_l * asked_l / own_l) for draw in draws]
    for place, draw in enumerate(draws, 1):
        if _volumes_l(draw, cold_c).max() > draw.flow_l_per_h * 24:
            raise InputError(
                f"fixed_day.draws.{place} would last longer than a day. Raise its flow_l_per_h "
                "or households, or lower the volume."
            )
    return tuple(draws), own_l if asked_l is None else asked_l


def _parse_draw(row: Table, households: int, tap_temp_c: float, cold_c: float) -> FixedDraw:
    by_energy = "energy_kwh" in row
    draw = FixedDraw(
        time_s=row.clock_s("time"),
        flow_l_per_h=row.number("flow_l_per_h", 0.001, MAX_FLOW_L_PER_H) * households,
        volume_l=0.0 if by_energy else row.number("volume_l", 0.001, 1e9) * households,
        energy_kwh=row.number("energy_kwh", 1e-6, 1e9) * households if by_energy else 0.0,
        tap_temp_c=row.number("tap_temp_c", 0, 100, tap_temp_c),
        category=row.text("category", "draw"),
    )
    if draw.tap_temp_c <= cold_c:
        raise InputError(
            f"{row.path} is tapped at {draw.tap_temp_c:g} degC, but the cold water reaches "
            f"{cold_c:.3g}. Raise tap_temp_c or lower cold_temp_c."
        )
    return draw


def _volumes_l(draw: FixedDraw, cold_c: Floats) -> Floats:
    """The draw's volume on each day."""
    return draw.volume_l + draw.energy_kwh * 1000 / (WH_PER_L_K * (draw.tap_temp_c - cold_c))


def timed(model: Model, draw: FixedDraw) -> tuple[Floats, Floats]:
    """When the draw starts on each day, and how long it lasts, in seconds."""
    starts_s = np.arange(model.days, dtype=np.int64) * DAY_S + draw.time_s - model.clock_ahead_s
    durations_s = _volumes_l(draw, model.daily_cold_temp_c) * HOUR_S / draw.flow_l_per_h
    # Microseconds, so that rounding leaves no trickle in the step after a draw.
    return (starts_s % (model.days * DAY_S)).astype(np.float64), np.round(durations_s, 6)


def add_flow(flow: Floats, model: Model, draw: FixedDraw) -> None:
    """Add the draw of every day to a series. A step that it partly covers gets the mean."""
    step_s = model.step_s
    starts_s, durations_s = timed(model, draw)
    first, lead_s = np.divmod(starts_s[:, None], step_s)
    reach = np.arange(int(durations_s.max() // step_s) + 2)
    begins_s = reach * step_s - lead_s
    covered_s = np.minimum(begins_s + step_s, durations_s[:, None]) - np.maximum(begins_s, 0)
    steps = (first.astype(np.int64) + reach) % len(flow)
    np.add.at(flow, steps.ravel(), (np.maximum(covered_s, 0) * draw.flow_l_per_h / step_s).ravel())
