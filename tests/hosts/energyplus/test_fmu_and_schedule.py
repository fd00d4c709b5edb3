"""The real EnergyPlus, with the FMU and with Schedule:File."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import NASTY_NAME, ROOT
from helpers.needs import package_folder
from helpers.processes import python
from helpers.profiles import made

from dhw_fmu import Profile, build_fmu, read_profile, write_profile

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
        idf, count = re.subn(
            rf"(?m)^ +[^,;\n]*([,;] +!- {re.escape(name)})$", rf"    {value}\1", idf
        )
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
    """What EnergyPlus drew, from the flows that it used. The FMU's own total is never read."""
    return outputs["Water Use Equipment Total Volume", every] * 1000


def test_the_example_holds_the_objects_that_we_write():
    build_fmu(path="dhw_fmi1.fmu", fmi=1)
    assert Path("dhw_fmi1_import.idf").read_text() == EXAMPLE_OBJECTS


@pytest.mark.slow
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


@pytest.mark.slow
def test_the_fmus_temperatures_reach_energyplus():
    profile = made(
        name=NASTY_NAME, categories__shower__tap_temp_c=38, temperatures__cold_amplitude_k=5
    )
    build_fmu(profile, "dhw_fmi1.fmu", fmi=1)
    outputs = simulate(BUILDING + Path("dhw_fmi1_import.idf").read_text(encoding="utf-8"))
    heat_kwh = outputs["Water Use Equipment Heating Energy", "RunPeriod"][0] / 3.6e6
    assert heat_kwh == pytest.approx(profile.energy_kwh, rel=0.005)


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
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


def hourly(run_periods, objects):
    """The example's building at one step an hour, with other run periods and objects."""
    building = with_fields(BUILDING, {"Number of Timesteps per Hour": 1})
    building = re.sub(r"RunPeriod,\n[^;]*;", run_periods, building)
    return f"{building}{objects}Output:Variable, *, Site Day Type Index, Daily;\n"


def objects_of(profile, way):
    if way == "schedule":
        return write_profile(profile, "dhw_fmi1.csv", "energyplus")[1].read_text()
    build_fmu(profile, "dhw_fmi1.fmu", fmi=1)
    return Path("dhw_fmi1_import.idf").read_text()


def daily_litres(outputs):
    return litres(outputs).reshape(-1, 24).sum(axis=1)


def closed_on_weekends_only(outputs):
    weekend = np.isin(outputs["Site Day Type Index", "Daily"], (1, 7))  # Sunday is 1
    return np.array_equal(daily_litres(outputs) == 0, weekend)


@pytest.mark.slow
@pytest.mark.parametrize("way", ["schedule", "fmu"])
@pytest.mark.parametrize(
    "dates",
    [
        {"year": 2028, "days": 365},
        {"year": 2027, "start_day": 182},
        {"year": 2027, "days": 366},
        {"year": 2028, "start_day": 182, "days": 30},
        {"start_day": 300, "days": 100},
    ],
    ids=str,
)
def test_an_office_is_closed_on_energypluss_weekends_in_the_run_periods_that_we_name(way, dates):
    profile = made("office", step_s=3600, **dates)
    objects = objects_of(profile, way)
    periods = re.findall(r"(?m)^! +(RunPeriod,.*;)$", objects)
    assert periods
    for period in periods:
        first_year, last_year = map(int, re.findall(r"\d{4}", period))
        leap = first_year % 4 == 0 or last_year % 4 == 0
        outputs = simulate(hourly(period, objects), leap_weather() if leap else None)
        assert closed_on_weekends_only(outputs)
        played = profile if way == "fmu" or profile.start_day == 1 else read_profile("dhw_fmi1.csv")
        assert litres(outputs)[1:] == pytest.approx(played.flow_l_per_h[1:], abs=1e-6)


@pytest.mark.parametrize("way", ["schedule", "fmu"])
def test_a_leap_year_needs_weather_with_a_leap_day_as_the_objects_say(way):
    objects = objects_of(made("office", year=2028, step_s=3600), way)
    idf = hourly("RunPeriod, March, 3, 1, 2028, 3, 14, 2028;", objects)
    if way == "schedule":  # which follows the dates, while the weekdays close up over the gap
        idf = idf.replace("March, 3, 1,", "March, 2, 20,")
    assert "29 February" in objects
    assert closed_on_weekends_only(simulate(idf, leap_weather()))
    assert not closed_on_weekends_only(simulate(idf))


WEEK = "RunPeriod, Week, 1, 1, 2018, 1, 7, 2018;"


def test_the_first_step_of_a_run_with_the_fmu_repeats_the_last_of_the_warm_up():
    objects = objects_of(Profile(np.arange(1, 7 * 24 + 1), 3600), "fmu")
    assert litres(simulate(hourly(WEEK, objects)))[:3] == pytest.approx([24, 2, 3])


@pytest.mark.parametrize("way", ["schedule", "fmu"])
def test_with_an_fmu_a_meter_carries_the_warm_up_and_a_variable_does_not(way):
    lamp = """Lights, Lamp, Living, dhw_fmi1 Supply Temperature, LightingLevel, 10;
        Output:Meter, InteriorLights:Electricity, Hourly;
        Output:Variable, *, Lights Electricity Energy, Hourly;"""
    outputs = simulate(hourly(WEEK, objects_of(made(step_s=3600), way) + lamp))
    week_j = 60 * 10 * 7 * 86400
    metered_j = sum(map(float, re.findall(r"(?m)^\d+,([\d.]+)$", Path("eplusout.mtr").read_text())))
    assert outputs["Lights Electricity Energy", "Hourly"].sum() == pytest.approx(week_j)
    assert metered_j > 1.1 * week_j if way == "fmu" else metered_j == pytest.approx(week_j)


@pytest.mark.parametrize(("way", "first_day"), [("schedule", 182), ("fmu", 0)])
def test_a_second_run_period_gets_its_own_draws_from_the_schedule_only(way, first_day):
    profile = made(step_s=3600)
    idf = hourly(WEEK + "RunPeriod, July, 7, 2, 2018, 7, 8, 2018;", objects_of(profile, way))
    expected = profile.flow_l_per_h[first_day * 24 :][: 7 * 24].sum()
    assert daily_litres(simulate(idf))[7:].sum() == pytest.approx(expected)


def test_autosizing_takes_the_peak_and_the_fmu_draws_nothing_on_design_days():
    profile = made(days=7)
    sizing = """Sizing:Plant, Hot Water, Heating, 60, 5;
        SizingPeriod:DesignDay, Winter, 1, 21, WinterDesignDay, -10, 0, , , Wetbulb, -10, , , , ,
            99000, 4, 270, No, No, No, ASHRAEClearSky, , , , , 0;"""
    fields = {
        "Do Plant Sizing Calculation": "Yes",
        "Run Simulation for Sizing Periods": "Yes",
        "Maximum Loop Flow Rate {m3/s}": "autosize",
    }
    outputs = simulate(with_fields(hourly(WEEK, objects_of(profile, "fmu") + sizing), fields))
    sized = re.search(r"Maximum Loop Flow Rate \[m3/s\], (\S+)", Path("eplusout.eio").read_text())
    assert float(sized[1]) * 3.6e6 == pytest.approx(profile.peak_l_per_h, rel=1e-5)
    assert litres(outputs, "RunPeriod") == pytest.approx([0, 1400], rel=1e-3)
