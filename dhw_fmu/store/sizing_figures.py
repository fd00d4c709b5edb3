"""A sizing as the keys of `store-size --json`."""

import math
from typing import Any

from .design import rounded_up
from .sizing import RESERVE_PERCENT, Sizing, design_volume_l
from .verdict import is_recommended


def figures(result: Sizing) -> dict[str, Any]:
    brief, profile = result.brief, result.profile
    sought, needs_key, design_l = "heater_power_w", "needed_heater_powers_w", result.volume_l
    if not brief.seeks_power:
        sought, needs_key = "volume_l", "needed_volumes_l"
        design_l = design_volume_l(result.needs, result.is_random)
    given = {"volume_l": brief.volume_l, "heater_power_w": brief.heater_power_w}
    recommended = is_recommended(result)
    found: dict[str, Any] = {
        "design_volume_l": _finite(design_l),
        "design_heater_power_w": result.power_w,
        **(result.ideal or given),
        "years": len(result.needs),
        "enough_years": result.enough_years,
        needs_key: [_finite(rounded_up(need, 4)) for need in result.needs],
        "margin_percent": brief.margin_percent,
        "assumptions": {
            "usable_percent": brief.usable_percent,
            "reserve_percent": RESERVE_PERCENT if result.is_random else 0,
            "blocked": brief.blocked_texts,
            "circulation_kwh": profile.circulation_kwh,
            "set_temp_c": brief.set_temp_c,
            "band_k": brief.band_k,
            "cold_temp_c": float(profile.daily_cold_temp_c.max()),
            "loss_w": _finite(result.loss_w),
        },
    }
    found["recommended_volume_l"] = result.shown_volume_l if recommended else None
    found["recommended_heater_power_w"] = result.shown_power_w if recommended else None
    if result.din_4708 is not None:
        found[f"din_4708_design_{sought}"] = _finite(result.din_4708)
    if result.curve:
        found["curve"] = [point._asdict() for point in result.curve]
    return found


def _finite(size: float) -> float | None:
    return size if math.isfinite(size) else None
