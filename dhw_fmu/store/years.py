"""Many random years of a model, at the step of its draws and on all cores."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

from ..core.as_text import step_text
from ..core.messages import Message
from ..core.method import generator
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import DAY_S, MAX_SEED
from ..engines import generation
from ..loading.models import model_with

Progress = Callable[[float], object]  # is told the share done; it may raise to stop the run
Result = TypeVar("Result")

_FINE_STEP_S = 60
# Years that are short and small enough to be made side by side.
_MOST_HOUSEHOLD_DAYS = 300 * 366
_MOST_SLOTS = 2_000_000
_MOST_THREADS = 8


def finest(model: Model) -> Model:
    """At the step of its draws, as means over a longer step hide what a store is for."""
    step_s = math.gcd(model.step_s, model.draw_grid_s)
    return model if step_s == model.step_s else model_with(model, {"step_s": step_s})


def finest_years(model: Model, count: int) -> list[Model]:
    """From its own seed on. Nothing else follows from the seed, so they need no new check."""
    first = finest(model)
    seeds = ((model.seed + later) & MAX_SEED for later in range(1, count))
    later = (replace(first, seed=seed, settings=first.settings | {"seed": seed}) for seed in seeds)
    return [first, *later]


def finest_profile(source: Model | Profile) -> Profile:
    return source if isinstance(source, Profile) else generation.generate(finest(source))


def step_notes(profile: Profile) -> list[str]:
    if profile.step_s <= _FINE_STEP_S:
        return []
    note = Message(
        "Means over a step of {step} hide shorter peaks, so a real store must be larger than this "
        "source suggests. Take one-minute data, or fit a model to the data and size for that.",
        step=step_text(profile.step_s),
    )
    return [note]


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """For a task that takes the whole from the share `start` to the share `end`."""
    return lambda share: progress(start + (end - start) * share)


def for_each_year(
    models: Sequence[Model], work: Callable[[Profile], Result], progress: Progress
) -> list[Result]:
    """What `work` makes of each model's profile. The profiles are not kept."""
    results: list[Result] = []
    if not all(map(_is_small, models)):
        for done, model in enumerate(models):  # the engine takes all cores, and hears Ctrl+C
            share = part_of(progress, done / len(models), (done + 1) / len(models))
            with generation.progress_to(share):
                results.append(work(generation.generate(model)))
        return results
    pool = ThreadPoolExecutor(min(generation.cores(), _MOST_THREADS))
    try:
        for result in pool.map(lambda model: work(_generated_on_one_core(model)), models):
            results.append(result)
            progress(len(results) / len(models))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def _is_small(model: Model) -> bool:
    slots = model.days * DAY_S // model.step_s
    return model.households * model.days <= _MOST_HOUSEHOLD_DAYS and slots <= _MOST_SLOTS


def _generated_on_one_core(model: Model) -> Profile:
    return generator.generate(model, generation.chosen_engine(threads=1))
