"""Prints the tables of the fit's errors: python validation/fit.py [PART...]

Needs the measured homes in $DHW_FMU_DATA/homes. --quick only shows that the parts run.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parent.parent))

from dhw_fmu import Profile, fit_model, generate, load_model
from dhw_fmu.fitting.fit import LENDER
from dhw_fmu.fitting.record import as_metered, record_of
from dhw_fmu.fitting.settings import fitted_settings
from dhw_fmu.loading.models import model_of
from validation import measured_presets as data
from validation.flats import HALIFAX_DAYS_OFF
from validation.flats_preset import SCHOOL_HOLIDAYS
from validation.homes import QUICK, SEEDS, SIZING_NAMES, houses, markdown, measures, one_meter

HALVES = (slice(0, 182), slice(182, 365))  # both start on the same weekday
FIT_ERRORS = ("daily_cv", "draws_per_day", "ks_volume", "tv_weekday")
FIT_ERROR_NAMES = ("Sizing", "Daily spread", "Draws a day", "Sizes of draws", "Weekday shape")
BLOCK_MEASURES = ("peak10_p95", "peak60_p95", "store6_p95", "store2_p95")
DAYS = np.arange(365)
YEAR, FIRST_HALF, ODD_FORTNIGHTS = DAYS >= 0, DAYS < 182, DAYS // 14 % 2 == 0
HOLIDAYS = {"days_off": HALIFAX_DAYS_OFF, "school_holidays": SCHOOL_HOLIDAYS}


def fitted(home, half, step_s=60, pulse_l=0):
    """The settings from half a year of a house, as another meter would have recorded it."""
    litres = home.litres[HALVES[half]].reshape(-1, step_s // 60).sum(axis=1)
    flows = as_metered(np.nan_to_num(litres), pulse_l) * 3600 / step_s
    profile = Profile(flows, step_s, year=data.YEAR, start_day=HALVES[half].start + 1)
    record = record_of(profile, np.isnan(litres), [])
    return fitted_settings(record, 1, load_model(LENDER), [])


def fit_errors(settings_of, half=0, step_s=60, seeds=SEEDS):
    """Median sizes of the errors on the houses' other half-year: sizing, then FIT_ERRORS."""
    errors = []
    for home in houses():
        flows = home.litres[HALVES[1 - half]].reshape(-1, step_s // 60).mean(axis=1) * 60
        real, settings = measures(flows, step_s), settings_of(home, half)
        span = {"year": data.YEAR, "days": 182, "step_s": step_s}
        for seed in range(seeds):
            if settings is None:  # the house's own half-year
                flows = home.litres[HALVES[half]] * 60
            else:
                flows = generate(model_of(settings | span | {"seed": seed}, "")).flow_l_per_h
            found = data.measures().distances(measures(flows, step_s, real["daily_l"]), real)
            errors.append([found[key] for key in (*data.SIZING, *FIT_ERRORS)])
    medians = np.median(np.abs(errors), axis=0)
    return medians[: len(data.SIZING)].mean(), *medians[len(data.SIZING) :]


def fit():
    def preset(name):
        return lambda home, half: (
            load_model(name, daily_volume_l=np.nanmean(home.litres[HALVES[half]]) * 1440).settings
        )

    yield "Model from the first half-year", *FIT_ERROR_NAMES
    for name, *arguments in (
        ("No model: the measured first half-year", lambda *_: None),
        ("`single-family` at its volume", preset("single-family")),
        ("`measured-canada` at its volume", preset("measured-canada")),
        ("Fit at 1 min", fitted),
        ("Fit at 1 min, with the half-years swapped", fitted, 1),
        ("Fit at 5 min", partial(fitted, step_s=300)),
        ("Fit at 5 min, also compared at 5 min", partial(fitted, step_s=300), 0, 300),
        ("Fit at 15 min", partial(fitted, step_s=900)),
        ("Fit at 1 h", partial(fitted, step_s=3600)),
        ("Fit at 1 min with pulses of 1 l", partial(fitted, pulse_l=1)),
        ("Fit at 1 min with pulses of 10 l", partial(fitted, pulse_l=10)),
    ):
        yield name, *(f"{error:.3f}" for error in fit_errors(*arguments))


def block_model(days, minutes=15, calendar=None):
    """A fit to some days of one meter for all the houses."""
    meter = Profile(one_meter(houses()).ravel() * 60, 60, year=data.YEAR).resample(minutes * 60)
    record = record_of(meter, np.repeat(~days, 1440 // minutes), [])
    dates = {"year": data.YEAR, "calendar": calendar or {}}
    settings = fitted_settings(record, None, load_model(LENDER), [], model_of(dates, ""))
    return model_of(settings | dates, "")


def block_errors(years, days, own_days=None):
    """The mean errors of years of flows on some of the meter's days, with the heaters of those."""

    def on(days, flows, daily_l=None):
        return measures(np.where(days[:, None], flows.reshape(365, -1), np.nan), 60, daily_l)

    real = on(days, one_meter(houses()) * 60)
    found = [on(days if own_days is None else own_days, one, real["daily_l"]) for one in years]
    return [np.mean([one[key] for one in found]) / real[key] - 1 for key in BLOCK_MEASURES]


def years_of(model, seeds=6 * SEEDS):
    return (generate(load_model(model, seed=seed)).flow_l_per_h for seed in range(seeds))


def block():
    def row(name, errors):
        return name, *(f"{error:+.0%}" for error in errors)

    yield (
        "Days of the fit; days of the comparison",
        *(SIZING_NAMES[data.SIZING.index(k)] for k in BLOCK_MEASURES),
    )
    for minutes in (15,) if QUICK else (1, 15, 60):
        years = years_of(block_model(YEAR, minutes))
        yield row(f"The year at {minutes} min; the same year", block_errors(years, YEAR))
    for name, days, calendar in (
        ("Every second fortnight; the other fortnights", ODD_FORTNIGHTS, None),
        ("January to June; July to December", FIRST_HALF, None),
        ("January to June, with the holidays' dates; July to December", FIRST_HALF, HOLIDAYS),
    ):
        yield row(name, block_errors(years_of(block_model(days, calendar=calendar)), ~days))
    measured = block_errors([one_meter(houses()) * 60], ~FIRST_HALF, FIRST_HALF)
    yield row("January to June as measured, without a fit; July to December", measured)


def recovery():
    def traits(model):
        # The draws of over 25 l, by their flow and their part of the volume
        large = [c for c in model.categories if c.mean_flow_l_per_h * c.duration_s > 25 * 3600]
        shares, week = [c.share_percent for c in large], model.categories[0].weekday_factors
        years = [measures(generate(load_model(model, seed=s)).flow_l_per_h) for s in range(2, 7)]
        return (
            model.daily_volume_l,
            100 * np.mean(week[5:]) / np.mean(week[:5]),
            model.season.amplitude_percent,
            model.season.peak_day,
            sum(shares),
            np.average([c.mean_flow_l_per_h for c in large], weights=shares),
            *(
                np.mean([y[k] for y in years])
                for k in ("draws_per_day", "peak10_p95", "peak60_p95")
            ),
        )

    names = ("Litres a day", "Weekend ratio, %", "Season's amplitude, %", "Its peak day")
    names += ("Volume in draws over 25 l, %", "Their flow, l/h", "Runs of flow a day")
    names += (f"{SIZING_NAMES[0]}, l", f"{SIZING_NAMES[2]}, l")
    model = load_model("single-family", year=data.YEAR)
    fits = [
        traits(fit_model(generate(load_model(model, seed=s)))) for s in range(10, 10 + 2 * SEEDS)
    ]
    yield "", "`single-family`", "Fits to its years: mean", "Standard deviation"
    for name, *figures in zip(names, traits(model), np.mean(fits, 0), np.std(fits, 0), strict=True):
        yield name, *(f"{figure:.0f}" for figure in figures)


if __name__ == "__main__":
    parts = (fit, block, recovery)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        print(markdown(part()), end="\n\n", flush=True)
