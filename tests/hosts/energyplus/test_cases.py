"""Small models with one difficulty each. The figures are those of the unchanged model."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from hosts.energyplus.plants import TAP_HEAT, as_epjson, chicago, with_draws

from validation import energyplus as engine

CASES = Path(__file__).with_name("cases")
HEATER = "Water Heater Heating Energy"


def case(name, *changes):
    text = (CASES / f"{name}.idf").read_text(encoding="utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return saved(f"old/{name}.idf", text)


def run(model):
    return engine.simulate(model, chicago(), f"run-{model.parent}")


def kwh(results, variable):
    return results.total(variable) / 3.6e6


def left_alone(source):
    """The changed model, which must be the same, and the reason."""
    output, result = with_draws(source)
    assert output.read_bytes() == source.read_bytes() and list(result.files) == [output]
    ((_, reason),) = result.left
    return output, reason


def test_epjson_from_the_engines_converter_gets_what_its_idf_gets():
    idf = case("sorted-keys")
    _, from_idf = with_draws(idf, "idf")
    output, from_json = with_draws(as_epjson(idf))
    assert from_idf.rows and from_json.rows == from_idf.rows
    assert str(from_json.notes).lower() == str(from_idf.notes).lower()
    assert kwh(run(output), TAP_HEAT) == pytest.approx(87, abs=0.5)


def shuffled(value, rng):
    if isinstance(value, list):
        return [shuffled(item, rng) for item in value]
    if isinstance(value, dict):
        return {key: shuffled(value[key], rng) for key in rng.sample(list(value), len(value))}
    return value


def test_the_order_of_epjsons_keys_does_not_matter():
    week = "Schedule:Week:Compact, Week, For: Weekdays, Day, For: AllOtherDays, Flat Day;"
    year = f"""Schedule:Year, Year, Any Number, Week, 1, 1, 12, 31; {week}
        Schedule:Day:Interval, Day, Any Number, No, 06:00, 0.05, 08:00, 1, 24:00, 0.4;
        Schedule:Day:Hourly, Flat Day, Any Number, {", ".join(str(h / 24) for h in range(24))};"""
    idf = case("sorted-keys", "Home Use, Tap Temperature;", f"Year, Tap Temperature; {year}")
    _, expected = with_draws(idf)
    assert expected.rows
    model = json.loads(as_epjson(idf).read_text())
    for seed in range(5):
        text = json.dumps(shuffled(model, random.Random(seed)))
        _, result = with_draws(saved("old/shuffled.epJSON", text))
        assert result.rows == expected.rows and len(result.notes) == len(expected.notes)


def test_a_capital_umlaut_in_a_schedules_name_runs():
    output, result = with_draws(case("capital-accent"))
    assert result.rows and kwh(run(output), TAP_HEAT) == pytest.approx(87, abs=0.5)


def test_names_that_differ_in_the_case_of_an_umlaut_are_two_names():
    more = """Schedule:Constant, übliche nutzung, Any Number, 1;
        WaterUse:Equipment, Küche, , 1e-6, übliche NUTZUNG, Tap Temperature, Store Temperature;
        WaterUse:Equipment, KÜCHE, , 2e-6, übliche nutzung, Tap Temperature, Store Temperature;"""
    output, result = with_draws(case("capital-accent", "Sizing:Plant", f"{more} Sizing:Plant"))
    assert [row.daily_l_before for row in result.rows] == pytest.approx([151.47, 86.4, 172.8])
    litres = sorted(litres.sum() / 14 for litres in run(output).litres.values())
    assert litres == pytest.approx([86.4, 151.47, 172.8], rel=1e-4)


def test_a_loop_that_another_one_feeds_keeps_its_sizes():
    output, reason = left_alone(case("upstream-loop"))
    assert 'HeatExchanger:FluidToFluid "Station"' in reason
    sizes = run(output).sizes
    network = "DistrictHeating:Water, NETWORK", "Design Size Nominal Capacity [W]"
    assert sizes[network] == pytest.approx(944, abs=1)


def test_a_constant_speed_pump_without_a_bypass_is_not_raised():
    output, reason = left_alone(case("no-bypass"))
    assert 'Pump:ConstantSpeed "Pump" has no bypass' in reason
    assert kwh(run(output), HEATER) == pytest.approx(1400, rel=0.03)


def test_a_riser_stays_warm():
    output, reason = left_alone(case("circulation-intermittent"))
    assert 'Pipe:Indoor "Riser"' in reason
    assert kwh(run(output), HEATER) == pytest.approx(164, abs=1)


def test_an_autosized_source_without_a_tank_is_named_and_the_advice_works():
    output, reason = left_alone(case("autosized-without-tank"))
    assert '"Source"' in reason and "too small" in reason and "Enter its capacity" in reason
    assert kwh(run(output), TAP_HEAT) == pytest.approx(87, abs=0.5)
    output, result = with_draws(case("autosized-without-tank", "let, autosize;", "let, 30000;"))
    assert result.rows and kwh(run(output), TAP_HEAT) == pytest.approx(87, abs=0.5)


def test_a_week_in_summer_time_keeps_each_taps_volume():
    output, result = with_draws(case("summer-time-week"))
    assert all(row.peak_l_per_h_after > 10 * row.peak_l_per_h_before for row in result.rows)
    litres = [litres.sum() for litres in run(output).litres.values()]
    assert len(result.rows) == 6 and litres == pytest.approx([695.5] * 6, abs=0.05)
    assert any("gives no hot water" in note for note in result.notes)


PERIODS = [
    "3, 22, , 3, 28, , Monday",  # the clock changes within it
    "3, 25, , 3, 27, , Friday; 3, 28, , 4, 3, , Monday; 4, 4, , 4, 5, , Monday",  # no gaps
    "10, 22, , 10, 28, , Monday; 10, 29, , 11, 2, , Monday",
    "10, 25, , 11, 2, , Saturday; 7, 2, , 7, 2, , Friday",
    "12, 25, , 12, 31, , Saturday; 2, 25, , 3, 3, , Monday",
    "12, 29, , 1, 4, , Monday",
    "7, 2, , 7, 29, , Monday; 7, 10, , 7, 12, , Tuesday",  # one lies within the other
]


@pytest.mark.slow
@pytest.mark.parametrize("periods", PERIODS)
@pytest.mark.parametrize(
    "summer", ["3/25, 10/28", "10/28, 3/25", "Last Sunday in March, Last Sunday in October"]
)
def test_each_run_period_keeps_its_volume_wherever_the_clock_changes(periods, summer):
    objects = "".join(f"RunPeriod, P{n}, {p}, No, No;" for n, p in enumerate(periods.split(";")))
    source = case(
        "summer-time-week",
        *("RunPeriod, One Week, 7, 2, , 7, 8, , Monday, No, No;", objects, "3/25, 10/28", summer),
        *("For: AllDays,", "For: Weekends, Until: 24:00, 0.3, For: AllOtherDays,"),
    )
    output, result = with_draws(source)
    before, after = run(source).litres, run(output).litres
    assert len(result.rows) == len(before) == 6
    for tap, litres in before.items():
        assert after[tap] == pytest.approx(litres, rel=5e-4)


def test_summer_time_may_come_from_the_weather_file():
    text = chicago().read_text().replace("SAVINGS,No,0,0,0", "SAVINGS,No,3/25,10/28,0")
    weather = saved("summer.epw", text)
    own_dates = "RunPeriodControl:DaylightSavingTime, 3/25, 10/28;"
    source = case("summer-time-week", own_dates, "", "Monday, No, No", "Monday, No, Yes")
    output, _ = with_draws(source, weather_file=weather)
    litres = [litres.sum() for litres in engine.simulate(output, weather, "run").litres.values()]
    assert litres == pytest.approx([695.5] * 6, abs=0.05)


@pytest.mark.parametrize(
    ("name", "tap", "words"),
    [("cold-only", "Lawn Sprinkler", "cold water"), ("already-draws", "Flat", "already holds")],
)
def test_a_tap_that_needs_no_draws_is_left_unless_it_is_named(name, tap, words):
    source = case(name)
    output, reason = left_alone(source)
    assert words in reason and "`tap`" in reason
    before = run(output)
    output, result = with_draws(source, "named", tap_names=[tap])
    assert [row.name for row in result.rows] == [tap]
    assert engine.worst_volume_percent(before, run(output)) < 0.01


def test_each_fixture_gets_its_own_kind_of_draw():
    hourly = "Total Volume, RunPeriod", "Total Volume, Timestep"
    output, result = with_draws(case("named-uses", *hourly, "Timestep, 6", "Timestep, 60"))
    assert any('bath for "Baths"' in note for note in result.notes)
    results = run(output)
    flows = {name: np.median(x[x > 0]) * 60 for (_, name), x in results.litres.items()}
    # The mean flows of the preset "flats", in l/h.
    expected = {
        "SINKS": 101,
        "SHOWERS": 349,
        "BATHS": 823,
        "CLOTHES WASHER": 277,
        "DISHWASHER": 185,
    }
    assert flows == pytest.approx(expected, rel=0.3)


def test_a_loop_whose_flow_is_enough_stays_autosized():
    source = case("frozen-autosize")
    output, result = with_draws(source)
    assert result.rows and not any("PlantLoop" in note for note in result.notes)
    before, after = run(source), run(output)
    assert after.sizes == before.sizes and any("Loop Flow" in what for _, what in after.sizes)
    assert kwh(after, TAP_HEAT) == pytest.approx(kwh(before, TAP_HEAT), rel=0.002)


@pytest.mark.parametrize("version", ["26.2", "25.2"])
def test_an_unknown_type_of_schedule_is_named_as_unknown(version):
    _, reason = left_alone(case("year-rules-26-2", "Version, 26.2", f"Version, {version}"))
    assert "Schedule:Year:Rules, which is unknown" in reason and "missing" not in reason
