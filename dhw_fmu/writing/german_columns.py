"""The German headers of our tables, and the way back from them to the English names."""

import re
from collections.abc import Collection, Iterable

_FLOW_UNITS = {
    "l_per_h": "l/h",
    "l_per_min": "l/min",
    "kg_per_s": "kg/s",
    "m3_per_h": "m³/h",
    "gal_per_min": "gal/min",
}
# A meter's "Volumenstrom" may be heating water, so ours has a name that no meter uses.
_FLOWS = {
    f"flow_{ending}": f"{'Zapfmassenstrom' if 'kg' in unit else 'Zapfvolumenstrom'} [{unit}]"
    for ending, unit in _FLOW_UNITS.items()
}
_HEADERS = {
    "time": "Zeit",
    **_FLOWS,
    "heat_flow_w": "Zapfleistung [W]",
    "circulation_heat_flow_w": "Zirkulationsverlust [W]",
    "tap_temp_c": "Zapftemperatur [°C]",
    "tap_temp_f": "Zapftemperatur [°F]",
    "cold_temp_c": "Kaltwassertemperatur [°C]",
    "cold_temp_f": "Kaltwassertemperatur [°F]",
    **{f"supply_flow_{end}": f"Aus dem Speicher [{unit}]" for end, unit in _FLOW_UNITS.items()},
    # A store's load
    "demand_w": "Bedarf an den Zapfstellen [W]",
    "heater_w": "Heizleistung [W]",
    "content_kwh": "Speicherinhalt [kWh]",
    # The list of a series, and the summary of a district
    "file": "Datei",
    "name": "Name",
    "seed": "Zufallsstartwert (Seed)",
    "households": "Wohneinheiten",
    "persons": "Personen",
    "daily_volume_l": "Tagesvolumen [l]",
    "volume_l": "Volumen [l]",
    "energy_kwh": "Nutzwärme [kWh]",
    "circulation_kwh": "Zirkulationsverlust [kWh]",
    "peak_l_per_h": "Spitzenvolumenstrom [l/h]",
    "peak_kw": "Spitzenleistung [kW]",
    "peak_10min_kw": "Spitzenleistung über 10 min [kW]",
    "peak_60min_kw": "Spitzenleistung über 60 min [kW]",
    "simultaneity_factor": "Gleichzeitigkeitsfaktor",
    "notes": "Hinweise",
    "volume_basis": "Grundlage des Volumens",
    "preset_limits": "Grenzen der Vorlage",
}
_CATEGORY = re.compile(rf"flow_(.*)_({'|'.join(_FLOW_UNITS)})", re.DOTALL)


def _letters(header: str) -> str:
    """Without what only sets words and units apart, as people change that."""
    return re.sub(r" in |[-_\[\]() ]", "", header.lower()).replace("³", "3")


def _spellings(name: str, header: str) -> list[str]:
    """Our headers in both languages, alone and with their unit said once more."""
    unit = header.partition(" [")[2]
    return [header, name, f"{header} {unit}", f"{name} {unit}"]


_NAMES = {
    _letters(spelling): name
    for name, header in _HEADERS.items()
    for spelling in _spellings(name, header)
}


def german_header(name: str) -> str:
    """The header for a column's name. A kind of draw and any other model key keep their names."""
    if category := _CATEGORY.fullmatch(name):
        return f"Zapfart {category[1]} [{_FLOW_UNITS[category[2]]}]"
    return _HEADERS.get(name, name)


def is_summed(name: str) -> bool:
    """Whether a column is a flow of water or heat, which its reader adds up over time."""
    is_water = name.startswith(("flow_", "supply_flow_")) and name.endswith(tuple(_FLOW_UNITS))
    return is_water or (name in _HEADERS and name.endswith("_w"))


def english_names(headers: Collection[str]) -> Iterable[str]:
    """The names behind the German or edited headers of a profile of ours. Any others stay."""
    names = [_NAMES.get(_letters(header), header) for header in headers]
    is_ours = any(name in _FLOWS for name in set(names) - set(headers))
    return names if is_ours else headers
