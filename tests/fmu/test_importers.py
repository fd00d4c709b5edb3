"""Replays what particular importers do, as their sources and trackers show it."""

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from helpers.fmu_masters import KINDS, Master, built, start_values
from helpers.fmu_solvers import SearchingSolver, Solver
from helpers.profiles import made
from hypothesis import given, settings
from hypothesis import strategies as st

import dhw_fmu

KWH_PER_L_K = 1.163 / 1000


def test_openmodelica_sets_every_parameter_after_initialisation():
    path = built("fmi2")
    solver, starts = SearchingSolver(path), start_values(path)
    solver.get("flow_l_per_h")
    solver.set(**starts | {"households": 3, "daily_volume_l": 500, "seed": 9, "scale": 2})
    expected = made(households=3, daily_volume_l=500, seed=9).flow_l_per_h[:1440]
    assert solver.integrals(86400, ["flow_l_per_h"]) == pytest.approx([2 * expected.sum() / 60])
    solver.fmu.enterEventMode()
    with pytest.raises(FMICallException):
        solver.set(seed=1)


def test_a_bad_parameter_set_that_late_fails_the_first_event():
    solver = Solver(built("fmi2"))
    solver.set(households=0)
    with pytest.raises(FMICallException):
        solver.begin()


@pytest.fixture(scope="module")
def with_inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    return {
        kind: built(kind, name=folder / f"{kind}.fmu", inputs=True, days=3)
        for kind in ("python", "fmi2")
    }


TIMES = st.lists(st.floats(-4e5, 4e5), min_size=1, max_size=40)


@settings(max_examples=15)
@given(TIMES)
def test_the_energy_follows_a_solver_that_wanders_back_and_forth(with_inputs, times_s):
    solver = Solver(with_inputs["fmi2"], cold_temp_c=5)
    solver.begin()
    for time_s in times_s:
        solver.visit(time_s)
        volume_l, energy_kwh = solver.get("volume_l", "energy_kwh")
        assert energy_kwh == pytest.approx(volume_l * 40 * KWH_PER_L_K, abs=1e-8)


@pytest.mark.parametrize("kind", ["python", "fmi2"])
@settings(max_examples=8)
@given(TIMES)
def test_the_energy_follows_a_master_that_steps_from_other_times(with_inputs, kind, times_s):
    master = Master(with_inputs[kind], cold_temp_c=5)
    for master.time_s in times_s:
        master.step(600)
        volume_l, energy_kwh = master.get("volume_l", "energy_kwh")
        assert energy_kwh == pytest.approx(volume_l * 40 * KWH_PER_L_K, abs=1e-8)


def test_trial_points_leave_no_trace_even_with_other_inputs(with_inputs):
    energies = []
    for trials_s in ([], [300, 900, 150]):
        solver = Solver(with_inputs["fmi2"])
        solver.begin()
        for time_s in range(60, 86400, 60):
            for ahead_s in trials_s:
                solver.visit(time_s + ahead_s, cold_temp_c=30)
            solver.visit(time_s, cold_temp_c=5 + time_s / 1e4)
        energies += solver.get("energy_kwh")
    assert energies[0] == energies[1] > 3


def test_fmi_kit_enters_configuration_mode_before_it_sets_inputs():
    master = Master(built("fmi3", inputs=True))
    master.fmu.reset()
    for before_initialisation in (True, False):
        master.fmu.fmi3EnterConfigurationMode(master.fmu.component)
        with pytest.raises(FMICallException):
            master.fmu.doStep(0, 60)
        master.fmu.fmi3ExitConfigurationMode(master.fmu.component)
        if before_initialisation:
            master.initialise(cold_temp_c=15, communication_step_s=365 * 86400)
    assert master.get("heat_flow_w")[0] * 8.76 == pytest.approx(73000 * 30 * KWH_PER_L_K, rel=1e-5)
    master.step(365 * 86400)
    assert master.get("energy_kwh") == pytest.approx([73000 * 30 * KWH_PER_L_K], rel=1e-5)


@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
def test_fmi_kit_gets_every_litre_in_co_simulation_as_the_guide_sets_it(kind, year, capfd):
    """Its block reads the first outputs while initialising, then steps to each sample and reads."""
    master, sample_s = Master(built(kind)), 900
    master.fmu.reset()
    master.set(communication_step_s=sample_s)
    if kind == "fmi2":
        master.fmu.setupExperiment(startTime=0)
    master.fmu.enterInitializationMode()
    flows = master.get("flow_l_per_h")
    master.fmu.exitInitializationMode()
    for _ in range(30 * 96 - 1):
        master.step(sample_s)
        flows += master.get("flow_l_per_h")
    assert sum(flows) / 4 == pytest.approx(year.flow_l_per_h[: 30 * 1440].sum() / 60)
    assert "WARNING" not in capfd.readouterr().out


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("parameters", "steps_s", "named"),
    [
        ({}, [60, 60.00000001], []),
        ({"communication_step_s": 3600}, [3600] * 3, []),
        ({}, [3600] * 3, ["communication_step_s"]),
        ({}, [60, 900, 30, 60], ["past_flow_l_per_h"]),
        ({"step_s": 900}, [900] * 3, []),
        ({"households": 4}, [60], ["4 households share daily_volume_l = 200 l/day", "overstates"]),
        ({"households": 4, "daily_volume_l": 700}, [60], ["overstates the peaks"]),
    ],
)
def test_what_would_lose_litres_is_named_once(kind, parameters, steps_s, named, capfd):
    Master(built(kind, days=2, daily_volume_l=200), 7 * 3600, **parameters).record(
        steps_s, "flow_l_per_h"
    )
    warnings = [line for line in capfd.readouterr().out.splitlines() if "[WARNING]" in line]
    assert len(warnings) == len(named)
    assert all(word in line for word, line in zip(named, warnings, strict=True))


@pytest.mark.parametrize("source", ["single-family", "multi-family", "office"])
def test_the_standalone_fmu_has_the_python_fmus_parameters(source):
    def parameters(kind):
        variables = fmpy.read_model_description(built(kind, source, persons=5)).modelVariables
        return {
            (v.name, v.valueReference, v.start, v.description)
            for v in variables
            if v.causality == "parameter"
        }

    python, standalone = parameters("python"), parameters("fmi2")
    assert {row[0] for row in python - standalone} == {"year", "start_day", "days"}
    assert {row[0] for row in standalone - python} == {"scale", "variant"}


@pytest.mark.parametrize("kind", ["python", "fmi2", "fmi3"])
def test_a_saved_state_brings_its_parameters(kind):
    path = built(kind, days=2)
    first, second = Master(path, households=3, seed=5), Master(path)
    second.restore(first.saved())
    [flows] = second.record([60] * 1439, "flow_l_per_h")
    assert np.array_equal(flows, made(days=2, households=3, seed=5).flow_l_per_h[:1440])
    assert second.get("daily_volume_l") == [600]


def test_a_resampled_profile_is_played_as_it_is():
    coarse = made(days=2, step_s=3600).resample(60)
    path = str(dhw_fmu.build_fmu(coarse, "a.fmu", runtime="standalone"))
    assert np.array_equal(Master(path).record([60] * 2879, "flow_l_per_h")[0], coarse.flow_l_per_h)
