import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from helpers.files import saved
from helpers.fmu_masters import Master, built, start_values
from helpers.processes import python
from helpers.profiles import made


@pytest.mark.parametrize(
    "parameters",
    [
        {"daily_volume_l": 333},
        {"daily_volume_per_household_l": 0},
        {"households": 3},
        {"households": 2, "daily_volume_l": 200},
        {"seed": 5, "daylight_saving": True, "max_flow_l_per_h": 900},
        {"year": 2028, "step_s": 900},
        {"days": 30, "season.amplitude_percent": 0, "week.weekend_ratio_percent": 50},
    ],
)
def test_parameters_act_as_the_model_files_keys(parameters):
    profile = made(**parameters)
    master = Master(built("python"), communication_step_s=86400, **parameters)
    [flows] = master.record([86400] * (round(profile.days) - 1), "flow_l_per_h")
    assert flows == pytest.approx(profile.resample(86400).flow_l_per_h)
    assert master.get("daily_volume_l") == [profile.model.daily_volume_l]


@pytest.mark.parametrize("preset", ["multi-family", "office", "eu-m", "task26-6min"])
def test_a_host_that_sets_every_start_value_changes_nothing(preset):
    path = built("python", preset)
    master = Master(path, **start_values(path) | {"communication_step_s": 86400})
    [flows] = master.record([86400] * 364, "flow_l_per_h")
    assert flows == pytest.approx(made(preset).resample(86400).flow_l_per_h)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("daily_volume_l", -1),
        ("daily_volume_l", np.nan),
        ("households", 0),
        ("max_flow_l_per_h", 2),
        ("step_s", 7),
        ("days", 10**9),
        ("communication_step_s", 0),
    ],
)
@pytest.mark.parametrize("logging", [False, True])
def test_a_bad_parameter_fails_initialisation_by_name(name, value, logging, capfd):
    with pytest.raises(FMICallException, match="ExitInitializationMode"):
        fmpy.simulate_fmu(built("python"), start_values={name: value}, debug_logging=logging)
    logged, printed = capfd.readouterr()
    assert name in (logged if logging else printed)


def test_the_cold_temperature_is_a_parameter_unless_it_is_an_input():
    master = Master(built("python"), **{"temperatures.cold_temp_c": 15})
    master.step(365 * 86400)
    assert master.get("energy_kwh") == pytest.approx([73 * 30 * 1.163], rel=1e-5)
    assert "temperatures.cold_temp_c" not in Master(built("python", inputs=True)).variables


def test_a_calendar_is_good_for_the_years_looked_up(capfd):
    path = built("python", "office", year=2027, **{"calendar.country": "DE"})
    master = Master(path, year=2029, communication_step_s=86400)
    assert master.record([86400], "flow_l_per_h")[0].astype(bool).tolist() == [False, True]
    with pytest.raises(FMICallException):
        Master(path, year=2050)
    assert "2027 to 2037" in capfd.readouterr().out


HOST = """
import gc, importlib.abc, sys

class Absent(importlib.abc.MetaPathFinder):
    def find_spec(self, name, *_):
        if name.partition(".")[0] in ("dhw_fmu", "pythonfmu", "holidays", "zoneinfo", "pandas"):
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, Absent())
import fmpy

def start(path):
    fmu = fmpy.instantiate_fmu(fmpy.extract(path), fmpy.read_model_description(path))
    fmu.setReal([14], [365 * 86400])
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    return fmu

for _ in range(15):
    fmus = [start(path) for path in ("a.fmu", "a.fmu", "b.fmu")]
    print(*(round(fmu.getReal([1])[0] * 8760) for fmu in fmus))
    for fmu in fmus:
        fmu.doStep(0, 365 * 86400)
    for fmu in fmus:
        fmu.terminate()
        fmu.freeInstance()
    gc.collect()
"""


@pytest.mark.slow
def test_instances_fmus_and_runs_share_a_process_without_our_package():
    saved("people.csv", "people\n" + "1\n0\n" * 12)
    place = {"year": 2027, "calendar": {"country": "DE", "time_zone": "Europe/Berlin"}}
    built("python", name="a.fmu")
    built("python", "office", "b.fmu", occupancy={"file": "people.csv", "step_s": 3600}, **place)
    Path("people.csv").unlink()
    scratch = {"TMPDIR": str(Path.cwd())}
    assert python("-c", HOST, env=scratch).splitlines() == ["73000 73000 146000"] * 15
    with zipfile.ZipFile("b.fmu") as archive:
        assert not any(
            Path.cwd().name.encode() in archive.read(name) for name in archive.namelist()
        )
