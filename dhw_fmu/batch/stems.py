"""File names for buildings whose own names a TRNSYS deck cannot hold."""

import re
import unicodedata
import zlib

from ..formats.type9 import can_be_in_deck
from ..writing.files import file_stem
from .buildings import Building

# The Russian alphabet in its order, and then letters of its neighbours
_CYRILLIC = dict(
    zip(
        map(chr, range(0x430, 0x450)),
        "a,b,v,g,d,e,zh,z,i,y,k,l,m,n,o,p,r,s,t,u,f,kh,ts,ch,sh,shch,,y,,e,yu,ya".split(","),  # noqa: SIM905
        strict=True,
    )
) | {"\u0451": "e", "\u0454": "ye", "\u0456": "i", "\u0457": "yi", "\u0458": "j"}


def named_for(format: str, buildings: list[Building]) -> list[Building]:
    """Give the buildings file names that the format can hold. Only a TRNSYS deck limits them."""
    if format.lower() != "type9":
        return buildings
    return [building._replace(stem=_stem_for_deck(building.stem)) for building in buildings]


def _stem_for_deck(stem: str) -> str:
    """Spell letters that a deck lacks as Latin ones. A checksum keeps such names apart."""
    if can_be_in_deck(stem):
        return stem
    latin = "".join(letter if can_be_in_deck(letter) else _in_latin(letter) for letter in stem)
    return f"{file_stem(latin)[:70]}_{zlib.crc32(stem.encode()):08x}"


def _in_latin(letter: str) -> str:
    plain = re.match(r"LATIN \w+ LETTER (?:DOTLESS )?(\w)\b", unicodedata.name(letter, ""))
    latin = plain[1].lower() if plain else _CYRILLIC.get(letter.lower(), "_")
    return latin.capitalize() if letter.isupper() else latin
