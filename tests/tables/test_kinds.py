"""Heat meters, months, rows for each day and lists of draws."""

import numpy as np
import pytest
from support import made, saved
from tabled import LITRES, asked, hours, noted, read

from dhw_fmu import InputError, read_profile, write_profile

KWH = 200 * 35 * 1.163 / 1000


@pytest.mark.parametrize(
    ("header", "row", "unit", "kwh"),
    [
        ("time,Wärme [Wh]", "{t},{h:.2f}", None, KWH),
        ("time,Leistung in W", "{t},{h:.2f}", None, KWH),
        ("time,Power/W", "{t},{h:.2f}", None, KWH),
        ("time,heat [kBtu]", "{t},{v}", None, 200 / 3.412142),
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
    assert '--column "Heat [kWh]"' in noted(read(hours("time,Heat [kWh],V [l]", "{t},1,{v}")))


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
