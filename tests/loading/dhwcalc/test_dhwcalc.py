"""Real DHWcalc years and logs, its ini file, and our files in its layout."""

import gzip
from pathlib import Path

import numpy as np
import pytest
from support import DATA, daily_l, hourly_l, made, reference_data, saved

from benchmarks.validation import agreement
from dhw_fmu import InputError, generate, load_model, read_profile, write_profile

LOGS = sorted(path.name for path in DATA.glob("dhwcalc/*_log.txt")) or ["none"]
DEFAULT_LOG = "dhwcalc/200L_1min_4cat_sf_nods_max1200_log.txt"


def test_all_22_years_are_there():
    assert len(list(reference_data("dhwcalc").glob("*.txt.gz"))) == len(LOGS) == 22


@pytest.mark.parametrize("log", LOGS)
def test_a_log_gives_a_year_that_agrees_with_dhwcalcs(log):
    measures = agreement(reference_data(f"dhwcalc/{log}"))
    assert measures["volume_percent"] <= 0.01
    assert measures["flowing_steps_percent"] <= 3
    assert measures["flow_ks_distance"] <= (0.06 if log.startswith("2000L_1min_4cat") else 0.03)
    assert measures["hourly_tv_distance"] <= 0.07
    assert measures["daily_sd_percent"] <= 12


@pytest.mark.parametrize("log", LOGS)
def test_a_year_is_written_back_byte_for_byte(log):
    content = gzip.decompress(
        reference_data(f"dhwcalc/{log.replace('_log.txt', '.txt.gz')}").read_bytes()
    )
    Path("year.txt").write_bytes(content)
    write_profile(read_profile("year.txt"), "again.txt")
    assert Path("again.txt").read_bytes() == content


@pytest.mark.parametrize(
    ("log", "preset"),
    [(DEFAULT_LOG, "single-family"), (DEFAULT_LOG.replace("4cat", "1cat"), "dhwcalc-1cat")],
)
def test_the_presets_are_dhwcalcs_defaults(log, preset):
    model = load_model(reference_data(log))
    assert model == load_model(preset)
    assert "06:30, 07:30" in model.notes[0]


def test_our_log_has_the_lines_of_a_real_one(year):
    def labels(path):
        return [
            line.partition(":")[0].split()
            for line in path.read_text().splitlines()[2:]
            if not line.strip()[:1].isdigit()
        ]

    write_profile(year, "run", "dhwcalc")
    assert labels(Path("run/run_log.txt")) == labels(reference_data(DEFAULT_LOG))


def test_the_four_files_agree_with_each_other():
    profile = made(step_s=900, holidays=[{"first": "01-03", "last": "01-05", "use_percent": 50}])
    names = [path.name for path in write_profile(profile, "run", "dhwcalc")]
    assert names == ["run_DHW.txt", "run_Vdot.txt", "run_sum.txt", "run_log.txt"]
    flows = np.loadtxt("run/run_DHW.txt")
    values, steps = np.loadtxt("run/run_Vdot.txt", delimiter=";", dtype=int).T
    assert np.array_equal(steps - 1, np.flatnonzero(flows)) and np.array_equal(
        flows[steps - 1], values
    )
    assert np.array_equal(read_profile("run/run_Vdot.txt").flow_l_per_h, flows)
    lists = []
    for line in Path("run/run_sum.txt").read_text().splitlines():
        if line[0].isalpha():
            lists.append([])
        else:
            lists[-1].append(float(line))
    assert list(map(len, lists)) == [365, 24, 24, 24, 3] and lists[4] == [3, 4, 5]
    assert lists[0] == pytest.approx(flows.reshape(365, -1).sum(axis=1) / 4, abs=0.1)
    assert np.add(lists[2], lists[3]) == pytest.approx(lists[1], abs=0.3)
    assert sum(lists[1]) == pytest.approx(73000, abs=0.2)


@pytest.mark.parametrize(
    ("preset", "settings", "needs_toml"),
    [
        (
            "dhwcalc-1cat",
            {"seed": 9, "start_day": 200, "days": 30, "daily_volume_l": 123.456},
            False,
        ),
        ("single-family", {"daylight_saving": True, "step_s": 10, "days": 2}, False),
        ("single-family", {"season__monthly_percent": list(range(95, 107))}, False),
        ("single-family", {"households": 3, "max_flow_l_per_h": 2000}, False),
        ("single-family", {"households": 3}, True),
        ("single-family", {"year": 2028}, True),
        ("single-family", {"temperatures__tap_temp_c": 50}, True),
        ("no-bath", {}, True),
        ("task26-6min", {}, True),
        ("office", {"year": 2027, "calendar__country": "DE"}, True),
        ("eu-m", {}, True),
    ],
)
def test_our_log_reads_back_as_the_same_model(preset, settings, needs_toml):
    profile = made(preset, **settings)
    write_profile(profile, "run", "dhwcalc")
    assert Path("run/run_model.toml").exists() == needs_toml
    assert load_model("run/run_log.txt") == profile.model


@pytest.fixture
def log_text(year):
    write_profile(year, "run", "dhwcalc")
    return Path("run/run_log.txt").read_text()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_german_log_with_holidays_and_months(log_text, encoding):
    months = "January February March April May June July August September October November December"
    text = log_text.partition("    Sine amplitude")[0].replace("run", "Größe")
    text += "".join(f"    {month}:    {100 + k},5 %\n" for k, month in enumerate(months.split()))
    text += "\n  Holiday Periods:\n\n1.1. - 5.1. -> 50%\n24.12. - 2.1. -> 0%\n"
    text = text.replace("3.8", "3,8").replace("200 l/day", "199,9 l/day").replace("\n", "\r\n")
    expected = load_model(
        daily_volume_l=199.9,
        season={"monthly_percent": [100.5 + k for k in range(12)]},
        holidays=[
            {"first": "01-01", "last": "01-05", "use_percent": 50},
            {"first": "12-24", "last": "01-02"},
        ],
    )
    assert load_model(saved("a_log.txt", text, encoding)) == expected
    assert load_model(saved("renamed.txt", text.upper(), encoding)) == expected


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("200 l/day", "2.000 l/day", "line 9: .* ambiguous"),
        ("200 l/day", "200 m3/day", "line 9: expected"),
        ("840 ", "", "expected 4 number"),
        ("  Holiday Periods:", "", "Holiday Periods.* is missing"),
        ("  Holiday Periods:", "  Holiday Periods:\n 14 days in July", "not understood"),
        ("  weekdays\n", "", "dhwcalc.daily_shape=task26"),
        ("  12:00-13:00      16.1 %\n", "", "add up to"),
    ],
)
def test_a_damaged_log_is_named(log_text, old, new, message):
    with pytest.raises(InputError, match=f"a_log.txt: .*{message}"):
        load_model(saved("a_log.txt", log_text.replace(old, new)))


def ini_with(**values):
    lines = reference_data("dhwcalc-settings.ini").read_text().splitlines()
    pairs = (line.partition("=") for line in lines)
    return saved("a.ini", "\n".join(f"{key}{eq}{values.get(key, old)}" for key, eq, old in pairs))


def test_the_ini_file_is_a_model(cli):
    model = load_model(reference_data("dhwcalc-settings.ini"))
    profile, days = (
        generate(model),
        daily_l(made(model, households=50, daily_volume_l=15000, max_flow_l_per_h=None)),
    )
    assert (profile.step_s, profile.name, round(profile.volume_l)) == (900, "terrace", 300 * 365)
    assert [category.mean_flow_l_per_h for category in model.categories] == [4, 24, 560, 160]
    assert hourly_l(profile).sum(axis=0).argmax() == 7
    weekend = np.arange(365) % 7 >= 5
    assert days[weekend].mean() / days[~weekend].mean() == pytest.approx(1.3, abs=0.02)
    cli("init", reference_data("dhwcalc-settings.ini"), "-o", "a.toml")
    assert load_model("a.toml") == model


@pytest.mark.parametrize(
    ("values", "mend"),
    [
        ({"StepBox": 2}, {"step_s": 300}),
        ({"Day": 0}, {"dhwcalc.daily_shape": "task26"}),
        (
            {"Day": 2} | {str(hour): hour % 24 for hour in range(168)},
            {"dhwcalc.daily_shape": "table"},
        ),
        ({"StepMon": 1}, {"season.monthly_percent": [100] * 12}),
        ({"HolCount": 1}, {"holidays": [{"first": "07-01", "last": "07-14"}]}),
    ],
)
def test_an_unknown_code_is_asked_for(values, mend):
    with pytest.raises(InputError, match=f"{next(iter(values))}=.*--set.*{next(iter(mend))}"):
        load_model(ini_with(**values))
    assert generate(load_model("a.ini", **mend)).volume_l == pytest.approx(300 * 365, abs=0.3)


def test_an_ini_files_holiday_window_counts_from_zero():
    model = load_model(ini_with(SingleMulti=1, NoHH=4, HolPeriodMul=1, HmultDay2=29, BoxCateg=0))
    assert (model.households, model.daily_volume_l, len(model.categories)) == (4, 300, 1)
    assert model.settings["household_holidays"] == {
        "first": "1.7.",
        "last": "30.9.",
        "duration_days": 14,
        "use_percent": 0,
    }
