"""A source as the page holds it: a preset or a file, the form's settings, and reading options."""

import json
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from ..api import sources
from ..api.meters import Recording, as_a_fit_sees_it, recording_of
from ..api.start import load_model
from ..core.as_text import shown
from ..core.errors import located, refusal
from ..core.model import Model, Settings
from ..core.profile import Profile
from ..core.settings.keys import overridden
from ..loading import presets
from ..loading.model_toml import parse_toml
from ..loading.models import FILE_KEYS, is_model, portable_settings
from ..tables.cells.text import MAX_MODEL_BYTES, read_text
from . import edits, limits, reading
from .reading import Answers


@dataclass(frozen=True)
class Source:
    """Its files lie in the current folder."""

    origin: str  # a preset's name, or one of the files'
    files: dict[str, str] = field(default_factory=dict)  # digests by name
    settings: Settings | None = None  # None leaves the original's
    answers: Answers = field(default_factory=list)
    is_fitted: bool = False  # to the other source

    def __post_init__(self) -> None:
        if self.origin not in (*self.files, *presets.names()):
            raise refusal("{name} is neither a preset nor an opened file.", name=shown(self.origin))

    def __hash__(self) -> int:
        # Settings in another order are equal as dicts, but the categories' order changes the draws.
        return hash(json.dumps([self.origin, self.files, self.settings, self.answers]))

    @cached_property
    def is_model(self) -> bool:
        return is_model(self.origin)

    @cached_property
    def original(self) -> Settings:
        """A model file is not checked here, so that its faults can be corrected in the form."""
        if not self.is_model:
            return {}
        if self.origin not in self.files:
            return _preset(self.origin)
        if self.origin.lower().endswith(".toml"):
            with located(self.origin):
                text = read_text(Path(self.origin), MAX_MODEL_BYTES)
                return {"name": Path(self.origin).stem} | parse_toml(text)
        return portable_settings(load_model(self.origin))

    @property
    def form(self) -> Settings:
        return self.original if self.settings is None else self.settings

    @cached_property
    def assignments(self) -> dict[str, str]:
        options = edits.assignments(self.original, self.form)
        self._check_files(overridden(self.original, edits.overrides_of(options)))
        return options

    def _check_files(self, settings: Settings) -> None:
        for section, key in FILE_KEYS:
            holder = settings.get(section)
            if isinstance(holder, dict) and key in holder and str(holder[key]) not in self.files:
                raise refusal(
                    "{key}: the page reads only files that you give it. Choose {file} here, "
                    "or remove it.",
                    key=f"{section}.{key}",
                    file=shown(holder[key]),
                )

    def keywords_with(self, answers: Answers) -> dict[str, Any]:
        """What follows the origin in a call of a public function."""
        keys = {"set": edits.overrides_of(self.assignments)}
        return keys if self.is_model else reading.options(answers).keywords | keys

    def options_with(self, answers: Answers) -> list[str]:
        """The same as a command's options."""
        sets = [word for item in self.assignments.items() for word in ("--set", "=".join(item))]
        return sets if self.is_model else [*reading.arguments(answers), *sets]

    @property
    def recording(self) -> Recording:
        """Of a source that is no model."""
        return _read(json.dumps([self.origin, self.files, self.answers]))

    @cached_property
    def loaded(self) -> Model | Profile:
        origin = self.origin if self.is_model else self.recording.profile
        loaded = sources.loaded(origin, sources.Given.of(self.keywords_with([])))
        limits.check_size(loaded)
        return loaded

    @property
    def model(self) -> Model | None:
        return self.loaded if isinstance(self.loaded, Model) else None

    def profile(self, step_s: int | None = None, as_fitted: bool = False) -> Profile:
        """At its own step unless one is given. `as_fitted` takes a meter as the fit takes it."""
        return _profile(self, step_s, as_fitted)

    def as_fitted(self) -> Profile:
        return as_a_fit_sees_it(self.origin, **self.keywords_with(reading.for_a_fit(self.answers)))


@cache
def _preset(name: str) -> Settings:
    return parse_toml(presets.text(name))


# These spare a file a second reading, and the source that was not changed a second run.
@lru_cache(maxsize=2)
def _read(key: str) -> Recording:
    origin, _, answers = json.loads(key)
    return recording_of(origin, **reading.options(reading.for_a_profile(answers)).keywords)


@lru_cache(maxsize=4)
def _profile(source: Source, step_s: int | None, as_fitted: bool) -> Profile:
    profile = source.as_fitted() if as_fitted else sources.as_profile(source.loaded)
    return profile.resample(step_s) if step_s and step_s != profile.step_s else profile
