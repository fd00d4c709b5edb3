"""The store for a heater or the heater for a store, and the curve of one against the other."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..core.as_text import grouped
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import Floats
from ..engines import generation
from . import design, din_4708, ideal
from .brief import YEARS, Brief, is_random
from .design import rounded_up
from .design_day import DesignDay, design_day
from .load import Demand, clock_ahead_s
from .years import Progress, finest_profile, finest_years, for_each_year, part_of

# Without it, one size in 18 would be too small in more than 3 of 30 other years.
RESERVE_PERCENT = 5
SHOWN_DIGITS = 2  # as another seed moves a size by about a tenth
_PROPOSED_RUNNING_SHARE = 2 / 3  # of its hours on the heaviest day, for a heater that we propose
_A_THIRD_MORE = 4 / 3
_A_LITTLE_LARGER = 1.1  # a store that needs under half the heater then, stands on an edge


class CurvePoint(NamedTuple):
    heater_power_w: float
    design_volume_l: float
    min_volume_l: float  # what the years need, without the reserve
    median_volume_l: float
    max_volume_l: float
    din_4708_volume_l: float | None  # of an ideal store
    din_4708_design_volume_l: float | None  # of a store like the design's


class Sizing(NamedTuple):
    """A size that is "sought" is in W if the brief seeks the heater, and else in l."""

    brief: Brief
    profile: Profile  # the first year
    demand: Demand  # of that year
    models: list[Model]  # one for each year, if the source is random
    power_w: float  # the design's, given or found
    volume_l: float  # infinite if none is enough
    needs: list[float]  # what each year needs of the size that is sought
    enough_years: int
    for_a_third_more: float | None  # the size that is sought; None with a margin
    is_on_edge: bool  # whether a slightly larger store would need a far weaker heater
    din_4708: float | None  # the size that is sought, for the standard's demand
    ideal: dict[str, Any]  # the figures of the ideal store, if one size was given
    curve: list[CurvePoint]

    @property
    def is_random(self) -> bool:
        return bool(self.models)

    @property
    def loss_w(self) -> float:
        return self.demand.loss_w(self.volume_l)

    @property
    def content_wh(self) -> float:
        return self.volume_l * self.demand.sure_wh_per_l

    @property
    def shown_volume_l(self) -> float:
        return self.brief.volume_l or rounded_up(self.volume_l, SHOWN_DIGITS)

    @property
    def shown_power_w(self) -> float:
        return rounded_up(self.power_w, SHOWN_DIGITS) if self.brief.seeks_power else self.power_w


class _Year(NamedTuple):
    need: float  # of the size that is sought
    need_for_more: float | None  # the same for a third more water
    volumes_l: Floats  # that it needs with each power
    suffices: bool  # whether the store and the heater are enough, given or found
    is_on_edge: bool
    ideal: ideal.Ideal | None


class _ForMoreWater:
    """Finds the size that is sought for a third more water. Only the hardest year counts."""

    def __init__(self, given_l: float, own_w: float | None, reserve: float) -> None:
        self._given_l, self._own_w, self._reserve = given_l, own_w, reserve
        self._most = 0.0  # of the years so far; a thread that sees an old value only works longer

    def need(self, demand: Demand) -> float:
        """That of this year, or a higher one of another."""
        more, most = demand.with_more_water(_A_THIRD_MORE), self._most
        if math.isinf(most):
            return most
        if self._own_w is None:
            if not design.is_enough(more, self._given_l, most, self._reserve):
                most = max(most, design.needed_power_w(more, self._given_l, self._reserve))
        elif not design.is_enough(more, most, self._own_w):
            most = max(most, design.needed_volume_l(more, self._own_w))
        self._most = most
        return most


def sizing(source: Model | Profile, brief: Brief, curve: bool = False) -> Sizing:
    """Size the store or the heater that the brief leaves open, over the source's years.

    With both sizes given, they are judged. With neither, a heater is proposed.
    """
    progress = generation.progress.get()
    models = _random_years(source, brief)
    has_years, first_share = bool(models), 1 / (len(models) + 2)
    first = _first_year(source, models, part_of(progress, 0, first_share))
    demand = Demand(first, brief)
    own_w = None if brief.seeks_power else _own_power_w(demand, brief)
    curve_w = design.curve_powers_w(demand) if curve else []
    powers_w = np.unique(curve_w if own_w is None else [own_w, *curve_w])
    reserve = _reserve(has_years)
    more = None if brief.margin_percent else _ForMoreWater(brief.volume_l or 0, own_w, reserve)
    needs_of = partial(_year, brief, own_w, powers_w, reserve, more)
    years = [needs_of(_ideal_size(first, brief), demand)]

    def later_year(profile: Profile) -> _Year:
        """Without `seeds`, the ideal size is that of the first year alone."""
        return needs_of(
            _ideal_size(profile, brief) if brief.seeds else None, Demand(profile, brief)
        )

    years += for_each_year(models[1:], later_year, part_of(progress, first_share, 1 - first_share))

    def for_all(needs: Sequence[float]) -> float:
        return rounded_up(max(needs)) if own_w is None else design_volume_l(needs, has_years)

    needs = [year.need for year in years]
    needs_for_more = [year.need_for_more for year in years if year.need_for_more is not None]
    power_w = for_all(needs) if own_w is None else own_w
    volume_l = brief.volume_l or for_all(needs)
    _check_possible(first, demand, volume_l, power_w)
    volumes_l = dict(zip(powers_w.tolist(), np.array([y.volumes_l for y in years]).T, strict=True))
    result = Sizing(
        brief=brief,
        profile=first,
        demand=demand,
        models=models,
        power_w=power_w,
        volume_l=volume_l,
        needs=needs,
        enough_years=sum(year.suffices for year in years),
        for_a_third_more=for_all(needs_for_more) if needs_for_more else None,
        is_on_edge=own_w is None and all(y.is_on_edge or y.need < power_w / 2 for y in years),
        din_4708=_for_din_4708(first, demand, brief, power_w),
        ideal=_ideal_figures(first, brief, models, [year.ideal for year in years if year.ideal]),
        curve=list(_curve(first, demand, brief, volumes_l, has_years)) if curve else [],
    )
    progress(1)
    return result


def _year(
    brief: Brief,
    own_w: float | None,
    powers_w: Floats,
    reserve: float,
    more: _ForMoreWater | None,
    smallest: ideal.Ideal | None,
    demand: Demand,
) -> _Year:
    """`own_w` is the heater that was given or proposed, and one of the `powers_w`."""
    volumes_l, given_l = design.needed_volumes_l(demand, powers_w), brief.volume_l or 0
    for_more = more.need(demand) if more else None
    if own_w is None:
        need = design.needed_power_w(demand, given_l, reserve)
        is_on_edge = bool(brief.blocked) and math.isfinite(need)
        if is_on_edge:
            is_on_edge = design.is_enough(demand, given_l * _A_LITTLE_LARGER, need / 2, reserve)
        return _Year(need, for_more, volumes_l, math.isfinite(need), is_on_edge, smallest)
    need = float(volumes_l[np.searchsorted(powers_w, own_w)])
    suffices = design.is_enough(demand, given_l, own_w) if given_l else math.isfinite(need)
    return _Year(need, for_more, volumes_l, suffices, False, smallest)


def hardest_day(result: Sizing) -> DesignDay | None:
    """The day that sets the size, for which its year is made once more. None without a size."""
    if not 0 < max(result.needs) < math.inf or not result.volume_l:
        return None
    profile, hardest = result.profile, int(np.argmax(result.needs))
    if hardest:
        profile = _first_year(profile, result.models[hardest:], lambda _: None)
    needed_l = result.volume_l if result.brief.seeks_power else result.needs[hardest]
    demand = Demand(profile, result.brief)
    return design_day(demand, result.shown_power_w, demand.loss_w(needed_l), clock_ahead_s(profile))


def design_volume_l(needs_l: Iterable[float], has_years: bool) -> float:
    return rounded_up(float(max(needs_l)) * _reserve(has_years))


def _reserve(has_years: bool) -> float:
    return 1 + RESERVE_PERCENT / 100 if has_years else 1


def _random_years(source: Model | Profile, brief: Brief) -> list[Model]:
    if isinstance(source, Model) and is_random(source):
        return finest_years(source, brief.seeds or YEARS)
    if brief.seeds:
        raise refusal("only a random model has other years. Drop {flag}.", flag=Flag("seeds"))
    return []


def _first_year(source: Model | Profile, models: list[Model], progress: Progress) -> Profile:
    if not models:
        return finest_profile(source)
    return for_each_year(models[:1], lambda profile: profile, progress)[0]


def _own_power_w(demand: Demand, brief: Brief) -> float:
    if brief.heater_power_w is not None:
        return float(brief.heater_power_w)
    return rounded_up(design.day_power_w(demand) / _PROPOSED_RUNNING_SHARE, 2)


def _check_possible(first: Profile, demand: Demand, volume_l: float, power_w: float) -> None:
    """Where no size is enough, that is an error unless the ideal store has a size to show."""
    if math.isinf(power_w):
        raise refusal(
            "{volume} l cannot bridge the blocked hours with any heater. Raise {key}, or leave it "
            "out to get a proposal.",
            volume=grouped(volume_l),
            key="volume_l",
        )
    if math.isinf(volume_l) and (demand.mean_allowed < 1 or first.circulation_w is not None):
        raise ideal.too_weak(demand, power_w)


def _for_din_4708(first: Profile, demand: Demand, brief: Brief, power_w: float) -> float | None:
    if not (dwellings := din_4708.dwellings(first.model)):
        return None
    if brief.seeks_power and brief.volume_l:
        return din_4708.design_power_w(dwellings, demand, brief.volume_l)
    return din_4708.design_volume_l(dwellings, demand, power_w)


def _curve(
    first: Profile, demand: Demand, brief: Brief, volumes_l: dict[float, Floats], has_years: bool
) -> Iterator[CurvePoint]:
    dwellings, bare = din_4708.dwellings(first.model), Demand(first, brief, ideal=True)
    for power_w, needs_l in volumes_l.items():
        if np.isfinite(needs_l).all():
            least, median, most = (rounded_up(v) for v in np.percentile(needs_l, (0, 50, 100)))
            din_l = din_4708.volume_l(dwellings, bare, power_w) if dwellings else None
            alike_l = din_4708.design_volume_l(dwellings, demand, power_w) if dwellings else None
            design_l = design_volume_l(needs_l, has_years)
            yield CurvePoint(power_w, design_l, least, median, most, din_l, alike_l)


def _ideal_size(profile: Profile, brief: Brief) -> ideal.Ideal | None:
    if brief.heater_power_w is not None and brief.volume_l is None:
        return ideal.smallest_volume_l(Demand(profile, brief, ideal=True), brief.heater_power_w)
    if brief.volume_l is not None and brief.heater_power_w is None:
        return ideal.smallest_power_w(Demand(profile, brief, ideal=True), brief.volume_l)
    return None


def _ideal_figures(
    first: Profile, brief: Brief, models: list[Model], years: list[ideal.Ideal]
) -> dict[str, Any]:
    if not years:
        return {}

    def pair(size: float) -> tuple[float, float]:
        return brief.volume_l or size, brief.heater_power_w or size

    def meets(size: float, profile: Profile) -> bool:
        return Demand(profile, brief, ideal=True).meets(*pair(size))

    demand = Demand(first, brief, ideal=True)
    volume_l, power_w = pair(_for_all_years(years, models, meets))
    found: dict[str, Any] = {"volume_l": volume_l, "heater_power_w": power_w}
    found["loss_w"] = demand.loss_w(volume_l)
    if brief.seeds:
        found["heater_powers_w" if brief.volume_l else "volumes_l"] = [year.size for year in years]
    if dwellings := din_4708.dwellings(first.model):
        found["din_4708_dwellings"] = round(dwellings, 2)
        if brief.volume_l:
            found["din_4708_heater_power_w"] = din_4708.heater_power_w(dwellings, demand, volume_l)
        else:
            found["din_4708_volume_l"] = din_4708.volume_l(dwellings, demand, power_w)
    return found


def _for_all_years(
    years: Sequence[ideal.Ideal], models: list[Model], meets: Callable[[float, Profile], bool]
) -> float:
    """A larger ideal size can fail where a smaller one was lucky with its thermostat."""
    size = max(year.size for year in years)
    while len(years) > 1 and size:
        doubtful = [model for model, year in zip(models, years, strict=True) if size < year.safe]
        if all(for_each_year(doubtful, partial(meets, size), lambda _: None)):
            break
        size = ideal.four_digits(size * 1.01)
    return size
