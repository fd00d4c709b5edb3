"""Modelica: the rules of CombiTimeTable replayed, and rumoca for the syntax."""

import bisect
import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import NASTY_NAME, ROOT, saved
from helpers.openmodelica import compiled
from helpers.profiles import made

from dhw_fmu import read_profile, write_profile

VARIED = {"categories__shower__tap_temp_c": 38, "temperatures__cold_amplitude_k": 4}


class CombiTimeTable:
    """Reads a table as Modelica does with ConstantSegments and Periodic."""

    def __init__(self, path, name, start_time=0, shift_time=None):
        first, *lines = Path(path).read_text("utf-8").splitlines()
        head, *rows = (line for line in lines if not line.startswith("#"))
        self.rows = [list(map(float, row.split())) for row in rows]
        assert (first, head) == ("#1", f"double {name}({len(rows)},{len(self.rows[0])})")
        self.times = [row[0] for row in self.rows]
        assert self.times == sorted(set(self.times))
        self.start_time = start_time
        self.shift_time = start_time if shift_time is None else shift_time

    def at(self, time_s):
        if time_s < self.start_time:
            return [0] * len(self.rows[0])
        within = (time_s - self.shift_time - self.times[0]) % (self.times[-1] - self.times[0])
        return self.rows[bisect.bisect_right(self.times, self.times[0] + within) - 1]

    def each_minute(self, start_s, days):
        return np.array([self.at(start_s + 60 * minute) for minute in range(days * 1440)])


def settings_in(path):
    """What a block or a table's header sets to a number."""
    text = Path(path).read_text("utf-8").replace("Modelica.Constants.inf", "1e60")
    return {name: float(value) for name, value in re.findall(r"(\w+) = (-?\d[\d.e+-]*)", text)}


@pytest.mark.parametrize(
    ("format", "name", "column", "l_per_h"),
    [("modelica", "dhw", 1, 1), ("besmod", "DHWCalc", 2, 3600), ("buildings", "tab1", 1, None)],
)
def test_modelica_tables_repeat_for_three_periods_without_drift(format, name, column, l_per_h):
    profile = made(days=20, start_day=10, **VARIED)
    table = CombiTimeTable(write_profile(profile, "out.txt", format)[0], name)
    flows = table.each_minute(9 * 86400, 3 * 20)[:, column] * (l_per_h or profile.peak_l_per_h)
    assert np.allclose(flows, np.tile(profile.flow_l_per_h, 3), rtol=1e-10)
    assert len(table.rows) < 20 * 70


def test_besmods_temperatures_stay_above_the_cold_water(year):
    rows = np.array(CombiTimeTable(write_profile(year, "out.txt", "besmod")[0], "DHWCalc").rows)
    assert (rows[:, 3:] == 45).all()
    assert rows[:, 1] == pytest.approx(rows[:, 2] * 4186.8 * 35)


def test_the_block_plays_december_before_time_0():
    profile = made(**VARIED)
    block, path = write_profile(profile, "HouseDHW.mo")
    given = settings_in(block)
    table = CombiTimeTable(path, "dhw", given.get("startTime", 0), given.get("shiftTime"))
    played = table.each_minute(-3 * 86400, 6)
    minutes = np.arange(-3 * 1440, 3 * 1440)
    for column, name in enumerate(("flow_l_per_h", "tap_temp_c", "cold_temp_c"), 1):
        assert played[:, column] == pytest.approx(getattr(profile, name)[minutes])


@pytest.mark.parametrize("format", ["modelica", "besmod", "buildings"])
@pytest.mark.parametrize("name", ["a.csv", "a.MAT", "a.matrix", "a.json", "a.epw"])
def test_a_table_that_modelica_would_take_for_another_format_is_refused(cli, format, name):
    assert cli("generate", "-o", name, "--format", format, "--set", "days=1").refused(name, "a.txt")
    assert not list(Path().iterdir())


def test_besmods_settings_are_in_the_header_and_on_the_screen(cli):
    said = cli("generate", "-o", "a.txt", "--format", "besmod").err
    for text in (said, Path("a.txt").read_text()[:1000]):
        assert "VDHWDayAt60 = 0.14 (m3)" in text  # 200 l x (45 - 10) / (60 - 10)
        assert "calcmFlowEquDynamic" in text and "TDHWWaterCold = 283.15" in text


def test_besmod_takes_the_profiles_energy_with_the_settings_in_the_header():
    profile = made(days=60, **VARIED)
    given = settings_in(write_profile(profile, "a.txt", "besmod")[0])
    _, _, kg_per_s, _, set_c = CombiTimeTable("a.txt", "DHWCalc").each_minute(0, 60).T
    cold_c = given["TDHWWaterCold"] - 273.15
    # calcmFlowEquDynamic, at a store of 60 degC
    from_store_kg = (kg_per_s * np.clip((set_c - cold_c) / (60 - cold_c), 0, 1)).sum() * 60
    assert from_store_kg * (60 - cold_c) * 1.163e-3 == pytest.approx(profile.energy_kwh, rel=1e-4)
    assert given["VDHWDayAt60"] == pytest.approx(from_store_kg / 60 / 1000, rel=1e-4)
    assert given["mDHW_flow_nominal"] == pytest.approx(kg_per_s.max(), rel=1e-5)


def test_buildings_takes_the_profiles_volume_and_energy_with_the_settings_in_the_header(cli):
    profile = made(days=60, **VARIED)
    given = settings_in(write_profile(profile, "a.mos")[0])
    fractions = CombiTimeTable("a.mos", "tab1").each_minute(0, 60)[:, 1]
    kg = fractions.sum() * 60 * given["mMix_flow_nominal"]
    assert kg == pytest.approx(profile.volume_l)
    kwh = kg * (given["TMixSet"] - given["T"]) * 1.163e-3
    assert kwh == pytest.approx(profile.energy_kwh, rel=1e-4)
    assert "ConstantSegments" in cli("convert", "a.mos", "-o", "b.mos").err


@pytest.mark.parametrize(
    ("format", "nominal_flow", "expected"),
    [
        ("besmod", "mDHW_flow_nominal", {"VDHWDayAt60": 0, "TDHWWaterCold": 283.15}),
        ("buildings", "mMix_flow_nominal", {"TMixSet": 318.15, "T": 283.15}),
    ],
)
def test_a_profile_without_draws_has_finite_settings(format, nominal_flow, expected):
    given = settings_in(write_profile(made(days=1, daily_volume_l=0), "a.txt", format)[0])
    assert given[nominal_flow] > 0 and {name: given[name] for name in expected} == expected


def test_rumoca_accepts_our_modelica():
    rumoca = pytest.importorskip("rumoca")
    blocks = [
        write_profile(made(days=1, name=NASTY_NAME), "2 Häuser.txt", "modelica")[1],
        write_profile(made(days=1), "HouseDHW.mo")[0],
    ]
    for path in (*blocks, ROOT / "models/modelica/WaterHeater.mo"):
        text = path.read_text(encoding="utf-8")
        assert [str(found) for found in rumoca.validate_source(text) if "error" in str(found)] == []
        assert "error" in str(rumoca.validate_source(text.replace(" = ", " = ;", 1)))
        assert f"end {path.stem};" in text


def test_the_smoothness_of_the_buildings_examples_ruins_the_volume_as_the_header_warns(year):
    """ContinuousDerivative is Akima's spline."""
    spline = pytest.importorskip("scipy.interpolate").Akima1DInterpolator
    given = settings_in(write_profile(year, "a.mos")[0])
    times, fractions = np.array(CombiTimeTable("a.mos", "tab1").rows).T
    kg = spline(times, fractions).integrate(0, times[-1]) * given["mMix_flow_nominal"]
    assert kg == pytest.approx(-1.6e6, abs=0.05e6)
    assert "ContinuousDerivative" in Path("a.mos").read_text()


def test_the_circulation_is_a_column_that_reads_back():
    profile = made(days=2, circulation={"loss_w": 500, "hours": "05:00-23:00"})
    block, path = write_profile(profile, "HouseDHW.mo")
    assert CombiTimeTable(path, "dhw").each_minute(0, 2)[:, 6].sum() / 60 == 2 * 18 * 500
    assert "QCirculation_flow = y[6];" in block.read_text()
    assert read_profile(path).circulation_kwh == 18
    assert "QCirculation_flow = 0;" in write_profile(made(days=1), "Other.mo")[0].read_text()


@pytest.mark.parametrize(
    ("head", "encoding", "package"),
    [
        ("package House", "utf-8", "House"),
        ('within ;\r\npackage House "Haus f\u00fcr zwei"', "cp1252", "House"),
        (
            "// package Old\n/* within X; */ within Town . Street;\nencapsulated package House",
            "utf-8-sig",
            "Town.Street.House",
        ),
    ],
)
def test_a_block_in_a_package_names_that_package(head, encoding, package):
    saved("House 1.0/package.mo", f"{head}\nend House;", encoding)
    text = write_profile(made(days=1), "House 1.0/Taps.mo")[0].read_text()
    assert text.startswith(f"within {package};\n")
    assert f'"modelica://{package}/Taps_table.txt"' in text


def test_a_package_that_cannot_be_read_is_named(cli):
    saved("House/package.mo", "")
    assert cli("generate", "-o", "House/Taps.mo").refused("package.mo")


@pytest.mark.openmodelica
def test_the_block_runs_in_a_nested_package_in_openmodelica():
    saved("Town/package.mo", 'package Town annotation(uses(Modelica(version="4.0.0"))); end Town;')
    saved("Town/Loads/package.mo", "within Town; package Loads end Loads;")
    saved("Town/Loads/package.order", "")
    profile = made(days=7, circulation={"loss_w": 500, "hours": "05:00-23:00"})
    write_profile(profile, "Town/Loads/Taps.mo")
    source = """model Sums
      Town.Loads.Taps taps;
      Real kg(start = 0, fixed = true), kwh(start = 0, fixed = true);
    equation
      der(kg) = taps.m_flow;
      der(kwh) = taps.QCirculation_flow / 3.6e6;
    end Sums;"""
    result = compiled("Sums", source, load=["Town/package.mo"], folder="run").run(0, 7 * 86400)
    assert [result["kg"][-1], result["kwh"][-1]] == pytest.approx([1400, 63], rel=1e-4)
