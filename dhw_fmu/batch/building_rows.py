"""The rows of a district's table, as text under the keys that its headers stand for."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ..core.as_text import shown, unmistakable
from ..core.errors import InputError, nearest, suggest
from ..core.settings.declarations import KEYS
from ..tables.cells.layout import ERROR_CELL
from ..tables.cells.table import lines_text, listed
from ..writing.workbook import column_letters
from .sheets import Merged, Sheet, plain, read_sheets
from .totals import VOLUME_KEYS, Cells, without_totals

_KNOWN = ("model", *KEYS[""])
_REMARK = "#"
_REMARK_HEADER = re.compile(
    r"\b(remarks?|notes?|comments?|descriptions?|info|(be|an)merkung(en)?|(be|an)m|kommentare?|"
    r"notiz(en)?|hinweise?|beschreibung|erläuterung(en)?)\b"
)


class BuildingRow(NamedTuple):
    place: str  # its line, for messages
    cells: Cells  # those that are filled


def building_rows(
    table: Path,
    mapping: Mapping[str, str],
    sheet_names: Sequence[str] = (),
    notes: list[str] | None = None,
) -> list[BuildingRow]:
    """`mapping` gives the table's own headers their keys, and its building types their models."""
    notes = [] if notes is None else notes
    mapped = {plain(own): ours.strip() for own, ours in mapping.items()}
    sheets = read_sheets(table, mapped, sheet_names, notes)
    types = _mapped_types(sheets, mapped)
    rows = []
    for sheet in sheets:
        said: list[str] = []
        where = f"sheet {shown(sheet.name)}, " if sheet.name else ""
        try:
            by_line = _buildings_of(sheet, mapped, table.suffix.lower() == ".xls", said)
        except InputError as error:
            raise InputError(f"{where}{error}") from None
        by_line = _with_models(by_line, types, said)
        rows += [BuildingRow(f"{where}line {line}", cells) for line, cells in by_line.items()]
        notes += [f"Sheet {shown(sheet.name)}: {note}" if where else note for note in said]
    return rows


def _buildings_of(
    sheet: Sheet, mapped: Mapping[str, str], is_xls: bool, notes: list[str]
) -> dict[int, Cells]:
    keys, header = _keys(*sheet.header, mapped, notes), sheet.header[1]
    passed_over = _headings(sheet, keys, notes) | _continued_lines(sheet, keys)
    _check_merged(sheet.merged, keys, passed_over, notes)
    rows = [row for row in sheet.rows if row[0] not in passed_over and row[1] != header]
    by_line = {line: dict(_filled_cells(line, cells, keys, is_xls)) for line, cells in rows}
    if remarks := [line for line, cells in by_line.items() if not cells]:
        notes.append(f"Passed over as holding only remarks: {lines_text(remarks)}.")
    by_line = without_totals({k: cells for k, cells in by_line.items() if cells}, dict(rows), notes)
    bare = [line for line, cells in by_line.items() if cells.keys() == {"name"}]
    if 0 < len(bare) < len(by_line):
        notes.append(
            f"A row with only a name counts as a building with the default model: "
            f"{lines_text(bare)}. If it is a heading or a footnote, remove it."
        )
    if lacking := _without_volume({k: cells for k, cells in by_line.items() if k not in bare}):
        notes.append(
            "A cell that sets the volume is empty, though other rows fill it, so the model's own "
            f"value is used: {lines_text(lacking)}. Fill it in if that is not meant."
        )
    return by_line


def _without_volume(by_line: dict[int, Cells]) -> list[int]:
    """The lines that say less of their volume than another one with the same model does."""
    said = {
        line: (cells.get("model"), frozenset(cells.keys() & VOLUME_KEYS))
        for line, cells in by_line.items()
    }
    kinds = set(said.values())
    return [
        line
        for line, (model, keys) in said.items()
        if any(keys < more and (model == other or not keys) for other, more in kinds)
    ]


def _filled_cells(
    line: int, cells: list[str], keys: list[str], is_xls: bool
) -> Iterator[tuple[str, str]]:
    for column, (key, cell) in enumerate(zip_longest(keys, cells, fillvalue="")):
        if not cell or key.startswith(_REMARK):
            continue
        where = f"line {line}: cell {column_letters(column)}{line}"
        if not key:
            raise InputError(
                f"{where} is in a column without header. Clear it or, with decimal commas, "
                "separate the columns by semicolons."
            )
        if ERROR_CELL.fullmatch(cell):
            raise InputError(f"{where} ({key}) holds the error {cell}. Correct it.")
        if is_xls and "_percent" in key and re.fullmatch(r"1|[0-4]\.\d+", cell):
            raise InputError(f"{where} may be shown in percent. Save the workbook as xlsx.")
        if key == "name":  # which gives the seed. A Mac may save ü as u and two dots.
            yield key, unicodedata.normalize("NFC", cell)
        else:
            yield key, _without_percent_sign(key, cell)


def _without_percent_sign(key: str, cell: str) -> str:
    """120% is 120 for a key in percent, and 1.2 for any other number."""
    number = re.fullmatch(r"([-+]?\d+(?:[.,]\d+)?)\s?%", cell)
    if not number:
        return cell
    value = Decimal(number[1].replace(",", ".")) / (1 if "_percent" in key else 100)
    return unmistakable(f"{value.normalize():f}")


def _keys(line: int, cells: list[str], mapped: Mapping[str, str], notes: list[str]) -> list[str]:
    keys = [_key_of(cell, mapped) for cell in cells]
    unknown = [cell for cell, key in zip(cells, keys, strict=True) if key and not _is_key(key)]
    if remarks := [cell for cell in unknown if _REMARK_HEADER.search(plain(cell))]:
        notes.append(f"Passed over as remarks: column {listed(remarks)}.")
        keys = [_REMARK if cell in remarks else key for cell, key in zip(cells, keys, strict=True)]
    if unknown := [cell for cell in unknown if cell not in remarks]:
        hints = (nearest(cell, _KNOWN) for cell in unknown)
        raise InputError(
            f"line {line}: no key of a model is called {listed(unknown, len(unknown))}. Give --map "
            "HEADER=KEY for each, with keys such as name, model, households, persons and "
            "floor_area_m2. An empty KEY, or a # before the header, ignores a column."
            + "".join(f" {hint}" for hint in hints if hint)
        )
    for key in filter(None, keys):
        if keys.count(key) > 1 and not key.startswith(_REMARK):
            raise InputError(f"line {line}: there are two columns {shown(key)}. Remove one.")
    if "name" not in keys:
        raise InputError(f'line {line}: there is no column "name". Add one, or --map HEADER=name.')
    return keys


def _key_of(header: str, mapped: Mapping[str, str]) -> str:
    if plain(header) not in mapped:
        return plain(header).replace(" ", "_")
    key = mapped[plain(header)].lower() or _REMARK
    if not _is_key(key):
        raise InputError(f"--map: {shown(key)} is no key of a model. {suggest(key, _KNOWN)}")
    return key


def _is_key(key: str) -> bool:
    return key.partition(".")[0] in _KNOWN or key.startswith(_REMARK)


def _mapped_types(sheets: list[Sheet], mapped: Mapping[str, str]) -> dict[str, str]:
    """The entries of `mapped` that name no header. Each must be a cell of the column "model"."""
    headers, types = [cell for sheet in sheets for cell in sheet.header[1] if cell], []
    for sheet in sheets:
        for column, header in enumerate(sheet.header[1]):
            if _key_of(header, mapped) == "model":
                types += [cell for _, cells in sheet.rows for cell in cells[column : column + 1]]
    others = {own: ours for own, ours in mapped.items() if own not in map(plain, headers)}
    for own in sorted(others.keys() - set(map(plain, types))):
        if types:
            advice = suggest(own, [*headers, *filter(None, types)])
            raise InputError(f"--map: there is no column or building type {shown(own)}. {advice}")
        advice = suggest(own, headers)
        if not _is_key(others[own].lower() or _REMARK):
            advice = "If it is a building type, also give --map HEADER=model for its column."
        raise InputError(f"--map: there is no column {shown(own)}. {advice}")
    return others


def _with_models(
    by_line: dict[int, Cells], types: Mapping[str, str], notes: list[str]
) -> dict[int, Cells]:
    for cells in by_line.values():
        if (model := types.get(plain(cells.get("model", "")))) is not None:
            # A file that was named on the command line need not lie beside the table.
            cells["model"] = str(Path(model).absolute()) if Path(model).is_file() else model
    if left_out := [line for line, cells in by_line.items() if cells.get("model") == ""]:
        notes.append(f"Left out, as --map gives their type no model: {lines_text(left_out)}.")
    return {line: cells for line, cells in by_line.items() if cells.get("model") != ""}


def _keys_under(area: Merged, keys: list[str]) -> list[str]:
    covered = keys[area.columns.start : area.columns.stop]
    return [key for key in covered if key and not key.startswith(_REMARK)]


def _headings(sheet: Sheet, keys: list[str], notes: list[str]) -> set[int]:
    """The lines whose only cell is merged across several columns."""
    across = {area.lines[0] for area in sheet.merged if len(_keys_under(area, keys)) > 1}
    lines = {line for line, cells in sheet.rows if line in across and sum(map(bool, cells)) == 1}
    if lines:
        notes.append(f"Passed over as a heading, merged across the table: {lines_text(lines)}.")
    return lines


def _continued_lines(sheet: Sheet, keys: list[str]) -> set[int]:
    """Those under a merged name that add nothing but remarks to their building."""
    used = [column for column, key in enumerate(keys) if key and not key.startswith(_REMARK)]
    cells_of, continued = dict(sheet.rows), set()
    for first, *others in (a.lines for a in sheet.merged if _keys_under(a, keys) == ["name"]):
        for line in (line for line in others if line in cells_of and first in cells_of):
            if any(cells_of[line][k] not in ("", cells_of[first][k]) for k in used):
                raise InputError(
                    f"line {line}: its name is merged with that of line {first}, but it has "
                    "values of its own. Give each row its own name."
                )
            continued.add(line)
    return continued


def _check_merged(
    merged: list[Merged], keys: list[str], passed_over: set[int], notes: list[str]
) -> None:
    repeated = []
    for area in merged:
        lines, covered = area.lines, _keys_under(area, keys)
        first, last = (column_letters(area.columns[end]) for end in (0, -1))
        cells = f"{first}{lines[0]}:{last}{lines[-1]}"
        if lines[0] in passed_over or "name" in covered:
            continue
        if len(covered) > 1:
            raise InputError(
                f"line {lines[0]}: the cells {cells} are merged across {listed(covered)}. "
                "Separate them, and give each column its own value."
            )
        if covered and any(line not in passed_over for line in lines[1:]):
            repeated.append(cells)
    if repeated:
        notes.append(
            f"Each row of a merged cell gets its whole value: {listed(repeated)}. If a value is "
            "meant for those buildings together, separate the cells and divide it."
        )
