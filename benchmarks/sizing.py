"""The time of a sizing beside that of version 1.2, and how often a size holds."""

import os
import sys
from pathlib import Path

import numpy as np
from timing import COMMAND, HERE, QUICK, main, row, run

from dhw_fmu import size_store

RELEASE = "44cd4da"
SHORT = ["--set", "days=2"] * QUICK


def released():
    """The environment in which version 1.2 runs, with its own C engine."""
    run("git", "-C", HERE.parent, "archive", "-o", Path("released.tar").resolve(), RELEASE)
    Path("released").mkdir()
    run("tar", "-xf", "released.tar", "-C", "released")
    if not QUICK:
        run(sys.executable, "released/hatch_build.py")
    return os.environ | {"PYTHONPATH": os.path.abspath("released")}


def seconds(*arguments, env=None):
    """Of all cores together."""
    before = os.times()
    run(*COMMAND, "store-size", *arguments, *SHORT, env=env)
    return sum(os.times()[2:4]) - sum(before[2:4])


def times():
    """The best of five runs each, in processor time."""
    env, block = released(), ("flats", "--households", 24, "--blocked", "17:00-19:00")
    for name, options in (
        ("the store for a heater", ("--heater-power-w", 20_000)),
        ("the same with the curve", ("--heater-power-w", 20_000, "--curve")),
        ("the heater for a store", ("--volume-l", 2600)),
    ):
        pairs = [
            (seconds(*block, *options), seconds(*block, *options, env=env))
            for _ in range(1 if QUICK else 5)
        ]
        own_s, old_s = np.min(pairs, axis=0)
        row(f"24 flats, 30 years: {name}", own_s, "version 1.2", old_s)


def certainty():
    """From 300 years, 30 give a size and 30 others try it, 10 000 times over."""
    print(
        "\n| Flats | Other years that need more | Sizes that fail in over 3 of 30 |\n|---|---|---|"
    )
    random = np.random.default_rng(1)
    for flats, power_w in ((1, 3000), (6, 8000), (24, 20_000)):
        years = {"days": 1, "seeds": 60} if QUICK else {"seeds": 300}
        size = size_store("flats", households=flats, heater_power_w=power_w, **years)
        needs_l = np.array(size["needed_volumes_l"])
        picked_l = np.array([random.choice(needs_l, 60, replace=False) for _ in range(10_000)])
        reserve = 1 + size["assumptions"]["reserve_percent"] / 100
        design_l = reserve * picked_l[:, :30].max(axis=1, keepdims=True)
        misses = (picked_l[:, 30:] > design_l).sum(axis=1)
        print(f"| {flats} | {misses.mean() / 30:.1%} | {(misses > 3).mean():.1%} |")


if __name__ == "__main__":
    main(times, certainty)
