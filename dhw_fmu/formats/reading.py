"""Reads a profile from any file that holds one."""

import dataclasses
import re
from pathlib import Path

from ..core.errors import InputError, grouped, located
from ..core.profile import Profile, checked_step
from ..core.units import DAY_S
from ..loading.dhwcalc import log as dhwcalc_log
from ..tables.delimited import table_of_text
from ..tables.opening import WORKBOOKS, read_table
from ..tables.options import ReadOptions
from ..tables.stages import profile_of
from ..tables.steps import Timing
from ..tables.text import MAX_MODEL_BYTES, read_text
from . import modelica_reader
from .companion import read_timing_comment
from .type9 import DECK_ENDING
from .vdot_reader import read_vdot


def read_file(path: Path, options: ReadOptions) -> Profile:
    if options.input_step_s is not None:
        checked_step(options.input_step_s)
    if path.is_dir():  # as DHWcalc makes one for each run
        found = list(path.glob("*_DHW.txt"))
        path = found[0] if len(found) == 1 else path
    name = Path(path.stem if path.suffix.lower() == ".gz" else path.name)
    with located(path):
        return dataclasses.replace(_read(path, name, options), name=name.stem)


def _read(path: Path, name: Path, options: ReadOptions) -> Profile:
    if path.suffix.lower() in (*WORKBOOKS, ".parquet"):
        return profile_of(read_table(path), options)
    text = read_text(path)
    if modelica_reader.is_table(text):
        return modelica_reader.read(text, options)
    if dhwcalc_log.is_log(text) or name.suffix.lower() in (".toml", ".ini"):
        raise InputError('this is a model, not a profile. Make its profile with "generate".')
    if name.stem.lower().endswith("_sum"):
        raise InputError("a _sum file holds no profile. Take the _DHW file beside it.")
    table = table_of_text(text, options.decimal)
    known = _companion(path.with_name(name.name))
    if name.stem.lower().endswith("_vdot"):
        return read_vdot(table, options, known)
    if table.named("duration_s") and table.named("start"):
        raise InputError("this is a list of draws, not a series. Write the profile as CSV.")
    rows = len(table.columns[0].lines)
    has_stamps = ":" in table.columns[0].first
    if known and known[1] != rows and not (options.input_step_s or has_stamps):
        raise InputError(
            f"the log or deck beside it speaks of {grouped(known[1])} steps, but there are "
            f"{grouped(rows)}. Check that the file is whole, or give --input-step."
        )
    # One bare column of text is the layout of Type 9, DHWcalc and Task 26. Under a title it may
    # be anything, unless a log or deck vouches for it.
    first, *others = table.columns
    bare = not others and name.suffix.lower() != ".csv" and bool(known or not first.header)
    return profile_of(table, options, "l/h" if bare else None, known[0] if known else None)


def _companion(path: Path) -> tuple[Timing, int] | None:
    """The timing and the number of steps, from our deck or DHWcalc's log beside a file."""
    deck = path.with_name(path.stem + DECK_ENDING)
    if deck.is_file() and (said := read_timing_comment(read_text(deck, MAX_MODEL_BYTES))):
        return Timing(checked_step(said["step_s"]), said["start_day"], said.get("year")), said[
            "steps"
        ]
    log = path.with_name(re.sub("(?i)_(dhw|vdot)$", "", path.stem) + "_log.txt")
    if log.is_file():
        with located(log):
            days, start_day, step_s = dhwcalc_log.read_span(dhwcalc_log.Log(read_text(log)))
            return Timing(checked_step(step_s), int(start_day)), int(days * DAY_S) // step_s
    return None
