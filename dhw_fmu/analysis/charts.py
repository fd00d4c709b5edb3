"""What the report shows, apart from how it is drawn."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.playback import change_points
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S, Floats
from .language import ENGLISH, Language
from .statistics import draw_flows, duration_curve, hourly_volumes_l, mean_days
from .time_axis import time_axis

FIGURES = ("draws", "mean-day", "daily", "duration", "carpet", "histogram")
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#f0e442")
_FIRST_DAYS = 3
# The kind, the title and the axes' labels.
_OVERLAID = {
    "draws": ("steps", "The first days", "Hours from the start", "Flow (l/h)"),
    "mean-day": ("steps", "Mean day", "Hour (standard time)", "Mean flow (l/h)"),
    "daily": ("steps", "Daily volumes", "Day of the year", "Volume (l)"),
    "duration": ("line", "Duration curve", "Hours with this flow or more", "Flow (l/h)"),
}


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
    top: float | None = None  # of a carpet's colour scale


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def charts(
    profiles: Sequence[Profile], figures: Sequence[str], say: Language = ENGLISH
) -> Iterator[Chart]:
    """Sources are overlaid, except that each has its own carpet and histogram."""
    first_days = time_axis(profiles).first_days
    for figure in figures:
        if figure == "carpet":
            yield from _carpets(profiles, first_days, say)
        elif figure == "histogram":
            yield from (_histogram(profile, say) for profile in profiles)
        else:
            kind, *labels = _OVERLAID[figure]
            series = [
                one._replace(colour=colour(number))
                for number, profile in enumerate(profiles)
                for one in _series(figure, profile, first_days[number], say)
            ]
            title, x_label, y_label = (say(label) for label in labels)
            yield Chart(figure, kind, title, x_label, y_label, series)


def _edges(first: float, count: int, width: float = 1) -> Floats:
    return first + np.arange(count + 1, dtype=np.float64) * width


def _series(figure: str, profile: Profile, first_day: int, say: Language) -> list[Series]:
    if figure == "mean-day":
        return [
            Series(f"{profile.name}, {say(kind)}", _edges(0, 24), flows, dashed=kind == "weekend")
            for kind, flows in mean_days(profile).items()
        ]
    if figure == "daily":
        volumes = hourly_volumes_l(profile).sum(axis=1)
        return [Series(profile.name, _edges(first_day, len(volumes)), volumes)]
    if figure == "duration":
        return [Series(profile.name, *duration_curve(profile))]
    flow = profile.flow_l_per_h[: _FIRST_DAYS * DAY_S // profile.step_s]
    starts = change_points([flow])
    hours = np.append(starts, len(flow)) * profile.step_s / HOUR_S
    return [Series(profile.name, hours, flow[starts])]


def _carpet_top(litres: Floats) -> float:
    """The end of the colour scale. A few baths would otherwise leave all other hours pale."""
    return float(np.percentile(litres[litres > 0], 99))


def _carpets(profiles: Sequence[Profile], first_days: list[int], say: Language) -> Iterator[Chart]:
    """All on one scale, so that a colour means the same in each."""
    tables = list(map(hourly_volumes_l, profiles))
    top = max((_carpet_top(hours) for hours in tables if hours.any()), default=1.0)
    labels = say("Day of the year"), say("Hour (standard time)")
    for profile, first_day, hours in zip(profiles, first_days, tables, strict=True):
        series = Series(profile.name, _edges(first_day, len(hours)), hours.T)
        title = say("Litres in each hour: {}", profile.name)
        yield Chart("carpet", "carpet", title, *labels, [series], top)


def _histogram(profile: Profile, say: Language) -> Chart:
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
    y_label = say("Draws a day") if profile.model else say("Steps a day")
    title = say("Flows: {}", profile.name)
    return Chart("histogram", "bars", title, say("Flow (l/h)"), y_label, series)
