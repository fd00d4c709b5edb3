"""Domestic hot-water draw-off profiles after Jordan and Vajen, as FMUs and as tables.

The names below are the public interface. The modules behind them may change.
"""

from .analysis import notebook as _notebook
from .api import look as _look
from .api import start as _start
from .api.calls import ResultWarning
from .api.files import read_profile
from .api.inputs import add_draws_to_idf, build_fmu, generate, write_modelica, write_profile
from .api.look import compare, write_report
from .api.many import generate_district, generate_series
from .api.start import fit_model, load_model, presets
from .api.stores import build_store_fmu, peaks, size_store, store_load, store_test
from .core import views as _views
from .core.errors import InputError
from .core.model import Model
from .core.profile import Profile
from .version import VERSION as __version__

_views.VIEWS.update(_notebook.VIEWS, stats=_look.stats, save=_start.save_model)

__all__ = [
    "InputError",
    "Model",
    "Profile",
    "ResultWarning",
    "__version__",
    "add_draws_to_idf",
    "build_fmu",
    "build_store_fmu",
    "compare",
    "fit_model",
    "generate",
    "generate_district",
    "generate_series",
    "load_model",
    "peaks",
    "presets",
    "read_profile",
    "size_store",
    "store_load",
    "store_test",
    "write_modelica",
    "write_profile",
    "write_report",
]
