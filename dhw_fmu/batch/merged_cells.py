"""The merged cells of a workbook's sheet."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from ..core.errors import InputError
from ..tables.cells.workbook import Sheet

_Corners = tuple[tuple[int, int], tuple[int, int]]  # the first and last row and column, from 0
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Merged(NamedTuple):
    lines: range
    columns: range


def merged_cells(workbook: Path, sheet: Sheet) -> list[Merged]:
    """Calamine gives them only for Excel's formats."""
    areas = sheet.cells.merged_cell_ranges or _in_ods(workbook, sheet.name)
    return [
        Merged(range(top + 1, bottom + 2), range(left, right + 1))
        for (top, left), (bottom, right) in sorted(areas)
    ]


def _in_ods(workbook: Path, name: str) -> list[_Corners]:
    if not zipfile.is_zipfile(workbook):
        return []
    with zipfile.ZipFile(workbook) as archive:
        xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b"-spanned=" not in xml:
        return []
    try:
        sheets = ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table")
        named = (sheet for sheet in sheets if sheet.get(f"{_ODS_TABLE}name") == name)
        return [area for sheet in named for area in _spanned(sheet)]
    except (SyntaxError, ValueError):
        raise InputError("this is not a readable workbook. Save it again as xlsx or CSV.") from None


def _spanned(sheet: ElementTree.Element) -> Iterator[_Corners]:
    def number(element: ElementTree.Element, name: str) -> int:
        return int(element.get(f"{_ODS_TABLE}number-{name}", 1))

    top = 0
    for row in sheet.iter(f"{_ODS_TABLE}table-row"):
        left = 0
        for cell in row:
            height, width = number(cell, "rows-spanned"), number(cell, "columns-spanned")
            if height * width > 1:
                yield (top, left), (top + height - 1, left + width - 1)
            left += number(cell, "columns-repeated")
        top += number(row, "rows-repeated")
