"""Reads the draws of a day that repeats."""

import math

from ..errors import refusal
from ..model import FixedDraw
from ..units import Floats
from .fields import Section

RANDOM_ONLY = (
    "categories", "daily_shape", "week", "season", "holidays", "household_holidays", "occupancy",
    "flow_limit", "draw_grid_s", "absences", "differences", "regularity_percent",
    "one_draw_at_a_time", "day_to_day",
)  # fmt: skip


def parse_fixed_day(
    top: Section, households: int, asked_l: float | None, tap_temp_c: float, cold_c: Floats
) -> tuple[tuple[FixedDraw, ...], float]:
    """The building's draws and their mean daily volume.

    Households draw at the same time, so they multiply the flows. A volume that is asked for
    stretches every draw alike, as Spur et al. (2006) do, and leaves the flows.
    """
    for key in RANDOM_ONLY:
        if key in top:
            raise refusal("{key} has no effect on a fixed_day. Remove one of the two.", key=key)
    rows = top.section("fixed_day").rows("draws")
    draws = [_parse_draw(row, households, tap_temp_c, float(cold_c.max())) for row in rows]
    if not draws:
        raise refusal(
            "{key} is empty. Add {example}.",
            key="fixed_day.draws",
            example='{ time = "07:00", volume_l = 40, flow_l_per_h = 480 }',
        )
    own_l = math.fsum(math.fsum(draw.volumes_l(cold_c)) for draw in draws) / len(cold_c)
    if asked_l is not None:
        if any(draw.energy_kwh for draw in draws):
            raise refusal(
                "this fixed day is defined by energy, so it cannot scale to a "
                "daily_volume_l. Leave the volume out, or choose another size."
            )
        draws = [draw._replace(volume_l=draw.volume_l * asked_l / own_l) for draw in draws]
    for place, draw in enumerate(draws, 1):
        if draw.volumes_l(cold_c).max() > draw.flow_l_per_h * 24:
            raise refusal(
                "fixed_day.draws.{place} would last longer than a day. Raise its "
                "flow_l_per_h or households, or lower the volume.",
                place=place,
            )
    return tuple(draws), own_l if asked_l is None else asked_l


def _parse_draw(row: Section, households: int, tap_temp_c: float, cold_c: float) -> FixedDraw:
    by_energy = "energy_kwh" in row
    draw = FixedDraw(
        time_s=row.clock_s("time"),
        flow_l_per_h=row.number("flow_l_per_h") * households,
        volume_l=0.0 if by_energy else row.number("volume_l") * households,
        energy_kwh=row.number("energy_kwh") * households if by_energy else 0.0,
        tap_temp_c=row.number("tap_temp_c", tap_temp_c),
        category=row.text("category"),
    )
    if draw.tap_temp_c <= cold_c:
        raise refusal(
            "{key} is tapped at {tap:g} degC, but the cold water reaches {cold:.3g}. Raise "
            "tap_temp_c or lower cold_temp_c.",
            key=row.path,
            tap=draw.tap_temp_c,
            cold=cold_c,
        )
    return draw
