"""Two sources side by side, so that their figures can be compared."""

import math
from dataclasses import replace

from ..core.as_text import step_text
from ..core.errors import InputError
from ..core.messages import Message
from ..core.profile import Profile
from ..core.units import HOUR_S
from .source import Source


def side_by_side(first: Source, second: Source) -> list[Profile]:
    """A model beside a file is shown at the file's step and over its days."""
    if first.is_model == second.is_model:
        return _named_apart(first, second)
    model, file = (first, second) if first.is_model else (second, first)
    profiles = [_over_the_days_of(model, file), file.profile(as_fitted=model.is_fitted)]
    if model.is_fitted:
        names = (Message("Model"), Message("Measurement"))
        profiles = [replace(one, name=name) for one, name in zip(profiles, names, strict=True)]
    return profiles if first.is_model else profiles[::-1]


def _over_the_days_of(model: Source, file: Source) -> Profile:
    measured = file.profile(as_fitted=model.is_fitted)
    span = {"days": math.ceil(measured.days), "start_day": measured.start_day}
    if measured.year:
        span["year"] = measured.year
    if HOUR_S % measured.step_s == 0:
        span["step_s"] = measured.step_s
    try:
        profile = replace(model, settings=model.form | span).profile(measured.step_s)
    except InputError:  # as for an occupancy of other days. The cautions then say what differs.
        return model.profile()
    note = Message(
        "For this comparison, the model has the time step ({step}) and the {days} {days:day|days} "
        "of the file. Its downloads keep their own time step and period.",
        step=step_text(profile.step_s),
        days=span["days"],
    )
    return replace(profile, notes=(note, *profile.notes))


def _named_apart(first: Source, second: Source) -> list[Profile]:
    profiles = [first.profile(), second.profile()]
    if profiles[0].name != profiles[1].name:
        return profiles
    is_pinned = first.origin == second.origin
    names = (Message("Now"), Message("Before")) if is_pinned else (first.origin, second.origin)
    return [replace(one, name=name) for one, name in zip(profiles, names, strict=True)]
