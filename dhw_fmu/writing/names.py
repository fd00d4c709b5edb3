"""Keeps users' names text in comments, identifiers and spreadsheets."""

import re
import unicodedata


def one_line(text: str) -> str:
    """Text that cannot break out of a comment or a string."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    return " ".join(printable.split())[:200]


def identifier(text: str) -> str:
    """A name that C, Modelica and EnergyPlus accept."""
    spelt = text.translate({ord(umlaut): plain for umlaut, plain in _UMLAUTS.items()})
    letters = unicodedata.normalize("NFKD", spelt).encode("ascii", "ignore").decode()
    name = re.sub("[^A-Za-z0-9]+", "_", letters).strip("_")[:40]
    return name if name[:1].isalpha() else f"dhw_{name}".rstrip("_")


_UMLAUTS = {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"}


def csv_cell(text: str) -> str:
    """A cell that a spreadsheet shows as text and never runs as a formula."""
    if text.lstrip()[:1] in ("=", "+", "-", "@"):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\t\r\n]', text) else text
