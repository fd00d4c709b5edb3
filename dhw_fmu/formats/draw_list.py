"""A CSV with one row for each draw."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.as_text import grouped
from ..core.errors import refusal
from ..core.method.flows import FlowGrid
from ..core.method.generator import events
from ..core.model import Model
from ..core.playback import change_points
from ..core.profile import Profile
from ..core.temperatures import mixing_valve
from ..core.units import HOUR_S, WH_PER_L_K
from ..writing.files import Files
from .csv_table import csv_bytes
from .options import WriteOptions

_MAX_DRAWS = 20_000_000
Columns = dict[str, NDArray[Any]]


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    columns = draw_columns(profile).items()
    return {path: csv_bytes(dict(options.unit.converted(*column) for column in columns))}


def check(model: Model, path: Path, options: WriteOptions) -> None:
    _check_count(_expected_count(model))


def _expected_count(model: Model) -> float:
    """Each category's volume over the volume of its mean draw, taken as large as it can be."""
    count = float(len(model.fixed_draws) * model.days)
    for category in model.categories:
        if category.share_percent:
            grid = FlowGrid(category, model.draw_limit_l_per_h)
            draw_l = grid.mean * grid.hours * max(category.size_factors, default=1)
            count += model.daily_volume_l * model.days * category.share_percent / 100 / draw_l
    return count


def _check_count(count: float) -> None:
    if count > _MAX_DRAWS:
        raise refusal(
            "a list holds at most {most} draws, and this model has more. Take fewer days or "
            "households, or write the profile as csv or parquet.",
            most=grouped(_MAX_DRAWS),
        )


def draw_columns(profile: Profile) -> Columns:
    draws = _of_model(profile.model) if profile.model else _of_flows(profile)
    order = np.argsort(draws["start_s"], kind="stable")
    draws = {name: values[order] for name, values in draws.items()}
    start_s = draws.pop("start_s").astype(np.int64)
    volume_l = draws["flow_l_per_h"] * draws["duration_s"] / HOUR_S
    cold_c = profile.cold_temp_c[start_s // profile.step_s]
    # As complex numbers, pairs of temperatures are quick to tell apart.
    pairs, pair_of = np.unique(draws["tap_temp_c"] + 1j * cold_c, return_inverse=True)
    valves = [mixing_valve(pair.real, pair.imag, profile.supply_temp_c) for pair in pairs.tolist()]
    rise_k, supplied, _ = np.array(valves).reshape(-1, 3)[pair_of].T
    derived = {
        "volume_l": volume_l,
        "cold_temp_c": cold_c,
        "energy_kwh": volume_l * rise_k * WH_PER_L_K / 1000,
        "supply_volume_l": volume_l * supplied,
    }
    return {"start": profile.time_stamps()[0] + start_s, **draws, **derived}


def _of_model(model: Model) -> Columns:
    names = ("start_s", "duration_s", "flow_l_per_h", "tap_temp_c", "household", "category")
    parts = [[np.zeros(0, object if name == "category" else np.float64) for name in names]]
    _check_count(_expected_count(model))
    total = 0
    for category, household, tap_c, *series in events(model):
        count = len(series[0])
        total += count
        _check_count(total)
        labels = [np.full(count, tap_c), np.full(count, household + 1.0)]
        parts.append([*series, *labels, np.full(count, category, object)])
    return dict(zip(names, map(np.concatenate, zip(*parts, strict=True)), strict=True))


def _of_flows(profile: Profile) -> Columns:
    """A file does not know its draws, so each stretch of constant flow counts as one."""
    flow, tap_c = profile.flow_l_per_h, profile.tap_temp_c
    starts = change_points([flow, tap_c])
    lengths = np.diff(starts, append=len(flow))[flow[starts] > 0]
    starts = starts[flow[starts] > 0]
    return {
        "start_s": starts * profile.step_s,
        "duration_s": lengths * profile.step_s,
        "flow_l_per_h": flow[starts],
        "tap_temp_c": tap_c[starts],
    }
