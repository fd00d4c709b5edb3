"""The short way in for Python: a profile from a preset's name or a path, and the presets' list."""

from typing import Any

from ..core.model import Model
from ..core.profile import Profile
from ..engines import generation
from . import presets as files
from .models import PathLike, model_with


def generate(model: PathLike | Model, **overrides: Any) -> Profile:
    """Generate the draw-off profile of a model.

    The same model and seed always give the same profile, on every machine. Many households are
    made on all cores.

    Args:
        model: A preset's name, the path of a model file, or what `load_model` or `fit_model`
            returns.
        **overrides: Keys of the model file, as `load_model` takes them.

    Returns:
        A Profile with the mean flow at the tap, in l/h, for each step of the model.

    Raises:
        InputError: If the model is invalid, or its draws cannot be placed, as when the volume
            cannot pass the flow limit.

    Example:
        >>> from dhw_fmu import generate
        >>> profile = generate("flats", households=6, daily_volume_l=900)
        >>> round(profile.volume_l), len(profile.flow_l_per_h)
        (328500, 525600)
    """
    if not isinstance(model, Model | str) and not hasattr(model, "__fspath__"):
        raise TypeError(
            'generate() takes a Model, a path or the name of a preset, such as "flats".'
        )
    if overrides or not isinstance(model, Model):
        model = model_with(model, overrides)
    return generation.generate(model)


def presets() -> dict[str, str]:
    """List the built-in models.

    Returns:
        Each name that `load_model` and `generate` take, with its description.

    >>> from dhw_fmu import presets
    >>> presets()["hotel"]
    'A hotel with 80 guests a night'
    """
    return {name: files.description(name) for name in files.names()}
