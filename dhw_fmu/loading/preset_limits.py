"""Where a model's preset comes from, and which of its limits still hold for the model.

A model is known by what it holds, so a file that was saved from a preset needs no key for it.
"""

from collections.abc import Callable
from functools import cache

from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..core.settings.parsing import parse_model
from . import presets
from .model_toml import preset_settings
from .preset_evidence import EVIDENCE, About
from .preset_index import INDEX, ROOMS


def origin_of(model: Model) -> Message | None:
    """One sentence on where the data of the model's preset come from."""
    name = preset_of(model)
    if name is None:
        return None
    origin, preset = EVIDENCE[name].origin, preset_model(name)
    if all(is_kept(model, preset) for is_kept in _IS_KEPT.values()):
        return origin
    return Message("{origin} This model changes some of these values.", origin=origin)


def limits_of(model: Model) -> list[Message]:
    """The warnings that belong beside a size or a peak. Each goes once its subject is changed."""
    name = preset_of(model)
    if name is None:
        return []
    country = str(model.settings.get("calendar", {}).get("country", "")).upper()
    return [
        limit.text
        for limit in EVIDENCE[name].limits
        if _IS_KEPT[limit.about](model, preset_model(name)) and country not in limit.not_in
    ]


def limits_of_profile(profile: Profile) -> list[Message]:
    """The limits of all models whose draws the profile holds."""
    return list(dict.fromkeys(limit for model in profile.models for limit in limits_of(model)))


def preset_of(model: Model) -> str | None:
    """The name of the preset from which the model was made, if that can be told."""
    if model.source.lower() in EVIDENCE:
        return model.source.lower()
    name = max(EVIDENCE, key=lambda name: _likeness(model, name))
    return name if _likeness(model, name) >= _ENOUGH_LIKENESS else None


def takes_presets_litres(model: Model) -> bool:
    """Whether the litres of a person or a household are a preset's, and not the user's own."""
    preset = preset_model(preset_of(model) or presets.DEFAULT)
    own_keys = model.settings.keys() - preset.settings.keys()
    return _has_volume_of(model, preset) and "daily_volume_per_person_l" not in own_keys


def counts_rooms(model: Model) -> bool:
    """Whether the model's `persons` are a hotel's rooms."""
    by_rooms = [name for name, entry in INDEX.items() if entry.users == ROOMS]
    # Most models are ruled out without a look at all presets.
    if model.has_dwellings or all(_likeness(model, name) < _ENOUGH_LIKENESS for name in by_rooms):
        return False
    return preset_of(model) in by_rooms


@cache
def preset_model(name: str) -> Model:
    return parse_model(preset_settings(name), {}, name)


_ENOUGH_LIKENESS = 2


def _likeness(model: Model, name: str) -> int:
    """Many presets share a volume or their kinds of draw, so neither is enough by itself."""
    preset = preset_model(name)
    if preset.fixed_draws or model.fixed_draws:
        return _ENOUGH_LIKENESS if model.fixed_draws == preset.fixed_draws else 0
    has_heading = model.text.partition("\n")[0].strip() == f"# {_heading(name)}"
    signs = (
        (has_heading, _ENOUGH_LIKENESS + 1),
        (_has_hours_of(model, preset), _ENOUGH_LIKENESS),
        (_draws(model) == _draws(preset), 1),
        (_has_volume_of(model, preset), 1),
    )
    return sum(weight for is_there, weight in signs if is_there)


_heading = cache(presets.description)


def _has_hours_of(model: Model, preset: Model) -> bool:
    """Whether any kind of draw still follows one of the preset's shapes on a working day."""
    own = {shape for category in model.categories for shape in category.shapes[:5]}
    return any(category.shapes[0] in own for category in preset.categories)


def _has_draws_of(model: Model, preset: Model) -> bool:
    """Switching a kind of draw off leaves the others as they were."""
    return _draws(model) <= _draws(preset)


def _draws(model: Model) -> set[tuple[float, int]]:
    used = (category for category in model.categories if category.share_percent)
    return {(category.mean_flow_l_per_h, category.duration_s) for category in used}


def _has_volume_of(model: Model, preset: Model) -> bool:
    """Whether the litres of a person or a household are the preset's, however many there are."""
    own, given = model.volume_rule, preset.volume_rule
    if own.persons is not None:
        return (own.person_l, own.exponent) == (given.person_l, given.exponent)
    return (own.key, own.value) == (given.key, given.value)


_IS_KEPT: dict[About, Callable[[Model, Model], bool]] = {
    "hours": _has_hours_of,
    "draws": _has_draws_of,
    "volume": _has_volume_of,
}
