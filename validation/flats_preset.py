"""Derives the preset flats from the Californian days, the Halifax houses and SAP's months.

python validation/flats_preset.py prints its fixtures; --write rewrites the figures in the preset's
file, and keeps its comments. The data lie in $DHW_FMU_DATA.
"""

import csv
import gzip
import math
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT))

from dhw_fmu.loading import presets  # noqa: E402
from dhw_fmu.loading.model_toml import parse_toml, render_toml  # noqa: E402
from validation import measured_presets as halifax  # noqa: E402
from validation.data import data_path  # noqa: E402
from validation.measured_presets import CUT_SD, rounded  # noqa: E402

FIXTURES = {  # our name for each of California's
    "shower": "shower",
    "bath": "bath",
    "taps": "faucet",
    "clothes_washer": "clothes_washer",
    "dishwasher": "dishwasher",
}
BODY_CARE = ("shower", "bath")  # these have the hours and the habits of large draws
TAP_C, COLD_C, SUPPLY_C = 45, 10, 60
SMOOTHING_H = 0.5  # California's hours rest on 500 showers
MOST_FLOW_L_PER_MIN = 25  # its washers' one volume, put into some short fills, passes any pipe's
SCHOOL_HOLIDAYS = [["03-16", "03-20"], ["07-01", "08-31"], ["12-21", "12-31"]]  # Halifax's, guessed


class Draws(NamedTuple):
    """California's, with a value for each draw."""

    day: np.ndarray  # its row in days()
    fixture: np.ndarray
    start_h: np.ndarray
    minutes: np.ndarray
    litres: np.ndarray

    def of(self, *names):
        chosen = np.isin(self.fixture, [FIXTURES[name] for name in names])
        return Draws(*(values[chosen] for values in self))

    @property
    def times_a_year(self):
        return days()["times_a_year_in_flats"][self.day]

    @property
    def yearly_l(self):
        return self.litres * self.times_a_year


def columns(name):
    """A table's columns, as numbers where they are."""
    opened = gzip.open if name.endswith(".gz") else open
    with opened(data_path(name), "rt", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    texts = dict(zip(header, np.array(rows).T, strict=True))
    named = ("day", "type", "fixture", "use", "per")
    return {key: text if key in named else text.astype(float) for key, text in texts.items()}


@cache
def days():
    return columns("california/days.csv")


@cache
def draws():
    table, rows = columns("california/draws.csv.gz"), {d: n for n, d in enumerate(days()["day"])}
    day = np.array([rows[name] for name in table["day"]])
    litres = table["minutes"] * table["l_per_min_at_45c"]
    return Draws(day, table["fixture"], table["start_h"], table["minutes"], litres)


def by_minute(own):
    """The litres in each minute of each measured day."""
    litres, edges = np.zeros((len(days()["day"]), 2880)), np.arange(2881)
    for day, _, start_h, minutes, draw_l in zip(*own, strict=True):
        litres[day] += draw_l * np.diff(np.clip((edges - start_h * 60) / minutes, 0, 1))
    return litres[:, :1440] + litres[:, 1440:]


def mean_daily_l(chosen):
    """Of the measured days that are chosen, each as often as it occurs in flats."""
    daily_l = np.bincount(draws().day, draws().litres, len(chosen))
    return np.average(daily_l[chosen], weights=days()["times_a_year_in_flats"][chosen])


def persons_law():
    table = columns("california/by-occupants.csv")
    exponent, log_l = np.polyfit(np.log(table["occupants"]), np.log(table["litres_45C_per_day"]), 1)
    mean = np.average(days()["occupants"], weights=days()["times_a_year_in_flats"])
    return {
        "persons_per_household": round(float(mean), 1),
        "daily_volume_per_person_l": round(math.exp(log_l)),
        "persons_exponent": round(float(exponent), 2),
    }


def size_sigma():
    """Homes differ in their draws as shower heads do in flow, which grows with the size's root.

    The days do not name their homes, so half of the flows' variance is taken to lie between homes.
    """
    showers = draws().of("shower")
    log_flows = np.log(showers.litres / showers.minutes)
    return round(2 * math.sqrt(np.cov(log_flows, aweights=showers.times_a_year) / 2) / CUT_SD, 2)


def fixture(name):
    """A draw that stands for the fixture's litres, not for its count: large ones make the peaks."""
    own = draws().of(name)
    size_l = np.average(own.litres, weights=own.yearly_l)
    minute_l = np.minimum(own.litres / np.maximum(own.minutes, 1), MOST_FLOW_L_PER_MIN)
    flow = np.average(minute_l, weights=own.yearly_l)
    spread = math.sqrt(np.cov(minute_l, aweights=own.yearly_l)) / flow
    minutes = max(1, round(size_l / flow))
    return {
        "share_percent": round(float(100 * own.yearly_l.sum() / draws().yearly_l.sum()), 1),
        "mean_flow_l_per_h": round(size_l / minutes * 60),
        "sigma_l_per_h": round(size_l / minutes * 60 * min(spread / CUT_SD, 0.45)),
        "duration_s": minutes * 60,
    }


def smoothed(by_step, sigma_h):
    """Round the clock, with a Gaussian."""
    hours = np.arange(len(by_step)) * 24 / len(by_step)
    distance_h = (hours[:, None] - hours + 12) % 24 - 12
    kernel = np.exp(-((distance_h / sigma_h) ** 2) / 2)
    return kernel @ by_step / kernel.sum(axis=1)


def changed_as_in_halifax(shape, kind, usual):
    """Hourly percent for a `kind` of day, from the `shape` of a `usual` one."""
    kinds = columns("homes/halifax-day-types.csv")
    moved = np.array(shape) * smoothed(kinds[kind], 1) / smoothed(kinds[usual], 1)
    return rounded(moved * 100 / moved.sum() * kinds[kind].sum() / kinds[usual].sum(), 1)


def shapes(names):
    """California's hours. Holidays differ from them as they do in Halifax."""
    litres = by_minute(draws().of(*names)) * days()["times_a_year_in_flats"][:, None]
    is_weekday = days()["type"] == "weekday"
    weekday, weekend = (
        smoothed(litres[chosen].sum(axis=0), SMOOTHING_H).reshape(24, 60).sum(axis=1)
        for chosen in (is_weekday, ~is_weekday)
    )
    weekday, weekend = 100 * weekday / weekday.sum(), 100 * weekend / weekend.sum()
    return {
        "weekday": rounded(weekday, 1),
        "weekend": rounded(weekend, 1),
        "school_holiday": changed_as_in_halifax(weekday, "school_holiday_weekday", "term_weekday"),
        "day_off": changed_as_in_halifax(weekend, "public_holiday", "weekend"),
    }


def sine_of(monthly):
    """The mean, the amplitude and the day of the peak."""
    angle = 2 * np.pi * (np.arange(12) + 0.5) / 12
    wave = 2 * np.mean(monthly * np.exp(1j * angle))
    return monthly.mean(), abs(wave), np.angle(wave) / (2 * np.pi) % 1 * 365


def seasons():
    """SAP's volumes are those from the store. Colder mains water gives a part of their season at
    the mixing valve, and only the rest is left for the taps."""
    months = columns("standards/season.csv")
    _, amplitude_k, coldest_day = sine_of(months["sap_temperature_rise_k"])
    mean, amplitude, _ = sine_of(months["sap_volume_factor"])
    winter, summer = (
        (TAP_C - c) / (SUPPLY_C - c) for c in COLD_C + amplitude_k * np.array([-1, 1])
    )
    of_the_valve = (winter - summer) / (winter + summer)
    season = {
        "amplitude_percent": round(100 * (amplitude / mean - of_the_valve)),
        "peak_day": round(coldest_day),
    }
    cold = {"cold_amplitude_k": round(float(amplitude_k), 1), "coldest_day": round(coldest_day)}
    return season, cold


def day_to_day():
    """What different houses have in common on a day, beyond the weekday and the season.

    Each house counts by its volume, as it does at a block's meter.
    """
    homes = halifax.halifax()
    daily = np.array([home.litres.sum(axis=1) / home.daily_l for home in homes])
    angle = 2 * np.pi * np.arange(365) / 365
    terms = np.column_stack([np.eye(7)[homes[0].weekday], np.cos(angle), np.sin(angle)])
    weights = np.isfinite(daily) * np.array([[home.daily_l] for home in homes])
    mean = np.nansum(daily * weights, axis=0) / weights.sum(axis=0)
    relative = daily / (terms @ np.linalg.lstsq(terms, mean, rcond=None)[0])
    rest = np.nan_to_num(relative - np.nanmean(relative, axis=1, keepdims=True)) * weights

    def covariance(lag):
        def between_homes(values):
            products = values[:, lag:] @ values[:, : 365 - lag].T
            return products.sum() - products.trace()

        return between_homes(rest) / between_homes(weights)

    return {
        "sigma_percent": round(100 * math.sqrt(covariance(0)), 1),
        "correlation": round(float(covariance(1) / covariance(0)), 1),
    }


def derived():
    houses = parse_toml(presets.text("measured-canada"))
    categories = {name: fixture(name) for name in FIXTURES}
    rest = 100 - sum(own["share_percent"] for own in categories.values())
    categories["shower"]["share_percent"] = round(categories["shower"]["share_percent"] + rest, 1)
    habits = {
        size: {key: houses["categories"][size][key] for key in ("weekday_habits", "weekend_habits")}
        for size in ("short", "long")
    }
    for name in BODY_CARE:
        categories[name] |= habits["long"] | {"daily_shape": shapes(BODY_CARE)}
    is_weekday, (season, cold) = days()["type"] == "weekday", seasons()
    return {
        **{
            "format": 1,
            "name": "flats",
            "households": 1,
            "dwellings": True,
            "step_s": 60,
            "seed": 1,
        },
        **persons_law(),
        "temperatures": {"tap_temp_c": TAP_C, "supply_temp_c": SUPPLY_C, "cold_temp_c": COLD_C}
        | cold,
        "week": {
            "weekend_ratio_percent": round(
                100 * mean_daily_l(~is_weekday) / mean_daily_l(is_weekday)
            )
        },
        "season": season,
        "day_to_day": day_to_day(),
        "absences": houses["absences"],
        "differences": {
            "daily_volume_sigma": houses["differences"]["daily_volume_sigma"],
            "draw_size_sigma": size_sigma(),
            **habits["short"],
        },
        "categories": categories,
        "daily_shape": shapes(FIXTURES.keys() - set(BODY_CARE)),
    }


if __name__ == "__main__":
    settings = derived()
    if "--write" in sys.argv:
        path = Path(presets.__file__).with_name("flats.toml")
        path.write_text(render_toml(settings, presets.text("flats")), "utf-8", newline="\n")
    print("| Fixture | Share, % | Litres | l/h | Minutes |\n" + "|---" * 5 + "|")
    for kind, own in settings["categories"].items():
        flow, minutes = own["mean_flow_l_per_h"], own["duration_s"] // 60
        cells = kind, own["share_percent"], f"{flow * minutes / 60:.1f}", flow, minutes
        print("| " + " | ".join(map(str, cells)) + " |")
