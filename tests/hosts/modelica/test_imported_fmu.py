"""The FMU in the real OpenModelica. Its solver integrates the flows."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import NASTY_NAME, ROOT
from helpers.fmu_masters import built
from helpers.openmodelica import DAY_S, compiled
from helpers.profiles import made

pytestmark = pytest.mark.openmodelica

YEAR_S = 365 * DAY_S
SEASONS = {"categories.shower.tap_temp_c": 38, "temperatures.cold_amplitude_k": 4}
each_start_and_solver = pytest.mark.parametrize(
    ("day", "solver"), [(day, solver) for day in (0, 100, -7) for solver in ("dassl", "cvode")]
)

SUMS = """
model Sums
  dhw_single_family_me_FMU demand;
  Real litres(start = 0, fixed = true), kwh(start = 0, fixed = true);
equation
  der(litres) = demand.flow_l_per_h / 3600;
  der(kwh) = demand.heat_flow_w / 3.6e6;
end Sums;
"""
# The guide's store, with sums of its own.
STORE_SUMS = """
model StoreSums
  extends Store;
  Real litres(start = 0, fixed = true), kwh(start = 0, fixed = true);
  Real fromStore_kwh(start = 0, fixed = true), unmet_kwh(start = 0, fixed = true);
equation
  der(litres) = demand.flow_l_per_h / 3600;
  der(kwh) = demand.heat_flow_w / 3.6e6;
  der(fromStore_kwh) = 1.163 * demand.supply_flow_l_per_h * (store_c - cold.y) / 3.6e6;
  der(unmet_kwh) = demand.unmet_heat_flow_w / 3.6e6;
end StoreSums;
"""


def imported(path, folder, name="dhw_single_family_me_FMU"):
    """The script that imports an FMU, which OpenModelica unpacks into the folder."""
    Path(folder).mkdir(exist_ok=True)
    path, folder = Path(path).resolve().as_posix(), Path(folder).resolve().as_posix()
    return (
        f'importFMU("{path}", "{folder}", modelName=$TypeName({name})); '
        f'loadFile("{folder}/{name}.mo");'
    )


def model_with(source, folder, **options):
    fmu = built("fmi2", name=folder / "a.fmu", **options)
    name = re.findall(r"end (\w+);", source)[-1]
    before = imported(fmu, folder / "a")
    return compiled(name, source, before=before, variables="litres|.*kwh", folder=folder)


@pytest.fixture(scope="module")
def sums(tmp_path_factory):
    return model_with(SUMS, tmp_path_factory.mktemp("sums"), **SEASONS)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    guide = (ROOT / "models/modelica/Store.mo").read_text(encoding="utf-8")
    return model_with(guide + STORE_SUMS, tmp_path_factory.mktemp("store"), inputs=True, **SEASONS)


@each_start_and_solver
def test_a_year_has_every_litre_and_kwh(sums, day, solver):
    result = sums.run(day * DAY_S, day * DAY_S + YEAR_S, solver=solver, tolerance=1e-4)
    profile = made(**SEASONS)
    assert result["litres"][-1] == pytest.approx(profile.volume_l, rel=1e-4)
    assert result["kwh"][-1] == pytest.approx(profile.energy_kwh, rel=1e-4)
    assert "Note:" not in result.log


@each_start_and_solver
def test_so_has_a_store_that_feeds_the_inputs(store, day, solver):
    result = store.run(day * DAY_S, day * DAY_S + YEAR_S, solver=solver, tolerance=1e-4)
    profile, last = made(**SEASONS), {name: values[-1] for name, values in result.items()}
    assert last["litres"] == pytest.approx(profile.volume_l, rel=1e-4)
    for kwh in (last["kwh"], last["demand.energy_kwh"], last["fromStore_kwh"] + last["unmet_kwh"]):
        assert kwh == pytest.approx(profile.energy_kwh, rel=1e-4)
    assert "Note:" not in result.log


def test_the_guides_cold_water_makes_no_algebraic_loop(store):
    code = store.executable.with_name("simulation.c").read_text()
    assert re.search(r"nNonLinearSystems = 0;", code) and re.search(r"nLinearSystems = 0;", code)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-8])
@pytest.mark.parametrize("solver", ["dassl", "cvode"])
def test_each_day_is_right_from_the_middle_of_a_draw_at_any_tolerance(sums, solver, tolerance):
    flows = np.repeat(made(**SEASONS).flow_l_per_h[: 130 * 1440], 2)  # by half minutes
    first = 100 * 2880 + int(np.argmax(flows[100 * 2880 :] > 400)) + 1
    span_s = (30 * first, 30 * first + 7 * DAY_S)
    result = sums.run(*span_s, solver=solver, tolerance=tolerance, step_s=DAY_S)
    daily_l = flows[first:][: 7 * 2880].reshape(7, -1).sum(axis=1) / 120
    assert np.diff(result["litres"])[:7] == pytest.approx(daily_l, rel=1e-4)


def test_the_volume_follows_the_households_though_all_parameters_are_passed(sums):
    parameters = {"demand.households": 6, "demand.step_s": 900}
    assert sums.run(parameters=parameters)["litres"][-1] == pytest.approx(6 * 73_000, rel=1e-4)


def test_the_user_sees_why_a_parameter_is_wrong(sums):
    assert "not in kelvin" in sums.failure(parameters={"demand.supply_temp_c": 333.15})
    result = sums.run(0, DAY_S, parameters={"demand.seed_from_instance_name": True})
    assert result.log.count("give each copy another seed") == 1


TWO = """
model Two
  First first;
  Second second;
  Real litres[2](each start = 0, each fixed = true);
equation
  der(litres) = {first.flow_l_per_h, second.flow_l_per_h} / 3600;
end Two;
"""


def two_fmus(second_name, second_folder):
    first = built("fmi2", made(name="house", days=7), "1.fmu")
    second = built(
        "fmi2", made(name=second_name, days=7, daily_volume_per_household_l=500), "2.fmu"
    )
    before = imported(first, "one", "First") + imported(second, second_folder, "Second")
    return compiled("Two", TWO, before=before, variables="litres.*")


def test_two_fmus_in_folders_of_their_own_each_play_their_year():
    result = two_fmus(NASTY_NAME, "other").run(0, 7 * DAY_S)
    assert [result[f"litres[{k}]"][-1] for k in (1, 2)] == pytest.approx([1400, 3500], rel=1e-4)


@pytest.mark.parametrize("second_name", ["house", "flats"])
def test_two_fmus_in_one_folder_fail_with_a_message(second_name):
    assert "folder of its own" in two_fmus(second_name, "one").failure()
