"""The charts as data for plots.js, which draws them in the report and on the local page."""

import base64
import math
import zlib
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from ..core.as_text import step_text
from ..core.messages import Message
from ..core.profile import Profile
from ..core.steps import daily_sums
from ..core.units import DAY_S
from .charts import FLOW, Chart, Series, charts, colour
from .language import as_label
from .names import title_of
from .time_axis import TimeAxis, time_axis

_MAX_ZOOM_STEPS = 6_000_000
_CARPET_COLOURS = ("#ffffff", "#c7e9b4", "#41b6c4", "#225ea8", "#081d58")
_BY_DAY = ("daily", "carpet")
_WEEK_IN_USE = 0.8  # of the mean week's volume
# What year.js says. It puts a length of time in place of {}.
_TEXTS = {
    "title": [Message("Flow at the tap")],
    "flow": [FLOW],
    "every": [Message("Every time step is shown.")],
    "daily": [Message("Each dot is the highest flow of a day.")],
    "grouped": [Message("The highest flow in every {span} is shown.", span="{}")],
    "hint": [Message("Drag to zoom in, and double-click to see all.")],
    "spans": [Message("All"), Message("Month"), Message("Week"), Message("Day")],
    "moves": [Message("Earlier"), Message("Later")],
}


def plot_data(
    profiles: Sequence[Profile], figures: Sequence[str], language: str, packed: bool = True
) -> dict[str, Any]:
    """Plain enough for JSON. Not `packed`, it is made sooner but may be larger."""
    axis = time_axis(profiles)
    zoomed = range(len(profiles) if "draws" in figures else 0)
    # Carpets take a whole row each, so they come last.
    others = sorted((figure for figure in figures if figure != "draws"), key="carpet".__eq__)
    ends = [
        start + timedelta(math.ceil(p.days)) for start, p in zip(axis.starts, profiles, strict=True)
    ]
    dates = [min(axis.starts), max(ends)]
    return {
        "language": language,
        "dated": axis.year is not None,
        "opening": _opening_day(profiles[0], axis, min(ends)).isoformat(),
        # In a browser, the year that zooms takes the place of the first days.
        "years": [_year(profiles[k], k, axis, language, packed) for k in zoomed],
        "charts": [
            _dated(plot(chart, language), axis, dates)
            if chart.figure in _BY_DAY
            else plot(chart, language)
            for chart in charts(profiles, others)
        ],
        "texts": {
            name: [as_label(text, language) for text in texts] for name, texts in _TEXTS.items()
        },
    }


def _opening_day(profile: Profile, axis: TimeAxis, first_end: date) -> date:
    """The Monday of the first week in which all sources have data and the building is in use."""
    daily_l = daily_sums(profile.flow_l_per_h, profile.step_s)
    begun = max(axis.starts)
    first_monday = (begun - axis.starts[0]).days + -begun.weekday() % 7
    for day in range(first_monday, (first_end - axis.starts[0]).days - 6, 7):
        if daily_l[day : day + 7].mean() >= _WEEK_IN_USE * daily_l.mean():
            return axis.starts[0] + timedelta(day)
    return begun


def _year(
    profile: Profile, number: int, axis: TimeAxis, language: str, packed: bool
) -> dict[str, Any]:
    name, start = title_of(profile), axis.starts[number]
    if axis.year and profile.year != start.year:
        name = Message("{name}, moved to {year}", name=name, year=start.year)
    for step_s in (60, 600):
        if len(profile.flow_l_per_h) > _MAX_ZOOM_STEPS and step_s > profile.step_s:
            profile = profile.resample(step_s)
    if profile.model and profile.model.step_s != profile.step_s:
        name = Message("{name}, means over {step}", name=name, step=step_text(profile.step_s))
    # With the four bytes of the numbers apart from each other, they pack much smaller.
    planes = profile.flow_l_per_h.astype("<f4").view(np.uint8).reshape(-1, 4).T
    packer = zlib.compressobj(4) if packed else zlib.compressobj(1, strategy=zlib.Z_RLE)
    return {
        "label": as_label(name, language),
        "colour": colour(number),
        "start": start.isoformat(),
        "step_s": profile.step_s,
        "flows": base64.b64encode(packer.compress(planes.tobytes()) + packer.flush()).decode(),
    }


def _dated(plotted: dict[str, Any], axis: TimeAxis, dates: list[date]) -> dict[str, Any]:
    """With dates in place of the days of the year."""
    xaxis: dict[str, Any] = {"type": "date", "range": [day.isoformat() for day in dates]}
    if dates[1] - dates[0] < timedelta(7):  # or hours would be marked
        xaxis["dtick"] = DAY_S * 1000
    traces = []
    for trace in plotted["traces"]:
        days = (np.array(trace["x"], np.int64) - 1).astype("timedelta64[D]")
        traces.append(trace | {"x": (np.datetime64(axis.new_year) + days).astype(str).tolist()})
    return plotted | {"traces": traces, "xaxis": xaxis}


def plot(chart: Chart, language: str) -> dict[str, Any]:
    traces = [
        _trace(chart, series) | {"meta": as_label(series.name, language)} for series in chart.series
    ]
    xaxis: dict[str, Any] = {"title": {"text": as_label(chart.x_label, language)}}
    yaxis: dict[str, Any] = {"title": {"text": as_label(chart.y_label, language)}}
    if chart.kind == "curves":
        xaxis |= {"rangemode": "tozero", "showgrid": True, "hoverformat": ",.4~r"}
    if chart.figure == "design-day" and chart.series[0].x[-1] <= 48:
        xaxis |= {"dtick": 3}
    if chart.figure == "mean-day":
        xaxis |= {"tickvals": list(range(0, 25, 3))}
    if chart.kind == "line":
        xaxis |= {"type": "log", "dtick": 1}
    if chart.kind == "carpet":
        yaxis |= {"dtick": 6, "showgrid": False, "fixedrange": True}
    title = as_label(chart.title, language)
    return {"title": title, "traces": traces, "xaxis": xaxis, "yaxis": yaxis}


def _trace(chart: Chart, series: Series) -> dict[str, Any]:
    _, x, y, own_colour, style = series
    trace: dict[str, Any] = {"x": x.round(5).tolist()}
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
    if style == "band":  # along its lower edge, and back along the upper
        outline = {
            "x": [*x.tolist(), *x[::-1].tolist()],
            "y": [*y[0].tolist(), *y[1, ::-1].tolist()],
        }
        return outline | {"mode": "none", "fill": "toself", "fillcolor": f"{own_colour}33"}
    if style == "point":
        dot = {"color": own_colour, "size": 11}
        return trace | {"mode": "markers", "y": y.tolist(), "marker": dot, "cliponaxis": False}
    steps = chart.kind == "steps"
    line = {"shape": "hv" if steps else "linear", "dash": "dot" if style == "dotted" else "solid"}
    width = 1.75 if len(y) <= 24 or not steps else 1
    return trace | {
        "mode": "lines",
        "line": line | {"color": own_colour, "width": 4 if style == "bold" else width},
        "y": (np.append(y, y[-1]) if steps else y).round(4).tolist(),
    }
