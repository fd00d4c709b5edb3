"""Which key of a model each column of a district's table stands for."""

import re
from collections.abc import Mapping

from ..core.as_text import shown
from ..core.errors import InputError, refusal, suggest
from ..core.flags import Flag
from ..core.messages import Message
from ..core.settings.declarations import KEYS
from ..core.settings.keys import VOLUME_KEYS
from ..tables.cells.table import listed
from ..writing.workbook import column_letters
from .sheets import Sheet, plain

_KNOWN = ("model", *KEYS[""])
_SECTIONS = [
    name for name, key in KEYS[""].items() if key.kind not in ("number", "whole", "flag", "text")
]
_REMARK = "#"
_REMARK_HEADER = re.compile(
    r"\b(remarks?|notes?|comments?|descriptions?|info|(be|an)merkung(en)?|(be|an)m|kommentare?|"
    r"notiz(en)?|hinweise?|beschreibung|erläuterung(en)?)\b"
)
_MAP = Flag("map")


def is_used(key: str) -> bool:
    """Whether a column has a header, and is not passed over."""
    return bool(key) and not key.startswith(_REMARK)


def column_keys(sheet: Sheet, mapped: Mapping[str, str], notes: list[str]) -> list[str]:
    """With a mapping, columns that stand for no key are passed over. Without, only remarks are."""
    line, headers = sheet.header
    keys = [_key_of(header, mapped) for header in headers]
    unknown = [place for place, key in enumerate(keys) if key and not _is_key(key)]
    if mapped:
        passed_over = _not_mapped(sheet, keys, mapped)
    else:
        passed_over = [place for place in unknown if _REMARK_HEADER.search(plain(headers[place]))]
    if names := [headers[place] or column_letters(place) for place in passed_over]:
        reason = "not needed" if mapped else "remarks"
        notes.append(f"Passed over as {reason}: column {listed(names, len(names))}.")
    if names := [headers[place] for place in unknown if place not in passed_over]:
        raise refusal(
            "line {line}: no key of a model is called {names}. Give {flag} for each column that "
            "you need, with keys such as name, model, households, persons and floor_area_m2. The "
            "other columns are then passed over.",
            line=line,
            names=listed(names, len(names)),
            flag=Flag("map", "HEADER=KEY"),
        )
    keys = [_REMARK if place in passed_over else key for place, key in enumerate(keys)]
    for key in filter(is_used, keys):
        if keys.count(key) > 1:
            first, second, *_ = (column_letters(k) for k, own in enumerate(keys) if own == key)
            raise InputError(
                f"line {line}: there are two columns {shown(key)}, {first} and {second}. Rename or "
                "remove one."
            )
    notes += _notes_on_unmapped(headers, keys, mapped)
    if "name" not in keys:
        raise refusal(
            'line {line}: there is no column "name" among {names}. Add one, or give {flag}.',
            line=line,
            names=listed(filter(None, headers), len(headers)),
            flag=Flag("map", "HEADER=name"),
        )
    return keys


def _notes_on_unmapped(headers: list[str], keys: list[str], mapped: Mapping[str, str]) -> list[str]:
    """Name the columns that are read beside the mapped ones. "Days" may be a key by chance."""
    names = [
        header
        for header, key in zip(headers, keys, strict=True)
        if is_used(key) and key != "name" and plain(header) not in mapped
    ]
    if not names or not any(mapped.get(plain(header)) for header in headers):
        return []
    note = Message(
        "Also read, as the header is a key of a model: column {names}. {flag} passes one over.",
        names=listed(names, len(names)),
        flag=Flag("map", f"{names[0]}="),
    )
    return [note]


def _not_mapped(sheet: Sheet, keys: list[str], mapped: Mapping[str, str]) -> list[int]:
    """The places of the other columns. One whose header is a key stays, if it can be that key."""
    chosen = {place for place, header in enumerate(sheet.header[1]) if plain(header) in mapped}
    volumes = [place for place in chosen if keys[place] in VOLUME_KEYS]

    def is_other(place: int, key: str) -> bool:
        rows = [cells for _, cells in sheet.rows if any(cells[place : place + 1])]
        if not key:
            return bool(rows)
        if not _is_key(key) or any(keys[other] == key for other in chosen):
            return True
        if key in VOLUME_KEYS:  # of which a row can have only one
            return any(any(cells[other : other + 1]) for cells in rows for other in volumes)
        # A header such as "Occupancy" or "Season" names a section only by chance.
        return key in _SECTIONS and not any(cells[place][0] in "[{" for cells in rows)

    return [
        place
        for place, key in enumerate(keys)
        if place not in chosen and not key.startswith(_REMARK) and is_other(place, key)
    ]


def _key_of(header: str, mapped: Mapping[str, str]) -> str:
    if plain(header) not in mapped:
        return plain(header).replace(" ", "_")
    key = mapped[plain(header)].lower() or _REMARK
    if not _is_key(key):
        raise refusal(
            "{flag}: {key} is no key of a model. {advice}",
            flag=_MAP,
            key=shown(key),
            advice=suggest(key, _KNOWN),
        )
    return key


def _is_key(key: str) -> bool:
    return key in _KNOWN or key.partition(".")[0] in _SECTIONS or key.startswith(_REMARK)


def mapped_types(sheets: list[Sheet], mapped: Mapping[str, str]) -> dict[str, str]:
    """The entries of `mapped` that name no header. Each must be a cell of the column "model"."""
    headers, types = [cell for sheet in sheets for cell in sheet.header[1] if cell], []
    for sheet in sheets:
        for column, header in enumerate(sheet.header[1]):
            if _key_of(header, mapped) == "model":
                types += [cell for _, cells in sheet.rows for cell in cells[column : column + 1]]
    others = {own: ours for own, ours in mapped.items() if own not in map(plain, headers)}
    for own in sorted(others.keys() - set(map(plain, types))):
        if not (types or _is_key(others[own].lower() or _REMARK)):
            raise refusal(
                "{flag}: there is no column {name}. If it is a building type, also give {model} "
                "for its column.",
                flag=_MAP,
                name=shown(own),
                model=Flag("map", "HEADER=model"),
            )
        raise refusal(
            "{flag}: there is no {what} {name}. {advice}",
            flag=_MAP,
            what="column or building type" if types else "column",
            name=shown(own),
            advice=suggest(own, [*headers, *filter(None, types)]),
        )
    return others
