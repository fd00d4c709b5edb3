"""Derives the presets measured-canada and measured-uk from the data in $DHW_FMU_DATA/homes.

python validation/measured_presets.py prints their kinds of draw; --write rewrites the figures in
the two preset files, and keeps their comments. Only figures of all homes together leave here.
"""

import csv
import gzip
import importlib.util
import math
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

sys.path.append(str(Path(__file__).resolve().parent.parent))

from dhw_fmu import generate
from dhw_fmu.core.settings.declarations import WEEKDAYS
from dhw_fmu.core.settings.keys import overridden
from dhw_fmu.loading import presets
from dhw_fmu.loading.model_toml import render_toml
from dhw_fmu.loading.models import model_of
from validation.data import data_path

YEAR, FIRST_WEEKDAY = 2015, 3  # a year that starts on a Thursday, as the Halifax records do
SIZING = ("peak10_p95", "peak10_p99", "peak60_p95", "peak60_p99", "store2_p95", "store6_p95")
PEAK_PER_SIZE, CV_PER_REGULARITY = 0.7, 0.4  # rough slopes, which only set the pace of correcting
CUT_SD = 0.8796  # of a standard normal distribution that is cut at two sigma
SHARES = {"short": 10, "medium": 25, "long": 40, "very_long": 25}  # of the volume, small to large
GROUPS = ((0, 1), (2, 3))  # the small and the large kinds, which share their shapes and habits
VOLUMES_L = [25, 50, 100, 150, 200, 300, 400]
UK_KINDS = {  # each with the Halifax kind from which it borrows
    "0_small_tap": ("small_tap", "short"),
    "1_long_tap": ("long_tap", "medium"),
    "2_shower": ("shower", "long"),
    "2b_shower_big": ("big_shower", "very_long"),
    "3_bath": ("bath", "very_long"),
}
UK_KIND = "simple_labels2_based_on_900k_sample"


class Home(NamedTuple):
    litres: np.ndarray  # by day and minute; NaN on missing days
    weekday: np.ndarray  # of each day, 0 for Monday
    daily_l: float
    # Of each draw, which is a run of minutes that hold 0.25 l or more:
    start: np.ndarray
    draw_l: np.ndarray
    minutes: np.ndarray
    squares: np.ndarray  # the sum of its minutes' squared litres


def table(name):
    with open(data_path(f"homes/{name}"), encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def halifax():
    rows = table("halifax-homes.csv")
    litres = np.zeros((len(rows), 365, 1440))
    numbers = {row["home"]: number for number, row in enumerate(rows)}
    with gzip.open(data_path("homes/halifax-draws.csv.gz"), "rt") as file:
        read = np.loadtxt(file, delimiter=",", skiprows=1, converters={0: numbers.get})
    litres[tuple(read[:, :3].T.astype(int))] = read[:, 3]
    homes = []
    for row, own in zip(rows, litres, strict=True):
        own[[int(day) for day in row["missing_days"].split()]] = np.nan
        flowing = np.where(own >= 0.25 - 1e-9, own, 0).ravel()
        start, end = np.flatnonzero(np.diff(np.r_[False, flowing > 0, False])).reshape(-1, 2).T
        draw_l, squares = (np.add.reduceat(flowing**power, start) for power in (1, 2))
        weekday, daily_l = (np.arange(365) + int(row["first_weekday"])) % 7, np.nanmean(own) * 1440
        homes.append(Home(own, weekday, daily_l, start, draw_l, end - start, squares))
    return homes


@cache
def measures():
    """The module with the measures of agreement, which lies beside the data."""
    spec = importlib.util.spec_from_file_location("measures", data_path("homes/measures.py"))
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def measured(home):
    return measures().measures(home.litres * 60, 60, home.weekday[0])


def like(home, settings, seed):
    """The flows of a model at the home's volume, and on its weekdays."""
    own = {"daily_volume_l": float(home.daily_l), "year": YEAR, "seed": seed}
    return generate(model_of(overridden(settings, own), "")).flow_l_per_h


def errors(flows, data):
    model = measures().measures(flows, 60, FIRST_WEEKDAY, data["daily_l"])
    return measures().distances(model, data)


def canada(homes):
    """The settings of measured-canada.

    Draws that are taken as they were measured give peaks a tenth too high, and more so in large
    homes. So the size of the two large kinds, its growth with the daily volume, their flow and the
    regularity are corrected until a typical household has the sizing and daily CV of these.
    """
    data, regularity = [measured(home) for home in homes], 0.3
    level = power = pace = 0.0
    log_volumes = np.log([home.daily_l for home in homes] * 2)
    for turn in range(3):
        settings = canada_with(homes, level, power, pace, regularity)
        settings["differences"]["draw_size_sigma"] = 0
        found = [
            errors(like(home, settings, seed), own)
            for seed in (1000 + 2 * turn, 1001 + 2 * turn)
            for home, own in zip(homes, data, strict=True)
        ]
        sizing = np.array([[one[key] for key in SIZING] for one in found])
        short, long = (part.mean() for part in np.split(np.median(sizing, axis=0), [2]))
        level -= long / PEAK_PER_SIZE
        pace -= short - long
        power -= np.polyfit(log_volumes, sizing.mean(axis=1), 1)[0] / PEAK_PER_SIZE
        regularity += np.median([one["daily_cv"] for one in found]) / CV_PER_REGULARITY
        regularity = min(max(regularity, 0), 1)
    return canada_with(homes, level, power, pace, regularity)


def canada_with(homes, level, power, pace, regularity):
    """Each home counts alike, whatever its volume. The corrections are in logarithms."""
    volumes_l = np.array([home.daily_l for home in homes])
    kinds = [kinds_of(home) for home in homes]
    sizes = np.log(
        [[h.draw_l[k == n].mean() for n in range(4)] for h, k in zip(homes, kinds, strict=True)]
    )
    # The size of a home's draws: a power of its daily volume, times a factor of its own.
    log_volumes = np.log(volumes_l / np.median(volumes_l))
    powers, typical = np.polyfit(log_volumes, sizes, 1)
    own = np.average(sizes - typical - np.outer(log_volumes, powers), 1, list(SHARES.values()))
    typical[2:] += level
    powers[2:] += power
    categories = {}
    for number, (name, share) in enumerate(SHARES.items()):
        flows = np.array(
            [flows_of(home, kind == number) for home, kind in zip(homes, kinds, strict=True)]
        )
        (flow, spread), size_l = np.median(flows, axis=0), math.exp(typical[number])
        minutes = max(1, round(size_l / flow / math.exp(pace * (number >= 2))))
        factors = (VOLUMES_L / np.median(volumes_l)) ** powers[number]
        categories[name] = {
            "share_percent": share,
            "mean_flow_l_per_h": round(size_l / minutes * 60),
            "sigma_l_per_h": round(size_l / minutes * 60 * min(spread / CUT_SD, 0.4)),
            "duration_s": minutes * 60,
            "size_factors": rounded(factors, 2),
        }
    for group in GROUPS:
        chosen = [np.isin(kind, group) for kind in kinds]
        days = {day: times_of(homes, chosen, day == "weekend") for day in ("weekday", "weekend")}
        for name in np.take(list(SHARES), group):
            categories[name] |= {f"{day}_habits": habits for day, (_, habits) in days.items()}
            categories[name]["daily_shape"] = {day: shape for day, (shape, _) in days.items()}
    days = np.array([home.litres.sum(axis=1) / home.daily_l for home in homes])
    away = days < 0.1
    by_weekday = [np.nanmean(days[np.array([h.weekday for h in homes]) == n]) for n in range(7)]
    return {
        "name": "measured-canada",
        "daily_volume_per_household_l": round(volumes_l.mean()),
        "one_draw_at_a_time": True,
        "regularity_percent": round(100 * regularity),
        "week": {"weekday_factors": rounded(by_weekday, 2)},
        "season": season_of(days),
        "absences": {
            "share_percent": round(
                100 * float(np.median(away.sum(1) / np.isfinite(days).sum(1))), 1
            ),
            "mean_days": round(float(away.sum() / (away & ~np.roll(away, 1, axis=1)).sum()), 1),
        },
        "differences": {
            "daily_volume_sigma": sigma_for(volumes_l.std(ddof=1) / volumes_l.mean()),
            "draw_size_sigma": round(float(own.std(ddof=2)) / CUT_SD, 2),
            "at_daily_volumes_l": VOLUMES_L,
        },
        "categories": categories,
    }


def kinds_of(home):
    """The kind of each draw: sorted by volume, they are cut at the shares."""
    order = np.argsort(home.draw_l, kind="stable")
    percent = np.empty(len(order))
    percent[order] = np.cumsum(home.draw_l[order]) / home.draw_l.sum() * 100
    return np.searchsorted(np.cumsum(list(SHARES.values()))[:-1], percent)


def flows_of(home, chosen):
    """In l/min, weighted by litres as part-filled minutes lower the plain mean; and their CV."""
    litres = home.draw_l[chosen]
    flows = home.squares[chosen] / litres
    return np.average(flows, weights=litres), flows.std() / flows.mean()


def times_of(homes, chosen, weekend):
    """The mean shape, and the number of habits that makes homes differ from it as these do."""
    shapes, chance = [], []
    for home, own in zip(homes, chosen, strict=True):
        own = own & ((home.weekday[home.start // 1440] >= 5) == weekend)
        parts = home.draw_l[own] / home.draw_l[own].sum()
        shapes.append(np.bincount(home.start[own] // 60 % 24, parts, 24))
        chance.append((parts**2).sum() * (1 - (shapes[-1] ** 2).sum()))
    shape = np.mean(shapes, axis=0)
    # One habit covers a 24th of the day's probability. This is the variance that it gives.
    less, more = np.minimum(shape, 1 / 24), np.maximum(shape, 1 / 24)
    of_one = (less**2 * (more - less / 3) * 24**2 - shape**2).sum()
    between = np.var(shapes, axis=0, ddof=1).sum() - np.mean(chance)
    return rounded(100 * shape, 1), round(of_one / between)


def season_of(days):
    angle = 2 * np.pi * np.arange(1, 366) / 365
    home, day = np.nonzero(np.isfinite(days))
    terms = np.column_stack([np.ones(365), np.cos(angle), np.sin(angle)])
    mean, cos, sin = np.linalg.lstsq(terms[day], days[home, day], rcond=None)[0]
    return {
        "amplitude_percent": round(100 * math.hypot(cos, sin) / mean),
        "peak_day": round(math.atan2(sin, cos) / (2 * np.pi) % 1 * 365),
    }


def sigma_for(cv):
    """Of the lognormal, cut at two sigma, that has this coefficient of variation."""
    z, sigmas = np.linspace(-2, 2, 401), np.arange(101) / 100
    values, weights = np.exp(np.outer(sigmas, z)), np.exp(-(z**2) / 2)
    cvs = np.sqrt(
        np.average(values**2, 1, weights) / np.average(values, 1, weights) ** 2 - 1 + 1e-12
    )
    return float(sigmas[np.abs(cvs - cv).argmin()])


def uk_events():
    """Draws, litres and seconds a day, each by kind, decile and weekday."""
    sums = np.zeros((3, len(UK_KINDS), 10, 7))
    for row in table("uk-events.csv"):
        place = list(UK_KINDS).index(row[UK_KIND]), int(row["decile"]) - 1
        each = np.array([1, float(row["mean_event_volume"]), float(row["mean_dur"])])
        sums[:, *place, int(row["day_wk_mon1"]) - 1] = float(row["event_count"]) * each
    return sums


def uk_hours():
    """The number of draws by kind, weekday and hour."""
    counts = np.zeros((len(UK_KINDS), 7, 24))
    for row in table("uk-event-times.csv"):
        place = list(UK_KINDS).index(row[UK_KIND]), WEEKDAYS.index(row["day_name"].lower())
        counts[*place, int(row["hour"])] = float(row["event_count"])
    return counts


def uk(lender):
    """The settings of measured-uk. What its tables do not hold comes from those of `lender`."""
    by_day, homes = uk_events(), [int(row["no_hholds"]) for row in table("uk-deciles.csv")]
    draws, litres, seconds = by_day.mean(axis=3)
    volumes_l = litres.sum(axis=0)
    mean_l = np.average(volumes_l, weights=homes)
    shares = np.round(100 * np.average(litres, 1, homes) / mean_l, 1)
    shares[shares.argmax()] += 100 - shares.sum()
    categories = {}
    for kind, (name, alike) in enumerate(UK_KINDS.values()):
        size_l = litres[kind] @ homes / (draws[kind] @ homes)
        minutes = max(1, round(seconds[kind] @ homes / (draws[kind] @ homes) / 60))
        flow, lent = round(size_l / minutes * 60), lender["categories"][alike]
        week, hours = np.average(by_day[1, kind], 0, homes), uk_hours()[kind]
        categories[name] = {
            "share_percent": round(float(shares[kind]), 1),
            "mean_flow_l_per_h": flow,
            "sigma_l_per_h": round(flow * lent["sigma_l_per_h"] / lent["mean_flow_l_per_h"]),
            "duration_s": minutes * 60,
            "share_factors": rounded(100 * litres[kind] / volumes_l / shares[kind], 2),
            "size_factors": rounded(litres[kind] / draws[kind] / (flow * minutes / 60), 2),
            "weekday_factors": rounded(week / week.mean(), 2),
            "weekday_habits": lent["weekday_habits"],
            "weekend_habits": lent["weekend_habits"],
            "daily_shape": {
                day: rounded(100 * hours[days].sum(axis=0) / hours[days].sum(), 1)
                for day, days in (("weekday", slice(5)), ("weekend", slice(5, 7)))
            },
        }
    cv = math.sqrt(np.average((volumes_l / mean_l - 1) ** 2, weights=homes))
    return {
        "name": "measured-uk",
        "daily_volume_per_household_l": round(mean_l),
        **{
            k: lender[k] for k in ("one_draw_at_a_time", "regularity_percent", "season", "absences")
        },
        "differences": {
            "daily_volume_sigma": sigma_for(cv),
            "at_daily_volumes_l": rounded(volumes_l, 1),
        },
        "categories": categories,
    }


def rounded(values, decimals):
    return [round(float(value), decimals) for value in values]


def derived():
    """The settings of each preset, with the keys that all presets show."""
    shown = {"format": 1, "households": 1, "dwellings": True, "step_s": 60, "seed": 1}
    shown["temperatures"] = {"tap_temp_c": 45, "cold_temp_c": 10, "supply_temp_c": 60}
    lender = canada(halifax())
    return {settings["name"]: shown | settings for settings in (lender, uk(lender))}


if __name__ == "__main__":
    print("| Preset | Kind | Share, % | Litres | l/h | Minutes |\n" + "|---" * 6 + "|")
    for preset, settings in derived().items():
        if "--write" in sys.argv:
            path = Path(presets.__file__).with_name(f"{preset}.toml")
            path.write_text(render_toml(settings, presets.text(preset)), "utf-8", newline="\n")
        for kind, own in settings["categories"].items():
            flow, minutes = own["mean_flow_l_per_h"], own["duration_s"] // 60
            cells = preset, kind, own["share_percent"], f"{flow * minutes / 60:.1f}", flow, minutes
            print("| " + " | ".join(map(str, cells)) + " |")
