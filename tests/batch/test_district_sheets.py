"""A district's table as a planner's office keeps it."""

import datetime
import re
import shlex
import sys
import unicodedata
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from helpers.files import saved
from helpers.processes import python

from dhw_fmu import InputError, generate_district
from dhw_fmu.batch.building_rows import building_rows
from dhw_fmu.batch.buildings import read_buildings

CASES = Path(__file__).with_name("cases")
GERMAN = {"Gebäude": "name", "typ": "", "WE": "households", "Bewohner": "", "Baujahr": ""}


def cells_of(path, headers=None):
    return [cells for _, cells in building_rows(Path(path), headers or {})]


def workbook(*rows, merged=(), **formats):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, format in formats.items():
        book.active[cell].number_format = format
    for area in merged:
        book.active.merge_cells(area)
    book.save("a.xlsx")
    return "a.xlsx"


def district(cli, table, *options):
    """The outcome, and the sum's litres in one day."""
    outcome = cli("district", table, "-o", "out", "--sum-only", "--set", "days=1", *options)
    assert outcome.status == 0, outcome.err
    return outcome, round(pd.read_csv("out/summary.csv")["volume_l"].iloc[-1])


def names_and_notes(path):
    notes = []
    return [cells["name"] for _, cells in building_rows(Path(path), {}, notes=notes)], " ".join(
        notes
    )


@pytest.mark.parametrize("label", ["Grand Total", "Gesamtergebnis", "Subtotal", "Summe:", "Σ", ""])
def test_a_row_of_totals_is_passed_over_and_named(cli, label):
    text = (CASES / "district-grand-total.csv").read_text().replace("Grand Total", label)
    outcome, litres = district(cli, saved("a.csv", text))
    assert litres == 2000 and "totals of other rows: line 4" in outcome.err
    assert "line 4" in generate_district("a.csv", "out", days=1)[-1]["notes"]


@pytest.mark.parametrize(
    ("rows", "names", "note"),
    [
        ("A,6|B,4|Nord Ergebnis,10|C,5|Süd Ergebnis,5|Gesamtergebnis,15", "ABC", "lines 4, 6-7"),
        ("Total,15|North total,10|A,6|B,4|South total,5|C,5", "ABC", "lines 2-3, 6"),
        ("A,6|B,4|2 houses,10,Summe", "AB", "totals of other rows: line 4"),
        ("A,6|B,4|Mittelwert,5|Summe,10", "AB", "totals of other rows: lines 4-5"),
        ("A,6e0|B,4|Total,10|Summe", "AB", "totals of other rows: lines 4-5"),
        ("A,6|name,households,#|B,4", "AB", ""),
        ("A,6|B,6,total renoviert|C,1", "ABC", ""),
        ("A,6|Total Fitness,1", "ATotal Fitness", "counts as a building"),
        ("A,6|B,4|Razem,10", "ABRazem", "the sum of the rows beside it: line 4"),
        ("North|A,6|B,4", "NorthAB", "only a name counts as a building"),
        ("A,6|B,4|Zwischensumme Nord,10|C,5|Zwischensumme Süd,5|Gesamt,15", "ABC", "lines 4, 6-7"),
        ("A,6|B,4|Alle Gebäude,10", "AB", "totals of other rows: line 4"),
        ("A,6|Alle Neune,4", "AAlle Neune", "counts as a building"),
        ("A,6|B,4|Summe,10|Stand: März", "AB", "footnotes below the total: line 5"),
        ("A,6|,,as of March", "A", "only remarks: line 3"),
    ],
)
def test_words_and_figures_together_tell_a_total_from_a_building(rows, names, note):
    found, said = names_and_notes(saved("a.csv", "name,households,#\n" + rows.replace("|", "\n")))
    assert "".join(found) == names and note in said and bool(note) == bool(said)


@pytest.mark.parametrize(
    ("rows", "noted"),
    [
        ("A,flats,4,300|B,flats,4,|C,flats,2,100", "line 3"),
        ("A,flats,4,|B,office,,|C,flats,,100", "line 3"),
        ("A,flats,4,|B,flats,,100|C,office,1,50", ""),
    ],
)
def test_an_empty_volume_is_named_where_other_rows_have_one(rows, noted):
    table = saved("a.csv", "name,model,households,daily_volume_l\n" + rows.replace("|", "\n"))
    said = names_and_notes(table)[1]
    assert f"own value is used: {noted}." in said if noted else not said


def test_a_total_that_is_not_the_sum_is_refused(cli):
    table = saved("a.csv", "name,households\nA,6\nB,4\nGrand Total,16")
    assert cli("district", table, "-o", "out").refused(
        "line 4", "is 16", "above have 10", "Remove it"
    )
    table = saved("a.csv", "name,households\nA,six\nB,4\nGrand Total,10")
    assert cli("district", table, "-o", "out").refused("line 2", "households must be")


def test_a_merged_cell_counts_for_each_of_its_rows(cli):
    outcome, litres = district(cli, CASES / "district-merged.xlsx")
    assert litres == 7200 and "C2:C4" in outcome.err


def test_merged_titles_headers_headings_and_names_are_layout():
    rows = [["Quarter"], ["name", "Size", None, "#"], [None, "households", "persons"], ["North"]]
    rows += [["A", 2, 5, "new"], [None, None, None, "and a shed"], ["B", 3, 7], ["Total", None, 12]]
    merged = ["A1:D1", "A2:A3", "B2:C2", "D2:D3", "A4:D4", "A5:A6", "B5:B6", "A8:B8"]
    assert cells_of(workbook(*rows, merged=merged)) == [
        {"name": "A", "households": "2", "persons": "5"},
        {"name": "B", "households": "3", "persons": "7"},
    ]


@pytest.mark.parametrize(
    ("area", "message"), [("B2:C2", "B2:C2 are merged across"), ("A2:A3", "its own name")]
)
def test_a_merge_that_leaves_the_values_open_is_refused(area, message):
    rows = [["name", "households", "persons"], ["A", 2, 5], ["B", 3, 7]]
    with pytest.raises(InputError, match=message):
        cells_of(workbook(*rows, merged=[area]))


def test_a_further_sheet_is_named_with_the_options_that_add_it(cli):
    table = CASES / "district-two-sheets.xlsx"
    outcome, litres = district(cli, table)
    advice = shlex.split(re.search(r"give (--sheet .*)\.", outcome.err)[1])
    assert litres == 800 and district(cli, table, *advice)[1] == 6800
    assert generate_district(table, "b", sheet="south", days=1)[0]["households"] == 30
    assert cli("district", table, "-o", "c", "--sheet", "Suth").refused('Did you mean "South"')
    assert cli("district", saved("a.csv", "name\nA"), "-o", "c", "--sheet", "A").refused(
        "no sheets"
    )


@pytest.mark.parametrize("header", ["Remarks", "Bemerkungen", "Notes (planner)"])
def test_a_column_of_remarks_is_passed_over_with_a_note(cli, header):
    outcome, litres = district(cli, saved("a.csv", f"name,{header},households\nA,built 1974,4"))
    assert litres == 800 and f'remarks: column "{header}"' in outcome.err


@pytest.mark.parametrize("more", [(), ("--sum-only",)])
def test_the_sums_supply_flow_is_the_sum_of_the_buildings(cli, more):
    options = ("--format", "csv", "--columns", "supply", "--set", "days=7", "--jobs", 1, *more)
    assert cli("district", CASES / "district-supply.csv", "-o", "out", *options).status == 0
    supply = pd.read_csv("out/sum.csv", comment="#")["supply_flow_l_per_h"]
    assert supply.sum() / 60 == pytest.approx(1680, abs=0.5)


def test_the_year_built_is_not_simulated(cli):
    def year_and_notes(*options):
        outcome, litres = district(
            cli, CASES / "district-year-built.csv", "--format", "csv", *options
        )
        assert litres == 2800
        return pd.read_csv("out/sum.csv", comment="#")["time"][0][:4], outcome.err

    year, said = year_and_notes("--set", "year=2027")
    assert year == "2027" and '"year" is passed over' in said
    year, said = year_and_notes()
    assert year == "1974" and "give --map year= " in said
    assert year_and_notes("--map", "year=", "--year", 2027, "--model", "single-family") == (
        "2027",
        "",
    )


@pytest.mark.parametrize(
    ("cells", "year", "noted"),
    [(("1961", "2021"), None, True), (("ca. 1890", ""), None, True), (("2027",) * 2, 2027, False)],
)
def test_only_one_year_for_all_is_a_calendar_year(cells, year, noted):
    table, notes = saved("a.csv", "name,year\nA,{}\nB,{}".format(*cells)), []
    assert [one.model.year for one in read_buildings(table, {}, notes=notes)] == [year, year]
    assert bool(notes) == noted


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_name_has_the_seed_and_the_files_of_its_composed_form(form):
    table = saved("a.csv", unicodedata.normalize(form, "name\nMühle 1"))
    ((stem, model, _),) = read_buildings(table, {})
    assert (stem, model.seed) == ("Mühle_1", 1988235829)  # as version 1.1 gives


def test_a_tables_own_building_types_are_named_at_once_and_can_be_mapped(cli):
    table = saved("a.csv", "Haus;Typ;WE\nA;EFH;1\nB;Büro;1\nC;efh;2\nD;Garage;1\nE;own.toml;1")
    saved("own.toml", "daily_volume_l = 7")
    headers = ("--map", "Haus=name", "--map", "Typ=model", "--map", "WE=households")
    assert cli("district", table, "-o", "out", *headers).refused('"EFH", "Büro"', "TYPE=PRESET")
    saved("models/Office.toml", "daily_volume_l = 50")
    types = ("--map", "EFH=single-family", "--map", "büro=models/Office.toml", "--map", "Garage=")
    outcome, litres = district(cli, table, *headers, *types)
    assert litres == 657 and "gives their type no model: line 5" in outcome.err
    assert cli("district", table, "-o", "b", *headers, "--map", "EHF=flats").refused('"ehf"')
    assert cli("district", table, "-o", "b", *headers[:2], *types).refused("HEADER=model")


def test_two_volumes_in_a_row_are_refused_until_one_column_is_passed_over(cli):
    table = saved("a.csv", "name,persons,floor_area_m2\nA,3,90")
    assert cli("district", table, "-o", "out").refused("persons and floor_area_m2", "--map HEADER=")
    assert district(cli, table, "--map", "floor_area_m2=")[1] == 120


def test_an_error_cell_is_named_and_no_building_is_made(cli):
    outcome = cli("district", CASES / "district-error-cell.xlsx", "-o", "out")
    assert outcome.refused("cell C3", "#N/A") and not Path("out").exists()
    with pytest.raises(InputError, match=r"cell A2 .* #NV"):
        cells_of(saved("a.csv", "name;households\n#NV;2"))
    with pytest.raises(InputError, match=r"cell B2 .* #NOT CALCULATED"):
        cells_of(workbook(["name", "households"], ["A", "=2*6"]))
    assert cells_of(workbook(["name", "# remark"], ["A", "#DIV/0!"])) == [{"name": "A"}]


def test_a_percent_cell_gives_what_it_shows_to_a_key_in_percent():
    (building,) = read_buildings(CASES / "district-percent.xlsx", {})
    assert building.model.settings["season"]["amplitude_percent"] == 20
    assert building.model.settings["week"]["weekend_ratio_percent"] == 120
    header = ["name", "season.amplitude_percent", "persons", "week.weekend_ratio_percent"]
    expected = [dict(zip(header, ["A", "7.5", "2.5", "120"], strict=True))]
    formats = {"B2": "0.0\\ %", "C2": "0%", "D2": '0" %"'}
    assert cells_of(workbook(header, ["A", 0.075, 2.5, 120], **formats)) == expected
    assert cells_of(saved("a.csv", ";".join(header) + "\nA;7,5 %;250%;120%")) == expected


def test_all_unknown_headers_are_named_at_once_and_can_be_mapped(cli):
    table = CASES / "district-german.xlsx"
    names = ('"Gebäude"', '"Typ"', '"WE"', '"Bewohner"', '"Baujahr"')
    assert cli("district", table, "-o", "out").refused("line 3", "--map HEADER=KEY", *names)
    buildings = read_buildings(table, {"days": 1}, GERMAN)
    assert len(buildings) == 30
    assert (buildings[1].model.name, buildings[1].model.households) == ("Müllerstraße 2", 12)


@pytest.mark.parametrize(
    ("headers", "message"),
    [
        ({}, 'line 2: .*"Gebäude", "WE, gesamt"'),
        ({"Gebaude": "name"}, 'no column "gebaude". Did you mean "Gebäude"'),
        ({"Gebäude": "nmae"}, '"nmae" is no key'),
        ({"Gebäude": "name", "WE, gesamt": "name"}, 'two columns "name"'),
        ({"Gebäude": "", "WE, gesamt": "households"}, 'no column "name" among "Gebäude"'),
    ],
)
def test_a_wrong_mapping_is_named(headers, message):
    with pytest.raises(InputError, match=message):
        cells_of(saved("a.csv", "Quartier\nGebäude;WE, gesamt\nA;2"), headers)


def test_a_date_that_a_spreadsheet_made_of_a_number_is_refused():
    with pytest.raises(InputError, match="persons must be"):
        read_buildings(Path(workbook(["name", "persons"], ["A", datetime.date(2027, 5, 2)])), {})


STRAY = """
import sys, pathlib, dhw_fmu
try:
    dhw_fmu.generate_district(sys.argv[1], "out")
except dhw_fmu.InputError as error:
    print(error)
print(pathlib.Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads its memory from /proc")
def test_a_stray_far_cell_is_named_and_costs_no_memory():
    message, peak_kb = python("-c", STRAY, CASES / "district-stray-cell.xlsx").splitlines()
    assert "Z1048576" in message and int(peak_kb) < 200_000


def test_errors_and_percentages_in_an_opendocument_sheet():
    def sheet(cell):
        text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        rows = [
            text.format("name") + text.format("season.amplitude_percent"),
            text.format("A") + cell,
        ]
        body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        with zipfile.ZipFile("a.ods", "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            archive.writestr("content.xml", f'<table:table table:name="a">{body}</table:table>')
        return "a.ods"

    cell = "<table:table-cell {}><text:p>{}</text:p></table:table-cell>".format
    percent = cell('office:value-type="percentage" office:value="0.205"', "21%")
    assert cells_of(sheet(percent))[0]["season.amplitude_percent"] == "20.5"
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    with pytest.raises(InputError, match="#DIV/0!"):
        cells_of(sheet(cell(error, "#DIV/0!")))
    far = (
        '</table:table-row><table:table-row table:number-rows-repeated="999999"><table:table-cell/>'
    )
    with pytest.raises(InputError, match="999999 rows below"):
        cells_of(sheet(f"{far}</table:table-row><table:table-row>{percent}"))


def test_names_are_not_garbled_by_a_code_page_or_a_stray_byte():
    with pytest.raises(InputError, match="Save it as UTF-8"):
        cells_of(saved("a.csv", "name\n\u0414\u0432\u043e\u0440", "cp1251"))
    assert cells_of(saved("a.csv", "name\nGröße", "cp1252")) == [{"name": "Größe"}]
    Path("a.csv").write_bytes("name,#\nÜbergröße Süd,".encode() + b"\xb5")
    assert cells_of("a.csv") == [{"name": "Übergröße Süd"}]


def test_an_old_workbook_cannot_hide_an_error_or_a_percentage():
    for name, message in (("error-cell", "#N/A"), ("percent", "B2 may be shown in percent")):
        with pytest.raises(InputError, match=message):
            cells_of(CASES / f"district-{name}.xls")
