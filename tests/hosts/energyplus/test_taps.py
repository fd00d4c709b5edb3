"""Which taps get which draws, and what becomes of fields that make no sense."""

import re

import numpy as np
import pytest
from helpers.files import saved
from helpers.profiles import made
from hosts.energyplus.plants import SHELL, Variant, chicago, idf_of, with_draws

from dhw_fmu import InputError
from validation import energyplus as engine


def result_of(objects):
    return with_draws(saved("old/in.idf", f"{SHELL} Timestep, 6; {objects}"))[1]


@pytest.mark.parametrize(
    ("temperatures", "is_cold"),
    [
        (",", True),
        ("Cellar, Hot", True),
        (", Cellar", True),
        ("Warm, Hot", False),
        (", Hot", False),
    ],
)
def test_a_tap_is_cold_without_a_warm_target_or_supply(temperatures, is_cold):
    result = result_of(f"WaterUse:Equipment, Tap, , 1e-5, Home Use, {temperatures};")
    assert ["cold water" in reason for _, reason in result.left] == ([True] if is_cold else [])


def file_tap(fractions, minutes):
    saved("old/flow.csv", "\n".join(f"{fraction:.4f}" for fraction in fractions))
    return f"""Schedule:File, Flow, Any, flow.csv, 1, 0, 8760, Comma, Yes, {minutes};
        WaterUse:Equipment, Tap, , 1e-4, Flow, Warm, Hot;"""


@pytest.mark.parametrize(("households", "minutes"), [(1, 10), (1, 60), (50, 10), (50, 60)])
def test_a_table_of_real_draws_is_left(households, minutes):
    flow = made("flats", households=households, step_s=60 * minutes).flow_l_per_h
    ((_, reason),) = result_of(file_tap(flow / flow.max(), minutes)).left
    assert "already holds" in reason


def test_a_smooth_table_gets_draws_although_each_day_has_its_own_volume():
    daily = np.random.default_rng(1).uniform(0.3, 1, 365)
    assert result_of(file_tap(np.outer(daily, np.hanning(24)).ravel(), 60)).rows


@pytest.mark.parametrize(
    ("names", "kinds"),
    [
        (["Baths_unit1", "ClothesWasher_unit1"], ["bath", "clothes_washer"]),
        (
            ["Badewanne", "Dusche OG", "SPÜLE", "Spülmaschine"],
            ["bath", "shower", "taps", "dishwasher"],
        ),
        (["Bath Sink", "Showers and Sinks"], ["taps", "shower and taps"]),
        (["Bath_ZN_1 SHW", "Kitchen"], []),
        (["Bathrooms", "Showers"], ["shower"]),
    ],
)
def test_a_fixture_is_told_by_its_name_but_a_room_is_not(names, kinds):
    result = result_of(
        "".join(f"WaterUse:Equipment, {n}, , 2e-6, Home Use, Warm, Hot;" for n in names)
    )
    assert re.findall(r'[:;] ([a-z_ ]+) for "', " ".join(result.notes)) == kinds


def test_a_fixture_is_also_told_by_its_end_use():
    result = result_of("WaterUse:Equipment, Tap 1, Showers, 2e-6, Home Use, Warm, Hot;")
    assert any('shower for "Tap 1"' in note for note in result.notes)


def with_one_field(text, value):
    """The model, once for each field that is not an object's type."""
    for field in re.finditer(r"(?<=,)[^,;]*(?=[,;])", text):
        yield text[: field.start()] + value + text[field.end() :]


@pytest.mark.slow
@pytest.mark.parametrize("value", ["", "1e308"])
def test_any_field_may_be_blank_or_absurd_without_a_traceback(value):
    variant = Variant("autosized", pump="Constant", supply="bypass", demand="bypass", steps=1)
    zone = "Zone, Room, , , , , , 2; RunPeriodControl:DaylightSavingTime, 1/5, 10/28;"
    text = idf_of(variant).replace("Home Use, Warm;", "Home Use, Warm, , , Room;") + zone
    text = re.sub(r"(Output|Material|Curve|Site|SizingPeriod)[^;]*;", "", text)
    refusals = 0
    for model in with_one_field(text, value):
        try:
            output, _ = with_draws(saved("old/in.idf", model))
        except InputError:
            refusals += 1
        else:
            assert not re.search(r"\b(nan|inf)\b", output.read_text())
    assert refusals < 20


def indirect_tank(volume):
    """A tank with its own use flow, which a loop with district heating keeps hot."""
    text = idf_of(Variant("district", loop_flow=100, pump_flow=100))
    text = re.sub(r"WaterUse:Equipment[^;]*;|WaterUse:Connections[^;]*Tap 1;", "", text)
    text = text.replace("Hot, Supply Outlet", "Hotter, Supply Outlet")
    text = text.replace("WaterUse:Connections, Taps", "WaterHeater:Mixed, Tank")
    return f"""{text} WaterHeater:Sizing, Tank, PeakDraw, 20, 1, 0.4;
        WaterHeater:Mixed, Tank, {volume}, Hot, 2, 90, Cycle, 0, 0, , , Electricity, 1, , , , , , ,
            , Schedule, Cellar, , , 1, , 1, , 4.5e-6, Home Use, , , , , Demand Inlet, Demand Outlet,
            1, , 4.5e-4;
        Output:Variable, *, Water Heater Use Side Heat Transfer Energy, RunPeriod;"""


def test_a_tank_with_its_own_use_flow_gets_draws_and_the_loop_that_feeds_it_stays():
    source = saved("old/in.idf", indirect_tank(0.4))
    output, result = with_draws(source)
    assert result.rows and not any("Changed" in note for note in result.notes)
    before, after = (engine.simulate(m, chicago(), f"run-{m.parent}") for m in (source, output))
    assert after.sizes == before.sizes
    for heat in ("Water Heater Use Side Heat Transfer Energy", "District Heating Water Energy"):
        assert abs(before.total(heat)) > 1e8
        assert after.total(heat) == pytest.approx(before.total(heat), rel=0.05)
    ((_, reason),) = with_draws(saved("old/in.idf", indirect_tank("autosize")))[1].left
    assert "Enter its volume" in reason


def test_a_tank_that_is_autosized_from_its_own_use_flow_is_left_and_the_advice_works():
    text = f"""{SHELL} Timestep, 6; WaterHeater:Sizing, Tank, PeakDraw, 40, 1;
        WaterHeater:Mixed, Tank, autosize, Hot, 2, 90, Cycle, autosize, 0, , , Electricity, 1,
            , , , , , , , Schedule, Cellar, , , 1, , 1, , 5e-6, Half;
        Output:Variable, *, Water Heater Heating Energy, RunPeriod;"""
    source = saved("old/in.idf", text)
    before = engine.simulate(source, chicago(), "before")
    output, result = with_draws(source)
    assert "Enter its volume" in dict(result.left)["Tank"]
    assert output.read_bytes() == source.read_bytes()

    volume = before.sizes["WaterHeater:Mixed, TANK", "Tank Volume [m3]"]
    entered = saved("old/in.idf", text.replace("Tank, autosize", f"Tank, {volume}"))
    output, result = with_draws(entered)
    after = engine.simulate(output, chicago(), "after")
    assert result.rows and not engine.changed_sizes(before, after)
    energy = "Water Heater Heating Energy"
    assert after.total(energy) == pytest.approx(before.total(energy), rel=0.05)
