"""The charts as data for plots.js, which draws them in the report and on the local page."""

import base64
import math
import zlib
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from ..core.errors import step_text
from ..core.profile import Profile
from ..core.units import DAY_S
from ..writing.names import one_line
from .charts import Chart, Series, charts, colour
from .language import Language
from .time_axis import TimeAxis, time_axis

_MAX_ZOOM_STEPS = 6_000_000
_CARPET_COLOURS = ("#ffffff", "#c7e9b4", "#41b6c4", "#225ea8", "#081d58")


def plot_data(
    profiles: Sequence[Profile], figures: Sequence[str], say: Language, packed: bool = True
) -> dict[str, Any]:
    """Plain enough for JSON. Not `packed`, it is larger and made sooner."""
    axis = time_axis(profiles)
    zoomed = range(len(profiles) if "draws" in figures else 0)
    # Carpets take a whole row each, so they come last.
    others = sorted((figure for figure in figures if figure != "draws"), key="carpet".__eq__)
    ends = (
        start + timedelta(math.ceil(p.days)) for start, p in zip(axis.starts, profiles, strict=True)
    )
    dates = [min(axis.starts).isoformat(), max(ends).isoformat()]
    return {
        "language": say.code,
        "dated": axis.year is not None,
        # In a browser, the year that zooms takes the place of the first days.
        "years": [_year(profiles[k], k, axis, say, packed) for k in zoomed],
        "charts": [_plot(chart, axis, dates) for chart in charts(profiles, others, say)],
        "texts": {
            "title": say("Flow at the tap"),
            "flow": say("Flow (l/h)"),
            "grouped": [say("Highest flow per {}."), say("Drag to zoom in.")],
            "every": [say("Every step is shown."), say("Double-click to zoom out.")],
            "spans": [say("All"), say("Month"), say("Week"), say("Day")],
            "moves": [say("Earlier"), say("Later")],
        },
    }


def _year(
    profile: Profile, number: int, axis: TimeAxis, say: Language, packed: bool
) -> dict[str, Any]:
    name, start = profile.name, axis.starts[number]
    if axis.year and profile.year != start.year:
        name = say("{}, moved to {}", name, start.year)
    for step_s in (60, 600):
        if len(profile.flow_l_per_h) > _MAX_ZOOM_STEPS and step_s > profile.step_s:
            profile = profile.resample(step_s)
    if profile.model and profile.model.step_s != profile.step_s:
        name = say("{}, means over {}", name, step_text(profile.step_s))
    # With the four bytes of the numbers apart from each other, they pack much smaller.
    planes = profile.flow_l_per_h.astype("<f4").view(np.uint8).reshape(-1, 4).T
    return {
        "label": one_line(name),
        "colour": colour(number),
        "start": start.isoformat(),
        "step_s": profile.step_s,
        "flows": base64.b64encode(zlib.compress(planes.tobytes(), 4 if packed else 1)).decode(),
    }


def _plot(chart: Chart, axis: TimeAxis, dates: list[str]) -> dict[str, Any]:
    traces = [_trace(chart, series) for series in chart.series]
    xaxis: dict[str, Any] = {"title": {"text": chart.x_label}}
    yaxis: dict[str, Any] = {"title": {"text": chart.y_label}}
    if chart.figure in ("daily", "carpet"):
        xaxis, eve = {"type": "date", "range": dates}, np.datetime64(axis.new_year) - 1
        for trace, series in zip(traces, chart.series, strict=True):
            trace["x"] = (eve + series.x.astype(np.int64)).astype(str).tolist()
        if max(len(series.x) for series in chart.series) < 8:  # or hours would be marked
            xaxis["dtick"] = DAY_S * 1000
    if chart.figure == "mean-day":
        xaxis |= {"tickvals": list(range(0, 25, 3))}
    if chart.kind == "line":
        xaxis |= {"type": "log", "dtick": 1}
    if chart.kind == "carpet":
        yaxis |= {"dtick": 6, "showgrid": False, "fixedrange": True}
    return {"title": one_line(chart.title), "traces": traces, "xaxis": xaxis, "yaxis": yaxis}


def _trace(chart: Chart, series: Series) -> dict[str, Any]:
    name, x, y, own_colour, dashed = series
    trace: dict[str, Any] = {"meta": one_line(name), "x": x.round(5).tolist()}
    if chart.kind == "carpet":
        return trace | {
            "type": "heatmap",
            "y": list(range(25)),
            "z": y.round(2).tolist(),
            "zmin": 0,
            "zmax": chart.top,
            "colorscale": [[k / 4, shade] for k, shade in enumerate(_CARPET_COLOURS)],
            "colorbar": {"thickness": 10, "outlinewidth": 0, "ticksuffix": " l", "ypad": 0},
        }
    if chart.kind == "bars":
        middles, marker = ((x[1:] + x[:-1]) / 2).tolist(), {"color": own_colour}
        return trace | {"type": "bar", "x": middles, "y": y.round(5).tolist(), "marker": marker}
    steps = chart.kind == "steps"
    line = {"shape": "hv" if steps else "linear", "dash": "dot" if dashed else "solid"}
    return trace | {
        "mode": "lines",
        "line": line | {"color": own_colour, "width": 1.75 if len(y) <= 24 or not steps else 1},
        "y": (np.append(y, y[-1]) if steps else y).round(4).tolist(),
    }
