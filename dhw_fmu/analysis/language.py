"""English and German. A catalogue is a TOML file that gives each English text its German."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError, shown, suggest

LANGUAGES = ("en", "de")
REPORT_CATALOGUE = Path(__file__).with_name("german.toml")


class Language(NamedTuple):
    code: str
    texts: dict[str, str]

    def __call__(self, english: str, *values: object) -> str:
        """The text, with `values` in place of its {}. One without a translation stays English."""
        text = self.texts.get(english, english)
        return text.format(*values) if values else text

    def number(self, text: str) -> str:
        """A written number with this language's decimal mark, and never broken over two lines."""
        return text.replace(".", "," if self.code == "de" else ".").replace(" ", "\u00a0")


ENGLISH = Language("en", {})


@cache
def language_of(code: str, *more_catalogues: Path) -> Language:
    if code not in LANGUAGES:
        raise InputError(f"there is no language {shown(code)}. {suggest(code, LANGUAGES)}")
    texts: dict[str, str] = {}
    for path in (REPORT_CATALOGUE, *more_catalogues) if code == "de" else ():
        texts |= tomllib.loads(path.read_text(encoding="utf-8"))
    return Language(code, texts)
