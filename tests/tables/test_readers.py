"""Files as people save them read like clean ones, or get a message that names the cause."""

import datetime
import gzip
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers.files import ROOT, saved
from helpers.profiles import made
from hypothesis import given, settings
from hypothesis import strategies as st

from dhw_fmu import InputError, load_model, read_profile, write_profile
from dhw_fmu.tables.cells.table import lines_text
from dhw_fmu.tables.cells.unit_names import unit_of_header

FLOWS = [0, 12.5, 1200, 0.25] * 12
STAMPS = [datetime.datetime(2027, 3, 12) + datetime.timedelta(hours=hour) for hour in range(48)]


def table(header="time,flow [l/h]", stamps=STAMPS, values=FLOWS, form="%Y-%m-%d %H:%M"):
    return "\n".join(
        [header, *(f"{s:{form}},{v}" for s, v in zip(stamps, values, strict=True)), ""]
    )


@settings(max_examples=300)
@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n", "\n\n"]),
    style=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", "|."]),
    form=st.sampled_from(
        [
            "%Y-%m-%d %H:%M",
            "%Y-%m-%dT%H:%M:%S+01:00",
            "%d.%m.%Y %H:%M",
            "%d.%m.%y %H:%M:%S",
            "%m/%d/%Y %I:%M %p",
            "%d/%m/%Y %H:%M",
            "%d.%m.%Y#%H:%M",
        ]
    ),
    titles=st.sampled_from(["", "Zählerexport 2027\n\n", "sep=#\n", "Haus#12\n##\n"]),
    header=st.sampled_from(["Durchfluss [l/h]", "FLOW_L_PER_H", "V (Liter pro Stunde)"]),
    quote=st.sampled_from(["{}", '"{}"', " {} "]),
    tail=st.sampled_from(["", "\n", "\n##\n\n"]),
)
def test_a_table_reads_the_same_however_it_was_saved(
    encoding, line_end, style, form, titles, header, quote, tail
):
    rows = ["Zeit#" * (1 + form.count("#")) + header]
    rows += [
        f"{s:{form}}#{str(v).replace('.', style[1])}" for s, v in zip(STAMPS, FLOWS, strict=True)
    ]
    body = "\n".join("#".join(map(quote.format, row.split("#"))) for row in rows)
    text = (titles + body + tail).replace("#", style[0]).replace("\n", line_end)
    profile = read_profile(saved("a.csv", text, encoding))
    assert (profile.year, profile.start_day, profile.step_s) == (2027, 71, 3600)
    assert profile.flow_l_per_h.tolist() == FLOWS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_model_file_reads_the_same_however_it_was_saved(encoding):
    clean = (ROOT / "models/family.toml").read_text()
    text = "# Größe\n" + clean.replace("persons", "PERSONS").replace("[calendar]", "[Calendar]")
    text = text.replace('"08-07"', '"7.8."').replace(" = ", "\t=\t").replace("\n", "\r\n")
    assert load_model(saved("A.TOML", text, encoding)) == load_model(ROOT / "models/family.toml")


@pytest.mark.parametrize(
    ("header", "l_per_h"),
    [
        ("flow_m3_per_s", 3.6e6),
        ("V [m³/h]", 1000),
        ("Water_LperH", 1),
        ("mass_flow_kg_per_s", 3600),
        ("Flow (l/min)", 60),
        ("flow gpm", 227.12470704),
        ("Menge in Liter", None),
        ("volume_l", None),
        ("flow_l_min", 60),
        ("m3_h", 1000),
        ("V_m3h", 1000),
        ("kg h-1", 1),
        ("Q [l·s⁻¹]", 3600),
        ("Q (m^3 s^-1)", 3.6e6),
        ("Water_LperSec", 3600),
        ("Verbrauch in Liter pro Tag", 1 / 24),
        ("Liter je Minute", 60),
        ("l/15min", 4),
        ("Imperial gallons per hour", 4.54609),
        ("volume-flow,m3/h,inst-value,0,0,0", 1000),
        ("Liter pro Intervall", None),
    ],
)
def test_units_come_from_the_header(header, l_per_h):
    litres, per_hour, *_ = unit_of_header(header)
    assert (per_hour and litres * per_hour) == pytest.approx(l_per_h)


@pytest.mark.parametrize(
    "header",
    [
        "flow",
        "heat_flow_w",
        "200 l/day",
        "l/h or m3/h",
        "l/d/person",
        "l_per_person",
        "l pro Person und Tag",
        "Liter/Monat",
        "l_week",
        "l m-2 d-1",
        "l/(m² d)",
        "kJ/kg",
        "[10 l]",
        "m3 x 0.01",
        "Volume (m m^3)",
        "Volume (1e-2 m^3)",
        "thousand gallons",
        "Zone L [°C]",
        "l h-1 m-2",
        "l_min_max_kg",
    ],
)
def test_other_headers_give_no_unit(header):
    assert unit_of_header(header) is None


def test_volumes_and_meter_counts_become_flows():
    quarter_hours = [STAMPS[0] + datetime.timedelta(minutes=15 * k) for k in range(4)]
    path = saved("a.csv", table("time,volume [l]", quarter_hours, [5, 0, 2, 0]))
    assert read_profile(path).flow_l_per_h.tolist() == [20, 0, 8, 0]
    meter = read_profile(ROOT / "models/meter.csv", decimal="comma")
    assert meter.flow_l_per_h * 6 == pytest.approx([5, 110, 35, 60])


def test_stamps_at_the_end_of_their_step_and_a_late_start():
    ends = read_profile(
        saved("a.csv", table(stamps=[s + datetime.timedelta(hours=1) for s in STAMPS]))
    )
    assert ends.flow_l_per_h.tolist() == FLOWS and "end of its step" in ends.notes[0]
    late = read_profile("a.csv", stamps="start")
    assert late.flow_l_per_h.tolist() == [0, *FLOWS] and "zeros" in late.notes[0]


def test_the_october_hour_needs_a_zone_or_utc_offsets():
    stamps = pd.date_range("2027-10-30 01:00", periods=48, freq="h", tz="Europe/Berlin")
    with pytest.raises(InputError, match=r"line 28: .* repeats an hour.* .?time_zone"):
        read_profile(saved("a.csv", table(stamps=stamps)))
    assert (
        read_profile(
            saved("a.csv", table(stamps=stamps, form="%Y-%m-%d %H:%M%z"))
        ).flow_l_per_h.tolist()
        == FLOWS
    )
    pd.DataFrame({"flow_l_per_h": FLOWS}, stamps).to_parquet("a.parquet")
    assert read_profile("a.parquet").flow_l_per_h.tolist() == FLOWS


@pytest.mark.parametrize(
    ("text", "message", "mend"),
    [
        (
            table().replace("2027-03-12 05:00,12.5\n", ""),
            "line 7: .* gap of 1 h",
            ({"gaps": "zero"}, sum(FLOWS) - 12.5),
        ),
        (table().replace("03:00,0.25", "03:00,-3", 1), 'line 5: "-3" is negative', None),
        (table().replace("00:00,0", "00:00,n/a", 1), 'line 2: "n/a" is not a number', None),
        (table().replace("03:00,0.25", "03:00,", 1), "line 5: an empty cell", None),
        (table().replace("03:00,0.25", "03:00,0,25", 1), "line 5 has 3 cells", None),
        (table().replace("03-13", "02-30"), "line 26: .* not a date", None),
        (table() + "2027-03-14 0x:00,1\n", "line 50: .* not a time stamp", None),
        (table().replace("2027-03-12 05:00", "later"), "line 7: .* not a time stamp", None),
        (table().replace("03:00,0.25", "03:00,#N/A", 1), 'line 5: "#N/A" is not a number', None),
        (
            table(stamps=STAMPS[:24], values=FLOWS[:24], form="%d/%m/%Y %H:%M"),
            "day/month or month/day",
            ({"date_order": "dmy"}, sum(FLOWS[:24])),
        ),
        (
            table(form="day %j at %H:%M"),
            "line 2: .* not a time stamp",
            ({"time_column": "none", "input_step_s": 3600}, sum(FLOWS)),
        ),
        ('"l/h"\n"1"\n""\n"3"\n', "line 3: an empty cell", None),
        ("time,flow\n", "no rows of numbers", None),
        (table("time,flow"), "`unit`", ({"unit": "l/h"}, sum(FLOWS))),
        (
            table("time,V [m3]", values=range(48)),
            '"m3-total" or unit="m3"',
            ({"unit": "m3-total"}, 47_000),
        ),
        (table("time,a l/h,b l/h", values=["1,2"] * 48), "`column`", ({"column": "b"}, 96)),
        ("l/h\n1\n2\n3\n", "input_step_s", ({"input_step_s": 60}, 0.1)),
        (
            "time;l/h\n00:00;480\n01:00;1.200\n",
            "line 3: .* ambiguous",
            ({"decimal": "comma"}, 1680),
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_what_cannot_be_told_is_asked(text, message, mend):
    with pytest.raises(InputError, match=f"^a.csv: .*{message}"):
        read_profile(saved("a.csv", text))
    if mend:
        options, litres = mend
        assert read_profile("a.csv", **options).volume_l == pytest.approx(litres)


@pytest.mark.parametrize(
    ("count", "step_s", "days"), [(8760, 3600, 365), (87600, 360, 365), (35136, 900, 366)]
)
def test_the_count_of_lines_in_a_year_gives_the_step(count, step_s, days):
    profile = read_profile(saved("60DHW002.txt", "    0,0\r\n   12,5\r\n" * (count // 2) + "\x1a"))
    assert (profile.step_s, profile.days, profile.volume_l) == (step_s, days, 6.25 * 24 * days)


def test_a_cut_file_does_not_pass_for_another_step(year):
    write_profile(year, "a.txt")
    Path("a.txt").write_bytes(Path("a.txt").read_bytes()[: 7 * 262800])
    with pytest.raises(InputError, match="525 600 steps, but there are 262 800"):
        read_profile("a.txt")


def test_a_workbook_with_titles_and_a_row_of_units():
    book = openpyxl.Workbook()
    for row in [["Meter 7"], [], [None, "Time", "Flow", "Temp"], [None, None, "l/min", "°C"]]:
        book.active.append(row)
    for stamp in STAMPS:
        book.active.append([None, stamp, 1.234, 45])
    book.create_sheet("About", 0).append(["Remarks only"])
    book.active = 1
    book.save("a.xlsx")
    assert read_profile("a.xlsx").volume_l == pytest.approx(1.234 * 60 * 48)
    book.active["C9"] = -1
    book.save("a.xlsx")
    with pytest.raises(InputError, match=r"line 9: .* negative"):
        read_profile("a.xlsx")


def test_foreign_modelica_tables():
    saved(
        "besmod.txt",
        "#1\ndouble DHWCalc(3,5)\n0 0 0 50 50\n600,0,0.1,50,50 # a draw\n900;0;0;50;50\n",
    )
    besmod = read_profile("besmod.txt")
    assert (besmod.flow_l_per_h.tolist(), besmod.tap_temp_c[2]) == ([0, 0, 360], 50)
    saved("hours.mos", "#1\ndouble tab1(24,2)\n" + "".join(f"{3600 * k} 0.5\n" for k in range(24)))
    with pytest.raises(InputError, match="nominal flow"):
        read_profile("hours.mos")
    assert read_profile("hours.mos", unit="0.1kg/s").volume_l == pytest.approx(180 * 24)


def test_input_past_the_limits_is_refused():
    with Path("big.txt").open("wb") as file:
        file.truncate(500_000_001)
    with pytest.raises(InputError, match="limit of 500 MB"):
        read_profile("big.txt")
    with pytest.raises(InputError, match="limit of 64 000 000 steps"):
        read_profile(saved("a.txt", "#1\ndouble DHWCalc(3,5)\n0 0 0 1 1\n1 0 0 1 1\n9e11 0 0 1 1"))


@pytest.mark.parametrize("name", ["a.xlsx", "a.parquet", "a.txt.gz", "a.csv"])
def test_a_damaged_file_gets_a_message(name):
    Path(name).write_bytes(gzip.compress(bytes(range(256)) * 9)[:-30])
    with pytest.raises(InputError, match=f"^{name}: "):
        read_profile(name)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder, profile = tmp_path_factory.mktemp("samples"), made(days=1, step_s=3600)
    formats = {
        "a.txt": "type9",
        "a.csv": "csv",
        "b.csv": "csv-de",
        "m.txt": "modelica",
        "d": "dhwcalc",
    }
    paths = [
        path for name, f in formats.items() for path in write_profile(profile, folder / name, f)
    ]
    return [(path.name, path.read_text()) for path in paths if path.suffix in (".txt", ".csv")]


@pytest.mark.slow
@settings(max_examples=1500)
@given(st.data())
def test_a_mangled_file_gives_a_result_or_a_message(samples, data):
    name, text = data.draw(st.sampled_from(samples))
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        typed = data.draw(st.sampled_from([*'\n,;.:-"0 e٣²', "", "99999", "1e999"]))
        text = text[:at] + typed + text[at + data.draw(st.sampled_from([0, 1, 9, 9999])) :]
    try:
        path = saved(name, text)
        profile = made(path, days=1) if "log" in name else read_profile(path, input_step_s=3600)
    except InputError as error:
        assert str(error).startswith(name)
    else:
        assert np.isfinite(profile.volume_l)


def test_lines_are_named_in_runs():
    assert lines_text([7]) == "line 7" and lines_text([9, 3, 4, 5]) == "lines 3-5, 9"
    assert lines_text(range(0, 20, 2)) == "lines 0, 2, 4, 6, 8 and 5 more"
