"""What all households share: school holidays, and the random factor on each day."""

import datetime

import numpy as np
import pytest
from helpers.profiles import daily_l, made

from dhw_fmu import InputError, load_model


def at_hour(hour):
    return [float(other == hour) for other in range(24)]


SHAPES = {"weekday": at_hour(6), "weekend": at_hour(9), "school_holiday": at_hour(12)}
BAVARIA = {"country": "DE", "region": "BY", "school_holidays": True}


def test_school_holidays_change_the_weekdays_but_not_weekends_or_days_off():
    calendar = {"school_holidays": [["01-03", "01-09"]], "days_off": ["01-05"]}
    days = made(days=10, households=20, step_s=3600, daily_shape=SHAPES, calendar=calendar)
    busiest = days.flow_l_per_h.reshape(-1, 24).argmax(axis=1)
    assert busiest.tolist() == [6, 6, 12, 12, 9, 9, 9, 12, 12, 6]


def test_without_their_shape_school_holidays_change_nothing_and_say_so():
    with_them = made(days=30, calendar={"school_holidays": [["01-03", "01-19"]]})
    assert np.array_equal(with_them.flow_l_per_h, made(days=30).flow_l_per_h)
    assert "has no effect" in with_them.notes[0]


@pytest.mark.parametrize(
    "written",
    [
        [{"first": "12-23", "last": "01-06"}],
        ["23.12.-06.01."],
        "23.12. - 6.1.",
        ["12-23..01-06"],
        [[datetime.date(2026, 12, 23), "2027-01-06"], "23.12.2027-06.01.2028"],
    ],
)
def test_periods_may_be_written_in_several_ways(written):
    inside = load_model(year=2027, calendar={"school_holidays": written}).in_school_holidays
    assert np.flatnonzero(inside).tolist() == [*range(6), *range(356, 365)]


@pytest.mark.parametrize("written", [["07-01", "08-31"], [["07-01"]], 5, [{"first": "07-01"}]])
def test_single_dates_are_no_periods(written):
    with pytest.raises(InputError, match="school_holidays must be true, or periods"):
        load_model(calendar={"school_holidays": written})


def test_the_package_gives_bavarias_summer_holidays():
    model = load_model("flats", year=2025, calendar=BAVARIA)
    # 1 August to 15 September 2025
    weekdays = model.in_school_holidays[211:259][model.calendar.weekday[211:259] < 5]
    assert weekdays.tolist() == [False, *[True] * 32, False]
    assert model.notes == ()


@pytest.mark.parametrize(
    ("year", "place"), [(2090, BAVARIA), (2025, {"country": "DE"}), (2025, {"country": "US"})]
)
def test_where_the_package_has_none_a_note_says_so(year, place):
    model = load_model("flats", year=year, calendar=place | {"school_holidays": True})
    assert "school holidays of this place and year are not known" in model.notes[0]


@pytest.mark.parametrize(("sigma_percent", "correlation"), [(6.5, 0.6), (30, 0)])
def test_the_day_factor_has_its_spread_and_correlation(sigma_percent, correlation):
    steady = {"week": {"weekend_ratio_percent": 100}, "season": {"amplitude_percent": 0}}
    steady |= {"regularity_percent": 100, "step_s": 3600, "draw_grid_s": 3600}
    drip = {"share_percent": 100, "mean_flow_l_per_h": 1, "duration_s": 3600}
    factor = {"sigma_percent": sigma_percent, "correlation": correlation}
    days = daily_l(
        made(households=3, days=3650, categories={"a": drip}, day_to_day=factor, **steady)
    )
    assert days.mean() == pytest.approx(600, rel=1e-6)
    assert 100 * days.std() / days.mean() == pytest.approx(sigma_percent, rel=0.06)
    assert np.corrcoef(days[1:], days[:-1])[0, 1] == pytest.approx(correlation, abs=0.05)
