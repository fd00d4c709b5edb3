"""Finds a model's taps: water-use equipment, and water heaters with a use flow of their own."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from ...core.as_text import shown
from ...core.errors import InputError, suggest
from ...core.units import HOUR_S
from .document import Document
from .entry import Entry, folded

HEATERS = ("WaterHeater:Mixed", "WaterHeater:Stratified")  # a heat pump's tank is one of them
CONNECTIONS = "WaterUse:Connections"
L_PER_H = 1000 * HOUR_S  # in one m3/s


class Tap(NamedTuple):
    entry: Entry
    peak_field: str
    schedule_field: str
    multiplier: int  # by which EnergyPlus multiplies the flow
    connections: Entry | None = None

    @property
    def peak_l_per_h(self) -> float:
        """As the object has it now, without the multiplier."""
        return self.entry.number(self.peak_field) * L_PER_H

    @property
    def schedule_name(self) -> str:
        return self.entry.text(self.schedule_field)

    @property
    def target_schedule_name(self) -> str:
        return self.entry.text("target_temperature_schedule_name")

    @property
    def hot_schedule_name(self) -> str:
        """That which gives the hot water's temperature where no loop does."""
        return (self.connections or self.entry).text("hot_water_supply_temperature_schedule_name")

    @property
    def is_on_loop(self) -> bool:
        return bool(self.connections and self.connections.text("inlet_node_name"))


def find_taps(document: Document) -> list[Tap]:
    """EnergyPlus ignores the use flow of a heater on a loop, and multiplies no heater's flow."""
    _check_names(document)
    connections = {
        folded(name): entry for entry in document.all(CONNECTIONS) for name in entry.listed()
    }
    equipment = [
        Tap(
            entry,
            "peak_flow_rate",
            "flow_rate_fraction_schedule_name",
            _multiplier(document, entry.word("zone_name")),
            connections.get(folded(entry.name)),
        )
        for entry in document.all("WaterUse:Equipment")
    ]
    heaters = [
        Tap(entry, "peak_use_flow_rate", "use_flow_rate_fraction_schedule_name", 1)
        for entry in document.all(*HEATERS)
        if not entry.text("use_side_inlet_node_name") and entry.number("peak_use_flow_rate")
    ]
    return equipment + heaters


def _check_names(document: Document) -> None:
    for entry in document.all("WaterUse:Equipment", *HEATERS):
        if not entry.name:
            raise InputError(f"a {entry.kind} has no name. Give it one.")
        if document.find(entry.name, entry.kind) is not entry:
            raise InputError(f"the name of {entry} is used twice. Rename one of them.")
        if any("\n" in text for text in entry.fields.values()):
            raise InputError(f"{entry.kind} {shown(entry.name)} lacks a comma or a semicolon.")


def _multiplier(document: Document, zone_name: str) -> int:
    zone = document.find(zone_name, "Zone")
    if not zone:
        return 1
    multiplier = zone.number("multiplier", 1)
    for group in document.all("ZoneGroup"):
        zones = document.find(group.text("zone_list_name"), "ZoneList")
        if zones and zone_name in map(folded, zones.listed()):
            multiplier *= group.number("zone_list_multiplier", 1)
    return max(1, int(multiplier))


def chosen_taps(taps: list[Tap], patterns: Sequence[str]) -> list[Tap]:
    """A pattern is a name, in which * stands for any text. No pattern chooses every tap."""
    for pattern in patterns:
        if taps and not any(_matches(tap, pattern) for tap in taps):
            advice = suggest(pattern, [tap.entry.name for tap in taps])
            raise InputError(f"no tap is named {shown(pattern)}. {advice}")
    return [tap for tap in taps if any(_matches(tap, pattern) for pattern in patterns or "*")]


def _matches(tap: Tap, pattern: str) -> bool:
    return fnmatchcase(tap.entry.name.lower(), pattern.strip().lower().replace("[", "[[]"))
