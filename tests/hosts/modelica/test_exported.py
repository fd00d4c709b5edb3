"""Models with our blocks, exported from OpenModelica as co-simulation FMUs and run in FMPy."""

import subprocess
import sys
from pathlib import Path

import fmpy
import numpy as np
import pytest
from helpers.openmodelica import DAY_S, compiled, exported

from dhw_fmu import write_modelica, write_profile

pytestmark = pytest.mark.openmodelica
DAYS = 14
CP_SHARE = 4184 / 4186.8  # the heat capacity of the medium, against ours
BLOCK = """
model Summed
  {block};
  output Real litres(start=0, fixed=true), kwh(start=0, fixed=true);
equation
  der(litres) = 1000*demand.V_flow;
  der(kwh) = demand.Q_flow/3.6e6;
end Summed;
"""
# The heat is what the heater has made, less what the store has kept.
STORE = """
model Summed
  extends DHW.Examples.WaterHeater(tap(sampled={sampled}), VStore=2);
  output Real litres = 1000*tapped, kwh = made - (store.U - U0)/3.6e6;
  Real made(start=0, fixed=true);
  parameter Real U0(fixed=false);
initial equation
  U0 = store.U;
equation
  der(made) = heater.Q_flow/3.6e6;
end Summed;
"""
SOURCES = {
    "Demand": BLOCK.format(block="DHW.Demand demand(seedFromName=false, sampled={sampled})"),
    "table": BLOCK.format(block="House demand(sampled={sampled})"),
    "Tap": STORE,
}
each_block = pytest.mark.parametrize("block", SOURCES)


def built(how, block, year, sampled):
    write_modelica(year, Path("DHW"))
    write_profile(year, "House.mo")
    source = SOURCES[block].format(sampled=str(sampled).lower())
    return how("Summed", source, load=["DHW/package.mo", "House.mo"], folder="model")


def assert_exact(end, block, year, start_day):
    litres = np.roll(year.flow_l_per_h, -start_day * 1440)[: DAYS * 1440].sum() / 60
    kwh = litres * 35 * 1.163e-3 * (CP_SHARE if block == "Tap" else 1)
    assert end["litres"][-1] == pytest.approx(litres, rel=1e-4)
    assert end["kwh"][-1] == pytest.approx(kwh, rel=1e-3 if block == "Tap" else 1e-4)


def stepped(fmu, step_s, start_day, days=DAYS):
    times = {"start_time": start_day * DAY_S, "stop_time": (start_day + days) * DAY_S}
    return fmpy.simulate_fmu(fmu, output_interval=step_s, validate=False, **times)


@each_block
def test_sampled_is_exact_at_any_step_and_from_any_start(block, year):
    fmu = built(exported, block, year, sampled=True)
    for step_s, start_day in [(60, 0), (900, 0), (3600, 0), (112, 0), (900, -7), (3600, 358)]:
        assert_exact(stepped(fmu, step_s, start_day), block, year, start_day)


@each_block
def test_without_it_the_result_is_exact_or_the_run_stops_with_the_remedy(block, year):
    fmu = built(exported, block, year, sampled=False)
    for step_s, start_day in [(30, 0), (60, 0), (60, 340)]:
        assert_exact(stepped(fmu, step_s, start_day), block, year, start_day)
    for step_s in (5, 6, 10):  # where the valves of Tap would swing, if they did not slow down
        given_w = np.diff(stepped(fmu, step_s, 0, days=1)["kwh"]) * 3.6e6 / step_s
        wanted_w = np.repeat(year.heat_flow_w[:1440], 60 // step_s)
        assert np.abs(given_w - wanted_w).sum() < 0.01 * wanted_w.sum()
    for step_s in (112, 900, 3600):
        # In a process of its own, as the FMU prints through the C library's buffer.
        command = [sys.executable, "-m", "fmpy", "simulate", fmu, "--stop-time", DAY_S]
        command += ["--output-interval", step_s, "--output-file", "out.csv"]
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        assert done.returncode != 0 and "set sampled = true" in done.stdout


@each_block
def test_sampled_changes_nothing_in_an_ordinary_simulation(block, year):
    model = built(compiled, block, year, sampled=True)
    for solver, start_day in [("dassl", 0), ("cvode", -7)]:
        span_s = (start_day * DAY_S, (start_day + DAYS) * DAY_S)
        assert_exact(model.run(*span_s, solver=solver, tolerance=1e-6), block, year, start_day)
