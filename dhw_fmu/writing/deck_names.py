"""The letters in which a TRNSYS deck can name a file."""

import re
import unicodedata

CODE_PAGE = "cp1252"  # TRNSYS opens files by their name in the Windows code page

# The Russian alphabet in its order, and then letters of its neighbours
_CYRILLIC = dict(
    zip(
        map(chr, range(0x430, 0x450)),
        "a,b,v,g,d,e,zh,z,i,y,k,l,m,n,o,p,r,s,t,u,f,kh,ts,ch,sh,shch,,y,,e,yu,ya".split(","),  # noqa: SIM905
        strict=True,
    )
) | {"\u0451": "e", "\u0454": "ye", "\u0456": "i", "\u0457": "yi", "\u0458": "j"}


def can_be_in_deck(file_name: str) -> bool:
    """In a deck, " ends the name and ! starts a comment. The other signs are barred by Windows."""
    return all(
        sign not in '"!*?<>|:\\' and sign.isprintable() and sign.encode(CODE_PAGE, "ignore")
        for sign in file_name
    )


def spelt_for_deck(name: str) -> str:
    """Spell letters that a deck lacks as Latin ones."""
    return "".join(letter if can_be_in_deck(letter) else _in_latin(letter) for letter in name)


def _in_latin(letter: str) -> str:
    plain = re.match(r"LATIN \w+ LETTER (?:DOTLESS )?(\w)\b", unicodedata.name(letter, ""))
    latin = plain[1].lower() if plain else _CYRILLIC.get(letter.lower(), "_")
    return latin.capitalize() if letter.isupper() else latin
