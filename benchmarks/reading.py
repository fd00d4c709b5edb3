"""How long reading a CSV takes, as a ratio to pandas.read_csv.

    python benchmarks/reading.py [--quick]

Times are CPU times, the least of three. --quick takes a month for a year.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import dhw_fmu

# In a process of its own, for the sake of its peak memory.
GROWTH = """
import pathlib, sys, time, timeit, dhw_fmu
for path in sys.argv[1:]:
    timer = timeit.Timer(lambda: dhw_fmu.read_profile(path), timer=time.process_time)
    print(min(timer.repeat(3, 1)))
status = pathlib.Path("/proc/self/status")
print(status.read_text().partition("VmHWM:")[2].split()[0] if status.exists() else "nan")
"""


def seconds(work, *arguments, **options):
    times = []
    for _ in range(3):
        start = time.process_time()
        work(*arguments, **options)
        times.append(time.process_time() - start)
    return min(times)


def main(days, folder):
    year = dhw_fmu.generate(dhw_fmu.load_model("single-family", days=days, year=2027))
    dhw_fmu.write_profile(year, folder / "ours.csv")
    dhw_fmu.write_profile(year, folder / "german.csv", "csv-de", columns=["flow"])
    litres = year.to_pandas()["flow_l_per_h"] / 60
    (litres.cumsum() + 5000).round(2).rename("meter reading [l]").to_csv(folder / "count.csv")
    noise = np.random.default_rng(1).random(len(litres))
    (litres + noise).round(6).rename("litres").to_csv(folder / "noisy.csv")
    files = {
        "ours.csv": ("Our CSV, five columns", {}),
        "german.csv": ("German CSV, two columns", {"sep": ";", "decimal": ","}),
        "count.csv": ("A meter's count", {}),
        "noisy.csv": ("Values that never repeat", {}),
    }
    print(f"| {days} days at one minute | dhw-fmu, s | Peer, s | Ratio |\n|---|---|---|---|")
    for name, (label, options) in files.items():
        ours = seconds(dhw_fmu.read_profile, folder / name)
        peer = seconds(pd.read_csv, folder / name, **options)
        print(f"| {label}; pandas.read_csv | {ours:.2f} | {peer:.2f} | {ours / peer:.1f} |")

    long = dhw_fmu.generate(dhw_fmu.load_model("single-family", days=10 * days, year=2027))
    dhw_fmu.write_profile(long, folder / "long.csv")
    command = [sys.executable, "-c", GROWTH, folder / "ours.csv", folder / "long.csv"]
    peer, ours, peak_kb = map(float, subprocess.check_output(command, text=True).split())
    label = f"Ten times the days, in {peak_kb / 1000:.0f} MB; the first row"
    print(f"| {label} | {ours:.2f} | {peer:.2f} | {ours / peer:.1f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(30 if "--quick" in sys.argv else 365, Path(temporary))
