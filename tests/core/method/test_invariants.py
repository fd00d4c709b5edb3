"""Properties that hold for every model."""

import math

import numpy as np
import pytest
from helpers.profiles import daily_l, draws_of, made
from hypothesis import given, settings
from hypothesis import strategies as st

from dhw_fmu import InputError, Profile
from dhw_fmu.core.method.cumulated_frequency import CumulatedFrequency
from dhw_fmu.core.method.stream import Stream

STEPS = [step for step in range(1, 3601) if 3600 % step == 0]


@st.composite
def categories(draw):
    weights = draw(st.lists(st.integers(1, 9), min_size=1, max_size=5))
    return {
        f"c{place}": {
            "share_percent": 100 * weight / sum(weights),
            "mean_flow_l_per_h": draw(st.integers(20, 900)),
            "sigma_l_per_h": draw(st.sampled_from([0, 0.2, 12, 120, 500])),
            "duration_s": draw(st.sampled_from([20, 60, 90, 300, 900])),
        }
        for place, weight in enumerate(weights)
    }


MODELS = st.fixed_dictionaries(
    {
        "daily_volume_l": st.floats(0, 1500),
        "households": st.integers(1, 4),
        "days": st.integers(1, 20),
        "start_day": st.integers(1, 365),
        "step_s": st.sampled_from(STEPS),
        "seed": st.integers(0, 2**31 - 1),
        "daylight_saving": st.booleans(),
    },
    optional={"max_flow_l_per_h": st.integers(400, 3000), "categories": categories()},
)


@settings(max_examples=300)
@given(MODELS)
def test_volume_limit_and_sign_hold(model):
    profile = made(**model)
    flow_step_l = max(c.flow_step_l_per_h * c.duration_s / 3600 for c in profile.model.categories)
    assert abs(profile.volume_l - model["daily_volume_l"] * model["days"]) <= flow_step_l + 1e-6
    assert profile.flow_l_per_h.min() >= 0
    assert profile.peak_l_per_h <= model.get("max_flow_l_per_h", 1200 * model["households"])
    assert len(profile.flow_l_per_h) == model["days"] * 86400 // model["step_s"]


@settings(max_examples=40)
@given(MODELS)
def test_one_seed_gives_the_same_draws_at_every_step(model):
    fine = made(**model | {"step_s": 1})
    means = fine.flow_l_per_h.reshape(-1, model["step_s"]).mean(axis=1)
    assert made(**model).flow_l_per_h == pytest.approx(means, abs=1e-9)


@given(
    st.lists(st.floats(0, 1e6), min_size=1, max_size=50),
    st.sampled_from(STEPS),
    st.sampled_from([*STEPS, 86400]),
)
def test_resampling_keeps_the_volume_and_raises_no_peak(flows, from_s, to_s):
    before = Profile(np.array(flows), from_s)
    after = before.resample(to_s)
    assert after.volume_l == pytest.approx(math.fsum(flows) * from_s / 3600, rel=1e-11, abs=1e-12)
    assert after.peak_l_per_h <= before.peak_l_per_h * (1 + 1e-11)


def test_the_default_year_is_within_one_flow_step_of_73000_litres(year):
    assert year.volume_l == pytest.approx(73000, abs=0.1)


def test_a_volume_of_zero_gives_zeros():
    assert not made(daily_volume_l=0).flow_l_per_h.any()


def test_draws_at_the_end_run_on_at_the_start():
    profile = made(
        days=1,
        daily_volume_l=3000,
        daily_shape={"all_days": {"23:55-24:00": 100, "00:00-23:55": 0}},
    )
    assert profile.volume_l == pytest.approx(3000, abs=0.1)
    assert profile.flow_l_per_h[:60].min() > 0


def test_a_draw_is_put_off_to_the_next_step_with_room():
    category = {"share_percent": 100, "mean_flow_l_per_h": 600, "duration_s": 120}
    shape = {"all_days": {"07:00-07:01": 100, "07:01-07:00": 0}}
    flow = made(
        days=1, daily_volume_l=100, categories={"a": category}, daily_shape=shape
    ).flow_l_per_h
    assert flow[419:427].tolist() == [0, 1200, 1200, 1200, 1200, 600, 600, 0]


def test_a_tight_limit_is_noted_and_loses_nothing():
    profile = made(days=10, daily_volume_l=12000, max_flow_l_per_h=700)
    assert daily_l(profile).sum() == pytest.approx(120000, abs=0.1)
    assert ['"bath"' in profile.notes[0], "off by over an hour" in profile.notes[1]] == [True, True]


def test_draws_that_cannot_be_packed_are_refused():
    category = {"share_percent": 100, "mean_flow_l_per_h": 400, "duration_s": 60}
    with pytest.raises(InputError, match="cannot pass a limit of 1100"):
        made(days=3, daily_volume_l=22000, max_flow_l_per_h=1100, categories={"a": category})


@pytest.mark.parametrize("preset", ["single-family", "multi-family", "task26-1min"])
def test_adding_a_household_leaves_the_others_draws(preset):
    fewer, more = (draws_of(made(preset, households=count)) for count in (3, 4))
    for name, draws in fewer.items():
        assert np.array_equal(draws, more[name][: len(draws)])
        assert len(more[name]) > len(draws)


def test_households_volumes_and_seeds_are_independent(year):
    second = made(households=2).flow_l_per_h - year.flow_l_per_h
    for other in (second, made(seed=2).flow_l_per_h, made(daily_volume_l=201).flow_l_per_h):
        coinciding = np.mean(other[year.flow_l_per_h > 0] > 0)
        assert coinciding < 0.2


def test_the_order_of_categories_does_not_matter(year):
    backwards = dict(reversed(year.model.settings["categories"].items()))
    assert np.array_equal(made(categories=backwards).flow_l_per_h, year.flow_l_per_h)


def test_short_runs_of_many_households_keep_their_baths():
    baths = draws_of(made(households=3000, days=1))["bath"]
    assert len(baths) == pytest.approx(3000 / 7, rel=0.15)


def test_the_cumulated_frequency_follows_its_weights():
    weights = np.array([[0, 1, 0, 3, 0], [5, 0, 1e-3, 0, 5]])
    numbers, _ = Stream(1, 0, 0, "").pairs(100_000)
    numbers[:2] = 0, 2**32 - 1
    for row, own in enumerate(weights):
        slots = CumulatedFrequency(weights).pick(numbers, np.full(len(numbers), row))
        expected = np.searchsorted(np.cumsum(own) / own.sum(), numbers / 2**32, side="right")
        assert np.array_equal(slots, expected)
