"""The Modelica package in the real OpenModelica. The solver itself sums the flows."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers.files import NASTY_NAME, ROOT, saved
from helpers.needs import program
from helpers.openmodelica import DAY_S, compiled, library
from helpers.processes import run
from helpers.profiles import made

from dhw_fmu import write_modelica, write_profile
from dhw_fmu.fmu.variables import c_header
from dhw_fmu.hosts.modelica import binaries

pytestmark = pytest.mark.openmodelica
YEAR_S = 365 * DAY_S
J_PER_KWH = 3.6e6
CP_SHARE = 4184 / 4186.8  # the heat capacity of these media, against ours

SUMS = """
model Sums
  DHW.Demand demand(seedFromName=false);
  Real litres(start=0, fixed=true), kwh(start=0, fixed=true), circulation(start=0, fixed=true);
equation
  der(litres) = 1000*demand.V_flow;
  der(kwh) = demand.Q_flow/3.6e6;
  der(circulation) = demand.QCirculation_flow/3.6e6;
end Sums;
"""
TAPPED = """
model Tapped
  package Medium = {medium};
  parameter Real TSupply = 333.15;
  DHW.Tap tap(redeclare package Medium = Medium, seedFromName=false);
  Modelica.Fluid.Sources.Boundary_pT hot(redeclare package Medium = Medium, T=TSupply, nPorts=1);
  Modelica.Fluid.Sources.Boundary_pT cold(redeclare package Medium = Medium, nPorts=1);
  inner Modelica.Fluid.System system;
  Real kg(start=0, fixed=true), joules(start=0, fixed=true, nominal=1e6);
equation
  connect(hot.ports[1], tap.port_a);
  connect(tap.port_b, cold.ports[1]);
  der(kg) = cold.ports[1].m_flow;
  der(joules) = -hot.ports[1].m_flow*(hot.ports[1].h_outflow - inStream(cold.ports[1].h_outflow));
end Tapped;
"""


@pytest.fixture(scope="module")
def package(tmp_path_factory, year):
    """Written in one place, and then moved."""
    folder = tmp_path_factory.mktemp("package")
    write_modelica(year, folder / "DHW")
    (folder / "Jürgens Modelle (1)").mkdir()
    return Path(shutil.move(folder / "DHW", folder / "Jürgens Modelle (1)")) / "package.mo"


@pytest.fixture(scope="module")
def sums(package, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sums")
    return compiled("Sums", SUMS, load=[package], variables="litres|kwh|circulation", folder=folder)


@pytest.mark.parametrize("solver", ["dassl", "cvode"])
@pytest.mark.parametrize("start_day", [0, 100, -7])
def test_the_solver_gets_every_litre_from_any_start(sums, year, solver, start_day):
    result = sums.run(start_day * DAY_S, (start_day + 365) * DAY_S, solver=solver, step_s=DAY_S)
    from_start = np.roll(year.flow_l_per_h, -start_day * 1440)
    litres_by_day = from_start.reshape(365, -1).sum(axis=1).cumsum() / 60
    assert result["litres"][1:366] == pytest.approx(litres_by_day, rel=1e-4)
    assert result["kwh"][-1] == pytest.approx(year.energy_kwh, rel=1e-4)
    assert result["circulation"][-1] == 0


def test_a_longer_step_gives_the_same_litres_for_a_tenth_of_the_events(sums):
    events = {}
    for step_s in (60, 900):
        given = {"demand.households": 100, "demand.step": step_s}
        result = sums.run(parameters=given)
        assert result["litres"][-1] == pytest.approx(100 * 73000, rel=1e-4)
        events[step_s] = result.events
    assert events[900] <= 365 * 96 < events[60] / 9


def test_a_bad_parameter_stops_the_simulation_with_our_message(sums):
    log = sums.failure(parameters={"demand.households": 0})
    assert "Sums.demand: households must be a whole number from 1 to 1000000, not 0." in log


def test_the_preset_can_be_changed_without_compiling(sums):
    result = sums.run(0, 7 * DAY_S, parameters={"demand.preset": 2})
    assert "warning" not in result.log
    assert result["litres"][-1] == pytest.approx(week_l(made("flats", households=1)), rel=1e-6)


def week_l(profile):
    return profile.flow_l_per_h[: 7 * 1440].sum() / 60


def test_so_can_the_temperatures(sums):
    dialog = {"use_TTapSet": True, "TTapSet": 313.15, "use_TColdSet": True, "TColdSet": 288.15}
    result = sums.run(parameters={f"demand.{name}": value for name, value in dialog.items()})
    assert result["kwh"][-1] == pytest.approx(73000 * 25 * 1.163e-3, rel=1e-4)


def test_the_cold_water_follows_its_input(package, year):
    source = TAPPED.format(medium="Modelica.Media.Water.ConstantPropertyLiquidWater")
    source += """
    model Fed
      extends Tapped(tap(use_TCold_in=true));
      parameter Real T0 = 278.15;
      Real kwh(start=0, fixed=true), supplied(start=0, fixed=true);
    equation
      tap.TCold_in = T0 + 10*time/604800;
      der(kwh) = tap.demand.Q_flow/3.6e6;
      der(supplied) = tap.demand.mSupply_flow;
    end Fed;
    """
    fed = compiled("Fed", source, load=[package])
    end = {name: values[-1] for name, values in fed.run(0, 7 * DAY_S, tolerance=1e-6).items()}
    litres = year.flow_l_per_h[: 7 * 1440] / 60
    cold_c = 5 + 10 * (np.arange(7 * 1440) + 0.5) / (7 * 1440)
    assert end["kwh"] == pytest.approx(litres @ (45 - cold_c) * 1.163e-3, rel=1e-4)
    assert end["joules"] == pytest.approx(litres @ (45 - cold_c) * 4184, rel=1e-4)
    for kg in (end["kg"], end["supplied"]):
        assert kg == pytest.approx(litres @ ((45 - cold_c) / (60 - cold_c)), rel=1e-4)
    assert "10 degC is 283.15 K" in fed.failure(parameters={"T0": 10})


def test_a_model_can_wait_for_a_change_of_any_output(package, year):
    source = """
    model Counting
      DHW.Demand demand(seedFromName=false);
      Integer changes(start=0, fixed=true);
    equation
      when change(demand.Q_flow) or change(demand.mSupply_flow) or change(demand.TCold) then
        changes = pre(changes) + 1;
      end when;
    end Counting;
    """
    result = compiled("Counting", source, load=[package]).run(0, 7 * DAY_S)
    assert result["changes"][-1] == np.count_nonzero(np.diff(year.flow_l_per_h[: 7 * 1440]))


def test_a_hotel_is_no_household():
    write_modelica(made("hotel", days=7), Path("DHW"))
    model = compiled("Sums", SUMS, load=["DHW/package.mo"])
    assert "1 building, 5 600 l/day" in model.run(0, DAY_S).log
    assert "1 household, " in model.run(0, DAY_S, parameters={"demand.preset": 2}).log


def test_copies_differ_also_in_an_array_and_a_variant_of_the_model_keeps_their_years(package):
    source = """
    package Study
      model Base
        DHW.Demand one, two, row[2];
        DHW.Demand same(seedFromName=false), again(seedFromName=false);
      end Base;
      model Variant extends Base; end Variant;
    end Study;
    """
    base, variant = (
        compiled(f"Study.{name}", source, load=[package], folder=name).run(0, 7 * DAY_S, step_s=60)
        for name in ("Base", "Variant")
    )
    names = [f"{name}.V_flow" for name in ("one", "two", "row[1]", "row[2]", "same", "again")]
    assert len({base[name].tobytes() for name in names}) == 5
    assert np.array_equal(base["same.V_flow"], base["again.V_flow"])
    assert all(np.array_equal(base[name], variant[name]) for name in names)


def test_the_water_heater_example_taps_the_year_of_generate(package, year):
    example = compiled("DHW.Examples.WaterHeater", load=[package], variables="tapped|tap.E.*")
    result = example.run(tolerance=1e-6)
    assert result["tapped"][-1] == pytest.approx(73, rel=1e-4)
    delivered, unmet = result["tap.EDelivered"][-1], result["tap.EUnmet"][-1]
    assert delivered + unmet == pytest.approx(year.energy_kwh * J_PER_KWH * CP_SHARE, rel=1e-4)
    assert 0 < unmet < 0.02 * delivered


def test_the_block_of_flats_example_balances_its_heat(package):
    source = """
    model Balance
      extends DHW.Examples.BlockOfFlats;
      Real heated(start=0, fixed=true, nominal=1e6);
    equation
      der(heated) = heater.Q_flow;
    end Balance;
    """
    example = compiled(
        "Balance", source, load=[package], variables="heated|tapped|.*st.E.*|store.U"
    )
    result = example.run(0, 28 * DAY_S, tolerance=1e-6)
    seeds = re.findall(r"12 households, .* seed (\d+)", result.log)
    years = [made("flats", households=12, seed=int(seed)) for seed in set(seeds)]
    assert len(years) == 2
    litres = sum(year.flow_l_per_h[: 28 * 1440].sum() / 60 for year in years)
    assert result["tapped"][-1] * 1000 == pytest.approx(litres, rel=1e-4)
    delivered = result["east.EDelivered"][-1] + result["west.EDelivered"][-1]
    stored = result["store.U"][-1] - result["store.U"][0]
    circulated = 24 * 100 * 28 * DAY_S
    assert result["heated"][-1] == pytest.approx(delivered + stored + circulated, rel=1e-4)
    assert result["east.EUnmet"][-1] < 0.01 * delivered


def test_the_tap_mixes_each_draw_at_its_own_temperature_whatever_the_supply():
    settings = {"days": 28, "step_s": 900, "name": NASTY_NAME, "categories__shower__tap_temp_c": 38}
    write_modelica(profile := made(**settings), Path("DHW"))
    source = TAPPED.format(medium="Modelica.Media.Water.ConstantPropertyLiquidWater")
    tapped = compiled("Tapped", source, load=["DHW/package.mo"])
    demand_j = profile.energy_kwh * J_PER_KWH * CP_SHARE
    parts = [(tap.flow_l_per_h.sum() / 4, tap.tap_temp_c) for tap in profile.tap_flows]
    for supply_c in (60, 45, 41, 30, 10, 5):
        result = tapped.run(0, 28 * DAY_S, parameters={"TSupply": supply_c + 273.15})
        end = {name: values[-1] for name, values in result.items()}
        kg = sum(litres * (tap_c - 10) / (max(supply_c, tap_c) - 10) for litres, tap_c in parts)
        lacking = sum(litres * max(0, tap_c - supply_c) for litres, tap_c in parts)
        assert end["kg"] == pytest.approx(kg, rel=1e-4)
        assert end["tap.EUnmet"] == pytest.approx(4184 * lacking, abs=1e-4 * demand_j)
        assert end["tap.EDelivered"] + end["tap.EUnmet"] == pytest.approx(demand_j, rel=1e-4)
        assert end["tap.EDelivered"] == pytest.approx(end["joules"], abs=1e-4 * demand_j)
        assert result["tap.port_a.m_flow"].min() == 0


def test_the_valves_stay_quick_at_a_loose_tolerance_in_a_later_year(package):
    """The supply warms by 20 K within each minute, which slow valves would not follow."""
    source = TAPPED.format(medium="Modelica.Media.Water.ConstantPropertyLiquidWater")
    source = source.replace("T=TSupply", "use_T_in=true, T_in=TSupply + mod(time, 60)/3")
    model = compiled("Tapped", source, load=[package], variables="tap.(QDel|demand.Q_).*")
    result = model.run(4 * YEAR_S, 4 * YEAR_S + DAY_S, tolerance=1e-2, step_s=20)
    in_mid_minute = result["time"] % 60 == 40
    given_w, wanted_w = result["tap.QDelivered_flow"], result["tap.demand.Q_flow"]
    assert given_w[in_mid_minute] == pytest.approx(wanted_w[in_mid_minute], rel=0.05)


def test_the_tap_takes_real_water(package, year):
    source = TAPPED.format(medium="Modelica.Media.Water.StandardWater")
    result = compiled("Tapped", source, load=[package]).run(0, 7 * DAY_S)
    litres = year.flow_l_per_h[: 7 * 1440].sum() / 60
    # Steam tables at 1 atm: 42.12 kJ/kg at 10 degC, 188.52 at 45 and 251.22 at 60.
    assert result["tap.EDelivered"][-1] == pytest.approx(litres * 146.40e3, rel=1e-3)
    assert result["kg"][-1] == pytest.approx(litres * 146.40 / 209.10, rel=1e-3)


def test_packages_of_one_version_and_of_another_work_in_one_model(monkeypatch):
    write_modelica(made(days=7, daily_volume_l=100), Path("First"))
    write_modelica(made("eu-l", days=7), Path("Second"))
    monkeypatch.setattr(binaries, "library_name", lambda: "dhw_fmu_older")
    write_modelica(made(days=7, daily_volume_l=300), Path("Older"))
    saved("variables.h", c_header())
    folders = ("platform", "method", "player", "modelica")
    sources = [path for name in folders for path in ROOT.glob(f"dhw_fmu/native/{name}/*.c")]
    flags = ["-shared", "-fPIC", "-fvisibility=hidden", "-I.", "-DDHW_LIBRARY=dhw_fmu_older"]
    run(
        program("cc"), *flags, *sources, "-o", "Older/Resources/Library/linux64/libdhw_fmu_older.so"
    )
    source = """
    model Three
      First.Demand a; Second.Demand b; Older.Demand c;
      Real litres[3](each start=0, each fixed=true);
    equation
      der(litres) = 1000*{a.V_flow, b.V_flow, c.V_flow};
    end Three;
    """
    packages = [f"{name}/package.mo" for name in ("First", "Second", "Older")]
    result = compiled("Three", source, load=packages).run(0, 7 * DAY_S)
    litres = [result[f"litres[{place}]"][-1] for place in (1, 2, 3)]
    assert litres == pytest.approx([700, made("eu-l", days=7).volume_l, 2100], rel=1e-4)


def test_a_package_works_inside_the_users_own_library():
    saved(
        "Project/package.mo",
        'package Project annotation(uses(Modelica(version="4.0.0"))); end Project;',
    )
    saved("Project/Loads/package.mo", "within Project; package Loads end Loads;")
    write_modelica(made(days=7), Path("Project/Loads/DHW"))
    example = compiled("Project.Loads.DHW.Examples.WaterHeater", load=["Project/package.mo"])
    assert example.run(0, 7 * DAY_S)["tapped"][-1] == pytest.approx(1.4, rel=1e-4)


def test_the_example_with_a_table_taps_the_year(year):
    block, _ = write_profile(year, "HouseDHW.mo")
    example = compiled("WaterHeater", load=[block, ROOT / "models/modelica/WaterHeater.mo"])
    for solver in ("dassl", "cvode"):
        assert example.run(solver=solver)["tapped"][-1] == pytest.approx(73, rel=1e-4)


def test_at_a_loose_tolerance_the_table_is_right_or_stops(year):
    """At 0.01 and late in the year, CombiTimeTable stays in one row: eight times the litres."""
    block, _ = write_profile(year, "House.mo")
    source = SUMS.replace("DHW.Demand demand(seedFromName=false)", "House demand")
    model = compiled("Sums", source, load=[block], variables="litres")
    for day, tolerance in [(0, 1e-2), (350, 1e-4), (350, 5e-3)]:
        result = model.run(day * DAY_S, (day + 7) * DAY_S, tolerance=tolerance)
        litres = year.flow_l_per_h[day * 1440 : (day + 7) * 1440].sum() / 60
        assert result["litres"][-1] == pytest.approx(litres, rel=1e-4)
    for solver in ("dassl", "cvode"):
        log = model.failure(350 * DAY_S, 357 * DAY_S, solver=solver, tolerance=1e-2)
        assert "Choose a smaller tolerance" in log


def snippet(name, needs):
    """The guide's model of that name, and the script that loads its library."""
    return (ROOT / f"models/modelica/{name}.mo").read_text(encoding="utf-8"), library(needs)


def week_j(log, preset="flats"):
    """The heat of the first week of the one copy that the log names."""
    ((households, seed),) = set(re.findall(r"(\d+) households?, .* seed (\d+)", log))
    profile = made(preset, households=int(households), seed=int(seed))
    return profile.heat_flow_w[: 7 * 1440].sum() * 60 * CP_SHARE


def test_the_guides_model_for_buildings_heats_the_demand(package):
    source, before = snippet("FlatsInBuildings", "Buildings")
    source += """
    model Summed
      extends FlatsInBuildings;
      Real joules(start=0, fixed=true, nominal=1e6);
    equation
      der(joules) = heater.Q_flow;
    end Summed;
    """
    model = compiled("Summed", source, load=[package], before=before, variables="joules")
    result = model.run(0, 7 * DAY_S, tolerance=1e-6)
    assert result["joules"][-1] == pytest.approx(week_j(result.log), rel=1e-3)


def test_the_guides_model_for_ideas_delivers_the_demand(package):
    source, before = snippet("FlatsInIDEAS", "IDEAS")
    model = compiled("FlatsInIDEAS", source, load=[package], before=before, variables="tap.E.*")
    result = model.run(0, 7 * DAY_S, tolerance=1e-6)
    assert result["tap.EDelivered"][-1] == pytest.approx(week_j(result.log), rel=1e-4)


def test_the_guides_subsystem_for_besmod_takes_the_demand_from_a_store(package):
    source, before = snippet("DrawsForBESMod", "BESMod")
    source += """
    model House
      package Medium = IBPSA.Media.Water;
      DrawsForBESMod DHW(
        redeclare package Medium = Medium, use_openModelica=true, subsystemDisabled=false,
        TDHW_nominal=323.15, TDHWCold_nominal=283.15);
      IBPSA.Fluid.MixingVolumes.MixingVolume store(
        redeclare package Medium = Medium, m_flow_nominal=0.3, V=20, T_start=333.15, nPorts=2);
    equation
      connect(store.ports[1], DHW.port_a);
      connect(DHW.port_b, store.ports[2]);
    end House;
    """
    model = compiled("House", source, load=[package], before=before, variables="store.T|.*integral")
    result = model.run(0, 7 * DAY_S, tolerance=1e-6)
    demand_j = week_j(result.log, "single-family")
    assert result["DHW.heat.KPI.integral"][-1] == pytest.approx(demand_j, rel=1e-4)
    cooled_k = 333.15 - result["store.T"][-1]
    assert cooled_k * 20 * 995.586 * 4184 == pytest.approx(demand_j, rel=1e-3)
