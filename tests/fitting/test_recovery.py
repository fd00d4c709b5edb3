"""A fit to a year of our own making finds that year's model, through any meter."""

import numpy as np
import pytest
from helpers.fmu_masters import Master
from helpers.profiles import daily_l, hourly_l, made
from hypothesis import given, settings
from hypothesis import strategies as st

from dhw_fmu import Profile, build_fmu, fit_model, generate, load_model
from dhw_fmu.analysis.statistics import sizing_figures
from dhw_fmu.fitting.record import as_metered

MORNING, EVENING = ([30 if hour == peak else 1 for hour in range(24)] for peak in (7, 20))
HOME = {
    "year": 2027,
    "daily_volume_l": 180,
    "one_draw_at_a_time": True,
    "season": {"amplitude_percent": 30, "peak_day": 200},
    "week": {"weekend_ratio_percent": 150},
    "daily_shape": {"all_days": EVENING},
    "categories": {
        "tap": {"share_percent": 30, "mean_flow_l_per_h": 120, "duration_s": 60},
        "shower": {
            "share_percent": 70,
            "mean_flow_l_per_h": 420,
            "sigma_l_per_h": 20,
            "duration_s": 360,
            "daily_shape": {"all_days": MORNING},
        },
    },
}


def typical_peaks(model):
    years = (generate(load_model(model, seed=seed)) for seed in range(4))
    figures = [sizing_figures(year.flow_l_per_h, 60) for year in years]
    return [np.mean([one[f"peak_{m}min_p95_l_per_h"] for one in figures]) for m in (10, 60)]


def test_kinds_of_draw_shapes_week_and_season_come_back():
    model = fit_model(made(**HOME, regularity_percent=60))
    assert (model.daily_volume_l, model.year, model.notes) == (180, 2027, ())
    for minutes, share, flow, peak_hour in ((1, 30, 120, 20), (6, 70, 420, 7)):
        alike = [one for one in model.categories if one.duration_s == minutes * 60]
        shares = [one.share_percent for one in alike]
        assert sum(shares) == pytest.approx(share, abs=1)
        flows = [one.mean_flow_l_per_h for one in alike]
        assert np.average(flows, weights=shares) == pytest.approx(flow, rel=0.02)
        assert {one.shapes[0].by_minute().argmax() // 60 for one in alike} == {peak_hour}
    week = model.categories[0].weekday_factors
    assert np.mean(week[5:]) / np.mean(week[:5]) == pytest.approx(1.5, abs=0.15)
    assert model.season[:2] == (pytest.approx(30, abs=6), pytest.approx(200, abs=15))


@pytest.mark.parametrize("percent", [0, 70])
def test_the_days_vary_as_the_meters_do(percent):
    meter = made(**HOME, days=1461, regularity_percent=percent)
    again = generate(load_model(fit_model(meter), days=1461))
    assert daily_l(again).std() == pytest.approx(daily_l(meter).std(), rel=0.06)


def test_absences_come_back():
    meter = made(**HOME, days=3000, absences={"share_percent": 10, "mean_days": 4})
    assert fit_model(meter).absences == pytest.approx((10, 4), rel=0.25)


def test_closed_weekends_are_no_absences():
    model = fit_model(made("office"))
    assert model.absences.share_percent == 0
    assert model.categories[0].weekday_factors[5:] == (0, 0)


@pytest.mark.parametrize(
    ("step_s", "pulse_l", "note"),
    [
        (10, 0, None),
        (60, 1, "Pulses of 1 l hide"),
        (60, 10, "Pulses of 10 l do not show"),
        (300, 0, "Steps of 5 min join"),
        (900, 1, "Steps of 15 min do not show"),
        (3600, 0, "those of measured-canada"),
    ],
)
def test_any_meter_gives_the_volume_the_shape_and_the_peaks(step_s, pulse_l, note):
    truth = load_model("task26-1min", year=2027, daylight_saving=False)
    year = generate(truth)
    litres = as_metered(year.resample(step_s).flow_l_per_h * step_s / 3600, pulse_l)
    model = fit_model(Profile(litres * 3600 / step_s, step_s, year=2027))
    assert [note in one for one in model.notes] == [True] * bool(note)
    assert model.daily_volume_l == pytest.approx(200, abs=0.1)
    shares = [hourly_l(one).sum(axis=0) / one.volume_l for one in (year, generate(model))]
    assert np.abs(shares[0] - shares[1]).sum() / 2 < 0.1
    peaks, wanted = typical_peaks(model), typical_peaks(truth)
    assert peaks[1] == pytest.approx(wanted[1], rel=0.15)
    if step_s <= 600:
        assert peaks[0] == pytest.approx(wanted[0], rel=0.15)


@pytest.mark.parametrize(("told", "households"), [(None, 36), (30, 30)])
def test_a_block_of_flats_gets_its_households_and_its_peaks(told, households):
    meter = made("measured-canada", households=30, daily_volume_l=6000, step_s=300)
    model = fit_model(meter, households=told)
    assert (model.households, model.daily_volume_l) == (households, pytest.approx(6000, abs=1))
    assert any("`households`" in note for note in model.notes) == (told is None)
    figures = (sizing_figures(one.flow_l_per_h, one.step_s) for one in (meter, generate(model)))
    assert next(figures) == pytest.approx(next(figures), rel=0.15)


@pytest.mark.parametrize(("sigma_percent", "correlation"), [(12, 0.6), (10, 0), (0, 0)])
def test_the_factor_that_a_blocks_homes_share_comes_back(sigma_percent, correlation):
    shared = {"sigma_percent": sigma_percent, "correlation": correlation}
    meter = made("flats", households=60, step_s=900, day_to_day=shared)
    model = fit_model(meter, households=60)
    assert model.day_to_day.sigma_percent == pytest.approx(sigma_percent, abs=3)
    if sigma_percent:
        assert model.day_to_day.correlation == pytest.approx(correlation, abs=0.15)
    assert daily_l(generate(model)).std() == pytest.approx(daily_l(meter).std(), rel=0.15)


def test_days_off_and_school_holidays_get_their_own_hours_and_volume():
    late = [15 if hour == 10 else 0.5 for hour in range(24)]
    shapes = {"all_days": MORNING, "school_holiday": late, "day_off": EVENING}
    calendar = {"country": "DE", "school_holidays": [["07-20", "08-31"]]}
    meter = made(households=20, year=2027, step_s=900, daily_shape=shapes, calendar=calendar)
    model = fit_model(meter, calendar=calendar)
    assert model.settings["calendar"] == calendar
    fitted = {kind: np.array(hours) for kind, hours in model.settings["daily_shape"].items()}
    peaks = {kind: hours.argmax() for kind, hours in fitted.items()}
    assert peaks == {"weekday": 7, "weekend": 7, "school_holiday": 10, "day_off": 20}
    summer = [daily_l(one)[200:243].mean() for one in (meter, generate(model))]
    assert summer[1] == pytest.approx(summer[0], rel=0.1)


def test_another_preset_can_lend_its_draws():
    model = fit_model(made("office", step_s=3600), preset="office")
    assert {one.name for one in model.categories} == set(
        load_model("office").settings["categories"]
    )


@pytest.mark.parametrize("shift_s", [0, 3600, -3600])
def test_draws_that_move_with_the_clocks_are_fitted_in_clock_time(shift_s):
    model = fit_model(made(**HOME, calendar={"summer_shift_s": shift_s}))
    assert model.clock_ahead_s[[10, 180]].tolist() == [0, shift_s]
    assert model.categories[-1].shapes[0].by_minute()[420:480].sum() > 45


@pytest.mark.parametrize(("days", "has_season"), [(182, False), (270, False), (300, True)])
def test_a_season_needs_most_of_a_year(days, has_season):
    model = fit_model(made(**HOME, days=days))
    assert bool(model.season.amplitude_percent) == has_season
    assert any("A season needs" in note for note in model.notes) != has_season


@pytest.mark.slow
@settings(max_examples=15)
@given(
    preset=st.sampled_from(["single-family", "measured-uk", "sports-hall", "rdp2", "single-draw"]),
    volume_l=st.floats(5, 3000),
    days=st.integers(14, 50),
    start_day=st.integers(1, 365),
    step_s=st.sampled_from([30, 45, 60, 240, 450, 1800, 2400]),
)
def test_a_fitted_model_runs_and_has_the_meters_volume(preset, volume_l, days, start_day, step_s):
    profile = made(preset, daily_volume_l=volume_l, days=days, start_day=start_day)
    year = generate(fit_model(profile.resample(step_s)))
    assert year.volume_l / year.days == pytest.approx(profile.volume_l / days, rel=1e-3)


def test_more_households_are_more_such_flats_in_an_fmu_too():
    model = load_model(fit_model(made(**HOME, days=28)), days=2)
    block = generate(load_model(model, households=12))
    assert block.volume_l == pytest.approx(2 * 12 * 180, abs=0.5)
    master = Master(build_fmu(model, "flat.fmu", runtime="standalone"), households=12)
    master.step(86400)
    assert master.get("volume_l") == pytest.approx([block.flow_l_per_h[:1440].sum() / 60])
