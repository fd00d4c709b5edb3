"""The store for a heater or the heater for a store, and the curve of one against the other."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..core.as_text import grouped
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.messages import Message, message_of
from ..core.model import Model
from ..core.profile import Profile
from ..core.temperatures import SUPPLY_TEMP_C
from ..core.units import Floats
from ..engines import generation
from ..loading.notes import has_default_shape
from . import design, din_4708, ideal
from .brief import YEARS, Brief
from .design import rounded_up
from .load import Demand
from .years import Progress, finest, finest_profile, for_each_year, part_of, step_notes

# Without it, one size in 18 would be too small in more than 3 of 30 other years.
RESERVE_PERCENT = 5
_PROPOSED_RUNNING_SHARE = 2 / 3  # of its hours on the heaviest day, for a heater that we propose
_LONG_STORAGE_DAYS = 3
CIRCULATION = "circulation"  # the topic of the next note
_NO_CIRCULATION = Message(
    "This building has several flats but no circulation, which often adds half to the heat. "
    "100 W for each flat is a usual planning figure."
).about(CIRCULATION)


class CurvePoint(NamedTuple):
    heater_power_w: float
    design_volume_l: float
    min_volume_l: float  # what the years need, without the reserve
    median_volume_l: float
    max_volume_l: float
    din_4708_volume_l: float | None


class Sizing(NamedTuple):
    brief: Brief
    profile: Profile  # the first year
    is_random: bool
    power_w: float  # the design's, given or found; infinite if none is enough
    volume_l: float
    loss_w: float
    needs: list[float]  # each year's, in W if the heater is sought and else in l
    enough_years: int
    ideal: dict[str, Any]  # the figures of the ideal store, if one size was given
    curve: list[CurvePoint]
    notes: list[str]


class _Year(NamedTuple):
    volumes_l: Floats  # that it needs with each power
    power_w: float | None  # that it needs with the given store
    suffices: bool | None  # whether the given store and heater are enough
    ideal: ideal.Ideal | None


def sizing(source: Model | Profile, brief: Brief, curve: bool = False) -> Sizing:
    """Size the store or the heater that the brief leaves open, over the source's years.

    With both sizes given, they are judged. With neither, a heater is proposed.
    """
    progress = generation.progress.get()
    models = _random_years(source, brief)
    is_random, first_share = bool(models), 1 / (len(models) + 2)
    first = _first_year(source, models, part_of(progress, 0, first_share))
    demand = Demand(first, brief)
    own_w = [] if brief.seeks_power else [_own_power_w(demand, brief)]
    powers_w = np.unique([*own_w, *(design.curve_powers_w(demand) if curve else ())])
    needs_of = partial(_year, brief, powers_w, _reserve(is_random))
    years = [needs_of(True, first)]
    # Without --seeds, the ideal size is that of the first year alone.
    later = partial(needs_of, bool(brief.seeds))
    years += for_each_year(models[1:], later, part_of(progress, first_share, 1 - first_share))

    volumes_l = dict(zip(powers_w.tolist(), np.array([y.volumes_l for y in years]).T, strict=True))
    if own_w:
        power_w, needs = own_w[0], volumes_l[own_w[0]].tolist()
        volume_l = brief.volume_l or design_volume_l(needs, is_random)
    else:
        needs = [year.power_w or 0 for year in years]
        power_w, volume_l = rounded_up(max(needs)), brief.volume_l or 0
    is_judged = years[0].suffices is not None
    result = Sizing(
        brief=brief,
        profile=first,
        is_random=is_random,
        power_w=power_w,
        volume_l=volume_l,
        loss_w=demand.loss_w(volume_l),
        needs=needs,
        enough_years=sum(bool(y.suffices) for y in years)
        if is_judged
        else sum(map(math.isfinite, needs)),
        ideal=_ideal_figures(first, brief, models, [year.ideal for year in years if year.ideal]),
        curve=list(_curve(first, brief, volumes_l, is_random)) if curve else [],
        notes=[*first.notes, *step_notes(first), *_model_notes(first, brief)],
    )
    result.notes.extend(_size_notes(result, demand))
    progress(1)
    return result


def _year(
    brief: Brief, powers_w: Floats, reserve: float, with_ideal: bool, profile: Profile
) -> _Year:
    demand, power_w, suffices = Demand(profile, brief), None, None
    if brief.volume_l is not None and brief.heater_power_w is not None:
        suffices = design.is_enough(demand, brief.volume_l, brief.heater_power_w)
    elif brief.volume_l is not None:
        power_w = design.needed_power_w(demand, brief.volume_l, reserve)
    smallest = _ideal_size(profile, brief) if with_ideal else None
    return _Year(design.needed_volumes_l(demand, powers_w), power_w, suffices, smallest)


def figures(result: Sizing) -> dict[str, Any]:
    """As `store-size --json` prints them."""
    brief, profile = result.brief, result.profile
    needs_key, design_l = "needed_heater_powers_w", result.volume_l
    if not brief.seeks_power:
        needs_key, design_l = "needed_volumes_l", design_volume_l(result.needs, result.is_random)
    given = {"volume_l": brief.volume_l, "heater_power_w": brief.heater_power_w}
    found: dict[str, Any] = {
        "design_volume_l": _finite(design_l),
        "design_heater_power_w": result.power_w,
        **(result.ideal or given),
        "years": len(result.needs),
        "enough_years": result.enough_years,
        needs_key: [_finite(rounded_up(need, 4)) for need in result.needs],
        "assumptions": {
            "usable_percent": brief.usable_percent,
            "reserve_percent": RESERVE_PERCENT if result.is_random else 0,
            "blocked": brief.blocked_texts,
            "circulation_kwh": profile.circulation_kwh,
            "set_temp_c": brief.set_temp_c,
            "band_k": brief.band_k,
            "cold_temp_c": float(profile.daily_cold_temp_c.max()),
            "loss_w": _finite(result.loss_w),
        },
    }
    if result.curve:
        found["curve"] = [point._asdict() for point in result.curve]
    return found


def _finite(size: float) -> float | None:
    return size if math.isfinite(size) else None


def design_volume_l(needs_l: Iterable[float], is_random: bool) -> float:
    return rounded_up(float(max(needs_l)) * _reserve(is_random))


def _reserve(is_random: bool) -> float:
    return 1 + RESERVE_PERCENT / 100 if is_random else 1


def _random_years(source: Model | Profile, brief: Brief) -> list[Model]:
    if isinstance(source, Model) and source.categories:
        return [finest(source, later) for later in range(brief.seeds or YEARS)]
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


def _curve(
    first: Profile, brief: Brief, volumes_l: dict[float, Floats], is_random: bool
) -> Iterator[CurvePoint]:
    dwellings, demand = din_4708.dwellings(first.model), Demand(first, brief, ideal=True)
    for power_w, needs_l in volumes_l.items():
        if np.isfinite(needs_l).all():
            least, median, most = (rounded_up(v) for v in np.percentile(needs_l, (0, 50, 100)))
            din_l = din_4708.volume_l(dwellings, demand, power_w) if dwellings else None
            design_l = design_volume_l(needs_l, is_random)
            yield CurvePoint(power_w, design_l, least, median, most, din_l)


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


def _model_notes(profile: Profile, brief: Brief) -> Iterator[str]:
    model = profile.model
    if model and din_4708.is_block(model):
        if profile.circulation_w is None:
            yield _NO_CIRCULATION
        if has_default_shape(model):
            yield Message(
                "This model has the daily shape of the preset single-family, in which all flats "
                "draw in the same hour. That makes the store too large. Take the preset flats."
            )
    if profile.supply_temp_c not in (SUPPLY_TEMP_C, brief.set_temp_c):
        yield Message(
            "The store is sized for {store:g} °C, but the source has a supply at {supply:g} °C. "
            "Set {key} to change that.",
            store=float(brief.set_temp_c),
            supply=float(profile.supply_temp_c),
            key="set_temp_c",
        )


def _size_notes(result: Sizing, demand: Demand) -> Iterator[str]:
    """Where no size is enough, that is an error unless the ideal store has a size to show."""
    if math.isinf(result.power_w):
        raise refusal(
            "{volume} l cannot bridge the blocked hours with any heater. Raise {key}.",
            volume=grouped(result.volume_l),
            key="volume_l",
        )
    if math.isinf(result.volume_l):
        error = ideal.too_weak(demand, result.power_w)
        if result.brief.blocked or result.profile.circulation_w is not None:
            raise error
        yield message_of(error)
    elif result.volume_l * demand.sure_wh_per_l > _LONG_STORAGE_DAYS * 24 * demand.mean_w > 0:
        yield Message(
            "This store holds the heat of more than {days} mean days, so its water stands for "
            "long. Consider a smaller store with a stronger heater.",
            days=_LONG_STORAGE_DAYS,
        )
