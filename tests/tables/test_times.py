"""Which of several columns is the time, and which rows belong to it."""

import datetime

import pytest
from helpers.meter_tables import LITRES, START, asked, hours, noted, read
from helpers.profiles import hourly_l

# The header, a row, and the columns that the "Read ..." line must name.
AGREEING = [
    ("day,logged,l", "{t:%Y-%m-%d},{t},{v}", '"logged"'),
    ("month,date,time,l", "{t:%Y-%m},{t:%d.%m.%Y},{t:%H:%M},{v}", '"date" + "time"'),
    ("year,month,stamp,l", "{t:%Y,%m},{t},{v}", '"stamp"'),
    ("date,hour,stamp,l", "{t:%Y-%m-%d},{t:%H},{t},{v}", '"date" + "hour"'),
    ("meter time,received,l", "{t},{t:%Y-%m-%d %H}:00:07,{v}", '"meter time"'),
    ("exported,time,l", "2027-04-01 09:30,{t},{v}", '"time"'),
    ("downloaded,time,l", "{w},{t},{v}", '"time"'),
    ("time,due date,l", "{t},{w:%Y-%m-%d},{v}", '"time"'),
    ("inserted,Datum,Zeit,l", "{w},{t:%d.%m.%Y,%H:%M},{v}", '"Datum" + "Zeit"'),
    (
        "Datum von,Zeit von,Datum bis,Zeit bis,l",
        "{t:%d.%m.%Y,%H:%M},{e:%d.%m.%Y,%H:%M},{v}",
        '"Datum von" + "Zeit von"',
    ),
    ("t0,t1,l", "{t},{e},{v}", '"t0"'),
    ("year,month,day,hour,l", "{t:%Y,%b,%d,%H},{v}", '"month" + "day" + "year" + "hour"'),
    ("Zeit,Datum,l", "{t:%H:%M,%d.%m.%Y},{v}", '"Datum" + "Zeit"'),
    ("UTC,local time,l", "{b:%Y-%m-%dT%H:%M}Z,{t},{v}", '"local time"'),
    ("time,time (UTC),l", "{t},{b},{v}", '"time"'),
    ("time,run time [h],l", "{t},{c},{v}", '"time"'),
    ("time,time of peak,l", "{t},{t:%H}:17,{v}", '"time"'),
    ("Jahr,Tag,Zeit,l", "{t:%Y,%d.%m.,%H:%M},{v}", '"Tag" + "Jahr" + "Zeit"'),
    ("date,time,l", "{t:%Y%m%d,%H%M},{v}", '"date" + "time"'),
    ("date,time,l", "{t:%Y-%m-%d} 12:00:00,{t:%H:%M},{v}", '"date" + "time"'),
]


@pytest.mark.parametrize(("header", "row", "names"), AGREEING)
def test_the_finest_of_agreeing_times_is_taken_and_named(header, row, names):
    profile = read(hours(header, row))
    assert hourly_l(profile).ravel() == pytest.approx(LITRES)
    assert (profile.year, profile.start_day) == (2027, 74)
    assert f"by column {names}," in profile.read_as


@pytest.mark.parametrize(
    ("header", "row", "right"),
    [
        ("logger,meter,l", "{w},{t},{v}", "meter"),
        ("logger,meter,l", "{e},{t},{v}", "meter"),
        ("billed,stamp,l", "{w:%Y-%m-%d},{t},{v}", "stamp"),
        ("stamp,year,month,day,hour,l", "{w},{t:%Y,%m,%d,%H},{v}", "day"),
        ("date,server,meter,l", "{t:%Y-%m-%d},{t:%H}:40,{t:%H:%M},{v}", "meter"),
    ],
)
def test_times_that_disagree_are_asked_about(header, row, right):
    question = asked(hours(header, row))
    assert question.option == "time_column" and right in question.choices
    profile = read(hours(header, row), time_column=right)
    assert profile.flow_l_per_h.tolist() == LITRES and profile.start_day == 74


def test_of_the_hour_of_the_day_and_of_the_year_the_latter_is_taken():
    profile = read(hours("hour of day,hour of year,l", "{t:%H},24{k:02},{v}"))
    assert profile.flow_l_per_h.tolist() == LITRES and profile.start_day == 101


def test_clock_time_beside_utc_needs_no_zone():
    utc = [datetime.datetime(2027, 3, 26, 23) + datetime.timedelta(hours=k) for k in range(48)]
    ahead = [datetime.timedelta(hours=1 + (k >= 26)) for k in range(48)]
    rows = (f"{t + a},{t}Z,{v}" for t, a, v in zip(utc, ahead, LITRES, strict=True))
    assert read("\n".join(["local,utc,l", *rows])).flow_l_per_h.tolist() == LITRES


def test_rows_that_differ_are_never_dropped_as_repeats():
    swapped = hours("time,a [l],b [l]", "{t},{v},0", "2027-03-16 07:00:00,0,60")
    assert asked(swapped, column=["a", "b"]).option == "draws"
    two_taps = hours("time,tap,l", "{t},bath,{v}", "2027-03-16 07:00:00,sink,60")
    assert asked(two_taps).option == "draws"
    assert asked(hours("date,meter reading [l]", "{t:%Y-%m-%d},{c}")).option == "time_column"


def test_a_meter_that_is_changed_has_two_readings_on_one_day():
    days = [(1, 41000), (2, 41100), (3, 41200), (3, 0), (4, 100), (5, 200)]
    text = "\n".join(["date,meter reading [l]", *(f"2027-03-0{d},{c}" for d, c in days)])
    assert read(text).flow_l_per_h * 24 == pytest.approx([100] * 4)


def test_a_stray_date_is_left_out_unless_its_reading_fits():
    text = hours("time,meter reading [l]\n2026-03-15 00:00:00,{}", "{t},{c}")
    wrong, right = (read(text.replace("{}", first)) for first in ("4990", "500"))
    assert wrong.days < 3 and "with 10 l" in noted(wrong) and "line 2" in noted(wrong)
    assert right.volume_l == pytest.approx(4700) and "or 99.5 % of the time" in noted(right)


def test_unused_rows_are_named():
    text = hours("time,l", "{t},{v}", "\n".join(f"day {k},5" for k in range(20)))
    assert "no data in it: lines 50-69" in noted(read(text))


def test_a_flow_far_above_the_rest_is_named_though_possible():
    profile = read(hours("time,l", "{t},{v}", values=[2, 0, 3] * 15 + [0, 300, 0]))
    assert f"300 l/h at {START:%Y-%m}-16 22:00" in noted(profile)


def test_rows_from_a_clock_that_was_reset_are_left_out():
    stamped = hours("time,meter reading [l]", "{t},{c}").replace("2027-03-16 0", "1970-01-01 0")
    unix = hours("time,meter reading [l]\n0,5000", "18050{k:02}000,{c}")
    for text in (stamped, unix):
        assert read(text).days < 3 and read(text).volume_l == pytest.approx(200)


def test_empty_cells_beside_another_taps_flow_are_no_missing_data():
    text = "shower,sink\n" + "40,\n,\n,2\n,\n" * 48
    profile = read(text, column=[1, 2], unit="l", input_step_s=3600, gaps="zero")
    assert profile.volume_l == 42 * 48 and "or 50 % of the time" in noted(profile)
