"""What real meters bring with them, and the command that takes their files."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers.files import NASTY_NAME, saved
from helpers.profiles import made

from dhw_fmu import InputError, Profile, fit_model, generate, load_model, write_profile
from dhw_fmu.fitting.fit import fit_meter, measurement
from dhw_fmu.fitting.record import as_metered
from dhw_fmu.tables.options import ReadOptions
from dhw_fmu.writing.languages import worded

CASES = Path(__file__).with_name("cases")
SPAN = {"year": 2027, "start_day": 60}


def home(days=70, **settings):
    """Its flows, by day and step."""
    profile = made("measured-uk", daily_volume_l=150, days=days, **SPAN, **settings)
    return profile.flow_l_per_h.reshape(days, -1).copy()


def meter(flows):
    return Profile(flows.ravel(), 86400 // flows.shape[1], **SPAN)


def saved_meter(flows, kept=slice(None), name="meter.csv"):
    stamps = meter(np.nan_to_num(flows)).time_stamps()
    table = pd.DataFrame({"time": stamps, "flow (l/h)": flows.ravel()})
    table[kept].to_csv(name, index=False)
    return name


def note_with(words, model):
    (note,) = (note for note in model.notes if words in note)
    return note


def test_days_with_gaps_are_left_out():
    flows = home(step_s=300)
    kept = np.ones(flows.shape, bool)
    kept[0, :100] = kept[20:30] = kept[40, 90:92] = kept[-1, 200:] = False
    flows[50, 100] = np.nan
    model = fit_model(saved_meter(flows, kept.ravel()))
    whole = kept.all(axis=1) & ~np.isnan(flows).any(axis=1)
    assert model.daily_volume_l == pytest.approx(flows[whole].mean() * 24, rel=1e-4)
    assert "14 of 70" in note_with("gaps", model)


def test_a_link_that_loses_readings_every_day_is_bridged():
    flows = home(days=28)
    model = fit_model(saved_meter(flows, np.arange(flows.size) % 97 != 50))
    assert model.daily_volume_l == pytest.approx(150, rel=0.01)
    assert "416 steps" in note_with("gaps", model)


def test_a_german_count_in_clock_time_gives_a_model_in_clock_time():
    shape = {"all_days": {"00:00-07:00": 0, "07:00-08:00": 100, "08:00-24:00": 0}}
    zone = {"time_zone": "Europe/Berlin"}
    profile = made(**SPAN, days=56, step_s=300, calendar=zone, daily_shape=shape)
    ends = pd.date_range("2027-03-01", periods=56 * 288 + 1, freq="5min", tz="Etc/GMT-1")
    count_m3 = 812.345 + np.r_[0, np.floor(np.cumsum(profile.flow_l_per_h) / 12)] / 1000
    table = {"Zeit": ends.tz_convert("Europe/Berlin").strftime("%d.%m.%Y %H:%M")}
    table["Zählerstand (m³)"] = count_m3.round(3)
    pd.DataFrame(table).to_csv("Zähler.csv", sep=";", decimal=",", index=False, encoding="cp1252")
    model = fit_model("Zähler.csv", **zone)
    assert model.daily_volume_l == pytest.approx(200, abs=0.1)
    assert model.settings["calendar"] == zone
    assert model.categories[0].shapes[0].by_minute()[420:480].sum() > 90


@pytest.mark.parametrize(
    ("step_s", "leak_l_per_h", "pulse_l"), [(60, 20, 0), (3600, 5, 0), (60, 3, 1)]
)
def test_a_leak_is_left_out_and_named(step_s, leak_l_per_h, pulse_l):
    litres = (home(step_s=step_s) + leak_l_per_h) * step_s / 3600
    model = fit_model(meter(as_metered(litres, pulse_l) * 3600 / step_s))
    assert model.daily_volume_l == pytest.approx(150, rel=0.04)
    assert "On 70 days" in note_with("leak", model)


@pytest.mark.parametrize("step_s", [60, 3600])
def test_a_large_buildings_night_is_no_leak(step_s):
    model = fit_model(made("hospital", days=100, step_s=step_s))
    assert model.daily_volume_l == pytest.approx(10_000)


def test_an_empty_quarter_and_a_burst_are_left_out_but_a_holiday_is_not():
    flows = home(days=200, absences=None)
    flows[20:110] = flows[150:164] = 0
    flows[180, 600:1200] = 600
    model = fit_model(meter(flows))
    used = np.delete(flows, [*range(20, 110), 180], axis=0)
    assert model.daily_volume_l == pytest.approx(used.mean() * 24, rel=1e-4)
    assert note_with("four weeks", model).startswith("90 days") and note_with("faults", model)
    assert model.absences.share_percent == pytest.approx(100 * 14 / 109, abs=2)


def test_the_time_before_a_meter_started_is_left_out(cli):
    outcome = cli("fit", CASES / "fit-zeros-before-first-use.csv", "--unit", "l", "-o", "a.toml")
    assert "before the meter's first use are left out: 21" in outcome.err
    assert load_model("a.toml").daily_volume_l == pytest.approx(133, abs=0.5)


def test_a_meter_that_starts_and_stops_within_a_day_counts_only_its_whole_days():
    flows = made("flats", households=30, days=40, step_s=900, **SPAN).flow_l_per_h.reshape(40, -1)
    counted = flows.copy()
    counted[:1, :60] = counted[30, 40:] = counted[31:] = 0
    model = fit_model(meter(counted))
    assert model.daily_volume_l == pytest.approx(flows[1:30].mean() * 24, rel=1e-4)
    assert ": 1." in note_with("first use", model) and ": 10." in note_with("last use", model)
    drawn = measurement(meter(counted), ReadOptions())
    assert (drawn.start_day, drawn.days) == (61, 29)


def test_an_offices_first_and_last_weekend_are_no_idle_meter():
    office = made("office", year=2027, start_day=2, days=23, step_s=900)
    assert fit_model(office).daily_volume_l == pytest.approx(office.volume_l / 23, rel=1e-4)


def test_a_meter_that_fails_for_a_while_is_named_and_its_rows_can_be_removed():
    flows = home(days=42, step_s=900, absences=None)
    flows[3:20] = 0
    volume_l = np.delete(flows, range(3, 20), axis=0).mean() * 24
    assert f"would be {volume_l:.0f} l/day" in note_with("17 days", fit_model(meter(flows)))
    kept = np.repeat(flows.any(axis=1), 96)
    assert fit_model(saved_meter(flows, kept)).daily_volume_l == pytest.approx(volume_l, rel=1e-4)


def test_blank_cells_that_mean_no_flow_give_all_fifteen_days(cli):
    options = ("--column", 1, "--column", 2, "--unit", "l", "--input-step", "1h", "--gaps", "zero")
    outcome = cli("fit", CASES / "fit-blank-is-zero.csv", *options, "-o", "a.toml")
    assert "15 days say little" in outcome.err
    assert load_model("a.toml").daily_volume_l == pytest.approx(135, abs=0.5)


@pytest.mark.parametrize(
    ("loss_w", "step_s", "decimals", "told"),
    [(2400, 900, 3, {}), (2400, 3600, 0, {}), (0, 900, 3, {"temperatures.tap_temp_c": 58})],
)
def test_a_heat_meters_base_load_becomes_the_circulation(loss_w, step_s, decimals, told):
    block = made("flats", households=24, days=56, step_s=step_s, **SPAN)
    noise = np.random.default_rng(1).normal(1, 0.05, len(block.flow_l_per_h))
    heat_kwh = (block.heat_flow_w + loss_w * noise) * step_s / 3.6e6
    count = np.round(5000 + np.r_[0, heat_kwh.cumsum()], decimals)
    times = pd.date_range("2027-03-01", periods=len(count), freq=f"{step_s}s")
    pd.DataFrame({"time": times, "Zählerstand (kWh)": count}).to_csv("heat.csv", index=False)
    fit = fit_meter("heat.csv", ReadOptions(), 24, overrides=told)
    for profile in fit.profiles():
        assert profile.energy_kwh + profile.circulation_kwh == pytest.approx(heat_kwh.sum(), 0.005)
        assert profile.circulation_heat_flow_w.mean() == pytest.approx(loss_w, rel=0.1)
    assert worded(note_with("circulation", fit.model), "de").count("Zirkulation") == 1


def test_a_records_own_circulation_is_kept():
    model = fit_model(made(days=14, circulation={"loss_w": 200, "hours": "06:00-18:00"}))
    assert model.circulation.loss_w == 100


def test_peaks_far_above_or_below_the_records_get_a_warning():
    model = fit_model(CASES / "fit-mean-day-repeated.csv", unit="l")
    assert "above the record's" in (note := note_with("peaks are", model)) and "16 l/h" in note
    flows = home(days=70, step_s=3600, absences=None)
    flows[20:22, 3] = 1000
    assert "below the record's" in note_with("peaks are", fit_model(meter(flows)))


def test_every_note_of_a_fit_has_its_german():
    flows = home(days=120, step_s=900) + 20
    flows[:9] = flows[40:80] = 0
    flows[100, :50] = 900
    notes = fit_model(Profile(flows.ravel(), 900), households=2).notes
    assert len(notes) >= 7 and all(worded(note, "de") != note for note in notes)


def test_days_that_differ_beyond_chance_get_a_note():
    vacation = {"first": "03-01", "last": "03-31", "use_percent": 20}
    term_time = made("multi-family", days=120, holidays=[vacation])
    assert note_with("more than chance", fit_model(term_time))


def test_two_weeks_from_any_hour_are_enough():
    flows = home(days=15, step_s=900)
    assert note_with("13 days say little", fit_model(saved_meter(flows, slice(40, 40 + 14 * 96))))


@pytest.mark.parametrize(
    ("profile", "message"),
    [
        (lambda: meter(home(days=13)), "two weeks or more .* this has 13"),
        (lambda: meter(home()).resample(86400), "do not show the course of a day"),
        (lambda: meter(home() * (np.arange(70) > 60)[:, None]), "only 9 whole days lie between"),
        (lambda: meter(home() / 1000), "less than a litre a day"),
        (lambda: meter(home() * 0 + 50), "apart from any steady flow"),
    ],
)
def test_what_cannot_be_fitted_is_refused(profile, message):
    with pytest.raises(InputError, match=message):
        fit_model(profile())


def test_the_command_writes_the_model_that_the_function_returns(cli):
    name = saved_meter(home(days=28, step_s=300))
    outcome = cli("fit", name, "-o", "home.toml", "--report", "home.html")
    assert outcome.status == 0 and "Note: Steps of 5 min join draws" in outcome.err
    assert load_model("home.toml") == fit_model(name)
    assert "# - Steps of 5 min join draws" in Path("home.toml").read_text(encoding="utf-8")
    rows = [line.rsplit(maxsplit=2) for line in outcome.out.splitlines()]
    assert ["Days", "28", "365"] in rows and ["Volume a day (l)", "150", "150"] in rows
    assert "meter, fitted" in Path("home.html").read_text(encoding="utf-8")


def test_a_bare_file_is_told_its_dates_and_temperatures(cli):
    write_profile(made("office", year=2027, days=28, step_s=900), "a.csv")
    saved("bare.txt", "\n".join(map(str, pd.read_csv("a.csv").flow_l_per_h)))
    told = ("--set", "year=2027", "--set", "temperatures.tap_temp_c=58", "--seed", 5)
    assert "no dates" in cli("fit", "bare.txt", "--input-step", "15min", "-o", "a.toml").err
    assert cli("fit", "bare.txt", "--input-step", "15min", *told, "-o", "b.toml").status == 0
    model = load_model("b.toml")
    assert (model.seed, model.categories[0].tap_temp_c) == (5, 58)
    assert model.categories[0].weekday_factors[5:] == (0, 0)


def test_the_report_draws_no_gap_as_a_day_without_water():
    flows = home(days=28, step_s=900)
    fit = fit_meter(saved_meter(flows, np.arange(flows.size) // 96 != 3), ReadOptions())
    drawn = fit.profiles()[0]
    assert drawn.flow_l_per_h.reshape(28, -1) == pytest.approx(flows[[0, 1, 2, 10, *range(4, 28)]])
    assert "left out" in drawn.notes[0]


def test_a_name_stays_text():
    profile = Profile(home(days=14).ravel(), 60, name=NASTY_NAME, notes=("a\nseed = 9",))
    model = load_model(saved("a.toml", fit_meter(profile, ReadOptions()).model.text))
    assert (model.name, model.seed) == (" ".join(NASTY_NAME.split()), 1)
    assert generate(model).volume_l > 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("-o", "a.txt"), "must end in .toml"),
        (("-o", "old.toml"), "--force"),
        (("-o", "a.toml", "--report", "a.png"), "must end in .html"),
        (("-o", "a.toml", "--set", "households=3"), "--households"),
        (("-o", "a.toml", "--households", "0"), "households must be"),
        (("-o", "a.toml", "--preset", "eu-l"), "fixed day"),
        (("-o", "a.toml", "--set", "step_s=900"), "meter.csv"),
    ],
)
def test_bad_options_write_nothing(cli, arguments, words):
    saved("old.toml", "seed = 2")
    assert cli("fit", saved_meter(home(days=14, step_s=3600)), *arguments).refused(words)
    assert sorted(path.name for path in Path().iterdir()) == ["meter.csv", "old.toml"]
    assert Path("old.toml").read_text() == "seed = 2"


def test_a_temperature_that_is_given_is_not_called_assumed():
    file = saved_meter(home(days=14, step_s=3600))
    fit = fit_meter(file, ReadOptions(), overrides={"temperatures.tap_temp_c": 58})
    note = note_with("assumed to have", fit.model)
    assert "cold water of 10" in note and "45 degC" not in note
