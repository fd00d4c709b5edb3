"""Reads a profile from any file that holds one."""

import dataclasses
import os
import re
from pathlib import Path

from ..core.as_text import grouped
from ..core.errors import located, refusal
from ..core.flags import Flag, Job
from ..core.messages import Message
from ..core.steps import checked_step
from ..core.units import DAY_S
from ..loading.dhwcalc import log as dhwcalc_log
from ..tables.cells.opening import read_table
from ..tables.cells.separators import table_of_text
from ..tables.cells.text import MAX_MODEL_BYTES, read_text
from ..tables.cells.workbook import WORKBOOKS
from ..tables.checks import needless_notes
from ..tables.options import CHOICES, ReadOptions
from ..tables.questions import ask, ask_to_drop
from ..tables.stages import Recording, recording_of
from ..tables.time.placement import Timing
from ..tables.water.assembly import UNKNOWN, Temperatures
from ..writing.files import release
from . import modelica_reader
from .companion import read_temperature_comments, read_timing_comment
from .dhwcalc.vdot_reader import read_vdot
from .type9 import DECK_ENDING, assigned_file

TAKEN = "taken"  # the topic of the note on what was taken from a file

# What Modelica's tables and DHWcalc's list of steps are anyway.
_AS_IT_IS = {
    **CHOICES,
    **dict.fromkeys(("sheet", "column", "time_column"), ("1",)),
    **{"stamps": ("start",), "outliers": ("keep",)},
}


def read_recording(path: Path, options: ReadOptions, mark_gaps: bool = False) -> Recording:
    """The profile, which of its steps the file lacks, and a line on what was taken from it.

    With `mark_gaps`, missing rows and empty cells become zeros and are marked as `missing`, where
    otherwise they are asked about. A file that seems to list only the rows with flow is still
    asked about, and with `options.gaps` its missing rows are known and not marked. The line is
    empty where a deck or a log beside the file left nothing to choose.
    """
    if path.is_dir():  # as DHWcalc makes one for each run
        found = list(path.glob("*_DHW.txt"))
        path = found[0] if len(found) == 1 else path
    name = Path(path.stem if path.suffix.lower() == ".gz" else path.name)
    with located(path):
        profile, missing, taken, is_ours = _read(path, name, options, mark_gaps)
    taken = taken and Message("Read {file}: {taken}.", file=path.name, taken=taken).about(TAKEN)
    return Recording(dataclasses.replace(profile, name=name.stem), missing, taken, is_ours)


def _read(path: Path, name: Path, options: ReadOptions, mark_gaps: bool) -> Recording:
    if path.suffix.lower() in (*WORKBOOKS, ".parquet"):
        return recording_of(read_table(path, options), options, mark_gaps=mark_gaps)
    text = read_text(path)
    if modelica_reader.is_table(text):
        notes = _on_unused(options, ("unit", "column", "time_unit", "input_step_s", "stamps"))
        return _with_notes(modelica_reader.read(text, options), notes)
    if dhwcalc_log.is_log(text) or name.suffix.lower() in (".toml", ".ini"):
        raise refusal(
            "this is a model, not a profile. Make its profile with {job}.",
            job=Job("generate", "generate"),
        )
    if name.stem.lower().endswith("_sum"):
        raise refusal("a _sum file holds no profile. Take the _DHW file beside it.")
    table = table_of_text(text, options.decimal)
    del text
    first, *others = table.columns
    has_times = ":" in first.first
    known, beside = _companion(path.with_name(name.name), has_times)
    if name.stem.lower().endswith("_vdot"):
        notes = _on_unused(options, ("unit", "decimal", "input_step_s"))
        return _with_notes(read_vdot(table, options, known, beside), notes)
    if known and known[1] != len(table.lines) and not (options.input_step_s or has_times):
        problem = Message(
            "the log or deck beside it speaks of {said} {said:step|steps}, but there "
            "{found:is|are} {found}.",
            said=grouped(known[1]),
            found=grouped(len(table.lines)),
        )
        advice = Message("Check that the file is whole, or give {flag}.", flag=Flag("input_step_s"))
        raise ask(problem, advice)
    # One bare column of text is the layout of Type 9, DHWcalc and Task 26. Under a title it may
    # be anything, unless a log or deck vouches for it.
    bare = not others and name.suffix.lower() != ".csv" and bool(known or not first.header)
    timing = known[0] if known else None
    recording = recording_of(table, options, "l/h" if bare else None, timing, mark_gaps, beside)
    return (
        recording._replace(taken="") if bare and known and options == ReadOptions() else recording
    )


def _on_unused(options: ReadOptions, used: tuple[str, ...]) -> list[str]:
    """For a format that settles the other options itself. One that says the same gets a note."""
    unused = [option for option in options.given if option not in used]
    for option in unused:
        if str(getattr(options, option)) not in _AS_IT_IS.get(option, ()):
            raise ask_to_drop(option, Message("this file's format leaves no such choice."))
    return needless_notes(unused)


def _with_notes(recording: Recording, notes: list[str]) -> Recording:
    profile = dataclasses.replace(recording.profile, notes=(*recording.profile.notes, *notes))
    return recording._replace(profile=profile)


def _companion(path: Path, has_times: bool) -> tuple[tuple[Timing, int] | None, Temperatures]:
    """The timing and number of steps, and the temperatures, from a deck or log beside a file."""
    deck = path.with_name(path.stem + DECK_ENDING)
    log = path.with_name(re.sub("(?i)_(dhw|vdot)$", "", path.stem) + "_log.txt")
    for companion in filter(Path.is_file, (deck, log)):
        with located(companion):
            text = read_text(companion, MAX_MODEL_BYTES)
            owner = assigned_file(text) if companion is deck else f"{path.stem}_DHW.txt"
            if _is_another_file(owner, path):
                release(companion)  # it is written anew whenever that other file is
                if has_times:
                    continue
            said = read_timing_comment(text)
            if companion is log:
                days, start_day, step_s = dhwcalc_log.read_span(dhwcalc_log.Log(text))
                said |= {"step_s": checked_step(step_s), "start_day": int(start_day)}
                said["steps"] = int(days * DAY_S) // step_s
            if said:
                timing = Timing(checked_step(said["step_s"]), said["start_day"], said.get("year"))
                return (timing, said["steps"]), read_temperature_comments(text)
    return None, UNKNOWN


def _is_another_file(name: str, path: Path) -> bool:
    """Whether `name` lies beside `path`, as meter.txt does once meter.csv has been converted."""
    return name.lower() != path.name.lower() and os.path.isfile(path.parent / name)
