"""What a sizing calls a recommendation, and what it says beside the size."""

import numpy as np
import pytest

from dhw_fmu import Profile, fit_model, generate, load_model, peaks, size_store, store_load
from dhw_fmu.store import answer, din_4708, sizing
from dhw_fmu.store.brief import Brief
from dhw_fmu.store.load import Demand
from validation import blocks

BLOCK = {"households": 6, "sizing.seeds": 20}
SHORT = {"households": 6, "days": 21, "sizing.seeds": 2}


def said(size):
    return " ".join(" ".join([size.text, *size.notes]).split())


def is_no_design(size):
    return size["recommended_volume_l"] is None and "Recommended" not in said(size)


def test_many_years_give_a_recommendation_of_two_digits_that_can_be_given_back():
    model = load_model("flats", **BLOCK, **{"sizing.blocked": "17:00-19:00"})
    size = size_store(model, heater_power_w=8000)
    shown_l = size["recommended_volume_l"]
    assert shown_l == np.ceil(size["design_volume_l"] / 10) * 10 < 1000
    assert size.text.startswith(f"Recommended: a store of {shown_l:.0f} l for a heater of 8 kW.")
    assert "20 of 20" not in said(size) and "metered blocks" in said(size)
    back = size_store(model, volume_l=size["design_volume_l"])
    assert 4000 < back["recommended_heater_power_w"] <= 8200


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"heater_power_w": 8000, "set_temp_c": 48}, "falls below the tap temperature"),
        ({"heater_power_w": 8000, "set_temp_c": 55}, "can run cold"),
        ({"heater_power_w": 5e5, "blocked": "17-19"}, "too strong"),
        ({"volume_l": 20_000}, "too large"),
    ],
)
def test_a_size_that_would_not_serve_is_no_design(options, words):
    size = size_store("flats", households=2, seeds=20, **options)
    assert is_no_design(size) and words in said(size) and size["design_volume_l"]


def test_an_office_needs_the_usable_share_of_a_mixed_tank():
    size = size_store("office", seeds=20)
    assert is_no_design(size) and "usable_percent=30" in said(size)
    assert size_store("office", seeds=20, usable_percent=30)["recommended_volume_l"]


@pytest.mark.parametrize("sizes", [{}, {"volume_l": 7000}])
@pytest.mark.parametrize(
    ("keys", "share"),
    [({}, 30), ({"set_temp_c": 57, "band_k": 2}, 25), ({"temperatures.cold_temp_c": 4}, 25)],
)
def test_the_advised_usable_share_is_enough_for_a_mixed_tank(keys, share, sizes):
    """Of the 45 K above the cold water, 15 K lie above the taps: or 12 of 45, or 15 of 51."""
    keys = keys | sizes | {"days": 14, "seeds": 2}
    assert f"usable_percent={share}" in said(size_store("care-home", **keys))
    assert "mixes would run cold" not in said(size_store("care-home", usable_percent=share, **keys))


def test_a_size_says_that_it_needs_a_layered_store_and_has_no_circulation():
    keys = {"days": 14, "seeds": 2}
    text = said(size_store("care-home", usable_percent=51, **keys))
    assert "needs a store that stays layered" in text and "circulation.loss_w" in text
    text = said(size_store("care-home", usable_percent=30, circulation={"loss_w": 900}, **keys))
    assert "stays layered while" not in text and "No circulation" not in text


def test_a_preset_whose_store_is_known_to_be_too_small_gives_no_design():
    keys = {"persons": 10, "seeds": 20, "usable_percent": 30}
    size = size_store("hotel", **keys)
    assert is_no_design(size) and "measured-hotel" in said(size)
    assert size_store("measured-hotel", **keys)["recommended_volume_l"]


def test_a_record_a_fixed_day_and_a_few_short_years_are_no_design():
    year = generate("flats", households=6)
    for source, words in (
        (year, "size the model itself"),
        (Profile(year.flow_l_per_h, 60), "fit a model"),
        (load_model("rdp2", days=2), "This fixed day needs"),
        (load_model("flats", households=6, days=20), "too few"),
    ):
        size = size_store(source, heater_power_w=8000)
        assert is_no_design(size) and words in said(size)


def test_a_meters_temperature_stands_beside_the_size_of_its_fitted_model(tmp_path):
    meter = Profile(generate("flats", households=6, days=28).flow_l_per_h, 60)
    sizes = {}
    for temp_c in (45, 60):
        keys = {"temperatures.tap_temp_c": temp_c, "sizing.heater_power_w": 8000}
        (path,) = fit_model(meter, households=6, **keys).save(tmp_path / f"{temp_c}.toml")
        sizes[temp_c] = size_store(path, days=28, seeds=2)
        assert f"metered water of {temp_c} degC" in said(sizes[temp_c])
    assert "far too small" in said(sizes[45]) and "too cool" not in said(sizes[60])
    assert sizes[60]["design_volume_l"] > 1.4 * sizes[45]["design_volume_l"]


@pytest.mark.parametrize("given", [{"heater_power_w": 8000}, {"volume_l": 400}])
def test_the_line_for_a_third_more_water_is_the_size_with_that_margin(given):
    model = load_model("flats", **SHORT, circulation={"loss_w": 600})
    plain, more = (
        sizing.sizing(model, Brief(**given, seeds=2, margin_percent=m)) for m in (0, 100 / 3)
    )
    assert plain.for_a_third_more == (more.power_w if "volume_l" in given else more.volume_l)
    assert more.for_a_third_more is None


@pytest.mark.parametrize("power_w", [2200, 8000])
def test_the_largest_gap_of_the_design_day_is_the_store(power_w):
    model = load_model("flats", **SHORT, start_day=180, daylight_saving=True)
    result = sizing.sizing(model, Brief(power_w, blocked=("17-19",), seeds=3))
    day = sizing.hardest_day(result)
    each_wh = 0.5 * 1.163 * (55 - model.daily_cold_temp_c.max())
    assert day.gap_kwh * 1000 / each_wh == pytest.approx(max(result.needs), rel=1e-3)
    assert day.hours[0] == 0 and day.hours[-1] % 24 == 0
    assert np.ptp(day.supply_kwh[(day.hours >= 17) & (day.hours <= 19)]) < 1e-6


def test_din_4708_has_the_same_usable_share_losses_and_blocked_hours():
    """With a very strong heater, the store holds the standard's two blocked hours."""
    year = Profile([1.0] * 24, 3600, circulation_w=500)
    demand = Demand(year, Brief(blocked=("17-19",), loss_w=100))
    heat_wh = din_4708.demand_wh(10, np.array([2.0]))[0] + 2 * 600
    assert din_4708.design_volume_l(10, demand, 1e6) == pytest.approx(
        heat_wh / (0.5 * 1.163 * 45), rel=1e-3
    )
    volume_l = din_4708.design_volume_l(10, demand, 8000)
    assert din_4708.design_power_w(10, demand, volume_l) == pytest.approx(8000, rel=0.01)


def test_the_peaks_and_the_sizing_have_one_n():
    keys = {"households": 6, "days": 7, "seeds": 1}
    size = size_store("flats", heater_power_w=8000, **keys)
    assert peaks("flats", **keys)["peaks"][-1]["din_4708_dwellings"] == size["din_4708_dwellings"]


def test_the_peaks_lead_with_the_building_that_was_asked_about():
    found = peaks("flats", persons=4, days=7, seeds=1)
    assert "this one home" in found.section.answer[0]
    assert f"({found['peaks'][0]['peak_1min_kw']:.3g} kW)" in found.section.answer[0]


@pytest.mark.parametrize(
    ("households", "volume_l", "set_temp_c", "is_warned"),
    [(3, 410, 59, True), (3, 400, 59, False), (3, 410, 60, False), (2, 410, 59, False)],
)
def test_a_large_store_below_60_degrees_gets_a_warning(households, volume_l, set_temp_c, is_warned):
    keys = SHORT | {"households": households}
    size = size_store("flats", **keys, volume_l=volume_l, set_temp_c=set_temp_c)
    assert ("W 551" in said(size)) == is_warned


def test_store_load_takes_the_models_store():
    store = {"heater_power_w": 8000, "volume_l": 500, "blocked": "17-19", "usable_percent": 60}
    model = load_model(
        "flats-europe", households=6, days=7, **{f"sizing.{k}": v for k, v in store.items()}
    )
    assert store_load(model) == store_load(
        "flats-europe", households=6, days=7, **store, set={"sizing": None}
    )


def test_the_command_prints_german(cli):
    run = cli("store-size", "flats", "--households", 3, "--set", "days=7", "--language", "de")
    assert "Annahmen" in run.out and "2,3 Personen" in run.out and "Hinweis: " in run.err
    assert " the " not in run.out + run.err


@pytest.mark.slow
@pytest.mark.outside_data
def test_the_sentence_on_metered_blocks_names_the_worst_case():
    used = blocks.tried("b", "flats-europe", range(0), margin_percent=0)
    assert int(100 * np.mean(used <= 1)) == answer.METERED_DAYS_PERCENT
