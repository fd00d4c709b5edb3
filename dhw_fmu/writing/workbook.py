"""Writes xlsx workbooks (ECMA-376, part 1) in memory, with the same bytes each time.

The few parts are written directly, as libraries take some microseconds a cell and a temporary file.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

import numpy as np

from ..core.units import Floats
from .columns import CHUNK_ROWS

MAX_ROWS = 1_048_576
Cell = str | float | None

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="1">'
    '<numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>'
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
# What XML cannot hold is written as _x0007_, and so is the start of such a code.
_CODED = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MAX_TEXT = 32_767


def xlsx_of_rows(rows: Sequence[Sequence[Cell]], sheet: str = "table") -> bytes:
    """One sheet whose first row is the header. Text is never a formula; None is an empty cell."""
    return xlsx_of_sheets({sheet: sheet_of_rows(rows)})


def xlsx_of_sheets(sheets: Mapping[str, Iterable[str]]) -> bytes:
    """`sheets` are named results of `sheet_of_rows` and `sheet_of_columns`."""
    names = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    kinds = dict.fromkeys(names, "worksheet") | {"styles.xml": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>'
        for name, kind in (kinds | {"workbook.xml": "sheet.main"}).items()
    )
    listed = "".join(
        f'<sheet name="{escape(name)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, name in enumerate(sheets, 1)
    )
    parts: dict[str, Iterable[str]] = {
        "[Content_Types].xml": [
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>'
        ],
        "_rels/.rels": [_links({"xl/workbook.xml": "officeDocument"})],
        "xl/workbook.xml": [
            f'<workbook {_MAIN} xmlns:r="{_LINKS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{listed}</sheets></workbook>"
        ],
        "xl/_rels/workbook.xml.rels": [_links(kinds)],
        "xl/styles.xml": [_STYLES],
        **{f"xl/{name}": sheet for name, sheet in zip(names, sheets.values(), strict=True)},
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:  # dated 1980, whenever it is written
                part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
                part.writelines(piece.encode() for piece in pieces)
            archive.getinfo(name).create_system = 0  # the same on every system
    return content.getvalue()


def sheet_of_rows(rows: Sequence[Sequence[Cell]]) -> Iterator[str]:
    body = (_row(number, cells) for number, cells in enumerate(rows, 1))
    return _sheet(body, len(rows), max(map(len, rows)))


def sheet_of_columns(columns: Mapping[str, Floats]) -> Iterator[str]:
    """Long columns under their headers. The first holds serial dates."""
    count = len(next(iter(columns.values())))
    cells = "".join(
        f'<c r="{column_letters(place)}{{0}}"{style}><v>{{{place + 1}}}</v></c>'
        for place, style in enumerate([' s="1"', *[""] * (len(columns) - 1)])
    )
    row = f'<row r="{{0}}">{cells}</row>'.format

    def body() -> Iterator[str]:
        yield _row(1, list(columns))
        for start in range(0, count, CHUNK_ROWS):
            texts = [_numbers(column[start : start + CHUNK_ROWS]) for column in columns.values()]
            yield "".join(map(row, map(str, range(start + 2, count + 2)), *texts))

    return _sheet(body(), count + 1, len(columns))


def _sheet(body: Iterable[str], height: int, width: int) -> Iterator[str]:
    yield (
        f'<worksheet {_MAIN}><dimension ref="A1:{column_letters(width - 1)}{height}"/>'
        '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" '
        'activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols><col min="1" max="{width}" width="21" customWidth="1"/></cols><sheetData>'
    )
    yield from body
    yield "</sheetData></worksheet>"


def _row(number: int, cells: Sequence[Cell]) -> str:
    written = []
    for place, cell in enumerate(cells):
        start = f'<c r="{column_letters(place)}{number}"'
        if isinstance(cell, str):
            text = escape(_CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", cell[:_MAX_TEXT]))
            written.append(f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>')
        elif cell is not None and math.isfinite(cell):
            written.append(f"{start}><v>{_number(float(cell))}</v></c>")
    return f'<row r="{number}">{"".join(written)}</row>'


def _numbers(values: Floats) -> list[str]:
    distinct, which = np.unique(values, return_inverse=True)
    return list(np.array(list(map(_number, distinct.tolist())), object)[which])


def _number(value: float) -> str:
    return f"{value:.16G}"


def column_letters(place: int) -> str:
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def _links(kinds: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'
