"""DHWcalc's log, and our four files in its layout."""

import gzip
import hashlib
from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from helpers.needs import reference_data
from helpers.profiles import made

from dhw_fmu import InputError, generate, load_model, read_profile, write_profile
from dhw_fmu.formats.dhwcalc.log import log_text as text_of
from dhw_fmu.loading.dhwcalc.controls import Controls
from validation.data import DATA
from validation.references import controls_of, recorded

LOGS = sorted(path.name for path in DATA.glob("dhwcalc/*_log.txt")) or ["none"]
WINDOW = {"first": "06-15", "last": "09-10", "duration_days": 21, "use_percent": 30}


def log_of(name):
    return text_of(controls_of(name), name)


@pytest.mark.outside_data
@pytest.mark.parametrize("run", recorded()["runs"])
def test_our_log_is_dhwcalcs_to_the_letter(run):
    assert log_of(run) == reference_data(f"dhwcalc-runs/{run}/{run}_log.txt").read_text()


@pytest.mark.outside_data
@pytest.mark.parametrize("run", ["d_holidays", "d_multi_family", "d_week_table", "c_bath"])
def test_our_sums_have_dhwcalcs_headings_and_lengths(run):
    def layout(path):
        return [line if line[0].isalpha() else "" for line in path.read_text().splitlines()]

    folder = reference_data(f"dhwcalc-runs/{run}")
    write_profile(made(folder / f"{run}.ini"), "run", "dhwcalc")
    assert layout(Path("run/run_sum.txt")) == layout(folder / f"{run}_sum.txt")


@pytest.mark.parametrize("run", recorded()["runs"])
def test_what_dhwcalc_can_express_needs_no_model_file_beside_our_log(run):
    model = load_model(saved("a_log.txt", log_of(run)), days=7)
    write_profile(generate(model), "run", "dhwcalc")
    assert not Path("run/run_model.toml").exists()
    assert load_model("run/run_log.txt") == model


@pytest.mark.parametrize(
    ("year", "preset"),
    [("200L_1min_4cat_nods", "single-family"), ("200L_1min_1cat_nods", "dhwcalc-1cat")],
)
def test_the_presets_are_dhwcalcs_defaults(year, preset):
    model = load_model(saved("a_log.txt", log_of(year)))
    assert model == load_model(preset)
    assert "06:30, 07:30" in model.notes[0]


def test_a_log_of_the_first_release_gives_the_year_that_it_gave():
    profile = made(Path(__file__).with_name("first_release_log.txt"))
    assert hashlib.sha256(profile.flow_l_per_h.astype("<f8")).hexdigest()[:12] == "39b055f9034f"


def test_what_a_day_loses_at_its_full_hours_changes_the_weekend_ratio():
    weekday = ((420, 450, 20), (450, 480, 60), (480, 420, 20))  # 07:00 counts twice, 07:30 never
    controls = Controls(periods=(weekday, ((0, 0, 100),)), weekend_ratio_percent=120)
    model = load_model(saved("a_log.txt", text_of(controls, "a")))
    assert model.settings["daily_shape"]["weekday"] == {"07:00-08:00": 66.7, "08:00-07:00": 33.3}
    assert model.settings["week"] == {"weekend_ratio_percent": 200}
    assert "weekend ratio 200 %" in model.notes[-1]


@pytest.mark.parametrize(("printed", "percent"), [("0", 0), ("50", 50), ("50 %", 50), ("0,5", 50)])
def test_the_use_during_a_households_holidays(printed, percent):
    text = log_of("d_multi_family").replace("consumption: 0", f"consumption: {printed}")
    model = load_model(saved("a_log.txt", text))
    assert model.household_holidays.window.use_percent == percent


def test_a_runs_name_is_never_taken_for_a_setting():
    text = text_of(controls_of("d_holidays"), "multi_family_12_households_daylight")
    assert load_model(saved("a_log.txt", text)).households == 1


@pytest.mark.parametrize(
    ("run", "old", "new", "message"),
    [
        ("d_week_table", "  46.8  46.8  46.8", "  46.8  46.8", "line 34: expected 7 numbers"),
        ("d_week_table", "  13.77  8.26  8.26  5.51  13.77  11.01  2.75\n", "", "has 23 rows"),
        ("d_multi_family", "    Nr. of holidays:      21\n", "", "Nr. of holidays.* is missing"),
        ("d_multi_family", "15.6. - 10.9.", "summer", "line 58: expected"),
        ("d_months", "    May:        90 %\n", "", "May.* is missing"),
        ("d_holidays", "time:     applied", "time: ja", "line 12: expected"),
    ],
)
def test_each_layout_is_refused_when_damaged(run, old, new, message):
    with pytest.raises(InputError, match=message):
        load_model(saved("a_log.txt", log_of(run).replace(old, new)))


@pytest.mark.outside_data
@pytest.mark.parametrize("log", LOGS)
def test_a_year_is_written_back_byte_for_byte(log):
    content = gzip.decompress(
        reference_data(f"dhwcalc/{log.replace('_log.txt', '.txt.gz')}").read_bytes()
    )
    Path("year.txt").write_bytes(content)
    write_profile(read_profile("year.txt"), "again.txt")
    assert Path("again.txt").read_bytes() == content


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
        ("single-family", {"household_holidays": WINDOW}, False),
        ("single-family", {"daily_shape": {"all_days": list(range(24))}}, False),
        ("single-family", {"households": 3}, True),
        ("single-family", {"regularity_percent": 30}, True),
        ("single-family", {"calendar__summer_shift_s": -3600}, True),
        ("single-family", {"daily_shape": {"all_days": {"06:30-06:30": 100}}}, True),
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
        ("  weekdays\n", "", '"dhwcalc.daily_shape": "standard"'),
        ("  12:00-13:00      16.1 %\n", "", "do not cover the day"),
    ],
)
def test_a_damaged_log_is_named(log_text, old, new, message):
    with pytest.raises(InputError, match=f"a_log.txt: .*{message}"):
        load_model(saved("a_log.txt", log_text.replace(old, new)))
