"""Compares flats-europe with the French hours and volume, and its store with COSTIC's formula.

python validation/europe.py prints the tables of docs/background/measurements.md. --quick takes
fewer cases.
"""

import math
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT))

import dhw_fmu  # noqa: E402
from validation.european_presets import DAYS, FRENCH_HOURS, halifax_weekday_litres  # noqa: E402
from validation.flats_preset import columns  # noqa: E402

PRESET = "flats-europe"
FLATS = (12, 24, 50, 100)
COSTIC_L_PER_FLAT = (30, 60)  # the stores for which the formula gives the heaters
WEEKDAYS_OF = {"weekday": range(5), "saturday": [5], "sunday": [6]}


def hour_distances(profile, table):
    """The total-variation distance of the hourly shares, for weekdays, Saturdays and Sundays."""
    hourly = profile.resample(3600).flow_l_per_h.reshape(-1, 24)
    distances = []
    for day in DAYS:
        ours = hourly[np.isin(profile.model.calendar.weekday, WEEKDAYS_OF[day])].sum(axis=0)
        distances.append(np.abs(ours / ours.sum() - table[day] / table[day].sum()).sum() / 2)
    return distances


def costic_heater_kw(flats, volume_l):
    """COSTIC's sizing formula of 2019, second-hand, for a store without a circulation."""
    return (14 * flats + 495) * volume_l ** (0.076 * math.log(flats) - 0.77)


def mean_distances(seeds, **settings):
    """Those of one block's year from the French hours, as means over the seeds from 1."""
    years = (
        dhw_fmu.generate(PRESET, seed=seed, step_s=3600, **settings) for seed in range(1, seeds + 1)
    )
    table = columns(FRENCH_HOURS)
    return np.mean([hour_distances(year, table) for year in years], axis=0)


def halifax_distance(flats):
    """That of a weekday of so many Halifax houses, picked by chance, from that of them all."""
    litres = halifax_weekday_litres()
    picked = np.random.default_rng(1).integers(len(litres), size=(2000, flats))
    blocks = litres[picked].sum(axis=1)
    shares = blocks / blocks.sum(axis=1, keepdims=True)
    return np.abs(shares - litres.sum(axis=0) / litres.sum()).sum(axis=1).mean() / 2


def print_hours(counts, seeds):
    print("| Flats | Weekdays | Saturdays | Sundays | Halifax's weekdays |\n" + "|---" * 5 + "|")
    for flats in counts:
        distances = *mean_distances(seeds, households=flats), halifax_distance(flats)
        print(f"| {flats} | {' | '.join(f'{one:.3f}' for one in distances)} |")
    bavaria = {"country": "DE", "region": "BY", "school_holidays": True}
    weekdays, *_ = mean_distances(seeds, households=flats, year=2027, calendar=bavaria)
    print(f"\nWeekdays of {flats} flats with Bavaria's holidays: {weekdays:.3f}")
    year = dhw_fmu.generate(PRESET, households=flats, step_s=3600)
    print(f"A flat takes {year.energy_kwh / 365 / flats:.2f} kWh a day.")


def print_stores(counts, years):
    print(f"| Flats | Heater | COSTIC | `{PRESET}` | Without its margin |\n" + "|---" * 5 + "|")
    for flats in counts:
        for volume_l in (flats * litres for litres in COSTIC_L_PER_FLAT):
            heater_kw = costic_heater_kw(flats, volume_l)
            given = {"households": flats, "heater_power_w": 1000 * heater_kw, "seeds": years}
            sizes_l = (
                dhw_fmu.size_store(PRESET, **given, **margin)["design_volume_l"]
                for margin in ({}, {"margin_percent": 0})
            )
            cells = (
                f"{size_l:.0f} l ({100 * (size_l / volume_l - 1):+.0f} %)" for size_l in sizes_l
            )
            print(
                f"| {flats} | {heater_kw:.0f} kW | {volume_l} l | {' | '.join(cells)} |", flush=True
            )


if __name__ == "__main__":
    is_quick = "--quick" in sys.argv
    print_hours((24,) if is_quick else (24, 100, 1000), 2 if is_quick else 30)
    print()
    print_stores(FLATS[:1] if is_quick else FLATS, 2 if is_quick else 30)
