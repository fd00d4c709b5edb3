"""Time without data is not time without use: whatever is filled in is named."""

import numpy as np
import pytest
from helpers.files import saved
from helpers.meter_tables import hours, noted, read

from dhw_fmu import fit_model

DAYS = 30
LITRES = [0, 4, 1, 9, 0, 6] * 4 * DAYS  # 80 l/day


def without(lost, cell=None, header="time,l", row="{t},{v}"):
    """The hours that are `lost` have no row, or else this `cell` for their value."""
    first, *rows = hours(header, row, values=LITRES).splitlines()
    for hour in lost:
        rows[hour] = None if cell is None else f"{rows[hour].rpartition(',')[0]},{cell}"
    return "\n".join([first, *filter(None, rows)])


@pytest.mark.parametrize("cell", [None, "", "n/a"])
@pytest.mark.parametrize(
    ("lost", "total", "days"),
    [
        ([99], "1 h", "without a gap (29 of 30)"),
        (range(48, 96), "2 days", "with data (28 of 30)"),
        (range(60, 108), "2 days", "without a gap (27 of 30)"),
        (range(12), "12 h", "without a gap (29 of 30)"),
        ([*range(24, 48), *range(708, 720)], "36 h", "without a gap (28 of 30)"),
    ],
)
def test_any_time_that_is_filled_in_is_named_with_the_volume_of_the_rest(lost, total, days, cell):
    said = noted(read(without(lost, cell), gaps="zero"))
    assert f"missing for {total}," in said and f"{days} have 80 l/day" in said


def test_a_file_with_only_the_rows_with_flow_shows_its_lost_days():
    lost = [hour for hour, litres in enumerate(LITRES) if not litres or 48 <= hour < 96]
    assert "with data (28 of 30) have 80 l/day" in noted(read(without(lost), gaps="zero"))


def test_one_of_two_meters_that_is_out_is_named():
    text = without(range(48, 96), "", "time,a [l],b [l]", "{t},1,{v}")
    assert "gap (28 of 30) have 104 l/day" in noted(read(text, gaps="zero", column=["a", "b"]))


def test_a_gap_among_uneven_rows_is_named():
    minutes = np.cumsum([0, *[47, 73, 60] * 32])
    stamps = np.datetime64("2027-03-01T00:00") + minutes[(minutes < 1440) | (minutes >= 2880)]
    text = "\n".join(["time,l", *(f"{stamp},5" for stamp in stamps[:-1])])
    assert "The days with data (3 of 4) have 120 l/day" in noted(read(text, gaps="zero"))


def test_a_day_without_draws_and_the_silence_of_a_count_are_named():
    draws = "start,duration [s],l\n" + "".join(f"2027-03-0{d} 07:00,300,40\n" for d in "124")
    assert "with data (3 of 4) have 40 l/day" in noted(read(draws, draws=True))
    count = without(range(48, 96), header="time,meter reading [l]", row="{t},{c}")
    assert "missing, for 2 days in all" in noted(read(count, gaps="zero"))


def test_a_whole_file_gets_no_such_note():
    assert "missing" not in noted(read(without([]), gaps="zero"))


def test_a_fit_says_so_too():
    model = fit_model(saved("a.csv", without(range(48, 96))), gaps="zero")
    assert "with data (28 of 30) have 80 l/day" in noted(model)
