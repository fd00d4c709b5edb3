"""The presets for flats and other buildings against their sources."""

from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from helpers.needs import reference_data
from helpers.profiles import daily_l, hourly_l, made

from dhw_fmu import InputError, generate, load_model, presets
from dhw_fmu.loading.model_toml import parse_toml
from dhw_fmu.loading.preset_index import INDEX
from dhw_fmu.loading.presets import text
from validation import europe, european_presets, flats, flats_preset

# kW at 35 K over 1, 10 and 60 minutes, in Halifax and in California's days, by the number of flats
MEASURED_KW = {
    1: [(31, 21, 7), (54, 19, 6)],
    10: [(68, 49, 22), (80, 41, 17)],
    50: [(140, 91, 51)],
}


@pytest.mark.parametrize("count", MEASURED_KW)
def test_the_peaks_of_flats_lie_between_the_measured_ones_or_within_15_percent(count):
    peaks_kw = flats.preset_peaks_kw("flats", count, seeds=30 if count == 1 else 5).mean(axis=0)
    assert (peaks_kw >= 0.85 * np.min(MEASURED_KW[count], axis=0)).all()
    assert (peaks_kw <= 1.15 * np.max(MEASURED_KW[count], axis=0)).all()


def test_the_supply_of_flats_has_saps_season_and_not_twice_that():
    year = made("flats", households=200, step_s=3600, day_to_day=None)
    daily_l = year.supply_flow_l_per_h.reshape(365, 24).sum(axis=1)
    wave = 2 * np.mean(daily_l * np.exp(2j * np.pi * np.arange(1, 366) / 365)) / daily_l.mean()
    assert abs(wave) == pytest.approx(0.10, abs=0.01)
    assert np.angle(wave) / (2 * np.pi) * 365 == pytest.approx(30, abs=10)


@pytest.mark.outside_data
@pytest.mark.slow
def test_flats_is_what_its_script_derives():
    reference_data("california")
    assert flats_preset.derived() == parse_toml(text("flats"))


@pytest.mark.outside_data
@pytest.mark.slow
@pytest.mark.parametrize("preset", ["measured-canada", "flats"])
def test_with_their_own_days_the_sum_of_the_halifax_houses_is_met_within_12_percent(preset):
    reference_data("homes")
    assert np.abs(flats.sum_errors(preset, flats.with_halifax_days(preset))).max() <= 0.12


@pytest.mark.parametrize(
    ("preset", "kwh_a_bed", "percent_from_7_to_8"),  # EN 12831-3, Tables B.3 and B.2
    [("care-home", 3.5, 15.7), ("student-hall", 1.5, 5.8), ("hospital-wards", 8, 10.5)],
)
def test_a_building_has_the_heat_and_the_hours_of_the_standard(
    preset, kwh_a_bed, percent_from_7_to_8
):
    year = made(preset, persons=100, step_s=3600)
    assert year.energy_kwh / 365 / 100 == pytest.approx(kwh_a_bed, rel=0.002)
    hours = year.flow_l_per_h.reshape(365, 24).sum(axis=0)
    assert 100 * hours[7] / hours.sum() == pytest.approx(percent_from_7_to_8, rel=0.05)
    assert year.notes == ()


def test_generate_takes_a_name_a_path_or_a_model():
    wanted = made("flats", days=3).flow_l_per_h
    path = saved("a.toml", text("flats"))
    for source in ("flats", "Flats", path, str(path), load_model("flats")):
        assert np.array_equal(generate(source, days=3).flow_l_per_h, wanted)
    assert "block of flats" in presets()["flats"]
    with pytest.raises(InputError, match='Did you mean "flats"'):
        generate("flat")
    with pytest.raises(TypeError, match="`model` must be a text or a path or a Model"):
        generate(200)


def test_a_step_may_be_written_with_its_unit(cli):
    assert load_model(step_s="6min") == load_model(saved("a.toml", 'step_s = "0,1 h"'))
    assert load_model(step_s="6min").settings["step_s"] == 360
    assert "6 min" in cli("generate", "--set", "step_s=6min", "-o", "a.txt").out
    with pytest.raises(InputError, match='step_s: "soon" is not a step'):
        load_model(step_s="soon")


def test_init_sets_a_table_where_the_preset_offers_it(cli):
    asked = ["circulation.loss_w=900", "calendar.country=AT", "year=2027"]
    cli("init", "flats", "-o", "a.toml", *(word for one in asked for word in ("--set", one)))
    written = Path("a.toml").read_text(encoding="utf-8")
    assert (written.count("[circulation]"), written.count("\n[calendar]")) == (1, 1)
    edited = written.replace("# hours =", "hours =").replace("# time_zone =", "time_zone =")
    model = load_model(saved("a.toml", edited))
    assert model.circulation == (900, None, ((5 * 3600, 18 * 3600),)) and model.daylight_saving
    assert model.settings["calendar"]["country"] == "AT"


def test_the_index_lists_every_preset():
    assert sorted(INDEX) == sorted(presets())


@pytest.mark.outside_data
@pytest.mark.slow
@pytest.mark.parametrize("name", european_presets.DERIVATIONS)
def test_a_european_preset_is_what_its_script_derives(name):
    reference_data("europe")
    reference_data("homes")
    assert european_presets.DERIVATIONS[name]() == parse_toml(text(name))


@pytest.mark.outside_data
@pytest.mark.parametrize(
    ("preset", "size", "table"),
    [
        ("flats-europe", {"households": 600}, european_presets.FRENCH_HOURS),
        ("measured-hotel", {"persons": 150}, european_presets.HOTEL_HOURS),
    ],
)
def test_a_european_preset_gives_the_measured_hours(preset, size, table):
    reference_data("europe")
    year = made(preset, step_s=3600, **size)
    assert max(europe.hour_distances(year, flats_preset.columns(table))) <= 0.03


@pytest.mark.outside_data
def test_a_block_of_100_flats_gives_the_french_hours_on_average():
    reference_data("europe")
    assert max(europe.mean_distances(30, households=100)) <= 0.03


@pytest.mark.outside_data
def test_the_length_of_draws_does_not_delay_the_french_hours():
    """Starts at the French hours give 0.007."""
    reference_data("europe")
    sections = "differences", "categories.shower", "categories.bath"
    no_habits = {f"{section}.weekday_habits": 0 for section in sections}
    assert europe.mean_distances(1, households=2000, **no_habits)[0] <= 0.003


@pytest.mark.outside_data
@pytest.mark.slow
def test_european_flats_differ_from_each_other_as_measured_homes_do():
    reference_data("homes")
    measured = european_presets.scatter(european_presets.halifax_weekday_litres())
    ours = european_presets.weekday_scatter(parse_toml(text("flats-europe")))
    assert ours == pytest.approx(measured, rel=0.05)


def test_flats_europe_has_the_french_heat_and_weekdays():
    year = made("flats-europe", households=100, step_s=3600, day_to_day=None)
    assert year.energy_kwh / 365 / 100 == pytest.approx(3.6, rel=0.01)
    by_weekday = daily_l(year)[:364].reshape(52, 7).mean(axis=0)
    costic = [0.97, 0.95, 1.0, 0.97, 0.96, 1.02, 1.13]
    assert by_weekday / by_weekday.mean() == pytest.approx(costic, abs=0.02)


def test_the_holidays_of_flats_europe_have_a_later_morning():
    def morning_share(**calendar):
        week = made("flats-europe", households=1000, days=5, step_s=3600, calendar=calendar)
        hours = hourly_l(week).sum(axis=0)
        return hours[5:8].sum() / hours.sum()

    days_off = [f"01-0{day}" for day in range(1, 6)]
    no_school = morning_share(school_holidays=[["01-01", "01-05"]])
    assert 2 * morning_share(days_off=days_off) < no_school < 0.8 * morning_share()


def test_the_measured_hotel_lies_within_the_norwegian_heat():
    assert 3.2 < made("measured-hotel", persons=200, days=7).energy_kwh / 7 / 200 < 4.9
