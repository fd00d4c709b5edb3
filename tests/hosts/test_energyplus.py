"""The real EnergyPlus, with the FMU and with Schedule:File."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import NASTY_NAME, ROOT, made, package_folder, python

from dhw_fmu import build_fmu, write_profile

EXAMPLE = (ROOT / "models/energyplus/house.idf").read_text()
BUILDING, EXAMPLE_OBJECTS = EXAMPLE.split("! HOT-WATER PROFILE\n")
RUN = """
import sys
from pyenergyplus.api import EnergyPlusAPI
api = EnergyPlusAPI()
sys.exit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[1:]))
"""


def weather():
    return next(package_folder("pyenergyplus").glob("data/weather/*Chicago*.epw"))


def with_fields(idf, fields):
    for name, value in fields.items():
        idf, count = re.subn(rf"(?m)^ +[^,;\n]*([,;] +!- {name})$", rf"    {value}\1", idf)
        assert count == 1
    return idf


def simulate(idf, epw=None):
    """The values of each output, by its name and frequency."""
    Path("in.idf").write_text(idf, encoding="utf-8")
    python("-c", RUN, "-w", epw or weather(), "in.idf")
    assert "0 Severe Errors; Elapsed" in Path("eplusout.err").read_text()
    head, _, body = Path("eplusout.eso").read_text().partition("End of Data Dictionary")
    names = {
        n: (name, every)
        for n, name, every in re.findall(r"(?m)^(\d+),\d+,[^,\n]+,(.*?) \[.*?\] !(\w+)", head)
    }
    values = {key: [] for key in names.values()}
    for number, value in re.findall(r"(?m)^(\d+),([^,\n]+)", body):
        if number in names:
            values[names[number]].append(float(value))
    return {key: np.array(series) for key, series in values.items()}


def litres(outputs, every="TimeStep"):
    return outputs["Water Use Equipment Total Volume", every] * 1000


def test_the_example_holds_the_objects_that_we_write():
    build_fmu(path="dhw_fmi1.fmu", fmi=1)
    assert Path("dhw_fmi1_import.idf").read_text() == EXAMPLE_OBJECTS


@pytest.mark.parametrize(
    ("steps_an_hour", "month", "first_day"), [(4, 1, 0), (6, 1, 0), (60, 1, 0), (6, 3, 59)]
)
def test_the_fmu_gives_every_litre_with_no_lag(year, steps_an_hour, month, first_day):
    build_fmu(path="dhw_fmi1.fmu", fmi=1)
    outputs = simulate(
        with_fields(EXAMPLE, {"Number of Timesteps per Hour": steps_an_hour, "Begin Month": month})
    )
    expected = (
        year.flow_l_per_h[first_day * 1440 :].reshape(-1, 60 // steps_an_hour).sum(axis=1) / 60
    )
    assert np.allclose(litres(outputs)[1:], expected[1:], rtol=0, atol=1e-6)
    assert litres(outputs, "RunPeriod") == pytest.approx([expected.sum()], rel=1e-4)
    net_j = sum(
        outputs[f"Water Heater {name} Energy", "RunPeriod"][0] for name in ("Heating", "Heat Loss")
    )
    # EnergyPlus takes 4180 J/(kg K) where we take 4186.8.
    assert net_j / 3.6e6 == pytest.approx(expected.sum() * 35 * 1.163 / 1000, rel=0.005)


def test_the_fmus_temperatures_reach_energyplus():
    profile = made(
        name=NASTY_NAME, categories__shower__tap_temp_c=38, temperatures__cold_amplitude_k=5
    )
    build_fmu(profile, "dhw_fmi1.fmu", fmi=1)
    outputs = simulate(BUILDING + Path("dhw_fmi1_import.idf").read_text(encoding="utf-8"))
    heat_kwh = outputs["Water Use Equipment Heating Energy", "RunPeriod"][0] / 3.6e6
    assert heat_kwh == pytest.approx(profile.energy_kwh, rel=0.005)


def test_two_fmus_share_a_building(year):
    build_fmu(path="dhw_fmi1.fmu", fmi=1)
    build_fmu("rdp1", "flat_2.fmu", fmi=1)
    second = re.sub("ExternalInterface,[^;]*;", "", Path("flat_2_import.idf").read_text())
    outputs = simulate(EXAMPLE + second)
    assert sorted(litres(outputs, "RunPeriod")) == pytest.approx([36500, year.volume_l], rel=1e-4)


def leap_weather():
    lines = weather().read_text().replace("SAVINGS,No", "SAVINGS,Yes").splitlines()
    end = 8 + 59 * 24
    leap_day = [line.replace(",2,28,", ",2,29,", 1) for line in lines[end - 24 : end]]
    Path("leap.epw").write_text("\n".join([*lines[:end], *leap_day, *lines[end:], ""]))
    return "leap.epw"


@pytest.mark.parametrize(
    ("steps_an_hour", "year", "step_s"),
    [(4, 2027, 60), (60, 2027, 60), (4, 2028, 60), (4, 2027, 3600), (4, 2027, 360)],
)
def test_the_schedule_gives_every_litre_at_its_time_with_daylight_saving_on(
    steps_an_hour, year, step_s
):
    profile = made(
        name=NASTY_NAME,
        year=year,
        step_s=step_s,
        calendar__time_zone="Europe/Berlin",
        temperatures__cold_amplitude_k=5,
    )
    _, objects = write_profile(profile, "dhw_fmi1.csv", "energyplus")
    fields = {
        "Number of Timesteps per Hour": steps_an_hour,
        "Begin Year": year,
        "End Year": year,
        "Day of Week for Start Day": "",
    }
    idf = with_fields(BUILDING, fields) + objects.read_text(encoding="utf-8")
    idf += "RunPeriodControl:DaylightSavingTime, Last Sunday in March, Last Sunday in October;\n"
    idf += "Output:Variable, *, Site Daylight Saving Time Status, Daily;\n"
    outputs = simulate(idf, leap_weather() if year == 2028 else None)
    expected = profile.resample(3600 // steps_an_hour).flow_l_per_h / steps_an_hour
    assert outputs["Site Daylight Saving Time Status", "Daily"][180] == 1
    assert np.allclose(litres(outputs), expected, rtol=0, atol=1e-6)
    assert litres(outputs, "RunPeriod") == pytest.approx([profile.volume_l], rel=1e-4)
    assert expected[litres(outputs).argmax()] == expected.max()


def test_mains_temperatures_from_a_weather_file_match_energyplus():
    profile = made(step_s=3600, temperatures__epw_file=weather())
    _, objects = write_profile(profile, "dhw_fmi1.csv", "energyplus")
    idf = (
        BUILDING + objects.read_text() + "Site:WaterMainsTemperature, CorrelationFromWeatherFile;\n"
    )
    outputs = simulate(idf + "Output:Variable, *, Site Mains Water Temperature, Daily;\n")
    assert profile.cold_temp_c[::24] == pytest.approx(
        outputs["Site Mains Water Temperature", "Daily"], abs=0.001
    )
