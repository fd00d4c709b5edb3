"""The layouts of other tools and portals. Each holds 60 l from 07:00 and 40 l from 19:00 a day."""

import contextvars
import datetime
import gzip
import pickle
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers.files import saved
from helpers.meter_tables import HOUR, LITRES, START, asked, hours, noted, read
from helpers.profiles import hourly_l

from dhw_fmu import InputError, read_profile
from dhw_fmu.formats.reading import read_recording
from dhw_fmu.tables.cells import clean_csv, gathering
from dhw_fmu.tables.cells.limits import most_steps
from dhw_fmu.tables.options import ReadOptions
from dhw_fmu.tables.questions import OpenQuestion

TRNSYS_SUMS = "\nMaximum Instantaneous Values\nLabel\tMdhw\nMaximum Value\t60\nSum\t200"
LAYOUTS = {
    "from and to": hours("Datum;Zeit von;Zeit bis;Menge (l)", "{t:%d.%m.%Y;%H:%M};{e:%H:%M};{v}"),
    "to first": hours("Bis;Von;Liter", "{e:%d.%m.%Y %H:%M};{t:%d.%m.%Y %H:%M};{v}"),
    "range": hours("Datum;Zeitraum;Liter", "{t:%d.%m.%Y;%H:%M} - {e:%H:%M};{v}"),
    "tight range": hours("Datum;Zeitraum;Liter", "{t:%d.%m.%Y;%H:%M}-{e:%H:%M};{v}"),
    "00:00 closes its day": hours("Datum;Zeit;Liter", "{t:%d.%m.%Y};{e:%H:%M};{v}"),
    "last minute": hours("time,litres", "{t:%Y-%m-%d %H}:59,{v}"),
    "hour as 0700": hours("Datum;Zeit;Liter", "{t:%d.%m.%Y;%H%M};{v}"),
    "hour as 07.00": hours("Zeit;Liter", "{t:%d.%m.%Y\xa0%H.%M};{v}"),
    "hour as 07 Uhr": hours("Zeit;Liter", "{t:%d.%m.%Y %H} Uhr;{v}"),
    "compact": hours("time,litres,T_hot", "{t:%Y%m%dT%H%M%S},{v},55"),
    "unit in comment": hours("# flow in l/h, step 1 h\ntime,flow", "{t},{v}"),
    "hour column": hours("Datum;Stunde;Liter", "{t:%d.%m.%Y;%H};{v}"),
    "parts": hours("Year,Month,Day,Hour,Minute,litres", "{t:%Y,%m,%d,%H,%M},{v}"),
    "weekday": hours("Zeit;Liter", "Mo, {t:%d}. März 2027 {t:%H:%M};{v}"),
    "month first": hours("time;litres", "{t:%b %d, %Y %I:%M %p};{v}"),
    "unit column": hours("Code, Time Interval, Consumption, Units", "0014, {t}, {v}, Liters"),
    "unit in title": hours("Zähler:;4711\nEinheit:;Liter\n\nZeit;Wert;Status", "{t};{v};W"),
    "unit in cells": hours('sep=,\n"Time","Hot water"', "{t},{v} L").replace("40 L", "40000 mL"),
    "meter bus": hours(
        "#serial-number;device-identification;created;volume,l,inst-value,0,0,0;temp,°C",
        "0016;6153;{t};{v};55,1",
    ),
    "OpenDHW": hours(",Water_LperH,method,Water_LperSec,Water_L", "{t},{v},OpenDHW,0.0,{v}"),
    "data logger": hours(
        '"TOA5","Site","CR300"\n"TIMESTAMP","RECORD","Hot_Tot"\n"TS","RN","l"\n"","","Tot"',
        '"{e}",{k},{v}',
    ),
    "count": hours("Read time,Reading (l)", "{t},{c}", "2027-03-17 00:00:00,5200"),
    "spaces": hours("# date time flow [l/h]", "{t:%Y-%m-%d %H:%M} {v}"),
    "words over spaces": hours("date time Liter pro Stunde", "{t:%Y-%m-%d %H:%M} {v}"),
    "total on top": hours("Zeit;Liter\nSumme;200", "{t};{v}"),
    "daily totals": hours("Zeit;Liter", "{t};{v}").replace(
        "\n2027-03-16 00", "\nTagessumme;100\nZeit;Liter\n2027-03-16 00"
    ),
    "total with a date": hours(
        "Datum;Zeit;Liter", "{t:%d.%m.%Y;%H:%M};{v}", "16.03.2027;Gesamt;200"
    ),
    "overlapping exports": hours("time,litres", "{t},{v}", "2027-03-16 19:00:00,40"),
    "a row a day": "Verbrauch in Liter\nDatum;"
    + ";".join(f"{hour:02}:00" for hour in range(1, 25))
    + "".join(f"\n{day}.03.2027;" + ";".join(map(str, LITRES[:24])) for day in (15, 16)),
    "date once a day": "Datum;Zeit;Liter\n"
    + "\n".join(
        f"{'' if k % 24 else f'{15 + k // 24}.03.2027'};{k % 24}:00;{v}"
        for k, v in enumerate(LITRES)
    ),
    "hours from 1": hours("hour,l/h", "{n},{v}"),
    "timedelta": hours("time,l/h", "0 days {k}:00:00,{v}"),
    "TRNSYS with sums": hours(" TIME\tMdhw\n HR\tkg/hr\n0\t99", "{n}\t{v}", TRNSYS_SUMS),
    "EnergyPlus, two steps": "Date/Time,T [C](TimeStep),Hot Water Mass Flow [kg/h](Hourly)\n"
    + "\n".join(
        f" 03/{15 + k // 24}  {k % 24:02}:30:00,20,\n"
        f" 03/{15 + k // 24}  {k % 24 + 1:02}:00:00,20,{v}"
        for k, v in enumerate(LITRES)
    ),
}
WITHOUT_YEAR = {
    "hours from 1": (None, 1),
    "timedelta": (None, 1),
    "TRNSYS with sums": (None, 1),
    "EnergyPlus, two steps": (None, 74),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_needs_no_option(name):
    profile = read(LAYOUTS[name])
    assert hourly_l(profile).ravel() == pytest.approx(LITRES)
    assert (profile.year, profile.start_day) == WITHOUT_YEAR.get(name, (2027, 74))


def test_a_question_carries_its_option_and_choices():
    text = hours("time,a [l],b [l],T [°C],room", "{t},{v},0,50,bath\n{t},1,1,50,kitchen")
    options, seen = ReadOptions(), []
    for _ in range(2):
        question = asked(text, **vars(options))
        seen.append((question.option, question.choices))
        options = options.answered(question.option, question.choices[0])
    assert seen == [
        ("column", ("a [l]", "b [l]", "T [°C]")),
        ("where", ("room=bath", "room=kitchen")),
    ]
    assert read(text, **vars(options)).volume_l == 200
    assert read(text, column=["a", "b"], where={"room": "Kitchen"}).volume_l == 96
    mistyped = ReadOptions(column="a", where="room=bth")
    mended = mistyped.answered("where", asked(text, **vars(mistyped)).choices[0])
    assert read(text, **vars(mended)).volume_l == 200
    assert pickle.loads(pickle.dumps(question)).choices == question.choices


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (hours("time,litres", "{k}0,{v}"), "time_unit"),
        (hours("", "{k}00;{v}").replace("\n500;0", ""), "time_unit"),
        (hours("when,litres", "day {t:%j} at {t:%H:%M},{v}"), "time_column"),
        (hours("Datum;Zeit;Liter", "{t:%d.%m.%Y};{t:%H} Uhr;{v}"), "time_column"),
    ],
)
def test_a_column_that_may_be_time_is_not_dropped_for_a_step(text, option):
    for options in ({}, {"input_step_s": 3600}):
        question = asked(text, **options)
        assert question.option == option and "input_step_s" not in str(question)


def test_a_column_that_only_numbers_the_rows_needs_no_unit():
    for header in (",flow [l/h]", "time,flow [l/h]"):
        assert read(hours(header, "{k},{v}"), input_step_s=3600).flow_l_per_h.tolist() == LITRES


def test_a_command_says_what_it_took_and_what_speaks_against_it(cli):
    saved("a.csv", hours("time,flow [l/min],Bath", "{t},{v},1"))
    outcome = cli("stats", "a.csv", "--unit", "l/h", "--json")
    assert outcome.json["volume_l"] == 200
    assert outcome.err.splitlines() == [
        'Note: Read a.csv: column "flow [l/min]" in l/h, steps of 1 h from 2027-03-15 00:00 by '
        'column "time", 100 l/day.',
        'Note: Column "Bath" has no unit and is not used; --column reads it.',
        'Note: The file gives "flow [l/min]" in l/min, but --unit l/h is used.',
        "Note: For heat, the file is assumed to have 45 degC at the tap and cold water of 10 degC. "
        "If not, set temperatures.tap_temp_c and temperatures.cold_temp_c.",
    ]


@pytest.mark.parametrize(
    ("form", "options", "first"),
    [
        ("{t}", {"time_zone": "europe/berlin"}, "2027-07-01 06:00"),
        ("{t}Z", {"time_zone": "Europe/Berlin"}, "2027-07-01 08:00"),
        ("{t}Z", {"time_zone": "UTC-5"}, "2027-07-01 02:00"),
        ("{t} CEST", {"time_zone": "Europe/Berlin"}, "2027-07-01 06:00"),
        ("{t}", {"time_zone": "Europe/Dublin"}, "2027-07-01 06:00"),
        ("{t}", {"time_zone": "Australia/Sydney"}, "2027-07-01 07:00"),
    ],
)
def test_times_are_moved_to_standard_time(form, options, first):
    text = hours("time,litres", form + ",{v}", start=datetime.datetime(2027, 7, 1))
    flow = read(text, **options).to_pandas()["flow_l_per_h"]
    assert flow.idxmax() == pd.Timestamp(first)


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Australia/Sydney"])
@pytest.mark.parametrize("way", [1, -1])
def test_a_year_of_clock_time_is_asked_about_and_then_whole(zone, way):
    stamps = pd.date_range("2027-01-01", periods=17520, freq="30min", tz=zone)
    values = np.arange(17520) % 7
    pd.Series(values, stamps.tz_localize(None), name="l/h")[::way].to_csv("a.csv")
    text = Path("a.csv").read_text()
    assert asked(text).option == asked(text, gaps="zero").option == "time_zone"
    year = read(text, time_zone=zone)
    early = 2 * (zone == "Australia/Sydney")  # whose New Year is in summer time
    assert (year.year, year.start_day) == (2027, 1)
    assert year.flow_l_per_h.tolist() == np.roll(values, -early).tolist()


def test_stamps_in_standard_time_are_not_taken_for_clock_time():
    text = hours("time,litres", "{t},{v}", values=[1, 2] * 24, start=datetime.datetime(2027, 3, 27))
    with pytest.raises(InputError, match=r"line 28: .* Leave out `time_zone`"):
        read(text, time_zone="Europe/Berlin")


def test_parquet_stamps_need_no_time_zone_database_of_arrow():
    import pyarrow.parquet

    seconds = pyarrow.array(1814400000 + 3600 * np.arange(48), "int64")  # 1 July, 00:00 UTC
    for zone, options, hour in [
        ("Europe/Berlin", {}, 8),
        ("+02:00", {}, 9),
        ("Unknown/To_Arrow", {"time_zone": "Europe/London"}, 7),
    ]:
        table = {"time": seconds.cast(pyarrow.timestamp("s", zone)), "litres": LITRES}
        pyarrow.parquet.write_table(pyarrow.table(table), "a.parquet")
        assert read_profile("a.parquet", **options).flow_l_per_h.argmax() == hour


def test_flows_logged_at_each_change_hold_until_the_next():
    rows = [("00:00:00", 0), ("07:00:03", 8), ("07:05:03", 4), ("07:10:03", 0), ("23:59:00", 0)]
    text = "entity_id,state,last_changed\n" + "".join(f"a,{v},2027-03-15T{t}Z\n" for t, v in rows)
    assert hourly_l(read(text, unit="l/min").resample(3600).whole_days())[0, 7] == pytest.approx(60)
    schedule = "time,l/min\n00:00,0\n07:00,12\n07:05,0\n19:00,10\n19:04,0\n23:59,0"
    assert read(schedule).volume_l == pytest.approx(100)
    schedule = schedule.replace("19:04", "19:01")  # so that it may list only the minutes with flow
    assert asked(schedule).choices == ("hold", "zero")
    assert [read(schedule, gaps=gaps).volume_l for gaps in ("hold", "zero")] == [70, 22]
    blanks = "time,l/h\n00:00,0\n01:00,5\n02:00,\n03:00,0\n04:00,0"
    assert read(blanks, gaps="hold").flow_l_per_h.tolist() == [0, 5, 5, 0, 0]


def test_months_of_consumption_keep_their_days():
    assert asked("date,litres\n01/01/2027,9\n02/01/2027,7").option == "date_order"
    for dates in (
        [1, 2, 3],
        ["2027-01", "2027-02", "2027-03"],
        ["31.01.2027", "28.02.2027", "31.03.2027"],
    ):
        rows = [f"{date};{v}" for date, v in zip(dates, (3100, 1400, 3100), strict=True)]
        daily_l = read("\n".join(["Monat;Liter", *rows])).flow_l_per_h * 24
        assert daily_l == pytest.approx([100] * 31 + [50] * 28 + [100] * 31)


@pytest.mark.parametrize(
    ("header", "cell"),
    [("litres,duration", "60,120"), ("litres,Dauer [min]", "60,2"), ("l/min,duration_s", "30,120"),
     ("litres,duration", "60,00:02:00"), ("litres,end", "60,2027-03-15 07:01:30")],
)  # fmt: skip
def test_a_draw_is_spread_over_its_duration(header, cell):
    profile = read(f"start,{header}\n2027-03-15 06:59:30,{cell}", draws=True)
    assert profile.days == 1 and profile.flow_l_per_h[418:423].tolist() == [0, 900, 1800, 900, 0]


def test_our_own_list_of_draws_gives_its_volume_and_energy_back(cli):
    settings = ("--set", "days=3", "--set", "categories.bath.tap_temp_c=38")
    cli("generate", "-o", "draws.csv", "--format", "draws", *settings)
    assert cli("stats", "draws.csv").refused("--draws")
    again, first = cli("stats", "draws.csv", "--draws", "--json"), cli("stats", "--json", *settings)
    for figure in ("volume_l", "energy_kwh", "peak_l_per_h"):
        assert again.json[figure] == pytest.approx(first.json[figure])


def test_rows_that_may_be_single_draws_are_neither_dropped_nor_taken_for_steps():
    pulses = "time,litres\n" + "2027-03-15 07:00,1\n" * 3 + "2027-03-15 07:01,1\n2027-03-15 19:00,1"
    flows = "time,l/min,duration [min]\n07:00,6,10\n07:01,2,1\n19:00,4,5"
    for text, litres in ((pulses, 5), (flows, 82)):
        assert asked(text, gaps="zero").option == "draws"
        assert read(text, draws=True).volume_l == pytest.approx(litres)
    two = read("time,litres\n2027-03-15 07:00,60\n2027-03-15 19:00,40", gaps="zero")
    assert two.flow_l_per_h.tolist() == LITRES[:24]


@pytest.mark.parametrize("design_days", [("01/21", "07/21"), ("07/21", "12/21")])
def test_the_design_days_of_energyplus_are_passed_over(design_days):
    days = (*design_days, "01/01", "01/02")
    rows = [
        f" {day}  {hour:02}:00:00,{place}"
        for place, day in enumerate(days)
        for hour in range(1, 25)
    ]
    profile = read("\n".join(["Date/Time,Flow [kg/h](Hourly)", *rows]))
    assert (profile.start_day, profile.volume_l) == (1, 120) and "design days" in noted(profile)


def test_gaps_can_be_marked_in_place_of_a_question():
    def missing(text, **options):
        recording = read_recording(saved("a.csv", text), ReadOptions(**options), mark_gaps=True)
        assert len(recording.missing) == len(recording.profile.flow_l_per_h)
        return np.flatnonzero(recording.missing).tolist()

    lines = hours("time,litres", "{t},{v}").split("\n")
    holes = "\n".join(lines[:1] + lines[2:10] + lines[12:]).replace("16 03:00:00,0", "16 03:00:00,")
    assert missing(holes) == [0, 9, 10, 27] and missing(holes, gaps="zero") == []
    counts = hours("time,count", "{t},{c}").split("\n")
    assert missing("\n".join(counts[:7] + counts[10:]), unit="l-total") == [5, 6, 7, 8]
    only_flow = "time,litres\n07:00,5\n07:01,5\n12:00,2\n19:00,5"
    with pytest.raises(OpenQuestion, match='gaps="zero"'):
        missing(only_flow)
    assert missing(only_flow, gaps="zero") == []


def test_empty_lines_of_one_column_are_steps_with_gaps_zero():
    text = "l/h\n" + "\n".join(str(v or "") for v in LITRES) + "\n"
    assert asked(text, input_step_s=3600).option == "gaps"
    assert read(text, input_step_s=3600, gaps="zero").flow_l_per_h.tolist() == LITRES


def test_a_workbook_with_an_error_a_stray_cell_and_times_of_day():
    book = openpyxl.Workbook()
    book.active.append(["Datum", "Uhrzeit", "Liter"])
    for k, litres in enumerate(LITRES):
        book.active.append([(START + k * HOUR).date(), (k % 24 + 1) / 24, litres])
        book.active.cell(k + 2, 2).number_format = "hh:mm"
    book.active["XFD1048576"] = "x"
    book.save("a.xlsx")
    profile = read_profile("a.xlsx")
    assert profile.flow_l_per_h.tolist() == LITRES and "XFD1048576" in noted(profile)
    book.active["C9"] = "#DIV/0!"
    book.save("a.xlsx")
    with pytest.raises(InputError, match='line 9: "#DIV/0!" is not a number'):
        read_profile("a.xlsx", gaps="zero")
    with pytest.raises(OpenQuestion) as question:
        read_profile("a.xlsx", sheet="May")
    assert (question.value.option, question.value.choices) == ("sheet", ("Sheet",))


@pytest.mark.parametrize("name", ["a.txt.gz", "a.txt"])
def test_too_many_lines_are_refused_before_the_rest_is_read(name):
    lines = b"0\n" * 3_000_000 + b"\0"  # whose end would be refused otherwise
    Path(name).write_bytes(gzip.compress(lines, 1)[:-20] if name.endswith("gz") else lines)
    context = contextvars.copy_context()
    context.run(most_steps.set, 1_000_000)
    with pytest.raises(InputError, match="limit of 1 000 000 steps"):
        context.run(read_profile, name)


def test_clean_text_takes_the_short_cut(monkeypatch):
    """Else the comparison with the plain way, below, would compare that way with itself."""
    taken = []

    def clean_columns(*arguments):
        taken.append(clean_csv.clean_columns(*arguments))
        return taken[-1]

    monkeypatch.setattr(clean_csv, "MIN_CHARACTERS", 0)
    monkeypatch.setattr(gathering, "clean_columns", clean_columns)
    assert read(hours("time,litres", "{t},{v}")).volume_l == 200 and any(taken)


def test_long_text_needs_no_arrow(monkeypatch):
    monkeypatch.setattr(clean_csv, "MIN_CHARACTERS", 0)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert read(hours("time,litres", "{t},{v}")).volume_l == 200


def test_a_modelica_table_that_may_count_minutes_is_asked_about():
    text = "#1\ndouble a(4,2)\n0 0\n420 480\n425 0\n1440 0"
    assert asked(text, unit="l/h").option == "time_unit"
    assert read(text + " # time [min], flow [l/h]").volume_l == 40


@pytest.mark.parametrize(
    "text",
    [
        *LAYOUTS.values(),
        hours("time;litres", "{t};{v}").replace(";60", ";1,200"),
        hours("time;litres", "{t};{v}").replace(";60", ";1,000").replace(";40", ";1.000"),
        hours("time;litres", "{t};{v},000"),
        hours("time\tlitres", "{t}\t{v}.25"),
        hours("time,litres,", " {t} , {v},").replace("40,", "-0,"),
        hours("time,litres", "{t},{v}").replace(",40", ",nan"),
        hours("time,litres", "{t},{v}").replace(",40\n", ",40\n\n"),
        hours("id,time,litres", "007,{t},{v}\n7,{t},1"),
        hours("day,l/h", "Monday,{v}", "Total,200"),
    ],
    ids=lambda text: text[:15],
)
def test_the_short_cut_for_long_files_gives_the_same_result_or_question(monkeypatch, text):
    def outcome():
        try:
            profile = read(text)
        except InputError as error:
            return str(error).split('"')[0], getattr(error, "choices", None)
        return profile.flow_l_per_h.tobytes(), profile.start_day, profile.notes

    plain = outcome()
    monkeypatch.setattr(clean_csv, "MIN_CHARACTERS", 0)
    assert outcome() == plain
