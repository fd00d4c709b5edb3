"""Times the engine beside the first release's: python benchmarks/engine.py [--quick] [PART...]

Needs git and this repository's history, on Linux. Prints Markdown.
"""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
from timing import COMMAND, HERE, QUICK, main, row, run, seconds

FIRST_RELEASE = "b37b9e6"
DRAWS = 10_500  # of a default household's year
TIMER = """
import statistics, sys, time, dhw_fmu
for line in sys.stdin:
    preset, households, repeats = line.split()
    times = []
    for seed in range(int(repeats)):
        start = time.perf_counter()
        dhw_fmu.generate(dhw_fmu.load_model(preset, households=int(households), seed=seed))
        times.append(time.perf_counter() - start)
    peak_kb = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
    print(statistics.median(times), peak_kb, flush=True)
"""


@cache
def first_release():
    run("git", "-C", HERE.parent, "archive", "-o", Path("first.tar").resolve(), FIRST_RELEASE)
    Path("first").mkdir()
    run("tar", "-xf", "first.tar", "-C", "first")
    return os.environ | {"PYTHONPATH": os.path.abspath("first")}


def in_turns(preset, households, repeats, turns):
    """The seconds of this version and of the first. They take turns, as the machine drifts."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        subprocess.Popen([sys.executable, "-c", TIMER], **pipes) as own,
        subprocess.Popen([sys.executable, "-c", TIMER], env=first_release(), **pipes) as first,
    ):

        def ask(timer):
            print(preset, households, repeats, file=timer.stdin, flush=True)
            return float(timer.stdout.readline().split()[0])

        return np.median([(ask(own), ask(first)) for _ in range(1 if QUICK else turns)], axis=0)


def alone(households, env=None):
    """The seconds and the peak memory in MB of one run in a process of its own."""
    said = run(sys.executable, "-c", TIMER, input=f"single-family {households} 1", env=env).split()
    return float(said[0]), float(said[1]) / 1000


def floor_s(households):
    """One random number for each draw, on one core, and the result's array."""

    def work(seed):
        bits = np.random.PCG64(seed)
        for _ in range(households):
            bits.random_raw(DRAWS)
        np.ones(525_600)

    return seconds(work, 21)


def households():
    many = 20 if QUICK else 1500
    for what, preset, count, repeats, turns in (
        ("One household's year, with loading its model", "single-family", 1, 100, 15),
        (f"{many} households", "single-family", many, 1, 7),
        (f"{many} households of `multi-family`", "multi-family", many, 1, 7),
    ):
        own_s, first_s = in_turns(preset, count, repeats, turns)
        row(what, own_s, "the first release", first_s)
        if preset == "single-family":
            row("The same", own_s, "its random numbers and array", floor_s(count))


def district():
    count = 30 if QUICK else 2000
    rows = "".join(f"house {number},10\n" for number in range(count))
    Path("city.csv").write_text(f"name,households\n{rows}", encoding="utf-8")
    command = [*COMMAND, "district", "city.csv", "--sum-only", "-o"]
    own_s = seconds(lambda number: run(*command, f"city{number}"), 3)
    what = f"`district --sum-only`, {count} buildings of ten households, the whole process"
    first_s, _ = alone(10 * count, first_release())
    row(what, own_s, f"the first release, {10 * count} bare households", first_s)


def million():
    few, many = (10, 100) if QUICK else (10_000, 1_000_000)
    (few_s, few_mb), (many_s, many_mb) = alone(few), alone(many)
    row(f"{many} households ({many_mb:.0f} MB)", many_s, f"{few} ({few_mb:.0f} MB)", few_s)


if __name__ == "__main__":
    main(households, district, million)
