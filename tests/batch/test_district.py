import csv
from concurrent.futures import Executor, Future
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers.files import NASTY_NAME, ROOT, saved
from helpers.needs import package_folder
from helpers.processes import python
from helpers.profiles import made

from dhw_fmu import generate_district, read_profile

TABLE = ROOT / "models/district.csv"


def contents(folder):
    return {
        path.relative_to(folder): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file() and path.name != "lock"
    }


def test_the_sum_and_the_summary_follow_from_the_buildings():
    *rows, total = generate_district(TABLE, "out", days=60)
    flows = [np.loadtxt(f"out/buildings/{row['name'].replace(' ', '_')}.txt") for row in rows]
    assert np.array_equal(np.loadtxt("out/sum.txt"), sum(flows))
    assert [row["volume_l"] / 60 for row in rows] == pytest.approx(
        [1200, 8000, 120, 1350, 240], abs=0.01
    )
    heats = [flow * rise * 1.163e-3 for flow, rise in zip(flows, [35, 35, 32, 35, 35], strict=True)]
    assert total["simultaneity_factor"] == pytest.approx(sum(heats).max() / sum(map(max, heats)))
    assert total["peak_10min_kw"] == pytest.approx(np.convolve(sum(heats), [0.1] * 10).max())
    assert pd.read_csv("out/summary.csv")["energy_kwh"].iloc[-1] == pytest.approx(
        sum(heats).sum() / 60
    )
    again = made(households=6, days=60, seed=rows[0]["seed"])
    assert np.array_equal(again.flow_l_per_h, flows[0])


DASK = """
import sys
from dask.distributed import Client, LocalCluster
from dhw_fmu import generate_district

if __name__ == "__main__":
    local = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**local) as cluster, Client(cluster) as client:
        generate_district(sys.argv[1], "dask", executor=client.get_executor(), step_s=450)
"""


@pytest.mark.slow
def test_one_worker_two_workers_and_dask_give_the_same_bytes():
    package_folder("distributed")
    for jobs in (1, 2):
        python(
            "-m", "dhw_fmu", "district", TABLE, "-o", jobs, "--jobs", jobs, "--set", "step_s=450"
        )
    python(saved("cluster.py", DASK), TABLE)
    assert contents("1") == contents("2") == contents("dask")
    assert len(contents("1")) == 19


def test_adding_a_building_leaves_the_others_as_they_were():
    generate_district(saved("a.csv", "name\nA\nB"), "a", days=9)
    generate_district(saved("b.csv", "name\nC\nB\nA"), "b", days=9)
    before, after = contents("a/buildings"), contents("b/buildings")
    assert before.items() < after.items()
    assert before[Path("A.txt")] != before[Path("B.txt")]


class Interrupted(Executor):
    """Does three jobs, then fails as if the user had pressed Ctrl+C."""

    done = 0

    def submit(self, work, *arguments):
        future, self.done = Future(), self.done + 1
        if self.done > 3:
            future.set_exception(KeyboardInterrupt())
        else:
            future.set_result(work(*arguments))
        return future


def test_a_second_run_skips_what_is_finished_and_unchanged(cli):
    def again(days=9):
        outcome = cli("district", TABLE, "-o", "out", "--jobs", 1, "--set", f"days={days}")
        return outcome.succeeded().out

    generate_district(TABLE, "whole", days=9)
    with pytest.raises(KeyboardInterrupt):
        generate_district(TABLE, "out", executor=Interrupted(), days=9)
    assert "(3 finished earlier" in again()
    assert contents("out") == contents("whole")
    Path("out/buildings/Tower.txt").write_text("0")
    Path("out/.done/School.npz").write_bytes(b"PK")
    assert "(3 finished earlier" in again()
    assert contents("out") == contents("whole")
    assert "earlier" not in again(days=10)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B,office,-1,", "households must be"),
        ("B,ofice,1,", '"office"'),
        ("B,missing.toml,1,", "no such file"),
        ("a,office,1,", "Rename"),
        (",office,1,", "no name"),
        ("Summe:,,2,", "row of totals"),
        ("B,office,1,900", "step_s is 900"),
        ("B,office,1,60,5", "without header"),
    ],
)
def test_a_bad_row_is_named_before_any_work(cli, row, message):
    saved("a.csv", f"name,model,households,step_s\nA,,,\n{row}\n")
    assert cli("district", "a.csv", "-o", "out").refused("a.csv: line 3", message)
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("district a.csv -o out --format draws", "a list holds at most"),
        ("district a.csv -o out --format xlsx --step 10s --sum-only", "Excel holds"),
        ("district a.csv -o out --field F6.0 --sum-only", "F6.0"),
        ("series --vary households=[1,100000] -o out/a.csv --format draws", "a list holds at most"),
    ],
)
def test_a_formats_limit_is_named_before_any_work(cli, command, message):
    saved("a.csv", "name,households\nA,1\nB,100000\nC,100000")
    assert cli(*command.split()).refused(message)
    assert not Path("out").exists()


def test_the_summary_has_each_volumes_assumption_and_the_circulation(cli):
    saved(
        "a.csv",
        "name;households;floor_area_m2;yearly_energy_kwh;circulation.loss_per_household_w;"
        "circulation.hours\nA;10;700;;100;06:00-18:00\nB;4;;8 000;;\nC;2;;;;",
    )
    outcome = cli("district", "a.csv", "-o", "out", "--model", "flats", "--step", "1h", "--jobs", 1)
    assert "4 380 kWh of circulation" in outcome.out and "floor_area_m2 for 1" in outcome.out
    table = pd.read_csv("out/summary.csv")
    assert table["circulation_kwh"].tolist() == [4380, 0, 0, 4380]
    assert table["energy_kwh"][1] == pytest.approx(8000, rel=0.01)
    for basis, words in zip(table["volume_basis"], ("70 m2", "8 000 kWh", "persons"), strict=False):
        assert words in basis


def test_no_building_overwrites_anothers_modelica_block(cli):
    saved("a.csv", "name,days\nA 1,1\nA-1,1")
    for _ in range(2):  # the second run skips the first building
        outcome = cli("district", "a.csv", "-o", "out", "--format", "modelica", "--jobs", 1)
        assert outcome.refused("A1DHW.mo")
        assert "/A_1.txt" in Path("out/buildings/A1DHW.mo").read_text()


def test_german_and_excel_tables_read_like_the_plain_one():
    saved("site/own.toml", "days = 5")
    plain = generate_district(saved("site/a.csv", "name,model,persons\nMühle 1,own.toml,2.5"), "a")
    german = saved(
        "site/b.csv",
        "Quartier Süd;;\r\n;;\r\nName;Model;Persons\r\nMühle 1;own.toml;2,5\r\n;;\r\n",
        "cp1252",
    )
    book = openpyxl.Workbook()
    for row in (
        ["Title"],
        ["NAME", "model", "persons", "# remark"],
        ["Mühle 1", "own.toml", 2.5, "old"],
    ):
        book.active.append(row)
    book.create_sheet("About", 0).append(["Version", 2])
    book.save("site/c.xlsx")
    assert generate_district(german, "b") == generate_district("site/c.xlsx", "c") == plain
    assert plain[0]["volume_l"] == pytest.approx(500, abs=0.1)


def test_a_name_stays_text_and_inside_the_folder():
    with Path("a.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["name", "days"], [NASTY_NAME, 1], ["../../CON", 1]])
    generate_district("a.csv", "out", format="csv-de")
    with Path("out/summary.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file, delimiter=";")][1] == f"'{NASTY_NAME}"
    assert read_profile("out/buildings/CON_.csv").volume_l == pytest.approx(200, abs=0.1)


@pytest.mark.parametrize(("first", "old"), [("type9", "sum.txt"), ("dhwcalc", "sum")])
def test_a_sum_that_an_earlier_run_left_in_another_format_is_named(cli, first, old):
    Path("a.csv").write_text("name,model,days\nA,flats-europe,2\n")
    run = ["district", "a.csv", "-o", "out", "--jobs", "1", "--format"]
    assert "not from this run" not in cli(*run, first).succeeded().err
    assert f"{Path('out', old)} is not from this run" in cli(*run, "csv").succeeded().err
