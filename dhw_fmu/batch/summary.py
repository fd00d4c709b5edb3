"""A district's summary: each building's figures, as CSV and as xlsx."""

from pathlib import Path
from typing import Any

import numpy as np

from ..analysis.statistics import peak_mean
from ..core.as_text import number_text
from ..core.messages import as_typed
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import HOUR_S, WH_PER_L_K, Floats
from ..formats.csv_table import csv_bytes, decimal_mark
from ..loading.preset_limits import limits_of
from ..writing.files import Files
from ..writing.german_columns import german_header
from ..writing.workbook import MAX_ROWS, xlsx_of_rows

Row = dict[str, Any]

SUMMARY_FILES = ("summary.csv", "summary.xlsx")


def building_row(profile: Profile) -> Row:
    assert profile.model
    row = _row(profile, profile.model.seed, profile.model.households)
    return row | {"volume_basis": str(profile.model.volume_basis)}


def with_limits(row: Row, model: Model) -> Row:
    """Adds the limits of the building's preset, which belong beside its peaks."""
    return row | {"preset_limits": " ".join(map(as_typed, limits_of(model)))}


def sum_row(total: Profile, rows: list[Row], notes: list[str]) -> Row:
    row = _row(total, None, sum(row["households"] for row in rows))
    row["notes"] = " ".join(map(as_typed, [*notes, *total.notes]))
    own_peaks = sum(row["peak_kw"] for row in rows)
    factor = row["peak_kw"] / own_peaks if own_peaks else None
    return row | {"simultaneity_factor": factor, "preset_limits": ""}


def _row(profile: Profile, seed: int | None, households: int) -> Row:
    (heat, kw), flow, step_s = _heat(profile), profile.flow_l_per_h, profile.step_s
    peaks = [_peak_mean(heat, step_s, window_s) for window_s in (600, HOUR_S)]
    total, highest = float(heat.sum()) * step_s / HOUR_S, float(heat.max())
    return {
        "name": profile.name,
        "seed": seed,
        "households": households,
        "volume_l": total if heat is flow else profile.volume_l,
        "energy_kwh": total * kw,
        "peak_l_per_h": highest if heat is flow else profile.peak_l_per_h,
        "peak_kw": highest * kw,
        "peak_10min_kw": peaks[0] and peaks[0] * kw,
        "peak_60min_kw": peaks[1] and peaks[1] * kw,
        "simultaneity_factor": None,
        "notes": " ".join(map(as_typed, profile.notes)),
        "circulation_kwh": 0.0 if profile.circulation_w is None else profile.circulation_kwh,
        "volume_basis": "",
    }


def _heat(profile: Profile) -> tuple[Floats, float]:
    """The heat flow in some unit, and that unit in kW. Mostly the flow itself will do."""
    (tap_c, flow), *others = profile.tap_flows
    cold_c = profile.daily_cold_temp_c
    if others or np.ptp(cold_c) or profile.summed_heat_w is not None:
        return profile.heat_flow_w, 1e-3
    return flow, max(tap_c - float(cold_c[0]), 0) * WH_PER_L_K / 1000


def _peak_mean(values: Floats, step_s: int, window_s: int) -> float | None:
    """A window lies within two neighbouring blocks of its length, so few can hold the peak."""
    length = window_s // step_s
    if length < 2 or len(values) % length:
        return peak_mean(values, step_s, window_s)
    blocks = values.reshape(-1, length)
    sums = np.einsum("ij->i", blocks)
    pairs = np.flatnonzero(sums[:-1] + sums[1:] >= sums.max())
    if not len(pairs) or len(pairs) > len(sums) / 3:
        return peak_mean(values, step_s, window_s)
    apart = np.hstack([blocks[pairs], blocks[pairs + 1], np.zeros((len(pairs), length))])
    return peak_mean(apart.ravel(), step_s, window_s)


def summary_files(rows: list[Row], folder: Path, style: str) -> Files:
    """A CSV opens right in either English or German Excel, and the workbook in both."""
    cells = [[round(v, 4) if isinstance(v, float) else v for v in row.values()] for row in rows]
    decimal = decimal_mark(style)
    texts = [
        [
            cell or "" if cell is None or isinstance(cell, str) else number_text(cell, decimal)
            for cell in row
        ]
        for row in cells
    ]
    columns = dict(zip(rows[0], np.array(texts, object).T, strict=True))
    headers = list(map(german_header, rows[0]) if style == "csv-deutsch" else rows[0])
    workbook = xlsx_of_rows([headers, *cells[1 - MAX_ROWS :]], "summary")
    contents = csv_bytes(columns, style), [workbook]
    return {folder / name: content for name, content in zip(SUMMARY_FILES, contents, strict=True)}
