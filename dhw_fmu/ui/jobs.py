"""What the page asks of a worker. Each job answers with values that JSON can hold."""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ..analysis.names import users_label
from ..analysis.overview import cautions, leading_html, sources_html, table_html
from ..analysis.plots import plot_data
from ..analysis.sections import Section, section_data
from ..analysis.statistics import key_figures
from ..api import stores
from ..api.calls import Listener
from ..api.look import notes_beside_peaks, write_report
from ..api.options import TAKEN, has_flats
from ..core.errors import InputError, refusal
from ..core.messages import Message, message_of, not_about
from ..core.profile import Profile
from ..tables.questions import OpenQuestion
from ..writing.languages import LANGUAGES
from . import commands, downloads, form, hints, limits, pairs, places, sizing
from .messages import for_page, say
from .source import Source
from .tools import TOOLS

Json = dict[str, Any]

_FIGURES = ("draws", "mean-day", "daily")


class PageListener(Listener):
    def __init__(self, send_progress: Callable[[float], None]) -> None:
        self.notes: list[str] = []
        self._send_progress = send_progress

    def note(self, note: str) -> None:
        self.notes.append(note)

    def progress(self, share: float) -> None:
        self._send_progress(share)

    @property
    def news(self) -> list[str]:
        """What was read from a file stands beside its fields already."""
        return not_about([TAKEN], self.notes)


@dataclass(frozen=True)
class Order:
    values: Json  # as the browser sent them
    listener: PageListener

    @property
    def language(self) -> str:
        return str(self.values["language"])

    def worded(self, note: str) -> str:
        """Word a note with the labels that the first source's form shows."""
        first = self.sources[0]
        is_metered = not first.is_model or bool(first.form.get("from_meter"))
        return for_page(note, self.language, is_metered=is_metered)

    @cached_property
    def sources(self) -> list[Source]:
        sources = [
            Source(
                one["origin"],
                one["files"],
                one.get("settings"),
                one.get("answers", []),
                bool(one.get("isFitted")),
            )
            for one in self.values["sources"]
        ]
        # A request may give the sizing's fields beside the first source, or beside its report.
        typed = self.values.get("sizing") or self.values.get("report", {}).get("sizing")
        if typed and isinstance(typed, dict):
            sources[0] = replace(sources[0], settings=sizing.with_fields(sources[0].form, typed))
        return sources


def opened(order: Order) -> Json:
    """Of files that are dropped together, the one to open, and the settings that it holds."""
    wanted = order.values["sources"][0]
    source = Source(wanted.get("origin") or min(wanted["files"], key=_rank), wanted["files"])
    settings = source.original  # not in the `try`, as an InputError is a ValueError too
    try:
        json.dumps(settings, allow_nan=False)
    except ValueError:
        message = Message("{file}: a value is nan or inf. Give a number.", file=source.origin)
        raise InputError(message) from None
    return {
        "origin": source.origin,
        "isModel": source.is_model,
        "settings": settings,
        "users": _users(source),
    }


def _users(source: Source) -> str | None:
    """What a model file's persons are, if its building is not made of flats."""
    if not source.is_model or source.origin not in source.files:
        return None
    try:
        model = source.model
    except InputError:  # which the form will show
        return None
    return str(users_label(model)) if model and not model.has_dwellings else None


def _rank(name: str) -> int:
    """Rank a file for opening: a model before its weather, DHWcalc's settings before its flows."""
    endings = (".toml", ".ini", "_dhw.txt", "_log.txt", "_vdot.txt")
    last = name.lower().endswith((".epw", ".dck", ".idf", "_sum.txt"))
    return next((k for k, end in enumerate(endings) if name.lower().endswith(end)), 8 + last)


def picture(order: Order) -> Json:
    language, first = order.language, order.sources[0]
    profiles = _profiles(order)
    with ThreadPoolExecutor(1) as thread:  # packing the year takes as long as the figures
        plots = thread.submit(plot_data, profiles, _FIGURES, language, packed=False)
        figures = [key_figures(profile, count=False) for profile in profiles]
    own_notes = dict.fromkeys(note for one in profiles for note in notes_beside_peaks(one))
    notes = [*own_notes, *cautions(profiles, language)]
    return {
        "sources": sources_html(profiles, figures, language),
        "leading": leading_html(figures, language),
        "notes": [order.worded(note) for note in notes],
        "taken": [
            "" if one.is_model else for_page(one.recording.taken, language) for one in order.sources
        ],
        "implied": hints.implied(profiles[0], first.model, figures[0]),
        "plots": plots.result(),
    }


def all_figures(order: Order) -> Json:
    """The table of all figures. Counting the draws takes longer than the whole picture."""
    profiles = _profiles(order)
    return {"table": table_html(profiles, list(map(key_figures, profiles)), order.language)}


def _profiles(order: Order) -> list[Profile]:
    for place, source in enumerate(order.sources):
        with _blaming(place, source):
            profile = source.profile()
    return [profile] if len(order.sources) == 1 else pairs.side_by_side(*order.sources)


def instructions(order: Order) -> Json:
    """The steps to take with a tool's files, and the command that makes them."""
    tool, call = TOOLS[order.values["tool"]], _download_call(order)
    line = commands.shell_line(call.words)
    has_command = len(line) <= limits.COMMAND_LINE and not _is_own_report(order)
    fields = commands.fields_of(order.sources[0], Path(call.output))
    steps = [*tool.steps, tool.random_step] if fields["is_random"] else tool.steps
    return {
        "lines": [line] if has_command else [],
        "steps": [say(step, order.language).format(**fields) for step in steps if step],
        "snippet": tool.snippet.format(**fields),
        "notes": [order.worded(note) for note in call.notes],
    }


def download(order: Order) -> Json:
    """Makes a tool's files in the current folder."""
    call, before = _download_call(order), downloads.files_in(Path())
    if _is_own_report(order):
        # The first source is sized as it is, though it may be shown over the days of the other.
        sized = order.sources[0].loaded if "sizing" in call.options else False
        options: dict[str, Any] = call.options | {"sizing": sized}
        write_report(_with_caveats(order), call.output, **options)
    else:
        with _blaming(0, order.sources[0]):
            call.run()
    return {
        "files": sorted(path.as_posix() for path in downloads.files_in(Path()) - before),
        "archive": commands.archive_name(order.values["tool"], call),
        "notes": [order.worded(note) for note in (*call.notes, *order.listener.news)],
    }


def fit(order: Order) -> Json:
    """The fitted model's file, and its caveats in each language."""
    call = commands.fit_call(order.sources[0], order.values.get("households", ""))
    with _blaming(0, order.sources[0]):
        call.run()
    notes = order.listener.news
    return {
        "name": call.output,
        "text": downloads.content_of(Path(call.output), Path.cwd()).decode(),
        "command": commands.shell_line(call.words),
        "caveats": {code: [for_page(note, code) for note in notes] for code in LANGUAGES},
    }


def _download_call(order: Order) -> commands.Call:
    tool, report = order.values["tool"], order.values.get("report", {})
    with _blaming(0, order.sources[0]):
        return commands.download_call(tool, order.sources, report, order.language)


def _is_own_report(order: Order) -> bool:
    """No command gives two sources each their own settings, or repeats the caveats of a fit."""
    has_caveats = bool(order.values.get("report", {}).get("caveats"))
    return order.values["tool"] == "report" and (len(order.sources) > 1 or has_caveats)


def _with_caveats(order: Order) -> list[Profile]:
    first, *others = _profiles(order)
    caveats = order.values.get("report", {}).get("caveats", ())
    return [replace(first, notes=(*first.notes, *caveats)), *others]


def store_size(order: Order) -> Json:
    with _blaming(0, order.sources[0]):
        source = order.sources[0].loaded
        size = stores.size_store(source, curve=True)
    return {"section": _for_the_page(size.with_charts(), order), "hasPeaks": has_flats(source)}


def peaks(order: Order) -> Json:
    with _blaming(0, order.sources[0]):
        model = order.sources[0].model
        if model is None:
            raise refusal("This download needs a model. Fit a model to the file first.")
        answer = stores.peaks(model, households=model.households)
    return {"section": _for_the_page(answer.section, order)}


def _for_the_page(section: Section, order: Order) -> Json:
    notes = [order.worded(note) for note in (*section.notes, *order.listener.news)]
    return section_data(section._replace(notes=notes), order.language)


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
