import numpy as np
import pandas as pd
import pytest

from dhw_fmu import Profile
from dhw_fmu.store.load import Demand
from dhw_fmu.store.settings import Store


def test_a_load_reckoned_by_hand():
    # 100 l in the first hour take 4070.5 Wh. The heater starts once 1163 Wh are gone, after 2/7 h.
    demand = Demand(Profile(np.array([100.0, 0, 0, 0]), 3600), Store(band_k=10), loss_w=0)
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
