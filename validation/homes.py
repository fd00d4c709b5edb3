"""Prints the figures of the measured homes: python validation/homes.py [PART...]

Needs the measured homes in $DHW_FMU_DATA/homes. --quick only shows that the parts run, on too few
homes and seeds to mean anything. --picture also redraws docs/background/measurements.svg.
"""

import sys
from functools import cache
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT))

from dhw_fmu import load_model  # noqa: E402
from dhw_fmu.core.method.generator import events  # noqa: E402
from validation import measured_presets as data  # noqa: E402

QUICK = "--quick" in sys.argv
FOLDS = 2 if QUICK else 4
SEEDS = 1 if QUICK else 5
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
    names = ("single-family", "task26-1min", "flats", "measured-uk", "measured-canada")
    columns = [agreement([load_model(name).settings] * len(houses())) for name in names]
    errors, scatter, shape, spread, _ = zip(*columns, agreement(held_out()), strict=True)
    each, _, real_spread, _ = as_measured()
    yield "", "Median house", *(f"`{name}`" for name in names), "`measured-canada`, on other houses"
    for number, (key, name) in enumerate(zip(data.SIZING, SIZING_NAMES, strict=True)):
        litres = np.median([own[key] for own in each])
        yield name, f"{litres:.0f} l", *(f"{np.expm1(own[number]):+.0%}" for own in errors)
    yield "**Typical error for one house**", "", *(f"{np.expm1(own):.0%}" for own in scatter)
    yield "Error of the weekday's shape", "", *(f"{own:.2f}" for own in shape)
    yield "How much the homes' patterns differ", *(f"{own:.2f}" for own in (real_spread, *spread))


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


def one_meter(homes):
    """One meter for all the houses. Days that a house lacks take its days of a week before."""
    total = np.zeros((365, 1440))
    for home in homes:
        litres = home.litres.copy()
        while (lacking := np.isnan(litres)).any():
            litres[lacking] = np.roll(litres, 7, axis=0)[lacking]
        total += litres
    return total


def picture():
    import matplotlib.pyplot as plt

    def years(name):
        settings = load_model(name).settings
        return [data.like(home, settings, seed) for seed, home in enumerate(houses())]

    sources = {"Measured in Halifax": ("black", [home.litres * 60 for home in houses()])}
    colours = {
        "single-family": "#d55e00",
        "task26-1min": "#e69f00",
        "measured-canada": "#0072b2",
        "flats": "#009e73",
    }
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
    figure.savefig(ROOT / "docs/background/measurements.svg", metadata={"Date": None})


def markdown(rows):
    header, *body = ("| " + " | ".join(cells) + " |" for cells in rows)
    return "\n".join([header, "|---" * (header.count("|") - 1) + "|", *body])


if __name__ == "__main__":
    parts = (presets, uk)
    for part in [part for part in parts if part.__name__ in sys.argv] or parts:
        print(markdown(part()), end="\n\n", flush=True)
    if "--picture" in sys.argv:
        picture()
