"""From a caller's source and keywords to a model or a profile."""

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..core.errors import InputError, WrongType, located, refusal
from ..core.flags import Flag
from ..core.messages import Message, at, joined
from ..core.model import Model
from ..core.profile import Profile
from ..core.steps import parse_step
from ..engines.generation import generate
from ..formats.profile_settings import PROFILE_KEYS, with_settings
from ..formats.reading import read_recording
from ..loading.models import PathLike, files_of, is_model, model_with
from ..tables.checks import needless_notes
from ..tables.options import ReadOptions
from ..tables.questions import OpenQuestion, ask_to_drop
from ..writing.files import keep
from .arguments import checked

Source = PathLike | Model | Profile
Noted = TypeVar("Noted", Model, Profile)

_SEEM_TO_CHANGE_A_MODEL = ("unit", "time_zone", "input_step_s")


class Given(NamedTuple):
    """What a caller says of a source."""

    keys: dict[str, Any]  # of a model file
    reading: ReadOptions

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Given":
        others = dict(keywords)
        if isinstance(step := others.get("input_step_s"), str):
            others["input_step_s"] = parse_step(step)
        reading = ReadOptions(**taken_for(ReadOptions, others))
        return cls(model_keys(others), reading)


def taken_for(options: type, keywords: dict[str, Any]) -> dict[str, Any]:
    """Takes those keywords out that are fields of the dataclass `options`. None is no value."""
    names = [field.name for field in dataclasses.fields(options) if field.name in keywords]
    values = {name: keywords.pop(name) for name in names}
    return checked(options, {name: value for name, value in values.items() if value is not None})


def model_keys(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """`set` holds further keys, which no function takes for arguments of its own."""
    keys = checked(_has_set, keywords)
    further = dict(keys.pop("set", None) or {})
    for key in keys.keys() & further.keys():
        if not np.array_equal(keys[key], further[key]):
            raise refusal(
                "{flag} and {other} disagree. Give only one.", flag=Flag(key), other=Flag("set")
            )
    return keys | further


def _has_set(set: Mapping[str, Any] | None) -> None:
    """Declares the keyword for the check of its type."""


def model_of(model: PathLike | Model, keys: Mapping[str, Any]) -> Model:
    loaded = model_with(model, keys) if keys or not isinstance(model, Model) else model
    keep_files_of(loaded)
    return loaded


def keep_files_of(model: Model) -> None:
    """Mark the files from which the model was read as inputs of this call."""
    for file in files_of(model):
        keep(file)


def loaded(source: Source, given: Given) -> Model | Profile:
    """A model, or a profile. That of a file has a first note on what was taken from the file."""
    if isinstance(source, Profile | Model):
        check_no_reading(given.reading)
        if isinstance(source, Model):
            return model_of(source, given.keys)
        for model in source.models:
            keep_files_of(model)
        return _with_origin(with_settings(source, given.keys))
    if not is_model(source):
        return _with_origin(of_file(source, given))
    for option in given.reading.given:
        if option in _SEEM_TO_CHANGE_A_MODEL:
            problem = Message("{file} is a model, and that option is for tables.", file=source)
            raise ask_to_drop(option, problem)
    return with_notes(model_of(source, given.keys), needless_notes(given.reading.given))


def check_no_reading(reading: ReadOptions) -> None:
    """Refuse options for reading, beside a source that is no file."""
    if reading.given:
        raise WrongType(Message("{flag} is only for reading a file.", flag=Flag(reading.given[0])))


def of_file(path: PathLike, given: Given) -> Profile:
    profile, _, taken, _ = read_recording(Path(path), given.reading)
    with located(os.fspath(path)):
        return with_settings(dataclasses.replace(profile, read_as=taken), given.keys)


def _with_origin(profile: Profile) -> Profile:
    """What was taken from its file becomes the first note of all that is made of a profile."""
    if not profile.read_as:
        return profile
    return dataclasses.replace(profile, notes=(profile.read_as, *profile.notes), read_as="")


def with_notes(source: Noted, notes: Sequence[str]) -> Noted:
    return dataclasses.replace(source, notes=(*source.notes, *notes)) if notes else source


def as_profile(source: Model | Profile) -> Profile:
    return source if isinstance(source, Profile) else generate(source)


def profile_of(source: Source, keywords: Mapping[str, Any]) -> Profile:
    return as_profile(loaded(source, Given.of(keywords)))


def profiles_of(sources: Sequence[Source], given: Given) -> Iterator[Profile]:
    """Each of several sources takes the keys and the reading options that apply to it."""
    if len(sources) == 1:
        yield as_profile(loaded(sources[0], given))
        return
    files = [one for one in sources if not (isinstance(one, Profile | Model) or is_model(one))]
    for_profiles = given.keys
    if any(one not in files and not isinstance(one, Profile) for one in sources):
        for_profiles = {k: v for k, v in given.keys.items() if k.partition(".")[0] in PROFILE_KEYS}
    read = _files_read(files, Given(for_profiles, given.reading))
    for source in sources:
        if source in files:
            yield next(read)
        else:
            keys = for_profiles if isinstance(source, Profile) else given.keys
            profile = as_profile(loaded(source, Given(keys, ReadOptions())))
            yield profile if files else with_notes(profile, needless_notes(given.reading.given))


def _files_read(files: list[PathLike], given: Given) -> Iterator[Profile]:
    """Beside others' files, those that we wrote need no options. Each option must serve one."""
    options = given.reading.given
    ours = [file for file in files if options and len(files) > 1 and _is_ours(file)]
    if len(ours) == len(files):
        ours = []
    refusals: dict[str, list[InputError]] = {option: [] for option in options}
    for file in files:
        if file in ours:
            profile = of_file(file, given._replace(reading=ReadOptions()))
            notes = [_not_used(file, option) for option in options]
        else:
            profile, refused = _with_what_fits(file, given)
            notes = [_not_used(file, option, why.problem) for option, why in refused.items()]
            for option, error in refused.items():
                refusals[option].append(error)
                if len(refusals[option]) == len(files) - len(ours) and not error.needless:
                    raise refusals[option][0]
        yield with_notes(_with_origin(profile), notes)


def _is_ours(file: PathLike) -> bool:
    try:
        return read_recording(Path(file), ReadOptions()).is_ours
    except InputError:
        return False


def _with_what_fits(file: PathLike, given: Given) -> tuple[Profile, dict[str, OpenQuestion]]:
    """The file's profile, and the refusal of each option that had to be left out for it."""
    refused: dict[str, OpenQuestion] = {}
    reading = given.reading
    while True:
        try:
            return of_file(file, given._replace(reading=reading)), refused
        except OpenQuestion as question:
            if question.option not in reading.given:  # so a refused option may have been meant
                raise next(
                    (one for one in refused.values() if not one.needless), question
                ) from None
            refused[question.option] = question
            reading = reading.without(question.option)


def _not_used(file: PathLike, option: str, *reasons: str) -> str:
    return at(
        file, joined([*reasons, Message("{flag} is not used for it.", flag=Flag(option))], " ")
    )


def notes_of(profiles: Iterable[Profile]) -> list[str]:
    return [note for profile in profiles for note in profile.notes]
