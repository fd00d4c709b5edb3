"""Makes profiles, and sums them by day, hour and category."""

import numpy as np

import dhw_fmu
from dhw_fmu.core.method.generator import events


def made(model="single-family", **overrides):
    """A profile. Two underscores in a key stand for a dot."""
    dotted = {key.replace("__", "."): value for key, value in overrides.items()}
    return dhw_fmu.generate(dhw_fmu.load_model(model, **dotted))


def daily_l(profile):
    return profile.flow_l_per_h.reshape(round(profile.days), -1).mean(axis=1) * 24


def hourly_l(profile):
    return profile.flow_l_per_h.reshape(round(profile.days), 24, -1).mean(axis=2)


def draws_of(profile):
    """By category: the start, duration and flow of each draw."""
    found = {}
    for batch in events(profile.model):
        found.setdefault(batch.category, []).append(np.column_stack(batch[3:]))
    return {name: np.concatenate(parts) for name, parts in found.items()}
