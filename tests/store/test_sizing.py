import numpy as np
import pandas as pd
import pytest
from helpers.profiles import made

from dhw_fmu import load_model, write_profile
from dhw_fmu.store import din_4708
from validation.agreement import DIN_4708

SHORT = ("--set", "days=60")


@pytest.mark.parametrize(
    ("given", "sought", "listed"),
    [
        (("--heater-power-w", 3000), "volume_l", "volumes_l"),
        (("--volume-l", 150), "heater_power_w", "heater_powers_w"),
    ],
)
def test_seeds_give_each_years_size_and_one_that_meets_them_all(cli, given, sought, listed):
    single = [cli("store-size", *SHORT, *given, "--seed", seed, "--json") for seed in (4, 5, 6)]
    assert all("--seeds" in outcome.succeeded().err for outcome in single)
    outcome = cli(
        "store-size", "single-family", *SHORT, *given, "--seed", 4, "--seeds", 3, "--json"
    )
    each, size = outcome.json[listed], outcome.json[sought]
    assert each == [one.json[sought] for one in single] and len(set(each)) == 3
    assert size >= max(each) and "ideal store" not in outcome.err
    for seed in (4, 5, 6):
        flag = "--" + sought.replace("_", "-")
        load = cli("store-load", *SHORT, *given, flag, size, "--seed", seed, "--json")
        assert load.json["unmet_kwh"] == 0
    assert (
        "For 2 simulated periods of 60 days, it takes"
        in cli("store-size", *SHORT, *given, "--seeds", 2).out
    )


def test_a_model_is_sized_at_the_step_of_its_draws_and_a_coarse_file_is_noted(cli):
    def size(*source):
        return cli("store-size", *source, "--heater-power-w", 16000, "--json")

    assert size(*SHORT, "--set", "step_s=3600").json == size(*SHORT).json
    write_profile(made(days=60, step_s=3600), "a.csv")
    coarse = size("a.csv")
    assert coarse.json["volume_l"] == 0 < size(*SHORT).json["volume_l"]
    assert "step of 1 h" in coarse.err and "--seeds" not in coarse.err
    assert cli("store-size", "a.csv", "--volume-l", 99, "--seeds", 2).refused("Drop --seeds")


def test_the_load_of_a_coarse_model_is_the_mean_of_the_fine_one(cli):
    for step_s in (60, 900):
        sizes = ("--volume-l", 100, "--heater-power-w", 2000)
        cli("store-load", *SHORT, *sizes, "--set", f"step_s={step_s}", "-o", f"{step_s}.csv")
    fine, coarse = pd.read_csv("60.csv"), pd.read_csv("900.csv")
    assert np.allclose(fine["heater_w"].to_numpy().reshape(-1, 15).mean(axis=1), coarse["heater_w"])
    assert np.allclose(fine["content_kwh"][14::15], coarse["content_kwh"])


@pytest.mark.parametrize("count", [1, 10, 100])
def test_din_4708_gives_its_tabulated_demand(count):
    kwh = din_4708.demand_wh(count, np.array([1 / 6, 1])) / 1000
    assert kwh == pytest.approx(DIN_4708[count], abs=0.01)


def test_din_4708_stands_beside_the_size_for_dwellings_only(cli):
    # One bath of 5.83 kWh in ten minutes, less the heater's 5 kWh, at 45 K.
    home = cli("store-size", *SHORT, "--heater-power-w", 30000, "--loss-w", 0, "--json").json
    assert home["din_4708_volume_l"] == pytest.approx(830 / 1.163 / 45, rel=0.01)
    for preset in (
        "care-home",
        "office",
        "hotel",
        "hospital",
        "school",
        "restaurant",
        "retail",
        "sports-hall",
        "rdp1",
    ):
        assert din_4708.dwellings(load_model(preset)) is None
    homes = [
        load_model("multi-family"),
        load_model("measured-uk", households=10, persons=35),
        load_model("task26-1min", daily_volume_l=2000),
    ]
    assert [din_4708.dwellings(model) for model in homes] == [10, 10, 10]


def test_the_din_heater_fills_the_store_again(cli):
    # Two baths of 5.82 kWh a day, for one standard dwelling.
    light = cli("store-size", *SHORT, "--volume-l", 300, "--loss-w", 80, "--json").json
    assert light["din_4708_heater_power_w"] == pytest.approx(2 * 5820 / 24 + 80)
    more = ("--daily-volume-l", 500, "--volume-l", 900, "--loss-w", 80, "--json")
    heavy = cli("store-size", *SHORT, *more).json
    assert heavy["din_4708_heater_power_w"] == pytest.approx(500 * 35 * 1.163 / 24 + 80, rel=1e-3)


def test_the_stores_options_take_numbers_as_people_write_them(cli):
    plain = cli("store-size", *SHORT, "--volume-l", "1000", "--band-k", "2.5", "--json").json
    assert (
        cli("store-size", *SHORT, "--volume-l", "1 000", "--band-k", "2,5", "--json").json == plain
    )
    for command in ("store-size", "store-load", "store-test"):
        assert cli(command, "--volume-l", "1.000").refused("--volume-l")
    assert cli("store-size", "--heater-power-w", "12.345").refused("--heater-power-w")
    scripted = cli("store-size", *SHORT, "--volume-l", "75.087", "--band-k", "5.000", "--json").json
    assert (scripted["volume_l"], scripted["assumptions"]["band_k"]) == (75.087, 5)


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        (
            "--heater-power-w 3000",
            {
                "volume_l": 318.1,
                "heater_power_w": 3000.0,
                "loss_w": 82.35360841674921,
                "din_4708_dwellings": 1,
                "din_4708_volume_l": 113.0,
            },
        ),
        (
            "--volume-l 150 --seeds 4 --set days=90",
            {
                "volume_l": 150.0,
                "heater_power_w": 10970.0,
                "loss_w": 49.89239587870848,
                "heater_powers_w": [7887.0, 10970.0, 4798.0, 2423.0],
                "din_4708_dwellings": 1,
                "din_4708_heater_power_w": 1464.0,
            },
        ),
        (
            "multi-family --heater-power-w 15000 --seeds 3 --set days=120",
            {
                "volume_l": 288.6,
                "heater_power_w": 15000.0,
                "loss_w": 77.1799343454205,
                "volumes_l": [288.6, 276.2, 286.4],
                "din_4708_dwellings": 10,
                "din_4708_volume_l": 491.7,
            },
        ),
        (
            "eu-l --heater-power-w 2000",
            {"volume_l": 56.68, "heater_power_w": 2000.0, "loss_w": 26.07714737011959},
        ),
    ],
)
def test_the_released_keys_keep_the_values_of_version_1_1(cli, line, printed):
    figures = cli("store-size", *line.split(), "--json").json
    for key, value in printed.items():
        assert figures[key] == pytest.approx(value, rel=1e-12), key
