"""The worker process: it reads one job a line, and answers each with a line of JSON."""

import json
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..analysis.overview import cautions, leading_html, sources_html, table_html
from ..analysis.plots import plot_data
from ..core.errors import InputError
from ..core.profile import Profile
from ..tables.questions import OpenQuestion
from . import commands, form
from .messages import fault, page_language, translated
from .source import Source
from .tools import TOOLS

Json = dict[str, Any]

_FIGURES = ("draws", "mean-day", "daily")


def opened(order: Json) -> Json:
    """Of files that are dropped together, the one to open, and the settings that it holds."""
    files, preset = order["sources"][0]["files"], order["sources"][0].get("origin")
    source = Source(preset or min(files, key=_rank), files)
    settings = source.original
    try:
        json.dumps(settings, allow_nan=False)
    except ValueError:
        raise InputError(f"{source.origin}: a value is nan or inf. Give a number.") from None
    return {"origin": source.origin, "isModel": source.is_model, "settings": settings}


def _rank(name: str) -> int:
    """A model names its weather file, and a DHWcalc folder means its settings; else, its flows."""
    endings = (".toml", ".ini", "_dhw.txt", "_log.txt", "_vdot.txt")
    last = name.lower().endswith((".epw", ".dck", ".idf", "_sum.txt"))
    return next((k for k, end in enumerate(endings) if name.lower().endswith(end)), 8 + last)


def picture(order: Json) -> Json:
    say = page_language(order["language"])
    profiles: list[Profile] = []
    figures = []
    sources = _sources(order)
    for place, source in enumerate(sources):
        with _blaming(place, source):
            profile, own = source.result()
        profiles.append(profile)
        figures.append(own)
    if len(profiles) == 2 and profiles[0].name == profiles[1].name:
        first, second = (source.origin for source in sources)
        if first == second:
            first, second = profiles[0].name, say("{}, to compare", profiles[0].name)
        profiles = [replace(profiles[0], name=first), replace(profiles[1], name=second)]
    notes = [translated(note, say.code) for profile in profiles for note in profile.notes]
    return {
        "sources": sources_html(profiles, figures, say),
        "leading": leading_html(figures, say),
        "table": table_html(profiles, figures, say),
        "notes": [*notes, *cautions(profiles, say)],
        "taken": ["" if one.is_model else _taken(one.recording.taken, say.code) for one in sources],
        "implied": form.implied(profiles[0], figures[0]),
        "plots": plot_data(profiles, _FIGURES, say, packed=False),
    }


def _taken(line: str, language: str) -> str:
    """What was taken from a file, part by part."""
    parts = line.partition(": ")[2].removesuffix(".").split(", ")
    return ", ".join(translated(part, language) for part in parts)


def instructions(order: Json) -> Json:
    """The commands that make a tool's files, and the steps to take with them."""
    sources, say = _sources(order), page_language(order["language"])
    with _blaming(0, sources[0]):
        words = commands.download_commands(order["tool"], sources, say.code)
    stem, tool = Path(words[-1][-1]).stem, TOOLS[order["tool"]]
    is_random = bool(getattr(sources[0].loaded(), "categories", ()))
    steps = [*tool.steps, tool.random_step * is_random]
    return {
        "commands": words,
        "lines": list(map(commands.shell_line, words)),
        "steps": [say(step, stem) for step in steps if step],
        "archive": f"{stem}_{order['tool']}.zip",
    }


def fitting(order: Json) -> Json:
    words = commands.fit_command(_sources(order)[0], order.get("households", ""))
    return {"commands": [words], "lines": [commands.shell_line(words)], "archive": ""}


def week_table(order: Json) -> Json:
    return form.week_table(order["shape"])


JOBS: dict[str, Callable[[Json], Json]] = {
    job.__name__: job for job in (opened, picture, instructions, fitting, week_table)
}


def _sources(order: Json) -> list[Source]:
    return [
        Source(one["origin"], one["files"], one.get("settings"), one.get("answers", []))
        for one in order["sources"]
    ]


class _Fault(Exception):
    def __init__(self, error: InputError, place: int, source: Source) -> None:
        self.message = str(error).removeprefix(f"{source.origin}: ")
        self.details: Json = {"source": place}
        if isinstance(error, OpenQuestion) and error.option:
            self.details |= {"option": error.option, "choices": error.choices}


@contextmanager
def _blaming(place: int, source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise _Fault(error, place, source) from None


def _answer(job: str, order: Json, folder: str) -> str:
    details: Json = {}
    try:
        with chdir(folder):
            return json.dumps(JOBS[job](order), allow_nan=False)
    except _Fault as error:
        message, details = error.message, error.details
    except InputError as error:
        message = str(error)
    except MemoryError:
        message = "There is not enough memory. Take fewer days or a longer step."
    except Exception:
        traceback.print_exc()
        message = "this cannot be used. The window that runs dhw-fmu ui shows why."
    return json.dumps(fault(message.replace(folder + os.sep, ""), order["language"], **details))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches us too, but the server ends us
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    for line in sys.stdin.buffer:
        answers.write(_answer(*json.loads(line)).encode() + b"\n")
        answers.flush()


if __name__ == "__main__":
    main()
