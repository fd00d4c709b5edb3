"""Compares flats-europe with the French hours and volume, and its store with COSTIC's formula.

python validation/europe.py prints the tables of docs/which-model.md; --quick takes fewer cases.
"""

import math
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT))

import dhw_fmu  # noqa: E402
from validation.european_presets import DAYS, FRENCH_HOURS  # noqa: E402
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


def print_hours(counts):
    print("| Flats | Weekdays | Saturdays | Sundays | kWh a flat and day |\n" + "|---" * 5 + "|")
    for flats in counts:
        year = dhw_fmu.generate(PRESET, households=flats, step_s=3600)
        distances = (f"{one:.3f}" for one in hour_distances(year, columns(FRENCH_HOURS)))
        print(f"| {flats} | {' | '.join(distances)} | {year.energy_kwh / 365 / flats:.2f} |")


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
    print_hours((24,) if is_quick else (24, 100, 1000))
    print()
    print_stores(FLATS[:1] if is_quick else FLATS, 2 if is_quick else 30)
