"""Whether a size may be recommended, and what the user must know beside it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..core.messages import Message, message_of
from ..core.profile import Profile
from ..core.settings.shapes import has_default_shape
from ..core.temperatures import SUPPLY_TEMP_C, TAP_TEMP_C
from ..core.units import WH_PER_L_K
from ..loading.preset_evidence import SMALL_STORE
from ..loading.preset_limits import limits_of_profile, preset_of, takes_presets_litres
from . import din_4708, ideal
from .brief import Brief
from .design import SHORTEST_CHARGE_H, day_power_w
from .sizing import Sizing
from .years import step_notes

# Topics of notes, to which a caller may add what to type.
CIRCULATION, WHOLE_CIRCULATION, MIXING = "circulation", "circulation in all", "mixing"

LEAST_YEARS = 20
# Between the taps and the coolest store. With less, validation/layered_tank.py finds cold water.
LEAST_LIFT_K = 10
_BUSY_SHARE = 0.8  # of its hours on the heaviest day, from which a heater keeps a tank mixed
_MIXED_PERCENT = 30  # the most of a mixed store that we take as usable
_ROUNDING = 1e-9
_LONG_STORAGE_DAYS, _MOST_STORAGE_DAYS = 3, 7
_MOST_FLATS_NEAR_COSTIC = 50  # docs/background/measurements.md compares the stores
# DVGW W 551, as docs/sizing.md quotes it
_LARGE_STORE_L, _HYGIENIC_C, _SMALL_HOUSE_FLATS = 400, 60, 2


class Obstacle(NamedTuple):
    """Why a size that the heat balance gives is not one to build."""

    reason: str  # a clause, for the headline
    note: str  # with the figures, and what to do


def is_recommended(result: Sizing) -> bool:
    """Whether it is a design from many years of a model, and nothing speaks against it."""
    is_sought = result.brief.volume_l is None or result.brief.heater_power_w is None
    is_a_store = 0 < result.volume_l < math.inf
    return is_sought and is_a_store and has_many_years(result) and not obstacles(result)


def has_many_years(result: Sizing) -> bool:
    return result.is_random and len(result.needs) >= LEAST_YEARS and result.profile.days >= 365


def is_metered(profile: Profile) -> bool:
    """Whether its litres were counted in a pipe, from which the taps may mix them cooler."""
    if profile.is_generated:
        return any(model.from_meter for model in profile.models)
    return not profile.measured_as_heat


def obstacles(result: Sizing) -> list[Obstacle]:
    if not 0 < result.volume_l < math.inf:
        return []
    found = [*_too_cool(result), *_out_of_proportion(result)]
    if result.is_random and not found:
        found += _mixed_by_its_heater(result)
    if result.is_random:  # a record is never recommended, and has this as a note
        coarse = Message("the model's draws are too coarse")
        found += [Obstacle(coarse, note) for note in step_notes(result.profile)]
        found += _too_flat(result.profile)
    return found


def _too_flat(profile: Profile) -> Iterator[Obstacle]:
    for limit in limits_of_profile(profile):
        if limit.topic == SMALL_STORE:
            yield Obstacle(Message("this preset gives too small a store"), limit)


def _needed_temp_c(profile: Profile) -> float:
    tap_c = float(profile.tap_flows[-1].tap_temp_c)
    return float(min(tap_c, TAP_TEMP_C)) if is_metered(profile) else tap_c


def _mixed_by_its_heater(result: Sizing) -> Iterator[Obstacle]:
    """Whoever gives a high usable share has another kind of tank, and gets a note instead."""
    if result.brief.usable_percent <= Brief.usable_percent and _runs_cold_if_mixed(result):
        note = Message(
            "Here the store is drawn low on most days while its heater runs. In our simulated "
            "tank, which the heater mixes, several percent of the water were then too cool. Size "
            "for a usable share of {share} %, or for the maker's figure if the store stays "
            "layered.",
            share=mixed_percent(result),
        )
        reason = Message("a store that its heater mixes would run cold")
        yield Obstacle(reason, note.about(MIXING))


def mixed_percent(result: Sizing) -> int:
    """The usable share with which even a fully mixed store is enough, in steps of 5 %."""
    brief = result.brief
    above_taps_k = brief.set_temp_c - _needed_temp_c(result.profile)
    above_cold_k = brief.set_temp_c - brief.band_k - float(result.profile.daily_cold_temp_c.max())
    return min(_MIXED_PERCENT, 5 * math.floor(20 * above_taps_k / above_cold_k))


def _runs_cold_if_mixed(result: Sizing) -> bool:
    """A running heater mixes our layered tank, and then only the heat above the taps' serves.

    That matters where the store is drawn low on most days: where all users keep the same hours, or
    where a block's heater hardly rests.
    """
    brief, demand, model = result.brief, result.demand, result.profile.model
    if model is None:
        return False
    is_busy = day_power_w(demand) > _BUSY_SHARE * result.power_w
    if model.has_dwellings and not (is_busy and model.daily_volume_l > din_4708.MOST_DWELLING_L):
        return False
    gap_wh, unblocked_wh = (
        float(one.gaps(result.power_w, result.loss_w).repeated_wh[0])
        for one in (demand, demand.never_blocked())
    )
    hardest_wh = (
        result.content_wh if brief.seeks_power else max(result.needs) * demand.sure_wh_per_l
    )
    share_while_heating = 1 if is_busy else unblocked_wh / gap_wh if gap_wh else 0
    mixed_wh = result.volume_l * WH_PER_L_K * (brief.set_temp_c - _needed_temp_c(result.profile))
    return hardest_wh * share_while_heating > mixed_wh * (1 + _ROUNDING)


def _too_cool(result: Sizing) -> Iterator[Obstacle]:
    brief, tap_c = result.brief, _needed_temp_c(result.profile)
    lowest_c = float(brief.set_temp_c - brief.band_k)
    if lowest_c >= tap_c + LEAST_LIFT_K:
        return
    if lowest_c <= tap_c:
        outcome = Message("so the store falls below the tap temperature and the water runs cold")
    else:
        outcome = Message("so the water can run cold at this size")
    note = Message(
        "The store cools to {lowest:g} °C before its heater starts, and the taps need {tap:g} °C, "
        "{outcome}. Raise the store's temperature to {needed:g} °C, or ask the store's maker how "
        "much water it gives.",
        lowest=lowest_c,
        tap=tap_c,
        outcome=outcome,
        needed=float(tap_c + LEAST_LIFT_K + brief.band_k),
    )
    yield Obstacle(Message("the store is too cool for the taps"), note)


def _out_of_proportion(result: Sizing) -> Iterator[Obstacle]:
    if result.is_on_edge:
        yield Obstacle(
            Message("this store only just bridges the blocked hours"),
            Message("A store that is 10 % larger needs less than half of this heater."),
        )
    elif result.content_wh < result.power_w * SHORTEST_CHARGE_H:
        yield Obstacle(
            Message("the heater is too strong for the store"),
            Message(
                "This heater charges the store in less than {minutes:.0f} minutes. The heat "
                "exchanger then sets the limit, and this sizing leaves it out. Take a weaker "
                "heater with a larger store, or size a flow heater by the peaks.",
                minutes=SHORTEST_CHARGE_H * 60,
            ),
        )
    if _storage_days(result) > _MOST_STORAGE_DAYS:
        yield Obstacle(Message("the store is too large for the demand"), _long_storage(result))


def _storage_days(result: Sizing) -> float:
    return result.content_wh / (24 * result.demand.mean_w) if result.demand.mean_w else 0


def _long_storage(result: Sizing) -> str:
    return Message(
        "This store holds the heat of more than {days} mean days, so its water stands for "
        "long. Consider a smaller store with a stronger heater.",
        days=math.floor(_storage_days(result)),
    )


def notes(result: Sizing) -> list[str]:
    """All warnings, with those first that stand in the way of a recommendation."""
    profile = result.profile
    found = [
        *(obstacle.note for obstacle in obstacles(result)),
        *profile.notes,
        *step_notes(profile),
        *limits_of_profile(profile),
        *_building_notes(result),
        *_size_notes(result),
    ]
    return list(dict.fromkeys(found))


def _building_notes(result: Sizing) -> Iterator[str]:
    profile = result.profile
    blocks = list(filter(din_4708.is_block, profile.models))
    if blocks and profile.circulation_w is None:
        topic = CIRCULATION if result.is_random else WHOLE_CIRCULATION  # a profile has no flats
        yield Message(
            "This building has several flats but no circulation, which often adds half to the "
            "heat. 100 W for each flat is a usual planning figure."
        ).about(topic)
    if any(map(has_default_shape, blocks)):
        yield Message(
            "This model has the daily shape of the preset single-family, in which all flats "
            "draw in the same hour. That makes the store too large. Take the preset "
            "flats-europe."
        )
    for model in blocks:
        is_large_block = model.households > _MOST_FLATS_NEAR_COSTIC
        if is_large_block and preset_of(model) == "flats-europe" and takes_presets_litres(model):
            yield Message(
                "For 100 flats, this preset's store was 24 to 42 % smaller than by the French "
                "sizing formula of COSTIC. Check a block of over {most} flats against your "
                "national rule.",
                most=_MOST_FLATS_NEAR_COSTIC,
            )
    is_large = profile.volume_l > din_4708.MOST_DWELLING_L * profile.covered_days
    has_meter = not profile.is_generated and is_metered(profile)
    if has_meter and is_large and profile.circulation_w is None:
        yield Message(
            "A water meter does not count the heat of a circulation, which often adds half."
        ).about(WHOLE_CIRCULATION)
    has_no_flats = any(not one.has_dwellings for one in profile.models)
    if has_no_flats and is_large and profile.circulation_w is None:
        yield Message(
            "No circulation is included. A building of this size usually has one, and then needs "
            "a larger store or heater."
        ).about(WHOLE_CIRCULATION)
    if profile.supply_temp_c not in (SUPPLY_TEMP_C, result.brief.set_temp_c):
        yield Message(
            "The store is sized for {store:g} °C, but the source has a supply at {supply:g} °C. "
            "Set {key} to change that.",
            store=float(result.brief.set_temp_c),
            supply=float(profile.supply_temp_c),
            key="set_temp_c",
        )


def _size_notes(result: Sizing) -> Iterator[str]:
    if math.isinf(result.volume_l):
        yield message_of(ideal.too_weak(result.demand, result.power_w))
        return
    is_layered = result.brief.usable_percent > Brief.usable_percent
    if is_layered and result.is_random and result.volume_l and _runs_cold_if_mixed(result):
        yield Message(
            "This size needs a store that stays layered while it is heated. One that its heater "
            "mixes would run cold here, so ask the maker to confirm the usable share."
        )
    if _storage_days(result) > _LONG_STORAGE_DAYS:
        yield _long_storage(result)
    is_large = result.shown_volume_l > _LARGE_STORE_L and not _is_small_house(result.profile)
    if is_large and result.brief.set_temp_c < _HYGIENIC_C:
        yield Message(
            "Against legionella, the German rule DVGW W 551 asks for {least} °C at the outlet of a "
            "drinking-water store of over {litres} l, except in houses for one or two families. "
            "This store is kept at {temp:g} °C.",
            least=_HYGIENIC_C,
            litres=_LARGE_STORE_L,
            temp=float(result.brief.set_temp_c),
        )


def _is_small_house(profile: Profile) -> bool:
    model = profile.model
    if not (model and model.has_dwellings):
        return False
    return model.households <= _SMALL_HOUSE_FLATS and model.household_l <= din_4708.MOST_DWELLING_L
