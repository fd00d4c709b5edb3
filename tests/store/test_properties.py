"""What holds for any building, heater and blocked hours."""

import math
import random

import numpy as np
import pytest

from dhw_fmu import InputError, load_model, size_store

PRESETS = ("flats", "flats-europe", "single-family", "hotel", "office", "sports-hall")
BLOCKED = ([], ["17-19"], ["17-19"], ["6-8"], ["11-13", "17-19"], ["6-22"], ["23:30-0:45"])


def case(number):
    """A short model with its sizing, a heater, and the design store for the two."""
    chance = random.Random(number)
    preset = chance.choice(PRESETS)
    keys = {"days": 14, "seed": number, "temperatures.supply_temp_c": chance.choice([55, 60, 70])}
    if preset.startswith("flats"):
        keys["households"] = chance.choice([1, 3, 6, 20])
    if chance.random() < 0.5:
        keys["circulation.loss_w"] = chance.choice([100, 600])
    keys |= {"sizing.seeds": 2, "sizing.blocked": chance.choice(BLOCKED)}
    keys["sizing.margin_percent"] = chance.choice([0, 0, 35])
    model = load_model(preset, **keys)
    power_w = round(size_store(model)["design_heater_power_w"] * chance.uniform(0.8, 4), -1)
    return model, power_w, store_l(model, power_w)


def store_l(model, power_w, **options):
    return size_store(model, heater_power_w=power_w, **options)["design_volume_l"]


@pytest.mark.parametrize("number", range(25))
def test_the_heater_found_for_a_store_gives_that_store_back(number):
    model, power_w, volume_l = case(number)
    found_w = size_store(model, volume_l=volume_l)["design_heater_power_w"]
    assert found_w <= 1.04 * power_w  # 2 % by the method, and two roundings
    assert store_l(model, found_w) <= volume_l < store_l(model, 0.95 * found_w) * 1.001 + 1


@pytest.mark.parametrize("number", range(25))
def test_more_power_fewer_blocked_hours_or_less_water_never_need_more_store(number):
    model, power_w, volume_l = case(number)
    assert store_l(model, 1.3 * power_w) <= volume_l
    assert store_l(model, power_w, blocked=model.sizing["blocked"][1:]) <= volume_l
    more_l = store_l(model, power_w, margin_percent=model.sizing["margin_percent"] + 5)
    assert volume_l <= more_l


@pytest.mark.parametrize("number", range(25))
def test_no_figure_is_absurd(number):
    """Stores near the least that bridges the blocked hours once gave heaters of terawatts."""
    model, power_w, volume_l = case(number)
    assert 0 < volume_l < 20 * model.daily_volume_l + 1000
    least_l = store_l(model, 1000 * power_w) or volume_l / 2
    for tried_l in np.array([0.97, 0.995, 1, 1.005]) * max(least_l, 2):
        try:
            size = size_store(model, volume_l=float(tried_l))
        except InputError as error:
            assert "cannot bridge" in str(error) and tried_l < least_l
            continue
        # Twice what all taps can take at once, and what charges the store in ten minutes
        most_w = 2 * (model.max_flow_l_per_h * 1.163 * 45 * 1.35 + 6 * 35 * tried_l + 2000)
        assert 0 < size["design_heater_power_w"] < most_w
        figures = [value for value in size.values() if isinstance(value, float)]
        assert all(math.isfinite(value) and value >= 0 for value in figures)
