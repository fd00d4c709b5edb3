import numpy as np
import pandas as pd
import pytest

from dhw_fmu import Profile, generate, load_model
from dhw_fmu.store import loops
from dhw_fmu.store.brief import Brief
from dhw_fmu.store.load import Demand


def test_a_load_reckoned_by_hand():
    # 100 l in the first hour take 4070.5 Wh. The heater starts once 1163 Wh are gone, after 2/7 h.
    demand = Demand(Profile(np.array([100.0, 0, 0, 0]), 3600), Brief(band_k=10, loss_w=0), True)
    load = demand.load(volume_l=100, power_w=2000)
    assert load.heater_w == pytest.approx([2000 * 5 / 7, 2000, 4070.5 - 2000 * 12 / 7, 0], abs=0.01)
    assert (load.figures["heater_starts"], load.figures["unmet_kwh"]) == (1, 0)
    assert demand.load(volume_l=20, power_w=2000).figures["unmet_kwh"] == pytest.approx(
        (4070.5 - 2000 * (1 - 232.6 / 4070.5) - 1163) / 1000
    )


def test_the_years_load_balances(cli):
    figures = cli(
        "store-load", "--volume-l", 150, "--heater-power-w", 2000, "-o", "a.csv", "--json"
    ).json
    frame = pd.read_csv("a.csv")
    assert frame["heater_w"].sum() / 6e4 == pytest.approx(figures["heater_kwh"])
    assert frame["heater_w"].between(0, 2000).all() and figures["unmet_kwh"] > 0
    used_kwh = figures["demand_kwh"] + figures["loss_kwh"] - figures["unmet_kwh"]
    discharged_kwh = 150 * 50 * 1.163e-3 - frame["content_kwh"].iloc[-1]
    assert figures["heater_kwh"] + discharged_kwh == pytest.approx(used_kwh)


@pytest.mark.parametrize(
    "source",
    [
        ["single-family"],
        ["multi-family", "--set", "step_s=600", "--band-k", 20],
        ["rdp3", "--loss-w", 0],
    ],
)
@pytest.mark.parametrize(
    ("given", "value", "found"),
    [("heater_power_w", 8000, "volume_l"), ("volume_l", 120, "heater_power_w")],
)
def test_the_size_found_meets_the_demand_and_a_tenth_less_does_not(
    cli, source, given, value, found
):
    def flag(name):
        return "--" + name.replace("_", "-")

    size = cli("store-size", *source, flag(given), value, "--json").json[found]
    enough, less = (
        cli("store-load", *source, flag(given), value, flag(found), size * part, "--json").json[
            "unmet_kwh"
        ]
        for part in (1, 0.9)
    )
    assert enough == 0 and less > 0


def test_a_heater_above_the_peak_needs_no_store(cli):
    assert cli("store-size", "rdp1", "--heater-power-w", 30000, "--json").json["volume_l"] == 0


def test_a_blocked_heater_waits_and_the_circulation_is_part_of_the_load(cli):
    model = ("flats", "--households", 6, "--set", "days=10", "--set", "circulation.loss_w=600")
    store = ("--volume-l", 900, "--heater-power-w", 8000, "--blocked", "22:00-02:30", "--json")
    figures = cli("store-load", *model, *store, "-o", "a.csv").json
    frame = pd.read_csv("a.csv", index_col="time", parse_dates=True)
    assert frame.between_time("22:00", "02:29")["heater_w"].max() == 0
    assert frame.at_time("02:30")["heater_w"].max() == 8000
    assert figures["circulation_kwh"] == pytest.approx(0.6 * 240)
    assert (frame["circulation_heat_flow_w"] == 600).all()
    used_kwh = figures["demand_kwh"] + figures["circulation_kwh"] + figures["loss_kwh"]
    full_kwh = frame["content_kwh"].max()
    discharged_kwh = full_kwh - frame["content_kwh"].iloc[-1]
    assert figures["heater_kwh"] + discharged_kwh == pytest.approx(used_kwh, abs=0.02)


def test_blocked_hours_follow_the_summer_clock():
    profile = generate(load_model(start_day=180, days=1, daylight_saving=True, daily_volume_l=0))
    heater_w = Demand(profile, Brief(blocked=("17-21",), loss_w=2000)).load(10, 1000).heater_w
    assert np.flatnonzero(heater_w[60:] == 0)[[0, -1]].tolist() == [15 * 60, 19 * 60 - 1]


@pytest.mark.parametrize("seed", range(20))
def test_the_c_loops_and_their_twins_agree(seed, monkeypatch):
    random = np.random.default_rng(seed)
    heat_w = random.exponential(3000, 500) * (random.random(500) < 0.3)
    segments = loops.Segments(random.random(500), heat_w, random.choice([0, 0.5, 1, 1], 500))
    powers_w = random.uniform(1500, 9000, 5)

    def results(engine):
        monkeypatch.setenv("DHW_FMU_ENGINE", engine)
        stores = [loops.Thermostat(powers_w[0], 80, wh / 10, wh) for wh in np.geomspace(1e3, 1e6)]
        gaps = loops.gaps(segments, powers_w, powers_w / 50)
        return [loops.meets(segments, store) for store in stores], np.array(gaps).tolist()

    assert results("c") == results("numpy")
    assert set(results("c")[0]) == {False, True}


def test_the_segments_hold_the_profiles_heat():
    block = generate("flats", days=3, circulation={"loss_w": 300, "hours": "6-22"})
    for profile in (block, generate("eu-l", days=3), block + generate("office", days=3)):
        demand = Demand(profile, Brief(blocked=("17-19",)))
        heat_w = profile.heat_flow_w + profile.circulation_heat_flow_w
        assert (demand.heat_w == heat_w).all()
        assert demand.mean_w == pytest.approx(heat_w.mean(), rel=1e-12)
