"""What the report shows, apart from how it is drawn."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.playback import change_points
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S, Floats
from .statistics import draw_flows, duration_curve, hourly_volumes_l, mean_days

FIGURES = ("draws", "mean-day", "daily", "duration", "carpet", "histogram")
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#f0e442")
_FIRST_DAYS = 3


class Series(NamedTuple):
    name: str
    x: Floats  # for steps and bars, the edges: one more than y
    y: Floats  # for a carpet, one row for each hour
    colour: str = COLOURS[0]
    dashed: bool = False


class Chart(NamedTuple):
    figure: str
    kind: str  # steps, line (on a logarithmic x axis), bars (stacked) or carpet
    title: str
    x_label: str
    y_label: str
    series: list[Series]


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def charts(profiles: Sequence[Profile], figures: Sequence[str]) -> Iterator[Chart]:
    """Sources are overlaid, except that each has its own carpet and histogram."""
    overlaid = {
        "draws": ("steps", "The first days", "Hours from the start", "Flow (l/h)", _first_days),
        "mean-day": ("steps", "Mean day", "Hour (standard time)", "Mean flow (l/h)", _mean_days),
        "daily": ("steps", "Daily volumes", "Day of the year", "Volume (l)", _daily_volumes),
        "duration": (
            "line",
            "Duration curve",
            "Hours with this flow or more",
            "Flow (l/h)",
            _duration,
        ),
    }
    for figure in figures:
        if figure in overlaid:
            kind, title, x_label, y_label, series_of = overlaid[figure]
            series = [
                one._replace(colour=colour(number))
                for number, profile in enumerate(profiles)
                for one in series_of(profile)
            ]
            yield Chart(figure, kind, title, x_label, y_label, series)
        else:
            yield from map(_carpet if figure == "carpet" else _histogram, profiles)


def _edges(first: float, count: int, width: float = 1) -> Floats:
    return first + np.arange(count + 1, dtype=np.float64) * width


def _first_days(profile: Profile) -> list[Series]:
    flow = profile.flow_l_per_h[: _FIRST_DAYS * DAY_S // profile.step_s]
    starts = change_points([flow])
    return [
        Series(profile.name, np.append(starts, len(flow)) * profile.step_s / HOUR_S, flow[starts])
    ]


def _mean_days(profile: Profile) -> list[Series]:
    return [
        Series(f"{profile.name}, {kind}", _edges(0, 24), flows, dashed=kind == "weekend")
        for kind, flows in mean_days(profile).items()
    ]


def _daily_volumes(profile: Profile) -> list[Series]:
    volumes = hourly_volumes_l(profile).sum(axis=1)
    return [Series(profile.name, _edges(profile.start_day, len(volumes)), volumes)]


def _duration(profile: Profile) -> list[Series]:
    return [Series(profile.name, *duration_curve(profile))]


def carpet_top(litres: Floats) -> float:
    """The end of the colour scale. A few baths would otherwise leave all other hours pale."""
    return float(np.percentile(litres[litres > 0], 99)) if litres.any() else 1.0


def _carpet(profile: Profile) -> Chart:
    hours = hourly_volumes_l(profile)
    series = Series(profile.name, _edges(profile.start_day, len(hours)), hours.T)
    title = f"Litres in each hour: {profile.name}"
    return Chart("carpet", "carpet", title, "Day of the year", "Hour (standard time)", [series])


def _histogram(profile: Profile) -> Chart:
    flows = draw_flows(profile)
    top = max((float(values.max()) for values, _ in flows.values() if len(values)), default=1)
    # Bins of whole flow steps, or a grid of 6 or 12 l/h would show as a comb.
    width = 12 * np.ceil(top / 600) if top > 150 else np.ceil(top / 50)
    edges = _edges(0, int(top // width) + 1, width)
    series = [
        Series(
            name, edges, np.histogram(values, edges, weights=counts)[0] / profile.days, colour(k)
        )
        for k, (name, (values, counts)) in enumerate(flows.items())
    ]
    y_label = "Draws a day" if profile.model else "Steps a day"
    return Chart("histogram", "bars", f"Flows: {profile.name}", "Flow (l/h)", y_label, series)
