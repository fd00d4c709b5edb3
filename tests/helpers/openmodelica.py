"""Compiles and simulates models with OpenModelica, for the tests marked `openmodelica`.

omc must find the Standard Library 4 and any other library by itself, as in OPENMODELICALIBRARY.
"""

import csv
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from helpers.needs import program
from helpers.processes import run

DAY_S = 86400


def omc(script, folder="."):
    """What omc prints for a script. Its calls do not fail; they leave text in getErrorString()."""
    Path(folder, "script.mos").write_text(script, encoding="utf-8")
    return run(program("omc"), "script.mos", cwd=folder)


def library(name):
    """The script that loads a library. The test skips without it."""
    script = f"loadModel({name});"
    if "true" not in omc(script):
        pytest.skip(f"needs the Modelica library {name}")
    return script


class Result(dict):
    """Each variable's values at the output points, with the run's log and what it cost."""

    log: str
    cpu_s: float
    events: int


class Simulation(NamedTuple):
    """A compiled model, which can run many times."""

    executable: Path
    log: str  # the compiler's

    def run(self, start_s=0, stop_s=365 * DAY_S, **options):
        before = os.times()
        done = self._started(start_s, stop_s, **options)
        after = os.times()
        assert done.returncode == 0 and "finished successfully" in done.stdout, done.stdout[-3000:]
        with self.executable.with_name("result.csv").open(encoding="utf-8") as file:
            names, *rows = csv.reader(file)
        result = Result(zip(names, np.array(rows, dtype=float).T, strict=True))
        assert result["time"][[0, -1]].tolist() == [start_s, stop_s]
        result.log = done.stdout
        result.cpu_s = sum(after[2:4]) - sum(before[2:4])
        result.events = sum(map(int, re.findall(r"(\d+) (?:state|time) events", done.stdout)))
        return result

    def failure(self, start_s=0, stop_s=DAY_S, **options):
        """The log of a run that must stop with an error."""
        done = self._started(start_s, stop_s, **options)
        assert done.returncode != 0, done.stdout[-3000:]
        return done.stdout

    def _started(
        self, start_s, stop_s, solver="dassl", tolerance=1e-4, step_s=None, parameters=None
    ):
        """`step_s` is the distance of the output points; by default there are 500."""
        flags = {
            "s": solver,
            "startTime": start_s,
            "stopTime": stop_s,
            "stepSize": step_s or (stop_s - start_s) / 500,
            "tolerance": tolerance,
            "r": "result.csv",
            "lv": "LOG_STATS",
        }
        if parameters:
            flags["override"] = ",".join(
                f"{name}={str(value).lower()}" for name, value in parameters.items()
            )
        command = [self.executable, "-noEventEmit", *(f"-{k}={v}" for k, v in flags.items())]
        return subprocess.run(
            command,
            cwd=self.executable.parent,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )


def compiled(model, source="", *, load=(), before="", variables=".*", folder="."):
    """The class `model`, ready to run.

    `load` names .mo files, `before` is more script, and `source` is Modelica text; they are taken
    in this order. `variables` is a regular expression for what the results hold.
    """
    executable = Path(folder, "simulation.exe" if os.name == "nt" else "simulation").resolve()
    command = (
        f'buildModel({model}, fileNamePrefix="simulation", outputFormat="csv", '
        f'variableFilter="{variables}");'
    )
    return Simulation(executable, _build(executable, command, source, load, before))


def exported(model, source="", *, load=(), before="", folder="."):
    """The path of the class as a co-simulation FMU, with OpenModelica's default solver: Euler's."""
    fmu = Path(folder, "exported.fmu").resolve()
    command = f'buildModelFMU({model}, version="2.0", fmuType="cs", fileNamePrefix="exported");'
    _build(fmu, command, source, load, before)
    return fmu


def _build(product, command, source, load, before):
    """Runs the command in the product's folder, and returns the compiler's log."""
    folder = product.parent
    folder.mkdir(parents=True, exist_ok=True)
    Path(folder, "source.mo").write_text(source, encoding="utf-8")
    steps = [
        "loadModel(Modelica);",
        *(f'loadFile("{Path(path).resolve().as_posix()}");' for path in load),
        before,
        'loadFile("source.mo");' if source else "",
        command,
    ]
    product.unlink(missing_ok=True)
    log = omc("".join(f"{step} print(getErrorString());\n" for step in steps if step), folder)
    assert product.exists() and not re.search(r"\bError:", log), log[-5000:]
    return log
