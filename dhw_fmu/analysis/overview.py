"""What was modelled and the key figures, as HTML for the report and the local page."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

from ..core.as_text import amount, grouped, step_text
from ..core.calendar import first_date
from ..core.messages import Message, Numeral
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S
from .charts import colour
from .language import as_html, as_label, date_text, numeral, with_unit
from .names import title_of, users_label
from .places import place_name
from .statistics import LABELS

Figures = Mapping[str, float | None]
Fact = tuple[str, str]  # a label, and what holds for it

# The demand, its energy, and the peaks that size a pipe, a heat exchanger and a heater.
LEADING = ("daily_volume_l", "energy_kwh", "peak_l_per_h", "peak_10min_l_per_h", "peak_60min_kw")


def sources_html(profiles: Sequence[Profile], figures: Sequence[Figures], language: str) -> str:
    """For each source its name, and what it stands for."""
    parts = []
    for number, (profile, own) in enumerate(zip(profiles, figures, strict=True)):
        title = escape(as_label(title_of(profile), language))
        html = f"<h3>{_mark(number, len(profiles))}{title}</h3>"
        html += facts_html(_facts(profile, own), language)
        if profile.model:
            html += f'<p class="basis">{as_html(profile.model.volume_basis, language)}</p>'
        parts.append(f'<div class="source">{html}</div>')
    return f"<div>{''.join(parts)}</div>"


def facts_html(facts: Iterable[Fact], language: str, style: str = "facts") -> str:
    entries = "".join(
        f"<div><dt>{as_html(label, language)}</dt><dd>{as_html(text, language)}</dd></div>"
        for label, text in facts
    )
    return f'<dl class="{style}">{entries}</dl>'


def notes_html(notes: Iterable[str], language: str) -> str:
    items = "".join(f"<li>{as_html(note, language)}</li>" for note in notes)
    return f'<ul class="notes">{items}</ul>'


def leading_html(figures: Sequence[Figures], language: str) -> str:
    cards = []
    for key in LEADING:
        text = _energy_label(figures) if key == "energy_kwh" else LABELS[key]
        label, unit = _label_and_unit(text, language)
        values = "".join(
            f"<dd>{_mark(number, len(figures))}{_rounded(own[key], unit, language)}</dd>"
            for number, own in enumerate(figures)
        )
        cards.append(f'<div data-figure="{key}"><dt>{label}</dt>{values}</div>')
    return f'<dl class="leading">{"".join(cards)}</dl>'


def table_html(profiles: Sequence[Profile], figures: Sequence[Figures], language: str) -> str:
    titles = (escape(as_label(title_of(profile), language)) for profile in profiles)
    names = "".join(f'<th scope="col">{title}</th>' for title in titles)
    rows = [f"<thead><tr><td></td>{names}<td></td></tr></thead>"]
    for key, text in LABELS.items():
        label, unit = _label_and_unit(text, language)
        cells = "".join(f"<td>{as_html(numeral(own[key]), language)}</td>" for own in figures)
        rows.append(f'<tr><th scope="row">{label}</th>{cells}<td>{unit}</td></tr>')
    return '<table class="figures">' + "\n".join(rows) + "</table>"


def cautions(profiles: Sequence[Profile], language: str) -> Iterator[str]:
    """Why figures that stand side by side may not be comparable."""
    if len({profile.step_s for profile in profiles}) > 1:
        steps = Message(
            "The time steps differ. A longer step shows lower peaks for the same draws."
        )
        yield as_label(steps, language)
    if max(p.days for p in profiles) > 1.01 * min(p.days for p in profiles):
        periods = Message(
            "The periods differ in length, and so do the totals of volume and energy."
        )
        yield as_label(periods, language)


def circulation_fact(profile: Profile) -> Fact:
    label, heat_w = Message("Circulation"), profile.circulation_w
    if heat_w is None or not heat_w.any():
        return label, Message("not included")
    running_w = float(heat_w.max())
    if profile.model and profile.model.circulation:  # a long step may hide when the pump runs
        running_w = profile.model.circulation.loss_w
    hours = float(heat_w.mean()) / running_w * DAY_S / HOUR_S
    watts = Numeral(amount(running_w))
    return label, Message("{watts} W for {hours:.3g} h a day", watts=watts, hours=hours)


def _energy_label(figures: Sequence[Figures]) -> Message:
    """It names the period, if all sources have the same."""
    days = {round(_recorded_days(own), 1) for own in figures}
    if days <= {365, 366}:
        return with_unit(Message("Energy a year"), "kWh")
    if days == {1}:
        return with_unit(Message("Energy a day"), "kWh")
    if len(days) == 1:
        return with_unit(Message("Energy in {days:g} {days:day|days}", days=float(*days)), "kWh")
    return LABELS["energy_kwh"]


def _recorded_days(figures: Figures) -> float:
    volume_l, daily_l = figures["volume_l"], figures["daily_volume_l"]
    return volume_l / daily_l if volume_l and daily_l else figures["days"] or 0


def _label_and_unit(label: Message, language: str) -> tuple[str, str]:
    text = as_html(label.values.get("label", label), language)
    unit = label.values.get("unit", "").replace("degC", "°C")
    return re.sub(r"(?<=\d) (?=min|%)", "\u00a0", text), unit


def _rounded(value: float | None, unit: str, language: str) -> str:
    if value is None:
        return as_html(numeral(value), language)
    return f"{as_html(Numeral(amount(value)), language)} <small>{unit}</small>"


def _mark(number: int, count: int) -> str:
    """Among several sources, each is known by its colour in the charts."""
    return f'<i class="mark" style="background: {colour(number)}"></i>' if count > 1 else ""


def _facts(profile: Profile, figures: Figures) -> Iterator[Fact]:
    model = profile.model
    if model:
        yield from _building(model)
    elif profile.is_generated:
        yield Message("Origin"), Message("Generated, and then changed or added up")
    else:
        yield Message("Origin"), Message("Read from a file")
    days, first = float(profile.days), _first_day(profile)
    yield Message("Period"), Message("{days:.6g} d from {first}", days=days, first=first)
    yield Message("Time step"), step_text(profile.step_s)
    yield Message("Hot water at the tap"), Message("{temp:.3g} °C", temp=figures["tap_temp_c"])
    yield Message("Cold water"), Message("{temp:.3g} °C", temp=figures["cold_temp_c"])
    yield circulation_fact(profile)
    if model and model.categories:
        yield Message("Seed"), str(model.seed)


def _building(model: Model) -> Iterator[Fact]:
    if model.has_dwellings:
        yield Message("Households"), grouped(model.households)
    elif model.households > 1:
        yield Message("Buildings"), grouped(model.households)
    if persons := model.volume_rule.persons:
        yield users_label(model), numeral(round(persons, 1))
    if place := place_name(model.settings.get("calendar", {})):
        yield Message("Place"), place
    if model.school_holidays:
        yield Message("School holidays"), Message("included")
    if model.clock_ahead_s.any():
        yield Message("Summer time"), Message("included")
    if model.fixed_draws:
        yield Message("Draws"), Message("The same every day")


def _first_day(profile: Profile) -> str:
    if not profile.year:
        return Message("day {day}", day=profile.start_day)
    return date_text(first_date(profile.year, profile.start_day))
