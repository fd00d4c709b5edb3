"""The report: one HTML page that works offline, drawn by plotly.js."""

import base64
import json
import zlib
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from ..core.profile import Profile
from ..loading.model_toml import render_toml
from ..loading.models import portable_settings
from ..writing.names import one_line
from ..writing.summary import figure_text
from .charts import Chart, carpet_top, charts, colour
from .statistics import LABELS, key_figures

_MAX_ZOOM_STEPS = 6_000_000


def report_page(profiles: Sequence[Profile], figures: Sequence[str]) -> bytes:
    from plotly.offline import get_plotlyjs

    data = {
        # On the page, the zooming year takes the place of the first days.
        "years": [_year(p, colour(k)) for k, p in enumerate(profiles) if "draws" in figures],
        "charts": [
            _plot(chart) for chart in charts(profiles, [f for f in figures if f != "draws"])
        ],
    }
    folder = Path(__file__).parent
    page = Template((folder / "report.html").read_text(encoding="utf-8")).substitute(
        title=escape(one_line(", ".join(profile.name for profile in profiles))),
        figures=_figure_table(profiles),
        models="\n".join(map(_origin, profiles)),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        plotly=get_plotlyjs(),
        script=(folder / "report.js").read_text(encoding="utf-8"),
    )
    return page.encode()


def _label(text: str) -> str:
    """plotly.js reads tags in its labels."""
    return escape(one_line(text), quote=False)


def _figure_table(profiles: Sequence[Profile]) -> str:
    figures = [key_figures(profile) for profile in profiles]
    names = "".join(f"<th>{escape(profile.name)}</th>" for profile in profiles)
    rows = [f"<tr><th></th>{names}</tr>"]
    for key, label in LABELS.items():
        cells = "".join(f"<td>{figure_text(own[key])}</td>" for own in figures)
        rows.append(f"<tr><th>{escape(label).replace('degC', '°C')}</th>{cells}</tr>")
    return "\n".join(rows)


def _origin(profile: Profile) -> str:
    text = render_toml(portable_settings(profile.model)) if profile.model else "Read from a file."
    notes = "".join(f"<p>{escape(note)}</p>" for note in profile.notes)
    heading = f"<summary>{escape(profile.name)}</summary>"
    return f"<details>{heading}{notes}<pre>{escape(text)}</pre></details>"


def _year(profile: Profile, own_colour: str) -> dict[str, Any]:
    for step_s in (60, 600):
        if len(profile.flow_l_per_h) > _MAX_ZOOM_STEPS and step_s > profile.step_s:
            profile = profile.resample(step_s)
    # With the four bytes of the numbers apart from each other, they pack much smaller.
    planes = profile.flow_l_per_h.astype("<f4").view(np.uint8).reshape(-1, 4).T
    return {
        "name": _label(profile.name),
        "colour": own_colour,
        "start": str(profile.time_stamps()[0]),
        "step_s": profile.step_s,
        "flows": base64.b64encode(zlib.compress(planes.tobytes(), 4)).decode(),
    }


def _plot(chart: Chart) -> dict[str, Any]:
    traces = []
    for name, x, y, own_colour, dashed in chart.series:
        trace: dict[str, Any] = {"name": _label(name), "x": x.round(5).tolist()}
        if chart.kind == "carpet":
            trace |= {"type": "heatmap", "y": list(range(25)), "z": y.round(2).tolist()}
            trace |= {
                "colorscale": "YlGnBu",
                "reversescale": True,
                "zmin": 0,
                "zmax": carpet_top(y),
            }
        elif chart.kind == "bars":
            trace |= {"type": "bar", "x": ((x[1:] + x[:-1]) / 2).tolist(), "y": y.round(5).tolist()}
            trace["marker"] = {"color": own_colour}
        else:
            steps = chart.kind == "steps"
            line = {"shape": "hv" if steps else "linear", "dash": "dot" if dashed else "solid"}
            trace |= {"mode": "lines", "line": line | {"color": own_colour, "width": 1.5}}
            trace["y"] = (np.append(y, y[-1]) if steps else y).round(4).tolist()
        traces.append(trace)
    return {
        "title": _label(chart.title),
        "traces": traces,
        "xaxis": {
            "title": {"text": chart.x_label},
            "type": "log" if chart.kind == "line" else "linear",
        },
        "yaxis": {"title": {"text": chart.y_label}}
        | ({"dtick": 6} if chart.kind == "carpet" else {}),
    }
