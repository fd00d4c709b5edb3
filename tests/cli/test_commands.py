from pathlib import Path

import numpy as np
import pytest
from helpers.files import ROOT, saved
from helpers.needs import needs_python_fmu
from helpers.processes import python
from helpers.profiles import made

from dhw_fmu import load_model, read_profile
from dhw_fmu.loading import presets


def test_generate_says_what_it_made(cli):
    first_line = cli("generate", "-o", "house.txt").out.splitlines()[0]
    assert (
        first_line
        == "Wrote house.txt: 365 days at 1 min, 73 000 l (200 l/day), peak 1 194 l/h, seed 1"
    )


def test_generate_says_which_assumption_set_the_volume_and_what_circulates(cli):
    circulation = "circulation.loss_per_household_w=100"
    out = cli(
        "generate", "flats", "--households=2", "--persons=6", "--set", circulation, "-o", "a.txt"
    ).out
    assert "3 persons" in out.splitlines()[1]
    assert "the circulation loses 1 752 kWh" in out


def test_time_that_was_only_padded_does_not_lower_the_daily_volume(cli):
    week = ROOT / "tests/tables/cases/checks/july-week.csv"
    assert "(180 l/day)" in cli("convert", week, "--time-zone", "Europe/Berlin", "-o", "a.csv").out


def test_set_takes_dotted_keys_decimal_commas_and_lists(cli):
    sets = [
        "Daily_Volume_l=187,5",
        "days=14",
        "week.weekday_factors=[1,0,0,0,0,0,0]",
        "daylight_saving=yes",
    ]
    cli("generate", "-o", "a.csv", "--seed", 7, *(word for one in sets for word in ("--set", one)))
    expected = made(
        daily_volume_l=187.5,
        days=14,
        seed=7,
        daylight_saving=True,
        week__weekday_factors=[1] + [0] * 6,
    )
    assert np.array_equal(read_profile("a.csv").flow_l_per_h, expected.flow_l_per_h)


def test_a_nearly_empty_file_is_the_default_preset():
    assert load_model(saved("a.toml", "format = 1")) == load_model()


def test_presets_are_listed(cli):
    assert [line.split()[0] for line in cli("presets").out.splitlines()] == presets.names()


@pytest.mark.parametrize("preset", presets.names())
def test_init_writes_the_same_model_with_its_comments(cli, preset):
    changes = [
        "--set",
        "year=2028",
        "--set",
        "temperatures.monthly_cold_temp_c=[1,2,3,4,5,6,7,8,9,9,9,9]",
    ]
    assert cli("init", preset, "-o", "a.toml", "--seed", 3, *changes).status == 0
    cold = {"temperatures.monthly_cold_temp_c": [1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 9]}
    assert load_model("a.toml") == load_model(preset, seed=3, year=2028, **cold)
    assert presets.description(preset) in Path("a.toml").read_text()


def test_series_sweeps_a_setting_into_numbered_files(cli):
    sweep = ["--vary", "daily_volume_l=199.9:200.1:0.1", "--set", "days=10"]
    outcome = cli("series", "single-family", *sweep, "-o", "s/a.txt")
    volumes = [read_profile(f"s/a_00{number}.txt").volume_l for number in (1, 2, 3)]
    assert volumes == pytest.approx([1999, 2000, 2001], abs=0.1)
    assert not outcome.err  # a progress bar is for a terminal only
    assert Path("s/a_series.csv").read_text().splitlines()[3].startswith("a_003.txt,200.1,")


def test_series_of_seeds_and_of_nested_settings(cli):
    cli("series", "--vary", "seed=4:5", "--set", "days=3", "-o", "a", "--format", "dhwcalc")
    assert np.array_equal(read_profile("a_002").flow_l_per_h, made(days=3, seed=5).flow_l_per_h)
    cli(
        "series",
        "dhwcalc-1cat",
        "--vary",
        "categories.draw.mean_flow_l_per_h=[300,600]",
        "-o",
        "b.txt",
    )
    flows = read_profile("b_002.txt").flow_l_per_h
    assert np.median(flows[flows > 0]) == pytest.approx(600, abs=12)


def test_100_and_200_litres_superpose_to_109500_a_year(cli):
    for litres in (100, 200):
        cli("generate", "task26-1min", "--set", f"daily_volume_l={litres}", "-o", f"{litres}.txt")
    outcome = cli("superpose", "100.txt", "200.txt", "-o", "300.txt")
    assert "109 500 l" in outcome.out and not outcome.err
    assert np.loadtxt("300.txt").sum() / 60 == pytest.approx(109500)
    assert "identical" in cli("superpose", "100.txt", "200.txt", "100.txt", "-o", "400.txt").err


def test_another_output_unit_reads_back(cli):
    settings = ("--set", "days=2", "--set", "temperatures.tap_temp_c=50")
    cli("generate", "-o", "a.csv", "--output-unit", "gal/min", *settings)
    assert Path("a.csv").read_text().startswith("time,flow_gal_per_min,")
    again = read_profile("a.csv")
    assert again.volume_l == pytest.approx(400, abs=0.1)
    assert again.energy_kwh == pytest.approx(again.volume_l * 40 * 1.163e-3)


def test_convert_resamples_and_takes_temperatures(cli):
    cli("generate", "-o", "a.txt")
    cli("convert", "a.txt", "-o", "b.csv", "--step", "15min", "--set", "temperatures.tap_temp_c=60")
    figures = cli("stats", "b.csv", "--json").json
    assert (figures["step_s"], figures["days"], figures["peak_10min_kw"]) == (900, 365, None)
    assert figures["energy_kwh"] == pytest.approx(73 * 50 * 1.163, rel=1e-5)
    assert cli("convert", "a.txt", "-o", "c.csv", "--seed", 2).refused("finished profile")


def test_build_fmu_script_builds_and_checks_every_kind():
    needs_python_fmu()
    Path("Jürgen Müller").mkdir()
    scratch = {"TMPDIR": str(Path("Jürgen Müller").resolve())}
    said = python(
        ROOT / "build_fmu.py", "rdp2", "-o", "ö ut", "--set", "start_day=100", env=scratch
    )
    assert said.count("(checked: 65 700 l in FMPy)") == 4
    assert read_profile("ö ut/dhw.txt").start_day == 100


def test_a_name_that_energyplus_cannot_unpack_gets_a_note(cli):
    assert "space" in cli("build", "--fmi", 1, "-o", "a b.fmu").err
    assert not cli("build", "single-family", "--fmi", 1, "-o", "a_b.fmu").err


def test_a_console_without_the_characters_does_not_crash():
    said = python("-m", "dhw_fmu", "generate", "-o", "水.csv", env={"PYTHONIOENCODING": "cp850"})
    assert said.startswith("Wrote \\u6c34.csv")


def test_generate_loads_no_heavy_library():
    script = """
import sys, dhw_fmu.cli
dhw_fmu.cli.cli.main(["generate", "-o", "a.txt"], standalone_mode=False)
print(*sys.modules)
"""
    heavy = {
        "pandas",
        "fmpy",
        "pythonfmu",
        "matplotlib",
        "plotly",
        "holidays",
        "pyarrow",
        "tqdm",
        "tomlkit",
    }
    assert not heavy & set(python("-c", script).split())


def test_the_help_groups_the_commands_by_job(cli):
    text = cli("--help").out
    assert (
        text.index("Start:")
        < text.index("  ui ")
        < text.index("Look at a profile:")
        < text.index("  stats ")
    )
    assert "Commands:" not in text and "..." not in text.partition("Start:")[2]


def test_the_files_that_a_longer_series_left_are_named(cli):
    short = ("series", "flats", "--set", "days=2", "-o", "runs/a (1).csv")
    assert "earlier series" not in cli(*short, "--vary", "seed=1:3").succeeded().err
    assert 'holds "a (1)_003.csv" from an earlier' in cli(*short, "--vary", "seed=1:2").err
