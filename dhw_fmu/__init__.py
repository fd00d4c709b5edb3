"""Domestic hot-water draw-off profiles after Jordan and Vajen, as FMUs and as tables.

The names below are the public interface. The modules behind them may change.
"""

from .analysis.notebook import VIEWS as _VIEWS
from .batch.district import generate_district
from .core import views as _views
from .core.errors import InputError
from .core.model import Model
from .core.profile import Profile
from .fitting.fit import fit_model
from .fmu.build import build_fmu
from .formats.sources import read_profile, write_profile
from .loading.by_name import generate, presets
from .loading.models import load_model
from .store.api import size_store
from .version import VERSION as __version__

_views.VIEWS.update(_VIEWS)

__all__ = [
    "InputError",
    "Model",
    "Profile",
    "__version__",
    "build_fmu",
    "fit_model",
    "generate",
    "generate_district",
    "load_model",
    "presets",
    "read_profile",
    "size_store",
    "write_profile",
]
