"""Prints the tables of docs/validation.md: python benchmarks/validation.py [PART...]

The part "dhwcalc" needs real DHWcalc years with their logs (the folder DHWcalc_Files of
RWTH-EBC/OpenDHW) in ../shared/data/dhwcalc. The tests hold these same figures to their bars.
"""

import sys
from pathlib import Path

import numpy as np

from dhw_fmu import generate, load_model, read_profile
from dhw_fmu.analysis.comparison import compare
from dhw_fmu.analysis.statistics import peak_mean
from dhw_fmu.store.day_test import store_test
from dhw_fmu.store.settings import Store

DHWCALC = Path(__file__).resolve().parents[2] / "shared" / "data" / "dhwcalc"
SEEDS = range(1, 6)

# Spur et al. (2006), Tables 5 and 6: energy in kWh, lowest temperature in degC, unsupplied litres.
SPUR = {
    ("RDP2", True): (7.333, 45.0, 0),
    ("Single draw at midnight", True): (7.332, 44.5, 2),
    ("Single draw at noon", True): (7.285, 40.0, 20),
    ("EN 12977", True): (7.275, 39.6, 22),
    ("RDP2", False): (9.849, 34.2, 54),
    ("Single draw at midnight", False): (9.413, 31.8, 65),
    ("EN 12977", False): (9.090, 30.0, 67.5),
    ("Single draw at noon", False): (8.932, 30.7, 75),
}
SPUR_DAYS = {
    "RDP2": ("rdp2", {}),
    "EN 12977": ("en12977", {}),
    "Single draw at noon": ("single-draw", {}),
    "Single draw at midnight": ("single-draw", {"fixed_day.draws.1.time": "00:00"}),
}
# DIN 4708 for N standard dwellings: kWh in 10 minutes and in an hour.
DIN_4708 = {1: (5.83, 8.79), 10: (17.05, 38.79), 100: (67.14, 230.32), 1000: None}


def agreement(log):
    """Each measure's size, as the mean over the seeds."""
    reference = read_profile(next(log.parent.glob(log.name.replace("_log.txt", ".txt*"))))
    runs = [compare(generate(load_model(log, seed=seed)), reference) for seed in SEEDS]
    return {key: np.mean([abs(run[key]) for run in runs]) for key in runs[0] if key != "step_s"}


def spur_day(name, valve, store=None):
    preset, settings = SPUR_DAYS[name]
    return store_test(generate(load_model(preset, days=1, **settings)), store or Store(), valve)


def dhwcalc():
    yield "DHWcalc year", "Volume %", "Steps with flow %", "KS", "Hourly TV", "Daily SD %", "JS"
    for log in sorted(DHWCALC.glob("*_log.txt")):
        name = log.name.replace("_sf", "").removesuffix("_max1200_log.txt")
        figures = zip(agreement(log).values(), (4, 1, 3, 3, 1, 3), strict=True)
        yield name, *(f"{value:.{decimals}f}" for value, decimals in figures)


def peaks():
    shapes = ("DIN 4708", "Task 26 curves", "DHWcalc's shape")
    yield "Dwellings", *(f"{window}: {shape}" for window in ("10 min", "1 h") for shape in shapes)
    for count, din in DIN_4708.items():
        kwh = []
        for preset in ("multi-family", "single-family"):
            models = (load_model(preset, households=count, seed=seed) for seed in SEEDS[:3])
            heats = [generate(model).heat_flow_w for model in models]
            kwh.append(
                [np.mean([peak_mean(w, 60, s) * s / 3.6e6 for w in heats]) for s in (600, 3600)]
            )
        yield (
            count,
            *(
                cell
                for k in (0, 1)
                for cell in (din[k] if din else "", f"{kwh[0][k]:.1f}", f"{kwh[1][k]:.1f}")
            ),
        )


def store():
    figures = ("Energy kWh", "Lowest °C", "Unsupplied l")
    yield "Day", "Valve", *(f"{figure}: {who}" for figure in figures for who in ("paper", "here"))
    for (name, valve), paper in SPUR.items():
        own = spur_day(name, valve)
        own = (own["energy_kwh"], own["min_temp_c"], own["unsupplied_volume_l"])
        cells = (f"{figures[k]:.{(3, 1, 1)[k]}f}" for k in range(3) for figures in (paper, own))
        yield name, "yes" if valve else "no", *cells


def markdown(rows):
    header, *body = rows
    lines = ["| " + " | ".join(map(str, cells)) + " |" for cells in (header, *body)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    parts = (dhwcalc, peaks, store)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        print(markdown(part()), end="\n\n")
