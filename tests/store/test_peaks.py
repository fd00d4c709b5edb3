import re
from pathlib import Path

import pandas as pd
import pytest

from dhw_fmu import generate, load_model
from dhw_fmu.store import peaks

SHORT = ("--set", "days=40", "--seeds", 2)


def test_the_peaks_are_those_of_a_rolling_mean(cli):
    rows = cli("peaks", *SHORT, "--households", 7, "--persons", 14, "--json").json["peaks"]
    assert [row["households"] for row in rows] == [1, 2, 3, 5, 7]
    years = [
        generate(load_model("flats", households=5, persons=10, days=40, seed=seed)).to_pandas()
        for seed in (1, 2)
    ]
    for minutes in (1, 10, 60):
        each = [year.rolling(minutes).mean().resample("D").max().quantile(0.99) for year in years]
        mean, name = pd.DataFrame(each).mean(), f"peak_{minutes}min"
        assert rows[3][f"{name}_l_per_min"] == pytest.approx(mean["flow_l_per_h"] / 60, abs=1e-3)
        assert rows[3][f"{name}_kw"] == pytest.approx(mean["heat_flow_w"] / 1000, abs=1e-3)
        factor = rows[3][f"{name}_kw"] / (5 * rows[0][f"{name}_kw"])
        assert rows[3][f"simultaneity_{minutes}min"] == pytest.approx(factor, abs=1e-3)


@pytest.mark.parametrize(
    ("flats", "din_4708", "ds_439"), [(1, (35, 9), 38), (10, (102, 39), 89), (50, (256, 130), 210)]
)
def test_the_standards_give_their_known_loads(flats, din_4708, ds_439):
    assert peaks.din_4708_kw(flats) == pytest.approx(din_4708, abs=0.5)
    assert peaks.ds_439_kw(flats) == pytest.approx(ds_439, abs=0.5)


@pytest.mark.parametrize(
    "volume",
    [
        {},
        {"daily_volume_l": 1500},
        {"persons": 31},
        {"floor_area_m2": 700},
        {"yearly_energy_kwh": 2e4},
    ],
)
@pytest.mark.parametrize("preset", ["flats", "multi-family"])
def test_each_flat_keeps_its_volume_in_a_smaller_building(preset, volume):
    model = load_model(preset, households=10, **volume)
    assert peaks.with_flats(model, 3).household_l == pytest.approx(model.household_l)


def test_it_prints_a_table_and_writes_a_chart(cli):
    outcome = cli("peaks", "--set", "days=3", "--seeds", 1, "--language", "de", "-o", "a.svg")
    assert "DS 439" in outcome.out and re.search(r"\n +100 ", outcome.out)
    assert "Gleichzeitigkeitsfaktor" in Path("a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("model", ["office", "eu-l", "task26-6min"])
def test_a_model_without_flats_or_minutes_is_refused(cli, model):
    assert cli("peaks", model).refused("dhw-fmu stats")
