"""Single draws, placed by the cumulated-frequency method (Jordan and Vajen 2001)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model import Category
from ..units import HOUR_S, Ints
from . import refusals
from .flow_limit import FlowLimit, NoRoomError
from .flows import FlowGrid
from .households import households
from .plan import Plan
from .probabilities import Probabilities
from .stream import Stream

# Counted in slots with flow: a five-minute shower on a one-minute grid has five.
_MAX_HOUSEHOLD_SLOTS = 50_000_000
_MAX_SLOTS = 2_000_000_000
_USUAL_HOUSEHOLD_SLOTS = 50_000  # over three years of 200 l/day, and allowed to any number

Flows = tuple[Category, Ints]  # a household's own version of a category, and its draws' flows


class Draws(NamedTuple):
    """The draws of one household and category. Times count slots of the model's draw grid."""

    category: Category
    household: int
    starts: Ints
    flows_l_per_h: Ints
    wanted_starts: Ints  # before any were put off


class Placement:
    """Makes a plan's draws. Making the placement checks that they can be made."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._model = plan, plan.model
        self._grids = [FlowGrid(category, plan.model.draw_limit_l_per_h) for category in plan.order]
        self._probabilities = Probabilities(plan)
        self._closed = self._probabilities.closed()
        self.slots = self._probabilities.slots
        self._check_flow_limit()
        self._check_size()

    def draws(self) -> Iterator[Draws]:
        """One batch at a time, so that memory does not grow with the households."""
        model = self._model
        limit = FlowLimit(self.slots, model.draw_limit_l_per_h, self._closed)
        # A limit of 1, of which each draw takes 1, lets one draw run at a time.
        taps = FlowLimit(self.slots, 1, self._closed) if model.one_draw_at_a_time else None
        if model.limit_is_shared and model.households > 1 and not taps:
            for place in range(len(self._plan.order)):
                for household, flows in enumerate(self.household_flows()):
                    yield self._place(*flows[place], household, None, limit)
            return
        shared = limit if model.limit_is_shared else None
        for household, flows in enumerate(self.household_flows()):
            (taps or limit).begin_household()
            for category, own in flows:
                yield self._place(category, own, household, taps, shared if taps else limit)

    def _place(
        self,
        category: Category,
        flows: Ints,
        household: int,
        taps: FlowLimit | None,
        limit: FlowLimit | None,
    ) -> Draws:
        if not len(flows):
            return Draws(category, household, flows, flows, flows)
        starts = wanted = self._probabilities.starts(category, household, len(flows))
        length = category.duration_s // self._model.draw_grid_s
        try:
            if taps:  # with a slot's pause after each
                starts = taps.admit(starts, np.ones_like(flows), min(length + 1, self.slots))
        except NoRoomError:
            raise InputError(refusals.not_one_at_a_time(self._model)) from None
        try:
            starts = limit.admit(starts, flows, length) if limit else starts
        except NoRoomError:
            raise InputError(refusals.cannot_pass(self._model)) from None
        return Draws(category, household, starts, flows, wanted)

    def household_flows(self) -> Iterator[list[Flows]]:
        """The flows of each household's draws, in the plan's order.

        The category with the smallest draws takes up what the others leave over, and a
        household's rounding rest goes to the next, so that the building's total holds.
        """
        model, grids = self._model, self._grids
        sizes = [g.mean * c.duration_s for g, c in zip(grids, self._plan.order, strict=True)]
        *larger, smallest = by_size = sorted(range(len(grids)), key=lambda place: -sizes[place])
        rest_l = 0.0
        for household, (daily_l, categories) in enumerate(households(self._plan)):
            if categories is not self._plan.order:
                grids = [FlowGrid(category, model.draw_limit_l_per_h) for category in categories]
            stream = Stream.of(model, household, "flows")
            left_l, flows = daily_l * model.days, {}
            for rank, place in enumerate(larger):
                shares = math.fsum(categories[later].share_percent for later in by_size[rank:])
                share_l = left_l * categories[place].share_percent / shares
                flows[place] = grids[place].flows_for(share_l, left_l, stream)
                left_l -= grids[place].volume_l(flows[place])
            flows[smallest] = grids[smallest].flows_for_exactly(left_l + rest_l, stream)
            rest_l += left_l - grids[smallest].volume_l(flows[smallest])
            yield [(category, flows[place]) for place, category in enumerate(categories)]

    def _check_flow_limit(self) -> None:
        open_slots = self.slots - (0 if self._closed is None else int(self._closed.sum()))
        if not (self._volume_passes(open_slots) and self._large_draws_fit(open_slots)):
            raise InputError(refusals.cannot_pass(self._model))

    def _volume_passes(self, open_slots: int) -> bool:
        """Whether the limit lets the volume through if it is reached in every open slot."""
        model = self._model
        passable_l = model.max_flow_l_per_h * open_slots * (model.draw_grid_s / HOUR_S)
        return model.daily_volume_l * model.days <= passable_l

    def _large_draws_fit(self, open_slots: int) -> bool:
        """Draws of over half the limit cannot share a slot, so each needs slots of its own."""
        model, needed_slots = self._model, 0.0
        for category, grid in zip(self._plan.order, self._grids, strict=True):
            if 2 * grid.low > model.draw_limit_l_per_h:
                needed_slots += self._filled_slots(category, grid)
        limits = 1 if model.limit_is_shared else model.households
        return needed_slots <= 1.01 * open_slots * limits

    def _check_size(self) -> None:
        """Refuses more draws than memory and patience allow."""
        households, filled_slots = self._model.households, 0.0
        for category, grid in zip(self._plan.order, self._grids, strict=True):
            filled_slots += self._filled_slots(category, grid)
        capped_slots = min(_MAX_SLOTS, _MAX_HOUSEHOLD_SLOTS * households)
        allowed_slots = max(capped_slots, _USUAL_HOUSEHOLD_SLOTS * households)
        if filled_slots > allowed_slots:
            raise InputError(refusals.too_many_draws(filled_slots, allowed_slots))

    def _filled_slots(self, category: Category, grid: FlowGrid) -> float:
        """The slots of all the category's draws, laid end to end."""
        model = self._model
        share_l = model.daily_volume_l * model.days * category.share_percent / 100
        return share_l / grid.mean / (model.draw_grid_s / HOUR_S)
