"""Prints the tables on blocks of flats in docs/background/measurements.md.

python validation/flats.py [PART...]

Needs $DHW_FMU_DATA. --quick only shows that the parts run, on too few seeds to mean anything.
"""

import sys
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parent.parent))

from dhw_fmu import generate, load_model
from dhw_fmu.core.units import WH_PER_L_K
from validation import flats_preset as source
from validation import measured_presets as halifax
from validation.homes import QUICK, markdown, measures, one_meter

SEEDS = 2 if QUICK else 30
FLATS, FLAT_L, RISE_K = (1, 10, 50), 150, 35
SUM_MEASURES = {
    "peak60_p99": "Hourly peak, p99",
    "peak10_p99": "10-minute peak, p99",
    "store2_p95": "Store for a 12-hour heater, p95",
    "daily_cv": "Spread of daily volumes",
}
# Nova Scotia's in 2015, which is the year that the records are guessed to be of
HALIFAX_DAYS_OFF = ["01-01", "02-16", "04-03", "05-18", "07-01", "08-03", "09-07", "10-12"]
HALIFAX_DAYS_OFF += ["11-11", "12-25"]


def peaks_kw(minute_l):
    """Over 1, 10 and 60 minutes: the 99th percentile of the days' highest values."""
    total_l = np.cumsum(np.r_[np.zeros(60), np.ravel(minute_l)])
    peaks = []
    for minutes in (1, 10, 60):
        window_l = (total_l[minutes:] - total_l[:-minutes])[60 - minutes :].reshape(-1, 1440)
        peaks.append(np.percentile(window_l.max(axis=1), 99) * 60 / minutes)
    return np.array(peaks) * WH_PER_L_K * RISE_K / 1000


def preset_peaks_kw(name, flats, seeds=SEEDS):
    """A row for each seed."""
    model = load_model(name, households=flats, daily_volume_l=FLAT_L * flats)
    years = (generate(load_model(model, seed=seed)) for seed in range(1, seeds + 1))
    return np.array([peaks_kw(year.flow_l_per_h / 60) for year in years])


def peaks():
    def cell(values):
        return " / ".join(f"{value:.0f}" for value in values)

    yield "kW over 1 / 10 / 60 minutes", *(f"{n} flat{'s' * (n > 1)}" for n in FLATS)
    for name in ("flats", "measured-canada", "multi-family", "single-family"):
        found = [preset_peaks_kw(name, flats) for flats in FLATS]
        yield f"`{name}`", *(cell(own.mean(axis=0)) for own in found)
        if name == "flats":
            spreads = (100 * own.std(axis=0) / own.mean(axis=0) for own in found)
            yield "Standard deviation of `flats` between seeds, in %", *map(cell, spreads)


def with_halifax_days(name):
    """The model with Halifax's hours on each kind of day, and its shared day factor."""
    kinds = source.columns("homes/halifax-day-types.csv")
    shapes = {
        "weekday": kinds["term_weekday"],
        "school_holiday": kinds["school_holiday_weekday"],
        "day_off": kinds["public_holiday"],
        "weekend": kinds["weekend"],
    }
    settings = load_model(name).settings
    return {
        **{f"categories.{category}.daily_shape": None for category in settings["categories"]},
        "daily_shape": shapes,
        "week": None,
        "day_to_day": load_model("flats").settings["day_to_day"],
        "calendar": {"days_off": HALIFAX_DAYS_OFF, "school_holidays": source.SCHOOL_HOLIDAYS},
    }


def sum_errors(name, overrides, seeds=SEEDS):
    """The mean errors of a model against the sum of the houses, in the order of SUM_MEASURES."""
    homes = halifax.halifax()
    real = measures(one_meter(homes) * 60)
    span = {"households": len(homes), "daily_volume_l": real["daily_l"], "year": halifax.YEAR}
    model = load_model(name, **span, **overrides)
    years = (generate(load_model(model, seed=seed)) for seed in range(1, seeds + 1))
    found = [measures(year.flow_l_per_h) for year in years]
    return [np.mean([own[key] for own in found]) / real[key] - 1 for key in SUM_MEASURES]


def shared_days():
    yield "Against the sum of 23 houses", *SUM_MEASURES.values()
    for name in ("measured-canada", "flats"):
        for label, overrides in (("", {}), (" with Halifax's days", with_halifax_days(name))):
            yield f"`{name}`{label}", *(f"{error:+.0%}" for error in sum_errors(name, overrides))


if __name__ == "__main__":
    parts = (peaks, shared_days)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        print(markdown(part()), end="\n\n", flush=True)
