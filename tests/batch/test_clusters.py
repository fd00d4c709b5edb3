"""Districts on a Dask cluster that lacks something or loses something. All of it is on loopback."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers.files import ROOT, saved
from helpers.needs import package_folder
from helpers.processes import launched

from dhw_fmu import generate_district

pytestmark = pytest.mark.slow

WITHOUT_PACKAGE = "sys.modules['dhw_fmu'] = None"
OTHER_VERSION = "import dhw_fmu.version as v; v.VERSION = '0.9'"
LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
CHECKPOINT = Path("out/.done/sum.checkpoint")


class Cluster:
    def __init__(self):
        self.processes = []

    def _start(self, role, before, *options):
        code = f"import sys; {before}; from distributed.cli.dask_{role} import main; main()"
        command = [sys.executable, "-c", code, *LOCAL, *options]
        with Path(f"{role}{len(self.processes)}.log").open("w") as log:
            env = os.environ | {"PYTHONPATH": str(ROOT)}
            self.processes.append(subprocess.Popen(command, stderr=log, env=env))
        return self.processes[-1], Path(log.name)

    def scheduler(self, before="pass"):
        file = Path(f"scheduler{len(self.processes)}.json")
        process, _ = self._start("scheduler", before, "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().strip().endswith("}"), process)
        self.address = json.loads(file.read_text())["address"]
        return process

    def worker(self, before="pass"):
        process, log = self._start("worker", before, "--no-nanny", "--nthreads", "1", self.address)
        wait_for(lambda: "Registered to" in log.read_text(), process)
        return process

    def district(self, options=""):
        line = "district city.csv --model single-family -o out --sum-only --format csv "
        line += f"--scheduler {self.address} "
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        self.processes.append(launched(line + options, **pipes))
        return self.processes[-1]


@pytest.fixture
def cluster():
    package_folder("distributed")
    rows = (f"B{k},250,{8 + k % 5},450" for k in range(30))
    saved("city.csv", "\n".join(["name,households,temperatures.cold_temp_c,step_s", *rows]))
    yield (started := Cluster())
    for process in started.processes:
        process.kill()
        process.communicate()


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None, process.communicate()
        time.sleep(0.01)


def only_message(run):
    said, _ = run.communicate(timeout=120)
    assert run.returncode == 2 and len(said.splitlines()) == 1, said
    assert "run the same command again" in said
    return said


def test_a_scheduler_without_the_package_is_named(cluster):
    cluster.scheduler(WITHOUT_PACKAGE)
    assert "the Dask scheduler cannot import dhw-fmu" in only_message(cluster.district())


def test_a_cluster_without_workers_or_with_wrong_ones_is_named(cluster):
    cluster.scheduler()
    said = only_message(cluster.district("--wait-s 1"))
    assert "no workers" in said and f"dask worker {cluster.address}" in said
    for before, words in ((WITHOUT_PACKAGE, "cannot import"), (OTHER_VERSION, "has dhw-fmu 0.9")):
        worker = cluster.worker(before)
        said = only_message(cluster.district())
        assert "the Dask worker" in said and words in said
        worker.kill()
        worker.wait()


def test_a_run_resumes_after_its_scheduler_has_ended_and_outlasts_a_worker(cluster):
    scheduler = cluster.scheduler()
    worker, run = cluster.worker(), cluster.district()
    wait_for(CHECKPOINT.exists, run)
    scheduler.kill()
    worker.kill()
    assert "the Dask scheduler has ended" in only_message(run)

    cluster.scheduler()
    before = CHECKPOINT.stat().st_mtime_ns
    worker, run = cluster.worker(), cluster.district()
    wait_for(lambda: CHECKPOINT.stat().st_mtime_ns != before, run)
    worker.kill()
    assert not Path("out/sum.csv").exists(), "the worker died too late"
    assert "is waiting for some" in run.stdout.readline()
    cluster.worker()
    assert "finished earlier" in run.communicate(timeout=120)[0] and run.returncode == 0
    generate_district("city.csv", "here", model="single-family", format="csv", sum_only=True)
    for name in ("sum.csv", "summary.csv", "summary.xlsx"):
        assert Path("out", name).read_bytes() == Path("here", name).read_bytes()


def test_an_address_that_is_none_is_named(cluster, cli):
    outcome = cli("district", "city.csv", "-o", "out", "--scheduler", "nothing://")
    assert outcome.refused("--scheduler", "no Dask")
