"""File names for buildings whose own names a TRNSYS deck cannot hold."""

import zlib

from ..writing.deck_names import can_be_in_deck, spelt_for_deck
from ..writing.files import file_stem
from .buildings import Building


def named_for(format: str, buildings: list[Building]) -> list[Building]:
    """Give the buildings file names that the format can hold. Only a TRNSYS deck limits them."""
    if format.lower() != "type9":
        return buildings
    return [building._replace(stem=_stem_for_deck(building.stem)) for building in buildings]


def _stem_for_deck(stem: str) -> str:
    """Spell letters that a deck lacks as Latin ones. A checksum keeps such names apart."""
    if can_be_in_deck(stem):
        return stem
    return f"{file_stem(spelt_for_deck(stem))[:70]}_{zlib.crc32(stem.encode()):08x}"
