"""Sums without a file for each building, on processes and clusters that may die."""

import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import psutil
import pytest
from helpers.files import NASTY_NAME, saved
from helpers.processes import launched
from hypothesis import given
from hypothesis import strategies as st

from dhw_fmu import generate_district, read_profile
from dhw_fmu.analysis.statistics import peak_mean
from dhw_fmu.batch.folder import claimed
from dhw_fmu.batch.summary import _peak_mean

RESULTS = ("sum.csv", "summary.csv", "summary.xlsx")


def city(count, households=2):
    """Its flows are no whole numbers and its temperatures differ, so the order of adding shows."""
    presets = ("single-family", "office", "rdp1")
    rows = (
        f"B{k},{presets[k % 3]},{households},{8 + k % 5},{40 + k % 2},450" for k in range(count)
    )
    header = "name,model,households,temperatures.cold_temp_c,temperatures.tap_temp_c,step_s"
    return saved("city.csv", "\n".join([header, *rows]))


def results(folder):
    return [Path(folder, name).read_bytes() for name in RESULTS]


def district(cli, folder, *options):
    return cli("district", "city.csv", "-o", folder, "--format", "csv", "--set", "days=9", *options)


@pytest.mark.slow
def test_the_sum_alone_is_that_of_a_full_run_on_any_number_of_processes(cli):
    city(60)
    assert district(cli, "full", "--jobs", 1).status == 0
    for jobs in (1, 2):
        assert "the sum of 60 buildings" in district(cli, jobs, "--sum-only", "--jobs", jobs).out
        assert results(str(jobs)) == results("full") and not Path(f"{jobs}/buildings").exists()
    buildings = [read_profile(path) for path in Path("full/buildings").iterdir()]
    total = read_profile("1/sum.csv")
    assert total.flow_l_per_h == pytest.approx(sum(one.flow_l_per_h for one in buildings))
    assert total.energy_kwh == pytest.approx(sum(one.energy_kwh for one in buildings))


def test_the_sum_alone_resumes_while_the_table_starts_the_same(cli):
    city(60)
    district(cli, "whole", "--sum-only", "--jobs", 1)
    city(50)
    district(cli, "out", "--sum-only", "--jobs", 1)
    city(60)
    assert "(50 finished earlier" in district(cli, "out", "--sum-only", "--jobs", 1).out
    assert "(60 finished earlier" in district(cli, "out", "--sum-only").out
    assert results("out") == results("whole")
    other_seed = district(cli, "out", "--sum-only", "--jobs", 1, "--seed", 2)
    assert "earlier" not in other_seed.succeeded().out
    Path("out/.done/sum.checkpoint").write_bytes(b"PK")
    assert "earlier" not in district(cli, "out", "--sum-only", "--jobs", 1).succeeded().out
    assert results("out") == results("whole")


def test_circulation_and_supply_reach_the_sum_alone_and_outlast_a_checkpoint(cli):
    def run(folder, count):
        rows = (f"B{k},{60 + k % 3 * 10},{100 * (k % 2) or ''}" for k in range(count))
        saved("city.csv", "\n".join(["name,temperatures.supply_temp_c,circulation.loss_w", *rows]))
        columns = ("--columns", "flow,supply", "--step", "1h")
        return district(cli, folder, "--sum-only", "--jobs", 1, *columns).out

    run("out", 50)
    assert "(50 finished earlier" in run("out", 60) and run("whole", 60)
    assert results("out") == results("whole")
    total = pd.read_csv("out/sum.csv", comment="#")
    supply_l = 9 * 200 * 20 * (35 / 50 + 35 / 60 + 35 / 70)
    assert total["supply_flow_l_per_h"].sum() == pytest.approx(supply_l, rel=1e-3)
    assert pd.read_csv("out/summary.csv")["circulation_kwh"].iloc[-1] == 30 * 0.1 * 24 * 9


def started():
    """A district on two processes, once it has added its first group."""
    line = "district city.csv -o out --sum-only --format csv --jobs 2"
    process = launched(line, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    while not Path("out/.done/sum.checkpoint").exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)
    return process


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT", "a worker"])
def test_a_stopped_district_leaves_no_worker_and_resumes(cli, how):
    city(60, households=250)
    process = started()
    children = psutil.Process(process.pid).children()
    if how == "a worker":
        next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()
    else:
        process.send_signal(getattr(signal, how))
    said, _ = process.communicate(timeout=60)  # it returns once all children have closed the pipe
    assert process.returncode and len(children) >= 2 and "Traceback" not in said
    assert how != "a worker" or (process.returncode == 2 and "a worker was stopped" in said)
    assert not Path("out/sum.csv").exists()
    assert "finished earlier" in cli("district", "city.csv", "-o", "out", "--sum-only").out


def test_a_folder_takes_one_run_at_a_time_and_one_district(cli):
    city(3)
    with claimed(Path("out")):
        assert district(cli, "out").refused("out: another district is being written")
    assert district(cli, "out", "--jobs", 1).status == 0
    city(2)
    assert 'still holds "B2"' in district(cli, "out", "--jobs", 1).err
    assert "may not match" in district(cli, "out", "--sum-only").err
    before = results("out")
    saved("city.csv", "name\nElsewhere")
    assert district(cli, "out").refused("another district", "B0")
    assert results("out") == before


def test_the_workbook_holds_the_summary_as_numbers_and_text():
    pd.DataFrame({"Haus": [NASTY_NAME], "WE": [3], "Farbe": ["rot"]}).to_csv("a.csv", index=False)
    headers = {"Haus": "name", "WE": "households", "Farbe": ""}
    generate_district("a.csv", "out", days=2, map=headers)
    header, house, total = openpyxl.load_workbook("out/summary.xlsx").active.iter_rows()
    table = pd.read_csv("out/summary.csv")
    assert [cell.value for cell in header] == list(table)
    assert (house[0].value, house[0].data_type, house[2].value) == (NASTY_NAME, "s", 3)
    assert [cell.value for cell in total[2:10]] == table.iloc[1, 2:10].tolist()


def test_the_sum_takes_the_output_unit_too(cli):
    city(2)
    options = ["--output-unit", "l/min", "--jobs", 1, "--set", "days=2"]
    assert cli("district", "city.csv", "-o", "out", *options).status == 0
    litres = pd.read_csv("out/summary.csv")["volume_l"].iloc[-1]
    assert (
        "flow_l_per_min" in Path("out/sum_type9.dck").read_text() + Path("out/sum.txt").read_text()
    )
    assert read_profile("out/sum.txt").volume_l == pytest.approx(litres, abs=0.1)


@given(
    st.dictionaries(st.integers(0, 599), st.sampled_from([1, 2, 7.5, 100]), max_size=60),
    st.sampled_from([20, 60, 90, 144, 240, 400, 900]),
)
def test_the_quick_peak_is_the_plain_one(values, step_s):
    values = np.array([values.get(step, 0.0) for step in range(600)])
    assert _peak_mean(values, step_s, 600) == pytest.approx(peak_mean(values, step_s, 600))


def test_a_script_without_a_main_guard_is_told_so():
    saved("two.csv", "name,households\nA,2\nB,3")
    call = 'dhw_fmu.generate_district("two.csv", "out", days=2, jobs=2)'
    saved("script.py", f"import dhw_fmu\n{call}\n")
    done = subprocess.run(
        [sys.executable, "script.py"], capture_output=True, text=True, timeout=120
    )
    assert "put your code under" in done.stderr.splitlines()[-1]
