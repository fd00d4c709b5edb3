"""Times dhw-fmu beside a peer in the same run: python benchmarks/speed.py [--quick] [PART...]

Needs the extra "benchmark" (OpenDHW), and a C compiler for the part "native". Prints Markdown.
"""

import os
import sys
from pathlib import Path

import fmpy
import numpy as np
import OpenDHW
from pythonfmu import FmuBuilder
from timing import COMMAND, HERE, QUICK, main, row, run, seconds

import dhw_fmu

EMPTY_SLAVE = """
import ctypes
from pythonfmu import Fmi2Causality, Fmi2Slave, Real
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))

class Empty(Fmi2Slave):
    def __init__(self, **arguments):
        super().__init__(**arguments)
        self.y = 0.0
        self.register_variable(Real("y", causality=Fmi2Causality.output))

    def do_step(self, current_time, step_size):
        return True
"""


def opendhw_year(_):
    OpenDHW.generate_dhw_profile(60, 4, 40, 5, [], "SFH", 1.2)


def year(seed=1, **settings):
    return dhw_fmu.generate(dhw_fmu.load_model("single-family", seed=seed, **settings))


def generator():
    pairs = [(seconds(year, 40), seconds(opendhw_year, 1)) for _ in range(1 if QUICK else 7)]
    own_s, peer_s = np.median(pairs, axis=0)
    row("A one-minute, four-category year, with loading the model", own_s, "OpenDHW", peer_s)
    own_s = seconds(lambda _: run(*COMMAND, "generate", "-o", "a.txt"), 9)
    peer_s = seconds(lambda _: run(sys.executable, "-c", "import numpy"), 9)
    row("`dhw-fmu generate`, the whole process", own_s, "importing NumPy", peer_s)


def files():
    profile = year(days=9 if QUICK else 365)
    own_s = seconds(lambda _: dhw_fmu.write_profile(profile, "a.txt"), 15)
    peer_s = seconds(lambda _: np.savetxt("b.txt", profile.flow_l_per_h, "%6d"), 3)
    row("Write a year as Type 9", own_s, "numpy.savetxt", peer_s)
    own_s = seconds(lambda _: dhw_fmu.write_profile(profile, "a.xlsx"), 3)
    peer_s = seconds(lambda _: dhw_fmu.write_profile(profile, "a.csv"), 3)
    row("Write a year as xlsx", own_s, "as CSV", peer_s)


def stepper(path, reference):
    fmu = fmpy.instantiate_fmu(
        fmpy.extract(path, os.path.abspath(path + ".d")), fmpy.read_model_description(path)
    )
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()

    def week(number):
        for minute in range(number * 10080, (number + 1) * 10080):
            fmu.doStep(minute * 60, 60)
            fmu.getReal([reference])

    return week


def python_fmu():
    Path("empty_slave.py").write_text(EMPTY_SLAVE, encoding="utf-8")
    FmuBuilder.build_FMU("empty_slave.py", dest=os.path.abspath("empty.fmu"))
    dhw_fmu.build_fmu("single-family", "own.fmu")
    own, empty = stepper("own.fmu", 1), stepper("empty.fmu", 0)
    pairs = [
        [seconds(lambda _, w=week, k=k: w(k), 1) for week in (own, empty)]
        for k in range(2 if QUICK else 52)
    ]
    own_s, peer_s = np.median(pairs, axis=0) / 10080
    row("Python FMU: a step and a read in FMPy", own_s, "an empty pythonfmu slave", peer_s)


def native():
    run(
        "cc",
        "-O2",
        f"-I{Path(fmpy.__file__).parent / 'c-code'}",
        HERE / "step.c",
        "-ldl",
        "-o",
        "step",
    )
    starts_s = []
    for inputs in (False, True):
        path = dhw_fmu.build_fmu("single-family", "c.fmu", runtime="standalone", inputs=inputs)
        folder = Path(fmpy.extract(str(path), f"c{inputs}"))
        library, guid = (
            next(folder.glob("binaries/linux64/*")),
            fmpy.read_model_description(path).guid,
        )
        for step_s in (60, 3600, 31_000_000):
            times = run("./step", library, guid, folder, step_s, 20_000 if QUICK else 3_000_000)
            first_ns, own_ns, peer_ns = map(float, times.split())
            starts_s.append(first_ns / 1e9)
            what = f"Standalone FMU{' with inputs' * inputs}: a step of {step_s} s and a read"
            row(what, own_ns / 1e9, "two empty calls", peer_ns / 1e9)
    what = f"Standalone FMU ({path.stat().st_size / 1000:.0f} kB): initialise in a new process"
    row(what, np.median(starts_s), "`generate` in a warm one", seconds(year, 40))


def report_and_store():
    peer_s = seconds(lambda _: run(*COMMAND, "generate", "-o", "a.txt"), 5)
    for count in (1, 10 if QUICK else 1000):
        arguments = ("report", "--set", f"households={count}", "-o", "a.html")
        own_s = seconds(lambda _, a=arguments: run(*COMMAND, *a), 3)
        size = Path("a.html").stat().st_size / 1e6
        row(f"`dhw-fmu report`, {count} household(s) ({size:.1f} MB)", own_s, "`generate`", peer_s)
    own_s = seconds(lambda _: run(*COMMAND, "store-test", "rdp2"), 5)
    row("`dhw-fmu store-test rdp2`", own_s, "`generate`", peer_s)


if __name__ == "__main__":
    main(generator, files, python_fmu, report_and_store, native)
