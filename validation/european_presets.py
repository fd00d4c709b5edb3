"""Derives the presets flats-europe and measured-hotel from the data in $DHW_FMU_DATA/europe.

python validation/european_presets.py prints their main figures; --write rewrites the figures in the
presets' files, and keeps their comments.
"""

import csv
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT))

from dhw_fmu import generate  # noqa: E402
from dhw_fmu.core.units import WH_PER_L_K  # noqa: E402
from dhw_fmu.loading import presets  # noqa: E402
from dhw_fmu.loading.model_toml import parse_toml, render_toml  # noqa: E402
from dhw_fmu.loading.models import model_of  # noqa: E402
from validation import flats_preset  # noqa: E402
from validation.data import data_path  # noqa: E402
from validation.flats_preset import COLD_C, TAP_C, columns, sine_of  # noqa: E402
from validation.measured_presets import halifax, rounded  # noqa: E402

FRENCH_HOURS = "europe/france-costic-hours.csv"
HOTEL_HOURS = "europe/norway-3-hotels-hours.csv"
DAYS = ("weekday", "saturday", "sunday")
APPLIANCES = ("clothes_washer", "dishwasher")  # which take cold water in Europe
SCHOOL_HOLIDAY_SHARE = 0.25  # of a year's weekdays, which is 13 weeks
GROUPS_OF_HOMES = 20  # each as many as Halifax has, over which the model's scatter is averaged

# COSTIC (2016), from summaries of its guide: a standard flat takes 70 +- 25 l a day at 60 degC from
# 16 degC. Its 56 l a person at 40 degC give the same heat for the 2.3 persons of `flats`.
FRENCH_FLAT_L, FRENCH_SPREAD_L, FRENCH_RISE_K = 70, 25, 60 - 16
FRENCH_FLAT_KWH = FRENCH_FLAT_L * FRENCH_RISE_K * WH_PER_L_K / 1000
HOTEL_ROOM_KWH = (3.2, 4.9)  # a day, the least and the most of three hotels (Sørensen et al. 2021)
HOTEL_ROOMS = 150  # the smallest of them has 151


def tap_litres(heat_kwh):
    return heat_kwh * 1000 / (WH_PER_L_K * (TAP_C - COLD_C))


def french_factors():
    """Those of the twelve months, and of the seven days from Monday."""
    with open(data_path("europe/france-costic-factors.csv"), encoding="utf-8", newline="") as file:
        factors = np.array([float(row["factor"]) for row in csv.DictReader(file)])
    return factors[:12], factors[12:]


def measured_hours(name):
    """Percent of the day in each hour, as the source rounds them."""
    table = columns(name)
    return {day: rounded(table[day], 1) for day in DAYS}


def french_shapes():
    """France has no shapes for holidays. They differ from other days as they do in Halifax.

    The French weekday is taken as the mean of school days and school holidays.
    """
    shapes = measured_hours(FRENCH_HOURS)
    like = flats_preset.changed_as_in_halifax
    kinds = "school_holiday_weekday", "term_weekday"
    weekday = np.array(shapes["weekday"])
    holiday_over_term = np.array(like(np.ones(24), *kinds)) * 24 / 100
    term = weekday / (1 + SCHOOL_HOLIDAY_SHARE * (holiday_over_term - 1))
    return shapes | {
        "school_holiday": like(term, *kinds),
        "day_off": like(shapes["sunday"], "public_holiday", "weekend"),
    }


def as_starts(shape, fixtures):
    """The hours in which draws must start, so that their water flows in the hours of the shape."""
    # A draw starts on a whole minute, so its first minute never reaches the next hour.
    late_shares = [(row["duration_s"] - 60) / 2 / 3600 for row in fixtures.values()]
    late = np.average(late_shares, weights=[row["share_percent"] for row in fixtures.values()])
    flowing_of_starts = (1 - late) * np.eye(24) + late * np.roll(np.eye(24), 1, axis=0)
    return rounded(np.linalg.solve(flowing_of_starts, shape), 2)


def scatter(litres):
    """The mean total-variation distance of homes' hours from those of all these homes."""
    shares = litres / litres.sum(axis=1, keepdims=True)
    return np.abs(shares - shares.mean(axis=0)).sum(axis=1).mean() / 2


def halifax_weekday_litres():
    """By house and hour."""
    weekdays = (home.litres[home.weekday < 5].reshape(-1, 24, 60) for home in halifax())
    return np.array([np.nanmean(days.sum(axis=2), axis=0) for days in weekdays])


def weekday_scatter(settings):
    """That of single flats, in groups as large as Halifax's."""
    litres = []
    for seed in range(GROUPS_OF_HOMES * len(halifax())):
        year = generate(model_of(settings | {"seed": seed, "step_s": 3600}, ""))
        litres.append(year.flow_l_per_h.reshape(-1, 24)[year.model.calendar.weekday < 5].sum(0))
    return np.mean([scatter(group) for group in np.split(np.array(litres), GROUPS_OF_HOMES)])


def with_halifax_scatter(settings):
    """More weekday habits, so that flats differ from each other as much as measured homes do.

    Those of `flats` give too much here, as all fixtures share one shape, and showers weigh more.
    """
    excess = weekday_scatter(settings) / scatter(halifax_weekday_litres())
    factor = excess**2  # the scatter falls with the root of the number of habits
    for section in (settings["differences"], *settings["categories"].values()):
        if "weekday_habits" in section:
            section["weekday_habits"] = round(section["weekday_habits"] * factor)
    return settings


def fixtures_without_appliances(flats):
    """All of them follow the French hours, which are those of whole buildings."""
    kept = {name: row for name, row in flats["categories"].items() if name not in APPLIANCES}
    total = sum(row["share_percent"] for row in kept.values())
    for row in kept.values():
        row.pop("daily_shape", None)
        row["share_percent"] = round(100 * row["share_percent"] / total, 1)
    rest = 100 - sum(row["share_percent"] for row in kept.values())
    kept["shower"]["share_percent"] = round(kept["shower"]["share_percent"] + rest, 1)
    return kept


def flats_europe():
    """The season stays that of `flats`: with the cold water's, it gives France's season of heat."""
    flats = parse_toml(presets.text("flats"))
    persons_factor = flats["persons_per_household"] ** flats["persons_exponent"]
    spread_percent = 100 * FRENCH_SPREAD_L / FRENCH_FLAT_L
    fixtures = fixtures_without_appliances(flats)
    settings = flats | {
        "name": "flats-europe",
        "daily_volume_per_person_l": round(tap_litres(FRENCH_FLAT_KWH) / persons_factor),
        "week": {"weekday_factors": rounded(french_factors()[1], 2)},
        "sizing": {"margin_percent": 5 * round(spread_percent / 5)},
        "categories": fixtures,
        "daily_shape": {day: as_starts(shape, fixtures) for day, shape in french_shapes().items()},
    }
    return with_halifax_scatter(settings)


def measured_hotel():
    """The data give no kinds of draw, so these stay the assumed ones of `hotel`."""
    return parse_toml(presets.text("hotel")) | {
        "name": "measured-hotel",
        "persons": HOTEL_ROOMS,
        "daily_volume_per_person_l": round(float(tap_litres(np.mean(HOTEL_ROOM_KWH))), 1),
        "daily_shape": measured_hours(HOTEL_HOURS),
    }


DERIVATIONS = {"flats-europe": flats_europe, "measured-hotel": measured_hotel}

if __name__ == "__main__":
    print("| Preset | Litres a day for a person or a room |\n|---|---|")
    for name, derive in DERIVATIONS.items():
        settings = derive()
        if "--write" in sys.argv:
            path = Path(presets.__file__).with_name(f"{name}.toml")
            path.write_text(render_toml(settings, presets.text(name)), "utf-8", newline="\n")
        print(f"| {name} | {settings['daily_volume_per_person_l']} |")
    mean, amplitude, peak_day = sine_of(french_factors()[0])
    print(f"France's months: {amplitude / mean:.0%} around the mean, peak on day {peak_day:.0f}")
