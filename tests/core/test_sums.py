"""A sum is the sum of its parts, and keeps what is known of them."""

import functools
import random

import numpy as np
import pytest
from helpers.files import saved

from dhw_fmu import (
    InputError,
    Profile,
    generate,
    read_profile,
    size_store,
    write_profile,
    write_report,
)

SERIES = ("flow_l_per_h", "heat_flow_w", "supply_flow_l_per_h", "circulation_heat_flow_w")
HOTTER = {"temperatures.tap_temp_c": 55}


def random_building(chance):
    settings = {
        "days": 4,
        "seed": chance.randrange(1000),
        "step_s": chance.choice([60, 360, 900]),
        "temperatures.tap_temp_c": chance.choice([38, 45, 45, 62]),
        "temperatures.cold_temp_c": chance.choice([8, 10, 10, 17]),
        "temperatures.supply_temp_c": chance.choice([50, 60, 60]),
    }
    if chance.random() < 0.3:
        settings["circulation"] = {"loss_w": chance.randint(50, 900), "hours": "5-23"}
    return generate(chance.choice(["flats", "office", "hotel", "eu-l", "measured-uk"]), **settings)


@pytest.mark.parametrize("seed", range(25))
def test_every_series_of_a_sum_is_the_sum_of_its_parts(seed):
    chance = random.Random(seed)
    parts = [random_building(chance) * chance.choice([1, 1, 0, 2.5]) for _ in range(4)]
    for total in (sum(parts), (parts[3] + parts[1]) + (parts[0] + parts[2])):
        for step_s in (total.step_s, 3600):
            whole = total.resample(step_s)
            for name in SERIES:
                added = sum(getattr(part.resample(step_s), name) for part in parts)
                np.testing.assert_allclose(getattr(whole, name), added, atol=1e-6)
            by_temperatures_w = whole.flow_l_per_h * (whole.tap_temp_c - whole.cold_temp_c) * 1.163
            np.testing.assert_allclose(by_temperatures_w, whole.heat_flow_w, atol=1e-6)


@functools.cache
def flat_and_office():
    flat, office = generate("flats", days=20), generate("office", days=20)
    return flat + office, flat.heat_flow_w + office.heat_flow_w


@pytest.mark.parametrize(
    "name, format", [("a.csv", "csv"), ("a.parquet", "parquet"), ("a.txt", "modelica")]
)
def test_a_sum_keeps_its_heat_in_its_file(name, format):
    total, heat_w = flat_and_office()
    table = write_profile(total, name, format)[0]
    np.testing.assert_allclose(read_profile(table).heat_flow_w, heat_w, rtol=1e-6)


def test_a_sum_keeps_its_heat_under_another_name_or_supply():
    total, _ = flat_and_office()
    write_profile(total, "sum.csv")
    for change in ({"name": "both"}, {"temperatures.supply_temp_c": 55}):
        needs = [
            size_store(source, heater_power_w=9000, set_temp_c=60, **more)
            for source, more in (("sum.csv", change), (total, {}))
        ]
        assert needs[0]["volume_l"] == needs[1]["volume_l"]


def heat_meter():
    rows = (f"2027-03-15 {hour:02}:00,{9 if hour in (7, 19) else 0}" for hour in range(24))
    return read_profile(saved("heat.csv", "\n".join(["time,heat [kWh]", *rows])))


def test_a_heat_meter_keeps_its_heat_in_a_sum():
    meter = heat_meter()
    alone, added = (
        size_store(one, heater_power_w=2000, **HOTTER) for one in (meter, meter + 0 * meter)
    )
    assert alone == added and any("gives heat" in note for note in added["notes"])


def test_beside_a_heat_meter_other_water_keeps_its_litres():
    water = Profile([0] * 7 + [100] + [0] * 16, 3600, year=2027, start_day=74)
    write_profile(heat_meter() + water, "sum.csv", **HOTTER)
    total = read_profile("sum.csv")
    assert total.volume_l == pytest.approx(100 + 18_000 / 1.163 / 45)
    assert total.energy_kwh == pytest.approx(18 + 100 * 1.163 * 45 / 1000)


def test_a_year_that_a_sum_holds_twice_gets_a_note():
    first, other, again = (generate("flats", days=3, seed=seed) for seed in (1, 2, 1))
    assert (first + other).notes == ()
    [note] = (first + other + again).notes
    assert "are identical" in note


@pytest.mark.parametrize(("days", "step_s"), [(3, 60), (28, 60), (28, 3600)])
def test_blocks_that_share_draws_through_their_seed_get_a_note(days, step_s):
    block = generate("flats", households=10, days=days)
    larger, reseeded = (
        generate("flats", households=12, days=days, step_s=step_s, seed=seed) for seed in (1, 2)
    )
    [note] = (block + 1.1 * larger).notes
    assert "share draws" in note
    shop = generate("retail", days=days, step_s=step_s)  # the same seed, but other draws
    assert (block + reseeded).notes == (block + shop).notes == (block + block).notes == ()


@pytest.mark.parametrize(("seed", "is_told"), [(1, True), (2, False)])
def test_files_that_share_draws_get_a_note_though_they_hold_no_seed(cli, seed, is_told):
    block = ("generate", "flats-europe", "--set", "days=56", "--step", "6min", "--households")
    cli(*block, 10, "-o", "a.csv").succeeded()
    cli(*block, 12, "--seed", seed, "-o", "b.txt").succeeded()
    said = cli("superpose", "a.csv", "b.txt", "-o", "sum.csv").succeeded().err
    assert ("share draws" in said) == is_told


def test_the_same_holidays_are_not_taken_for_shared_draws():
    place = {"year": 2027, "set": {"calendar.country": "DE"}}
    total = sum(generate("office", households=n, **place).resample(86400) for n in (10, 12))
    assert [note for note in total.notes if "share draws" in note] == []


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: Profile([1], 60, start_day=999),
        lambda: Profile([1], 60, year="2027"),
        lambda: Profile(["a"], 60),
        lambda: Profile([1], 60) / 0,
    ],
)
def test_what_is_no_profile_is_refused(wrong):
    with pytest.raises(InputError):
        wrong()


def test_a_step_may_be_a_text():
    assert (
        Profile([1], "15min").step_s
        == read_profile(saved("a.txt", "1\n2"), input_step_s="15min").step_s
        == 900
    )


def test_a_sum_of_files_has_the_notes_of_superpose(cli):
    for name in "ab":
        saved(f"{name}.csv", f"time,WW [l]\n2027-03-15 00:00,{ord(name)}\n2027-03-15 01:00,0")
    total = read_profile("a.csv") + read_profile("b.csv")
    printed = cli("superpose", "a.csv", "b.csv", "-o", "c.csv").err.splitlines()
    assert [f"Note: {note}" for note in total.notes] == printed and "Read b.csv" in printed[-1]


@pytest.mark.parametrize("change", [{"supply_temp_c": 70}, {"cold_temp_c": 14}, {"tap_temp_c": 55}])
def test_other_temperatures_for_a_sum_with_a_heat_meter_are_those_of_its_parts(change):
    def hourly(name, tap_c, cold_c):
        rows = (f"2027-03-15 {hour:02}:00,{100 * (hour % 2)}" for hour in range(24))
        temperatures = {"tap_temp_c": tap_c, "cold_temp_c": cold_c}
        return read_profile(saved(name, "\n".join(["time,l/h", *rows])), temperatures=temperatures)

    total = heat_meter() + hourly("a.csv", 60, 6) + hourly("b.csv", 40, 12)
    write_profile(total, "sum.csv", columns=["heat", "temperatures"], temperatures=change)
    written = read_profile("sum.csv")

    def rise_k(tap_c, cold_c):
        return change.get("tap_temp_c", tap_c) - change.get("cold_temp_c", cold_c)

    assert written.volume_l == pytest.approx(2400 + 18_000 / 1.163 / rise_k(45, 10))
    assert written.energy_kwh == pytest.approx(18 + 1.2 * 1.163 * (rise_k(60, 6) + rise_k(40, 12)))


SAME_WATER = {
    "scaled": lambda one: one * 1,
    "halves": lambda one: one / 2 + one / 2,
    "beside nothing": lambda one: 0 * generate("office", days=7) + one,
}


@pytest.mark.parametrize("change", SAME_WATER.values(), ids=SAME_WATER)
def test_the_same_water_needs_the_same_store(change):
    keys = {"sizing.margin_percent": 35, "sizing.blocked": "17:00-21:00"}
    block = generate("flats", households=6, days=7, set=keys)
    own, changed = (size_store(one, heater_power_w=8000) for one in (block, change(block)))
    assert changed["design_volume_l"] == own["design_volume_l"]
    assert set(changed.notes) >= set(own.notes) and "metered" not in changed.text


def test_a_scaled_profile_with_hot_taps_is_still_warned_of_a_cool_store():
    kitchen = generate("flats", days=7, set={"temperatures.tap_temp_c": 55})
    assert "the taps need 55 °C" in size_store(kitchen * 2, heater_power_w=3000).notes[0]


def test_the_advice_on_a_profiles_circulation_can_be_followed():
    block = generate("flats", households=6, days=7)
    assert '"circulation.loss_w"' in size_store(block).notes[-1]
    followed = size_store(block, set={"circulation.loss_w": 600})
    assert followed.notes == size_store(block).notes[:-1]


@pytest.mark.filterwarnings("ignore::dhw_fmu.ResultWarning")
def test_a_report_says_that_a_sum_of_models_is_generated():
    flat = generate("flats", days=2)
    for other, origin in (flat, "Generated, and"), (Profile([1] * 48, 3600), "Read from a file"):
        assert origin in write_report(flat + other, "a.html", figure="daily")[0].read_text("utf-8")


def test_a_sum_takes_the_larger_margin_and_no_size_of_a_part():
    sizings = [
        {"margin_percent": 10, "band_k": 8, "volume_l": 300},
        {"margin_percent": 30, "band_k": 4, "usable_percent": 70},
    ]
    a, b = (generate("flats", days=7, seed=k, sizing=keys) for k, keys in enumerate(sizings))
    meant = {"margin_percent": 30, "band_k": 8, "usable_percent": 70}
    left_out, given = (size_store(a + b, heater_power_w=3000, **keys) for keys in ({}, meant))
    assert left_out == given and left_out["design_volume_l"] != 300
    assert (a + b).notes == (
        "The parts differ in sizing.band_k, so the sum takes that of the first.",
    )


def test_a_presets_limits_stay_with_its_draws():
    hotel = generate("measured-hotel", days=7)
    limits = hotel.stats().notes
    assert limits
    for changed in (2 * hotel, generate("flats", days=7) + hotel):
        assert set(limits) <= set(changed.stats().notes)


@pytest.mark.parametrize("changed", [{}, {"name": "other"}])
def test_blocked_hours_follow_the_summer_time_of_a_changed_profile(changed):
    block = generate("flats", households=6, days=7, start_day=180, daylight_saving=True)
    brief = {"heater_power_w": 8000, "blocked": "06:00-08:00"}
    own = size_store(block, **brief)["design_volume_l"]
    assert size_store(block * 1, **brief, **changed)["design_volume_l"] == own


def test_a_scaled_profile_of_a_fitted_model_keeps_the_doubt_on_its_meter():
    fitted = generate("flats", days=7, from_meter=True)
    assert "the size is far too small" in size_store(fitted * 2, heater_power_w=3000).text
