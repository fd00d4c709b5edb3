"""Seasons, holidays, daylight saving, occupancy and temperatures."""

import datetime

import numpy as np
import pytest
from helpers.files import saved
from helpers.profiles import daily_l, draws_of, hourly_l, made

from dhw_fmu import InputError, load_model

MORNING = {"all_days": {"07:00-07:30": 100, "07:30-07:00": 0}}
EVEN = {"households": 100, "week__weekend_ratio_percent": 100, "season__amplitude_percent": 0}


def day(text):
    return datetime.date.fromisoformat(text).timetuple().tm_yday


def early_days(**settings):
    hours = hourly_l(made(households=5, daily_shape=MORNING, **settings))
    return (np.flatnonzero(hours.argmax(axis=1) == 6) + 1).tolist()


def test_dhwcalc_daylight_saving_moves_days_91_to_304():
    assert early_days(daylight_saving=True) == list(range(91, 305))
    assert early_days() == []


@pytest.mark.parametrize(
    ("zone", "spans"),
    [
        ("Europe/Berlin", [("2027-03-28", "2027-10-30")]),
        ("europe/dublin", [("2027-03-28", "2027-10-30")]),
        ("America/New_York", [("2027-03-14", "2027-11-06")]),
        ("Australia/Sydney", [("2027-01-01", "2027-04-03"), ("2027-10-03", "2027-12-31")]),
        ("Asia/Tokyo", []),
    ],
)
def test_time_zones_bring_their_own_dates(zone, spans):
    expected = [d for first, last in spans for d in range(day(first), day(last) + 1)]
    assert early_days(year=2027, calendar__time_zone=zone) == expected


def test_weekdays_follow_the_start_day_and_the_year():
    def idle(**settings):
        return np.flatnonzero(daily_l(made("office", days=7, **settings)) == 0).tolist()

    assert idle() == [5, 6]
    assert idle(start_day=3) == [3, 4]
    assert idle(year=2028) == [0, 1]  # 1 January 2028 is a Saturday


def test_a_year_has_its_leap_day():
    spans = [(2028, 1), (2027, 1), (2027, 100), (2028, 60), (2028, 61), (2100, 1)]
    assert [load_model(year=y, start_day=d).days for y, d in spans] == [
        366,
        365,
        366,
        366,
        365,
        365,
    ]


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_an_office_draws_nothing_on_public_holidays(zone):
    place = {"year": 2027, "calendar__country": "de", "calendar__time_zone": zone}
    bavaria = daily_l(made("office", calendar__region="BY", calendar__days_off=["24.12."], **place))
    for date in (
        "2027-01-01",
        "2027-01-06",
        "2027-03-26",
        "2027-05-06",
        "2027-05-27",
        "2027-12-24",
    ):
        assert bavaria[day(date) - 1] == 0
    assert bavaria.sum() == pytest.approx(400 * 365, abs=0.1)
    assert daily_l(made("office", calendar__region="HH", **place))[day("2027-01-06") - 1] > 0


def test_a_home_treats_a_day_off_as_a_sunday():
    hours = hourly_l(made(households=300, days=3, calendar__days_off=["01-02"]))
    assert hours[1].sum() / hours[0].sum() == pytest.approx(1.2, abs=0.08)
    assert hours[1, 8] > 5 * hours[0, 8]


def test_the_sine_peaks_on_its_day():
    days = daily_l(made(**EVEN | {"season__amplitude_percent": 30, "season__peak_day": 200}))
    wave = days @ np.exp(2j * np.pi * np.arange(1, 366) / 365) * 2 / days.sum()
    assert abs(wave) == pytest.approx(0.3, abs=0.01)
    assert np.angle(wave) / 2 / np.pi * 365 % 365 == pytest.approx(200, abs=2)


def test_monthly_factors():
    days = daily_l(made(households=100, season__monthly_percent=[100, 200, 0] + [100] * 9))
    assert days[31:59].mean() / days[:31].mean() == pytest.approx(2, rel=0.04)
    assert not days[59:90].any()


def test_the_later_holiday_wins_also_across_new_year():
    holidays = [
        {"first": "12-20", "last": "01-10", "use_percent": 0},
        {"first": "30.12.", "last": "3.1.", "use_percent": 50},
    ]
    days = daily_l(made(holidays=holidays, **EVEN))
    assert (np.flatnonzero(days == 0) + 1).tolist() == [*range(4, 11), *range(354, 364)]
    assert days[[363, 364, 0, 1, 2]].mean() / days[20:300].mean() == pytest.approx(0.5, abs=0.04)
    assert days.sum() == pytest.approx(100 * 73000, abs=0.1)


def test_a_dated_holiday_is_taken_once():
    holiday = {"first": datetime.date(2027, 12, 30), "last": "2028-01-02"}
    days = daily_l(made(year=2027, days=800, households=3, holidays=[holiday]))
    assert np.flatnonzero(days == 0).tolist() == [363, 364, 365, 366]


@pytest.mark.parametrize(
    ("first", "last", "window"),
    [("06-01", "09-30", range(151, 273)), ("12-10", "01-20", [*range(20), *range(343, 365)])],
)
def test_each_household_has_one_holiday_within_the_window(first, last, window):
    away = {"first": first, "last": last, "duration_days": 14}
    firsts = set()
    for seed in range(10):
        days = daily_l(made(seed=seed, days=730, household_holidays=away))
        idle = np.flatnonzero(days[70:435] == 0) + 70
        assert set(idle % 365) <= set(window)
        assert np.array_equal(idle, idle[0] + np.arange(14))
        firsts.add(idle[0])
    assert len(firsts) > 5


def test_demand_by_persons():
    assert made(persons=3.5, daily_volume_per_person_l=30).volume_l == pytest.approx(
        105 * 365, abs=0.1
    )
    assert load_model("office", daily_volume_l=77).daily_volume_l == 77


def test_nobody_draws_in_an_empty_house():
    present = np.random.default_rng(1).integers(0, 3, 8760)
    saved("home/people.csv", "people\n" + "\n".join(map(str, present)))
    saved(
        "home/house.toml",
        "households = 20\ndaylight_saving = true\n[occupancy]\nfile = 'people.csv'",
    )
    profile = made("home/house.toml")
    hours = hourly_l(profile).ravel()
    assert not hours[present == 0].any()
    assert hours[present == 2].sum() / hours[present == 1].sum() == pytest.approx(2, rel=0.15)
    assert profile.volume_l == pytest.approx(20 * 73000, abs=0.1)


def test_a_weekly_occupancy_starts_on_monday():
    days = daily_l(
        made(year=2028, days=9, occupancy={"values": [1, 0, 0, 0, 0, 0, 0], "step_s": 86400})
    )
    assert np.flatnonzero(days).tolist() == [2]


def test_an_occupancy_file_must_start_with_the_model():
    rows = "".join(f"2027-03-{d:02} 00:00;1\n" for d in range(1, 11))
    saved("people.csv", f"time;people\n{rows}")
    assert made(days=10, start_day=60, occupancy__file="people.csv").days == 10
    with pytest.raises(InputError, match=r"people\.csv: the series must start"):
        made(days=10, occupancy__file="people.csv")


@pytest.mark.parametrize(("south", "expected_c"), [(False, 6.6667), (True, 19.3799)])
def test_burch_and_christensen_gives_the_values_of_energyplus_own_test(south, expected_c):
    climate = {"mean_air_temp_c": 9.69, "air_temp_span_k": 28.1, "southern_hemisphere": south}
    assert made(temperatures=climate).cold_temp_c[49 * 1440] == pytest.approx(expected_c, abs=1e-4)


def test_sine_and_monthly_cold_water():
    sine = made(temperatures={"cold_temp_c": 11, "cold_amplitude_k": 4, "coldest_day": 70})
    assert sine.cold_temp_c[69 * 1440] == pytest.approx(7)
    monthly = made(temperatures__monthly_cold_temp_c=list(range(1, 13))).cold_temp_c
    assert monthly[[0, 31 * 1440 - 1, 31 * 1440, -1]].tolist() == [1, 1, 2, 12]


def test_heat_and_supply_follow_each_categorys_tap_temperature(year):
    profile = made(categories__shower__tap_temp_c=38, categories__medium__tap_temp_c=65)
    assert np.array_equal(profile.flow_l_per_h, year.flow_l_per_h)
    rise_k = 0.4 * 28 + 0.36 * 55 + 0.24 * 35
    assert profile.energy_kwh == pytest.approx(73 * 1.163 * rise_k, rel=1e-5)
    supplied = 0.4 * 28 / 50 + 0.36 + 0.24 * 35 / 50
    assert profile.supply_flow_l_per_h.sum() / 60 == pytest.approx(73000 * supplied, rel=1e-5)


def test_a_toml_shape_is_honoured_as_typed():
    shape = {"all_days": {"06:30-07:30": 100, "07:30-06:30": 0}}
    minutes = draws_of(made(daily_shape=shape, max_flow_l_per_h=9000))["medium"][:, 0] % 86400 / 60
    assert (minutes.min(), minutes.max()) == (390, 449)


@pytest.mark.parametrize(("shift_s", "hour"), [(-3600, 8), (0, 7), (7200, 5)])
def test_the_summer_shift_moves_days_91_to_304(shift_s, hour):
    hours = hourly_l(made(households=5, daily_shape=MORNING, calendar__summer_shift_s=shift_s))
    assert hours.argmax(axis=1).tolist() == [7] * 90 + [hour] * 214 + [7] * 61


def test_a_later_last_evening_runs_on_at_the_start():
    late = {"all_days": {"23:00-23:30": 100, "23:30-23:00": 0}}
    day = made(daily_shape=late, start_day=200, days=1, calendar__summer_shift_s=-3600)
    assert hourly_l(day)[0, 0] == pytest.approx(200, abs=0.1)
