"""Single draws, placed by the cumulated-frequency method (Jordan and Vajen 2001)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError, grouped
from ..model import Category, Model
from ..units import HOUR_S, Ints
from .flow_limit import FlowLimit, NoRoomError
from .flows import FlowGrid
from .probabilities import Probabilities
from .stream import Stream

# Counted in cells with flow: a five-minute shower on a one-minute grid has five.
_MAX_HOUSEHOLD_CELLS = 50_000_000
_MAX_CELLS = 2_000_000_000


class Draws(NamedTuple):
    """The draws of one household and category. Times count cells of the model's draw grid."""

    category: Category
    household: int
    starts: Ints
    flows_l_per_h: Ints
    wanted_starts: Ints  # before the flow limit put any off


class Placement:
    """Makes a model's draws. Making the building checks that they can be made."""

    def __init__(self, model: Model) -> None:
        self.model = model
        # Long draws go first, as they find room least easily. Among equally long ones, small
        # flows go first, as in DHWcalc: placed last, they would pack the pipe unnaturally tight.
        self._order = sorted(
            (category for category in model.categories if category.share_percent),
            key=lambda category: (-category.duration_s, category.mean_flow_l_per_h, category.name),
        )
        self._household_l = model.daily_volume_l / model.households
        self.grids = {c.name: FlowGrid(c, model.draw_limit_l_per_h) for c in self._order}
        self._probabilities = Probabilities(model)
        self._closed = self._probabilities.closed()
        self.cells = self._probabilities.cells
        self._check_volume()

    def new_limit(self) -> FlowLimit:
        return FlowLimit(self.cells, self.model.draw_limit_l_per_h, self._closed)

    def draws(self, pipe: FlowLimit) -> Iterator[Draws]:
        """One batch at a time, so that memory does not grow with the households."""
        if self.model.limit_is_shared and self.model.households > 1:
            for category in self._order:
                for household, flows in enumerate(self.household_flows()):
                    yield self._place(category, household, flows[category.name], pipe)
        else:
            for household, flows in enumerate(self.household_flows()):
                pipe.begin_household()
                for category in self._order:
                    yield self._place(category, household, flows[category.name], pipe)

    def _place(self, category: Category, household: int, flows: Ints, pipe: FlowLimit) -> Draws:
        if not len(flows):
            return Draws(category, household, flows, flows, flows)
        stream = Stream(self.model.seed, household, self._household_l, f"times of {category.name}")
        wanted = self._probabilities.starts(category, household, len(flows), stream)
        try:
            starts = pipe.admit(wanted, flows, category.duration_s // self.model.draw_grid_s)
        except NoRoomError:
            raise self._cannot_pass() from None
        return Draws(category, household, starts, flows, wanted)

    def household_flows(self) -> Iterator[dict[str, Ints]]:
        """The flows of each household's draws, by category.

        The category with the smallest draws takes up what the others leave over, and a
        household's rounding rest goes to the next, so that the building's total holds.
        """
        grids = self.grids
        *larger, smallest = sorted(
            self._order, key=lambda category: -grids[category.name].mean * category.duration_s
        )
        rest_l = 0.0
        for household in range(self.model.households):
            stream = Stream(self.model.seed, household, self._household_l, "flows")
            left_l, flows = self._household_l * self.model.days, {}
            for place, category in enumerate(larger):
                shares = math.fsum(later.share_percent for later in (*larger[place:], smallest))
                share_l = left_l * category.share_percent / shares
                flows[category.name] = grids[category.name].flows_for(share_l, left_l, stream)
                left_l -= grids[category.name].volume_l(flows[category.name])
            grid = grids[smallest.name]
            flows[smallest.name] = grid.flows_for_exactly(left_l + rest_l, stream)
            rest_l += left_l - grid.volume_l(flows[smallest.name])
            yield flows

    def _check_volume(self) -> None:
        model = self.model
        volume_l, cell_h = model.daily_volume_l * model.days, model.draw_grid_s / HOUR_S
        open_cells = self.cells - (0 if self._closed is None else int(self._closed.sum()))
        if volume_l > model.max_flow_l_per_h * open_cells * cell_h:
            raise self._cannot_pass()
        cells = [
            volume_l * category.share_percent / 100 / self.grids[category.name].mean / cell_h
            for category in self._order
        ]
        # Draws above half the limit cannot share a cell.
        alone = [2 * grid.low > model.draw_limit_l_per_h for grid in self.grids.values()]
        pipes = 1 if model.limit_is_shared else model.households
        if sum(n for n, lone in zip(cells, alone, strict=True) if lone) > 1.01 * open_cells * pipes:
            raise self._cannot_pass()
        if sum(cells) > min(_MAX_CELLS, _MAX_HOUSEHOLD_CELLS * model.households):
            raise InputError(
                f"these draws fill {grouped(sum(cells))} steps; the limit is "
                f"{grouped(_MAX_HOUSEHOLD_CELLS)} for a household and {grouped(_MAX_CELLS)} in "
                "all. Lower daily_volume_l or days, or split the building into a district."
            )

    def _cannot_pass(self) -> InputError:
        model = self.model
        return InputError(
            f"{model.daily_volume_l:.10g} l/day cannot pass a limit of "
            f"{model.max_flow_l_per_h:.10g} l/h. Raise max_flow_l_per_h, or lower daily_volume_l."
        )
