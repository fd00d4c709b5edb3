"""The real OCHRE. It needs NumPy 1, so it lives in its own environment, found by its command."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers.needs import program
from helpers.processes import run
from helpers.profiles import made

from dhw_fmu import read_profile, write_profile

HEATER = """
import datetime, json, os, sys
from ochre import ElectricResistanceWaterHeater

heater = ElectricResistanceWaterHeater(
    start_time=datetime.datetime(2027, 7, 1),
    time_res=datetime.timedelta(minutes=1),
    duration=datetime.timedelta(days=3),
    schedule_file=os.path.abspath("a.csv"),
    verbosity=9,
    save_results=False,
    water_nodes=12,
    **{
        "Setpoint Temperature (C)": 60,
        "Tank Volume (L)": 1000,
        "Tank Height (m)": 2,
        "UA (W/K)": 2,
        "Capacity (W)": 20000,
        "Mixed Delivery Temperature (C)": float(sys.argv[1]),
    },
)
print(json.dumps(heater.simulate()["Hot Water Delivered (W)"].tolist()))
"""
DWELLING = """
import datetime, json, os
from ochre.utils import default_input_path, load_hpxml, load_schedule

given = {
    "start_time": datetime.datetime(2027, 7, 1),
    "time_res": datetime.timedelta(minutes=15),
    "duration": datetime.timedelta(days=7),
    "hpxml_file": os.path.join(default_input_path, "Input Files", "bldg0112631-up00.xml"),
    "hpxml_schedule_file": os.path.abspath("a.csv"),
    "weather_file": os.path.join(
        default_input_path, "Weather", "USA_CO_Denver.Intl.AP.725650_TMY3.epw"
    ),
}
properties, _ = load_hpxml(**given)
schedule, _ = load_schedule(properties, **given)
daily_l = properties["equipment"]["Water Heating"]["Fixture Average Water Draw (L/day)"]
print(json.dumps([daily_l, schedule["Water Heating (L/min)"].tolist()]))
"""


def in_ochre(script, *arguments):
    python = Path(program("ochre")).resolve().with_name("python")
    return json.loads(run(python, "-c", script, *arguments).splitlines()[-1])


def test_a_heater_delivers_the_profiles_heat_at_the_temperature_in_the_note(cli):
    settings = {"year": 2027, "start_day": 182, "days": 3, "temperatures.cold_temp_c": 7}
    options = [f"--set={key}={value}" for key, value in settings.items()]
    said = cli("generate", "-o", "a.csv", "--format", "ochre", *options).err
    heat_w = np.array(in_ochre(HEATER, re.search(r'\(C\)": ([\d.]+)', said)[1]))
    # OCHRE takes 4183 J/(kg K) where we take 4186.8.
    assert heat_w * 4186.8 / 4183 == pytest.approx(made(**settings).heat_flow_w, rel=1e-4)


def test_a_dwelling_takes_our_timing_and_its_own_volume():
    profile = made(year=2027, step_s=300)
    write_profile(profile, "a.csv", "hpxml")
    daily_l, l_per_min = in_ochre(DWELLING)
    expected = profile.resample(900).flow_l_per_h[181 * 96 : 188 * 96] / 60 * daily_l / 200
    assert l_per_min == pytest.approx(expected)


def test_the_heaters_file_reads_back():
    profile = made(
        year=2027, days=3, categories__shower__tap_temp_c=38, temperatures__cold_temp_c=7
    )
    again = read_profile(write_profile(profile, "a.csv", "ochre")[0])
    assert (again.year, again.step_s) == (2027, 60)
    assert again.heat_flow_w == pytest.approx(profile.heat_flow_w)
    assert pd.read_csv("a.csv")["Water Heating (L/min)"].sum() == pytest.approx(600)
