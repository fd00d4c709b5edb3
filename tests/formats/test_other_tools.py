"""OpenStudio-HPXML, Simulink and IDA ICE, none of which is here: their rules are replayed."""

import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from helpers.files import NASTY_NAME
from helpers.profiles import made

from dhw_fmu import InputError, Profile, read_profile, write_profile


@pytest.mark.parametrize(
    ("settings", "hours"),
    [
        ({"step_s": 900}, 8760),
        ({"step_s": 30, "days": 8}, 8760),
        ({"step_s": 3600, "year": 2028}, 8784),
        ({"step_s": 3600, "year": 2027, "start_day": 182}, 8760),
    ],
)
def test_the_hpxml_schedule_passes_the_checks_of_schedules_rb(settings, hours):
    name, *values = write_profile(made(**settings), "a.csv", "hpxml")[0].read_text().splitlines()
    fractions = np.array(values, float)
    assert (name, fractions.min(), fractions.max()) == ("hot_water_fixtures", 0, 1)
    assert 60 * hours / len(values) in (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)


def test_the_hpxml_schedule_has_no_volume_but_its_note_gives_it_back(cli):
    options = ("--format", "hpxml", "--set", "step_s=900", "--set", "year=2027")
    said = cli("generate", "-o", "a.csv", *options).err
    assert "200 l/day" in said and "CalendarYear to 2027" in said and "DSTObserved" in said
    with pytest.raises(InputError, match=r"`unit`|unit="):
        read_profile("a.csv")
    peak = re.search(r"1 stands for (\S+) l/h", said)[1]
    assert read_profile("a.csv", unit=f"{peak}l/h").volume_l == pytest.approx(73000)


def test_an_hpxml_schedule_without_flow_is_refused():
    with pytest.raises(InputError, match="must reach 1"):
        write_profile(made(daily_volume_l=0, step_s=3600), "a.csv", "hpxml")


def held_and_interpolated_l(times_h, flows_l_per_h):
    return flows_l_per_h[:-1] @ np.diff(times_h), np.trapezoid(flows_l_per_h, times_h)


def test_from_spreadsheet_finds_one_sheet_with_names_and_rising_numeric_time(cli):
    profile = made(days=3, start_day=182)
    options = ("--format", "simulink", "--set", "days=3", "--set", "start_day=182")
    said = cli("generate", "-o", "a.xlsx", *options).err
    assert '"Sample time" to 60' in said and f"{181 * 86400} to at most {184 * 86400} s" in said
    (sheet,) = openpyxl.load_workbook("a.xlsx")
    names, *rows = sheet.values
    assert names == ("time_s", "flow_l_per_h", "tap_temp_c", "cold_temp_c")
    assert {type(value) for row in rows for value in row} <= {int, float}
    time_s, flows, *_ = np.array(rows).T
    assert np.array_equal(time_s, np.arange(181 * 86400, 184 * 86400, 60))
    assert flows == pytest.approx(profile.flow_l_per_h)
    assert held_and_interpolated_l(time_s / 3600, flows) == pytest.approx((600, 600))


def test_simulink_gets_a_workbook_that_a_sheet_can_hold():
    with pytest.raises(InputError, match=r"Call it a\.xlsx"):
        write_profile(made(days=1), "a.csv", "simulink")
    with pytest.raises(InputError, match="longer step"):
        write_profile(Profile(np.zeros(2**20), 60), "a.xlsx", "simulink")


def test_a_prn_for_ida_ice_has_one_word_for_each_column_and_hours_first():
    category = {"share_percent": 100, "mean_flow_l_per_h": 300, "duration_s": 60}
    profile = made(days=3, start_day=363, categories={NASTY_NAME: category})
    path = write_profile(profile, "a.prn", "ida-ice", columns=["categories", "heat"])[0]
    header = path.read_text("ascii").partition("\n")[0]
    assert re.fullmatch(r"#Time flow_l_per_h flow_\w+_l_per_h heat_flow_w", header)
    hours, flows, _, _ = np.loadtxt(path).T
    assert hours == pytest.approx(362 * 24 + np.arange(3 * 1440) / 60, abs=1e-8)
    assert held_and_interpolated_l(hours, flows) == pytest.approx((600, 600), rel=1e-5)


def test_a_prn_stays_type9_with_a_note_on_ida_ice(cli):
    assert "--format ida-ice" in cli("generate", "-o", "a.PRN", "--set", "days=1").err
    assert Path("a_type9.dck").exists() and np.loadtxt("a.PRN").shape == (1440,)
    one_day = ["single-family", "--set", "days=1"]
    assert cli("generate", *one_day, "-o", "a.txt").err == ""
    assert cli("generate", *one_day, "-o", "b.prn", "--format", "ida-ice").err == ""


def test_simulinks_workbook_reads_back():
    profile = made(days=3, start_day=182, categories__shower__tap_temp_c=38)
    again = read_profile(write_profile(profile, "a.xlsx", "simulink")[0])
    assert (again.start_day, again.step_s) == (182, 60)
    assert again.heat_flow_w == pytest.approx(profile.heat_flow_w)


def test_a_prn_for_ida_ice_reads_back_once_its_hours_are_named():
    profile = made(days=3, start_day=363, step_s=10, temperatures__cold_temp_c=7)
    write_profile(profile, "a.prn", "ida-ice")
    with pytest.raises(InputError, match="time_unit="):
        read_profile("a.prn")
    again = read_profile("a.prn", time_unit="h")
    assert (again.start_day, again.step_s) == (363, 10)
    assert again.heat_flow_w == pytest.approx(profile.heat_flow_w)
