"""Tap in other people's plants. The heat is taken from the plant's components, not from Tap."""

import re
from pathlib import Path

import pytest
from helpers.openmodelica import DAY_S, compiled, library
from helpers.profiles import made

from dhw_fmu import write_modelica

pytestmark = pytest.mark.openmodelica
PLANTS = Path(__file__).with_name("Plants.mo")
CP_SHARE = 4184 / 4186.8  # the heat capacity of these media, against ours
# Each with the preset of its taps, and the library that it needs beside the Standard Library.
WARM_PLANTS = {
    "Hex": ("single-family", "Buildings"),
    "Station": ("single-family", "Buildings"),
    "Substation": ("flats", "Buildings"),
    "Circulation": ("flats", "Buildings"),
    "Instantaneous": ("single-family", "IDEAS"),
    "Stratified": ("flats", "IDEAS"),
    "Standard": ("single-family", "Modelica"),
}
RUNS = [(solver, tolerance) for solver in ("dassl", "cvode") for tolerance in (1e-6, 1e-4)]


def plant(name, needs, year):
    write_modelica(year, Path("DHW"))
    load, variables = ["DHW/package.mo", PLANTS], "plant_kwh|tap.E.*"
    return compiled(f"Plants.{name}", load=load, before=library(needs), variables=variables)


def weeks(model, preset):
    """For each solver and tolerance, the kWh of the plant, the two counters and the demand."""
    for solver, tolerance in RUNS:
        result = model.run(0, 7 * DAY_S, solver=solver, tolerance=tolerance)
        assert "steps are too long" not in result.log
        households = int(re.search(r"(\d+) households?, ", result.log)[1])
        heat_w = made(preset, households=households).heat_flow_w[: 7 * 1440]
        delivered, unmet = (result[f"tap.{name}"][-1] / 3.6e6 for name in ("EDelivered", "EUnmet"))
        yield result["plant_kwh"][-1], delivered, unmet, heat_w.sum() / 60_000 * CP_SHARE


@pytest.mark.parametrize("name", WARM_PLANTS)
def test_the_plant_gives_the_demand(name, year):
    preset, needs = WARM_PLANTS[name]
    for given, delivered, _, demand in weeks(plant(name, needs, year), preset):
        assert given == pytest.approx(demand, rel=0.005)
        assert delivered == pytest.approx(given, rel=0.001)


def test_what_a_cooled_pipe_does_not_give_is_counted_as_unmet(year):
    for given, delivered, unmet, demand in weeks(
        plant("DeadLeg", "Buildings", year), "single-family"
    ):
        assert unmet > 0.01 * demand
        assert given + unmet == pytest.approx(demand, rel=1e-4)
        assert delivered == pytest.approx(given, rel=1e-4)


def test_the_tap_makes_no_loop_with_a_supply_that_depends_on_its_flow(year):
    """The heater has no state, and gives nothing without a flow, so the valves must still open."""
    source = """
    model Throttled
      DHW.Tap tap(seedFromName=false);
      Modelica.Fluid.Sources.Boundary_ph hot(
        redeclare package Medium = Medium, use_h_in=true, nPorts=1);
      Modelica.Fluid.Sources.Boundary_pT cold(redeclare package Medium = Medium, nPorts=1);
      package Medium = Modelica.Media.Water.ConstantPropertyLiquidWater;
      inner Modelica.Fluid.System system;
      Real m = tap.port_a.m_flow, kwh(start=0, fixed=true);
      Real rise_k = min(1, m/1e-4)*(80 - 100*m);
    equation
      hot.h_in = 4184*(10 + rise_k);
      der(kwh) = m*4184*rise_k/3.6e6;
      connect(hot.ports[1], tap.port_a);
      connect(tap.port_b, cold.ports[1]);
    end Throttled;
    """
    write_modelica(year, Path("DHW"))
    model = compiled("Throttled", source, load=["DHW/package.mo"], variables="kwh")
    code = model.executable.with_name("simulation.c").read_text()
    assert "nNonLinearSystems = 0;" in code and "nLinearSystems = 0;" in code
    demand_kwh = year.heat_flow_w[: 7 * 1440].sum() / 60_000 * CP_SHARE
    assert model.run(0, 7 * DAY_S)["kwh"][-1] == pytest.approx(demand_kwh, rel=1e-3)
