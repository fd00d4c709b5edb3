"""Merged cells and rows of totals in a district's sheet."""

import zipfile
from pathlib import Path

import openpyxl
import pytest

from dhw_fmu.batch.merged_cells import merged_cells
from dhw_fmu.batch.totals import is_total
from dhw_fmu.tables.cells import workbook

SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def merged_xlsx():
    book = openpyxl.Workbook()
    for row in (["A", "x"], ["B"]):
        book.active.append(row)
    book.active.merge_cells("B1:B2")
    book.save("a.xlsx")
    return Path("a.xlsx")


def merged_ods():
    cell = '<table:table-cell office:value-type="string"{}><text:p>{}</text:p></table:table-cell>'
    first = cell.format("", "A") + cell.format(' table:number-rows-spanned="2"', "x")
    second = cell.format("", "B") + "<table:covered-table-cell/>"
    rows = "".join(f"<table:table-row>{row}</table:table-row>" for row in (first, second))
    with zipfile.ZipFile("a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {SPACES}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return Path("a.ods")


@pytest.mark.parametrize("made", [merged_xlsx, merged_ods])
def test_a_merged_cell_is_known_but_counts_once(made):
    path = made()
    (sheet,) = workbook.sheets(path)
    assert merged_cells(path, sheet) == [(range(1, 3), range(1, 2))]
    assert [row[1] for _, row in sheet.rows()] == ["x", ""]


def test_rows_of_totals_are_told_from_names():
    totals = ["Grand Total", "Subtotal", "Gesamtergebnis", "Nord Ergebnis", "Summe:", "North Total"]
    names = ["Mittelstraße 4", "Gesamtschule", "Max-Planck-Haus", "Summerfield"]
    assert list(filter(is_total, totals + names)) == totals
