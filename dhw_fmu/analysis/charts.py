"""What the report shows, apart from how it is drawn and in which language."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.messages import Message, at, joined
from ..core.playback import change_points
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S, Floats
from .names import category_name, title_of
from .statistics import draw_flows, duration_curve, hourly_volumes_l, mean_days, recorded_days
from .time_axis import time_axis

FIGURES = ("draws", "mean-day", "daily", "duration", "carpet", "histogram")
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#f0e442")
FLOW = Message("Flow (l/h)")
_FIRST_DAYS = 3
_HOUR, _DAY = Message("Hour (standard time)"), Message("Day of the year")
_DAY_KINDS = {"weekday": Message("Monday to Friday"), "weekend": Message("Weekend")}
# The kind, the title and the axes' labels.
_OVERLAID = {
    "draws": ("steps", Message("The first days"), Message("Hours from the start"), FLOW),
    "mean-day": ("steps", Message("Mean day"), _HOUR, Message("Mean flow (l/h)")),
    "daily": ("steps", Message("Daily volumes"), _DAY, Message("Volume (l)")),
    "duration": ("line", Message("Duration curve"), Message("Hours with this flow or more"), FLOW),
}


class Series(NamedTuple):
    name: str
    x: Floats  # for steps and bars, the edges: one more than y
    y: Floats  # for a carpet, one row for each hour; for a band, its lower and upper edge
    colour: str = COLOURS[0]
    style: str = "solid"  # or dotted; among curves also bold, band or point


class Chart(NamedTuple):
    figure: str
    kind: str  # steps, curves, line (on a logarithmic x axis), bars (stacked) or carpet
    title: str
    x_label: str
    y_label: str
    series: list[Series]
    top: float | None = None  # of a carpet's colour scale


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def charts(profiles: Sequence[Profile], figures: Sequence[str]) -> Iterator[Chart]:
    """Sources are overlaid, except that each has its own carpet and histogram."""
    first_days, several = time_axis(profiles).first_days, len(profiles) > 1
    for figure in figures:
        if figure == "carpet":
            yield from _carpets(profiles, first_days)
        elif figure == "histogram":
            yield from (_histogram(profile, several) for profile in profiles)
        else:
            series = [
                one._replace(colour=colour(number))
                for number, profile in enumerate(profiles)
                for one in _series(figure, profile, first_days[number], several)
            ]
            yield Chart(figure, *_OVERLAID[figure], series)


def _edges(first: float, count: int, width: float = 1) -> Floats:
    return first + np.arange(count + 1, dtype=np.float64) * width


def _series(figure: str, profile: Profile, first_day: int, several: bool) -> list[Series]:
    name = title_of(profile)
    if figure == "mean-day":
        return [
            Series(
                joined([name, _DAY_KINDS[kind]]) if several else _DAY_KINDS[kind],
                _edges(0, 24),
                flows,
                style="dotted" if kind == "weekend" else "solid",
            )
            for kind, flows in mean_days(profile).items()
        ]
    if figure == "daily":
        days = recorded_days(profile)
        volumes = hourly_volumes_l(profile)[days].sum(axis=1)
        return [Series(name, _edges(first_day + days.start, len(volumes)), volumes)]
    if figure == "duration":
        return [Series(name, *duration_curve(profile))]
    flow = profile.flow_l_per_h[: _FIRST_DAYS * DAY_S // profile.step_s]
    starts = change_points([flow])
    hours = np.append(starts, len(flow)) * profile.step_s / HOUR_S
    return [Series(name, hours, flow[starts])]


def _titled(title: str, profile: Profile, several: bool) -> str:
    return at(title, title_of(profile)) if several else title


def _carpet_top(litres: Floats) -> float:
    """The end of the colour scale. A few baths would otherwise leave all other hours pale."""
    return float(np.percentile(litres[litres > 0], 99))


def _carpets(profiles: Sequence[Profile], first_days: list[int]) -> Iterator[Chart]:
    """All on one scale, so that a colour means the same in each."""
    tables = list(map(hourly_volumes_l, profiles))
    top = max((_carpet_top(hours) for hours in tables if hours.any()), default=1.0)
    for profile, first_day, hours in zip(profiles, first_days, tables, strict=True):
        series = Series(title_of(profile), _edges(first_day, len(hours)), hours.T)
        title = _titled(Message("Litres in each hour"), profile, len(profiles) > 1)
        yield Chart("carpet", "carpet", title, _DAY, _HOUR, [series], top)


def _histogram(profile: Profile, several: bool) -> Chart:
    flows = draw_flows(profile)
    top = max((float(values.max()) for values, _ in flows.values() if len(values)), default=1)
    # Bins of whole flow steps, or a grid of 6 or 12 l/h would show as a comb.
    width = 12 * np.ceil(top / 600) if top > 150 else np.ceil(top / 50)
    edges = _edges(0, int(top // width) + 1, width)
    series = []
    for number, (name, (values, counts)) in enumerate(flows.items()):
        daily_counts = np.histogram(values, edges, weights=counts)[0] / profile.covered_days
        series.append(Series(category_name(name), edges, daily_counts, colour(number)))
    y_label = Message("Draws a day") if profile.model else Message("Steps a day")
    title = _titled(Message("How often each flow occurs"), profile, several)
    return Chart("histogram", "bars", title, FLOW, y_label, series)
