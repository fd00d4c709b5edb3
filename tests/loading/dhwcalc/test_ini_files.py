"""DHWcalc's ini file, read and written."""

import configparser
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from helpers.needs import reference_data
from helpers.profiles import daily_l, hourly_l, made
from hypothesis import given, settings
from hypothesis import strategies as st

from dhw_fmu import InputError, load_model, read_profile
from dhw_fmu.formats.dhwcalc.ini import ini_file, ini_text
from dhw_fmu.formats.dhwcalc.log import log_text
from dhw_fmu.loading.dhwcalc.controls import STEPS_MIN, Controls
from validation.references import controls_of, recorded, total_variation

TABLE = {str(hour): int(hour == 29) for hour in range(168)}  # Tuesday, 05:00


def ini(**sections):
    lines = (
        line
        for name, keys in ({"Main": {"NrDays": 28}} | sections).items()
        for line in (f"[{name}]", *(f"{key}={value}" for key, value in keys.items()))
    )
    return saved("a.ini", "\r\n".join(lines))


def keys_of(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str
    parser.read_string(text)
    return {name: dict(parser[name]) for name in parser.sections()}


@pytest.mark.outside_data
@pytest.mark.parametrize("run", recorded()["runs"])
def test_our_ini_file_has_dhwcalcs_keys_and_codes(run):
    theirs = keys_of(reference_data(f"dhwcalc-runs/{run}/{run}.ini").read_text())
    ours = keys_of(ini_text(controls_of(run), run))
    used = "Flow4" if theirs["Main"]["BoxCateg"] == "1" else "Flow1"
    for section in ("Main", "Prob", "Probday", "Probyear", used):
        assert ours[section] == theirs[section]
    if run == "d_week_table":
        assert list(ours["ProbTab"].values()) == list(theirs["ProbTab"].values())


@pytest.mark.outside_data
def test_our_week_table_is_the_one_that_dhwcalc_loaded_at_the_right_hours():
    folder = reference_data("dhwcalc-loaded/week_table")
    model = load_model(folder / "c1.ini")
    assert keys_of(ini_file(model, "c1")[0]) == keys_of((folder / "c1.ini").read_text())
    hours = [hourly_l(p).sum(axis=0) for p in (made(model), read_profile(folder / "c1_DHW.txt.gz"))]
    assert total_variation(*hours) < 0.07 < total_variation(np.roll(hours[0], -1), hours[1])


@pytest.mark.outside_data
@pytest.mark.parametrize(
    ("run", "days", "words"),
    [
        ("holiday_over_new_year/h1", slice(0, 6), "across New Year"),
        ("holiday_after_day_365/h2", slice(40, 56), "After 31 December"),
    ],
)
def test_a_holiday_that_dhwcalc_ignores_gets_a_note_both_ways(run, days, words, cli):
    stem = reference_data("dhwcalc-loaded") / run
    assert daily_l(read_profile(f"{stem}_DHW.txt.gz"))[days].mean() > 100
    assert not daily_l(made(f"{stem}.ini"))[days].any()
    for file in (f"{stem}.ini", f"{stem}_log.txt"):
        assert words in " ".join(load_model(file).notes)
    cli("init", f"{stem}.ini", "-o", "a.toml")
    assert cli("init", "a.toml", "-o", "a.ini").err.count(words) == 1
    assert cli("init", "a.ini", "-o", "b.ini").err.count(words) == 1


def test_other_holidays_get_no_such_note():
    holiday = {"HolCount": 1, "HolNr.1": "10.2. - 25.2. -> 0%"}
    model = load_model(ini(Main={"StartDay": 335, "NrDays": 70}, Prob=holiday))
    assert "ignores" not in " ".join(model.notes)


def test_no_decimal_is_written_where_dhwcalc_wants_a_whole_number(cli):
    decimals = {
        "daily_volume_l": 160.5, "week.weekend_ratio_percent": 110.4,
        "season.amplitude_percent": 7.6, "categories.short.share_percent": 14.4,
        "categories.medium.share_percent": 35.3, "categories.bath.share_percent": 10.3,
        "categories.bath.mean_flow_l_per_h": 840.7, "categories.bath.sigma_l_per_h": 12.2,
    }  # fmt: skip
    outcome = cli("init", "-o", "a.ini", *(f"--set={k}={v}" for k, v in decimals.items()))
    keys = keys_of(Path("a.ini").read_text())
    assert [keys["Flow4"][f"portion{k}"] for k in range(1, 5)] == ["15", "35", "10", "40"]
    assert "." not in "".join([*keys["Flow4"].values(), *keys["Prob"].values()])
    assert keys["Main"]["Vol"] == "160.5"
    assert "110.4 to 110; 7.6 to 8; 14.4 to 15" in outcome.err


@pytest.mark.parametrize("preset", ["single-family", "dhwcalc-1cat"])
def test_the_advice_for_a_longer_step_works(preset, cli):
    arguments = ["init", preset, "-o", "a.ini", "--step", "6min"]
    keys = re.findall(r"[\w.]+_s\b", cli(*arguments).err)
    assert "draw_grid_s" in keys
    assert cli(*arguments, *(f"--set={key}=360" for key in keys)).status == 0
    assert keys_of(Path("a.ini").read_text())["Main"]["StepBox"] == "2"


@pytest.mark.outside_data
def test_what_dhwcalc_saves_with_nothing_changed_is_its_default():
    expected = load_model("dhwcalc-1cat", days=10, daylight_saving=True)
    assert load_model(reference_data("dhwcalc-runs/defaults.ini")) == expected
    holiday = load_model(expected, holidays=[{"first": "08-03", "last": "12-03"}])
    assert load_model(reference_data("dhwcalc-runs/defaults-with-holiday.ini")) == holiday


def test_what_a_file_lacks_takes_dhwcalcs_defaults_with_a_note():
    model = load_model(ini())
    assert model == load_model("dhwcalc-1cat", days=28, daylight_saving=True)
    assert "lacks [Main] StepBox" in model.notes[-1]


def test_without_flow_sections_the_one_minute_flows_last_a_step():
    model = load_model(ini(Main={"BoxCateg": 1, "StepBox": 7, "NrDays": 365, "Dls": 1}))
    log = saved("a_log.txt", log_text(controls_of("d_no_flow_sections"), "a"))
    assert model == load_model(log)
    assert "last 60 min" in model.notes[-1]


def test_each_step_has_its_code():
    steps = [load_model(ini(Main={"StepBox": code})).step_s // 60 for code in range(8)]
    assert steps == [1, 3, 6, 10, 12, 15, 30, 60]


@pytest.mark.parametrize("table", [TABLE, {int(key) + 1: value for key, value in TABLE.items()}])
def test_the_week_table_counts_from_0_or_from_1(table):
    hours = hourly_l(made(ini(Prob={"Day": 2}, ProbTab=table), days=7, daily_volume_l=20))
    assert np.argwhere(hours).tolist() == [[1, 5]]


def test_a_multi_family_house_has_its_window_unless_that_is_disabled():
    main = {"SingleMulti": 1, "NoHH": 4}
    prob = {"HmultDay2": 29, "relHol": 20, "HolCount": 1, "HolNr.1": "1.1. - 5.1. -> 0%"}
    model = load_model(ini(Main=main, Prob=prob))
    assert (model.households, model.daily_volume_l, model.holidays) == (4, 200, ())
    assert model.household_holidays[:2] == (((0, 7, 1), (0, 9, 30), 20), 14)
    assert not load_model(ini(Main=main, Prob=prob | {"HolPeriodMul": 1})).household_holidays
    assert not load_model(ini(Main=main, Prob=prob | {"NrHol": 0})).household_holidays
    assert load_model(ini(Main=main | {"NoHH": ""})).households == 1


def test_only_the_counted_holidays_hold():
    prob = {"HolCount": 1, "HolNr.1": "3.1. - 5.1. -> 0%", "HolNr.2": "9.1. - 12.1. -> 0%"}
    assert (np.flatnonzero(daily_l(made(ini(Prob=prob))) == 0) + 1).tolist() == [3, 4, 5]


def test_a_day_past_the_end_of_its_month_is_the_last():
    model = load_model(ini(Prob={"HolCount": 1, "HolNr.1": "30.2. - 31.6. -> 12,5%"}))
    assert model.holidays == (((0, 2, 28), (0, 6, 30), 12.5),)
    assert "31.6. does not exist" in model.notes[1]


def test_cleared_categories_and_unused_periods_are_left_out():
    flows = {"portion1": 24, "portion3": "", "mean3": "", "dur3": 0}
    periods = {"Interval4": 23, "vol4": 0, "vol5": 22, "Interval6": 47}
    model = load_model(ini(Main={"BoxCateg": 1}, Flow4=flows, Probday=periods))
    assert [category.name for category in model.categories] == ["short", "medium", "shower"]
    assert list(model.settings["daily_shape"]["weekday"]) == [
        "00:00-07:00", "07:00-08:00", "08:00-12:00", "12:00-18:00", "18:00-00:00",
    ]  # fmt: skip


def test_a_share_with_three_decimals_is_no_thousands():
    thirds = {"portion1": "33,333", "portion2": "33.333", "portion3": 0, "portion4": "33,334"}
    model = load_model(ini(Main={"BoxCateg": 1}, Flow4=thirds))
    assert [c.share_percent for c in model.categories] == [33.333, 33.333, 0, 33.334]


def test_the_standard_curves_with_one_category_are_their_mean():
    profile = made(ini(Main={"NrDays": 28, "Vol": 2000}, Prob={"Day": 0}))
    shares = hourly_l(profile).sum(axis=0) / profile.volume_l
    assert shares[[7, 19]] == pytest.approx([0.130, 0.082], abs=0.012)
    assert "four categories only" in profile.notes[0]


@pytest.mark.parametrize(
    ("day", "answer", "like"),
    [(1, "task26", 0), (1, "standard", 0), (0, "steps", 1), (0, "table", 2)],
)
def test_the_daily_shape_can_be_chosen(day, answer, like):
    sections = {"Main": {"BoxCateg": 1}, "ProbTab": TABLE}
    chosen = load_model(ini(Prob={"Day": day}, **sections), **{"dhwcalc.daily_shape": answer})
    assert chosen == load_model(ini(Prob={"Day": like}, **sections))


@pytest.mark.parametrize("day", [0, 2])
def test_a_shape_that_is_set_holds_for_every_day_and_category(day):
    file = ini(Main={"BoxCateg": 1, "Dls": 1}, Prob={"Day": day}, ProbTab=TABLE)
    hours = hourly_l(made(file, daily_shape__all_days=[0] * 12 + [1] + [0] * 11))
    assert hours[:, 12:14].sum() == pytest.approx(hours.sum())


@pytest.mark.parametrize(
    ("switch", "volumes", "peak"),
    [("MeanVol", [199.5, 200, 200.5], 1200), ("MaxFlow", [200] * 2, 500), ("MeanFlow", [200], 340)],
)
def test_the_note_on_a_series_range_is_a_command_that_runs_it(cli, switch, volumes, peak):
    ranges = {
        "VolMin": "199,5", "VolMax": "200,5", "VolStep": "0,5",
        "MaxFirst": 400, "MaxLast": 500, "MaxStep": 100,
        "FlowMin": 100, "FlowMax": 100, "FlowStep": 50,
    }  # fmt: skip
    note = load_model(ini(Par={"MeanVol": 0, switch: 1} | ranges)).notes[-1]
    outcome = cli(*shlex.split(note.partition("dhw-fmu ")[2]))
    profiles = [read_profile(path) for path in sorted(Path().glob("run_00?.txt"))]
    assert [profile.volume_l / 28 for profile in profiles] == pytest.approx(volumes, abs=0.01)
    assert np.percentile(profiles[-1].flow_l_per_h, 99.5) <= peak
    assert "series range" not in outcome.err


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"Main": {"StepBox": 8}}, "line 2: StepBox must be a whole number from 0 to 7"),
        ({"Main": {"Dls": -1}}, "line 2: Dls must be"),
        ({"Main": {"Vol": ""}}, "line 2: Vol: the value is missing"),
        ({"Main": {"Vol": "2.000"}}, "line 2: Vol: .* ambiguous"),
        ({"Main": {"Volume": 300}}, 'line 2: volume is not known. Did you mean "Vol"'),
        ({"Main": {"NrDays": "9\nVol 300"}}, "line 3: cannot read"),
        ({"Main": {}}, r"\[Main\] is missing or empty"),
        ({"Prob": {"Day": 2}}, "holds no week table"),
        ({"Prob": {"HolCount": 1}}, "HolNr.1 is missing"),
        ({"Prob": {"HolCount": 1, "HolNr.1": "August"}}, "line 5: HolNr.1: expected"),
        ({"Probday": {"Interval2": 30}}, "weekday periods do not cover the day"),
    ],
)
def test_a_damaged_ini_file_is_named(sections, message):
    with pytest.raises(InputError, match=f"a.ini: .*{message}"):
        load_model(ini(**sections))


@st.composite
def step_function(draw):
    ends = sorted(draw(st.lists(st.integers(1, 48), min_size=6, max_size=6, unique=True)))
    shares = draw(st.permutations([2, 50, 6.5, 15.5, 6, 20]))
    return [(ends[k - 1] * 30 % 1440, ends[k] * 30 % 1440, shares[k]) for k in range(6)]


@st.composite
def any_controls(draw):
    step = draw(st.sampled_from(STEPS_MIN))
    flow = st.tuples(st.integers(1, 900), st.integers(0, 99), st.sampled_from([step, 3 * step]))
    date = st.builds("{}.{}.".format, st.integers(1, 28), st.integers(1, 12))
    households = draw(st.none() | st.integers(1, 50))
    holiday = st.tuples(date, date, st.integers(0, 100))
    return Controls(
        households=households,
        step_min=step,
        start_day=draw(st.integers(1, 365)),
        daily_volume_l=draw(st.integers(1, 10**6)) / 10,
        daylight_saving=draw(st.booleans()),
        flows=[(share, *draw(flow)) for share in draw(st.sampled_from([[100], [14, 36, 0, 50]]))],
        shape=draw(st.sampled_from(["standard", "steps", "table"])),
        periods=[draw(step_function()), draw(step_function())],
        table=np.random.default_rng(draw(st.integers(0, 99))).random((7, 24)).round(2).tolist(),
        weekend_ratio_percent=draw(st.integers(0, 60)),
        monthly_percent=draw(st.just(()) | st.lists(st.integers(1, 200), min_size=12, max_size=12)),
        holidays=() if households else draw(st.lists(holiday, max_size=12)),
        holiday_window=draw(st.none() | holiday) if households else None,
        holiday_days=1,
    )


@settings(max_examples=40)
@given(any_controls())
def test_any_controls_give_one_model_from_the_log_the_ini_file_and_our_own(controls):
    model = load_model(saved("a.ini", ini_text(controls, "a")))
    assert load_model(saved("a_log.txt", log_text(controls, "a"))) == model
    if model.settings["week"]["weekend_ratio_percent"] <= 300:
        again = load_model(saved("b.ini", ini_file(model, "b")[0]))
        assert load_model(again, daily_shape=None) == load_model(model, daily_shape=None)
        for one, other in zip(*(m.categories[-1].shapes for m in (again, model)), strict=True):
            assert one.by_minute() == pytest.approx(other.by_minute())


@pytest.mark.parametrize("preset", ["single-family", "dhwcalc-1cat", "no-bath"])
def test_init_writes_an_ini_file_that_gives_the_same_year(cli, preset):
    outcome = cli("init", preset, "-o", "my house.INI", "--set", "daily_volume_l=160.5")
    assert (outcome.status, outcome.err) == (0, "")
    assert b"\r\nFileName=my_house\r\n" in Path("my house.INI").read_bytes()
    expected = made(preset, daily_volume_l=160.5).flow_l_per_h
    assert np.array_equal(made("my house.INI").flow_l_per_h, expected)


def test_other_weeks_on_full_hours_become_a_week_table(cli):
    outcome = cli("init", "-o", "a.ini", "--set", "week.weekday_factors=[1,1,1,1,2,0,0]")
    assert outcome.status == 0
    table = np.array([*keys_of(Path("a.ini").read_text())["ProbTab"].values()], float).reshape(
        7, 24
    )
    assert table.sum(axis=1) / table[0].sum() == pytest.approx([1, 1, 1, 1, 2, 0, 0])
    assert table[0, 7] / table[0].sum() == pytest.approx(0.503)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("--seed 2", "seed"),
        ("--set year=2027", "year"),
        ("--set temperatures.tap_temp_c=50", "temperatures.tap_temp_c"),
        ("--set calendar.summer_shift_s=-3600", "calendar.summer_shift_s"),
        ("--set calendar.days_off=['12-24']", "calendar.days_off"),
        ("--set categories.bath.min_flow_l_per_h=30", "min_flow_l_per_h"),
        ("--set categories.bath.weekday_factors=[1,1,1,1,1,2,3]", "daily_shape"),
        ("--set daily_shape.weekday={'06:30-07:30'=50,'07:30-06:30'=50}", "full hours"),
        ("--set one_draw_at_a_time=true", "one_draw_at_a_time"),
        ("--set regularity_percent=30", "regularity_percent"),
        ("--set absences.share_percent=2", "absences"),
        ("--set step_s=300", "no step of 5 min"),
        ("--set step_s=900", "categories.short.duration_s"),
        ("--set week.weekend_ratio_percent=400", "up to 300"),
        ("task26-1min", "household_holidays"),
        ("eu-m", "one to four categories"),
    ],
)
def test_init_refuses_what_an_ini_file_cannot_hold(cli, arguments, named):
    assert cli("init", "-o", "a.ini", *arguments.split()).refused("a.ini: ", named, ".toml")
    assert not Path("a.ini").exists()


def test_the_advice_for_several_households_works(cli):
    arguments = ["init", "-o", "a.ini", "--set", "households=6"]
    advice = re.search(r"--set max_flow\S+", cli(*arguments).err)[0]
    assert cli(*arguments, *advice.split()).status == 0
    assert load_model("a.ini") == load_model(households=6, max_flow_l_per_h=7200)
