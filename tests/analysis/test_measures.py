import numpy as np
import pytest

from dhw_fmu import Profile, compare
from dhw_fmu.analysis.charts import charts
from dhw_fmu.analysis.statistics import mean_days, peak_mean


def two_days(*flows_by_hour):
    flows = np.zeros(48)
    for hour, flow in flows_by_hour:
        flows[hour] = flow
    return Profile(flows, 3600)


def test_measures_reckoned_by_hand():
    measures = compare(two_days((7, 10), (8, 10), (31, 40)), two_days((7, 10), (33, 20)))
    assert measures == pytest.approx(
        {
            "step_s": 3600,
            "volume_percent": 100,
            "flowing_steps_percent": 50,
            "flow_ks_distance": 1 / 3,
            "hourly_tv_distance": 2 / 3,
            "daily_sd_percent": 100,
            "flow_js_distance": 0.6521,  # between (2/3, 0, 1/3) and (1/2, 1/2, 0)
            "daily_cv_percent": 0,
            "peak_10min_p95_percent": None,
            "peak_10min_p99_percent": None,
            "peak_60min_p95_percent": (38.5 / 19.5 - 1) * 100,
            "peak_60min_p99_percent": (39.7 / 19.9 - 1) * 100,
        },
        abs=1e-4,
    )


def test_a_profile_agrees_with_its_own_file_at_a_longer_step(cli):
    cli("generate", "--seed", 4, "--set", "step_s=900", "-o", "a.csv")
    measures = cli("compare", "single-family", "a.csv", "--seed", 4, "--json").json
    assert measures.pop("step_s") == 900
    assert measures.pop("peak_10min_p95_percent") is measures.pop("peak_10min_p99_percent") is None
    assert list(measures.values()) == pytest.approx([0] * 9, abs=1e-3)


def test_peaks_slide_and_take_parts_of_steps():
    assert peak_mean(np.array([0, 10, 30, 20.0]), 360, 600) == pytest.approx(
        (30 * 360 + 20 * 240) / 600
    )
    assert peak_mean(np.array([6.0]), 60, 600) == pytest.approx(0.6)
    assert peak_mean(np.array([6.0]), 900, 600) is None


def test_a_file_counts_its_stretches_of_flow_as_draws():
    assert two_days((0, 1), (1, 2), (5, 1), (47, 1)).stats()["draws_per_day"] == 1.5


def test_sizing_figures_are_percentiles_of_the_whole_days():
    flows = np.zeros((102, 1440))
    flows[:101, 420:425] = 12 * np.arange(101)[:, None]  # day n draws n litres in five minutes
    flows[101, 0] = 1e5  # in a day that is not whole
    figures = Profile(flows.ravel()[:-1], 60).stats()
    assert figures["daily_volume_cv_percent"] == pytest.approx(850**0.5 / 50 * 100)
    assert [figures[f"peak_{m}min_p{p}_l_per_h"] for m in (10, 60) for p in (95, 99)] == (
        pytest.approx([95 * 6, 99 * 6, 95, 99])
    )


@pytest.mark.parametrize("flows", [np.ones(23), np.zeros(48)])
def test_days_have_no_spread_without_a_whole_day_of_flow(flows):
    assert Profile(flows, 3600).stats()["daily_volume_cv_percent"] is None


def test_time_that_was_only_padded_does_not_count_in_daily_figures():
    steady = Profile(np.full(72, 7.5), 3600)
    padded = Profile(np.pad(steady.flow_l_per_h, (23, 1)), 3600, padding_s=(23 * 3600, 3600))
    for key in ("daily_volume_l", "daily_volume_cv_percent", "peak_60min_p95_l_per_h"):
        assert padded.stats()[key] == steady.stats()[key]
    assert mean_days(padded)["weekday"].tolist() == [7.5] * 24
    measures = compare(padded, steady)
    assert {measures[key] for key in measures if key != "step_s"} == {0, None}
    (daily,) = charts([padded], ["daily"])
    assert (daily.series[0].x.tolist(), daily.series[0].y.tolist()) == ([2, 3, 4], [180, 180])


def test_stats_give_the_circulation_and_what_set_the_volume(cli):
    model = ("flats", "--persons", 3, "--set", "days=10", "--set", "circulation.loss_w=250")
    assert cli("stats", *model, "--json").json["circulation_kwh"] == pytest.approx(60)
    assert "3 persons" in cli("stats", *model).out
