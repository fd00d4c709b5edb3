"""The report: one HTML page that works offline and prints on A4."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from string import Template

from ..core.profile import Profile
from ..loading.model_toml import render_toml
from ..loading.models import portable_settings
from ..version import VERSION
from ..writing.names import one_line
from .charts import FIGURES
from .language import Language, language_of
from .overview import cautions, leading_html, sources_html, table_html
from .plots import plot_data
from .statistics import key_figures

ASSETS = Path(__file__).with_name("assets")


def report_page(
    profiles: Sequence[Profile], figures: Sequence[str] = FIGURES, language: str = "en"
) -> bytes:
    """The page of one profile, or of several laid over each other, with the charts `figures`."""
    from plotly.offline import get_plotlyjs

    say = language_of(language)
    numbers = [key_figures(profile) for profile in profiles]
    data = json.dumps(plot_data(profiles, figures, say), separators=(",", ":"))
    page = Template(_assets("report.html")).substitute(
        language=say.code,
        kind=say("Domestic hot-water demand"),
        title=escape(one_line(" · ".join(profile.name for profile in profiles))),
        sources=sources_html(profiles, numbers, say),
        leading=leading_html(numbers, say),
        notes="".join(f"<li>{escape(note)}</li>" for note in _notes(profiles, say)),
        all_figures=say("All figures"),
        table=table_html(profiles, numbers, say),
        models="\n".join(_model_file(profile, say) for profile in profiles),
        basis=say(
            "Volumes and flows are at the tap. Energy warms the cold water to the tap "
            "temperature, without losses in pipes or stores. Times are standard time."
        ),
        credit=_credit(profiles, say),
        data=data.replace("<", "\\u003c"),
        style=_assets("results.css", "report.css"),
        plotly=get_plotlyjs(),
        script=_assets("plots.js", "year.js", "report.js"),
    )
    return page.encode()


def _assets(*names: str) -> str:
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)


def _notes(profiles: Sequence[Profile], say: Language) -> Iterator[str]:
    for profile in profiles:
        name = f"{profile.name}: " * (len(profiles) > 1)
        yield from (name + note for note in profile.notes)
    yield from cautions(profiles, say)


def _model_file(profile: Profile, say: Language) -> str:
    if not profile.model:
        return ""
    heading = escape(say("Model file of {}", profile.name))
    text = escape(render_toml(portable_settings(profile.model)))
    return f"<details><summary>{heading}</summary><pre>{text}</pre></details>"


def _credit(profiles: Sequence[Profile], say: Language) -> str:
    made = say("Made with dhw-fmu {}.", VERSION)
    if any(profile.model and profile.model.categories for profile in profiles):
        return f"{made} {say('Random draws follow the method of Jordan and Vajen (2001).')}"
    return made
