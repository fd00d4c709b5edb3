"""The plain C host, with the library as shipped, under the sanitizers, and under Wine."""

import sys
from pathlib import Path
from typing import NamedTuple

import fmpy
import numpy as np
import pytest
from helpers.needs import program
from helpers.processes import run
from native.compiling import HEADERS, HERE, SANITIZE, sources

import dhw_fmu
from dhw_fmu.fmu.variables import MODEL_PARAMETERS, NATIVE, c_header

VARIABLES = {variable.name: variable for variable in (*NATIVE, *MODEL_PARAMETERS)}


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("builds its hosts on Linux")
    folder = tmp_path_factory.mktemp("native")
    (folder / "variables.h").write_text(c_header())
    fmpy.extract(dhw_fmu.build_fmu(path=folder / "a.fmu", variants=2), folder / "fmu")
    return folder


class Host(NamedTuple):
    command: list
    library: Path
    guid: str
    env: dict

    def __call__(self, mode, *lines):
        encoded = (line if isinstance(line, bytes) else str(line).encode() for line in lines)
        Path("lines").write_bytes(b"\n".join(encoded))
        return run(*self.command, mode, self.library, self.guid, "lines", env=self.env).splitlines()

    def years(self, jobs, mode="year"):
        """A job is an unpacked FMU and its parameters. Gives for each its flow, heat and supply
        flow at every step, or None, and what it logged."""
        lines = []
        for number, (folder, given) in enumerate(jobs):
            fmu = fmpy.read_model_description(folder, validate=False)
            span = fmu.defaultExperiment
            step_s = given.get("step_s") or span.stepSize
            parameters = given | {"communication_step_s": step_s}
            lines.append(
                f"{1 + number % 3} {folder} {fmu.guid} {number}.bin "
                f"{span.startTime} {span.stopTime} {step_s} "
                + " ".join(
                    f"{VARIABLES[name].type[0]} {VARIABLES[name].reference} {float(value)!r}"
                    for name, value in parameters.items()
                )
            )
        for number, said in enumerate(self(mode, *lines)):
            made = Path(f"{number}.bin")
            yield np.fromfile(made).reshape(-1, 3).T if made.exists() else None, said
            made.unlink(missing_ok=True)


@pytest.fixture(
    scope="session",
    params=[
        "shipped",
        *(pytest.param(name, marks=pytest.mark.slow) for name in ("sanitized", "wine")),
    ],
)
def host(request, work):
    guid = fmpy.read_model_description(work / "a.fmu").guid
    executable = work / f"{request.param}.exe"
    build = [f"-I{HEADERS}", "-O1", HERE / "host.c", "-o", executable]
    if request.param == "shipped":
        run(program("cc"), *build, "-ldl")
        yield Host([executable], next(work.glob("fmu/binaries/linux64/*")), guid, {})
    elif request.param == "sanitized":
        run(program("gcc"), *SANITIZE, *build, "-ldl")
        scarce = ["-Dcalloc=scarce_calloc", HERE / "scarce_memory.c"]
        library = ["-shared", "-fPIC", f"-I{work}", *scarce, *sources("fmi", "player", "method")]
        run("gcc", *SANITIZE, *library, "-o", work / "player.so")
        yield Host([executable], work / "player.so", guid, {})
    else:
        run(program("x86_64-w64-mingw32-gcc"), *build)
        env = {
            "WINEPREFIX": str(work / "wine"),
            "WINEDEBUG": "-all",
            "LC_ALL": "C.UTF-8",
            "WINEDLLOVERRIDES": "mscoree,mshtml=",
        }
        library = next(work.glob("fmu/binaries/win64/*"))
        yield Host([program("wine"), executable], library, guid, env)
        run("wineserver", "-w", env=env)
