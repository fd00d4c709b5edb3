"""From a preset, a model file or a DHWcalc file to a Model."""

import copy
import dataclasses
import json
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError, located, refusal, suggest
from ..core.flags import Job
from ..core.messages import Message, not_about
from ..core.model import Model, Settings
from ..core.numbers import Doubtful
from ..core.settings.doubts import doubts_in, file_notes, typed_notes
from ..core.settings.keys import overridden, without_rivals
from ..core.settings.parsing import parse_model
from ..core.steps import parse_step
from ..tables.cells.text import MAX_MODEL_BYTES, check_readable, read_text
from . import presets
from .dhwcalc import ini as dhwcalc_ini
from .dhwcalc import log as dhwcalc_log
from .dhwcalc.settings import SHAPE_KEY
from .lookups import look_up
from .model_toml import doubts_in_toml, parse_toml, plain, preset_settings, render_toml
from .notes import NO_MODEL_NAMED, notes_on, own_shape_notes, replaced_section_notes
from .preset_limits import counts_rooms

PathLike = str | os.PathLike[str]

FILE_KEYS = (("temperatures", "epw_file"), ("occupancy", "file"))


class _Read(NamedTuple):
    settings: Settings
    notes: list[str]
    doubts: Mapping[str, Doubtful] = {}  # the numbers written like 2.000, by dotted key
    text: str = ""  # of a TOML file


def model_with(model: PathLike | Model, overrides: Mapping[str, Any] = {}) -> Model:
    """Load and check a model, with these dotted keys changed."""
    typed_doubts, overrides = dict(doubts_in(overrides)), plain(overrides)
    source = model.source if isinstance(model, Model) else str(os.fspath(model))
    with located(source):
        if isinstance(model, Model):
            # Notes on the model itself are made anew, and one on a key goes with its value.
            kept, anew = not_about(_displaced(model, overrides), model.notes), notes_on(model)
            read = _Read(
                model.settings, [note for note in kept if note not in anew], {}, model.text
            )
        else:
            read = _read_settings(source, dict(overrides))
            if not _is_toml(source):
                overrides = {key: value for key, value in overrides.items() if key != SHAPE_KEY}
        settings = overridden(read.settings, overrides)
        on_typed = typed_notes(typed_doubts, settings.get("households"))
        checked = _with_its_users(dataclasses.replace(model_of(settings, source), text=read.text))
        notes = [*read.notes, *notes_on(checked), *own_shape_notes(checked, overrides)]
        notes += replaced_section_notes(read.settings, overrides)
        notes += file_notes(without_rivals(read.doubts, overrides), checked.households) + on_typed
    if isinstance(model, presets.Unnamed):
        notes.append(NO_MODEL_NAMED)
    is_named = model.is_named if isinstance(model, Model) else _names_itself(read.text)
    if "name" in overrides:
        is_named = overrides["name"] is not None
    return dataclasses.replace(checked, notes=tuple(dict.fromkeys(notes)), is_named=is_named)


def _with_its_users(model: Model) -> Model:
    if not counts_rooms(model):
        return model
    return dataclasses.replace(model, volume_rule=model.volume_rule._replace(counts_rooms=True))


def _displaced(model: Model, overrides: Mapping[str, Any]) -> set[str]:
    """The keys that `overrides` set, and the model's own that say the same in another way."""
    return {*overrides, *(model.settings.keys() - without_rivals(model.settings, overrides).keys())}


def model_of(settings: Settings, source: str) -> Model:
    settings = _with_absolute_paths(_with_steps_in_seconds(settings), Path())
    return parse_model(settings, look_up(settings), source)


def _with_steps_in_seconds(settings: Settings) -> Settings:
    """A step may be written with its unit, as "6min"."""
    seconds = {}
    for key in ("step_s", "draw_grid_s"):
        if isinstance(settings.get(key), str):
            with located(key):
                seconds[key] = parse_step(settings[key])
    return settings | seconds


def _is_toml(source: str) -> bool:
    return _is_preset(source) or source.lower().endswith(".toml")


def _is_preset(source: str) -> bool:
    return source.lower() in _preset_names()


_preset_names = cache(presets.names)


def _read_settings(source: str, overrides: dict[str, Any]) -> _Read:
    if _is_preset(source):
        return _Read(preset_settings(source.lower()), [])
    path = Path(source)
    if not path.suffix and not os.path.isfile(path):
        advice = suggest(source, _preset_names())
        raise refusal("there is no such file or preset. {advice}", advice=advice)
    if not is_model(source):
        check_readable(path)
        raise refusal(
            "this is not a TOML model, a DHWcalc log or an ini file. For a profile, use {way}.",
            way=Job("convert", "read_profile"),
        )
    text = read_text(path, MAX_MODEL_BYTES)
    name = re.sub("(?i)_log$", "", path.stem)
    if dhwcalc_ini.is_ini(text) or path.suffix.lower() == ".ini":
        read = _Read(*dhwcalc_ini.read(text, overrides, source))
    elif path.suffix.lower() != ".toml" and (name != path.stem or dhwcalc_log.is_log(text)):
        if full_name := dhwcalc_log.full_model_name(text):
            full = str(path.with_name(Path(full_name).name))
            with located(full):
                settings = _read_settings(full, overrides).settings
            return _Read(
                settings,
                [Message("The log cannot say everything, so {file} is read instead.", file=full)],
            )
        read = _Read(*dhwcalc_log.read(text, overrides))
    else:
        read = _Read(parse_toml(text), [], doubts_in_toml(text), text)
        if not read.settings:
            raise refusal(
                "the model file is empty. Start from {way}.", way=Job("init", "Model.save")
            )
    return read._replace(settings=_with_absolute_paths({"name": name} | read.settings, path.parent))


def _with_absolute_paths(settings: Settings, folder: Path) -> Settings:
    for table, key in FILE_KEYS:
        holder = settings.get(table)
        if isinstance(holder, dict) and isinstance(holder.get(key), str):
            if not holder[key].isprintable():
                raise refusal(
                    "{table}.{key} holds an escape such as \\t or \\n. Write a Windows path in "
                    "single quotes, 'C:\\data\\file', or with forward slashes.",
                    table=table,
                    key=key,
                )
            holder[key] = os.path.abspath(folder / holder[key])
    return settings


def files_of(model: Model) -> list[str]:
    """Those from which it was read. A preset's name may be among them."""
    named = (model.settings.get(table, {}).get(key) for table, key in FILE_KEYS)
    return [model.source, *filter(None, named)]


def portable_settings(model: Model) -> Settings:
    """The settings without the folders of this machine, for files that are handed on."""
    settings = copy.deepcopy(model.settings)
    for table, key in FILE_KEYS:
        if key in settings.get(table, {}):
            settings[table][key] = Path(settings[table][key]).name
    return settings


def model_text(model: Model, name: str | None = None) -> str:
    """A model file for `model`, with the comments of its source.

    Given the file's `name`, the text leaves the model's out, so that it follows the file's.
    """
    settings = model.settings
    if name is None and "format" in settings and settings == parse_toml(model.text):
        return model.text
    if _is_preset(model.source):
        template = presets.text(model.source.lower())
    elif model.text:
        template = model.text
    else:  # DHWcalc's files have no comments, so the default preset lends its own
        rest = presets.text(presets.DEFAULT).partition("\n")[2]
        rest = re.sub(r"(?ms)^# Percent of the day's.*?^\[week\]", "[week]", rest)
        template = f"# The settings of a DHWcalc run\n{rest}"
        default = preset_settings(presets.DEFAULT)
        settings = {key: default[key] for key in ("households", "seed", "temperatures")} | settings
    if name is None:
        template = re.sub(r"(?m)^# name = .*the file's name$", 'name = ""', template, count=1)
    else:
        settings = {key: value for key, value in settings.items() if key != "name"}
        offer = f"# name = {json.dumps(name, ensure_ascii=False)}  # left out, the file's name"
        top, section, rest = template.partition("\n[")
        template = re.sub(r"(?m)^(# )?name *=.*", lambda _: offer, top, count=1) + section + rest
    return render_toml(settings, template)


def _names_itself(toml: str) -> bool:
    """Whether a model file's author named its model, and not merely left a preset's name in it."""
    name = parse_toml(toml).get("name") if toml else None
    return name is not None and name not in _preset_names()


def is_model(source: PathLike) -> bool:
    """Whether a SOURCE names a model rather than a profile file."""
    path = Path(source)
    if _is_toml(os.fspath(source)) or path.name.lower().endswith((".ini", "_log.txt")):
        return True
    if not os.path.isfile(path):
        return not path.suffix and not os.path.isdir(path)
    try:
        text = read_text(path, MAX_MODEL_BYTES // 100)
    except InputError:  # long or binary
        return False
    has_format = re.search(r"^format\s*=", text, re.MULTILINE)
    return bool(has_format) or dhwcalc_log.is_log(text) or dhwcalc_ini.is_ini(text)
