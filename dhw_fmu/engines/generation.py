"""From a model to its profile."""

from ..core.method import generator
from ..core.model import Model
from ..core.profile import Profile


def generate(model: Model) -> Profile:
    """The profile of a model. The same model and seed always give the same profile."""
    if not isinstance(model, Model):
        raise TypeError("generate() takes a Model. Call generate(load_model(...)).")
    return generator.generate(model)
