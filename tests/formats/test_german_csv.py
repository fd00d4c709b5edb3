"""csv-deutsch has German headers and few digits, and loses no water."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers.profiles import made
from hypothesis import given
from hypothesis import strategies as st

from dhw_fmu import Profile, read_profile, write_profile
from dhw_fmu.formats.csv_table import _short

L_PER_H = {"l/h": 1, "l/min": 60, "kg/s": 3600, "m3/h": 1000, "gal/min": 60 * 231 * 0.254**3}
GERMAN = {"sep": ";", "decimal": ","}


def written(profile, **options):
    return write_profile(profile, "a.csv", "csv-deutsch", **options)[0]


def lines_of(path):
    return Path(path).read_text(encoding="utf-8-sig").splitlines()


def allowed_l_per_h(flows):
    """Half of the fourth digit of the mean flow, once for the whole file."""
    return 0.5001e-3 * flows.sum() / max(np.count_nonzero(flows), 1)


def test_it_has_german_headers_with_units_and_four_digits():
    path = written(Profile(np.array([1000, 1000, 0, 1000]) / 3, 900, year=2027))
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")  # or Excel garbles the degree sign
    assert lines_of(path) == [
        "Zeit;Zapfvolumenstrom [l/h];Zapfleistung [W];Zapftemperatur [°C];"
        "Kaltwassertemperatur [°C]",
        "01.01.2027 00:00:00;333,3;13568;45;10",
        "01.01.2027 00:15:00;333,4;13569;45;10",
        "01.01.2027 00:30:00;0;0;45;10",
        "01.01.2027 00:45:00;333,3;13568;45;10",
    ]


@given(
    st.lists(st.just(0.0) | st.floats(1e-3, 1e3), min_size=2, max_size=60),
    st.sampled_from([1e-6, 1e-3, 1, 1e4]),
    st.sampled_from(list(L_PER_H)),
)
def test_the_sum_up_to_any_step_is_right_to_half_a_digit(flows, scale, unit):
    flows = np.array(flows) * scale
    path = written(Profile(flows, 1), output_unit=unit)
    found = pd.read_csv(path, **GERMAN).iloc[:, 1].to_numpy() * L_PER_H[unit]
    assert np.abs(np.cumsum(found - flows)).max() <= allowed_l_per_h(flows)
    assert not found[flows == 0].any()


@pytest.mark.parametrize("l_per_h", [1, 3600])
def test_a_drip_beside_showers_keeps_its_litres_over_a_month_of_seconds(l_per_h):
    flows = np.full(30 * 86400, 0.0004)  # far below the last digit
    flows[::1000] = 7000 / 3
    error_l = (_short("flow_l_per_h", flows / l_per_h).sum() * l_per_h - flows.sum()) / 3600
    assert abs(error_l) < 1e-6  # plain rounding would lose 0.29 l in l/h


@pytest.mark.parametrize("unit", L_PER_H)
@pytest.mark.parametrize("step_s", [60, 3600])
def test_it_reads_back_whole_with_no_option(unit, step_s):
    settings = {"categories__shower__tap_temp_c": 38, "circulation__loss_w": 100 / 3}
    profile = made("flats", year=2028, start_day=58, days=3, step_s=step_s, **settings)
    columns = ["heat", "temperatures", "supply", "categories"]
    again = read_profile(written(profile, columns=columns, output_unit=unit))
    assert (again.year, again.start_day, again.step_s, again.notes) == (2028, 58, step_s, ())
    allowed = allowed_l_per_h(profile.flow_l_per_h)
    assert again.volume_l == pytest.approx(profile.volume_l, abs=allowed * step_s / 3600)
    assert again.flow_l_per_h == pytest.approx(profile.flow_l_per_h, abs=2 * allowed)
    assert again.cold_temp_c == pytest.approx(profile.cold_temp_c, abs=0.00501)
    assert again.energy_kwh == pytest.approx(profile.energy_kwh, rel=0.01 / 30)
    assert again.circulation_kwh == pytest.approx(2.4, abs=1e-5)


def test_it_reads_back_as_excel_saves_it():
    profile = made(days=2, step_s=900, temperatures__tap_temp_c=55)
    text = "\r\n".join(lines_of(written(profile, output_unit="m3/h"))).replace(":00;", ";")
    Path("b.csv").write_bytes(text.encode("cp1252"))
    assert read_profile("b.csv").energy_kwh == pytest.approx(profile.energy_kwh, rel=1e-4)


def read_under(header):
    """A day of 2.4 kWh of circulation at 55 degC, read again under another header."""
    _, *rows = lines_of(written(made(days=1, temperatures__tap_temp_c=55, circulation__loss_w=100)))
    Path("b.csv").write_text("\n".join([header, *rows]), "utf-8")
    return read_profile("b.csv")


@pytest.mark.parametrize("units", [";l/h;W;W;°C;°C", ";in l/h;in W;in W;in °C;in °C"])
@pytest.mark.parametrize(
    "names",
    [
        "Zeit;Zapfvolumenstrom;Zapfleistung;Zirkulationsverlust;Zapftemperatur;Kaltwassertemperatur",
        "Zeit;Zapfvolumenstrom [l/h];Zapfleistung [W];Zirkulationsverlust [W];Zapftemperatur [°C];"
        "Kaltwassertemperatur [°C]",
        "time;flow_l_per_h;heat_flow_w;circulation_heat_flow_w;tap_temp_c;cold_temp_c",
        "Time;Flow L Per H;Heat Flow W;Circulation Heat Flow W;Tap Temp C;Cold Temp C",
    ],
)
def test_it_reads_back_with_the_units_in_a_row_of_their_own(names, units):
    profile = read_under(f"{names}\n{units}")
    assert set(profile.tap_temp_c) == {55}
    assert profile.circulation_kwh == pytest.approx(2.4)
    assert not profile.notes


@pytest.mark.parametrize("name", ["Zirkulation [W]", "Zirkulationsverlust [kW]"])
def test_a_circulation_under_another_header_is_named_with_advice_that_works(name):
    header = "Zeit;Zapfvolumenstrom [l/h];Zapfleistung [W];{};tap_temp_c;cold_temp_c"
    (note,) = read_under(header.format(name)).notes
    assert name in note
    assert "circulation_heat_flow_w" in note
    followed = read_under(header.format("circulation_heat_flow_w"))
    assert followed.circulation_kwh == pytest.approx(2.4)


def test_a_circulation_is_not_offered_as_the_heat_of_the_taps():
    rows = "".join(f"01.03.2027 {hour}:00;10;0,1\n" for hour in range(24))
    Path("a.csv").write_text(f"Zeit;Warmwasser [l/h];Zirkulation [kWh]\n{rows}", "utf-8")
    (note,) = [note for note in read_profile("a.csv").notes if "Zirkulation" in note]
    assert "circulation_heat_flow_w" in note


def test_a_dash_in_the_row_of_units_says_nothing():
    names = "time;flow_l_per_h;heat_flow_w;circulation_heat_flow_w;Zapftemperatur [°C];cold_temp_c"
    assert set(read_under(f"{names}\n;l/h;W;W;-;").tap_temp_c) == {55}


def test_a_meters_german_headers_are_not_taken_for_ours():
    rows = "".join(f"01.03.2027 0{hour}:00;10;defekt\n" for hour in range(4))
    Path("a.csv").write_text(f"Zeit;Volumenstrom [l/h];Zapftemperatur [°C]\n{rows}", "utf-8")
    assert set(read_profile("a.csv").tap_temp_c) == {45}


def test_the_tables_beside_the_profiles_are_german_too(cli):
    short = ("--format", "CSV-deutsch", "--set", "days=2", "--step", "1h")
    cli("series", "--vary", "daily_volume_l=[123.4567,200]", "-o", "a.csv", *short)
    header, first, _ = lines_of("a_series.csv")
    assert header == "Datei;Tagesvolumen [l];Volumen [l];Spitzenvolumenstrom [l/h]"
    assert first.startswith("a_001.csv;123,4567;")

    Path("street.csv").write_text("name,households\nMill,4")
    cli("district", "street.csv", "-o", "street", "--jobs", 1, *short)
    summary = pd.read_csv("street/summary.csv", **GERMAN)
    assert summary["Volumen [l]"].tolist() == [1600, 1600]
    assert [header for header in summary if "_" in header or header.islower()] == []
    workbook = openpyxl.load_workbook("street/summary.xlsx")
    assert next(workbook.active.values) == tuple(summary)

    store = ("--volume-l", 200, "--heater-power-w", 3000, *short[2:])
    cli("store-load", *store, "-o", "load.csv", "--format", "csv-deutsch")
    assert lines_of("load.csv")[0] == (
        "Zeit;Bedarf an den Zapfstellen [W];Heizleistung [W];Speicherinhalt [kWh]"
    )
