"""The commands that make a download or a fit, to be run and to be shown."""

import os
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from ..core.errors import InputError
from ..core.settings.fields import Section
from ..writing.files import file_stem
from . import edits, reading
from .source import Source
from .tools import TOOLS

Command = list[str]  # the words after dhw-fmu; the last two are -o and its path


def download_commands(tool_name: str, sources: Sequence[Source], language: str) -> list[Command]:
    """The last makes the download. Only the report takes in a second source."""
    tool, source = TOOLS[tool_name], sources[0]
    name = source.loaded().name
    if tool.command == "init" and not source.is_model:
        raise InputError("a profile file has no model file. Fit a model to it first.")
    verb = "convert" if tool.command == "generate" and not source.is_model else tool.command
    taken = [name for one in sources for name in one.files]
    before: list[Command] = []
    subject, options = [source.origin, *source.options], list(tool.options)
    if verb == "report":
        options += ["--language", language] * (language != "en")
        if len(sources) > 1:
            before, subject = _apart(sources, taken)
    return [*before, [verb, *subject, *options, "-o", _free_name(name, tool.ending, taken)]]


def fit_command(source: Source, households: str) -> Command:
    """`households` are those that the meter serves, as typed; they may be left empty."""
    output = _free_name(f"{Path(source.origin).stem}-fit", ".toml", list(source.files))
    options = source.options_with(reading.for_a_fit(source.answers))
    if households.strip():
        count = Section(edits.typed({"households": households}), "", "").whole("households")
        options += ["--households", str(count)]
    return ["fit", source.origin, *options, "-o", output]


def _apart(sources: Sequence[Source], taken: list[str]) -> tuple[list[Command], list[str]]:
    """A command's options bear on all its sources, so each one's are first put into a file."""
    before, subject = [], []
    for source in sources:
        if source.options:
            verb, ending = ("init", ".toml") if source.is_model else ("convert", ".parquet")
            taken.append(_free_name(source.loaded().name, ending, taken))
            before.append([verb, source.origin, *source.options, "-o", taken[-1]])
        subject.append(taken[-1] if source.options else source.origin)
    return before, subject


def _free_name(name: str, ending: str, taken: Sequence[str]) -> str:
    stem, used = file_stem(name), {one.lower() for one in taken}
    names = (f"{stem}{f'_{k}' * (k > 1)}{ending}" for k in range(1, len(used) + 2))
    return next(one for one in names if one.lower() not in used)


def shell_line(command: Command, windows: bool = os.name == "nt") -> str:
    """For this computer's shell. On Windows, the double quotes suit cmd and PowerShell alike."""

    def quoted(word: str) -> str:
        if re.fullmatch(r"[\w=./:+-]+", word):
            return word
        if windows or not re.search(r'["$`\\!]', word):
            return '"' + word.replace('"', '\\"') + '"'
        return shlex.quote(word)

    return " ".join(["dhw-fmu", *map(quoted, command)])
