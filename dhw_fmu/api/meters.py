"""A meter's file as the page shows it: with what was taken from it apart, and as a fit sees it."""

from pathlib import Path
from typing import Any

from ..core.profile import Profile
from ..fitting.fit import measurement
from ..formats.reading import read_recording
from ..loading.models import PathLike
from ..tables.stages import Recording
from .calls import public
from .sources import Given

__all__ = ["Recording", "as_a_fit_sees_it", "recording_of"]


@public
def recording_of(path: PathLike, **reading: Any) -> Recording:
    return read_recording(Path(path), Given.of(reading).reading)


@public
def as_a_fit_sees_it(path: PathLike, **keywords: Any) -> Profile:
    keys, reading = Given.of(keywords)
    return measurement(path, reading, keys)
