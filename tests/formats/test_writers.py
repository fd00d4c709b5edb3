import csv
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers.files import NASTY_NAME
from helpers.profiles import made

from dhw_fmu import InputError, Profile, load_model, read_profile, write_profile
from dhw_fmu.formats.registry import FORMATS

# The last three hold no dates, and the last no volume. test_other_tools.py reads them back.
# csv-deutsch is rounded, and test_german_csv.py bounds its error.
OWN_TESTS = ("csv-deutsch", "draws", "simulink", "ida-ice", "hpxml")
SERIES = [name for name in FORMATS if name not in OWN_TESTS]
WITH_TEMPERATURES = ("csv", "csv-de", "xlsx", "parquet", "modelica", "energyplus", "ochre")
VARIED = {"categories__shower__tap_temp_c": 38, "temperatures__cold_amplitude_k": 4}


def written(profile, format, **options):
    return write_profile(profile, f"out{FORMATS[format].suffix}", format, **options)


@pytest.mark.parametrize("format", SERIES)
def test_2028_has_366_days_and_keeps_its_volume_in_every_format(format):
    profile = made(year=2028, step_s=1800, **VARIED)
    again = read_profile(written(profile, format)[0])
    assert (again.days, again.step_s) == (366, 1800)
    rounded = format in ("type9", "dhwcalc")
    assert again.volume_l == pytest.approx(profile.volume_l, abs=0.25 if rounded else 1e-5)
    assert again.flow_l_per_h == pytest.approx(profile.flow_l_per_h, abs=1 if rounded else 1e-7)
    assert again.year == 2028
    if format in WITH_TEMPERATURES:
        assert again.heat_flow_w == pytest.approx(profile.heat_flow_w, rel=1e-8)


@pytest.mark.parametrize("format", [name for name in SERIES if name != "energyplus"])
@pytest.mark.parametrize("litres", [0, 200])
def test_a_part_of_a_year_keeps_its_place_and_step(format, litres):
    profile = made(days=2, start_day=100, step_s=30, daily_volume_l=litres)
    again = read_profile(written(profile, format)[0])
    assert (again.start_day, again.step_s) == (100, 30)
    assert again.flow_l_per_h == pytest.approx(profile.flow_l_per_h, abs=1e-7)


def test_pandas_reads_both_csv_styles_with_categories():
    profile = made(days=40, step_s=900)
    for format, style in (("csv", {}), ("csv-de", {"sep": ";", "decimal": ",", "dayfirst": True})):
        written(profile, format, columns=["categories", "supply"])
        frame = pd.read_csv("out.csv", index_col="time", parse_dates=True, **style)
        assert frame.index.equals(pd.date_range("2018-01-01", periods=3840, freq="15min"))
        assert frame.iloc[:, 1:5].sum(axis=1).to_numpy() == pytest.approx(profile.flow_l_per_h)
        assert frame["flow_shower_l_per_h"].sum() / 4 == pytest.approx(3200, rel=0.02)
        assert frame["supply_flow_l_per_h"].sum() / 4 == pytest.approx(8000 * 0.7, rel=1e-4)


@pytest.mark.parametrize(("preset", "count"), [("rdp3", 43 * 366), ("task26-6min", 1525)])
def test_the_list_of_draws_adds_up(preset, count):
    profile = made(preset, year=2028)
    frame = pd.read_csv(written(profile, "draws")[0], parse_dates=["start"])
    assert len(frame) == count and frame["start"].is_monotonic_increasing
    assert frame["start"].iloc[-1].day_of_year == 366
    assert frame["supply_volume_l"].sum() == pytest.approx(profile.volume_l * 35 / 50)
    assert frame[["volume_l", "energy_kwh"]].sum().tolist() == pytest.approx(
        [profile.volume_l, profile.energy_kwh]
    )


def test_a_series_lists_its_stretches_of_flow():
    frame = pd.read_csv(written(Profile(np.array([0, 60, 60, 30, 0.0]), 60), "draws")[0])
    assert frame[["duration_s", "volume_l"]].to_numpy().tolist() == [[120, 2], [60, 0.5]]


def test_excel_has_a_last_row():
    with pytest.raises(InputError, match="Excel holds"):
        written(made(step_s=10, days=122), "xlsx")


@pytest.fixture
def nasty():
    category = {"share_percent": 100, "mean_flow_l_per_h": 300, "duration_s": 3600}
    return made(name=NASTY_NAME, step_s=3600, categories={NASTY_NAME: category})


@pytest.mark.parametrize("format", ["type9", "modelica", "besmod", "buildings", "energyplus"])
def test_a_name_stays_inside_comments_and_strings(nasty, format):
    named = [
        line
        for path in written(nasty, format)
        for line in path.read_text("cp1252" if path.suffix == ".dck" else "utf-8").splitlines()
        if "=1+1" in line or "end;" in line
    ]
    assert named
    for line in named:
        assert line[0] in "*#!" or re.fullmatch(r'block \w+ "([^"\\]|\\["\\])*"', line)


def test_a_name_stays_text_in_spreadsheets_and_models(nasty):
    book = openpyxl.load_workbook(written(nasty, "xlsx", columns=["categories"])[0])
    assert (book["about"]["A1"].value, book["about"]["A1"].data_type) == (NASTY_NAME, "s")
    assert (str(book["profile"]["A3"].value), book["profile"]["C1"].data_type) == (
        "2018-01-01 01:00:00",
        "s",
    )
    with written(nasty, "draws")[0].open(encoding="utf-8-sig", newline="") as file:
        assert {row["category"] for row in csv.DictReader(file)} == {f"'{NASTY_NAME}"}
    assert read_profile(written(nasty, "csv-de", columns=["categories"])[0]).volume_l == 73000
    written(nasty, "dhwcalc")
    assert load_model("out/out_log.txt").name == NASTY_NAME


WITH_CIRCULATION = ("csv", "csv-de", "csv-deutsch", "xlsx", "parquet", "modelica", "ida-ice")
CIRCULATING = ["--set", "days=2", "--step", "1h", "--set", "circulation.loss_w=300"]


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_holds_the_circulation_or_says_that_it_does_not(name, cli):
    path = Path("a" + FORMATS[name].suffix)
    outcome = cli("generate", "--format", name, "-o", path, *CIRCULATING)
    holds_it = name in WITH_CIRCULATION
    assert ("without the circulation of up to 300 W" in outcome.succeeded().err) != holds_it
    if holds_it:
        hours = {"time_unit": "h"} if name == "ida-ice" else {}
        assert read_profile(path, **hours).circulation_kwh == pytest.approx(0.3 * 48)


def test_the_heat_columns_bring_the_circulation_into_type9(cli):
    assert "--columns heat" in cli("generate", "-o", "a.txt", *CIRCULATING).err
    assert (
        cli("generate", "single-family", "-o", "a.txt", "--columns", "heat", *CIRCULATING).err == ""
    )
    assert np.loadtxt("a.txt", skiprows=1)[:, 2].tolist() == [300] * 48
    assert "Output 3: circulation_heat_flow_w" in Path("a_type9.dck").read_text()
