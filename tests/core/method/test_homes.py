"""Households that differ, absences, regularity, and one draw at a time."""

from collections import defaultdict

import numpy as np
import pytest
from helpers.profiles import daily_l, draws_of, hourly_l, made

from dhw_fmu import InputError, load_model
from dhw_fmu.core.method.generator import events

EVEN = {"week__weekend_ratio_percent": 100, "season__amplitude_percent": 0}
ALL_DAY = {"all_days": {"00:00-24:00": 100}}
TAP = {"share_percent": 100, "mean_flow_l_per_h": 300, "duration_s": 600}


def by_household(**settings):
    """The start, duration and flow of each household's draws."""
    found = defaultdict(list)
    for batch in events(load_model(**{k.replace("__", "."): v for k, v in settings.items()})):
        found[batch.household].append(np.column_stack(batch[3:]))
    return [np.concatenate(parts).T for parts in found.values()]


def test_daily_volumes_are_a_cut_lognormal_with_the_total_kept():
    homes = by_household(households=400, days=20, differences__daily_volume_sigma=0.5)
    volumes_l = np.array([(seconds * flows).sum() / 3600 / 20 for _, seconds, flows in homes])
    assert volumes_l.sum() == pytest.approx(400 * 200, abs=0.01)
    # A normal distribution cut at two sigma keeps 0.8796 of its standard deviation.
    assert np.log(volumes_l).std() == pytest.approx(0.5 * 0.8796, rel=0.08)
    assert volumes_l.max() / volumes_l.min() <= np.exp(2) * 1.001


def test_sizes_of_draws_differ_and_go_half_into_their_duration():
    homes = by_household(
        households=300, days=30, categories={"a": TAP}, differences__draw_size_sigma=0.4
    )
    seconds, flows = np.log([[home[1][0], home[2][0]] for home in homes]).T
    assert (seconds + flows).std() == pytest.approx(0.4 * 0.8796, rel=0.1)
    assert seconds.std() == pytest.approx(flows.std(), rel=0.1)


@pytest.mark.parametrize(
    ("litres", "size", "share"), [(50, 1, 0.5), (200, 2.5, 2 / 3), (900, 4, 0.75)]
)
def test_shares_and_sizes_follow_the_daily_volume(litres, size, share):
    half = TAP | {"share_percent": 50}
    categories = {
        "a": half | {"size_factors": [1, 4], "share_factors": [1, 3]},
        "b": half | {"duration_s": 60},
    }
    profile = made(
        daily_volume_l=litres, categories=categories, differences__at_daily_volumes_l=[100, 300]
    )
    _, seconds, flows = draws_of(profile)["a"].T
    assert np.mean(seconds * flows / 3600) == pytest.approx(50 * size, rel=0.01)
    assert np.sum(seconds * flows / 3600) / profile.volume_l == pytest.approx(share, abs=0.01)


def test_one_household_has_its_own_habits_and_many_have_the_models_shape():
    habits = EVEN | {
        "daily_shape": ALL_DAY,
        "differences": {"weekday_habits": 3, "weekend_habits": 0},
    }
    used = []
    for seed in (1, 2):
        hours = hourly_l(made(seed=seed, categories={"a": TAP | {"duration_s": 60}}, **habits))
        weekend = np.arange(365) % 7 >= 5
        used.append(set(np.flatnonzero(hours[~weekend].sum(axis=0))))
        assert len(used[-1]) <= 6 and hours[weekend].sum(axis=0).all()
    assert used[0] != used[1]
    together = hourly_l(made(households=30_000, days=1, **habits)).sum(axis=0)
    assert together / together.sum() == pytest.approx(1 / 24, rel=0.06)


def test_absences_have_their_share_and_length():
    away = daily_l(made(days=20_000, absences={"share_percent": 10, "mean_days": 4})) < 15
    spells = np.count_nonzero(np.diff(away.astype(int)) > 0)
    assert (away.mean(), away.sum() / spells) == pytest.approx((0.1, 4), rel=0.15)


@pytest.mark.parametrize("seed", range(6))
def test_an_absence_never_takes_a_whole_run(seed):
    assert made(days=1, seed=seed, absences__share_percent=50).volume_l == pytest.approx(
        200, abs=0.1
    )


@pytest.mark.parametrize("percent", [0, 40, 80])
def test_regularity_takes_its_share_out_of_the_daily_variance(percent):
    tap = {"a": TAP | {"duration_s": 60}}  # 40 draws of 5 l a day: Poisson's variance is 1000
    days = daily_l(made(days=3000, categories=tap, regularity_percent=percent, **EVEN))
    assert days.var() == pytest.approx(10 * (100 - percent), rel=0.15)


@pytest.mark.parametrize("limit", [{}, {"max_flow_l_per_h": 10_000}])
def test_one_draw_at_a_time_leaves_a_pause_in_each_household(limit):
    for starts, seconds, _ in by_household(households=3, days=30, one_draw_at_a_time=True, **limit):
        order = np.argsort(starts)
        assert (np.diff(starts[order]) - seconds[order][:-1]).min() == 60


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"one_draw_at_a_time": True, "daily_volume_l": 5000, "days": 3}, "one draw at a time"),
        ({"categories__bath__size_factors": [1, 2]}, "one factor for each volume"),
        ({"differences__at_daily_volumes_l": [100, 100]}, "above the one before"),
    ],
)
def test_what_cannot_be_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        made(**settings)
