"""Small files in the layouts of real exports, with the results that `cases/README.md` describes."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
from helpers.files import saved

from dhw_fmu import read_profile

CASES = Path(__file__).with_name("cases")
CHECKS, REPORTED = CASES / "checks", CASES / "reported"


def runs_in(folder):
    cases = json.loads((folder / "expected.json").read_text())
    return [pytest.param(folder, c, id=" ".join([c["file"], *c["args"]])) for c in cases]


@pytest.mark.parametrize(
    ("folder", "case"), [*runs_in(CASES), *runs_in(CHECKS), *runs_in(REPORTED)]
)
def test_a_file_gives_its_volume_and_hour_or_names_the_option(cli, folder, case):
    outcome = cli("convert", folder / case["file"], "-o", "out.csv", *case["args"])
    if "refusal_names" in case and (outcome.status or "volume_l" not in case):
        assert outcome.refused(case["refusal_names"]) and not Path("out.csv").exists()
        return
    assert outcome.status == 0, outcome.err
    assert re.match(r"Note: Read \S+: .*column .* in .*, steps of .* from .* l/day.\n", outcome.err)
    assert case.get("note_names", "") in outcome.err.partition("\n")[2]
    flow = pd.read_csv("out.csv", index_col="time", parse_dates=True)["flow_l_per_h"]
    if "volume_l" in case:
        hours = (flow.index[1] - flow.index[0]) / pd.Timedelta(hours=1)
        assert flow.sum() * hours == pytest.approx(case["volume_l"], rel=1e-4)
    if "first_flow" in case:
        assert flow[flow > 0].index[0] == pd.Timestamp(case["first_flow"])


@pytest.mark.parametrize(
    "name", ["duschdauer", "minutes", "ms", "unit-in-cells", "flow-and-volume"]
)
def test_showers_of_8_l_a_minute_peak_at_that_flow(name):
    assert read_profile(CHECKS / f"draws-{name}.csv", draws=True).peak_l_per_h == pytest.approx(480)


def test_a_draw_without_its_duration_is_asked_about(cli):
    assert cli("stats", CHECKS / "draws-empty-duration.csv", "--draws").refused("line 3")


@pytest.mark.parametrize(
    "arguments",
    [
        "july-week.csv --time-zone Europe/Berlin",
        "july-week.csv --time-zone Europe/Berlin --gaps zero",
        "july-week.csv --time-zone Europe/Berlin --draws",
        "count-last-stamp.csv",
        "count-1970.csv",
        "flow-and-q.csv",
    ],
)
def test_only_time_with_data_counts_in_the_daily_figures(cli, arguments):
    name, *options = arguments.split()
    figures = cli("stats", CHECKS / name, "--json", *options).json
    assert figures["daily_volume_l"] == pytest.approx(180)
    assert figures["daily_volume_cv_percent"] == 0


@pytest.mark.parametrize("zone", ["America/New_York", "Europe/Berlin", "Asia/Tokyo"])
def test_a_year_in_utc_stays_in_its_year(zone):
    hours = pd.date_range("2027-01-01", periods=8760, freq="h")
    rows = (f"{t:%Y-%m-%dT%H:%MZ},{t.day_of_year * (t.hour == 12)}" for t in hours)
    year = read_profile(saved("a.csv", "\n".join(["time,volume [l]", *rows])), time_zone=zone)
    assert (year.year, year.start_day, year.days) == (2027, 1, 365)
    assert year.resample("1d").flow_l_per_h * 24 == pytest.approx(range(1, 366))


@pytest.mark.parametrize("more", [(), ("--input-step", "1h")])
def test_a_repeated_stamp_is_added_up_on_the_files_own_step(cli, more):
    file = REPORTED / "hourly-one-stamp-twice.csv"
    assert cli("stats", file).refused("--draws and --input-step 1h")
    figures = cli("stats", file, "--json", "--draws", *more).json
    assert (figures["volume_l"], figures["peak_l_per_h"]) == pytest.approx((411, 20))


def test_three_days_out_are_named_with_the_volume_of_the_others(cli):
    said = cli("stats", REPORTED / "block-three-days-out.csv", "--gaps", "zero").err
    assert "18.8 % of the time" in said and "have 136 l/day" in said


def test_stamps_that_cannot_be_read_have_a_way_forward():
    file = REPORTED / "relative-stamps.csv"
    profile = read_profile(file, unit="l", time_column="none", input_step_s=3600)
    assert (profile.volume_l, profile.flow_l_per_h.argmax()) == (134, 7)


def test_the_last_row_of_a_modelica_table_is_not_lost_in_silence(cli):
    said = cli("stats", REPORTED / "loads-stamped-at-end.mos", "--column", 4, "--unit", "W").err
    assert "flow of 100 l/h is not counted" in said and "--stamps end" in said
