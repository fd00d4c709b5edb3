"""Every litre and every kWh, as a solver gets them that integrates the flows."""

import fmpy
import numpy as np
import pytest
from helpers.fmu_masters import built
from helpers.fmu_solvers import SearchingSolver, Solver
from helpers.profiles import made

from dhw_fmu import Profile

DAY_S = 86400
VARIED = {"categories.shower.tap_temp_c": 38, "temperatures.cold_amplitude_k": 4}
FLOWS = ["flow_l_per_h", "heat_flow_w", "supply_flow_l_per_h"]
both_versions = pytest.mark.parametrize("kind", ["fmi2", "fmi3"])


def sums_of(profile, start_s, stop_s, names=FLOWS):
    """Over hours, by the second."""
    steps = np.arange(start_s, stop_s) // profile.step_s % len(profile.flow_l_per_h)
    return [getattr(profile, name)[steps].sum() / 3600 for name in names]


@both_versions
@pytest.mark.parametrize("inputs", [False, True])
@pytest.mark.parametrize("start_s", [0, 100 * DAY_S, -7 * DAY_S, 25_230])
def test_a_solver_that_steps_past_events_and_searches_back_gets_everything(
    kind, inputs, start_s, capfd
):
    profile = made(**VARIED)
    temperatures = {"cold_temp_c": 7, "supply_temp_c": 50} if inputs else {}
    solver = SearchingSolver(built(kind, profile, inputs=inputs), start_s)
    stop_s = start_s + 2 * DAY_S
    sums = solver.integrals(stop_s, FLOWS, inputs=lambda _: temperatures)
    if inputs:
        fixed = {f"temperatures.{name}": value for name, value in temperatures.items()}
        profile = made(**VARIED | fixed | {"temperatures.cold_amplitude_k": 0})
    expected = sums_of(profile, start_s, stop_s)
    assert expected[0] > 100 and sums == pytest.approx(expected, rel=1e-6)
    assert solver.get("energy_kwh") == pytest.approx([expected[1] / 1000], rel=1e-6)
    assert "WARNING" not in capfd.readouterr().out


def test_a_longer_step_gives_the_same_litres_with_few_events():
    path, results = built("fmi2", households=100, days=1), {}
    for step_s in (60, 900):
        solver = SearchingSolver(path, step_s=step_s)
        results[step_s] = *solver.integrals(DAY_S, FLOWS[:1]), solver.events
    assert [litres for litres, _ in results.values()] == pytest.approx([20_000] * 2, rel=1e-4)
    assert results[900][1] < results[60][1] / 5


@both_versions
@pytest.mark.parametrize("solver", ["CVode", "Euler"])
@pytest.mark.parametrize("day", [0, 100, -7])
def test_a_solver_that_stops_at_time_events_gets_everything(kind, solver, day, year, capfd):
    span = {"start_time": day * DAY_S, "stop_time": (day + 3) * DAY_S}
    result = fmpy.simulate_fmu(
        built(kind), fmi_type="ModelExchange", solver=solver, output_interval=DAY_S / 2, **span
    )
    sums = [(result[name][:-1] * np.diff(result["time"])).sum() / 3600 for name in FLOWS]
    assert sums == pytest.approx(sums_of(year, *span.values()), rel=1e-9)
    assert "WARNING" not in capfd.readouterr().out


@both_versions
def test_a_host_that_takes_no_events_gets_the_flow_of_the_moment(kind, year):
    solver = Solver(built(kind), 7 * DAY_S)
    solver.begin()
    for minute in np.random.default_rng(1).permutation(20_000)[:2000]:
        solver.visit(60.0 * minute + 30)
        assert solver.get("flow_l_per_h") == [year.flow_l_per_h[minute]]


@both_versions
@pytest.mark.parametrize(("sample_s", "step_s", "is_exact"), [(900, 900, True), (3600, 60, False)])
def test_a_fixed_sample_time_is_exact_at_step_s_and_else_gets_a_warning(
    kind, sample_s, step_s, is_exact, year, capfd
):
    """As FMI Kit does it, which in FMI 3 sees state events only."""
    solver, litres = Solver(built(kind), step_s=step_s), 0
    solver.begin()
    for time_s in range(0, 7 * DAY_S, sample_s):
        solver.visit(time_s)
        if solver.indicators()[0] >= 0:
            solver.take_event()
        litres += solver.get("flow_l_per_h")[0] * sample_s / 3600
    assert (litres == pytest.approx(sums_of(year, 0, 7 * DAY_S)[0])) == is_exact
    assert capfd.readouterr().out.count("gains or loses litres") == (not is_exact)


@both_versions
def test_a_saved_state_keeps_the_flow_that_holds(kind):
    solver = Solver(built(kind, Profile([10.0, 20.0] * 12, 3600)))
    solver.visit(1)
    solver.take_event()
    state = solver.saved()
    solver.visit(3600)
    solver.take_event()
    assert solver.get("flow_l_per_h") == [20]
    solver.restore(state)
    solver.visit(3700)
    assert (solver.get("flow_l_per_h"), solver.indicators()) == ([10], [100])


def test_evaluating_discrete_states_is_ignored():
    solver = Solver(built("fmi3"))
    assert solver.fmu.fmi3EvaluateDiscreteStates(solver.fmu.component) == 0
    assert solver.fmu.getNumberOfEventIndicators() == 1


@both_versions
def test_a_trial_value_gets_no_warning_but_kelvin_does(kind, capfd):
    solver = Solver(built(kind, inputs=True, days=1))
    solver.begin()
    for time_s, supply_c in enumerate([60, -7, 430, 55]):
        solver.visit(time_s, supply_temp_c=supply_c)
    assert "kelvin" not in capfd.readouterr().out
    solver.visit(120, cold_temp_c=283.15)
    assert "kelvin" in capfd.readouterr().out
