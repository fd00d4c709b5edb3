"""A download or a fit as a call of a public function, and as the command that would do the same."""

import os
import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.names import preset_title
from ..api.inputs import write_fmu, write_modelica, write_profile
from ..api.look import write_report
from ..api.options import nearest_for_ini
from ..api.start import load_model, write_fitted_model
from ..core.as_text import unmistakable
from ..core.errors import InputError, refusal
from ..core.flags import flag_name
from ..core.messages import Message, joined, message_of
from ..core.model import Model, Settings
from ..core.numbers import Doubtful
from ..core.units import DAY_S
from ..writing.deck_names import spelt_for_deck
from ..writing.files import file_stem
from ..writing.languages import worded
from . import edits, limits, reading
from .source import Source
from .tools import LIBRARY, TOOLS


class Call(NamedTuple):
    """The function of the command `verb`, for one source."""

    verb: str
    source: Source
    answers: reading.Answers
    output: str
    options: dict[str, Any]  # its keywords, beside those of the source
    notes: Sequence[str] = ()  # what the user should know before the download

    def run(self) -> list[Path]:
        keywords = self.source.keywords_with(self.answers)
        origin = self.source.origin
        if self.verb == "init":
            return load_model(origin, **keywords).save(self.output)
        return _FUNCTIONS[self.verb](origin, self.output, **keywords, **self.options)

    @property
    def words(self) -> list[str]:
        """What follows dhw-fmu."""
        own = [word for option in self.options.items() for word in _option_words(*option)]
        of_source = self.source.options_with(self.answers)
        return [self.verb, self.source.origin, *of_source, *own, "-o", self.output]


_FUNCTIONS: dict[str, Callable[..., list[Path]]] = {
    "generate": write_profile,
    "convert": write_profile,
    "build": write_fmu,
    "modelica": write_modelica,
    "report": write_report,
    "fit": write_fitted_model,
}


def _option_words(name: str, value: object) -> list[str]:
    if value is True:
        return [flag_name(name)]
    if isinstance(value, Doubtful):
        return [flag_name(name), value.text]
    return [flag_name(name), value if isinstance(value, str) else unmistakable(f"{value:.12g}")]


def download_call(
    tool_name: str, sources: Sequence[Source], report: Mapping[str, Any], language: str
) -> Call:
    """Of the first source. Its output is named apart from the files of all sources."""
    tool, source = TOOLS[tool_name], sources[0]
    name = source.loaded.name
    if tool.needs_model and not source.is_model:
        raise refusal("This download needs a model. Fit a model to the file first.")
    verb = "convert" if tool.command == "generate" and not source.is_model else tool.command
    options: dict[str, Any] = dict(tool.options)
    if verb == "report":
        options = _report_options(report, language)
        name = title_fields(report).get("project") or worded(preset_title(name), language)
    if tool_name == "trnsys" and source.model and source.model.circulation:
        options["columns"] = "heat"  # or the circulation would be left out
    if tool_name == "trnsys":  # a deck can name only files in Western letters
        name = spelt_for_deck(name)
    notes: list[str] = []
    if tool_name == "ini" and source.model:
        settings, notes = _for_dhwcalc(source.model)
        source = replace(source, settings=settings) if notes else source
    taken = [name for one in sources for name in one.files]
    output = _free_name(LIBRARY if verb == "modelica" else name, tool.ending, taken)
    return Call(verb, source, reading.for_a_profile(source.answers), output, options, notes)


def _for_dhwcalc(model: Model) -> tuple[Settings, list[str]]:
    """Give the nearest settings that an ini file holds, and notes that also name an exact way."""
    instead = Message(
        'The download "DHWcalc profile" gives exactly the draws on this page, in the format of '
        "DHWcalc."
    )
    try:
        settings, notes = nearest_for_ini(model)
    except InputError as error:
        raise InputError(joined([message_of(error), instead], " ")) from None
    return settings, [*notes, instead] if notes else []


def archive_name(tool_name: str, call: Call) -> str:
    """For a download of several files."""
    stem = Path(call.output).stem
    return f"{stem}.zip" if call.verb == "modelica" else f"{stem}_{tool_name}.zip"


def _report_options(report: Mapping[str, Any], language: str) -> dict[str, Any]:
    """`report` holds what was typed for its title block and whether `sizing` is wanted."""
    options: dict[str, Any] = {"language": language} if language != "en" else {}
    options |= title_fields(report)
    if report.get("sizing", False) is not False:  # true, or its fields, of which none may be given
        options["sizing"] = True
    return options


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


def fit_call(source: Source, households: str) -> Call:
    """`households` are those that the meter serves, as typed; they may be left empty."""
    output = _free_name(Path(source.origin).stem, "-fit.toml", list(source.files))
    options = {}
    if households.strip():
        options["households"] = load_model(set=edits.typed({"households": households})).households
    return Call("fit", source, reading.for_a_fit(source.answers), output, options)


def _free_name(name: str, ending: str, taken: Sequence[str]) -> str:
    stem = file_stem(name.encode(errors="replace")[: limits.NAME_BYTES].decode(errors="ignore"))
    used = {one.lower() for one in taken}
    names = (f"{stem}_{k}{ending}" if k > 1 else stem + ending for k in range(1, len(used) + 2))
    return next(one for one in names if one.lower() not in used)


def shell_line(command: Sequence[str], windows: bool = os.name == "nt") -> str:
    """For this computer's shell. On Windows, the double quotes suit cmd and PowerShell alike."""

    def quoted(word: str) -> str:
        if re.fullmatch(r"[\w=./:+-]+", word):
            return word
        if windows or not re.search(r'["$`\\!]', word):
            return '"' + word.replace('"', '\\"') + '"'
        return shlex.quote(word)

    return " ".join(["dhw-fmu", *map(quoted, command)])
