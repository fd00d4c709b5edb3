"""What dhw-fmu energyplus makes of people's models, and what the real EnergyPlus makes of that."""

import difflib
import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import ROOT, saved
from helpers.needs import package_folder

from validation import energyplus as engine

YEAR = "RunPeriod, Year, 1, 1, , 12, 31, , Monday, No, No;"
BLOCK = (ROOT / "models/energyplus/block.idf").read_text()
HOME_HOURS = [0.05] * 6 + [1] * 2 + [0.35] * 9 + [0.7] * 5 + [0.2] * 2  # of a weekday
FLAT, ABOVE, LAUNDRY, SHOP = "Flat on the Ground Floor", "Flats Above", "Laundry", "Shop Heater"
HEAT = "Water Use Equipment Heating Energy"


def edited(text, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


WEEKS = edited(BLOCK, YEAR, "RunPeriod, Spring, 3, 20, , 4, 2, , Monday, No, No;")


@pytest.fixture
def convert(cli):
    def run(text, *options, output="new/out.idf"):
        outcome = cli("energyplus", saved("old/in.idf", text), "-o", output, *options)
        assert outcome.status == 0, outcome.err
        return outcome

    return run


def rows(outcome):
    """By tap: households, litres a day before and after, and the peak before and after."""
    lines = [re.split(" {2,}", line) for line in outcome.out.splitlines()[3:]]
    return {
        name: [float(cell.replace(" ", "").replace("asbefore", "0")) for cell in cells]
        for name, *cells in lines
        if cells
    }


def objects(path):
    text = re.sub("!.*", "", Path(path).read_text("latin-1"))
    return [[field.strip() for field in fields.split(",")] for fields in text.split(";")[:-1]]


def hourly_l(path="new/out.idf"):
    """By tap, a row for each day: the peak in the model times the fractions in its table."""
    found, litres = objects(path), {}
    for _, name, _, file, column, skipped, *rest in (o for o in found if o[0] == "Schedule:File"):
        if name.startswith("dhw-fmu"):
            tap = next(o for o in found if o[0].lower().startswith("water") and name in o)
            table = Path(path).with_name(file)
            shares = np.loadtxt(
                table, delimiter=",", skiprows=int(skipped), usecols=int(column) - 1
            )
            peak_l_per_h = float(tap[tap.index(name) - 1]) * 3.6e6
            litres[tap[1]] = shares.reshape(int(rest[0]) // 24, 24, -1).mean(axis=2) * peak_l_per_h
    return litres


def distance(hours, other_hours):
    return np.abs(hours / np.sum(hours) - other_hours / np.sum(other_hours)).sum() / 2


def simulated():
    weather = next(package_folder("pyenergyplus").glob("data/weather/*Chicago*.epw"))
    before = engine.simulate("old/in.idf", weather, "before")
    after = engine.simulate("new/out.idf", weather, "after")
    assert engine.new_severe_errors(before, after) == []
    return before, after


def test_each_tap_keeps_its_volume_and_hours_and_gets_draws(convert):
    table = rows(convert(BLOCK))
    litres, weekdays = hourly_l(), np.arange(365) % 7 < 5
    weekdays[358:360] = False  # Christmas
    home_l = 16.2 * (259 * sum(HOME_HOURS) + 106 * 9.85)
    for name, expected_l, multiplier, households in (
        (FLAT, home_l, 1, 1),
        (ABOVE, home_l, 4, 4),
        (LAUNDRY, 72 * 10 * 259, 1, 3),
        (SHOP, 3.6 * 10 * 259, 1, 1),
    ):
        assert litres[name].sum() == pytest.approx(expected_l, rel=1e-6)
        daily_l = expected_l * multiplier / 365
        assert table[name][:3] == pytest.approx([households, daily_l, daily_l], abs=0.051)
        assert table[name][4] > 5 * table[name][3]
    assert distance(litres[ABOVE][weekdays].sum(axis=0), np.array(HOME_HOURS)) < 0.04
    for name in (LAUNDRY, SHOP):
        assert litres[name][weekdays, 8:18].sum() == pytest.approx(litres[name].sum(), rel=1e-12)


def test_a_multiplier_gives_independent_households_and_taps_are_independent(convert):
    convert(edited(BLOCK, "Upper Floors, 0, 0, 0, 3, 1, 4", "Upper Floors, 0, 0, 0, 3, 1, 1"))
    one, other = (hourly_l()[name][:, 9:17].ravel() for name in (FLAT, ABOVE))
    group = "ZoneList, All Above, upper floors; ZoneGroup, Tower, ALL ABOVE, 4;"
    assert rows(convert(BLOCK + group))[ABOVE][0] == 16
    mean_of_16 = hourly_l()[ABOVE][np.arange(365) % 7 < 5, 9:17]
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.15
    assert mean_of_16.std() == pytest.approx(one.std() / 4, rel=0.35)


def test_only_the_flows_change_and_the_input_stays(convert):
    convert(BLOCK)
    assert Path("old/in.idf").read_text() == BLOCK
    old, new = BLOCK.splitlines(), Path("new/out.idf").read_text().splitlines()
    lost = [line for line in difflib.ndiff(old, new[: len(old)]) if line.startswith("- ")]
    assert len(lost) == 4 * 2 + 1  # each tap's peak and schedule, and the loop's flow and volume
    assert re.findall("!.*", BLOCK) == re.findall("!.*", "\n".join(new[: len(old)]))


def test_a_run_on_the_result_gives_what_a_run_on_the_original_gives(convert, cli):
    convert(WEEKS, "--seed", 2, output="direct/out.idf")
    convert(WEEKS)
    assert cli("energyplus", "new/out.idf", "-o", "again/out.idf", "--seed", 2).status == 0
    assert Path("again/out.idf").read_text() == Path("direct/out.idf").read_text()
    direct, again, other = (
        Path(f, "out_draws.csv").read_text() for f in ("direct", "again", "new")
    )
    assert direct == again and direct != other


def test_taps_can_be_chosen_one_after_the_other(convert, cli):
    assert list(rows(convert(WEEKS, "--tap", "flat*"))) == [FLAT, ABOVE]
    first = hourly_l()
    cli("energyplus", "new/out.idf", "-o", "new/2.idf", "--tap", "shop heater", "--model", "office")
    second = hourly_l("new/2.idf")
    assert list(second) == [FLAT, ABOVE, SHOP]
    assert second[FLAT] == pytest.approx(first[FLAT], abs=1e-3)


@pytest.mark.parametrize(
    "edit", [lambda text: re.sub("!.*", "", text), lambda t: re.sub(r"\S+(, +!- Peak)", r"1\1", t)]
)
def test_a_result_whose_first_values_are_lost_is_refused(convert, cli, edit):
    convert(WEEKS)
    saved("new/out.idf", edit(Path("new/out.idf").read_text()))
    assert cli("energyplus", "new/out.idf", "-o", "b.idf").refused("already has draws", "original")


@pytest.mark.parametrize("model", ["flats", "office", "multi-family", "task26-1h", "measured-uk"])
def test_a_model_gives_the_times_and_the_tap_its_volume(convert, model):
    table = rows(convert(BLOCK, "--model", model, "--tap", LAUNDRY))
    litres = hourly_l()[LAUNDRY]
    assert litres.sum() == pytest.approx(72 * 10 * 259, rel=1e-6)
    assert table[LAUNDRY][1] == table[LAUNDRY][2] and litres[:, 18:].sum() > 0.05 * litres.sum()


def test_what_cannot_be_handled_is_named_and_left(convert):
    others = """
        Schedule:Constant, Never, , 0; Schedule:Constant, Steered, , 1;
        EnergyManagementSystem:Actuator, Steering, steered, Schedule:Constant, Schedule Value;
        ExternalInterface:Schedule, Imported, , 0;
        Schedule:File, Lost, , lost.csv, 1, 0;
        WaterUse:Equipment, Garden, , 1e-5, Always;
        WaterUse:Equipment, Dry, , 1e-5, Never;
        WaterUse:Equipment, By EMS, , 1e-5, Steered;
        WaterUse:Equipment, By FMU, , 1e-5, Imported;
        WaterUse:Equipment, By File, , 1e-5, Lost;
        WaterUse:Equipment, By Parameter, , =$flow, Always;
        """
    outcome = convert(WEEKS + others)
    left = dict(re.findall('"(.*)" is left as it is: (.*)', outcome.out))
    words = {"Dry": "no water", "By EMS": "while EnergyPlus runs", "By FMU": "from outside"}
    words |= {"By File": "lost.csv", "By Parameter": "=$flow", "Garden": "with --tap"}
    assert left.keys() == words.keys() and all(words[name] in left[name] for name in left)
    assert others.rstrip() in Path("new/out.idf").read_text() and len(hourly_l()) == 4


def test_the_users_own_objects_with_our_name_in_them_stay(convert):
    own = "Schedule:Constant, dhw_fmu Tap Temperature, , 45; Output:Variable, dhw-fmu Draws 1, X;"
    convert(WEEKS + own)
    assert own in Path("new/out.idf").read_text()


@pytest.mark.parametrize("minutes", [1, 10, 60])
def test_a_tap_that_opens_briefly_draws_only_then(convert, minutes):
    until = f"{7 + minutes // 60}:{minutes % 60:02}"
    brief = f"Through: 12/31, For: AllDays, Until: 7:00, 0, Until: {until}, 1, Until: 24:00, 0"
    text = f"Version, 25.2; Timestep, {60 // minutes}; Schedule:Compact, S, , {brief};"
    convert(text + "WaterUse:Equipment, T, , 1e-4, S;", "--tap", "T")
    assert hourly_l()["T"][:, 7].sum() == pytest.approx(6 * minutes * 365, rel=1e-6)


@pytest.mark.parametrize(
    ("encoding", "line_end", "case"),
    [("cp1252", "\r\n", str), ("utf-8-sig", "\r\n", str.upper), ("utf-16", "\n", str.lower)],
)
def test_a_model_reads_the_same_however_it_is_saved(convert, cli, encoding, line_end, case):
    text = edited(WEEKS, LAUNDRY, "Wäsche à", "! The taps", "! 5 € für; alle, ‰")
    convert(text, output="plain.idf")
    saved("saved.idf", case(text).replace("\n", line_end), encoding)
    assert cli("energyplus", "saved.idf", "-o", "Müller, 2.idf").status == 0
    (table,) = Path().glob("Mueller_2*.csv")
    assert table.read_text().split()[1:] == Path("plain_draws.csv").read_text().split()[1:]
    written = Path("Müller, 2.idf").read_bytes().decode(encoding.replace("16", "8"))
    assert case("! 5 € für; alle, ‰") + line_end in written and f" {table.name}," in written
    assert written.count("\n") == written.count(line_end)


@pytest.mark.parametrize("version", ["7.2", "8.4.0"])
def test_old_versions_have_other_run_periods_and_branches(convert, version):
    old = edited(
        BLOCK,
        *("25.2", version, YEAR, "RunPeriod, , 1, 1, 12, 31, UseWeatherFile, No, No;"),
        *("Demand Branch, , WaterUse", "Demand Branch, 0, , WaterUse"),
        *("Supply Branch, , Pump", "Supply Branch, 0, , Pump"),
        *("Store Inlet,\n    WaterHeater", "Store Inlet, Active, WaterHeater"),
    )
    old += "Output:Reports, VariableDictionary;\n"
    outcome = convert(old)
    assert "--weather" in outcome.err and not hourly_l()[SHOP][::7].any()  # from a Sunday
    assert "autosize" not in next(o for o in objects("new/out.idf") if o[0] == "PlantLoop")
    head = "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\nDATA PERIODS,1,1,Data,Friday, 1/ 1,12/31\n"
    assert "--weather" not in convert(old, "--weather", saved("w.epw", head)).err
    assert hourly_l()[SHOP][::7].any() and not hourly_l()[SHOP][1::7].any()


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (BLOCK, ["-o", "in.idf"], "this is an input"),
        (BLOCK, ["-o", "out.epJSON"], ".idf"),
        (BLOCK, ["--tap", "Londry"], 'Did you mean "Laundry"'),
        (BLOCK, ["--model", "eu-l"], "fixed test day"),
        (BLOCK, ["--weather", "in.idf"], "EPW"),
        (BLOCK[:-5], [], "semicolon"),
        (BLOCK + "WaterUse:Equipment, laundry, , 1;", [], "used twice"),
        (edited(BLOCK, "12, 31, , Monday", "11, 31, , Monday"), [], 'RunPeriod "Year"'),
        ("##include other.idf\n" + BLOCK, [], "EP-Macro"),
        ("time;flow\n0;1\n", [], "not an EnergyPlus model"),
        ('{\n"Version": ', [], "line 2 is not valid epJSON"),
        ("", [], "in.idf"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, text, options, words):
    assert cli("energyplus", saved("in.idf", text), "-o", "out.idf", *options).refused(words)
    assert [path.name for path in Path().iterdir()] == ["in.idf"]
    assert Path("in.idf").read_text() == text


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


OTHER_LOAD = (
    "Taps, Demand Inlet, Demand Outlet;",
    """Taps, Demand Inlet, Demand Outlet, LoadProfile:Plant, Towels, Demand Outlet, End;
       LoadProfile:Plant, Towels, Demand Outlet, End, Always, 1e-5, Always;""",
)


def test_a_loop_with_other_loads_is_left_and_the_other_taps_get_draws(convert):
    outcome = convert(edited(WEEKS, *OTHER_LOAD))
    assert outcome.out.count('LoadProfile:Plant "Towels"') == 3 and list(hourly_l()) == [SHOP]
    assert "autosize" in next(o for o in objects("new/out.idf") if o[0] == "PlantLoop")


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
    weather = next(package_folder("pyenergyplus").glob("data/weather/*Chicago*.epw"))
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
