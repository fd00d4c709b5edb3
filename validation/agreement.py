"""Prints the tables of docs/background/validation.md: python validation/agreement.py [PART...]

DHWcalc's and Task 26's side of them comes from references.json. The tests hold these same figures
to their tolerances.
"""

import sys
from functools import cache
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1]))

from dhw_fmu import generate, load_model
from dhw_fmu.analysis.statistics import peak_mean
from dhw_fmu.loading.dhwcalc.settings import settings_of
from dhw_fmu.loading.models import model_of
from dhw_fmu.store.day_test import store_test
from dhw_fmu.store.settings import Store
from validation.references import controls_of, distances, figures_of, recorded, total_variation

SEEDS = range(1, 6)
OTHER_SEEDS = range(6, 26)

# The heading and the decimals of each measure.
MEASURES = {
    "volume_percent": ("Volume %", 4),
    "flowing_steps_percent": ("Steps with flow %", 1),
    "flow_ks_distance": ("Flows (KS)", 3),
    "hourly_tv_distance": ("Hours (TV)", 3),
    "daily_sd_percent": ("Daily spread %", 1),
    "weekday_tv_distance": ("Weekdays (TV)", 3),
    "weekly_tv_distance": ("Weeks (TV)", 3),
    "flow_js_distance": ("Flows (JS)", 3),
}
SATURATED = ("2000L_1min_4cat_nods", "d_saturated")
REFERENCES = recorded()["years"] | recorded()["runs"]
# The c_ runs only measure the curves, and DHWcalc's own fault spoils d_no_flow_sections.
RUNS = [name for name in recorded()["runs"] if name[0] == "d" and name != "d_no_flow_sections"]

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


def model_for(name):
    return model_of(settings_of(controls_of(name), {}).settings, name)


def tolerances(name):
    """Those that hold for this year or run."""
    controls = controls_of(name)
    is_long = controls.days >= 100
    tests_calendar = is_long and name in RUNS
    # DHWcalc forgets daylight saving after day 365.
    is_shifted = controls.daylight_saving and controls.start_day + controls.days > 365 + 91
    found = {
        "volume_percent": 0.01,
        "flowing_steps_percent": 3,
        "flow_ks_distance": 0.06 if name in SATURATED else 0.03,
        "hourly_tv_distance": not is_shifted and (0.07 if is_long else 0.10),
        "daily_sd_percent": 12,
        "weekday_tv_distance": tests_calendar and 0.03,
        "weekly_tv_distance": tests_calendar and not controls.holiday_window and 0.06,
    }
    return {measure: limit for measure, limit in found.items() if limit}


@cache
def our_figures(name, seed):
    return figures_of(generate(load_model(model_for(name), seed=seed)))


def agreement(name, reference=None):
    """Each measure's size, as the mean over the seeds."""
    runs = [distances(our_figures(name, seed), reference or REFERENCES[name]) for seed in SEEDS]
    return {key: np.mean([abs(run[key]) for run in runs]) for key in MEASURES}


def missed(name):
    figures = agreement(name)
    return [measure for measure, limit in tolerances(name).items() if figures[measure] > limit]


def by_chance(name, measure):
    """The measure with each of our own years of other seeds in the place of DHWcalc's."""
    return [agreement(name, our_figures(name, seed))[measure] for seed in OTHER_SEEDS]


def task26_distance(shift_s):
    settings = {"calendar.summer_shift_s": shift_s}
    years = (generate(load_model("task26-6min", seed=seed, **settings)) for seed in SEEDS)
    pooled = np.sum([figures_of(year)["hours_l"] for year in years], axis=0)
    return total_variation(pooled, recorded()["task26"]["200"])


def spur_day(name, valve, store=None):
    preset, settings = SPUR_DAYS[name]
    return store_test(generate(load_model(preset, days=1, **settings)), store or Store(), valve)


def dhwcalc():
    yield "DHWcalc's year or run", *(heading for heading, _ in MEASURES.values())
    for name in (*recorded()["years"], *RUNS):
        cells = {key: f"{size:.{MEASURES[key][1]}f}" for key, size in agreement(name).items()}
        cells |= {key: f"({cells[key]})" for key in cells.keys() - tolerances(name).keys()}
        yield name, *(cells | {key: f"**{cells[key]}**" for key in missed(name)}).values()


def misses():
    yield (
        "Year or run",
        "Measure",
        "Tolerance",
        "Against DHWcalc",
        "Against our own years: mean",
        "Against our own years: highest",
    )
    for name in (*recorded()["years"], *RUNS):
        for measure in missed(name):
            (heading, decimals), own = MEASURES[measure], by_chance(name, measure)
            sizes = tolerances(name)[measure], agreement(name)[measure], np.mean(own), max(own)
            yield name, heading, *(f"{size:.{decimals}f}" for size in sizes)


def task26():
    yield "`calendar.summer_shift_s`", "Hours (TV)"
    for shift_s in (-3600, 3600):
        yield shift_s, f"{task26_distance(shift_s):.3f}"


def peaks():
    shapes = ("DIN 4708", "multi-family", "single-family")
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
    parts = (dhwcalc, misses, task26, peaks, store)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        print(markdown(part()), end="\n\n")
