"""The sentences with which a sizing begins: the size, and how sure it is."""

import math
from collections.abc import Iterator

from ..core.messages import Message, joined
from ..loading.preset_limits import preset_of
from . import din_4708, verdict
from .quantities import kilowatts, litres
from .sizing import Sizing

# What validation/blocks.py finds for these presets. docs/background/sizing.md has its table.
METERED_PRESETS = ("flats", "flats-europe")
METERED_DAYS_PERCENT = 96  # the lowest


def answer(result: Sizing) -> list[str]:
    heater = kilowatts(result.shown_power_w)
    if math.isinf(result.volume_l):
        return [Message("No real store is enough with a heater of {heater}.", heater=heater)]
    if not result.volume_l:
        no_store = Message(
            "A heater of {heater} meets the demand of every time step without a store.",
            heater=heater,
        )
        return [no_store, *_meter(result)]
    is_chosen = result.brief.volume_l is not None and result.brief.heater_power_w is not None
    return [*(_on_a_choice(result) if is_chosen else _on_a_size(result)), *_meter(result)]


def _sizes(result: Sizing) -> str:
    store, heater = litres(result.shown_volume_l), kilowatts(result.shown_power_w)
    if result.brief.seeks_power:
        return Message("a heater of {heater} for a store of {store}", store=store, heater=heater)
    return Message("a store of {store} for a heater of {heater}", store=store, heater=heater)


def _reasons(result: Sizing) -> str:
    return joined((obstacle.reason for obstacle in verdict.obstacles(result)), "; ")


def _on_a_size(result: Sizing) -> Iterator[str]:
    sizes, profile = _sizes(result), result.profile
    if verdict.is_recommended(result):
        yield Message("Recommended: {sizes}.", sizes=sizes)
        yield _evidence(result)
        return
    if reasons := _reasons(result):
        yield Message("No design yet: {reasons}.", reasons=reasons)
    if verdict.has_many_years(result):
        yield Message("The heat balance alone gives {sizes}.", sizes=sizes)
    elif result.is_random:
        yield Message("For {periods}, it takes {sizes}.", periods=_periods(result), sizes=sizes)
        yield Message("That is too few to rely on. For a design, simulate 30 whole years.")
    elif profile.model and profile.model.fixed_draws:
        yield Message("This fixed day needs {sizes}.", sizes=sizes)
        yield Message("Real days vary and need more. For a design, take a model of the building.")
    else:
        days = profile.covered_days
        yield Message("This record of {days:.4g} d needs {sizes}.", days=days, sizes=sizes)
        yield _way_to_a_design(result)


def _way_to_a_design(result: Sizing) -> str:
    if result.profile.model:
        return Message(
            "Other years can need twice as much. For a design, size the model itself, and not one "
            "profile of it."
        )
    return Message(
        "Other years can need twice as much. For a design, fit a model to the record and size that."
    )


def _periods(result: Sizing) -> str:
    count, days = len(result.needs), result.profile.covered_days
    if days in (365, 366):
        return Message("{count} simulated {count:year|years}", count=count)
    return Message(
        "{count} simulated {count:period|periods} of {days:g} {days:day|days}",
        count=count,
        days=days,
    )


def _evidence(result: Sizing) -> str:
    """That the size holds in the years that it was made for is no evidence."""
    model = result.profile.model
    basis = Message("It is sized for the hardest of {periods}.", periods=_periods(result))
    if model and preset_of(model) in METERED_PRESETS and din_4708.is_block(model):
        check = Message(
            "In three large metered blocks of flats in the USA, a store sized this way from the "
            "true consumption, with no margin, was enough on {share} to 100 % of the days.",
            share=METERED_DAYS_PERCENT,
        )
    else:
        check = Message(
            "The method has been checked against the meters of large blocks of flats, but not for "
            "this kind of building or model."
        )
    return joined([basis, check], " ")


def _on_a_choice(result: Sizing) -> Iterator[str]:
    yield Message("Chosen: {sizes}.", sizes=_sizes(result))
    enough, days = result.enough_years, result.profile.covered_days
    if reasons := _reasons(result):
        yield Message("No design yet: {reasons}.", reasons=reasons)
        yield Message("What follows holds for the heat balance alone.")
    if result.is_random:
        yield Message(
            "That is enough in {enough} of {periods}.", enough=enough, periods=_periods(result)
        )
        if not verdict.has_many_years(result):
            yield Message("That is too few to rely on. For a design, simulate 30 whole years.")
    elif enough:
        yield Message(
            "That is enough for this profile of {days:.4g} d. Other days may need more.", days=days
        )
    else:
        yield Message("That is not enough for this profile of {days:.4g} d.", days=days)


def _meter(result: Sizing) -> Iterator[str]:
    """A meter counts litres, so the heat and the size follow from their temperature."""
    profile, store_c = result.profile, float(result.brief.set_temp_c)
    if not verdict.is_metered(profile) or len(profile.tap_flows) > 1:
        return
    meter_c = float(profile.tap_flows[0].tap_temp_c)
    yield Message("The size rests on metered water of {temp:g} °C.", temp=meter_c)
    may_be_assumed = profile.is_generated or "tap_temp_c" in profile.assumed
    if may_be_assumed and meter_c < store_c - result.brief.band_k:
        yield Message(
            "If the meter counts the store's water of {temp:g} °C, the size is far too small.",
            temp=store_c,
        )
