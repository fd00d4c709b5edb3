"""The page's languages, and the package's errors and notes in them."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from ..analysis.language import Language, language_of

CATALOGUES = Path(__file__).with_name("german")


def page_language(code: str) -> Language:
    return language_of(code, CATALOGUES / "page.toml", CATALOGUES / "settings.toml")


def fault(message: str, language: str, **details: Any) -> dict[str, Any]:
    """With the words of the English message, among which the page looks for a field's key."""
    words = re.findall(r"[a-z][\w.:-]*\w", re.sub(r'"[^"]*"', "", message))
    return {"fault": {"message": translated(message, language), "words": words, **details}}


def translated(message: str, code: str) -> str:
    """A message comes with its values in it, so it is matched against the catalogue's {}."""
    if code != "de" or len(message) > 2000:
        return message
    if re.fullmatch(r"-?\d+\.\d+", message):
        return message.replace(".", ",")
    for pattern, german in _patterns():
        if match := pattern.fullmatch(message):
            return german.format(*(translated(part, code) for part in match.groups()))
    return message


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    texts = tomllib.loads((CATALOGUES / "messages.toml").read_text(encoding="utf-8"))
    return [
        (re.compile("(.+?)".join(map(re.escape, english.split("{}")))), german)
        for english, german in texts.items()
    ]
