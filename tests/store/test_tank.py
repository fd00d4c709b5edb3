"""The store of Spur et al. (2006) against their Tables 5 and 6."""

import re

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu
from helpers.files import ROOT
from helpers.fmu_masters import Master
from helpers.needs import needs_python_fmu
from helpers.processes import python

from dhw_fmu.store.settings import Store
from dhw_fmu.store.water import water_at
from validation.agreement import SPUR, spur_day


@pytest.fixture(scope="module")
def results():
    return {case: spur_day(*case) for case in SPUR}


@pytest.mark.parametrize("case", SPUR, ids=str)
def test_the_papers_figures_are_met(results, case):
    (energy_kwh, lowest_c, unsupplied_l), own = SPUR[case], results[case]
    assert own["energy_kwh"] == pytest.approx(energy_kwh, rel=0.04)
    assert own["min_temp_c"] == pytest.approx(lowest_c, abs=3)
    assert own["unsupplied_volume_l"] == pytest.approx(unsupplied_l, abs=10)
    bands = [value for key, value in own.items() if key.endswith("_short_l")]
    assert (own["volume_l"], sum(bands)) == pytest.approx((180, own["unsupplied_volume_l"]))


def test_the_ranking_by_energy_is_the_papers(results):
    def steps_down(valve):
        ranked = sorted((case for case in SPUR if case[1] == valve), key=SPUR.get, reverse=True)
        return -np.diff([results[case]["energy_kwh"] for case in ranked])

    assert (steps_down(False) > 0.01).all()
    # With the valve, the first two both get all that they ask for. The paper has them 1 Wh apart.
    assert (
        steps_down(True)[0] == pytest.approx(0, abs=1e-9) and (steps_down(True)[1:] > 0.001).all()
    )


def test_rdp2_with_the_valve_lacks_nothing(cli):
    figures = cli("store-test", "rdp2", "--json").json
    assert figures["unsupplied_volume_l"] == 0
    assert figures["equivalent_volume_l"] == pytest.approx(180)
    assert cli("store-test", "rdp2", "--no-valve", "--json").json[
        "equivalent_volume_l"
    ] == pytest.approx(242, rel=0.04)
    assert cli("store-test", "rdp2", "--volume-l", 100, "--json").json["unsupplied_volume_l"] > 20


@pytest.mark.parametrize("case", SPUR, ids=str)
def test_the_balance_closes_and_the_step_does_not_matter(results, case):
    own = results[case]
    assert own["energy_kwh"] + own["wall_loss_kwh"] == pytest.approx(
        own["discharged_kwh"], rel=1e-9
    )
    assert spur_day(*case, Store(step_s=0.5))["energy_kwh"] == pytest.approx(
        own["energy_kwh"], rel=0.005
    )


@pytest.mark.parametrize(
    ("temp_c", "conductivity", "viscosity", "prandtl"),
    [(20, 0.598, 1.002e-3, 7.0), (80, 0.667, 0.354e-3, 2.2)],
)
def test_water_has_its_textbook_properties(temp_c, conductivity, viscosity, prandtl):
    assert water_at(temp_c)[:3] == pytest.approx((conductivity, viscosity, prandtl), rel=0.03)


def test_the_cosimulation_agrees_with_the_direct_run(results):
    needs_python_fmu()
    said = python(ROOT / "models/fmpy/cosimulate.py")
    energy_kwh, unsupplied_l = map(float, re.findall(r": ([\d.]+) (?:kWh|l)$", said, re.MULTILINE))
    assert energy_kwh == pytest.approx(results["RDP2", False]["energy_kwh"], rel=0.01)
    assert unsupplied_l == pytest.approx(results["RDP2", False]["unsupplied_volume_l"], rel=0.01)


@pytest.mark.slow
def test_the_thermostat_keeps_the_store_in_its_band(cli):
    needs_python_fmu()
    cli("store-build", "-o", "store.fmu", "--heater-power-w", 3000, "--start-temp-c", 20)
    assert validate_fmu("store.fmu") == []
    result = fmpy.simulate_fmu(
        "store.fmu", stop_time=2 * 86400, output_interval=300, start_values={"flow_l_per_h": 10}
    )
    settled = result["top_temp_c"][50:]
    assert settled.min() > 55 and 59.5 < settled.max() < 60.5
    assert 5 < np.count_nonzero(np.diff(result["heater_heat_flow_w"] > 0)) < 100
    last, full = result[-1], result[result["bottom_temp_c"].argmax()]  # then the tank is uniform
    stored_kwh = 172 * 1.163e-3 * (full["top_temp_c"] - 20)
    assert full["heater_energy_kwh"] == pytest.approx(
        full["energy_kwh"] + full["wall_loss_kwh"] + stored_kwh, rel=0.02
    )
    assert result["heater_heat_flow_w"].sum() / 12e3 == pytest.approx(last["heater_energy_kwh"])


def test_the_store_fmu_returns_to_a_saved_state(cli):
    needs_python_fmu()
    cli("store-build", "-o", "store.fmu")
    master = Master("store.fmu", flow_l_per_h=600, nodes=6)
    master.step(300)
    state = master.fmu.getFMUstate()
    first = master.record([60] * 20, *master.outputs)
    master.fmu.setFMUstate(state)
    assert np.array_equal(master.record([60] * 20, *master.outputs), first)
