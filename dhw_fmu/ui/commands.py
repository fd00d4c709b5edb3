"""The commands that make a download or a fit, to be run and to be shown."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analysis.names import preset_title
from ..core.errors import refusal
from ..core.settings.fields import Section
from ..core.units import DAY_S
from ..writing.files import file_stem
from ..writing.languages import worded
from . import edits, limits, reading, sizing
from .source import Source
from .tools import LIBRARY, TOOLS

Command = list[str]  # the words after dhw-fmu; the last two are -o and its path


def download_command(
    tool_name: str, sources: Sequence[Source], report: Mapping[str, Any], language: str
) -> Command:
    """Of the first source. Its output is named apart from the files of all sources."""
    tool, source = TOOLS[tool_name], sources[0]
    name = source.loaded.name
    if tool.needs_model and not source.is_model:
        raise refusal("This download needs a model. Fit a model to the file first.")
    verb = "convert" if tool.command == "generate" and not source.is_model else tool.command
    options = list(tool.options)
    if verb == "report":
        options = _report_options(source, report, language)
        name = title_fields(report).get("project") or worded(preset_title(name), language)
    if tool_name == "trnsys" and source.model and source.model.circulation:
        options += ["--columns", "heat"]  # or the circulation would be left out
    if tool_name == "trnsys":  # a deck can name only files in Western letters
        name = name.encode("cp1252", errors="ignore").decode("cp1252")
    taken = [name for one in sources for name in one.files]
    output = _free_name(LIBRARY if verb == "modelica" else name, tool.ending, taken)
    return [verb, source.origin, *source.options, *options, "-o", output]


def archive_name(tool_name: str, command: Command) -> str:
    """For a download of several files."""
    stem = Path(command[-1]).stem
    return f"{stem}.zip" if command[0] == "modelica" else f"{stem}_{tool_name}.zip"


def _report_options(source: Source, report: Mapping[str, Any], language: str) -> list[str]:
    """`report` holds what was typed for its title block and, if it is wanted, for `sizing`."""
    words = ["--language", language] if language != "en" else []
    for name, text in title_fields(report).items():
        words += [f"--{name}", text]
    return words + (sizing.arguments(source.loaded, report["sizing"]) if "sizing" in report else [])


def title_fields(report: Mapping[str, Any]) -> dict[str, str]:
    typed = {name: report.get(name, "").strip() for name in ("project", "author", "date")}
    return {name: text for name, text in typed.items() if text}


def fields_of(source: Source, output: Path) -> dict[str, Any]:
    """What a tool's steps and its snippet say of the download."""
    loaded = source.loaded
    start_s = (loaded.start_day - 1) * DAY_S
    return {
        "file": output.name,
        "stem": output.stem,
        "step_s": loaded.step_s,
        "start_s": start_s,
        "stop_s": start_s + round(loaded.days * DAY_S),
        "is_random": bool(source.model and source.model.categories),
    }


def fit_command(source: Source, households: str) -> Command:
    """`households` are those that the meter serves, as typed; they may be left empty."""
    output = _free_name(Path(source.origin).stem, "-fit.toml", list(source.files))
    options = source.options_with(reading.for_a_fit(source.answers))
    if households.strip():
        count = Section(edits.typed({"households": households}), "", "").whole("households")
        options += ["--households", str(count)]
    return ["fit", source.origin, *options, "-o", output]


def _free_name(name: str, ending: str, taken: Sequence[str]) -> str:
    stem = file_stem(name.encode(errors="replace")[: limits.NAME_BYTES].decode(errors="ignore"))
    used = {one.lower() for one in taken}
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
