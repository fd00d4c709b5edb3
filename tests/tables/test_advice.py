"""Each message's advice leads to the right number."""

from pathlib import Path

import pytest
from helpers.files import saved
from helpers.meter_tables import BUSY, COUNT, LITRES, MODELICA, VOLUMES, asked, hours, noted, read

from dhw_fmu.core.messages import message_of
from dhw_fmu.formats.reading import read_recording
from dhw_fmu.tables.options import ReadOptions
from dhw_fmu.tables.questions import OpenQuestion, flags_in
from dhw_fmu.writing.languages import worded

CHECKS = Path(__file__).parent / "cases" / "checks"
SPRING = VOLUMES.replace("03-15", "03-27").replace("03-16", "03-28")
NO_HOUR_2 = SPRING.replace("2027-03-28 02:00:00,0\n", "")


def busy_count(change):
    """With each reading changed from an hour without flow on."""
    counts = [5000 + sum(BUSY[:k]) for k in range(49)]
    changed = [change(count) if k >= 22 else count for k, count in enumerate(counts)]
    return hours("time,meter reading [l]", "{t},{v}", values=changed)


def monthly(*values):
    return "date,V [m3]\n" + "".join(f"2027-{k:02}-01,{v}\n" for k, v in enumerate(values, 1))


AS_COUNT = "unit=m3-total"

# A file, the options that the user starts with, the answers that are true of it, and its litres.
# "-option" is to leave that option out.
JOURNEYS = {
    "no unit": (hours("time,water", "{t},{v}"), {}, ["unit=l"], 200),
    "no header": (hours("", "{t},{v}"), {}, ["unit=l"], 200),
    "mistyped unit": (VOLUMES, {"unit": "ltr/x"}, ["unit=l"], 200),
    "two columns": (hours("time,a [l],b [l]", "{t},1,{v}"), {}, ["column=b [l]"], 200),
    "count": (hours("time,V [l]", "{t},{c}"), {}, ["unit=l-total"], 200),
    "count of heat": (hours("time,Q [Wh]", "{t},{c}"), {}, ["unit=Wh-total"], 200 / 40.705),
    "count added up": (hours("time,V", "{t},{c}"), {"unit": "l"}, ["unit=l-total"], 200),
    "no count": (hours("time,V", "{t},{v}", values=BUSY), {"unit": "l-total"}, ["unit=l"], 144),
    "count as draws": (COUNT, {"unit": "l-total", "draws": True}, ["-draws"], 200),
    "sensors": (hours("time,id,l", "{t},a,{v}\n{t},b,1"), {}, ["where=id=a"], 200),
    "units by row": ("time,V,unit\n07:00,9,l\n08:00,1,l\n09:00,5,bar", {}, ["where=unit=l"], 10),
    "decimal": (hours("time;m3", "{t};1,000"), {}, ["decimal=comma"], 48000),
    "other decimal": (VOLUMES.replace("60", "60.5"), {"decimal": "comma"}, ["-decimal"], 201),
    "one column or two": ("1,5\n2,25", {"unit": "l", "input_step_s": 60}, ["decimal=comma"], 3.75),
    "date order": (
        "date,l\n01/02/2027,9\n02/02/2027,7\n04/02/2027,0",
        {},
        ["date_order=dmy", "gaps=zero"],
        16,
    ),
    "two times": (hours("a,b,l", "{w},{t},{v}"), {}, ["time_column=b"], 200),
    "unread time": (
        hours("time,l", "step {k},{v}"),
        {},
        ["time_column=none", "input_step_s=1h"],
        200,
    ),
    "time unit": (hours("time,l/h", "{k}0,{v}"), {}, ["time_unit=min"], 200 / 6),
    "one row": ("time,l\n2027-03-15 07:00,60", {}, ["input_step_s=1h"], 60),
    "wrong step": (VOLUMES, {"input_step_s": 60}, ["-input_step_s"], 200),
    "clock change": (NO_HOUR_2, {}, ["time_zone=Europe/Berlin"], 200),
    "no clock change": (NO_HOUR_2, {}, ["time_zone=UTC", "gaps=zero"], 200),
    "standard time": (
        SPRING.replace("02:00:00,0", "02:00:00,1"),
        {"time_zone": "CET"},
        ["-time_zone"],
        202,
    ),
    "empty cells": (VOLUMES.replace("03:00:00,0", "03:00:00,"), {}, ["gaps=zero"], 200),
    "empty lines": (
        "l\n" + "\n".join(str(v or "") for v in LITRES) + "\n",
        {"input_step_s": 3600},
        ["gaps=zero"],
        200,
    ),
    "held flows": ("time,l/min\n07:00,6\n07:01,4\n07:10,0\n08:00,0", {}, ["gaps=hold"], 42),
    "missing month": ("month,l\n2027-01,9\n2027-02,7\n2027-03,8\n2027-05,6", {}, ["gaps=zero"], 30),
    "pulses": ("time,l\n07:00,1\n07:00,1\n07:05,1", {}, ["draws=yes"], 3),
    "uneven draws": ("time,l\n07:00:10,5\n07:31:05,9\n19:02:44,3", {}, ["draws=yes"], 17),
    "uneven volumes": ("time,l\n07:00:10,5\n07:31:05,9\n19:02:44,3", {}, ["stamps=end"], 17),
    "bare duration": ("start,duration,l/min\n07:00,5,8", {}, ["draws=yes", "time_unit=min"], 40),
    "hours or minutes": (
        "start,duration,l/min\n07:00,05:00:00,8",
        {"draws": True},
        ["time_unit=min"],
        40,
    ),
    "no duration": ("draws-empty-duration.csv", {"draws": True}, ["gaps=zero"], 104),
    "error code": ("error-code-as-volume.csv", {}, ["outliers=drop"], 262),
    "filled pool": ("error-code-as-volume.csv", {}, ["outliers=keep"], 262 + 65535),
    "negative": (VOLUMES.replace("03:00:00,0", "03:00:00,-9999"), {}, ["outliers=drop"], 200),
    "text": (VOLUMES.replace("03:00:00,0", "03:00:00,ERR"), {}, ["outliers=drop"], 200),
    "stray date": (VOLUMES + "1970-01-01 03:00:00,9", {}, ["outliers=drop"], 200),
    "long table": (
        "long-table-text-values.csv",
        {"column": "value"},
        ["where=item=volume", "unit=m3-total"],
        59,
    ),
    "leap": (busy_count(lambda c: c + 7000), {}, ["outliers=drop"], 144),
    "burst pipe": (busy_count(lambda c: c + 7000), {}, ["outliers=keep"], 7144),
    "fall": (busy_count(lambda c: c - 777), {}, ["outliers=drop"], 144),
    "slight fall": (busy_count(lambda c: c - 25), {}, ["outliers=drop"], 144),
    "tenths": (busy_count(lambda c: c * 10), {}, ["outliers=drop"], 144),
    "one column": ("l/h\n60", {"time_column": 1, "input_step_s": 3600}, ["-time_column"], 60),
    "mistyped row": (hours("time,id,l", "{t},a,{v}"), {"where": "id=b"}, ["where=id=a"], 200),
    "mistyped zone": (VOLUMES, {"time_zone": "Berlin"}, ["time_zone=Europe/Berlin"], 200),
    "few flows": ("time,l/min\n07:07,6\n07:37,4", {"gaps": "zero"}, ["input_step_s=1min"], 10),
    "held volumes": (
        "l\n5\nn/a\n0",
        {"gaps": "hold", "input_step_s": 60},
        ["-gaps", "gaps=zero"],
        5,
    ),
    "start or end": (
        hours("time,l", "{e},{v}").replace("-03-", "-07-"),
        {"time_zone": "CET"},
        ["stamps=end"],
        200,
    ),
    "seconds or minutes": ("start,duration,l\n07:00,30,9", {"draws": True}, ["time_unit=min"], 9),
    "heat meter": (hours("time,Q [Wh],V [l]", "{t},{h:.2f},7"), {}, ["column=Q [Wh]"], 200),
    "heating circuit": (
        hours("time,Q [Wh],V [l],Rücklauf °C", "{t},{h:.2f},7,47"),
        {},
        ["column=Q [Wh]"],
        200,
    ),
    "named months": ("month,l\n2027-01,9\n2027-02,7", {"stamps": "end"}, ["-stamps"], 16),
    "missing bill": (
        "from,to,l\n2027-01-05,2027-02-09,9\n2027-02-10,2027-03-01,7\n"
        "2027-03-02,2027-04-03,8\n2027-05-01,2027-05-20,6",
        {},
        ["gaps=zero"],
        30,
    ),
    "months of two flats": (
        "flat,month,l\nA,Nov,9\nA,Dec,7\nA,Jan,8\nB,Nov,5\nB,Dec,4\nB,Jan,6",
        {},
        ["where=flat=A"],
        24,
    ),
    "timetable": (
        "start,duration [min],l/min\n" + "".join(f"2027-03-0{d} 07:00,5,8\n" for d in "123"),
        {},
        ["draws=yes"],
        120,
    ),
    "days of draws": (
        "date,duration [min],l/min\n" + "".join(f"2027-03-0{d},{d},8\n" for d in "123"),
        {},
        ["draws=yes"],
        48,
    ),
    "minutes that a spreadsheet made hours": (
        "start,duration (mm:ss),l/min\n07:00,01:30:00,8",
        {"draws": True},
        ["time_unit=min"],
        12,
    ),
    "timetable with ends": (
        "date,start,end,l/min\n" + "".join(f"2027-03-0{d},07:00,07:0{d},8\n" for d in "123"),
        {},
        ["draws=yes"],
        48,
    ),
    "few readings with a dropout": (monthly(112.4, 116.4, 0, 124, 127.9), {}, [AS_COUNT], 15500),
    "few with a misreading": (monthly(112.4, 116.4, 102, 124, 127.9), {}, [AS_COUNT], 15500),
    "few with a new meter": (monthly(112.4, 116.4, 120, 1, 4.9, 8.5), {}, [AS_COUNT], 16100),
    "no such sheet": (VOLUMES, {"sheet": "April"}, ["-sheet"], 200),
    "zone without year": (hours("hour,l", "{k},{v}"), {"time_zone": "CET"}, ["-time_zone"], 200),
    "ends without times": ("l\n60\n40", {"stamps": "end", "input_step_s": 60}, ["-stamps"], 100),
    "draws without starts": ("l\n60\n40", {"draws": True, "input_step_s": 60}, ["-draws"], 100),
    "held draws": (VOLUMES, {"draws": True, "gaps": "hold"}, ["-gaps"], 200),
    "Modelica's draws": (MODELICA, {"draws": True}, ["-draws"], 200),
}


def said_about(path, options):
    """The question or else the notes, and the profile if there is one."""
    try:
        profile = read_recording(path, options).profile
    except OpenQuestion as question:
        return [message_of(question)], None
    return list(profile.notes), profile


@pytest.mark.parametrize("name", JOURNEYS)
def test_following_the_advice_ends_with_the_right_number(name):
    text, given, answers, litres = JOURNEYS[name]
    path = CHECKS / text if text.endswith(".csv") else saved("a.csv", text)
    options = ReadOptions(**given)
    for answer in answers:
        messages, _ = said_about(path, options)
        assert all(worded(message, "de") != message for message in messages)
        option, _, value = answer.lstrip("-").partition("=")
        offered = {flag.answer for m in messages for flag in flags_in(m) if flag.option == option}
        assert offered & {"", value}, messages
        options = options.answered(option, value) if value else options.without(option)
    messages, profile = said_about(path, options)
    assert profile and profile.volume_l == pytest.approx(litres), messages


def advised(question):
    return {flag.option: flag.answer for flag in flags_in(message_of(question))}


@pytest.mark.parametrize("stamp", ["{t}", "{e}", "{t:%Y-%m-%d %H}:59"])
def test_rows_that_are_added_up_stay_in_their_hour(stamp):
    lines = hours("time,l", stamp + ",{v}").splitlines()
    lines[8:9] = [lines[8].replace(",60", f",{litres}") for litres in (45, 15)]
    assert advised(asked("\n".join(lines)))["input_step_s"] == "1h"
    assert read("\n".join(lines), draws=True).flow_l_per_h.tolist() == LITRES


def test_exports_that_overlap_are_not_to_be_added_up():
    """The first export ends within an hour, which the second has whole."""
    header, *lines = hours("time,l", "{t},{v}", values=BUSY).splitlines()
    cut = lines[30].replace(",8", ",2")
    question = asked("\n".join([header, *lines[:30], cut, *lines[10:]]))
    assert "draws" not in advised(question) and "remove" in str(question)
    assert read("\n".join([header, *lines[:30], *lines[10:]])).volume_l == sum(BUSY)


def test_flows_at_one_time_are_not_to_be_added_up():
    assert "draws" not in advised(asked(hours("time,l/h", "{t},{v}", "2027-03-16 23:00:00,5")))


@pytest.mark.parametrize("told", [{}, {"outliers": "drop"}])
@pytest.mark.parametrize("cell", ["[{}.]", "-{}", "{} Stk"])
def test_dropping_is_neither_advised_nor_done_if_no_water_is_left(cell, told):
    text = hours("time,l", "{t},{v}").replace(",60", "," + cell.format(60))
    question = asked(text.replace(",40", "," + cell.format(40)), **told)
    assert "line 9" in str(question) and "outliers" not in advised(question)


@pytest.mark.parametrize("stamp", ["+1h", "2027-03-15 25:00:00", "2027-13-15 03:00:00", "03:00"])
def test_a_stamp_that_cannot_be_read_names_the_way_without_times(stamp):
    text = VOLUMES.replace("2027-03-15 03:00:00", stamp)
    assert advised(asked(text))["time_column"] == "none"
    assert read(text, time_column="none", input_step_s=3600).flow_l_per_h.tolist() == LITRES


@pytest.mark.parametrize("hot", ["taps", "dhw_energy", "tank temp", "heater power [kW]"])
def test_a_question_about_the_column_lists_all_with_numbers(hot):
    others = [f"room {number}" for number in range(12)]
    text = hours(",".join(["time", *others, hot]), "{t}," + "1," * 12 + "{v}")
    for question in (asked(text), asked(text, unit="l"), asked(text, column="rooms x")):
        assert hot in str(question) and {*others, hot} <= set(question.choices)


def draws_by_day(days, clocks, header="n"):
    rows = (f"{day},{clock},60,10" for day in days for clock in clocks)
    return "\n".join([f"{header},start,duration [s],volume [l]", *rows])


@pytest.mark.parametrize("header", ["n", "day_index", "Messtag", "id"])
@pytest.mark.parametrize(
    ("days", "clocks"),
    [([1, 2, 3, 4, 5], ["07:00", "07:30", "09:00"]), ([1, 2, 5], ["07:00", "12:00", "22:00"])],
)
def test_draws_whose_clock_goes_back_beside_an_unused_column_are_asked_about(days, clocks, header):
    text = draws_by_day(days, clocks, header)
    question = asked(text, draws=True)
    assert (question.option, question.choices) == ("time_column", (header,))
    profile = read(text, draws=True, time_column=header)
    by_day = profile.flow_l_per_h.reshape(5, -1)
    assert by_day[:, 7 * 60].tolist() == [600 * (day in days) for day in range(1, 6)]
    assert profile.volume_l == pytest.approx(30 * len(days))


@pytest.mark.parametrize(("header", "first"), [("n", 20270301), ("day", 1)])
def test_a_chosen_column_of_days_keeps_the_draws_times_of_day(header, first):
    text = draws_by_day(range(first, first + 3), ["07:00", "09:00"], header)
    profile = read(text, draws=True, time_column=header)
    assert profile.flow_l_per_h.reshape(3, -1)[:, 9 * 60].tolist() == [600] * 3


def test_draws_in_order_or_with_their_clock_named_need_no_question():
    assert read(draws_by_day([1, 2, 3], ["07:00", "12:00", "22:00"]), draws=True).days == 3
    by_tap = draws_by_day(["sink", "shower"], ["07:00", "09:00"], "tap")
    assert "of 1 day" in str(asked(by_tap, draws=True))
    assert read(by_tap, draws=True, time_column="start").days == 1


@pytest.mark.parametrize(
    ("header", "rows", "days"),
    [
        ("Monat;l", {"01.03.2027;3100": "01.03.2027;31.03.2027"}, 31),
        (
            "Jahr;KW;l",
            {"2027;1;700": "04.01.2027;10.01.2027", "2027;2;700": "11.01.2027;17.01.2027"},
            14,
        ),
    ],
)
def test_dates_that_are_added_as_advised_tell_a_rows_length(header, rows, days):
    assert '"from" and "to"' in str(asked("\n".join([header, *rows])))
    text = "\n".join([f"{header};from;to", *map(";".join, rows.items())])
    assert read(text).flow_l_per_h * 24 == pytest.approx([100] * days)


@pytest.mark.parametrize("name", ["a_DHW.txt", "a_Vdot.txt"])
def test_a_file_without_its_own_log_needs_only_its_step(name):
    path = saved(name, "60;1\n60;9" if "Vdot" in name else "60\n60")
    if "DHW" in name:
        saved("a_DHW_type9.dck", "* dhw-fmu: step_s=60 steps=3 start_day=1")
    (question,), _ = said_about(path, ReadOptions())
    assert flags_in(question) == ["`input_step_s`"]
    assert read_recording(path, ReadOptions(input_step_s=3600)).profile.volume_l == 120


def test_few_rows_with_flow_that_are_added_up_stay_in_their_hour():
    lines = hours("end,l", "{e},{v}", values=[0, 0, 5, 7, 0, 0, 0, 0] * 6).splitlines()
    text = "\n".join(line for line in [*lines, lines[3]] if not line.endswith(",0"))
    assert advised(asked(text))["input_step_s"] == "1h"
    profile = read(text, draws=True, input_step_s=3600)
    assert profile.flow_l_per_h[:5].tolist() == [0, 0, 10, 7, 0] and "missing" in noted(profile)


@pytest.mark.parametrize("unit", ["l", "l/h"])
@pytest.mark.parametrize("minute", ["01", "15"])
def test_a_stray_row_between_hours_is_named_and_does_not_shorten_them(unit, minute):
    lines = hours(f"time,{unit}", "{t},{v}").splitlines()
    text = "\n".join([*lines[:4], f"2027-03-15 02:{minute}:00,0", *lines[4:]])
    question = asked(text)
    assert "line 5" in str(question) and question.choices[0] == "hold"
    profile = read(text, gaps="hold")
    assert (profile.volume_l, profile.peak_l_per_h) == pytest.approx((200, 60))


def test_a_flow_in_only_some_rows_may_hold():
    text = "time,l/h,temp\n07:00,6,50\n07:30,,50\n08:00,4,50\n08:30,0,50"
    assert "hold" in asked(text).choices and read(text, gaps="hold").volume_l == 6 + 2
