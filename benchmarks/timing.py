"""What the timing scripts share.

With --quick a script only shows that it runs: its samples are too few and small to mean anything.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

QUICK = "--quick" in sys.argv
HERE = Path(__file__).resolve().parent
COMMAND = [sys.executable, "-m", "dhw_fmu"]


def seconds(work, repeats, clock=time.perf_counter):
    """The median of some runs of work(number)."""
    times = []
    for number in range(1 if QUICK else repeats):
        start = clock()
        work(number)
        times.append(clock() - start)
    return statistics.median(times)


def text(duration_s):
    for unit, size in (("min", 120), ("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if duration_s >= size:
            return f"{duration_s / min(size, 60):.3g} {unit}"
    return f"{duration_s * 1e9:.3g} ns"


def row(what, own_s, peer, peer_s):
    ratio = (
        f"{peer_s / own_s:.{0 if peer_s > 20 * own_s else 1}f} times faster"
        if peer_s > 1.5 * own_s
        else f"{own_s / peer_s:.3g} times as long"
    )
    print(f"| {what} | {text(own_s)} | {peer}: {text(peer_s)} | {ratio} |", flush=True)


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, **options
    ).stdout


def main(*parts):
    """Runs the parts named on the command line, or else all, in a scratch folder."""
    sys.stdout.reconfigure(encoding="utf-8")
    print("| What | dhw-fmu | Peer | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in [part for part in parts if part.__name__ in sys.argv] or parts:
            part()
        os.chdir(HERE)
