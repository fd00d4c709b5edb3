"""Times dhw-fmu beside a peer in the same run: python benchmarks/speed.py [--quick] [PART...]

Needs the extra "benchmark" (OpenDHW), and a C compiler for the part "native". Prints Markdown.
--quick only shows that the parts run: it takes too few and too small samples to mean anything.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import fmpy
import numpy as np
import OpenDHW
import pandas as pd
from pythonfmu import FmuBuilder

import dhw_fmu

QUICK = "--quick" in sys.argv
HERE = Path(__file__).resolve().parent
COMMAND = [sys.executable, "-m", "dhw_fmu"]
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


def seconds(work, repeats):
    """The median of some runs of work(number)."""
    times = []
    for number in range(1 if QUICK else repeats):
        start = time.perf_counter()
        work(number)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def text(duration_s):
    for unit, size in (("min", 120), ("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if duration_s >= size:
            return f"{duration_s / min(size, 60):.3g} {unit}"
    return f"{duration_s * 1e9:.3g} ns"


def row(what, own_s, peer, peer_s):
    ratio = (
        f"{peer_s / own_s:.0f} times faster"
        if peer_s > 10 * own_s
        else f"{own_s / peer_s:.3g} times as long"
    )
    print(f"| {what} | {text(own_s)} | {peer}: {text(peer_s)} | {ratio} |", flush=True)


def run(*command):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True
    ).stdout


def opendhw_year(_):
    OpenDHW.generate_dhw_profile(60, 4, 40, 5, [], "SFH", 1.2)


def year(seed=1, **settings):
    return dhw_fmu.generate(dhw_fmu.load_model(seed=seed, **settings))


def generator():
    pairs = [(seconds(year, 40), seconds(opendhw_year, 1)) for _ in range(1 if QUICK else 7)]
    own_s, peer_s = np.median(pairs, axis=0)
    row("A one-minute, four-category year, with loading the model", own_s, "OpenDHW", peer_s)
    own_s = seconds(lambda _: run(*COMMAND, "generate", "-o", "a.txt"), 9)
    peer_s = seconds(lambda _: run(sys.executable, "-c", "import numpy"), 9)
    row("`dhw-fmu generate`, the whole process", own_s, "importing NumPy", peer_s)


def files():
    profile, years = year(), 2 if QUICK else 10
    own_s = seconds(lambda _: dhw_fmu.write_profile(profile, "a.txt"), 15)
    peer_s = seconds(lambda _: np.savetxt("b.txt", profile.flow_l_per_h, "%6d"), 3)
    row("Write a year as Type 9", own_s, "numpy.savetxt", peer_s)
    peers = {
        "txt": ("numpy.loadtxt", lambda _: np.loadtxt("a.txt")),
        "csv": ("pandas.read_csv", lambda _: pd.read_csv("a.csv", parse_dates=["time"])),
    }
    for ending, (name, peer) in peers.items():
        dhw_fmu.write_profile(profile, f"a.{ending}")
        dhw_fmu.write_profile(year(days=365 * years), f"long.{ending}")
        # In turns and with equal work, as the machine's speed drifts.
        turns = [
            (
                seconds(
                    lambda _, p=f"a.{ending}": [dhw_fmu.read_profile(p) for _ in range(years)], 1
                ),
                seconds(lambda _, p=f"long.{ending}": dhw_fmu.read_profile(p), 1),
            )
            for _ in range(1 if QUICK else 5)
        ]
        one_s, many_s = np.median(turns, axis=0) / (years, 1)
        row(f"Read a year from .{ending}", one_s, name, seconds(peer, 3))
        row(f"Read {years} years from .{ending}", many_s, "one year", one_s)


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
    dhw_fmu.build_fmu(path="own.fmu")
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
    for inputs in (False, True):
        path = dhw_fmu.build_fmu(path="c.fmu", runtime="standalone", inputs=inputs)
        folder = Path(fmpy.extract(str(path), f"c{inputs}"))
        library, guid = (
            next(folder.glob("binaries/linux64/*")),
            fmpy.read_model_description(path).guid,
        )
        for step_s in (1, 60, 3600, 86_461, 31_000_000):
            times = run("./step", library, guid, folder, step_s, 20_000 if QUICK else 3_000_000)
            own_ns, peer_ns = map(float, times.split())
            what = f"Standalone FMU{' with inputs' * inputs}: a step of {step_s} s and a read"
            row(what, own_ns / 1e9, "two empty calls", peer_ns / 1e9)
    print(f"\nA one-household standalone FMU has {path.stat().st_size / 1000:.0f} kB.")


def households():
    script = (
        "import sys, time, dhw_fmu as d; start = time.perf_counter();"
        "d.generate(d.load_model(households=int(sys.argv[1])));"
        "print(time.perf_counter() - start, open('/proc/self/status').read().split('VmHWM:')[1])"
    )
    few = 10 if QUICK else 1000
    runs = [
        [run(sys.executable, "-c", script, n).split()[:2] for n in (few, few * 10)]
        for _ in range(1 if QUICK else 3)
    ]
    (few_s, few_kb), (many_s, many_kb) = np.median(np.array(runs, float), axis=0)
    peer_s = seconds(opendhw_year, 3)
    row(
        f"{few} households, summed ({few_kb / 1000:.0f} MB)",
        few_s,
        f"OpenDHW x {few}",
        peer_s * few,
    )
    row(f"{few * 10} households ({many_kb / 1000:.0f} MB)", many_s, f"{few} households", few_s)
    rows = "".join(f"house {number},single-family\n" for number in range(few))
    Path("district.csv").write_text(f"name,model\n{rows}", encoding="utf-8")
    own_s = seconds(lambda _: run(*COMMAND, "district", "district.csv", "-o", "district"), 1)
    row(
        f"A district of {few} buildings, written as Type 9", own_s, f"OpenDHW x {few}", peer_s * few
    )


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
    sys.stdout.reconfigure(encoding="utf-8")
    parts = (generator, files, python_fmu, households, report_and_store, native)
    chosen = [part for part in parts if part.__name__ in sys.argv] or parts
    print("| What | dhw-fmu | Peer | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in chosen:
            part()
        os.chdir(HERE)
