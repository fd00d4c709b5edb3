"""Reads and checks a district's table: one building a row."""

import dataclasses
import hashlib
import math
import os
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..core.as_text import amount, shown
from ..core.errors import InputError, located, nearest, refusal
from ..core.flags import Flag, Job
from ..core.messages import Message, joined, message_of
from ..core.model import Model
from ..core.settings.declarations import HOUSEHOLD_L
from ..core.settings.keys import VOLUME_KEYS, without_rivals
from ..core.units import MAX_SEED
from ..engines.generation import check_feasible
from ..loading import presets
from ..loading.model_toml import parse_value
from ..loading.models import FILE_KEYS, model_with
from ..loading.notes import NO_MODEL_NAMED
from ..tables.cells.table import listed
from ..writing.files import file_stem
from .building_rows import BuildingRow, building_rows
from .totals import Cells

_NO_MODEL = joined(
    [NO_MODEL_NAMED, Message("Give {flag}, or a column model, for these:", flag=Flag("model"))], " "
)
_MAX_FAULTS = 10
_MODEL_SUFFIXES = (".toml", ".ini", ".txt")
_FIRST_LIKELY_YEAR = 2020  # of a simulation; an earlier one is more likely the year built
_OWN_USE_KEYS = ("persons", "daily_volume_l", "yearly_energy_kwh")  # which need no flats
_check_once = lru_cache(maxsize=256)(check_feasible)  # many rows differ only in their name


class Building(NamedTuple):
    stem: str  # of its files
    model: Model
    households: int  # as the table has them. With 0, the model draws as one household.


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
    doubts: dict[str, list[str]] = {}
    faults, notes = [], [] if notes is None else notes
    with located(table):
        rows = building_rows(table, mapping or {}, sheets, notes)
        _check_types(rows, table.parent)
        unused = {"year"} if _is_year_built(rows, overrides.get("year"), notes) else set()
        for place, cells in rows:
            try:
                with located(f"{table}: {place} ({shown(cells.get('name', ''))})"):
                    used = {key: cell for key, cell in cells.items() if key not in unused}
                    building = _building(used, table.parent, str(model), overrides)
                    _check_fits(building, buildings)
                buildings[building.stem.casefold()] = building
                if doubt := _doubt_on_size(cells, building.model):
                    doubts.setdefault(doubt, []).append(building.model.name)
                if "model" not in cells and isinstance(model, presets.Unnamed):
                    doubts.setdefault(_NO_MODEL, []).append(building.model.name)
            except InputError as error:
                faults.append(message_of(error))
                if len(faults) == _MAX_FAULTS:
                    break
        if faults:
            raise InputError(joined(faults, "\n"))
        if not buildings:
            raise InputError("the table has no buildings. Add one a row, below the header.")
    notes += [joined([doubt, f"{listed(names)}."], " ") for doubt, names in doubts.items()]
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
        problem = Message(
            "{place}: no preset or file is called {names}. Give {flag} for each, such as "
            "{example}. {job} lists the presets. An empty PRESET leaves those buildings out.",
            place=places[unknown[0]],
            names=listed(unknown, 20),
            flag=Flag("map", "TYPE=PRESET"),
            example=Flag("map", f"{unknown[0]}=flats"),
            job=Job("presets", "presets"),
        )
        raise InputError(joined([problem, *filter(None, dict.fromkeys(hints))], " "))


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
        note = 'The column "year" is passed over, as it seems to be the year built.'
        advice = Message("Give {flag} for the calendar year.", flag=Flag("year"))
        notes.append(note if asked else joined([note, advice], " "))
        return True
    if asked or year < _FIRST_LIKELY_YEAR:
        note = Message(
            'The column "year" sets the calendar year to {year}. If it is the year built, give '
            "{flag} to pass it over.",
            year=year,
            flag=Flag("map", "year="),
        )
        notes.append(note)
    return False


def _building(cells: Cells, folder: Path, model: str, overrides: Mapping[str, Any]) -> Building:
    if "name" not in cells:
        raise InputError("the building has no name. Give it one.")
    if len(volumes := [key for key in VOLUME_KEYS if key in cells]) > 1:
        raise refusal(
            "{keys} each set the volume. Keep one of these cells, or pass over a column with "
            "{flag}.",
            keys=" and ".join(volumes),
            flag=Flag("map", "HEADER="),
        )
    source = _source(cells.pop("model"), folder) if "model" in cells else model
    own = {key: parse_value(key, cell) for key, cell in cells.items()}
    for key in own.keys() & map(".".join, FILE_KEYS):  # paths in the table start at the table
        own[key] = str(folder / own[key])
    if isinstance(own.get("households"), str):
        flats = shown(cells["households"])
        raise InputError(f"households must be a whole number, not {flats}. Write 0 for no flats.")
    if has_no_flats := _is_zero(own.get("households")):
        own = _without_flats(own, model_with(source, overrides).has_dwellings)
    base = model_with(source, without_rivals(overrides, own) | own)
    _check_size(base)
    if "seed" not in own:
        # From the name, not the row's place, so that adding a row leaves the others as they were.
        digest = hashlib.sha256(f"{base.seed} {base.name}".encode()).digest()
        seed = int.from_bytes(digest[:4]) & MAX_SEED
        base = dataclasses.replace(base, seed=seed, settings=base.settings | {"seed": seed})
    return Building(file_stem(base.name), base, 0 if has_no_flats else base.households)


def _is_zero(value: object) -> bool:
    return value == 0 and value is not False


def _without_flats(own: dict[str, Any], has_dwellings: bool) -> dict[str, Any]:
    """A row with 0 flats draws as one household. A dwelling then needs a volume of its own."""
    own = own | {"households": 1}
    if _is_zero(own.get("floor_area_m2")):  # that of its flats
        del own["floor_area_m2"]
    if not has_dwellings or any(own.get(key) for key in _OWN_USE_KEYS):
        return own
    dry = {key: value for key, value in own.items() if key not in VOLUME_KEYS}
    no_circulation = {} if "circulation.loss_w" in own else {"circulation": None}
    return dry | {"daily_volume_l": 0} | no_circulation


def _check_size(model: Model) -> None:
    """Refuse a building that cannot be made, and name `households` if more of them would do."""
    try:
        _check_once(model)
    except InputError:
        enough = math.ceil(model.daily_volume_l / HOUSEHOLD_L)
        if model.households >= enough or not _is_feasible(model, enough):
            raise
        raise refusal(
            "{litres} l/day are too much for {count}. Give the number of flats as households, in a "
            "column of that name or with {flag}.",
            litres=amount(model.daily_volume_l),
            count="one household" if model.households == 1 else f"{model.households} households",
            flag=Flag("map", "HEADER=households"),
        ) from None


def _is_feasible(model: Model, households: int) -> bool:
    try:
        _check_once(
            model_with(model, {"households": households, "daily_volume_l": model.daily_volume_l})
        )
    except InputError:
        return False
    return True


def _doubt_on_size(cells: Cells, model: Model) -> str | None:
    """The start of a note that the names of such buildings follow."""
    if "households" in cells and _is_zero(parse_value("households", cells["households"])):
        if not model.daily_volume_l:
            return "These have 0 flats and no volume of their own, and so draw no water:"
        if model.volume_rule.key not in cells:
            return "These have 0 flats but are no dwellings, and so take their model's volume:"
    elif not model.daily_volume_l and model.volume_rule.key in cells:
        return f"These draw no water, as {model.volume_rule.key} is 0. Clear it if it is unknown:"
    named_keys = (key for note in model.notes for key in getattr(note, "values", {}).values())
    is_large = model.daily_volume_l > HOUSEHOLD_L or model.volume_rule.key == "floor_area_m2"
    if model.households == 1 and is_large and "households" in named_keys:
        return "The size of these does not fit one household. Give their flats as households:"
    return None


def _check_fits(building: Building, others: dict[str, Building]) -> None:
    if twin := others.get(building.stem.casefold()):
        raise InputError(f"its files would be those of {shown(twin.model.name)}. Rename one.")
    first = next(iter(others.values()), building).model
    for key in ("year", "start_day", "days", "step_s"):
        if getattr(building.model, key) != getattr(first, key):
            raise refusal(
                "{key} is {own}, but {other} for {name}. Give all buildings the same, with {flag}.",
                key=key,
                own=getattr(building.model, key),
                other=getattr(first, key),
                name=shown(first.name),
                flag=Flag("set", f"{key}=..."),
            )
