"""Profiles from a SOURCE, which is a model or a profile file, and into files."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..core.errors import InputError, located, shown
from ..core.model import Model
from ..core.profile import Profile, TapFlow
from ..core.settings.keys import overridden
from ..engines.generation import generate
from ..loading.model_toml import plain
from ..loading.models import PathLike, is_model, model_of, model_with
from ..tables.options import ReadOptions
from ..writing.files import write_files
from .options import WriteOptions
from .reading import read_file
from .registry import rendered

Source = PathLike | Model | Profile

PROFILE_KEYS = ("name", "year", "start_day", "temperatures")


def load_source(
    source: Source, overrides: Mapping[str, Any], options: ReadOptions | None = None
) -> Model | Profile:
    options = options or ReadOptions()
    if isinstance(source, Profile):
        return _with_settings(source, overrides)
    if isinstance(source, Model):
        return model_with(source, overrides) if overrides else source
    if is_model(source):
        return model_with(source, overrides)
    profile = read_file(Path(source), options)
    with located(source):
        return _with_settings(profile, overrides)


def as_profile(source: Model | Profile) -> Profile:
    return source if isinstance(source, Profile) else generate(source)


def _with_settings(profile: Profile, overrides: Mapping[str, Any]) -> Profile:
    """A profile file has no draws to change, but it can be told its dates and temperatures."""
    if not overrides:
        return profile
    for key in overrides:
        if key.lower().partition(".")[0] not in PROFILE_KEYS:
            raise InputError(
                f"{shown(key)} is a setting of models, but this is a finished profile. It takes "
                f"only {', '.join(PROFILE_KEYS)}.KEY."
            )
    own = {"name": profile.name, "year": profile.year, "start_day": profile.start_day}
    settings = overridden({"days": math.ceil(profile.days)}, own | plain(overrides))
    model, temperatures = model_of(settings, ""), settings.get("temperatures", {})
    changes: dict[str, Any] = {key: getattr(model, key) for key in own}
    if "supply_temp_c" in temperatures:
        changes["supply_temp_c"] = model.supply_temp_c
    if temperatures.keys() - {"tap_temp_c", "supply_temp_c"}:
        changes["daily_cold_temp_c"] = model.daily_cold_temp_c
    tap_flows = profile.tap_flows
    if "tap_temp_c" in temperatures:
        tap_flows = (TapFlow(model.categories[0].tap_temp_c, profile.flow_l_per_h),)
    return profile.with_tap_flows(tap_flows, profile.step_s, model=None, **changes)


def read_profile(
    path: PathLike,
    *,
    input_step_s: int | None = None,
    unit: str | None = None,
    column: str | int | None = None,
    decimal: str | None = None,
    stamps: str | None = None,
) -> Profile:
    """Read Type 9, DHWcalc or Task 26 text, a Modelica table, CSV, xlsx or Parquet.

    The options answer what a file leaves open, as the flags of `dhw-fmu convert` do.
    """
    return read_file(Path(path), ReadOptions(input_step_s, unit, column, decimal, stamps))


def write_profile(
    profile: Profile,
    path: PathLike,
    format: str | None = None,
    *,
    columns: Iterable[str] | None = None,
    field: str | None = None,
) -> list[Path]:
    """Write a profile in the format named, or else in that of the ending. Returns the files.

    `columns` adds any of "heat", "temperatures", "supply" and "categories" to the flow;
    `field` is the Fortran field of Type 9, such as "F7.1".
    """
    options = WriteOptions.of(columns, field)
    return write_files(rendered(profile, Path(path), format, options))
