"""What the real EnergyPlus makes of the models that dhw-fmu energyplus writes."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from helpers.needs import package_folder
from hosts.energyplus.block import BLOCK, LAUNDRY, WEEKS, edited, hourly_l, rows
from hosts.energyplus.plants import chicago

from validation import energyplus as engine

HEAT = "Water Use Equipment Heating Energy"


def simulated():
    weather = chicago()
    before = engine.simulate("old/in.idf", weather, "before")
    after = engine.simulate("new/out.idf", weather, "after")
    assert engine.new_severe_errors(before, after) == []
    return before, after


def test_energyplus_draws_each_run_periods_volume_and_the_taps_get_their_heat(convert):
    july = "RunPeriod, July, 7, 1, , 7, 7, , Thursday, No, No;"
    blank = "WaterUse:Equipment, Always Open, , 2e-5, , Tap Temperature, Store Temperature;"
    assert "design flow" in convert(WEEKS + july + blank).err
    before, after = simulated()
    assert len(before.litres) == 5
    for tap, smooth in before.litres.items():
        for period in np.split(np.arange(len(smooth)), [14 * 144]):
            assert after.litres[tap][period].sum() == pytest.approx(smooth[period].sum(), rel=5e-4)
        assert not after.litres[tap][smooth == 0].any()
        assert after.litres[tap].max() > 3 * smooth.max()
    assert after.total(HEAT) == pytest.approx(before.total(HEAT), rel=0.01)


@pytest.mark.slow
def test_a_model_follows_energypluss_weekdays_holidays_and_summer_time(convert):
    more = """RunPeriod, July, 7, 1, , 7, 14, , Friday, No, No;
        RunPeriodControl:SpecialDays, Feast, 7/5, 1, Holiday;"""
    convert(WEEKS + more, "--model", "office", "--tap", LAUNDRY)
    before, after = simulated()
    smooth, drawn = (
        run.series[engine.VOLUMES[0]]["LAUNDRY"].reshape(-1, 24, 6).sum(axis=2)
        for run in (before, after)
    )
    assert np.array_equal(smooth.any(axis=1), drawn.any(axis=1)) and not drawn[14 + 4].any()
    first_hours = [np.flatnonzero(days.sum(axis=0))[0] for days in (drawn[:6], drawn[7:])]
    assert first_hours[0] >= 6 and first_hours[1] == 5  # the office opens at 06:00


def test_the_first_step_after_the_warm_up_has_its_draws(convert):
    convert(WEEKS + "WaterUse:Equipment, Always Open, , 1e-3;", "--tap", "Always Open")
    drawn = simulated()[1].series[engine.VOLUMES[0]]["ALWAYS OPEN"] * 1000
    assert drawn[:12].reshape(2, 6).sum(axis=1) == pytest.approx(hourly_l()["Always Open"][78, :2])


AUTOSIZED_TANKS = (
    *("Store, 0.5, Store Temperature, 2, 90, Cycle, 20000",),
    *("Store, autosize, Store Temperature, 2, 90, Cycle, autosize",),
    *("Heater, 0.08, Store Temperature, 2, 90, Cycle, 3000",),
    *("Heater, 0.08, Store Temperature, 2, 90, Cycle, autosize",),
    "Sizing:Plant,",
    """WaterHeater:Sizing, Store, PeakDraw, 3, 1, 1;
       WaterHeater:Sizing, Shop Heater, PeakDraw, 10, 1; Sizing:Plant,""",
)
COOLED_ZONE = (
    "SimulationControl, No, No, Yes, No,",
    """Sizing:Zone, Upper Floors, , 14, , , 40, , 0.008, 0.008;
       ZoneControl:Thermostat, Stat, Upper Floors, Dual, ThermostatSetpoint:DualSetpoint, Band;
       ThermostatSetpoint:DualSetpoint, Band, Cellar Temperature, Cellar Temperature;
       Schedule:Constant, Dual, , 4;
       ZoneHVAC:EquipmentConnections, Upper Floors, Units, Inlet, , Air, Return;
       ZoneHVAC:EquipmentList, Units, , ZoneHVAC:IdealLoadsAirSystem, Ideal, 1, 1;
       ZoneHVAC:IdealLoadsAirSystem, Ideal, , Inlet;
       SimulationControl, Yes, No, Yes, Yes,""",
)


@pytest.mark.slow
def test_design_days_and_autosized_tanks_and_zones_stay_as_they_were(convert):
    convert(edited(WEEKS, *AUTOSIZED_TANKS, *COOLED_ZONE))
    before, after = simulated()
    for tap, smooth in before.litres.items():
        assert after.litres[tap][: 2 * 144] == pytest.approx(smooth[: 2 * 144], rel=1e-6)
    kept = [key for key in after.sizes if re.search("Tank Volume|Heater Capacity", key[1])]
    assert all(after.sizes[key] > 0 for key in kept)
    assert len(kept) == 3 and not engine.changed_sizes(before, after).keys() & kept
    zones = [
        re.findall(r"(?m)^ Zone Sizing Information.*", Path(run, "eplusout.eio").read_text())
        for run in ("before", "after")
    ]
    assert zones[0] and zones[0] == zones[1]


@pytest.mark.slow
def test_a_design_day_with_an_ordinary_weekday_keeps_the_smooth_flow_too(convert):
    text = edited(WEEKS, "21, WinterDesignDay", "21, Sunday", "Yes, No, Yes;", "Yes, Yes, Yes;")
    assert "SizingPeriod" in convert(text).err
    before, after = (sum(run.litres.values()) for run in simulated())
    assert after[: 2 * 144] == pytest.approx(before[: 2 * 144]) and after.max() > 3 * before.max()


PUMP = BLOCK[BLOCK.index("Pump:VariableSpeed, Pump,") : BLOCK.index("WaterUse:Connections, Taps")]
ENTERED_PUMP = (
    "Pump:VariableSpeed, Pump, Supply Inlet, Store Inlet, 5e-5, 3e4, 2, .9, 0, 0, 1, 0, 0;"
)


@pytest.mark.slow
def test_entered_flows_that_are_too_low_rise_and_the_pump_keeps_its_energy(convert):
    text = edited(
        WEEKS, PUMP, ENTERED_PUMP, "90, 0, autosize", "90, 0, 5e-5", "1, autosize", "1, 1"
    )
    outcome = convert(text + "Output:Variable, *, Pump Electricity Energy, RunPeriod;")
    assert 'Pump:VariableSpeed "Pump": "Design Maximum Flow Rate" from 5e-05 to' in outcome.err
    before, after = simulated()
    assert after.total(HEAT) == pytest.approx(before.total(HEAT), rel=0.01)
    pump = "Pump Electricity Energy"
    assert after.total(pump) == pytest.approx(before.total(pump), rel=0.05)


# For the part of a constant flow that the taps do not take.
BYPASS = (
    *("Taps, Demand Inlet, Demand Outlet", "Taps, Taps Inlet, Taps Outlet"),
    *("Demand Outlet, Demand Branches;", "Demand Outlet, Demand Branches, Junctions;"),
    "BranchList, Demand Branches, Demand Branch;",
    """BranchList, Demand Branches, In, Demand Branch, Bypass, Out;
       ConnectorList, Junctions, Connector:Splitter, Split, Connector:Mixer, Mix;
       Connector:Splitter, Split, In, Demand Branch, Bypass;
       Connector:Mixer, Mix, Out, Demand Branch, Bypass;
       Branch, In, , Pipe:Adiabatic, P1, Demand Inlet, A; Pipe:Adiabatic, P1, Demand Inlet, A;
       Branch, Bypass, , Pipe:Adiabatic, P2, B, C; Pipe:Adiabatic, P2, B, C;
       Branch, Out, , Pipe:Adiabatic, P3, D, Demand Outlet;
       Pipe:Adiabatic, P3, D, Demand Outlet;""",
)


@pytest.mark.slow
@pytest.mark.parametrize("sizing_simulation", ["No", "Yes"])
def test_a_constant_speed_pump_keeps_its_power_and_on_design_days_its_flow(
    convert, sizing_simulation
):
    pump = "Pump:ConstantSpeed, Pump, Supply Inlet, Store Inlet, autosize, 3e4, autosize, 0.9, 0;"
    text = edited(WEEKS, PUMP, pump, "Pump:VariableSpeed", "Pump:ConstantSpeed")
    text = edited(text, "Yes, No, Yes;", f"Yes, Yes, Yes, {sizing_simulation}, 1;", *BYPASS)
    convert(text + "Output:Variable, *, Pump Mass Flow Rate, Daily;")
    before, after = simulated()
    old, new = (run.series["Pump Mass Flow Rate"]["PUMP"] for run in (before, after))
    assert new[:2] == pytest.approx(old[:2]) and new[-1] > 2 * old[-1]  # design days come first
    assert "Design Power Consumption [W]" in {what for _, what in after.sizes}
    for part, what in engine.changed_sizes(before, after):
        is_only_reported = part.startswith("PlantLoop") and "Design Capacity" in what
        assert re.search("Flow Rate|Return|Initial", what) or is_only_reported, (part, what)
    assert after.total(HEAT) == pytest.approx(before.total(HEAT), rel=0.01)


@pytest.mark.slow
def test_a_stratified_tank_gets_draws(convert):
    tank = """WaterHeater:Stratified, Tall, , 0.3, 1.4, , , 90, , Store Temperature, 2, 4500, 1,
        Store Temperature, 2, 4500, 0.2, Electricity, 1, , , , , , , , , Schedule,
        Cellar Temperature, , , 0.8, , , , 5e-6, Home Use, , , , , , , , , , , , , , , , , 6;"""
    assert list(rows(convert(WEEKS + tank, "--tap", "tall"))) == ["Tall"]
    before, after = (run.series[engine.VOLUMES[1]]["TALL"] for run in simulated())
    assert after.sum() == pytest.approx(before.sum(), rel=0.01) and after.max() > 5 * before.max()


@pytest.mark.slow
def test_epjson_gives_the_same_year_as_idf(convert, cli):
    import idfkit

    convert(WEEKS)
    _, from_idf = simulated()
    source = saved("in.epJSON", idfkit.write_epjson(idfkit.load_idf("old/in.idf")))
    assert cli("energyplus", source, "-o", "json/out.epJSON").status == 0
    old, new = (json.loads(Path(name).read_text()) for name in (source, "json/out.epJSON"))
    assert old["Zone"] == new["Zone"]
    weather = chicago()
    from_json = engine.simulate("json/out.epJSON", weather, "from_json")
    assert from_json.litres.keys() == from_idf.litres.keys()
    for tap, litres in from_idf.litres.items():
        assert from_json.litres[tap] == pytest.approx(litres, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "RefBldgQuickServiceRestaurantNew2004_Chicago",
        "ASHRAE901_RestaurantSitDown_STD2019_Denver",
        "ASHRAE901_Warehouse_STD2019_Denver",
    ],
)
def test_prototypes_run_with_their_volumes_and_sizes(name, cli):
    package_folder("pyenergyplus")
    assert rows(cli("energyplus", engine.prototype(name), "-o", "as_shipped.idf"))
    before, after = engine.before_and_after(name, 1, 4, "runs")
    assert engine.new_severe_errors(before, after) == []
    assert before.litres and engine.worst_volume_percent(before, after) < 0.01
    for part, what in engine.changed_sizes(before, after):
        assert "Flow Rate" in what or part.startswith(("Pump:VariableSpeed", "PlantLoop"))
