"""Sizing from Python."""

from collections.abc import Iterable
from typing import Any

from ..formats.sources import Source, load_source
from .brief import Brief
from .sizing import figures, sizing


def size_store(
    source: Source,
    *,
    heater_power_w: float | None = None,
    volume_l: float | None = None,
    usable_percent: float = Brief.usable_percent,
    blocked: str | Iterable[str] | None = None,
    seeds: int | None = None,
    curve: bool = False,
    set_temp_c: float = Brief.set_temp_c,
    band_k: float = Brief.band_k,
    ambient_temp_c: float = Brief.ambient_temp_c,
    loss_w: float | None = None,
    **overrides: Any,
) -> dict[str, Any]:
    """Find the store for a heater, or the heater for a store, as `dhw-fmu store-size` does.

    With both sizes, it counts the years in which they are enough. With neither, it proposes both.

    Args:
        source: A Model, a Profile, a preset's name, or the path of a model or profile file.
        heater_power_w, volume_l: The heat output of the heater, and the store's whole volume.
        usable_percent: The share of the store that gives hot water.
        blocked: Times of day in which the heater may not run, such as "17:00-21:00".
        seeds: How many random years are simulated, from the model's seed on; 30.
        curve: Whether to add the store volume for a range of heaters.
        set_temp_c, band_k: The heater stops at this temperature, and starts that much lower.
        ambient_temp_c, loss_w: The room's temperature, or else the standing loss itself.
        **overrides: Keys of the model, as for `load_model`. The circulation is the model's.

    Returns:
        The keys of `store-size --json`, and the warnings as `notes`. Build from `design_volume_l`
        and `design_heater_power_w`; `volume_l` and `heater_power_w` are those of an ideal store.

    >>> size = size_store("flats", households=6, heater_power_w=8000, days=60)
    >>> size["design_volume_l"] > size["volume_l"], size["enough_years"], size["years"]
    (True, 30, 30)
    """
    brief = Brief(
        heater_power_w=heater_power_w,
        volume_l=volume_l,
        usable_percent=usable_percent,
        blocked=(blocked,) if blocked and isinstance(blocked, str) else tuple(blocked or ()),
        set_temp_c=set_temp_c,
        band_k=band_k,
        ambient_temp_c=ambient_temp_c,
        loss_w=loss_w,
        seeds=seeds,
    )
    result = sizing(load_source(source, overrides), brief, curve)
    return figures(result) | {"notes": [str(note) for note in result.notes]}
