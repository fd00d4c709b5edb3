"""Two sources side by side, so that their figures can be compared."""

import math
from dataclasses import replace

from ..analysis.overview import Figures
from ..core.errors import InputError, step_text
from ..core.messages import Message
from ..core.profile import Profile
from ..core.units import HOUR_S
from .source import Source

Result = tuple[Profile, Figures]


def side_by_side(first: Source, second: Source) -> list[Result]:
    """A model beside a file is shown at the file's step and over its days."""
    if first.is_model == second.is_model:
        return _named_apart(first, second)
    model, file = (first, second) if first.is_model else (second, first)
    results = [_over_the_days_of(model, file), file.result(as_fitted=model.is_fitted)]
    if model.is_fitted:
        names = (Message("Model"), Message("Measurement"))
        results = [_renamed(result, name) for result, name in zip(results, names, strict=True)]
    return results if first.is_model else results[::-1]


def _over_the_days_of(model: Source, file: Source) -> Result:
    measured, _ = file.result(as_fitted=model.is_fitted)
    span = {"days": math.ceil(measured.days), "start_day": measured.start_day}
    if measured.year:
        span["year"] = measured.year
    if HOUR_S % measured.step_s == 0:
        span["step_s"] = measured.step_s
    try:
        profile, figures = replace(model, settings=model.form | span).result(measured.step_s)
    except InputError:  # as for an occupancy of other days. The cautions then say what differs.
        return model.result()
    note = Message(
        "For this comparison, the model has the time step ({step}) and the {days} days of the "
        "file. Its downloads keep their own time step and period.",
        step=step_text(profile.step_s),
        days=span["days"],
    )
    return replace(profile, notes=(note, *profile.notes)), figures


def _named_apart(first: Source, second: Source) -> list[Result]:
    results = [first.result(), second.result()]
    if results[0][0].name != results[1][0].name:
        return results
    is_pinned = first.origin == second.origin
    names = (Message("Now"), Message("Before")) if is_pinned else (first.origin, second.origin)
    return [_renamed(result, name) for result, name in zip(results, names, strict=True)]


def _renamed(result: Result, name: str) -> Result:
    profile, figures = result
    return replace(profile, name=name), figures
