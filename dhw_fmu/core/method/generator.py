"""From a model to its profile, its flows by category and its list of draws."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from ..errors import InputError, located
from ..model import Model
from ..profile import Profile, TapFlow, resampled
from ..units import DAY_S, HOUR_S, Floats, Ints
from . import fixed_day
from .draws import Draws, Placement
from .flow_limit import covered, spread

Key = TypeVar("Key", bound=Hashable)

_LONG_WAIT_SHARE = 0.02  # of the volume, put off by over an hour, that earns a note


class Events(NamedTuple):
    """Draws of one household and category, in seconds from the profile's start."""

    category: str
    household: int
    tap_temp_c: float
    start_s: Floats
    duration_s: Floats
    flow_l_per_h: Floats


def generate(model: Model) -> Profile:
    flows, notes = _flows_by(model, lambda _, tap_temp_c: tap_temp_c)
    return profile_of(model, [TapFlow(*item) for item in flows.items()], notes)


def profile_of(model: Model, tap_flows: list[TapFlow], notes: Iterable[str] = ()) -> Profile:
    return Profile.of_tap_flows(
        tap_flows,
        model.step_s,
        start_day=model.start_day,
        year=model.year,
        name=model.name,
        daily_cold_temp_c=model.daily_cold_temp_c,
        supply_temp_c=model.supply_temp_c,
        model=model,
        notes=(*model.notes, *notes),
    )


def check_feasible(model: Model) -> None:
    """Raise the errors that `generate` would, as far as they show without placing a draw."""
    if model.categories:
        Placement(model)
    elif "max_flow_l_per_h" in model.settings:
        generate(model)


def flows_by_category(model: Model, step_s: int) -> dict[str, Floats]:
    flows, _ = _flows_by(model, lambda name, _: name)
    return {name: resampled(flow, model.step_s, step_s) for name, flow in flows.items()}


def tally_flows(model: Model) -> dict[str, Counter[float]]:
    """How many draws of each category have which flow. Far quicker than placing them."""
    tallies: dict[str, Counter[float]] = {category.name: Counter() for category in model.categories}
    for draw in model.fixed_draws:
        if draw.volume_l or draw.energy_kwh:
            tallies.setdefault(draw.category, Counter())[draw.flow_l_per_h] += model.days
    counts: dict[str, Ints] = {}
    if model.categories:
        placement = Placement(model)
        for household in placement.household_flows():
            for name, flows in household.items():
                bins = placement.grids[name].high + 1
                counts[name] = counts.get(name, 0) + np.bincount(flows, minlength=bins)
    for name, count in counts.items():
        tallies[name].update({float(flow): int(count[flow]) for flow in np.flatnonzero(count)})
    return tallies


def events(model: Model) -> Iterator[Events]:
    """All draws, made again from the seed: a profile does not keep them."""
    for draw in model.fixed_draws:
        start_s, duration_s = fixed_day.timed(model, draw)
        if duration_s.any():
            flow = np.full(model.days, draw.flow_l_per_h)
            yield Events(draw.category, 0, draw.tap_temp_c, start_s, duration_s, flow)
    if model.categories:
        placement = Placement(model)
        for category, household, starts, flows, _ in placement.draws(placement.new_limit()):
            yield Events(
                category.name,
                household,
                category.tap_temp_c,
                starts.astype(np.float64) * model.draw_grid_s,
                np.full(len(starts), float(category.duration_s)),
                flows.astype(np.float64),
            )


def _flows_by(
    model: Model, key: Callable[[str, float], Key]
) -> tuple[dict[Key, Floats], list[str]]:
    """The flow of each group of draws; `key` makes groups of categories and tap temperatures."""
    with located(model.source):
        return _random_flows(model, key) if model.categories else (_fixed_flows(model, key), [])


def _fixed_flows(model: Model, key: Callable[[str, float], Key]) -> dict[Key, Floats]:
    steps = model.days * DAY_S // model.step_s
    groups = dict.fromkeys(key(draw.category, draw.tap_temp_c) for draw in model.fixed_draws)
    flows = {group: np.zeros(steps) for group in groups}
    for draw in model.fixed_draws:
        fixed_day.add_flow(flows[key(draw.category, draw.tap_temp_c)], model, draw)
    peak = float(np.max(sum(flows.values())))
    if peak > model.max_flow_l_per_h * (1 + 1e-12):
        raise InputError(
            f"this fixed day reaches {peak:.10g} l/h, and its draws are never put off. "
            "Raise max_flow_l_per_h or leave it out."
        )
    return flows


def _random_flows(
    model: Model, key: Callable[[str, float], Key]
) -> tuple[dict[Key, Floats], list[str]]:
    placement = Placement(model)
    groups = dict.fromkeys(key(category.name, category.tap_temp_c) for category in model.categories)
    pipe = placement.new_limit()
    # Fresh memory is half the cost of a household's year, so where the pipe holds the answer,
    # no second array is made.
    pipe_has_all = model.limit_is_shared and len(groups) == 1
    flows = {} if pipe_has_all else {group: np.zeros(placement.cells) for group in groups}
    late_l = 0.0
    for draws in placement.draws(pipe):
        late_l += _late_volume_l(draws, placement)
        if not pipe_has_all:
            category = draws.category
            length = category.duration_s // model.draw_grid_s
            np.add.at(
                flows[key(category.name, category.tap_temp_c)],
                covered(draws.starts, length, placement.cells),
                spread(draws.flows_l_per_h, length),
            )
    if pipe_has_all:
        flows = dict.fromkeys(groups, pipe.drain())
    at_step = {
        name: resampled(flow, model.draw_grid_s, model.step_s) for name, flow in flows.items()
    }
    return at_step, _limit_notes(placement, late_l)


def _late_volume_l(draws: Draws, placement: Placement) -> float:
    if draws.starts is draws.wanted_starts:
        return 0.0
    moved = np.flatnonzero(draws.starts != draws.wanted_starts)
    wait = (draws.starts[moved] - draws.wanted_starts[moved]) % placement.cells
    late = moved[wait * placement.model.draw_grid_s > HOUR_S]
    return int(draws.flows_l_per_h[late].sum()) * draws.category.duration_s / HOUR_S


def _limit_notes(placement: Placement, late_l: float) -> list[str]:
    model = placement.model
    notes = [
        f'The draws of "{category.name}" run at {grid.high} l/h or less, below their mean of '
        f"{category.mean_flow_l_per_h:g} l/h, to keep to max_flow_l_per_h. Their volume holds."
        for category in model.categories
        if (grid := placement.grids.get(category.name))
        and category.mean_flow_l_per_h > model.draw_limit_l_per_h
    ]
    volume_l = model.daily_volume_l * model.days
    if late_l > _LONG_WAIT_SHARE * volume_l:
        percent = round(late_l / volume_l * 100)
        notes.append(
            f"The limit of {model.max_flow_l_per_h:g} l/h puts {percent} percent "
            "of the volume off by over an hour. Raise households or max_flow_l_per_h."
        )
    return notes
