"""Reads and checks a district's table: one building a row."""

import dataclasses
import hashlib
import os
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..core.as_text import shown
from ..core.errors import InputError, located, nearest
from ..core.messages import joined, message_of
from ..core.model import Model
from ..core.settings.keys import VOLUME_KEYS, without_rivals
from ..core.units import MAX_SEED
from ..engines.generation import check_feasible
from ..loading import presets
from ..loading.model_toml import parse_value
from ..loading.models import FILE_KEYS, model_with
from ..tables.cells.table import listed
from ..writing.files import file_stem
from .building_rows import BuildingRow, building_rows
from .totals import Cells

_MAX_FAULTS = 10
_MODEL_SUFFIXES = (".toml", ".ini", ".txt")
_FIRST_LIKELY_YEAR = 2020  # of a simulation; an earlier one is more likely the year built
_check_once = lru_cache(maxsize=256)(check_feasible)  # many rows differ only in their name


class Building(NamedTuple):
    stem: str  # of its files
    model: Model


def read_buildings(
    table: Path,
    overrides: Mapping[str, Any],
    mapping: Mapping[str, str] | None = None,
    *,
    sheets: Sequence[str] = (),
    model: str = presets.DEFAULT,
    notes: list[str] | None = None,
) -> list[Building]:
    """`overrides` hold for all rows, and `model` for those without one. A row's own cells win.

    `mapping` gives the table's own headers their keys, and its building types their models. What
    was passed over or assumed is added to `notes`.
    """
    buildings: dict[str, Building] = {}
    faults, notes = [], [] if notes is None else notes
    with located(table):
        rows = building_rows(table, mapping or {}, sheets, notes)
        _check_types(rows, table.parent)
        unused = {"year"} if _is_year_built(rows, overrides.get("year"), notes) else set()
        for place, cells in rows:
            try:
                with located(f"{table}: {place} ({shown(cells.get('name', ''))})"):
                    used = {key: cell for key, cell in cells.items() if key not in unused}
                    building = _building(used, table.parent, model, overrides)
                    _check_fits(building, buildings)
                buildings[building.stem.casefold()] = building
            except InputError as error:
                faults.append(message_of(error))
                if len(faults) == _MAX_FAULTS:
                    break
        if faults:
            raise InputError(joined(faults, "\n"))
        if not buildings:
            raise InputError("the table has no buildings. Add one a row, below the header.")
    return list(buildings.values())


def _check_types(rows: list[BuildingRow], folder: Path) -> None:
    """Names all at once the cells of the column "model" that are neither preset nor file."""
    places = {cells["model"]: place for place, cells in reversed(rows) if "model" in cells}
    unknown = [
        model
        for model in dict.fromkeys(cells["model"] for _, cells in rows if "model" in cells)
        if model.lower() not in presets.names()
        and not model.lower().endswith(_MODEL_SUFFIXES)
        and not os.path.isfile(_source(model, folder))
    ]
    if unknown:
        hints = (nearest(model, presets.names()) for model in unknown)
        raise InputError(
            f"{places[unknown[0]]}: no preset or file is called {listed(unknown, 20)}. Give --map "
            f'TYPE=PRESET for each, such as --map "{unknown[0]}=flats". "dhw-fmu presets" lists '
            "the presets. An empty PRESET leaves those buildings out."
            + "".join(f" {hint}" for hint in dict.fromkeys(hints) if hint)
        )


def _source(model: str, folder: Path) -> str:
    return str(folder / model) if Path(model).suffix else model


def _is_year_built(rows: list[BuildingRow], asked: object, notes: list[str]) -> bool:
    """Whether the column "year" cannot be the calendar year, which all buildings share."""
    years = {cells["year"] for _, cells in rows if "year" in cells}
    if not years or years == {str(asked)}:
        return False
    cell = years.pop()
    year = int(cell) if cell.isdecimal() and len(cell) == 4 and not years else 0
    if year < (_FIRST_LIKELY_YEAR if asked else 1900):
        advice = "" if asked else " Give --year for the calendar year."
        notes.append(f'The column "year" is passed over, as it seems to be the year built.{advice}')
        return True
    if asked or year < _FIRST_LIKELY_YEAR:
        notes.append(
            f'The column "year" sets the calendar year to {year}. If it is the year built, give '
            "--map year= to pass it over."
        )
    return False


def _building(cells: Cells, folder: Path, model: str, overrides: Mapping[str, Any]) -> Building:
    if "name" not in cells:
        raise InputError("the building has no name. Give it one.")
    if len(volumes := [key for key in VOLUME_KEYS if key in cells]) > 1:
        raise InputError(
            f"{' and '.join(volumes)} each set the volume. Keep one of these cells, or pass over "
            "a column with --map HEADER= and no key."
        )
    source = _source(cells.pop("model"), folder) if "model" in cells else model
    own = {key: parse_value(key, cell) for key, cell in cells.items()}
    for key in own.keys() & map(".".join, FILE_KEYS):  # paths in the table start at the table
        own[key] = str(folder / own[key])
    base = model_with(source, without_rivals(overrides, own) | own)
    _check_once(base)
    if "seed" not in own:
        # From the name, not the row's place, so that adding a row leaves the others as they were.
        digest = hashlib.sha256(f"{base.seed} {base.name}".encode()).digest()
        seed = int.from_bytes(digest[:4]) & MAX_SEED
        base = dataclasses.replace(base, seed=seed, settings=base.settings | {"seed": seed})
    return Building(file_stem(base.name), base)


def _check_fits(building: Building, others: dict[str, Building]) -> None:
    if twin := others.get(building.stem.casefold()):
        raise InputError(f"its files would be those of {shown(twin.model.name)}. Rename one.")
    first = next(iter(others.values()), building).model
    for key in ("year", "start_day", "days", "step_s"):
        if getattr(building.model, key) != getattr(first, key):
            raise InputError(
                f"{key} is {getattr(building.model, key)}, but {getattr(first, key)} for "
                f"{shown(first.name)}. Give all buildings the same, with --set {key}=..."
            )
