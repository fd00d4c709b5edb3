"""From a preset, a model file or a DHWcalc file to a Model."""

import copy
import dataclasses
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ..core.errors import InputError, located, suggest
from ..core.model import Model, Settings
from ..core.settings.keys import overridden
from ..core.settings.parsing import parse_model
from ..tables.text import MAX_MODEL_BYTES, check_readable, read_text
from . import presets
from .dhwcalc import ini as dhwcalc_ini
from .dhwcalc import log as dhwcalc_log
from .dhwcalc.settings import SHAPE_KEY, Imported
from .lookups import look_up
from .model_toml import parse_toml, plain, render_toml

PathLike = str | os.PathLike[str]

FILE_KEYS = (("temperatures", "epw_file"), ("occupancy", "file"))


def load_model(model: PathLike | Model = presets.DEFAULT, **overrides: Any) -> Model:
    """A preset, a TOML model file, a DHWcalc log or ini file, or a changed copy of a Model.

    `overrides` are keys of the model file, such as `households=4` or
    `**{"season.amplitude_percent": 20}`. None restores a key's default.
    """
    return model_with(model, overrides)


def model_with(model: PathLike | Model, overrides: Mapping[str, Any]) -> Model:
    overrides = plain(overrides)
    source = model.source if isinstance(model, Model) else os.fspath(model)
    with located(source):
        if isinstance(model, Model):
            settings, notes = model.settings, list(model.notes)
        else:
            settings, notes = _read_settings(source, dict(overrides))
            if not _is_toml(source):
                overrides = {key: value for key, value in overrides.items() if key != SHAPE_KEY}
        checked = model_of(overridden(settings, overrides), source)
        return dataclasses.replace(checked, notes=tuple(notes))


def model_of(settings: Settings, source: str) -> Model:
    settings = _with_absolute_paths(settings, Path())
    return parse_model(settings, look_up(settings), source)


def _is_toml(source: str) -> bool:
    return _is_preset(source) or source.lower().endswith(".toml")


def _is_preset(source: str) -> bool:
    return source.lower() in _preset_names()


_preset_names = cache(presets.names)


@cache
def _preset(name: str) -> Settings:
    return parse_toml(presets.text(name))


def _read_settings(source: str, overrides: dict[str, Any]) -> Imported:
    if _is_preset(source):
        return Imported(_preset(source.lower()), [])
    path = Path(source)
    if not path.suffix and not os.path.isfile(path):
        mend = suggest(source, _preset_names())
        raise InputError(f"there is no such file or preset. {mend}")
    if not is_model(source):
        check_readable(path)
        raise InputError(
            'this is not a TOML model, a DHWcalc log or an ini file. For a profile, use "convert".'
        )
    text = read_text(path, MAX_MODEL_BYTES)
    name = re.sub("(?i)_log$", "", path.stem)
    if dhwcalc_ini.is_ini(text) or path.suffix.lower() == ".ini":
        settings, notes = dhwcalc_ini.read(text, overrides)
    elif path.suffix.lower() != ".toml" and (name != path.stem or dhwcalc_log.is_log(text)):
        if full_name := dhwcalc_log.full_model_name(text):
            full = str(path.with_name(Path(full_name).name))
            with located(full):
                settings, _ = _read_settings(full, overrides)
            return Imported(
                settings, [f"The log cannot say everything, so {full} is read instead."]
            )
        settings, notes = dhwcalc_log.read(text, overrides)
    else:
        settings, notes = parse_toml(text), []
        if not settings:
            raise InputError('the model file is empty. Start from "dhw-fmu init".')
    return Imported(_with_absolute_paths({"name": name} | settings, path.parent), notes)


def _with_absolute_paths(settings: Settings, folder: Path) -> Settings:
    for table, key in FILE_KEYS:
        holder = settings.get(table)
        if isinstance(holder, dict) and isinstance(holder.get(key), str):
            if not holder[key].isprintable():
                raise InputError(
                    f"{table}.{key} holds an escape such as \\t or \\n. Write a Windows path in "
                    "single quotes, 'C:\\data\\file', or with forward slashes."
                )
            holder[key] = os.path.abspath(folder / holder[key])
    return settings


def portable_settings(model: Model) -> Settings:
    """The settings without the folders of this machine, for files that are handed on."""
    settings = copy.deepcopy(model.settings)
    for table, key in FILE_KEYS:
        if key in settings.get(table, {}):
            settings[table][key] = Path(settings[table][key]).name
    return settings


def model_text(model: Model) -> str:
    """A model file for `model`, with the comments of its source."""
    if _is_preset(model.source):
        template = presets.text(model.source.lower())
    elif _is_toml(model.source):
        template = read_text(Path(model.source))
    else:  # DHWcalc's files have no comments, so the default preset lends its own
        rest = presets.text(presets.DEFAULT).partition("\n")[2]
        offered = {
            key: _preset(presets.DEFAULT)[key] for key in ("households", "seed", "temperatures")
        }
        return render_toml(offered | model.settings, f"# The settings of a DHWcalc run\n{rest}")
    return render_toml(model.settings, template)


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
