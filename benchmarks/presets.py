"""The processor time of the measured presets and of a fit, beside that of single-family."""

import time
from functools import partial

import numpy as np
from timing import QUICK, main, row, seconds

from dhw_fmu import Profile, fit_model, generate, load_model

PEER = "single-family"
cpu_s = partial(seconds, clock=time.process_time)


def year(name, households, seed):
    model = load_model(name, households=households, daily_volume_l=200 * households, seed=seed)
    return generate(model)


def presets():
    """Each preset takes turns with the peer, as the machine's speed drifts."""
    for name in ("flats", "measured-canada", "measured-uk"):
        for households, repeats in ((1, 41), (10 if QUICK else 1000, 1)):
            both = [partial(year, preset, households) for preset in (name, PEER)]
            turns = [[cpu_s(work, repeats) for work in both] for _ in range(1 if QUICK else 9)]
            own_s, peer_s = np.median(turns, axis=0)
            row(f"A year of {name}, households = {households}", own_s, PEER, peer_s)


def fit():
    """A generated year stands for the meter's, so that no outside data are needed."""
    meter = Profile(year("measured-canada", 1, seed=1).flow_l_per_h, 60)
    own_s = cpu_s(lambda _: fit_model(meter), 5)
    peer_s = cpu_s(partial(year, PEER, 1), 41)
    row("A fit to a one-minute year, after reading", own_s, f"a year of {PEER}", peer_s)


if __name__ == "__main__":
    main(presets, fit)
