"""From a model to its profile, its flows by category and its list of draws."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from ..errors import located, refusal
from ..messages import Message
from ..model import Model
from ..profile import Profile
from ..profile_data import TapFlow
from ..steps import resampled
from ..units import DAY_S, HOUR_S, MAX_DRAW_FLOW_L_PER_H, Floats
from . import fixed_day
from .draws import Draws, Placement
from .flow_limit import covered, spread
from .flows import FlowGrid
from .plan import Plan

Key = TypeVar("Key", bound=Hashable)

# Takes a plan and the group of each category, from 0. Returns each group's flow in every slot,
# and the flow that was put off by over an hour, summed over its slots.
Engine = Callable[[Plan, list[int]], tuple[list[Floats], int]]

_LONG_WAIT_SHARE = 0.02  # of the volume, put off by over an hour, that earns a note


class Events(NamedTuple):
    """Draws of one household and category, in seconds from the profile's start."""

    category: str
    household: int
    tap_temp_c: float
    start_s: Floats
    duration_s: Floats
    flow_l_per_h: Floats


def reference_engine(
    plan: Plan, groups: list[int], on_batch: Callable[[], object] = lambda: None
) -> tuple[list[Floats], int]:
    """The engine in NumPy. A batch is the draws of one household and category."""
    placement, grid_s = Placement(plan), plan.model.draw_grid_s
    flows, late = [np.zeros(placement.slots) for _ in set(groups)], 0
    targets = {c.name: flows[g] for c, g in zip(plan.model.categories, groups, strict=True)}
    for draws in placement.draws():
        length = draws.category.duration_s // grid_s
        late += _late_flow(draws, grid_s, placement.slots) * length
        slots = covered(draws.starts, length, placement.slots)
        np.add.at(targets[draws.category.name], slots, spread(draws.flows_l_per_h, length))
        on_batch()
    return flows, late


def generate(model: Model, engine: Engine = reference_engine) -> Profile:
    flows, notes = _flows_by(model, lambda _, tap_temp_c: tap_temp_c, engine)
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
        circulation_w=(
            model.circulation.heat_flow_w(model.clock_ahead_s, model.step_s)
            if model.circulation
            else None
        ),
        notes=(*model.notes, *notes),
    )


def check_feasible(model: Model) -> None:
    """Raise the errors that `generate` would, as far as they show without placing a draw."""
    if model.categories:
        Placement(Plan.of(model))
    elif "max_flow_l_per_h" in model.settings:
        generate(model)


def flows_by_category(
    model: Model, step_s: int, engine: Engine = reference_engine
) -> dict[str, Floats]:
    flows, _ = _flows_by(model, lambda name, _: name, engine)
    return {name: resampled(flow, model.step_s, step_s) for name, flow in flows.items()}


def tally_flows(
    model: Model, progress: Callable[[float], object] = lambda _: None
) -> dict[str, Counter[float]]:
    """How many draws of each category have which flow. Far quicker than placing them.

    `progress` is told the share of the households done.
    """
    tallies: dict[str, Counter[float]] = {category.name: Counter() for category in model.categories}
    for draw in model.fixed_draws:
        if draw.volume_l or draw.energy_kwh:
            tallies.setdefault(draw.category, Counter())[draw.flow_l_per_h] += model.days
    counts = {name: np.zeros(MAX_DRAW_FLOW_L_PER_H + 1, np.int64) for name in tallies}
    households = Placement(Plan.of(model)).household_flows() if model.categories else iter(())
    for done, household in enumerate(households, 1):
        for category, flows in household:
            count = np.bincount(flows)
            counts[category.name][: len(count)] += count
        progress(done / model.households)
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
        for category, household, starts, flows, _ in Placement(Plan.of(model)).draws():
            yield Events(
                category.name,
                household,
                category.tap_temp_c,
                starts.astype(np.float64) * model.draw_grid_s,
                np.full(len(starts), float(category.duration_s)),
                flows.astype(np.float64),
            )


def _flows_by(
    model: Model, key: Callable[[str, float], Key], engine: Engine
) -> tuple[dict[Key, Floats], list[str]]:
    """The flow of each group of draws; `key` makes groups of categories and tap temperatures."""
    with located(model.source):
        if not model.categories:
            return _fixed_flows(model, key), []
        keys = [key(category.name, category.tap_temp_c) for category in model.categories]
        groups = list(dict.fromkeys(keys))
        flows, late = engine(Plan.of(model), [groups.index(one) for one in keys])
        at_step = (resampled(flow, model.draw_grid_s, model.step_s) for flow in flows)
        return dict(zip(groups, at_step, strict=True)), _notes(model, late)


def _fixed_flows(model: Model, key: Callable[[str, float], Key]) -> dict[Key, Floats]:
    steps = model.days * DAY_S // model.step_s
    groups = dict.fromkeys(key(draw.category, draw.tap_temp_c) for draw in model.fixed_draws)
    flows = {group: np.zeros(steps) for group in groups}
    for draw in model.fixed_draws:
        fixed_day.add_flow(flows[key(draw.category, draw.tap_temp_c)], model, draw)
    peak = float(np.max(sum(flows.values())))
    if peak > model.max_flow_l_per_h * (1 + 1e-12):
        raise refusal(
            "this fixed day reaches {peak:.10g} l/h, and its draws are never put off. Raise "
            "max_flow_l_per_h or leave it out.",
            peak=peak,
        )
    return flows


def _late_flow(draws: Draws, grid_s: int, slots: int) -> int:
    moved = np.flatnonzero(draws.starts != draws.wanted_starts)
    wait = (draws.starts[moved] - draws.wanted_starts[moved]) % slots
    return int(draws.flows_l_per_h[moved[wait * grid_s > HOUR_S]].sum())


def _notes(model: Model, late: int) -> list[str]:
    limit = model.draw_limit_l_per_h
    notes: list[str] = [
        Message(
            'The draws of "{name}" run at {high} l/h or less, below their mean of {mean:g} l/h, to '
            "keep to {key}. Their volume holds.",
            name=category.name,
            high=FlowGrid(category, limit).high,
            mean=category.mean_flow_l_per_h,
            key="max_flow_l_per_h",
        )
        for category in model.categories
        if category.share_percent and category.mean_flow_l_per_h > limit
    ]
    volume_l, late_l = model.daily_volume_l * model.days, float(late) * model.draw_grid_s / HOUR_S
    if late_l > _LONG_WAIT_SHARE * volume_l:
        notes.append(_long_wait_note(model, round(late_l / volume_l * 100)))
    return notes


def _long_wait_note(model: Model, percent: int) -> Message:
    values = {"limit": model.max_flow_l_per_h, "percent": percent, "key": "households"}
    if model.one_draw_at_a_time:
        return Message(
            "The limit of {limit:g} l/h, with one draw at a time, puts {percent} percent of the "
            "volume off by over an hour. Raise {key}.",
            **values,
        )
    return Message(
        "The limit of {limit:g} l/h puts {percent} percent of the volume off by over an hour. "
        "Raise {key} or {other_key}.",
        other_key="max_flow_l_per_h",
        **values,
    )
