"""A parameter means the same whether the host passes all of them or only the changed ones."""

import random

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from helpers.fmu_masters import KINDS, Master, built, start_values
from helpers.profiles import made
from helpers.random_models import outcome, random_model

from dhw_fmu import Profile, generate, load_model

DAY_S = 86400
every_kind = pytest.mark.parametrize("kind", KINDS)
# FMPy takes the status of FMI 1's initialisation for a pointer, and crashes if it is an error.
refusing_kinds = pytest.mark.parametrize("kind", ["python", "fmi2", "fmi3"])


def held_l(master, step_s, span_s):
    """The litres of each step, as a host gets them that holds the flow."""
    [flows] = master.record([step_s] * (span_s // step_s - 1), "flow_l_per_h")
    return flows * step_s / 3600


def other_value(name, start, r):
    choices = {"step_s": [10, 900], "year": [2029, 2030], "variant": [2], "max_flow_l_per_h": [2e4]}
    if name in choices:
        return r.choice(choices[name])
    if isinstance(start, bool):
        return not start
    return start + 1 if isinstance(start, int) else start * 1.1 + 2


def outputs_of(master, model, parameters):
    """Every output at 40 times that span the profile, or None if the FMU refuses."""
    try:
        master.fmu.reset()
        master.initialise((model.start_day - 1) * DAY_S + 25_205, **parameters)
    except FMICallException:
        return None
    return master.record([model.days * DAY_S / 39] * 39, *master.outputs)


@pytest.mark.parametrize(("kind", "models"), [("fmi2", 24), ("fmi3", 4), ("python", 6)])
def test_passing_all_start_values_and_one_change_equals_that_change_alone(kind, models):
    compared, effective = 0, set()
    for number in range(models):
        model, r = random_model(number), random.Random(number)
        if model.days > 30 or isinstance(outcome(lambda model=model: generate(model)), str):
            continue
        path = built(kind, model, **{} if kind == "python" else {"variants": 2})
        starts, master = start_values(path), Master(path)
        as_built = outputs_of(master, model, {})
        assert np.array_equal(outputs_of(master, model, starts), as_built)
        for name, start in starts.items():
            change, results = {name: other_value(name, start, r)}, []
            for parameters in (change, starts | change):
                results.append(outputs_of(master, model, parameters))
                if results[-1] is None:  # which ends a Python FMU
                    master = Master(path)
            assert np.array_equal(*results), (number, change)
            compared += results[0] is not None
            if results[0] is not None and not np.array_equal(results[0], as_built):
                effective.add(name)
    assert compared > 8 * models
    assert effective >= {"households", "daily_volume_l", "seed", "step_s", "communication_step_s"}


@every_kind
@pytest.mark.parametrize("passes_all", [False, True])
@pytest.mark.parametrize(
    ("model", "typed", "daily_l"),
    [
        ({}, {"households": 6}, 1200),
        ({}, {"households": 6, "daily_volume_per_household_l": 150}, 900),
        ({}, {"households": 6, "daily_volume_l": 200}, 200),
        ({"daily_volume_l": 300}, {"households": 6}, 300),
        ({"persons": 5}, {"persons": 8}, 320),
        # With the start value that daily_volume_l had in version 1.1, which gave these litres.
        ({"persons": 4}, {"persons": 6, "daily_volume_l": 160}, 240),
        ({"persons": 4}, {"persons": 6, "daily_volume_l": 160, "households": 2}, 240),
        ({"persons": 5}, {"daily_volume_per_person_l": 50, "daily_volume_l": 200}, 200),
    ],
)
def test_the_volume_follows_households_or_persons_unless_it_is_typed(
    kind, passes_all, model, typed, daily_l
):
    path = built(kind, days=7, **model)
    starts = start_values(path) if passes_all else {}
    master = Master(path, **starts | typed | {"communication_step_s": DAY_S})
    assert held_l(master, DAY_S, 7 * DAY_S).mean() == pytest.approx(daily_l, rel=1e-4)
    assert master.get("daily_volume_l") == [daily_l]


@pytest.mark.parametrize("kind", ["python", "fmi2"])
@pytest.mark.parametrize(
    ("model", "typed"),
    [
        ({}, {"households": 5}),
        ({}, {"households": 5, "persons": 14}),
        ({}, {"households": 5, "persons_per_household": 3.5, "daily_volume_per_person_l": 60}),
        ({}, {"households": 5, "daily_volume_per_household_l": 120}),
        ({"floor_area_m2": 400}, {"households": 5}),
        ({"floor_area_m2": 400}, {"floor_area_m2": 90, "seed": 8}),
        ({"yearly_energy_kwh": 9000}, {"households": 5}),
        ({"calendar.school_holidays": [["01-02", "01-04"]]}, {"seed": 8}),
    ],
)
def test_the_preset_flats_gives_the_year_of_generate_bit_for_bit(kind, model, typed):
    model = model | {"days": 5, "step_s": 1200}
    expected = generate(load_model(load_model("flats", **model), **typed)).flow_l_per_h
    [flows] = Master(built(kind, "flats", **model), **typed).record([1200] * 359, "flow_l_per_h")
    assert np.array_equal(flows, expected)


@pytest.mark.parametrize("kind", ["python", "fmi2"])
def test_persons_act_through_the_law_for_each_flat(kind):
    path = built(kind, "flats", days=1, daily_volume_per_person_l=87, persons_exponent=0.63)
    master = Master(path, households=24, persons=48, persons_per_household=0)
    assert master.get("daily_volume_l") == pytest.approx([24 * 87 * 2**0.63])


def test_what_the_litres_of_a_yearly_energy_depend_on_is_no_parameter():
    def sections(**volume):
        return {name.partition(".")[0] for name in start_values(built("fmi2", **volume))}

    fixed = {"temperatures", "season", "week"}
    assert fixed <= sections() and not fixed & sections(yearly_energy_kwh=3000)


@refusing_kinds
@pytest.mark.parametrize("rival", [{"daily_volume_per_household_l": 100}, {"persons": 6}])
def test_two_typed_volumes_are_refused(kind, rival, capfd):
    with pytest.raises(FMICallException):
        Master(built(kind, days=1, persons=4), daily_volume_l=500, **rival)
    assert "exclude each other" in capfd.readouterr().out


@every_kind
@pytest.mark.parametrize("source", ["model", "file", "fixed day"])
@pytest.mark.parametrize("step_s", [20, 90, 900])
def test_step_s_gives_the_means_of_the_same_draws(kind, source, step_s):
    profile = made("rdp2" if source == "fixed day" else "multi-family", days=2, step_s=60)
    expected = profile.resample(step_s)
    if source == "file":
        profile = Profile(profile.flow_l_per_h, 60)
    elif source == "fixed day" and kind == "python":  # which places its draws anew
        expected = made("rdp2", days=2, step_s=step_s)
    master = Master(built(kind, profile), step_s=step_s, communication_step_s=step_s)
    held = held_l(master, step_s, 2 * DAY_S)
    assert np.allclose(held, expected.flow_l_per_h * step_s / 3600, rtol=1e-12, atol=1e-12)


@refusing_kinds
@pytest.mark.parametrize("source", ["single-family", Profile([60.0] * 12, 7200)])
def test_a_step_that_does_not_divide_an_hour_is_refused(kind, source, capfd):
    path = built(kind, source)
    Master(path, **start_values(path))
    with pytest.raises(FMICallException):
        Master(path, step_s=7)
    assert "divides an hour" in capfd.readouterr().out


@pytest.mark.parametrize("kind", ["python", "fmi2"])
@pytest.mark.parametrize("typed", [{}, {"circulation.loss_w": 300}])
def test_a_sum_of_buildings_with_different_cold_water_keeps_its_heat(kind, typed):
    total = made("flats", days=3, step_s=900) + made("office", days=3, step_s=900)
    [heat_w] = Master(built(kind, total), **typed).record([900] * 287, "heat_flow_w")
    assert np.allclose(heat_w, total.heat_flow_w, rtol=1e-9)


def test_a_dialog_begins_with_households_and_their_volume():
    variables = fmpy.read_model_description(built("fmi2")).modelVariables
    assert [(v.name, v.start) for v in variables if v.causality == "parameter"][:5] == [
        ("households", "1"),
        ("daily_volume_per_household_l", "200.0"),
        ("daily_volume_l", "0.0"),
        ("seed", "1"),
        ("step_s", "60"),
    ]


@refusing_kinds
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("supply_temp_c", 333.15),
        ("supply_temp_c", -1),
        ("temperatures.cold_temp_c", 283.15),
        ("temperatures.tap_temp_c", 318.15),
    ],
)
def test_a_temperature_in_kelvin_is_refused_as_a_parameter(kind, name, value, capfd):
    with pytest.raises(FMICallException):
        Master(built(kind, days=1), **{name: value})
    assert f"{name} must be" in capfd.readouterr().out


@every_kind
@pytest.mark.parametrize(
    ("inputs", "warnings"),
    [
        ({"cold_temp_c": 0, "supply_temp_c": 150}, 0),
        ({"cold_temp_c": 283.15}, 1),
        ({"supply_temp_c": 333.15}, 1),
        ({"cold_temp_c": 283.15, "supply_temp_c": 333.15}, 1),
    ],
)
def test_as_an_input_it_gets_one_warning_that_names_kelvin(kind, inputs, warnings, capfd):
    master = Master(built(kind, days=1, inputs=True))
    for _ in range(3):
        master.set(**inputs)
        master.step(60)
    assert capfd.readouterr().out.count("kelvin") == warnings
