"""Whatever the plant, its taps are left with a reason, or the engine's results hold."""

import os
import re

import pytest
from helpers.files import saved
from hosts.energyplus.plants import (
    SHELL,
    Variant,
    edited,
    idf_of,
    outcome_of,
    random_variant,
    with_draws,
)

from dhw_fmu.hosts.energyplus.document import Document

SEEDS = range(int(os.environ.get("DHW_FMU_TEST_PLANTS", "12")))
CONSTANT = Variant(pump="Constant", supply="bypass", demand="bypass")
PARALLEL = Variant(supply="splitter", demand="bypass")


def check(variant, outcome):
    assert outcome.volume_percent <= 0.2 and outcome.sizes == ()
    if variant.is_small and outcome.names_small_heater:
        return
    assert (outcome.tap_heat, outcome.heater_energy) == pytest.approx((1, 1), rel=0.05)
    if variant.is_small:  # then the water is cooler, and more of it is pumped
        return
    if any("stops between the draws" in note for note in outcome.notes):
        assert outcome.pump_energy < 1.01
    else:
        assert outcome.pump_energy == pytest.approx(1, rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_plant_is_left_with_a_reason_or_keeps_its_volume_and_energy(seed):
    variant = random_variant(seed)
    outcome = outcome_of(variant)
    if outcome.left:
        assert len(outcome.left) == variant.taps
        assert all(re.search(r'[A-Za-z:]+ "[\w ]+"', reason) for _, reason in outcome.left)
    else:
        check(variant, outcome)


@pytest.mark.slow
@pytest.mark.parametrize(
    "variant",
    [
        *(Variant(heater) for heater in ("stratified", "district", "pumped", "wrapped")),
        CONSTANT._replace(heater="autosized", is_json=True),
    ],
    ids=str,
)
def test_each_listed_heater_and_pump_gets_draws(variant):
    outcome = outcome_of(variant)
    assert outcome.left == [] and not outcome.names_small_heater
    check(variant, outcome)


@pytest.mark.slow
@pytest.mark.parametrize("heater", ["tankless", "autosized", "district"])
def test_a_heater_that_loses_heat_with_draws_is_named_as_too_small(heater):
    outcome = outcome_of(Variant(heater, is_small=True))
    assert outcome.tap_heat < 0.9 and outcome.names_small_heater


@pytest.mark.slow
def test_a_strong_backup_heater_that_is_set_low_does_not_hide_a_small_heat_pump():
    outcome = outcome_of(
        Variant("pumped", target=""),
        ("Tank, 0.45", "Tank, 0.15"),
        ("Coil, , 6000.0", "Coil, , 800"),
        ("Cycle, 6000.0", "Cycle, 40000"),
    )
    assert outcome.tap_heat < 0.9 and outcome.names_small_heater


@pytest.mark.slow
def test_a_strong_second_heater_that_is_set_low_does_not_hide_a_small_first_one():
    outcome = outcome_of(
        Variant("stratified", target=""),
        ("0.45, 1.4", "0.05, 1.4"),
        ("66000.0, 1, Hot, 2,", "1000, 1, Cellar, 2,"),
    )
    assert outcome.tap_heat < 0.9 and outcome.names_small_heater


BY_UNITS = ("PeakDraw, 20, 1, 1;", "PerUnit, , 2, 1, , , , , , , 1, 0.03, 0.015;")
AT_NIGHT = """Schedule:Compact, Night, Any, Through: 12/31, For: AllDays,
    Until: 06:00, 60, Until: 22:00, 10, Until: 24:00, 60;"""


@pytest.mark.slow
def test_a_tank_that_is_autosized_by_units_and_loses_heat_is_named():
    outcome = outcome_of(Variant("autosized"), BY_UNITS)
    assert outcome.tap_heat < 0.9 and outcome.names_small_heater


def notes_on(text):
    return with_draws(saved("old/in.idf", text + AT_NIGHT))[1].notes


UNJUDGED = [
    (Variant("autosized"), [BY_UNITS], "another rule"),
    (Variant("autosized"), [BY_UNITS, ("Heater, autosize,", "Heater, 0.5,")], "another rule"),
    (Variant(), [("0.45, Hot", "0.45, Night")], "turned down"),
    (Variant("district"), [("Temperature, Hot,", "Temperature, Night,")], "turned down"),
    (Variant("pumped"), [("Heater, Always, Hot", "Heater, Daytime, Hot")], "turned off"),
]


@pytest.mark.parametrize(("variant", "edits", "reason"), UNJUDGED)
def test_a_heater_that_the_estimate_cannot_judge_is_named(variant, edits, reason):
    (note,) = [note for note in notes_on(edited(variant, *edits)) if "too small" in note]
    assert note.startswith("Perhaps") and reason in note


def test_a_tank_with_its_own_use_flow_that_is_heated_from_elsewhere_is_named():
    tank = """WaterHeater:Mixed, Coil Tank, 0.12, Hot, 2, 90, Cycle, 0, 0, , , Electricity, 1,
        , , , , , , , Schedule, Cellar, , , 1, , 1, , 5e-6, Home Use, , , , 1, In, Out;"""
    (note,) = [note for note in notes_on(SHELL + tank) if "too small" in note]
    assert '"Coil Tank"' in note and "heated from elsewhere" in note


@pytest.mark.parametrize(
    ("variant", "edits", "is_named"),
    [
        (Variant(), [], False),
        (Variant(), [("Electricity, 1, ,", "NaturalGas, 0.9, Part Load,")], True),
        (Variant("wrapped"), [], True),
    ],
)
def test_a_heater_whose_efficiency_follows_the_draws_is_named(variant, edits, is_named):
    notes = notes_on(edited(variant, *edits))
    assert any("more or less energy in WaterHeater" in note for note in notes) == is_named


def test_one_small_tap_of_a_loop_is_judged_together_with_the_others():
    text = idf_of(CONSTANT._replace(taps=2)).replace("Tap 2, , 4.5e-06", "Tap 2, , 2e-4")
    _, result = with_draws(saved("old/in.idf", text), tap_names=["Tap 1"])
    assert [row.name for row in result.rows] == ["Tap 1"]


def added(objects):
    return "Sizing:Plant,", f"{objects} Sizing:Plant,"


LOOP_END = "Demand Outlet, Demand, Demand;"
ACTUATOR = "EnergyManagementSystem:Actuator, Hand, "
UNCHECKED = [
    (Variant("boiler"), (), 'Boiler:HotWater "Heater"'),
    (Variant(scheme="Uncontrolled"), (), "HeatingLoad"),
    (Variant("stratified", is_small=True, peak=2e-4), (), "would stop"),
    (Variant(curve="0.3, 0.7, 0, 0"), (), "part-load coefficients"),
    (Variant(pump_minimum=0.2), (), "Design Minimum Flow Rate"),
    (Variant(pump_schedule="Daytime"), (), "not always 1"),
    (Variant(drain="CounterFlow"), (), "Drain Water Heat Exchanger Type"),
    (Variant(load_range_w=5000), (), "upper limit"),
    (Variant(pump_flow=0.3), (), 'Pump:VariableSpeed "Pump" passes only'),
    (Variant(sizing_simulation="Yes", sizing_option="Coincident"), (), "NonCoincident"),
    (Variant(target=""), ("08:00, 1,", "08:00, 3,"), 'WaterUse:Connections "Taps" passes only'),
    (Variant(), ("1, ,, 1, autosize", "1, In, Out, 1, autosize"), "heated from elsewhere"),
    (Variant(), ("Loop, Water, ,", "Loop, UserDefinedFluidType, Glycol,"), "Fluid Type"),
    (Variant(), ("90, 0, autosize, 0,", "90, 0, autosize, 1e-6,"), "Minimum Loop Flow Rate"),
    (Variant(), ("Branch, Supply 0, ,", "Branch, Supply 0, Drop,"), "Pressure Drop Curve"),
    (Variant(), ("Heating, Always;", "Heating, Daytime;"), "at all times"),
    (Variant(), ("Heating, 0, ", "Heating, 100, "), "from 0 W"),
    (Variant(), ("Demand Outlet, , ,", "Demand Outlet, Cistern, ,"), "Storage Tank"),
    (Variant(), ("PlantLoop, Loop,", "PlantLoop, ,"), "no name"),
    (Variant(), ("PlantLoop, Loop,", "CondenserLoop, Loop,"), "on no PlantLoop"),
    (Variant(), ("Pump:VariableSpeed", "Pump:Future"), 'Pump:Future "Pump"'),
    (Variant(), ("Setpoint, Temperature,", "Setpoint, MassFlowRate,"), '"Setpoint" acts'),
    (Variant(), added(f"{ACTUATOR} PUMP, Pump, Pump Mass Flow Rate;"), '"Hand"'),
    (Variant(), added(f"{ACTUATOR} Loop, Plant Loop Overall, On/Off Supervisory;"), '"Hand"'),
    (Variant(), added(f"{ACTUATOR} Supply Outlet, System Node Setpoint, X;"), '"Hand"'),
    (Variant(), added("Future:Valve, Valve, Demand Inlet;"), 'Future:Valve "Valve"'),
    (
        Variant(),
        added("NodeList, Ends, Supply Inlet; SetpointManager:MultiZone, Other, Ends;"),
        '"Other"',
    ),
    (PARALLEL, (LOOP_END, LOOP_END.replace(";", ", , Timer;")), "Availability Manager"),
    (PARALLEL, (LOOP_END, LOOP_END.replace(";", ", , , , CommonPipe;")), "Common Pipe"),
    (PARALLEL, (LOOP_END, LOOP_END.replace(";", ", , , , , PumpPowerCorrection;")), "Pressure"),
    (PARALLEL, ("Demand 0, Demand 1, Demand 2;", "Demand 0, Demand 1;"), "splitters"),
    (
        PARALLEL,
        ("Pipe:Adiabatic, Flow,", "WaterHeater:Mixed, Flow,"),
        'WaterHeater:Mixed "Flow" as well as',
    ),
    (
        PARALLEL,
        ("Pipe:Adiabatic, Riser, Demand Inlet", "Pump:VariableSpeed, Riser, Demand Inlet"),
        "demand side",
    ),
    (
        PARALLEL,
        ("Pipe:Adiabatic, Riser, Demand Inlet", "WaterUse:Connections, Riser, Demand Inlet"),
        "in series",
    ),
    (CONSTANT._replace(demand="splitter"), (), "no bypass"),
    (CONSTANT._replace(heater="wrapped"), (), "would stir"),
    (CONSTANT._replace(setpoint="Warm"), (), "cooler water"),
    (CONSTANT._replace(pump_flow=3), (), "higher design flow"),
    (CONSTANT._replace(pump_flow=30, loop_flow=30, tank_flow=30), (), "circulates more"),
    (CONSTANT, ("30000, autosize", "30000, 20"), "heats the water"),
]


@pytest.mark.parametrize(("variant", "edit", "words"), UNCHECKED, ids=[row[2] for row in UNCHECKED])
def test_what_is_not_on_the_list_is_named_and_the_model_stays(variant, edit, words):
    text = idf_of(variant)
    assert not edit or edit[0] in text
    source = saved("old/in.idf", text.replace(*edit) if edit else text)
    output, result = with_draws(source)
    assert words in dict(result.left)["Tap 1"]
    assert output.read_bytes() == source.read_bytes()


def changed_fields(seed):
    """Of a random plant: each object and field that changes besides the taps, and the notes."""
    source = saved("old/in.idf", idf_of(random_variant(seed)))
    output, result = with_draws(source)
    changed = [
        (old, field)
        for old, new in zip(Document(source).entries, Document(output).entries, strict=False)
        for field in new.fields
        if old.text(field) != new.text(field) and old.kind != "WaterUse:Equipment"
    ]
    return changed, result.notes


def test_every_changed_field_besides_the_taps_is_printed():
    plants = [changed_fields(seed) for seed in range(25)]
    assert sum(bool(changed) for changed, _ in plants) >= 5
    for seed, (changed, notes) in enumerate(plants):
        for entry, field in changed:
            name = field.replace("_", " ").title()
            assert any(str(entry) in note and f'"{name}" from' in note for note in notes), seed
