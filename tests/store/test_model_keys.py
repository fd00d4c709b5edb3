"""The sizing as a part of the model file."""

from dataclasses import fields

import pytest

from dhw_fmu import InputError, Profile, generate, load_model, size_store, store_load
from dhw_fmu.core.settings.declarations import KEYS
from dhw_fmu.store.brief import Brief

BLOCK = {"households": 6, "days": 14}
OPTIONS = {
    "heater_power_w": 9000, "blocked": "17:00-19:00", "usable_percent": 70, "seeds": 2,
    "set_temp_c": 65, "band_k": 3, "ambient_temp_c": 12, "margin_percent": 20,
}  # fmt: skip


def test_each_option_is_a_key_with_the_same_default():
    assert {field.name for field in fields(Brief)} == set(KEYS["sizing"])
    for name in ("usable_percent", "band_k", "ambient_temp_c", "margin_percent"):
        assert getattr(Brief, name) == KEYS["sizing"][name].default


def test_a_saved_model_gives_the_size_of_the_options(tmp_path):
    load_model("flats", **BLOCK, sizing=OPTIONS).save(tmp_path / "block.toml")
    assert size_store(tmp_path / "block.toml") == size_store("flats", **BLOCK, **OPTIONS)


def test_an_option_wins_even_with_the_value_that_the_signature_shows():
    model = load_model("flats", **BLOCK, sizing=OPTIONS)
    shown = {"usable_percent": 50, "set_temp_c": 60, "band_k": 5, "ambient_temp_c": 20}
    plain = size_store("flats", **BLOCK, heater_power_w=9000, seeds=2)
    assert size_store(model, **shown, blocked="", margin_percent=0) == plain


def test_the_keys_change_no_draw():
    sized = generate("flats", **BLOCK, sizing=OPTIONS)
    assert (sized.flow_l_per_h == generate("flats", **BLOCK).flow_l_per_h).all()


def test_a_supply_below_the_taps_leaves_the_store_at_60_degrees():
    keys = {"days": 7, "heater_power_w": 3000}
    cool = keys | {"temperatures.supply_temp_c": 40}
    size = size_store("flats", seeds=2, **cool)
    assert size["design_volume_l"] == size_store("flats", seeds=2, **keys)["design_volume_l"]
    assert any("has a supply at 40" in note for note in size.notes)
    assert store_load("flats", volume_l=300, **cool) == store_load("flats", volume_l=300, **keys)


def test_the_store_is_as_hot_as_the_supply():
    keys = {**BLOCK, "heater_power_w": 9000, "seeds": 2}
    by_key = size_store("flats", **keys, set={"temperatures.supply_temp_c": 70})
    assert (
        by_key["design_volume_l"] == size_store("flats", **keys, set_temp_c=70)["design_volume_l"]
    )


def test_a_margin_is_that_much_more_water():
    flows = generate("flats", **BLOCK).flow_l_per_h
    more = size_store(Profile(flows * 1.25, 60), heater_power_w=9000)
    margin = size_store(Profile(flows, 60), heater_power_w=9000, margin_percent=25)
    assert margin["design_volume_l"] == more["design_volume_l"]


def test_a_finished_profile_takes_a_circulation_and_the_keys():
    meter = Profile(generate("flats", **BLOCK).flow_l_per_h, 60)
    keys = {"circulation.loss_w": 600, "circulation.hours": "6-22", "sizing.heater_power_w": 9000}
    size = size_store(meter, **keys)
    assert size["assumptions"]["circulation_kwh"] == pytest.approx(0.6 * 16 * 14)
    assert size["design_heater_power_w"] == 9000
    with pytest.raises(InputError, match=r"circulation\.loss_w"):
        size_store(meter, **{"circulation.loss_per_household_w": 100})


@pytest.mark.parametrize(("key", "value"), [("blocked", "evening"), ("margin_percent", -1)])
def test_a_wrong_key_is_named(key, value):
    with pytest.raises(InputError, match=f"sizing.{key} must be"):
        load_model("flats", sizing={key: value})
