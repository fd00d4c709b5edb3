"""The ways to give the volume, and the sentence that says which one set it."""

import pytest
from helpers.profiles import made

from dhw_fmu import InputError, load_model
from dhw_fmu.writing.languages import worded


@pytest.mark.parametrize(("persons", "measured_l"), [(1, 89.75), (2, 137.56), (4, 206.73)])
@pytest.mark.parametrize("flats", [1, 24, 1000])
def test_persons_act_on_each_flat_as_measured_in_california(persons, measured_l, flats):
    in_all = load_model("flats", households=flats, persons=persons * flats)
    assert in_all.household_l == pytest.approx(measured_l, rel=0.035)
    assert load_model("flats", households=flats, persons_per_household=persons) == in_all


def test_without_an_exponent_persons_multiply_and_empty_flats_take_nothing():
    assert load_model(households=3, persons_per_household=2.5).daily_volume_l == 300
    assert load_model("flats", households=10, persons=5).daily_volume_l == 5 * 87


# SAP's Table 1b, worked by hand
@pytest.mark.parametrize(("area_m2", "persons"), [(10, 1), (50, 1.690), (100, 2.740), (900, 3.912)])
def test_a_floor_area_gives_saps_occupants_for_each_flat(area_m2, persons):
    model = load_model(households=8, floor_area_m2=8 * area_m2)
    assert model.daily_volume_l == pytest.approx(8 * 40 * persons, rel=5e-4)


def test_an_office_has_no_occupants_by_floor_area():
    with pytest.raises(InputError, match=r"dwellings only.*set persons"):
        load_model("office", floor_area_m2=2000)


@pytest.mark.parametrize(
    ("preset", "settings"),
    [
        ("single-family", {}),
        ("flats", {"year": 2028, "start_day": 30, "categories__shower__tap_temp_c": 38}),
        ("flats", {"season__amplitude_percent": 60, "temperatures__cold_amplitude_k": 9}),
        ("multi-family", {"temperatures__cold_amplitude_k": 9, "temperatures__coldest_day": 20}),
        ("rdp1", {"temperatures__cold_amplitude_k": 5}),
        (
            "school",
            {
                "temperatures__cold_amplitude_k": 9,
                "calendar__school_holidays": [["06-01", "09-30"]],
                "daily_shape__school_holiday": [0] * 24,
            },
        ),
    ],
)
def test_a_year_takes_the_heat_that_was_asked_for(preset, settings):
    year = made(preset, households=20, yearly_energy_kwh=40_000, **settings)
    assert year.energy_kwh == pytest.approx(40_000, rel=0.003)


def test_a_week_has_the_daily_volume_of_the_year():
    assert load_model(yearly_energy_kwh=2971.465).daily_volume_l == pytest.approx(200)
    year = load_model("flats", yearly_energy_kwh=2000, start_day=190)
    assert load_model(year, days=7).daily_volume_l == year.daily_volume_l


@pytest.mark.parametrize(
    ("preset", "settings", "words"),
    [
        ("single-family", {}, "default of 200 l/day for each household"),
        ("single-family", {"persons": 4}, "from 4 persons, at 40 l/day a person"),
        ("flats", {"households": 24, "persons": 48}, "2 persons in each of 24 households, at 67"),
        ("flats", {"floor_area_m2": 50}, "1.69 persons (SAP's formula for 50 m2"),
        ("flats", {"yearly_energy_kwh": 2500}, "2 500 kWh a year"),
        ("flats", {"daily_volume_l": 120}, "120 l/day for the whole building"),
        ("measured-canada", {}, "166 l/day for each household"),
        ("eu-m", {}, "fixed day"),
    ],
)
def test_the_model_says_what_set_its_volume(preset, settings, words):
    basis = load_model(preset, **settings).volume_basis
    assert words in basis and worded(basis, "de").startswith("Das Volumen")


def test_a_fixture_at_zero_is_switched_off_and_the_volume_stays():
    cold = {f"categories.{name}.share_percent": 0 for name in ("dishwasher", "clothes_washer")}
    year = made("flats", daily_volume_l=120, **cold)
    litres = year.draws().groupby("category", observed=True)["volume_l"].sum()
    assert set(litres.index) == {"shower", "bath", "taps"}
    assert litres.sum() == pytest.approx(120 * 365, rel=1e-4)
    assert litres["shower"] / litres.sum() == pytest.approx(46 / 80.6, rel=0.01)
    assert "add up to 80.6 %" in year.notes[0]
    with pytest.raises(InputError, match="Make them add up to 100"):
        load_model("flats", **{"categories.dishwasher.share_percent": 1})


@pytest.mark.parametrize(
    ("key", "value", "advice"),
    [
        ("categories.washer.share_percent", 0, 'no category "washer". Did you mean'),
        ("circulation.loss_kw", 2.4, "loss_w = 2400,"),
        ("yearly_energy_mwh", 45, "yearly_energy_kwh = 45000,"),
        ("floor_area_ft2", 1000, "floor_area_m2 = 92.9,"),
    ],
)
def test_another_name_or_unit_is_answered_with_the_right_one(key, value, advice):
    with pytest.raises(InputError, match=advice):
        load_model("flats", **{key: value})
