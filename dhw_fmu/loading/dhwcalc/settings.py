"""DHWcalc's settings, from its log or its ini file, as a model's."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...core.day_shape import MINUTES, interval_label
from ...core.errors import InputError
from ...core.model import Settings
from ...core.settings.fields import check_shares
from .. import presets
from ..model_toml import parse_toml

FOUR_NAMES = ("short", "medium", "bath", "shower")
SHAPE_KEY = "dhwcalc.daily_shape"


class Imported(NamedTuple):
    settings: Settings
    notes: list[str]


class Period(NamedTuple):
    start_min: int
    end_min: int
    share_percent: float


def category_names(count: int) -> Sequence[str]:
    return {1: ("draw",), 4: FOUR_NAMES}.get(count) or [f"cat{k + 1}" for k in range(count)]


def flow_settings(
    step_s: int, rows: Sequence[Sequence[float]], least: float, most: float
) -> Settings:
    """Each row is a category's share, mean flow, sigma, and duration in minutes."""
    categories = {
        name: {
            "share_percent": share,
            "mean_flow_l_per_h": mean,
            "sigma_l_per_h": sigma,
            "duration_s": round(minutes * 60),
            "min_flow_l_per_h": least,
        }
        for name, (share, mean, sigma, minutes) in zip(category_names(len(rows)), rows, strict=True)
    }
    durations = [round(row[3] * 60) for row in rows]
    return {
        "step_s": step_s,
        # DHWcalc starts draws on its steps, which are whole minutes.
        "draw_grid_s": math.gcd(60 if step_s % 60 else step_s, *durations),
        "max_flow_l_per_h": most,
        "categories": categories,
    }


def add_step_functions(imported: Imported, days: dict[str, list[Period]]) -> None:
    """Move the ends to the next full hour and keep each period's density, as DHWcalc does."""
    shapes: dict[str, dict[str, float]] = {}
    moved = []
    for day, periods in days.items():
        check_shares([p.share_percent for p in periods], f"the shares of the {day} periods", 0.5)
        moved_here = [p for p in periods if p.start_min % 60 or p.end_min % 60]
        shares: dict[str, float] = {}
        for start, end, share in periods:
            length = (end - start) % MINUTES or (MINUTES if len(periods) == 1 else 0)
            new_start, new_end = (-(-minute // 60) * 60 for minute in (start, start + length))
            if new_end > new_start:
                label = interval_label(new_start % MINUTES, new_end % MINUTES)
                shares[label] = share * (new_end - new_start) / length
        total = math.fsum(shares.values())
        if moved_here and total:
            shares = {label: round(share * 100 / total, 1) for label, share in shares.items()}
        shapes[day] = shares
        moved += [minute for period in moved_here for minute in period[:2] if minute % 60]
    imported.settings["daily_shape"] = shapes
    if moved:
        times = ", ".join(f"{minute // 60:02}:{minute % 60:02}" for minute in sorted(set(moved)))
        imported.notes.append(
            f"As in DHWcalc's output, interval ends move to the next full hour: {times}."
        )


def add_task26_curves(imported: Imported) -> None:
    categories = imported.settings["categories"]
    if tuple(categories) != FOUR_NAMES:
        raise InputError("the Task 26 curves need four categories, in DHWcalc too.")
    task26 = parse_toml(presets.text("task26-1min"))
    imported.settings["daily_shape"] = task26["daily_shape"]
    for name in ("bath", "shower"):
        categories[name]["daily_shape"] = task26["categories"][name]["daily_shape"]
    imported.notes.append("The widths and heights of the Task 26 curves are assumed.")


def given(overrides: dict[str, Any], *keys: str) -> bool:
    """Whether --set supplies one of these keys or a part of it."""
    return any(f"{name}.".startswith(f"{key}.") for name in overrides for key in keys)
