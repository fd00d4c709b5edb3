"""A meter's count, and the ways in which it falls."""

import datetime

import numpy as np
import pytest
from helpers.files import saved

from dhw_fmu import InputError, read_profile

START = datetime.datetime(2027, 3, 15)


def read(counts, seconds=None, header="time,count", unit="l-total", **options):
    seconds = 3600 * np.arange(len(counts)) if seconds is None else seconds
    stamps = [START + datetime.timedelta(seconds=int(second)) for second in seconds]
    rows = [f"{stamp},{count}" for stamp, count in zip(stamps, counts, strict=True)]
    return read_profile(saved("a.csv", "\n".join([header, *rows])), unit=unit, **options)


@pytest.mark.parametrize(
    ("counts", "litres", "note"),
    [
        ([5000, 5010, 0, 0, 5010, 5030], [10, 0, 0, 0, 20], "drops out"),
        ([5000, 5010, 0, 5030, 5030, 5035], [10, 10, 10, 0, 5], "drops out"),
        ([5000, 5010, 5009, 5010, 5030], [10, 0, 0, 20], "drops out"),
        ([0, 0, 5000, 5010, 5030], [0, 0, 10, 20], "drops out"),
        ([5000, 5010, 99999, 5010, 5030], [10, 0, 0, 20], "leaps"),
        ([5000, 5010, 0, 4, 24], [10, 0, 4, 20], "reset"),
        ([5000, 5010, 7, 7, 27], [10, 7, 0, 20], "reset"),
        ([50, 60, 0, 20, 45, 70], [10, 0, 20, 25, 25], "reset"),
        ([99980, 99990, 5, 25], [10, 15, 20], "rolls over"),
        ([65520, 65530, 9, 29], [10, 15, 20], "rolls over"),
        ([41000, 41010, 1200, 1220], [10, 0, 20], "new meter"),
    ],
)
def test_each_kind_of_fall_keeps_the_true_volume(counts, litres, note):
    profile = read(counts)
    assert profile.flow_l_per_h.tolist() == litres and note in " ".join(profile.notes)


def test_a_word_for_a_missing_reading_is_no_fall():
    profile = read(["unknown", 5000, 5010, "unavailable", 5010, 5030])
    assert profile.flow_l_per_h.tolist() == [0, 10, 0, 0, 20]
    assert "drops out" not in " ".join(profile.notes)


def test_a_daily_count_with_one_draw_a_day_is_no_dropout_nor_a_volume():
    day = [0] * 8 + [90] * 16
    assert read(day * 3).volume_l == 270
    with pytest.raises(InputError, match='unit="l-total"'):
        read(day * 3, header="time,today [l]", unit=None)


def test_a_dropout_at_each_midnight_is_no_daily_restart():
    counts = [0 if hour in (24, 48, 72) else 5000 + (hour + 16) // 24 * 90 for hour in range(74)]
    assert read(counts).volume_l == 270


def test_volumes_are_not_taken_for_a_count():
    with pytest.raises(InputError, match="falls too often"):
        read([0, 9, 0, 4, 30, 0, 0, 7, 2, 0, 11, 5, 0, 8, 1])


def test_a_count_logged_at_each_litre_puts_no_water_into_the_night():
    draws = [7 * 3600 + 3 + 7 * np.arange(60), 19 * 3600 + 5 + 9 * np.arange(40)]
    profile = read(5000 + np.arange(101), np.concatenate([[0], *draws]))
    by_hour = profile.whole_days().resample(3600).flow_l_per_h
    assert by_hour[[6, 7, 18, 19]] == pytest.approx([0, 60, 0, 40], abs=1)
    assert by_hour[[6, 7, 18, 19]].sum() == pytest.approx(100)


def test_an_outage_is_spread_and_uneven_readings_keep_their_total():
    seconds = np.delete(3600 * np.arange(25), range(5, 20))
    assert read(seconds // 360, seconds).flow_l_per_h == pytest.approx([10] * 24)
    seconds = np.cumsum(np.random.default_rng(1).integers(1, 5000, 200))
    assert read(seconds * 2, seconds).volume_l == pytest.approx(2 * np.ptp(seconds))


def test_home_assistants_statistics_give_the_count_at_the_end_of_each_row():
    profile = read([10, 10, 70, 70], header="start,sum")
    assert profile.flow_l_per_h.tolist() == [0, 0, 60, 0]


def test_a_count_that_stands_still_and_catches_up_keeps_its_water_without_a_peak():
    counts = 5000 + 10 * np.arange(400)
    counts[100:300] = counts[100]
    assert read(counts).flow_l_per_h == pytest.approx([10] * 399)


def test_a_damaged_count_is_not_added_up_as_volumes():
    counts = 57200 + np.arange(48) // 6 * 20 - np.arange(48) % 2
    with pytest.raises(InputError, match='unit="l-total"'):
        read(counts, header="time,volume [l]", unit=None)
