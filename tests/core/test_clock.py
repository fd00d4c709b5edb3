"""Hours and time zones are written in the same way wherever they are asked for."""

import pytest

from dhw_fmu import InputError, load_model


@pytest.mark.parametrize("day, night", [("5-23", "23-5"), ("5.00 \u2013 23.00", "23:00:00-05:00")])
def test_a_daily_shape_takes_the_hours_that_a_circulation_does(day, night):
    def model(day, night):
        shape = {"all_days": {day: 90, night: 10}}
        return load_model(daily_shape=shape, circulation={"loss_w": 100, "hours": day})

    assert model(day, night) == model("05:00-23:00", "23:00-05:00")


def test_a_model_takes_the_fixed_zones_that_a_file_does():
    assert not load_model(year=2027, calendar={"time_zone": "UTC+1"}).clock_ahead_s.any()
    assert load_model(year=2027, calendar={"time_zone": "europe/berlin"}).clock_ahead_s.any()
    with pytest.raises(InputError, match="Europe/Berlin"):
        load_model(year=2027, calendar={"time_zone": "Europe/Berln"})
