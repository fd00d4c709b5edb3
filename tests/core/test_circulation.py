"""The circulation's heat flow and its hours."""

import numpy as np
import pytest
from helpers.profiles import made

from dhw_fmu import InputError, load_model


def test_it_is_off_unless_asked_for_and_leaves_the_taps_alone():
    plain = made("flats", households=5, days=10)
    pumped = made("flats", households=5, days=10, circulation__loss_per_household_w=100)
    assert plain.circulation_w is None and not plain.circulation_heat_flow_w.any()
    assert set(pumped.circulation_heat_flow_w) == {500} and pumped.circulation_kwh == 120
    assert np.array_equal(pumped.heat_flow_w, plain.heat_flow_w)


@pytest.mark.parametrize("step_s", [25, 60, 3600])
def test_the_loss_is_that_while_the_pump_runs_at_any_step(step_s):
    circulation = {"loss_w": 1000, "hours": "05:30-09:00, 22:00-01:15"}
    day = made("rdp1", days=1, step_s=step_s, circulation=circulation)
    hourly_w = [1000, 250, 0, 0, 0, 500, 1000, 1000, 1000, *[0] * 13, 1000, 1000]
    assert day.resample("1h").circulation_heat_flow_w == pytest.approx(hourly_w)


def test_the_pump_follows_the_clocks():
    circulation = {"loss_w": 1, "hours": "06:00-07:00"}
    days = made(start_day=90, days=2, step_s=3600, daylight_saving=True, circulation=circulation)
    assert np.flatnonzero(days.circulation_heat_flow_w).tolist() == [6, 24 + 5]


@pytest.mark.parametrize(
    "written",
    [
        *("06:00-22:00", "6-22", "6.00 \u2013 22.00", "12-22; 6-12"),
        *("6-22 Uhr", "von 6 Uhr bis 22:00 Uhr", "6 to 22"),
        ["06:00-12:00", "11:00-22:00"],
    ],
)
def test_hours_may_be_written_in_several_ways(written):
    day = made("rdp1", days=1, step_s=3600, circulation={"loss_w": 100, "hours": written})
    assert day.circulation_heat_flow_w.tolist() == [0] * 6 + [100] * 16 + [0] * 2


@pytest.mark.parametrize("written", [16, "", [], [6, 22], "06:00", "06:00-06:00", "06:00-25:00"])
def test_hours_that_do_not_say_when_are_refused(written):
    with pytest.raises(InputError, match=r'circulation\.hours must be times of day such as "05'):
        load_model(circulation={"loss_w": 100, "hours": written})


def test_hours_need_a_loss():
    with pytest.raises(InputError, match="no heat loss"):
        load_model(circulation={"hours": "06:00-22:00"})
