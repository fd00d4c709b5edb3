"""The report: one HTML page that works offline and prints on A4."""

import datetime
import json
from collections.abc import Collection, Iterator, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import NamedTuple

from ..core.messages import Message, at, joined
from ..core.profile import Profile
from ..loading.model_toml import render_toml
from ..loading.models import portable_settings
from ..loading.preset_limits import limits_of_profile, origin_of, preset_of
from ..version import VERSION
from .charts import FIGURES
from .language import as_html, as_label, date_text
from .names import preset_title, title_of
from .overview import Fact, cautions, facts_html, leading_html, notes_html, sources_html, table_html
from .plots import plot_data
from .sections import Section, section_data
from .statistics import key_figures

ASSETS = Path(__file__).with_name("assets")


class TitleBlock(NamedTuple):
    """What the user may fill in. An empty text is left out."""

    project: str = ""
    author: str = ""
    date: str = ""  # any text; 2027-03-15 is shown as the report's language writes it


_NO_TITLE_BLOCK = TitleBlock()


def report_page(
    profiles: Sequence[Profile],
    figures: Sequence[str] = FIGURES,
    language: str = "en",
    *,
    title_block: TitleBlock = _NO_TITLE_BLOCK,
    answer: Section | None = None,
    sections: Sequence[Section] = (),
) -> bytes:
    """The page of one profile, or of several laid over each other, with the charts `figures`.

    An `answer` takes the first sheet, and further `sections` follow the charts.
    """
    from plotly.offline import get_plotlyjs

    numbers = [key_figures(profile) for profile in profiles]
    data = plot_data(profiles, figures, language)
    told = {profile.model.volume_basis for profile in profiles if profile.model}
    if answer:
        data["answer"] = section_data(_without(told, answer), language)
    on_first_sheet = answer.notes if answer else []
    notes = [*_notes(profiles, on_first_sheet), *cautions(profiles, language)]
    told_before = {*told, *on_first_sheet, *(n for one in profiles for n in _warnings(one))}
    data["sections"] = [section_data(_without(told_before, one), language) for one in sections]
    names = joined(map(title_of, profiles), " · ")
    page = Template(_assets("report.html")).substitute(
        language=language,
        kind=as_html(Message("Domestic hot-water demand"), language),
        title=escape(as_label(title_block.project.strip() or names, language)),
        title_block=facts_html(_title_facts(title_block, names), language),
        sources=sources_html(profiles, numbers, language),
        leading=leading_html(numbers, language),
        notes=notes_html(notes, language),
        origins=as_html(joined(_origins(profiles), " "), language),
        layout="with-answer" if answer else "",
        demand=as_html(Message("Demand"), language),
        sheet=as_label(Message("Sheet"), language),
        all_figures=as_html(Message("All figures"), language),
        table=table_html(profiles, numbers, language),
        models="\n".join(_model_file(profile, language) for profile in profiles),
        basis=as_html(joined(_basis(profiles), " "), language),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        style=_assets("results.css", "report.css"),
        plotly=get_plotlyjs(),
        script=_assets("plots.js", "year.js", "report.js"),
    )
    return page.encode(errors="replace")


def _assets(*names: str) -> str:
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)


def _without(told: Collection[str], section: Section) -> Section:
    """Leave out the notes and remarks that the report has elsewhere."""
    return section._replace(
        notes=[note for note in section.notes if note not in told],
        remarks=[remark for remark in section.remarks if remark not in told],
    )


def _title_facts(block: TitleBlock, names: str) -> Iterator[Fact]:
    if block.project.strip():
        yield Message("Subject"), names
    if block.author.strip():
        yield Message("Author"), block.author
    if date := block.date.strip():
        try:
            yield Message("Date"), date_text(datetime.date.fromisoformat(date))
        except ValueError:
            yield Message("Date"), date


def _warnings(profile: Profile) -> list[str]:
    return [*profile.notes, *limits_of_profile(profile)]


def _notes(profiles: Sequence[Profile], told: Collection[str]) -> Iterator[str]:
    for profile in profiles:
        for note in _warnings(profile):
            if note not in told:
                yield at(title_of(profile), note) if len(profiles) > 1 else note


def _origins(profiles: Sequence[Profile]) -> list[str]:
    """Which preset each model starts from, and where its data come from."""
    sentences: list[str] = []
    for model in (profile.model for profile in profiles if profile.model):
        if (preset := preset_of(model)) and (origin := origin_of(model)):
            start = Message('The model starts from the preset "{name}".', name=preset_title(preset))
            sentences.append(joined([start, origin], " "))
    return list(dict.fromkeys(sentences))


def _model_file(profile: Profile, language: str) -> str:
    if not profile.model:
        return ""
    heading = as_html(Message("All inputs of {name}", name=title_of(profile)), language)
    text = escape(render_toml(portable_settings(profile.model)))
    return f"<details><summary>{heading}</summary><pre>{text}</pre></details>"


def _basis(profiles: Sequence[Profile]) -> Iterator[str]:
    """What the figures mean, and what it takes to get them again."""
    yield Message(
        "Volumes and flows are at the tap. Energy warms the cold water to the tap temperature, "
        "without the losses of circulation, pipes or stores. Times are standard time."
    )
    models = [profile.model for profile in profiles if profile.model]
    if models:
        yield Message("The electronic copy of this report lists all inputs.")
    yield Message("Made with dhw-fmu {version}.", version=VERSION)
    if seeds := dict.fromkeys(model.seed for model in models if model.categories):
        yield Message(
            "Random draws follow the method of Jordan and Vajen (2001). The same inputs and the "
            "seed {seeds} give the same results.",
            seeds=joined(seeds, " / "),
        )
