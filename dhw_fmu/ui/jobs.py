"""What the page asks of a worker. Each job answers with values that JSON can hold."""

import json
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ..analysis.charts import FIGURES
from ..analysis.overview import cautions, leading_html, sources_html, table_html
from ..analysis.plots import plot_data
from ..analysis.report import TitleBlock, report_page
from ..analysis.sections import Section, section_data
from ..analysis.statistics import key_figures
from ..core.errors import InputError
from ..core.messages import Message, message_of
from ..core.profile import Profile
from ..store.peaks import has_flats
from ..tables.questions import OpenQuestion
from . import commands, downloads, form, hints, limits, pairs, places, sizing
from .messages import LANGUAGES, for_page, say
from .source import Source
from .tools import TOOLS

Json = dict[str, Any]

_FIGURES = ("draws", "mean-day", "daily")


@dataclass(frozen=True)
class Order:
    values: Json  # as the browser sent them
    run_command: Callable[[Sequence[str]], list[str]]  # returns the command's notes
    tell_progress: Callable[[float], None]

    @property
    def language(self) -> str:
        return str(self.values["language"])

    @cached_property
    def sources(self) -> list[Source]:
        return [
            Source(
                one["origin"],
                one["files"],
                one.get("settings"),
                one.get("answers", []),
                bool(one.get("isFitted")),
            )
            for one in self.values["sources"]
        ]


def opened(order: Order) -> Json:
    """Of files that are dropped together, the one to open, and the settings that it holds."""
    wanted = order.values["sources"][0]
    source = Source(wanted.get("origin") or min(wanted["files"], key=_rank), wanted["files"])
    try:
        json.dumps(source.original, allow_nan=False)
    except ValueError:
        message = Message("{file}: a value is nan or inf. Give a number.", file=source.origin)
        raise InputError(message) from None
    return {"origin": source.origin, "isModel": source.is_model, "settings": source.original}


def _rank(name: str) -> int:
    """A model names its weather file, and a DHWcalc folder means its settings; else, its flows."""
    endings = (".toml", ".ini", "_dhw.txt", "_log.txt", "_vdot.txt")
    last = name.lower().endswith((".epw", ".dck", ".idf", "_sum.txt"))
    return next((k for k, end in enumerate(endings) if name.lower().endswith(end)), 8 + last)


def picture(order: Order) -> Json:
    language, first = order.language, order.sources[0]
    profiles = _profiles(order)
    with ThreadPoolExecutor(1) as thread:  # packing the year takes as long as the figures
        plots = thread.submit(plot_data, profiles, _FIGURES, language, packed=False)
        figures = [key_figures(profile, count=False) for profile in profiles]
    notes = [*(note for one in profiles for note in one.notes), *cautions(profiles, language)]
    return {
        "sources": sources_html(profiles, figures, language),
        "leading": leading_html(figures, language),
        "notes": [for_page(note, language) for note in notes],
        "taken": [
            "" if one.is_model else for_page(one.recording.taken, language) for one in order.sources
        ],
        "implied": hints.implied(profiles[0], first.model, figures[0]),
        "plots": plots.result(),
    }


def all_figures(order: Order) -> Json:
    """Apart from the picture, as counting the draws takes longer than all of that."""
    profiles = _profiles(order)
    return {"table": table_html(profiles, list(map(key_figures, profiles)), order.language)}


def _profiles(order: Order) -> list[Profile]:
    for place, source in enumerate(order.sources):
        with _blaming(place, source):
            profile = source.profile()
    return [profile] if len(order.sources) == 1 else pairs.side_by_side(*order.sources)


def instructions(order: Order) -> Json:
    """The steps to take with a tool's files, and the command that makes them."""
    tool, command = TOOLS[order.values["tool"]], _download_command(order)
    line = commands.shell_line(command)
    has_command = len(line) <= limits.COMMAND_LINE and not _is_own_report(order)
    fields = commands.fields_of(order.sources[0], Path(command[-1]))
    steps = [*tool.steps, tool.random_step] if fields["is_random"] else tool.steps
    return {
        "lines": [line] if has_command else [],
        "steps": [say(step, order.language).format(**fields) for step in steps if step],
        "snippet": tool.snippet.format(**fields),
    }


def download(order: Order) -> Json:
    """Makes a tool's files in the current folder."""
    command, before = _download_command(order), downloads.files_in(Path())
    if _is_own_report(order):
        notes: list[str] = []
        Path(command[-1]).write_bytes(_own_report(order))
    else:
        with _blaming(0, order.sources[0]):
            notes = order.run_command(command)
    return {
        "files": sorted(path.as_posix() for path in downloads.files_in(Path()) - before),
        "archive": commands.archive_name(order.values["tool"], command),
        "notes": [for_page(note, order.language) for note in _news(notes)],
    }


def fit(order: Order) -> Json:
    """The fitted model's file, and its caveats in each language."""
    command = commands.fit_command(order.sources[0], order.values.get("households", ""))
    with _blaming(0, order.sources[0]):
        notes = _news(order.run_command(command))
    return {
        "name": command[-1],
        "text": downloads.content_of(Path(command[-1]), Path.cwd()).decode(),
        "command": commands.shell_line(command),
        "caveats": {code: [for_page(note, code) for note in notes] for code in LANGUAGES},
    }


def _news(notes: list[str]) -> list[str]:
    """What was read from a file stands beside its fields already."""
    return [note for note in notes if not note.startswith("Read ")]


def _download_command(order: Order) -> commands.Command:
    tool, report = order.values["tool"], order.values.get("report", {})
    with _blaming(0, order.sources[0]):
        return commands.download_command(tool, order.sources, report, order.language)


def _is_own_report(order: Order) -> bool:
    """No command gives two sources each their own settings, or repeats the caveats of a fit."""
    has_caveats = bool(order.values.get("report", {}).get("caveats"))
    return order.values["tool"] == "report" and (len(order.sources) > 1 or has_caveats)


def _own_report(order: Order) -> bytes:
    report = order.values.get("report", {})
    profiles = _profiles(order)
    profiles[0] = replace(profiles[0], notes=(*profiles[0].notes, *report.get("caveats", ())))
    sections = []
    if "sizing" in report:
        source = order.sources[0].loaded
        sections = [sizing.store_section(source, report["sizing"], order.tell_progress)]
        if has_flats(source):
            sections.append(sizing.flats_section(source, order.tell_progress))
    title_block = TitleBlock(**commands.title_fields(report))
    return report_page(
        profiles, FIGURES, order.language, title_block=title_block, sections=sections
    )


def store_size(order: Order) -> Json:
    with _blaming(0, order.sources[0]):
        source = order.sources[0].loaded
        section = sizing.store_section(source, order.values["sizing"], order.tell_progress)
    return {"section": _for_the_page(section, order.language), "hasPeaks": has_flats(source)}


def peaks(order: Order) -> Json:
    with _blaming(0, order.sources[0]):
        section = sizing.flats_section(order.sources[0].loaded, order.tell_progress)
    return {"section": _for_the_page(section, order.language)}


def _for_the_page(section: Section, language: str) -> Json:
    notes = [for_page(note, language) for note in section.notes]
    return section_data(section._replace(notes=notes), language)


def week_table(order: Order) -> Json:
    return form.week_table(order.values["shape"])


def place(order: Order) -> Json:
    return places.described(order.values["country"], order.values["year"], order.language)


JOBS: dict[str, Callable[[Order], Json]] = {
    job.__name__: job
    for job in (opened, picture, all_figures, week_table, place, instructions, download, fit,
                store_size, peaks)
}  # fmt: skip


class SourceFault(Exception):
    """An InputError, with the source that it is about and the question that it may ask."""

    def __init__(self, error: InputError, place: int, source: Source) -> None:
        self.message = message_of(error)
        values = getattr(self.message, "values", {})
        if str(values.get("place")) == source.origin and "message" in values:
            self.message = values["message"]  # the form shows which file it is
        self.details: Json = {"source": place}
        if isinstance(error, OpenQuestion) and error.option:
            self.details |= {
                "option": error.option,
                "choices": error.choices,
                "needless": error.needless,
            }


@contextmanager
def _blaming(place: int, source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise SourceFault(error, place, source) from None
