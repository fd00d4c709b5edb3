"""Reads and checks a district's table: one building a row."""

import dataclasses
import hashlib
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError, located, shown
from ..core.model import Model
from ..core.settings.keys import without_rivals
from ..core.units import MAX_SEED
from ..engines.generation import check_feasible
from ..loading import presets
from ..loading.model_toml import parse_value
from ..loading.models import FILE_KEYS, model_with
from ..writing.files import file_stem
from .building_rows import building_rows

_MAX_FAULTS = 10
_check_once = lru_cache(maxsize=256)(check_feasible)  # many rows differ only in their name


class Building(NamedTuple):
    stem: str  # of its files
    model: Model


def read_buildings(
    table: Path, overrides: Mapping[str, Any], headers: Mapping[str, str] | None = None
) -> list[Building]:
    """`overrides` hold for all rows; a row's own cells win over them.

    `headers` maps the table's own headers to keys. An empty key ignores a column.
    """
    buildings: dict[str, Building] = {}
    faults = []
    with located(table):
        for line, cells in building_rows(table, headers or {}):
            try:
                with located(f"{table}: line {line} ({shown(cells.get('name', ''))})"):
                    building = _building(cells, table.parent, overrides)
                    _check_fits(building, buildings)
                buildings[building.stem.casefold()] = building
            except InputError as error:
                faults.append(str(error))
                if len(faults) == _MAX_FAULTS:
                    break
        if faults:
            raise InputError("\n".join(faults))
        if not buildings:
            raise InputError("the table has no buildings. Add one a row, below the header.")
    return list(buildings.values())


def _building(cells: dict[str, str], folder: Path, overrides: Mapping[str, Any]) -> Building:
    if "name" not in cells:
        raise InputError("the building has no name. Give it one.")
    if re.fullmatch(r"(?i)\W*(totals?|sum|summe|gesamt(summe)?|insgesamt)?\W*", cells["name"]):
        raise InputError("this looks like a row of totals, not a building. Remove or rename it.")
    source = cells.pop("model", presets.DEFAULT)
    if Path(source).suffix:
        source = str(folder / source)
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
