"""The circulation's heat flow, as an output with its own parameters."""

import numpy as np
import pytest
from helpers.fmu_masters import KINDS, Master, built
from helpers.fmu_solvers import SearchingSolver
from helpers.profiles import made

from dhw_fmu import Profile

DAY_S = 86400
OUTPUT = "circulation_heat_flow_w"
DAYTIME = {"loss_per_household_w": 100, "hours": "05:07-23:00"}
every_kind = pytest.mark.parametrize("kind", KINDS)


def held(path, days, step_s=900, start_day=1, /, **parameters):
    master = Master(path, (start_day - 1) * DAY_S, communication_step_s=step_s, **parameters)
    return master.record([step_s] * (days * DAY_S // step_s - 1), OUTPUT)[0]


@every_kind
@pytest.mark.parametrize(
    ("circulation", "typed", "daily_wh"),
    [
        (None, {}, 0),
        (None, {"circulation.loss_w": 300}, 300 * 24),
        (None, {"circulation.loss_per_household_w": 100, "households": 3}, 300 * 24),
        (DAYTIME, {"households": 6, "step_s": 3600}, 600 * (18 - 7 / 60)),
        (DAYTIME, {"households": 6, "circulation.loss_w": 60}, 60 * 18 - 7),
        (DAYTIME, {"circulation.loss_per_household_w": 0, "circulation.loss_w": 60}, 60 * 18 - 7),
        (DAYTIME, {"circulation.loss_per_household_w": 0}, 0),
        ({"loss_w": 500}, {"households": 6}, 500 * 24),
    ],
)
def test_the_loss_follows_its_parameters(kind, circulation, typed, daily_wh):
    path = built(kind, days=1, circulation=circulation)
    assert held(path, 1, **typed).sum() / 4 == pytest.approx(daily_wh)


@pytest.mark.parametrize("kind", ["python", "fmi2"])
@pytest.mark.parametrize("zone", [{}, {"time_zone": "Australia/Lord_Howe"}])
@pytest.mark.parametrize("summer", [False, True])
def test_it_is_the_profiles_bit_for_bit_as_the_clocks_change(kind, zone, summer):
    hours = {"loss_w": 333.3, "hours": "23:30-00:10, 00:20-00:21, 05:07-09:00"}
    model = {"year": 2027, "start_day": 88, "days": 8, "calendar": zone, "circulation": hours}
    path = built(kind, daylight_saving=not summer, **model)
    flows = held(path, 8, 400, 88, daylight_saving=summer, step_s=400)
    expected = made(daylight_saving=summer, step_s=400, **model).circulation_heat_flow_w
    assert len(set(map(tuple, expected.reshape(8, -1)))) == 1 + summer
    assert np.array_equal(flows, expected)


@every_kind
@pytest.mark.parametrize(
    ("stored_w", "typed", "expected_w"),
    [
        ([0, 200] * 12, {}, [0, 200] * 12),
        ([0, 200] * 12, {"circulation.loss_w": 50}, [0, 50] * 12),
        (None, {"circulation.loss_w": 50}, [50] * 24),
    ],
)
def test_a_stored_profile_keeps_its_hours(kind, stored_w, typed, expected_w):
    path = built(kind, Profile([10.0] * 24, 3600, circulation_w=stored_w))
    assert held(path, 1, 3600, **typed).tolist() == expected_w


@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
def test_a_solver_gets_its_heat_apart_from_the_taps(kind):
    solver = SearchingSolver(built(kind, days=1, circulation=DAYTIME), scale=2)
    expected_wh = [2 * 100 * (18 - 7 / 60), 2000 * made(days=1).energy_kwh]
    assert solver.integrals(DAY_S, [OUTPUT, "heat_flow_w"]) == pytest.approx(expected_wh)
