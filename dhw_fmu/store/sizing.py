"""The smallest store for a heater, or the smallest heater for a store, over several years."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from ..core.errors import InputError, step_text
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import MAX_SEED
from ..engines.generation import generate
from ..loading.models import model_with
from . import din_4708
from .load import Demand, four_digits
from .settings import Store

_FINE_STEP_S = 60
_LISTS = {"volume_l": "volumes_l", "heater_power_w": "heater_powers_w"}


def finest(source: Model | Profile, later_seed: int = 0) -> Profile:
    """A model at the step of its draws, as means over a longer step hide what a store is for."""
    if isinstance(source, Profile):
        return source
    step_s = math.gcd(source.step_s, source.draw_grid_s)
    if (step_s, later_seed) != (source.step_s, 0):
        source = model_with(
            source, {"step_s": step_s, "seed": (source.seed + later_seed) & MAX_SEED}
        )
    return generate(source)


def step_notes(profile: Profile) -> list[str]:
    if profile.step_s <= _FINE_STEP_S:
        return []
    return [
        f"Means over a step of {step_text(profile.step_s)} hide shorter peaks, so a real store "
        "must be larger than this source suggests. Take one-minute data, or a model "
        '("dhw-fmu fit" makes one).'
    ]


def sizes(
    source: Model | Profile,
    store: Store,
    loss_w: float | None,
    sought: str,
    seeds: int | None,
    progress: Callable[[], object],
) -> tuple[dict[str, Any], list[str]]:
    """The figures and their notes. `sought` is volume_l or heater_power_w."""
    is_random = isinstance(source, Model) and bool(source.categories)
    if seeds and not is_random:
        raise InputError("only a random model has other years. Drop --seeds.")
    notes: dict[str, None] = {}

    def demands() -> Iterator[Demand]:
        for later in range(seeds or 1):
            profile = finest(source, later)
            notes.update(dict.fromkeys((*profile.notes, *step_notes(profile))))
            yield Demand(profile, store, loss_w)

    def pair(size: float) -> tuple[float, float]:
        return (size, store.heater_power_w) if sought == "volume_l" else (store.volume_l, size)

    found = []
    for demand in demands():
        by_volume = sought == "volume_l"
        found.append(
            demand.smallest_volume_l(store.heater_power_w)
            if by_volume
            else demand.smallest_power_w(store.volume_l)
        )
        progress()
    size = max(found)
    # A larger store can fail where a smaller one was lucky with its thermostat.
    while len(found) > 1 and size and not all(one.meets(*pair(size)) for one in demands()):
        size = four_digits(size * 1.01)
    volume_l, power_w = pair(size)
    figures: dict[str, Any] = {
        "volume_l": volume_l,
        "heater_power_w": power_w,
        "loss_w": demand.loss_w(volume_l),
    }
    if seeds:
        figures[_LISTS[sought]] = found
    elif is_random:
        notes["This size holds for one random year, and others differ widely. Give --seeds 10."] = (
            None
        )
    if isinstance(source, Model) and (count := din_4708.dwellings(source)):
        figures["din_4708_dwellings"] = round(count, 2)
        figures[f"din_4708_{sought}"] = four_digits(_by_din_4708(count, demand, store, sought))
    return figures, list(notes)


def _by_din_4708(count: float, demand: Demand, store: Store, sought: str) -> float:
    """The same ideal store, for the standard's cumulated demand in place of the profile's."""
    hours = din_4708.spans_h()
    demand_wh = din_4708.demand_wh(count, hours)
    if sought == "heater_power_w":
        lacking_wh = demand_wh - store.volume_l * demand.sure_wh_per_l
        return max(0, float((lacking_wh / hours).max())) + demand.loss_w(store.volume_l)
    volume_l = 0.0
    for _ in range(20):  # a larger store loses more, and so must be larger
        net_w = store.heater_power_w - demand.loss_w(volume_l)
        volume_l = max(0, float((demand_wh - net_w * hours).max())) / demand.sure_wh_per_l
    return volume_l
