"""From a model to its profile, by the C engine where there is one and by NumPy's otherwise."""

import itertools
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from ctypes import CDLL
from functools import partial

from ..core.errors import InputError
from ..core.method import generator
from ..core.method.plan import Plan
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import Floats
from .compiled import check_plan, compiled_engine
from .library import library

# Is told the share done as a run goes on, and 1 at its end. It may raise to stop the run.
progress: ContextVar[Callable[[float], object]] = ContextVar("progress", default=lambda _: None)


@contextmanager
def progress_to(listener: Callable[[float], object]) -> Iterator[None]:
    before = progress.set(listener)
    try:
        yield
    finally:
        progress.reset(before)


def generate(model: Model) -> Profile:
    """The profile of a checked model. Many households are made on all cores."""
    return generator.generate(model, chosen_engine())


def check_feasible(model: Model) -> None:
    """Raise the errors that `generate` would, as far as they show without placing a draw."""
    if model.categories and (loaded := chosen_library()):
        check_plan(loaded, Plan.of(model))
    else:
        generator.check_feasible(model)


def flows_by_category(model: Model, step_s: int) -> dict[str, Floats]:
    return generator.flows_by_category(model, step_s, chosen_engine())


def chosen_engine(threads: int | None = None) -> generator.Engine:
    """Left out, `threads` is one for each core."""
    if loaded := chosen_library():
        return partial(compiled_engine, loaded, threads or cores(), progress.get())
    return _numpy_engine


def chosen_library() -> CDLL | None:
    """The environment variable DHW_FMU_ENGINE can ask for "c" or "numpy"."""
    asked = os.environ.get("DHW_FMU_ENGINE", "").strip().lower()
    if asked not in ("", "c", "numpy"):
        raise InputError(f'DHW_FMU_ENGINE is "{asked}". Set it to c or numpy, or remove it.')
    if asked == "c" and not library():
        raise InputError("DHW_FMU_ENGINE is c, but no library fits this machine. Remove it.")
    return None if asked == "numpy" else library()


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _numpy_engine(plan: Plan, groups: list[int]) -> tuple[list[Floats], int]:
    tell, done, batches = (
        progress.get(),
        itertools.count(1),
        plan.model.households * len(plan.order),
    )
    return generator.reference_engine(plan, groups, lambda: tell(next(done) / batches))
