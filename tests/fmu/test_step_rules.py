"""What every kind of FMU must do."""

import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu
from helpers.files import NASTY_NAME
from helpers.fmu_masters import KINDS, Master, built
from helpers.profiles import made

from dhw_fmu import Profile, write_profile

YEAR_S = 365 * 86400
VARIED = {"categories.shower.tap_temp_c": 38, "temperatures.cold_amplitude_k": 4, "step_s": 90}
every_kind = pytest.mark.parametrize("kind", KINDS)
with_states = pytest.mark.parametrize("kind", ["python", "fmi2", "fmi3"])


def litres_until(profile, times_s):
    """An independent reckoning of the volume since the profile's start."""
    edges = np.arange(len(profile.flow_l_per_h) + 1) * profile.step_s
    sums = np.append(0, np.cumsum(profile.flow_l_per_h)) * profile.step_s / 3600
    laps, within = np.divmod(np.asarray(times_s) - (profile.start_day - 1) * 86400, edges[-1])
    return laps * sums[-1] + np.interp(within, edges, sums)


@every_kind
@pytest.mark.parametrize("inputs", [False, True])
def test_the_description_is_valid_and_keeps_a_name_as_text(kind, inputs):
    path = built(kind, inputs=inputs, name="a.fmu", **{"days": 2})
    assert validate_fmu(path) == []
    path = built(kind, made(name=NASTY_NAME + "\x01", days=2), inputs=inputs)
    assert validate_fmu(path) == []
    description = fmpy.read_model_description(path)
    assert '=1+1 "q", a;b! <b>&</script> end;' in description.description
    given = {v.name for v in description.modelVariables if v.causality == "input"}
    assert given == ({"cold_temp_c", "supply_temp_c"} if inputs or kind == "fmi1" else set())
    with zipfile.ZipFile(path) as archive:
        page = archive.read(f"documentation/{'_main' if kind == 'fmi1' else 'index'}.html").decode()
    assert "past_flow_l_per_h" in page and "<b>" not in page


@every_kind
@pytest.mark.parametrize(
    ("step_s", "days"), [(10, 7), (60, 35), (420, 364), (900, 365), (3600, 365)]
)
def test_the_held_flow_sums_to_the_volume(kind, step_s, days):
    profile = made(days=days)
    result = fmpy.simulate_fmu(
        built(kind, profile),
        stop_time=days * 86400,
        output_interval=step_s,
        output=["flow_l_per_h", "volume_l"],
        start_values={"communication_step_s": step_s},
    )
    assert result["flow_l_per_h"][:-1].sum() * step_s / 3600 == pytest.approx(
        profile.volume_l, rel=1e-12
    )
    assert result["volume_l"][-1] == pytest.approx(profile.volume_l, rel=1e-12)


@pytest.mark.slow
def test_at_one_minute_the_flow_is_the_type9_file(year):
    write_profile(year, "a.txt")
    [flows] = Master(built("python")).record([60] * 525599, "flow_l_per_h")
    assert np.array_equal(flows, np.loadtxt("a.txt"))


@every_kind
@pytest.mark.parametrize(
    "start_s", [0, 190 * 86400 + 25_000.5, -3 * 86400, YEAR_S - 90_000, 5 * YEAR_S]
)
def test_irregular_steps_from_any_start(kind, start_s):
    profile = made(start_day=32)
    steps = np.append(np.random.default_rng(1).exponential(900, 400), [2.5 * YEAR_S, 0.25])
    names = (
        "flow_l_per_h",
        "past_flow_l_per_h",
        "volume_l",
        "energy_kwh",
        "heat_flow_w",
        "flow_m3_per_s",
        "mass_flow_kg_per_s",
    )
    flow, past, volume, energy, heat, m3_per_s, kg_per_s = Master(
        built(kind, profile), start_s
    ).record(steps, *names)
    times, last = np.cumsum([start_s, *steps]), np.append(60, steps)
    litres = litres_until(profile, times)
    assert volume == pytest.approx(litres - litres[0], abs=1e-6)
    assert np.cumsum(past * last / 3600) == pytest.approx(volume, abs=1e-6)
    assert flow * last / 3600 == pytest.approx(
        litres_until(profile, times + last) - litres, abs=1e-6
    )
    assert energy == pytest.approx(volume * 35 * 1.163 / 1000, abs=1e-6)
    assert np.allclose([heat / 35 / 1.163, m3_per_s * 3.6e6, kg_per_s * 3600], flow)


@pytest.mark.parametrize("kind", ["fmi1", "fmi2", "fmi3"])
@pytest.mark.parametrize("inputs", [False, True])
@pytest.mark.parametrize("regular", [False, True])
def test_the_runtimes_agree_to_1e_9(kind, inputs, regular):
    inputs, random = inputs or kind == "fmi1", np.random.default_rng(2)
    masters = [Master(built(k, inputs=inputs, **VARIED), -40_000) for k in ("python", kind)]
    assert masters[0].outputs == masters[1].outputs
    for step_s in [420] * 2000 if regular else 10 ** random.uniform(-1, 6, 2000):
        temps = {"cold_temp_c": random.uniform(0, 50), "supply_temp_c": random.uniform(0, 90)}
        for master in masters:
            master.set(**temps if inputs else {})
            master.step(step_s)
        own, native = (master.get(*master.outputs) for master in masters)
        assert np.allclose(own, native, rtol=0, atol=1e-9)


@every_kind
def test_the_mixing_valve_takes_any_temperatures(kind):
    master = Master(built(kind, Profile(np.full(24, 100.0), 3600), inputs=True))
    names = ("supply_flow_l_per_h", "heat_flow_w", "unmet_heat_flow_w")
    for cold, supply, expected in [
        (10, 60, [70, 35, 0]),
        (5, 45, [100, 40, 0]),
        (10, 30, [100, 35, 15]),
        (10, 10, [100, 35, 35]),
        (20, 5, [100, 25, 25]),
        (45, 45, [0, 0, 0]),
        (70, 60, [0, 0, 0]),
    ]:
        master.set(cold_temp_c=cold, supply_temp_c=supply)
        assert master.get(*names) == pytest.approx(np.multiply(expected, [1, 116.3, 116.3]))
    master.set(cold_temp_c=-1e308, supply_temp_c=1e308)
    assert np.isfinite(master.record([60], *master.outputs)).all()
    with pytest.raises(FMICallException):
        master.set(cold_temp_c=float("nan"))


@pytest.mark.parametrize("kind", ["python", "fmi2", "fmi3"])
def test_temperatures_follow_the_model(kind):
    profile = made(days=5, start_day=150, **VARIED)
    names = ("tap_temp_c", "cold_temp_c", "heat_flow_w", "supply_flow_l_per_h")
    recorded = Master(built(kind, profile), 149 * 86400).record([90] * 4799, *names)
    assert np.allclose(recorded, [getattr(profile, name) for name in names])


@with_states
def test_a_saved_state_and_a_reset_repeat_the_run(kind):
    path = built(kind, inputs=True)
    master, other = Master(path, cold_temp_c=5), Master(path, 999)
    first = master.record([1000] * 30, *master.outputs)
    suffix = "FMUState" if kind == "fmi3" else "FMUstate"

    def call(fmu, verb, *arguments):
        return getattr(fmu, f"{verb}{suffix}")(*arguments)

    state = call(master.fmu, "get")
    later = master.record([700] * 50, *master.outputs)
    master.set(cold_temp_c=20)
    serial = call(master.fmu, "serialize", state)
    copy = call(other.fmu, "deserialize" if kind == "fmi3" else "deSerialize", serial)
    for one, saved in ((master, state), (other, copy)):
        call(one.fmu, "set", saved)
        call(one.fmu, "free", saved)
        one.time_s = 30_000
        assert np.array_equal(one.record([700] * 50, *master.outputs), later)
    master.fmu.reset()
    master.initialise(cold_temp_c=5)
    assert np.array_equal(master.record([1000] * 30, *master.outputs), first)


@every_kind
def test_a_profile_file_builds_too(kind, cli):
    profile = made(days=3, step_s=360, start_day=40, **{"categories.bath.tap_temp_c": 40})
    write_profile(profile, "a.csv")
    master = Master(built(kind, "a.csv"), 39 * 86400)
    sums = master.record([360] * 719, "flow_l_per_h", "heat_flow_w").sum(axis=1) / 10
    assert sums == pytest.approx([profile.volume_l, 1000 * profile.energy_kwh])


@every_kind
def test_two_builds_are_the_same_bytes(kind):
    assert (
        Path(built(kind, name="a.fmu")).read_bytes()
        == Path(built(kind, name="x/b.fmu")).read_bytes()
    )
