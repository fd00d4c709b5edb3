"""Small models whose hot-water loop varies, and what the real engine makes of them."""

import random
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from helpers.files import saved
from helpers.needs import package_folder

from dhw_fmu.hosts.energyplus.retrofit import retrofit
from validation import energyplus as engine

TAP_HEAT = "Water Use Equipment Heating Energy"
PUMP_ENERGY = "Pump Electricity Energy"
HEATER_ENERGIES = (
    "Water Heater Heating Energy",
    "Cooling Coil Water Heating Electricity Energy",
    "District Heating Water Energy",
    "Boiler Heating Energy",
)
# The last two report a design capacity that nothing uses.
FOLLOW_THE_FLOW = ("Pump:VariableSpeed", "PlantLoop", "DistrictHeating")
SHELL = """
Version, 25.2; Building, Case;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;
Site:Location, Chicago, 41.98, -87.92, -6, 201;
RunPeriod, Two Weeks, 1, 1, , 1, 14, , Monday, No, No;
SizingPeriod:DesignDay, Winter, 1, 21, WinterDesignDay, -15, 0, , , Wetbulb, -15, , , , ,
    99000, 4, 270, No, No, No, ASHRAEClearSky, , , , , 0;
Site:WaterMainsTemperature, Correlation, , 10, 20;
ScheduleTypeLimits, Any;
Schedule:Constant, Always, Any, 1; Schedule:Constant, Half, Any, 0.5;
Schedule:Constant, Warm, Any, 45; Schedule:Constant, Hot, Any, 60;
Schedule:Constant, Hotter, Any, 70;
Schedule:Constant, Cellar, Any, 15; Schedule:Constant, Backup, Any, 40;
Schedule:Compact, Home Use, Any, Through: 12/31, For: AllDays,
    Until: 06:00, 0.05, Until: 08:00, 1, Until: 17:00, 0.35, Until: 22:00, 0.7, Until: 24:00, 0.2;
Schedule:Compact, Daytime, Any, Through: 12/31, For: AllDays,
    Until: 08:00, 0, Until: 18:00, 1, Until: 24:00, 0;
Curve:Biquadratic, By Temperature, 1.6, 0, 0, -0.012, 0, 0, 0, 100, 0, 100;
Material, Lagging, Rough, 0.02, 0.04, 90, 800; Material, Copper, Smooth, 0.001, 400, 8900, 390;
Construction, Lagged, Lagging, Copper;
""" + "".join(
    f"Output:Variable, *, {variable}, RunPeriod;\n"
    for variable in (engine.VOLUMES[0], TAP_HEAT, PUMP_ENERGY, *HEATER_ENERGIES)
)


class Variant(NamedTuple):
    """A flow is "autosize", or else a multiple of the sum of the taps' peaks."""

    heater: str = "mixed"
    is_small: bool = False
    pump: str = "Variable"
    control: str = "Intermittent"
    power: str = "autosize"
    curve: str = "0, 1, 0, 0"
    pump_minimum: float = 0
    pump_schedule: str = ""
    loop_flow: object = "autosize"
    pump_flow: object = "autosize"
    tank_flow: object = "autosize"
    supply: str = "one branch"
    demand: str = "one branch"
    taps: int = 1
    peak: float = 4.5e-6
    target: str = "Warm"
    use: str = "Home Use"
    setpoint: str = "Hot"
    effectiveness: float = 1
    loop_volume: object = "autocalculate"
    drain: str = "None"
    scheme: str = "HeatingLoad"
    load_range_w: float = 1e9
    sizing_simulation: str = "No"
    sizing_option: str = "NonCoincident"
    steps: int = 6
    is_json: bool = False

    def __str__(self):
        changed = {k: v for k, v in self._asdict().items() if v != self._field_defaults[k]}
        return ",".join(f"{key}={value}" for key, value in changed.items()) or "plain"


def random_variant(seed):
    """Mostly plants that should get draws, as those are the ones that can go wrong."""
    rng = random.Random(seed)

    def mostly(usual, *others):
        return usual if rng.random() < 0.96 else rng.choice(others)

    flows = ["autosize", "autosize", 1, 3, 8, mostly(30, 0.3, 0.8)]
    same = rng.choice(flows)
    loop_flow, tank_flow = (rng.choice([same, same, rng.choice(flows)]) for _ in range(2))
    pump_flow = rng.choice([same, same, "autosize", rng.choice(flows)])
    heaters = ["mixed", "mixed", "stratified", "tankless", "autosized", "district"]
    pump = rng.choice(["Variable", "Constant"])
    demands = ["one branch", "splitter", "bypass"]
    return Variant(
        heater=mostly(rng.choice([*heaters, "pumped", "wrapped"]), "boiler", "autosized district"),
        is_small=rng.random() < 0.15,
        pump=pump,
        control=rng.choice(["Intermittent", "Continuous"]),
        power=rng.choice(["autosize", "entered", "per flow"]),
        curve=mostly("0, 1, 0, 0", "0.3, 0.7, 0, 0", "0, 0, 0, 1"),
        pump_minimum=mostly(0, 0.2),
        pump_schedule=mostly(rng.choice(["", "Always"]), "Daytime"),
        loop_flow=loop_flow,
        pump_flow=pump_flow,
        tank_flow=tank_flow,
        supply=rng.choice(["one branch", "splitter", "bypass", "bypass", "heater last"]),
        demand=mostly(rng.choice(demands) if pump == "Variable" else "bypass", "riser", *demands),
        taps=rng.choice([1, 2, 3]),
        peak=rng.choice([4.5e-6, 1e-5, 5e-5]),
        target=rng.choice(["Warm", "Warm", ""]),
        use=rng.choice(["Home Use", "Home Use", "Daytime"]),
        setpoint=rng.choice(["Hot", "Hot", "Warm", "Hotter"]),
        effectiveness=rng.choice([1, 1, 0.9]),
        loop_volume=rng.choice(["autocalculate", "autocalculate", 0.003, 0.1]),
        drain=mostly("None", "Ideal", "CounterFlow"),
        scheme=mostly("HeatingLoad", "Uncontrolled"),
        load_range_w=mostly(1e9, 5000),
        sizing_simulation=rng.choice(["No", "No", "Yes"]),
        sizing_option=mostly("NonCoincident", "Coincident"),
        steps=mostly(rng.choice([1, 4, 6, 12]), 60),
        is_json=rng.random() < 0.3,
    )


def idf_of(variant):
    simulation = variant.sizing_simulation
    schemes = {
        "HeatingLoad": f"Heating, 0, {variant.load_range_w}, Heaters",
        "Uncontrolled": "Heating, Heaters",
    }
    kind, heater = _heater(variant)
    supply = _supply_side(variant, (kind, "Heater", heater))
    demand = _demand_side(variant)
    return f"""{SHELL}
Timestep, {variant.steps};
SimulationControl, No, No, Yes, No, Yes, {simulation}, 1;
SetpointManager:Scheduled, Setpoint, Temperature, {variant.setpoint}, Supply Outlet;
Sizing:Plant, Loop, Heating, 60, 50, {variant.sizing_option};
PlantLoop, Loop, Water, , Operation, Supply Outlet, 90, 0, {_flow(variant, variant.loop_flow)}, 0,
    {variant.loop_volume}, Supply Inlet, Supply Outlet, Supply,
    {"Supply" if "Mixer" in supply else ""},
    Demand Inlet, Demand Outlet, Demand, {"Demand" if "Mixer" in demand else ""};
PlantEquipmentOperationSchemes, Operation,
    PlantEquipmentOperation:{variant.scheme}, Heating, Always;
PlantEquipmentOperation:{variant.scheme}, {schemes[variant.scheme]};
PlantEquipmentList, Heaters, {kind}, Heater;
{supply}{demand}"""


def _flow(variant, multiple):
    return multiple if multiple == "autosize" else f"{multiple * variant.taps * variant.peak:.9g}"


def _heater(variant):
    """Its type, and its objects with places for the two nodes."""
    flats = variant.taps * variant.peak / 4.5e-6
    volume = max(0.02, 3e-4 * flats) if variant.is_small else 0.4 + 0.05 * flats
    power = 800 * flats if variant.is_small else 60000 + 6000 * flats
    flow = _flow(variant, variant.tank_flow)
    if flow != "autosize":  # as EnergyPlus refuses a stratified tank that this empties in a minute
        volume = max(volume, 61 * float(flow))

    def mixed(name, volume, power, control="Cycle", setpoint="Hot", source=","):
        return f"""WaterHeater:Mixed, {name}, {volume}, {setpoint}, 2, 90, {control}, {power},
            0, , , Electricity, 1, , , , , , , , Schedule, Cellar, , , 1, , 1, , , , ,
            <in>, <out>, {variant.effectiveness}, {source}, 1, {flow};"""

    def stratified(name, setpoint="Hot"):
        return f"""WaterHeater:Stratified, {name}, , {volume}, 1.4, , , 90, , {setpoint}, 2,
            {power}, 1, {setpoint}, 2, {power}, 0.2, Electricity, 1, , , , , , , , ,
            Schedule, Cellar, , , 0.4, , , , , , , <in>, <out>, {variant.effectiveness},
            , , , , , , , , {flow}, , , 6;"""

    fan = "Fan:OnOff, Fan, Always, 0.7, 50, autosize, 0.9, 1, Coil Outlet, Air Outlet;"
    coil = "Coil:WaterHeating:AirToWaterHeatPump"
    pump_w = power if variant.is_small else 5000 + 1000 * flats
    return {
        "mixed": ("WaterHeater:Mixed", mixed("Heater", volume, power)),
        "tankless": ("WaterHeater:Mixed", mixed("Heater", 0.004, power, "Modulate")),
        "autosized": (
            "WaterHeater:Mixed",
            mixed("Heater", "autosize", "autosize")
            + f"WaterHeater:Sizing, Heater, PeakDraw, {1 if variant.is_small else 20}, 1, 1;",
        ),
        "stratified": ("WaterHeater:Stratified", stratified("Heater")),
        "district": (
            "DistrictHeating:Water",
            f"DistrictHeating:Water, Heater, <in>, <out>, {power};",
        ),
        "autosized district": (
            "DistrictHeating:Water",
            "DistrictHeating:Water, Heater, <in>, <out>, autosize;",
        ),
        "boiler": (
            "Boiler:HotWater",
            f"Boiler:HotWater, Heater, NaturalGas, {power}, 0.9, , , {flow}, 0, 1, 1, <in>, <out>;",
        ),
        "pumped": (
            "WaterHeater:HeatPump:PumpedCondenser",
            mixed("Tank", volume, pump_w, setpoint="Backup", source="Condensed, To Condenser")
            + f"""{fan}
            WaterHeater:HeatPump:PumpedCondenser, Heater, Always, Hot, 2, To Condenser, Condensed,
                autocalculate, autocalculate, Schedule, Air Inlet, Air Outlet, , , Cellar, Half, ,
                WaterHeater:Mixed, Tank, <in>, <out>, {coil}:Pumped, Coil, 0, 50, Schedule, Cellar,
                Fan:OnOff, Fan, DrawThrough;
            {coil}:Pumped, Coil, , {pump_w}, 3, 0.8, 20, 14, 50, autocalculate, autocalculate, No,
                No, No, 10, 0.1, Air Inlet, Coil Outlet, To Condenser, Condensed, 0, , 5,
                WetBulbTemperature, , , , By Temperature;""",
        ),
        "wrapped": (
            "WaterHeater:HeatPump:WrappedCondenser",
            stratified("Tank", "Backup")
            + f"""{fan}
            WaterHeater:HeatPump:WrappedCondenser, Heater, Always, Hot, 2, 0.1, 0.8, autocalculate,
                Schedule, Air Inlet, Air Outlet, , , Cellar, Half, , WaterHeater:Stratified, Tank,
                <in>, <out>, {coil}:Wrapped, Coil, 0, 50, Schedule, Cellar, Fan:OnOff, Fan,
                DrawThrough, , , , , , , , 0.6;
            {coil}:Wrapped, Coil, , {pump_w}, 3, 0.8, 20, 14, 50, autocalculate, No, Air Inlet,
                Coil Outlet, 0, , 5, WetBulbTemperature, , , By Temperature;""",
        ),
    }[variant.heater]


def _pump(variant):
    multiple = 1 if variant.pump_flow == "autosize" else variant.pump_flow
    sum_of_peaks = variant.taps * variant.peak
    power = 60000 * multiple * sum_of_peaks if variant.power == "entered" else "autosize"
    method = "PowerPerFlow, 60000" if variant.power == "per flow" else ""
    start = f"Pump, <in>, <out>, {_flow(variant, variant.pump_flow)}, 30000, {power}, 0.9, 0"
    control = f"{variant.control}, {variant.pump_schedule}"
    if variant.pump == "Constant":
        fields = f"{start}, {control}, , , , , , {method}"
    else:
        minimum = variant.pump_minimum * multiple * sum_of_peaks
        fields = f"{start}, {variant.curve}, {minimum}, {control}, {', ' * 10}{method}"
    kind = f"Pump:{variant.pump}Speed"
    return kind, "Pump", f"{kind}, {fields};"


def _pipe(name):
    return "Pipe:Adiabatic", name, f"Pipe:Adiabatic, {name}, <in>, <out>;"


def _supply_side(variant, heater):
    if variant.supply == "one branch":
        return _side("Supply", [[_pump(variant), heater]])
    if variant.supply == "heater last":
        return _side("Supply", [[_pump(variant), _pipe("First")], [_pipe("Second")], [heater]])
    bypass = [[_pipe("Supply Bypass")]] if variant.supply == "bypass" else []
    return _side("Supply", [[_pump(variant)], [heater], *bypass, [_pipe("Flow")]])


def _demand_side(variant):
    names = [f"Tap {number}" for number in range(1, variant.taps + 1)]
    taps = "".join(
        f"WaterUse:Equipment, {name}, , {variant.peak}, {variant.use}, {variant.target};\n"
        for name in names
    )

    def connections(name, *served):
        fields = f"{name}, <in>, <out>, , , , , {variant.drain}, Plant, 200, {', '.join(served)}"
        return "WaterUse:Connections", name, f"WaterUse:Connections, {fields};"

    if variant.demand == "one branch":
        return taps + _side("Demand", [[connections("Taps", *names)]])
    first = _pipe("Riser")
    if variant.demand == "riser":
        text = "Pipe:Indoor, Riser, Lagged, <in>, <out>, Schedule, , Cellar, Half, 0.015, 15;"
        first = "Pipe:Indoor", "Riser", text
    parallel = [[connections(f"For {name}", name)] for name in names]
    if variant.demand != "splitter":
        parallel.append([_pipe("Demand Bypass")])
    return taps + _side("Demand", [[first], *parallel, [_pipe("Return")]])


def _side(side, branches):
    """Each branch is a list of parts, and a part is its type, its name and its objects."""
    names, objects = [f"{side} {number}" for number in range(len(branches))], []
    for name, parts in zip(names, branches, strict=True):
        nodes = [f"{name} Node {number}" for number in range(len(parts) + 1)]
        nodes[0] = f"{side} Inlet" if name == names[0] else nodes[0]
        nodes[-1] = f"{side} Outlet" if name == names[-1] else nodes[-1]
        listed = []
        for (kind, part, text), (inlet, outlet) in zip(parts, pairwise(nodes), strict=True):
            objects.append(text.replace("<in>", inlet).replace("<out>", outlet))
            listed += [kind, part, inlet, outlet]
        objects.append(f"Branch, {name}, , {', '.join(listed)};")
    objects.append(f"BranchList, {side}, {', '.join(names)};")
    if parallel := ", ".join(names[1:-1]):
        objects += [
            f"ConnectorList, {side}, Connector:Splitter, {side} Y, Connector:Mixer, {side} X;",
            f"Connector:Splitter, {side} Y, {names[0]}, {parallel};",
            f"Connector:Mixer, {side} X, {names[-1]}, {parallel};",
        ]
    return "\n".join(objects) + "\n"


def chicago():
    return next(package_folder("pyenergyplus").glob("data/weather/*Chicago*.epw"))


def as_epjson(idf):
    """Through the engine's own converter, which sorts the keys."""
    package_folder("pyenergyplus")
    line = [sys.executable, "-c", engine.ENGINE, "--convert-only", idf.name]
    subprocess.run(line, cwd=idf.parent, capture_output=True, check=True)
    return idf.with_suffix(".epJSON")


def with_draws(source, folder="new", **options):
    """Writes the changed model. Returns its path and what the command says."""
    output = Path(folder, source.name)
    output.parent.mkdir(parents=True, exist_ok=True)
    result = retrofit(source, output, **options)
    for path, chunks in result.files.items():
        path.write_bytes(b"".join(chunks))
    return output, result


class Outcome(NamedTuple):
    """Each ratio is the engine's value after the command, divided by that before it."""

    left: list
    notes: list
    volume_percent: float = 0  # the largest change of a tap
    tap_heat: float = 1
    heater_energy: float = 1
    pump_energy: float = 1
    sizes: tuple = ()  # autosized values that changed, other than flows and the pump's power

    @property
    def names_small_heater(self):
        return any("too small" in note for note in self.notes)


def edited(variant, *edits):
    """Each edit is a text of the variant's IDF, and what stands in its place."""
    text = idf_of(variant)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return text


def outcome_of(variant, *edits):
    source = saved("old/in.idf", edited(variant, *edits))
    source = as_epjson(source) if variant.is_json else source
    output, result = with_draws(source)
    if not result.rows:
        assert output.read_bytes() == source.read_bytes()
        return Outcome(result.left, result.notes)
    before = engine.simulate(source, chicago(), "before")
    after = engine.simulate(output, chicago(), "after")
    assert engine.new_severe_errors(before, after) == []

    def ratio(*variables):
        old, new = (sum(map(run.total, variables)) for run in (before, after))
        return new / old

    return Outcome(
        result.left,
        result.notes,
        engine.worst_volume_percent(before, after),
        ratio(TAP_HEAT),
        ratio(*HEATER_ENERGIES),
        ratio(PUMP_ENERGY),
        tuple(
            (part, what)
            for part, what in engine.changed_sizes(before, after)
            if "Flow Rate" not in what and not part.startswith(FOLLOW_THE_FLOW)
        ),
    )
