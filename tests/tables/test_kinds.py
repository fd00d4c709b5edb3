"""Heat meters, months, rows for each day and lists of draws."""

import re

import numpy as np
import pytest
from helpers.files import saved
from helpers.meter_tables import LITRES, asked, hours, noted, read
from helpers.profiles import made

from dhw_fmu import InputError, read_profile, write_profile

KWH = 200 * 35 * 1.163 / 1000


@pytest.mark.parametrize(
    ("header", "row", "unit", "kwh"),
    [
        ("time,Wärme [Wh]", "{t},{h:.2f}", None, KWH),
        ("time,Leistung in W", "{t},{h:.2f}", None, KWH),
        ("time,Power/W", "{t},{h:.2f}", None, KWH),
        ("time,heat [kBtu]", "{t},{v}", None, 200 / 3.412142),
        ("time,Leistung kW,Vorlauf °C,Rücklauf °C", "{t},{h:.2f}e-3,65,47", None, KWH),
        ("time,heat_kw", "{t},{h:.2f}e-3", None, KWH),
        ("time,Q [kJ/hr],T [°C]", "{t},{v},55", None, 200 / 3600),
        ("time,energy", "{t},{v} kWh", None, 200),
        ("time,value,unit", "{t},{v},MJ", None, 200 / 3.6),
        ("Einheit: kWh\ntime,Energie", "{t},{v}", None, 200),
        ("time,Zählerstand [MWh]", "{t},{c}e-3", None, 200),
        ("time,pulses", "{t},{v}", "100Wh", 20),
        ("time,Energy [kWh],Volume [m3]", "{t},{c},{c}", "kWh-total", 200),
    ],
)
def test_heat_becomes_the_litres_that_it_warms(header, row, unit, kwh):
    profile = read(hours(header, row), unit=unit)
    assert profile.energy_kwh == pytest.approx(kwh) and "gives heat" in noted(profile)
    assert profile.volume_l == pytest.approx(kwh * 1000 / (35 * 1.163))
    assert profile.flow_l_per_h.argmax() == 7


def test_other_temperatures_change_the_litres_of_heat_and_keep_the_heat(cli):
    saved("a.csv", hours("time,heat [Wh]", "{t},{h:.2f}"))
    saved("b.csv", hours("time,heat [Wh],tap_temp_c", "{t},{h:.2f},60"))
    for arguments in (["a.csv", "--set", "temperatures.tap_temp_c=60"], ["b.csv"]):
        figures = cli("stats", *arguments, "--json").json
        assert (figures["volume_l"], figures["energy_kwh"]) == pytest.approx((140, KWH))


def test_a_heat_meters_volume_is_not_taken_in_silence():
    assert 'column="Heat [kWh]"' in noted(read(hours("time,Heat [kWh],V [l]", "{t},1,{v}")))


def test_a_circulation_reads_back_and_is_never_the_taps_heat():
    first = made(days=2, step_s=3600, circulation__loss_w=100)
    write_profile(first, "a.csv")
    for options in ({}, {"unit": "W"}):
        again = read_profile("a.csv", **options)
        assert again.energy_kwh == pytest.approx(first.energy_kwh, rel=1e-4)
        assert again.circulation_kwh == pytest.approx(4.8)
    with pytest.raises(InputError, match="only a circulation"):
        read(hours("time,circulation_heat_flow_w", "{t},100"))


@pytest.mark.parametrize(
    ("header", "months"),
    [
        ("month", ["2026-12", "2027-01", "2027-02"]),
        ("Monat", ["12.2026", "01.2027", "02.2027"]),
        ("Monat", ["Dez 26", "Jan 27", "Feb 27"]),
        ("period", ["Dec-2026", "Jan-2027", "Feb-2027"]),
        ("period", ["2026/12", "2027/01", "2027/02"]),
        ("month", ["2026M12", "2027M01", "2027M02"]),
        ("month", ["2026 Dec", "2027 Jan", "2027 Feb"]),
        ("month", ["Dec '26", "Jan '27", "Feb '27"]),
        ("Monat", ["12.26", "01.27", "02.27"]),
        ("Jahr;Monat", ["2026;Dezember", "2027;Januar", ";Februar"]),
        ("month", [202612, 202701, 202702]),
        ("Monat", ["Dezember", "Januar", "Februar"]),
        ("Jahr;Monat", ["2026;Dezember", "2027;Januar", "2027;Februar"]),
        ("year;month", ["2026;12", "2027;1", "2027;2"]),
        ("month", [12, 1, 2]),
        ("Datum", ["15.12.2026", "15.01.2027", "15.02.2027"]),
        ("von;bis", ["01.12.2026;31.12.2026", "01.01.2027;31.01.2027", "01.02.2027;28.02.2027"]),
    ],
)
def test_monthly_volumes_are_spread_over_their_days(header, months):
    rows = (f"{month};{m3}" for month, m3 in zip(months, ("3,1", "6,2", "2,8"), strict=True))
    profile = read("\n".join([f"{header};Verbrauch [m³]", *rows]))
    assert profile.start_day == 335
    assert profile.flow_l_per_h * 24 == pytest.approx([100] * 31 + [200] * 31 + [100] * 28)


def test_a_row_for_each_year_has_a_column_for_each_month():
    names = "Jan;Feb;Mär;Apr;Mai;Jun;Jul;Aug;Sep;Okt;Nov;Dez"
    days = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
    rows = (f"{year};" + ";".join(f"{day}00" for day in days) + ";36500" for year in (2026, 2027))
    profile = read("\n".join(["Verbrauch in Liter", f"Jahr;{names};Summe", *rows]))
    assert profile.year == 2026 and profile.flow_l_per_h * 24 == pytest.approx([100] * 730)


@pytest.mark.parametrize(
    ("table", "start_day", "days"),
    [
        ("Monat;l|März 2027;3100", 60, 31),
        ("Jahr;Monat;l|2027;3;3100", 60, 31),
        ("year;l|2027;36500", 1, 365),
        ("Abrechnungsjahr;l|2029;36500|2028;36600|2027;36500", 1, 1096),
        ("Stichtag;l|31.12.2027;36500|31.12.2028;36600|31.12.2029;36500", 1, 1096),
        ("Quartal;l|Q4 2027;9200|Q1 2028;9100", 274, 183),
        ("date;l|2027-10-01;9200|2028-01-01;9100", 274, 183),
        ("von;bis;l|01.01.2027;31.12.2027;36500", 1, 365),
        ("von;bis;l|01.01.2027;01.01.2028;36500", 1, 365),
        ("from;to;l|2027-01-05;2027-03-05;6000|2027-03-06;2027-03-25;2000", 5, 80),
        ("from;to;l|2027-01-05;2027-03-06;6000|2027-03-06;2027-03-26;2000", 5, 80),
        ("Zeitraum;l|05.01.2027 - 05.03.2027;6000|06.03.2027 - 25.03.2027;2000", 5, 80),
        ("Datum;zahlbar bis;l|01.01.2027;15.02.2027;3100|01.02.2027;15.03.2027;2800", 1, 59),
        ("month;l|2027-03-01T00:00+01:00;3100|2027-04-01T00:00+02:00;3000", 60, 61),
        ("Jahr;Jan;Feb;Mär|2027;3100;2800;3100", 1, 90),
    ],
)
def test_a_row_that_names_its_period_lasts_so_long(table, start_day, days):
    profile = read(table.replace("|", "\n"), unit="l")
    assert (profile.year, profile.start_day) == (2027, start_day)
    assert profile.flow_l_per_h * 24 == pytest.approx([100] * days)


def test_columns_of_days_are_read_in_turn_unless_one_is_chosen():
    rows = (f"{k}:00;{v};{2 * v};{3 * v}" for k, v in enumerate(LITRES[:24]))
    text = "\n".join(["Uhrzeit;15.03.2027;16.03.2027;17.03.2027", *rows])
    assert read(text, unit="l").flow_l_per_h[7::24].tolist() == [60, 120, 180]
    assert read(text, unit="l", column="15.03.2027").flow_l_per_h.tolist() == LITRES[:24]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("date,Hour Ending,l", "{t:%F},{t.hour}+1,{v}"),
        ("time,l", "{t:%m/%d/%Y %I %p},{v}"),
        ("date,time,l", "{t:%F} 00:00:00,1899-12-30 {t:%T},{v}"),
        ("utc,local,l", "{b:%FT%T}Z,{t:%FT%T}+01:00,{v}"),
        ("from,to,meter reading old [l]", "{t},{e},{c}"),
        ("from,to,meter reading [l]", "{b},{t},{c}"),
        ("time,heat [Wh],V [l],return [°C]", "{t},1,{v},10"),
    ],
)
def test_the_water_keeps_its_hour(header, row):
    text = re.sub(r"(\d+)\+1", lambda hour: str(int(hour[1]) + 1), hours(header, row))
    profile = read(text)
    assert profile.start_day == 74 and profile.flow_l_per_h[:47].tolist() == LITRES[:47]


def test_a_meter_may_be_changed_between_two_readings_of_one_day():
    rows = "1.1.27;A;112,4|1.2.27;A;116,4|15.2.27;A;118,0|15.2.27;B;0,0|1.3.27;B;2,1|1.4.27;B;6,0"
    text = "Datum;Zähler;Zählerstand [m³]\n" + rows.replace("|", "\n")
    assert read(text).volume_l == pytest.approx(11600)


def test_a_leap_that_a_later_reading_takes_back_is_asked_about():
    counts = (348, 352, 356, 359, 413, 417, 420, 374, 4, 8, 11, 15)
    rows = (f"2027-{month:02}-01,{count}" for month, count in enumerate(counts, 1))
    assert "leaps up" in str(asked("\n".join(["date,meter reading [m3]", *rows])))


@pytest.mark.parametrize(
    "table",
    [
        "end time,duration [s],l|07:02:30,150,20",
        "start [s],end [s],l|25200,25350,20|36000,36060,8",
        "start [h],end [h],l|7,7.041667,20|10,10.5,8",
    ],
)
def test_a_draws_end_tells_when_it_flowed(table):
    profile = read(table.replace("|", "\n"), draws=True)
    assert profile.flow_l_per_h[419:424] == pytest.approx([0, 480, 480, 240, 0], abs=1e-3)


def test_weekly_volumes_last_their_week():
    profile = read("week,l\n2027-03-01,700\n2027-03-08,1400\n2027-03-15,700")
    assert profile.flow_l_per_h * 24 == pytest.approx(np.repeat([100, 200, 100], 7))


@pytest.mark.parametrize(
    "hour", ["{k:02}:00", "{n}:00 [l]", "{k}", "{n}", "H{n}", "{k}-{n} Uhr", "{k:02}:00-{n:02}:00"]
)
@pytest.mark.parametrize(
    ("header", "day"),
    [("Datum", "{}.03.2027"), ("day", "{}"), ("year;month;day", "2027;3;{}"), ("Tag", "Mo")],
)
def test_a_row_for_each_day_has_a_column_for_each_hour(hour, header, day):
    head = ";".join([header, *(hour.format(k=k, n=k + 1) for k in range(24)), "Summe [l]"])
    rows = (";".join([day.format(d), *map(str, LITRES[:24]), "100"]) for d in (15, 16))
    assert read("\n".join([head, *rows]), unit="l").flow_l_per_h.tolist() == LITRES


def test_the_rows_of_several_flats_are_told_apart():
    head = "flat;date;" + ";".join(f"{k}:00" for k in range(24))
    rows = (f"{flat};{d};" + ";".join(map(str, LITRES[:24])) for flat in "AB" for d in (1, 2))
    text = "\n".join([head, *rows])
    assert asked(text, unit="l").choices == ("flat=A", "flat=B")
    assert read(text, unit="l", where="flat=B").flow_l_per_h.tolist() == LITRES


def test_numbered_columns_of_flats_are_no_hours():
    text = hours("time;" + ";".join(map(str, range(1, 25))), "{t}" + ";{v}" * 24)
    assert read(text, unit="l", column="7").flow_l_per_h.tolist() == LITRES


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Dauer der Dusche", "2:30"),
        ("duration [hh:mm:ss]", "00:02:30"),
        ("length (mm:ss)", "02:30"),
        ("Dauer in Minuten", "2,5"),
        ("shower duration (h)", "0,0416666667"),
        ("Sekunden", "150"),
        ("shower time (min)", "2,5"),
        ("dur_s", "150"),
        ("Ventil offen [s]", "150"),
        ("Zapfdauer Std.", "0,0416666667"),
        ("Minuten;Sekunden", "2;30"),
        ("Dauer min;Dauer s", "2,5;150"),
        ("Pausendauer [min];Zapfdauer [s]", "50;150"),
        ("max flow [l/min];mean flow [l/min]", "11;8"),
        ("duration", "2 min 30 s"),
        ("duration", "2m30s"),
        ("duration", "PT2M30S"),
        ("duration", "2,5 min"),
        ("duration", "0 days 00:02:30"),
        ("Durchfluss [l/h]", "480"),
        ("Ende", "07:02:30"),
    ],
)
def test_a_durations_unit_comes_from_its_header_or_its_cells(header, cell):
    profile = read(f"start;{header};litres\n2027-03-15 07:00;{cell};20", draws=True)
    assert profile.flow_l_per_h[419:424] == pytest.approx([0, 480, 480, 240, 0], abs=1e-3)


def test_a_missing_duration_is_named():
    profile = read("start,duration [s],l\n07:00,60,8\n08:00,,8\n09:00,n/a,8", draws=True)
    assert profile.volume_l == pytest.approx(24) and "missing at lines 3-4" in noted(profile)


def test_the_time_unit_goes_to_the_column_that_has_none():
    for header, row in (("time [h],duration", "7,2"), ("time,duration [s]", "420,120")):
        profile = read(f"{header},l/min\n{row},8", draws=True, time_unit="min")
        assert profile.flow_l_per_h[419:423].tolist() == [0, 480, 480, 0]


def test_a_later_stamp_is_a_draws_end_whatever_its_name():
    text = "opened,closed,l\n2027-03-15 07:00,2027-03-15 07:25,200\n"
    text += "2027-03-15 09:00,2027-03-15 09:05,40"
    assert read(text, draws=True).peak_l_per_h == pytest.approx(480)
