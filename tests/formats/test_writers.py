import bisect
import csv
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import NASTY_NAME, made

from dhw_fmu import InputError, Profile, load_model, read_profile, write_profile
from dhw_fmu.formats.registry import FORMATS

SERIES = [name for name in FORMATS if name != "draws"]
WITH_TEMPERATURES = ("csv", "csv-de", "xlsx", "parquet", "modelica", "energyplus")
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
    assert again.year == (None if format == "dhwcalc" else 2028)
    if format in WITH_TEMPERATURES:
        assert again.heat_flow_w == pytest.approx(profile.heat_flow_w, rel=1e-8)


@pytest.mark.parametrize("format", [name for name in SERIES if name != "energyplus"])
@pytest.mark.parametrize("litres", [0, 200])
def test_a_part_of_a_year_keeps_its_place_and_step(format, litres):
    profile = made(days=2, start_day=100, step_s=30, daily_volume_l=litres)
    again = read_profile(written(profile, format)[0])
    assert (again.start_day, again.step_s) == (100, 30)
    assert again.flow_l_per_h == pytest.approx(profile.flow_l_per_h, abs=1e-7)


@given(st.lists(st.floats(0, 9e4), min_size=1, max_size=200), st.sampled_from(["F6.0", "F7.1"]))
def test_type9_carries_its_rounding(flows, field):
    write_profile(Profile(np.array(flows), 60), "a.txt", field=field)
    lines, unit = Path("a.txt").read_text().splitlines(), 1 if field == "F6.0" else 0.1
    assert set(map(len, lines)) == {int(field[1])}
    values = np.array(lines, float)
    assert np.cumsum(values) == pytest.approx(np.cumsum(flows), abs=0.5001 * unit, rel=1e-12)
    assert not values[np.array(flows) == 0].any()


def test_type9_takes_a_decimal_only_for_hourly_fractions():
    for flows, step_s, text in (
        ([3.25], 3600, "    3.3\n"),
        ([3], 3600, "     3\n"),
        ([3.25], 900, "     3\n"),
    ):
        write_profile(Profile(np.array(flows), step_s), "a.txt")
        assert Path("a.txt").read_text() == text


def test_a_value_too_wide_is_never_cut():
    profile = Profile(np.array([1e6, 0]), 60)
    with pytest.raises(InputError, match=r"--field F7\.0"):
        write_profile(profile, "a.txt")
    assert not list(Path().iterdir())
    write_profile(profile, "a.txt", field="F7.0")
    assert Path("a.txt").read_text() == "1000000\n      0\n"


def deck_parameters():
    before, _, after = Path("out_type9.dck").read_text("cp1252").partition("\nPARAMETERS ")
    count, *values = (float(line.partition("!")[0]) for line in after.splitlines())
    assert count == len(values)
    assert [line for line in before.splitlines() if line[0] != "*"] == [
        'ASSIGN "out.txt" 90',
        "UNIT 90 TYPE 9 Hot water",
    ]
    return values


def test_the_deck_reads_averages_without_interpolating(year):
    written(year, "type9")
    assert deck_parameters() == [6, 0, 1, 1 / 60, -1, 1, 0, 0, 90, -1]
    profile = made(step_s=360, start_day=32, days=9, **VARIED)
    written(profile, "type9", columns=["temperatures", "heat"])
    assert deck_parameters() == [5, 1, 4, 0.1, *[-1, 1, 0, 0] * 4, 90, -1]
    assert np.loadtxt("out.txt", skiprows=1)[:, 3].sum() / 1e4 == pytest.approx(profile.energy_kwh)
    assert read_profile("out.txt").energy_kwh == pytest.approx(profile.energy_kwh, rel=1e-3)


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


class CombiTimeTable:
    """Reads a table as Modelica does with ConstantSegments and Periodic."""

    def __init__(self, path, name):
        first, *lines = Path(path).read_text("utf-8").splitlines()
        head, *rows = (line for line in lines if not line.startswith("#"))
        self.rows = [list(map(float, row.split())) for row in rows]
        assert (first, head) == ("#1", f"double {name}({len(rows)},{len(self.rows[0])})")
        self.times = [row[0] for row in self.rows]
        assert self.times == sorted(set(self.times))

    def at(self, time_s):
        within = (time_s - self.times[0]) % (self.times[-1] - self.times[0])
        return self.rows[bisect.bisect_right(self.times, self.times[0] + within) - 1]


@pytest.mark.parametrize(
    ("format", "name", "column", "l_per_h"),
    [("modelica", "dhw", 1, 1), ("besmod", "DHWCalc", 2, 3600), ("buildings", "tab1", 1, None)],
)
def test_modelica_tables_repeat_for_three_periods_without_drift(format, name, column, l_per_h):
    profile = made(days=20, start_day=10, **VARIED)
    table = CombiTimeTable(written(profile, format)[0], name)
    values = [table.at(9 * 86400 + 60 * minute)[column] for minute in range(3 * 20 * 1440)]
    flows = np.array(values) * (l_per_h or profile.peak_l_per_h)
    assert np.allclose(flows, np.tile(profile.flow_l_per_h, 3), rtol=1e-10)
    assert len(table.rows) < 20 * 70


def test_besmods_temperatures_stay_above_the_cold_water(year):
    rows = np.array(CombiTimeTable(written(year, "besmod")[0], "DHWCalc").rows)
    assert (rows[:, 3:] == 45).all()
    assert rows[:, 1] == pytest.approx(rows[:, 2] * 4186.8 * 35)


def test_a_schedule_is_one_calendar_year():
    profile = made(start_day=60, step_s=10)
    schedule = read_profile(written(profile, "energyplus")[0])
    assert np.allclose(schedule.flow_l_per_h, np.roll(profile.resample(60).flow_l_per_h, 59 * 1440))
    with pytest.raises(InputError, match="one year"):
        written(made(days=400), "energyplus")


def test_excel_has_a_last_row():
    with pytest.raises(InputError, match="Excel holds"):
        written(made(step_s=10, days=122), "xlsx")


@pytest.fixture
def nasty():
    category = {"share_percent": 100, "mean_flow_l_per_h": 300, "duration_s": 3600}
    return made(name=NASTY_NAME, step_s=3600, categories={NASTY_NAME: category})


@pytest.mark.parametrize("format", ["type9", "modelica", "besmod", "buildings", "energyplus"])
def test_a_name_stays_inside_comments_and_strings(nasty, format):
    for path in written(nasty, format):
        for line in path.read_text("cp1252" if path.suffix == ".dck" else "utf-8").splitlines():
            if "=1+1" in line or "end;" in line:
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
