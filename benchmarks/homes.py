"""Prints the tables of docs/which-model.md and docs/fit.md: python benchmarks/homes.py [PART...]

Needs the measured homes in ../shared/data/homes. --quick only shows that the parts run, on too few
homes and seeds to mean anything. --picture also redraws docs/which-model.svg.
"""

import sys
import time
from functools import cache, partial
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT))

from benchmarks import measured_presets as data  # noqa: E402
from benchmarks.timing import QUICK, seconds  # noqa: E402
from dhw_fmu import Profile, fit_model, generate, load_model  # noqa: E402
from dhw_fmu.core.method.generator import events  # noqa: E402
from dhw_fmu.fitting.fit import LENDER  # noqa: E402
from dhw_fmu.fitting.record import as_metered, record_of  # noqa: E402
from dhw_fmu.fitting.settings import fitted_settings  # noqa: E402
from dhw_fmu.loading.models import model_of  # noqa: E402

FOLDS = 2 if QUICK else 4
SEEDS = 1 if QUICK else 5
HALVES = (slice(0, 182), slice(182, 365))  # both start on the same weekday
FIT_ERRORS = ("daily_cv", "draws_per_day", "ks_volume", "tv_weekday")
SIZING_NAMES = (
    "10-minute peak, p95",
    "10-minute peak, p99",
    "Hourly peak, p95",
    "Hourly peak, p99",
    "Store for a 12-hour heater, p95",
    "Store for a 4-hour heater, p95",
)


def houses():
    return data.halifax()[4::5] if QUICK else data.halifax()


def measures(flows, step_s=60, daily_l=None):
    return data.measures().measures(flows, step_s, data.FIRST_WEEKDAY, daily_l)


def distance(first, second):
    """The total-variation distance of two daily shapes."""
    return np.abs(first / first.sum() - second / second.sum()).sum() / 2


def together(flows):
    """Each home's measures, then the homes' mean shape, their spread and their sum's peak."""
    each = [measures(own) for own in flows]
    shapes = [own["hours_weekday"] for own in each]
    pooled = np.mean(shapes, axis=0)
    spread = np.median([distance(shape, pooled) for shape in shapes])
    return each, pooled, spread, measures(sum(flows))["peak60_p99"]


@cache
def as_measured():
    return together([home.litres * 60 for home in houses()])


def agreement(settings_of_each, seeds=SEEDS):
    """Of models with the houses: median log errors, then the figures of all homes together."""
    errors, figures = [], []
    for turn in range(seeds):
        pairs = enumerate(zip(houses(), settings_of_each, strict=True))
        each, pooled, spread, peak = together(
            [data.like(home, settings, 100 * turn + number) for number, (home, settings) in pairs]
        )
        for model, real in zip(each, as_measured()[0], strict=True):
            errors.append([np.log(model[key] / real[key]) for key in data.SIZING])
        figures.append([distance(pooled, as_measured()[1]), spread, peak])
    return np.median(errors, axis=0), np.median(np.abs(errors), axis=0).mean(), *np.mean(figures, 0)


def held_out():
    """For each house, measured-canada as it comes out without that house's fold."""
    homes = houses()
    folds = [[h for n, h in enumerate(homes) if n % FOLDS != fold] for fold in range(FOLDS)]
    derived = [data.canada(homes if QUICK else fold) for fold in folds[: 1 if QUICK else None]]
    return [derived[number % len(derived)] for number in range(len(homes))]


def presets():
    names = ("single-family", "task26-1min", "measured-uk", "measured-canada")
    columns = [agreement([load_model(name).settings] * len(houses())) for name in names]
    errors, scatter, shape, spread, peak = zip(*columns, agreement(held_out()), strict=True)
    each, _, real_spread, real_peak = as_measured()
    yield "", "Measured", *(f"`{name}`" for name in names), "The same, held out"
    for number, (key, name) in enumerate(zip(data.SIZING, SIZING_NAMES, strict=True)):
        litres = np.median([own[key] for own in each])
        yield name, f"{litres:.0f} l", *(f"{np.expm1(own[number]):+.0%}" for own in errors)
    yield "Sizing error of one house", "", *(f"{own:.2f}" for own in scatter)
    yield "Weekday shape of all houses, TV", "", *(f"{own:.2f}" for own in shape)
    yield "Spread of habits, TV", *(f"{own:.2f}" for own in (real_spread, *spread))
    yield "Hourly peak of their sum, p99", *(f"{own:.0f} l" for own in (real_peak, *peak))


def uk_errors(households):
    """By decile: the worst error of a kind's draws and of its litres, and the shapes' distance."""
    draws, litres, _ = data.uk_events().mean(axis=3)
    kinds = [name for name, _ in data.UK_KINDS.values()]
    for decile, volume_l in enumerate(litres.sum(axis=0)):
        alike = {"households": households, "differences.daily_volume_sigma": 0}
        model = load_model("measured-uk", daily_volume_l=volume_l * households, **alike)
        own, hours = np.zeros((2, len(kinds))), np.zeros((len(kinds), 24))
        for batch in events(model):
            kind, each_l = kinds.index(batch.category), batch.flow_l_per_h * batch.duration_s / 3600
            own[:, kind] += np.array([len(each_l), each_l.sum()]) / households / model.days
            hours[kind] += np.bincount((batch.start_s // 3600 % 24).astype(int), minlength=24)
        worst = np.abs(own / [draws[:, decile], litres[:, decile]] - 1).max(axis=1)
        yield *worst, max(map(distance, hours, data.uk_hours().sum(axis=1)))


def uk():
    yield "`measured-uk`, the worst kind of draw in any decile", "Error"
    draws, litres, shape = np.max(list(uk_errors(5 if QUICK else 400)), axis=0)
    yield "Draws a day", f"{draws:.1%}"
    yield "Litres a day", f"{litres:.1%}"
    yield "Hourly shares, TV", f"{shape:.3f}"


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

    yield "Model from the first half-year", "Sizing", "Daily CV", "Draws", "KS", "Weekday shape"
    for name, *arguments in (
        ("The first half-year itself", lambda *_: None),
        ("`single-family` at its volume", preset("single-family")),
        ("`measured-canada` at its volume", preset("measured-canada")),
        ("Fit at 1 min", fitted),
        ("The same with the halves swapped", fitted, 1),
        ("Fit at 5 min", partial(fitted, step_s=300)),
        ("The same, scored at 5 min", partial(fitted, step_s=300), 0, 300),
        ("Fit at 15 min", partial(fitted, step_s=900)),
        ("Fit at 1 h", partial(fitted, step_s=3600)),
        ("Fit at 1 min with pulses of 1 l", partial(fitted, pulse_l=1)),
        ("Fit at 1 min with pulses of 10 l", partial(fitted, pulse_l=10)),
    ):
        yield name, *(f"{error:.3f}" for error in fit_errors(*arguments))


def one_meter(homes):
    """One meter for all the houses. Days that a house lacks take its days of a week before."""
    total = np.zeros((365, 1440))
    for home in homes:
        litres = home.litres.copy()
        while (lacking := np.isnan(litres)).any():
            litres[lacking] = np.roll(litres, 7, axis=0)[lacking]
        total += litres
    return total


def block():
    total = one_meter(houses())
    real = measures(total[HALVES[1]] * 60)
    yield f"One meter for {len(houses())} houses", *SIZING_NAMES
    for minutes in (1, 15, 60):
        meter = Profile(total[HALVES[0]].ravel() * 60, 60, year=data.YEAR).resample(minutes * 60)
        model = fit_model(meter)
        years = (generate(load_model(model, days=182, seed=seed)) for seed in range(SEEDS))
        found = [data.errors(year.flow_l_per_h, real) for year in years]
        errors = [np.mean([one[key] for one in found]) for key in data.SIZING]
        yield f"Fit at {minutes} min", *(f"{np.expm1(error):+.0%}" for error in errors)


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


def cost():
    cpu_s = partial(seconds, clock=time.process_time)

    def year(name, households, seed):
        volume_l = 200 * households
        return generate(load_model(name, households=households, daily_volume_l=volume_l, seed=seed))

    yield "CPU time", "ms", "Against `single-family`"
    for name in ("measured-canada", "measured-uk"):
        for count, repeats in ((1, 41), (10 if QUICK else 1000, 1)):
            both = [partial(year, one, count) for one in (name, "single-family")]
            turns = [[cpu_s(work, repeats) for work in both] for _ in range(1 if QUICK else 9)]
            own, peer = np.median(turns, axis=0)  # in turns, as the machine's speed drifts
            yield f"A year of {count} of `{name}`", f"{own * 1000:.3g}", f"{own / peer:.2f}"
    meter = Profile(np.nan_to_num(houses()[len(houses()) // 2].litres).ravel() * 60, 60)
    own, peer = cpu_s(lambda _: fit_model(meter), 5), cpu_s(partial(year, "single-family", 1), 41)
    yield "A fit to a one-minute year, after reading", f"{own * 1000:.3g}", f"{own / peer:.0f}"


def picture():
    import matplotlib.pyplot as plt

    def years(name):
        settings = load_model(name).settings
        return [data.like(home, settings, seed) for seed, home in enumerate(houses())]

    sources = {"Measured in Halifax": ("black", [home.litres * 60 for home in houses()])}
    colours = {"single-family": "#d55e00", "task26-1min": "#e69f00", "measured-canada": "#0072b2"}
    sources |= {name: (colour, years(name)) for name, colour in colours.items()}
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "dhw-fmu", "font.size": 9})
    figure, (day, peaks) = plt.subplots(1, 2, figsize=(8.5, 3.2), layout="constrained")
    percents = np.arange(1, 100)
    for name, (colour, flows) in sources.items():
        day.stairs(100 * together(flows)[1], color=colour, label=name, baseline=None, lw=1.5)
        sums = (np.cumsum(np.reshape(own, (-1, 1440)) / 60, axis=1) for own in flows)
        daily = [(total[:, 10:] - total[:, :-10]).max(axis=1) for total in sums]
        median = np.median([np.nanpercentile(own, percents) for own in daily], axis=0)
        peaks.plot(percents, median, color=colour)
    day.set(title="Weekday of all houses", xlabel="Hour", ylabel="Percent of the day's volume")
    day.set(xlim=(0, 24), ylim=0, xticks=range(0, 25, 6))
    peaks.set(title="Median house", xlabel="Percentile of the days", xlim=(0, 100), ylim=0)
    peaks.set(ylabel="Most litres in ten minutes")
    day.legend(frameon=False)
    figure.savefig(ROOT / "docs" / "which-model.svg", metadata={"Date": None})


def markdown(rows):
    header, *body = ("| " + " | ".join(cells) + " |" for cells in rows)
    return "\n".join([header, "|---" * (header.count("|") - 1) + "|", *body])


if __name__ == "__main__":
    parts = (presets, uk, fit, block, recovery, cost)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        print(markdown(part()), end="\n\n", flush=True)
    if "--picture" in sys.argv:
        picture()
