"""Draws the report's charts as one static figure, with Matplotlib."""

import io
import threading
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ..core.messages import Numeral
from .charts import Chart
from .language import as_label

_STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,  # a $ in a user's name stays a $
    "axes.spines.top": False,
    "axes.spines.right": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "dhw-fmu",
}
_STYLE_LOCK = threading.RLock()  # Matplotlib has one style for all threads


def matplotlib_figure(charts: Sequence[Chart], language: str = "en", dpi: int = 100) -> Any:
    import matplotlib
    from matplotlib.figure import Figure

    columns = min(2, len(charts))
    rows = -(-len(charts) // columns)
    with _STYLE_LOCK, matplotlib.rc_context(_STYLE):
        figure: Any = Figure((5.5 * columns, 3.2 * rows), dpi=dpi, layout="constrained")
        for place, chart in enumerate(charts, 1):
            _draw(figure.add_subplot(rows, columns, place), chart, language)
    # So that a notebook shows it even where pyplot has never been loaded
    figure._repr_png_ = partial(_saved, figure, "png")
    return figure


def static_figure(charts: Sequence[Chart], file_type: str, language: str) -> bytes:
    """`file_type` is png, svg or pdf."""
    return _saved(matplotlib_figure(charts, language, dpi=200), file_type)


def _saved(figure: Any, file_type: str) -> bytes:
    import matplotlib

    content = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_type)
    with _STYLE_LOCK, matplotlib.rc_context(_STYLE):
        figure.savefig(content, format=file_type, metadata=undated)
    return content.getvalue()


def _tick_label(language: str, value: float, _place: int | None) -> str:
    return as_label(Numeral(f"{value:.10g}"), language)


def _draw(axes: Any, chart: Chart, language: str) -> None:
    labels = {"title": chart.title, "xlabel": chart.x_label, "ylabel": chart.y_label}
    axes.set(**{place: as_label(text, language) for place, text in labels.items()})
    if chart.kind == "carpet":
        _, days, litres, *_ = chart.series[0]
        extent = (days[0], days[-1], 0, 24)
        image = axes.imshow(
            litres, "YlGnBu", origin="lower", aspect="auto", extent=extent, interpolation="nearest"
        )
        axes.set_yticks(range(0, 25, 6))
        image.set_clim(0, chart.top)
        axes.figure.colorbar(image, label="l", extend="max")
        return
    handles, below = [], np.zeros(len(chart.series[0].y)) if chart.series else 0
    for _, x, y, colour, style in chart.series:
        dashes = "--" if style == "dotted" else "-"
        if style == "band":
            handles.append(axes.fill_between(x, *y, color=colour, alpha=0.2, linewidth=0))
        elif style == "point":
            handles += axes.plot(x, y, "o", color=colour, clip_on=False)
        elif chart.kind == "curves":
            width = 3 if style == "bold" else None
            handles += axes.plot(x, y, color=colour, linestyle=dashes, linewidth=width)
        elif chart.kind == "line":
            handles += axes.semilogx(x, y, color=colour)
            axes.xaxis.set_minor_formatter("")
        elif chart.kind == "bars":
            handles.append(axes.stairs(below + y, x, baseline=below, fill=True, color=colour))
            below = below + y
        else:
            handles.append(axes.stairs(y, x, color=colour, linestyle=dashes))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(partial(_tick_label, language))
    axes.margins(x=0)
    axes.set_ylim(bottom=0)
    names = [as_label(series.name, language) for series in chart.series]
    axes.legend(handles, names, frameon=False)
