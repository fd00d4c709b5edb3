"""The figures of Jordan and Vajen (2001), the DHWcalc manual, Spur et al. (2006) and the EU."""

import csv

import numpy as np
import pytest
from helpers.files import ROOT
from helpers.needs import reference_data
from helpers.profiles import daily_l, draws_of, hourly_l, made

from dhw_fmu import load_model, presets
from validation.references import recorded, total_variation

WEEKDAY = np.arange(365) % 7


@pytest.fixture(scope="module")
def task26():
    return [made("task26-1min", seed=seed) for seed in range(100)]


def test_a_weekend_ratio_of_120_percent_gives_189_and_227_litres():
    days = daily_l(made(households=200)) / 200
    assert [days[WEEKDAY < 5].mean(), days[WEEKDAY >= 5].mean()] == pytest.approx([189, 227], abs=1)


def test_the_week_table_gives_the_sums_of_figure_2_5():
    hours = (
        hourly_l(made(ROOT / "models/week-table.toml", households=200, daily_volume_l=None)) / 200
    )
    assert hours[WEEKDAY < 5].sum(axis=1).mean() == pytest.approx(178.79, rel=0.01)
    assert hours[WEEKDAY >= 5].sum(axis=1).mean() == pytest.approx(252.94, rel=0.01)
    assert hours[WEEKDAY < 5, 6].mean() == pytest.approx(43.61, rel=0.03)
    assert not hours[:, :4].any()


def test_task26_volume_shares_and_counts(task26):
    assert [profile.volume_l for profile in task26] == pytest.approx([73000] * 100, abs=0.2)
    draws = draws_of(task26[0])
    shares = [
        (draws[name][:, 1] * draws[name][:, 2]).sum() / 3600 / 730
        for name in ("short", "medium", "bath", "shower")
    ]
    assert shares == pytest.approx([14, 36, 10, 40], abs=0.01)
    assert len(draws["bath"]) == 52
    assert 700 <= len(draws["shower"]) <= 730


def test_task26_weekday_loads(task26):
    days = np.mean([daily_l(profile) for profile in task26], axis=0) / 2
    loads = [days[np.isin(WEEKDAY, group)].mean() for group in ([0, 1, 2, 3], 4, 5, 6)]
    # The paper's figures are of one random year; its bath factors imply 95/98/110/112.
    assert loads == pytest.approx([95, 98, 109, 113], abs=2)


def test_task26_holidays_halve_the_use_from_14_july_and_8_august():
    # A flat season and many seeds leave only the holidays.
    flat = {"season__amplitude_percent": 0, "categories__bath__weekday_factors": [1] * 7}
    days = np.mean([daily_l(made("task26-1min", seed=s, **flat)) for s in range(100)], axis=0)
    reduced = np.flatnonzero(days < 0.75 * np.median(days)) + 1
    assert reduced.tolist() == [*range(195, 209), *range(220, 234)]
    assert days[reduced - 1].mean() / np.delete(days, reduced - 1).mean() == pytest.approx(
        0.5, abs=0.02
    )


def test_task26_at_100_litres_is_empty_from_1_august():
    days = daily_l(made("task26-1min", daily_volume_l=100, daylight_saving=False))
    assert (np.flatnonzero(days == 0) + 1).tolist() == list(range(213, 227))


def test_task26_curves_peak_where_published(task26):
    for name, hour in (("shower", 7), ("bath", 19)):
        starts = np.concatenate([draws_of(profile)[name][:, 0] for profile in task26[:40]])
        winter = starts[starts < 90 * 86400] % 86400 / 3600
        assert np.bincount(np.rint(winter).astype(int)).argmax() == hour


def test_task26_curves_are_the_manuals():
    def hours(category):
        return category.shapes[0].by_minute().reshape(24, 60).sum(axis=1)

    curves = {name: np.array(curve) for name, curve in recorded()["task26_curves"].items()}
    for category in load_model("task26-1min").categories:
        curve = curves.get(category.name, curves["small_medium"])
        assert total_variation(hours(category), curve) < 0.001
    blend = 0.5 * curves["small_medium"] + 0.4 * curves["shower"] + 0.1 * curves["bath"]
    for preset in ("task26-6min", "task26-1h"):
        assert total_variation(hours(load_model(preset).categories[0]), blend) < 0.001


def test_44_percent_of_task26_baths_fall_between_7_and_17_h():
    years = (made("task26-1min", daylight_saving=False, seed=seed) for seed in range(60))
    hours = np.concatenate([draws_of(year)["bath"][:, 0] for year in years]) % 86400 / 3600
    assert np.mean((hours >= 7) & (hours < 17)) == pytest.approx(0.44, abs=0.02)


def test_task26_at_six_minutes_and_its_hourly_means():
    six = made("task26-6min")
    flows = draws_of(six)["draw"][:, 2]
    assert (len(flows), flows.min(), flows.max()) == (1521, 60, 900)
    assert six.volume_l == pytest.approx(73000.2)
    assert six.peak_l_per_h <= 23.9 * 60
    assert made("task26-1h").flow_l_per_h == pytest.approx(hourly_l(six).ravel())


@pytest.mark.parametrize("preset", ["task26-1min", "task26-6min"])
def test_task26_takes_large_multiples_of_100_litres(preset):
    profile = made(preset, daily_volume_l=6400)
    assert profile.volume_l == pytest.approx(6400 * 365, abs=0.6)
    assert profile.peak_l_per_h > 3000  # the paper's January alone reaches 3714 l/h
    assert not profile.notes


@pytest.mark.parametrize(
    ("preset", "count", "litres", "kwh"),
    [("rdp1", 26, 100, 4.07), ("rdp2", 42, 180, 7.33), ("rdp3", 43, 320, 13.03)],
)
def test_realistic_daily_profiles(cli, preset, count, litres, kwh):
    figures = cli("stats", preset, "--json").json
    assert (figures["draws_per_day"], figures["daily_volume_l"]) == (count, litres)
    assert round(figures["energy_kwh"] / 365, 2) == kwh


def test_en12977_draws_two_fifths_one_fifth_and_two_fifths():
    profile = made("en12977", daily_volume_l=200, days=2)
    assert hourly_l(profile)[:, [7, 12, 17]] == pytest.approx(np.array([[80, 40, 80]] * 2))
    assert profile.peak_l_per_h == 600


@pytest.mark.parametrize("preset", ["rdp1", "rdp2", "rdp3", "en12977", "single-draw"])
@pytest.mark.parametrize("litres", [0, 77.7, 500])
def test_fixed_days_scale_and_repeat(preset, litres):
    days = daily_l(made(preset, daily_volume_l=litres, days=3, step_s=450))
    assert days == pytest.approx([litres] * 3, abs=1e-5)


QREF_KWH = {
    "3xs": 0.345,
    "xxs": 2.1,
    "xs": 2.1,
    "s": 2.1,
    "m": 5.845,
    "l": 11.655,
    "xl": 19.07,
    "xxl": 24.53,
    "3xl": 46.76,
    "4xl": 93.52,
}


@pytest.mark.parametrize(("size", "kwh"), QREF_KWH.items())
def test_eu_days_have_their_qref_at_any_cold_temperature(size, kwh):
    for amplitude in (0, 5):
        profile = made(f"eu-{size}", temperatures__cold_amplitude_k=amplitude)
        assert profile.heat_flow_w.reshape(365, -1).mean(axis=1) * 0.024 == pytest.approx(
            [kwh] * 365
        )


@pytest.mark.outside_data
@pytest.mark.parametrize("size", QREF_KWH)
def test_eu_draws_match_the_regulation(size):
    table = reference_data(f"eu-load-profiles/eu814_2013_{size.upper()}.csv")
    rows = list(csv.DictReader(table.read_text().splitlines()))
    starts, _, flows = draws_of(made(f"eu-{size}", days=1))["draw"].T
    assert [f"{s // 3600:02.0f}:{s % 3600 / 60:02.0f}" for s in starts] == [r["time"] for r in rows]
    assert flows.tolist() == [60 * float(row["flow_l_per_min"]) for row in rows]


@pytest.mark.parametrize("preset", presets())
def test_every_preset_gives_its_volume_without_a_note(preset):
    profile = made(preset, days=28)
    assert profile.volume_l == pytest.approx(28 * profile.model.daily_volume_l, abs=0.3)
    assert (profile.name, profile.notes) == (preset, ())


def test_no_bath_has_none():
    assert set(draws_of(made("no-bath"))) == {"short", "medium", "shower"}
