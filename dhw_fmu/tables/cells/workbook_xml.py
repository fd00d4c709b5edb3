"""Repairs in a workbook's XML what calamine would lose or choke on.

It gives an error cell as an empty one and no cell's format, and it takes memory for every cell up
to the farthest. So errors and percentages become text, and stray cells are taken out.
"""

import io
import re
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np

from ...core.errors import refusal
from ...core.units import Ints

_CELL = re.compile(rb"<((?:\w+:)?)c( [^>]*?)?(?:/>|>(.*?)</\1c>)", re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)<")
_ERROR_OR_FORMULA = re.compile(rb' t="e"|<f[ >]|:f[ >]')
_ADDRESS = re.compile(rb' r="([A-Z]+)(\d+)"')
_ODS_CELL = re.compile(rb"<table:table-cell ([^>]*[^>/])>(.*?)</table:table-cell>", re.DOTALL)
_ODS_FAR_ROWS = re.compile(
    rb'rows-repeated="(\d{6,})"[^>]*>(?:\s*<table:table-cell[^>]*/>)*\s*</table:table-row>'
)
_PERCENT_FORMATS = {"9", "10"}  # built in: 0% and 0.00%
_MAX_EMPTY_CELLS = 2_000_000
_MAX_STRAYS = 100
_FAR_ROWS, _FAR_COLUMNS = 1000, 50


def made_plain(
    archive: zipfile.ZipFile, percent_signs: bool
) -> tuple[bytes | None, dict[str, list[str]]]:
    """The workbook again, or None if it needs no change, and each sheet's stray cells."""
    changed, strays = {}, {}
    if "content.xml" in archive.namelist():
        changed["content.xml"] = _plain_ods(archive.read("content.xml"), percent_signs)
    percent = _percent_styles(archive) if percent_signs else set()
    for name, part in _sheet_parts(archive).items():
        before = archive.read(part)
        xml, strays[name] = _without_strays(_with_text(before, percent))
        if xml != before:
            changed[part] = xml
    if not changed:
        return None, strays
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            copy.writestr(part, changed.get(part) or archive.read(part))
    return content.getvalue(), strays


def _elements(archive: zipfile.ZipFile, part: str, path: str) -> list[dict[str, str]]:
    """The attributes of some elements, without their name spaces."""
    if part not in archive.namelist():
        return []
    found = ElementTree.fromstring(archive.read(part)).iterfind(path)
    return [{key.rpartition("}")[2]: value for key, value in e.items()} for e in found]


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "*")
    targets = {e.get("Id"): "xl/" + re.sub("^/?xl/", "", e.get("Target", "")) for e in links}
    sheets = _elements(archive, "xl/workbook.xml", "{*}sheets/*")
    parts = {sheet.get("name", ""): targets.get(sheet.get("id"), "") for sheet in sheets}
    return {name: part for name, part in parts.items() if part in archive.namelist()}


def _percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    formats = _PERCENT_FORMATS | {
        own.get("numFmtId", "")
        for own in _elements(archive, "xl/styles.xml", "{*}numFmts/*")
        if "%" in re.sub(r'"[^"]*"|[\\_].', "", own.get("formatCode", ""))  # not as mere text
    }
    styles = _elements(archive, "xl/styles.xml", "{*}cellXfs/*")
    return {b"%d" % place for place, style in enumerate(styles) if style.get("numFmtId") in formats}


def _with_text(xml: bytes, percent: set[bytes]) -> bytes:
    def mended(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, content = cell.groups(b"")
        value, style = _VALUE.search(content), re.search(rb' s="(\d+)"', attributes)
        is_number = b" t=" not in attributes or b' t="n"' in attributes
        if b' t="e"' in attributes:
            text = value[1] if value else b"#N/A"
        elif is_number and not value and _ERROR_OR_FORMULA.search(content):
            text = b"#NOT CALCULATED!"
        elif is_number and value and (style[1] if style else b"0") in percent:
            text = _percentage(value[1])
        else:
            return cell[0]
        attributes = re.sub(rb' t="\w+"', b"", attributes) + b' t="str"'
        return b"<%sc%s><%sv>%s</%sv></%sc>" % (prefix, attributes, prefix, text, prefix, prefix)

    marks = (b' t="e"', b"<f>", b"<f ", b":f>")
    return _CELL.sub(mended, xml) if percent or any(mark in xml for mark in marks) else xml


def _percentage(number: bytes) -> bytes:
    """With four decimals or more, so that nobody takes its point for a thousand's."""
    whole, _, decimals = f"{Decimal(f'{float(number):.15g}') * 100:f}".partition(".")
    return f"{whole}.{decimals:0<4}%".encode()


def _plain_ods(xml: bytes, percent_signs: bool) -> bytes:
    def mended(cell: re.Match[bytes]) -> bytes:
        attributes, content = cell.groups()
        value = re.search(rb'office:value="([^"]+)"', attributes)
        if percent_signs and value and b'value-type="percentage"' in attributes:
            content = b"<text:p>%s</text:p>" % _percentage(value[1])
        elif b'value-type="error"' not in attributes:
            return cell[0]
        kept = b" ".join(re.findall(rb'table:number-[\w-]+="\d+"', attributes))
        start = b'<table:table-cell %s office:value-type="string">' % kept
        return start + content + b"</table:table-cell>"

    for empty in _ODS_FAR_ROWS.finditer(xml):
        if b"value-type" in xml[empty.end() : xml.find(b"</table:table>", empty.end())]:
            count = int(empty[1])
            raise refusal("a cell lies {count} rows below the table. Clear it.", count=count)
    return _ODS_CELL.sub(mended, xml)


def _without_strays(xml: bytes) -> tuple[bytes, list[str]]:
    last = _ADDRESS.search(xml, max(0, xml.rfind(b"<c r=")))
    count = xml.count(b"</c>") + xml.count(b":c>")
    # The usual sheet is soon seen to be dense, or small, even with all 26 columns of one letter.
    dense = last and int(last[2]) * 26 < _MAX_EMPTY_CELLS + 26 * count
    if dense and b"<c r=" in xml and not re.search(rb' r="[A-Z][A-Z]', xml):
        return xml, []
    cells = [
        (found[0], _place(found[1]), int(found[2]))
        for cell in _CELL.finditer(xml)
        if cell[3] and (found := _ADDRESS.search(cell[2] or b""))
    ]
    columns, rows = (np.array([cell[k] for cell in cells] or [0]) for k in (1, 2))
    allowed = _MAX_EMPTY_CELLS + 26 * len(cells)
    if columns.max() * rows.max() <= allowed:
        return xml, []
    width, height = _reach(columns, _FAR_COLUMNS), _reach(rows, _FAR_ROWS)
    strays = {address for address, column, row in cells if column > width or row > height}
    if len(strays) > _MAX_STRAYS or width * height > allowed:
        farthest = cells[-1][0][4:-1].decode()
        raise refusal(
            "a sheet has cells scattered as far as {farthest}. Copy the table into a new workbook.",
            farthest=farthest,
        )

    def kept(cell: re.Match[bytes]) -> bytes:
        address = _ADDRESS.search(cell[2] or b"")
        return b"" if address and address[0] in strays else cell[0]

    return _CELL.sub(kept, xml), sorted(address[4:-1].decode() for address in strays)


def _place(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _reach(places: Ints, far: int) -> int:
    """The last row or column before the first long stretch of empty ones."""
    used = np.unique(np.append(places, 0))
    return int(used[np.argmax(np.append(np.diff(used) > far, True))])
