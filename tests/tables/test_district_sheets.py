"""A district's table as a planner's office keeps it."""

import datetime
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import python, saved

from dhw_fmu import InputError
from dhw_fmu.batch.building_rows import building_rows
from dhw_fmu.batch.buildings import read_buildings

CASES = Path(__file__).with_name("cases")
GERMAN = {"Gebäude": "name", "typ": "", "WE": "households", "Bewohner": "", "Baujahr": ""}


def cells_of(path, headers=None):
    return [cells for _, cells in building_rows(Path(path), headers or {})]


def workbook(*rows, **formats):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, format in formats.items():
        book.active[cell].number_format = format
    book.save("a.xlsx")
    return "a.xlsx"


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
        ({"Gebäude": "name"}, 'called "WE, gesamt". '),
        ({"Gebaude": "name"}, 'no column "gebaude". Did you mean "Gebäude"'),
        ({"Gebäude": "nmae"}, '"nmae" is no key'),
        ({"Gebäude": "name", "WE, gesamt": "name"}, 'two columns "name"'),
        ({"Gebäude": "", "WE, gesamt": "households"}, "--map HEADER=name"),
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
