"""What was modelled and the key figures, as HTML for the report and the local page."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape

from ..core.calendar import first_date
from ..core.errors import grouped, step_text
from ..core.model import Model
from ..core.profile import Profile
from ..loading import presets
from ..writing.names import one_line
from ..writing.summary import amount, figure_text
from .charts import colour
from .language import Language
from .statistics import LABELS

Figures = Mapping[str, float | None]

# The demand, its energy, and the peaks that size a pipe, a heat exchanger and a heater.
LEADING = ("daily_volume_l", "energy_kwh", "peak_l_per_h", "peak_10min_l_per_h", "peak_60min_kw")


def sources_html(profiles: Sequence[Profile], figures: Sequence[Figures], say: Language) -> str:
    """For each source its name, and what it stands for."""
    parts = []
    for number, (profile, own) in enumerate(zip(profiles, figures, strict=True)):
        facts = "".join(
            f"<div><dt>{escape(label)}</dt><dd>{escape(text)}</dd></div>"
            for label, text in _facts(profile, own, say)
        )
        name = f"<h3>{_mark(number, len(profiles))}{escape(one_line(profile.name))}</h3>"
        parts.append(f'<div class="source">{name}<dl class="facts">{facts}</dl></div>')
    return f"<div>{''.join(parts)}</div>"


def leading_html(figures: Sequence[Figures], say: Language) -> str:
    cards = []
    for key in LEADING:
        label, unit = _label_and_unit(key, say)
        values = "".join(
            f"<dd>{_mark(number, len(figures))}{_rounded(own[key], unit, say)}</dd>"
            for number, own in enumerate(figures)
        )
        cards.append(f'<div data-figure="{key}"><dt>{label}</dt>{values}</div>')
    return f'<dl class="leading">{"".join(cards)}</dl>'


def table_html(profiles: Sequence[Profile], figures: Sequence[Figures], say: Language) -> str:
    names = "".join(f'<th scope="col">{escape(one_line(p.name))}</th>' for p in profiles)
    rows = [f"<thead><tr><td></td>{names}<td></td></tr></thead>"]
    for key in LABELS:
        label, unit = _label_and_unit(key, say)
        cells = "".join(f"<td>{say.number(figure_text(own[key]))}</td>" for own in figures)
        rows.append(f'<tr><th scope="row">{label}</th>{cells}<td>{unit}</td></tr>')
    return '<table class="figures">' + "\n".join(rows) + "</table>"


def cautions(profiles: Sequence[Profile], say: Language) -> Iterator[str]:
    """Why figures that stand side by side may not be comparable."""
    if len({profile.step_s for profile in profiles}) > 1:
        yield say("The time steps differ. A longer step shows lower peaks for the same draws.")
    if max(p.days for p in profiles) > 1.01 * min(p.days for p in profiles):
        yield say("The periods differ in length, and so do the totals of volume and energy.")


def _label_and_unit(key: str, say: Language) -> tuple[str, str]:
    text = escape(say(LABELS[key]).replace("degC", "°C"))
    text = re.sub(r"(?<=\d) (?=min|%)", "\u00a0", text)
    parts = re.fullmatch(r"(.*) \(([^()]*)\)", text)
    return (parts[1], parts[2]) if parts else (text, "")


def _rounded(value: float | None, unit: str, say: Language) -> str:
    if value is None:
        return figure_text(value)
    return f"{say.number(amount(value))} <small>{unit}</small>"


def _mark(number: int, count: int) -> str:
    """Among several sources, each is known by its colour in the charts."""
    return f'<i class="mark" style="background: {colour(number)}"></i>' * (count > 1)


def _facts(profile: Profile, figures: Figures, say: Language) -> Iterator[tuple[str, str]]:
    model = profile.model
    if model:
        yield from _building(model, say)
    else:
        yield say("Origin"), say("Read from a file")
    days = say.number(f"{profile.days:.6g}")
    yield say("Period"), say("{} d from {}", days, _first_day(profile, say))
    yield say("Time step"), step_text(profile.step_s)
    if model and model.categories:
        yield say("Seed"), str(model.seed)
    tap, cold = (say.number(f"{figures[key]:.3g}") for key in ("tap_temp_c", "cold_temp_c"))
    yield say("Water"), say("{} °C from {} °C", tap, cold)


def _building(model: Model, say: Language) -> Iterator[tuple[str, str]]:
    if model.source.lower() in presets.names() and model.name != model.source:
        yield say("Preset"), model.source.lower()
    yield say("Households"), grouped(model.households)
    if "persons" in model.settings:
        yield say("Persons"), say.number(figure_text(model.settings["persons"]))
    calendar = model.settings.get("calendar", {})
    if place := [str(calendar[k]) for k in ("country", "region", "time_zone") if k in calendar]:
        yield say("Place"), ", ".join(place)
    if model.fixed_draws:
        yield say("Draws"), say("The same every day")


def _first_day(profile: Profile, say: Language) -> str:
    date: datetime.date = first_date(profile.year, profile.start_day)
    if not profile.year:
        return say("day {}", profile.start_day)
    return date.strftime("%d.%m.%Y") if say.code == "de" else date.isoformat()
