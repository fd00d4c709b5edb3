"""Errors, questions and notes in German. Each folder keeps its catalogues, named *.de.toml."""

import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, suggest
from ..core.messages import Catalogue, Wording

PACKAGE = Path(__file__).parent.parent
LANGUAGES = ("en", "de")


def check_language(language: str) -> None:
    if language not in LANGUAGES:
        raise InputError(f"there is no language {shown(language)}. {suggest(language, LANGUAGES)}")


def worded(
    text: str, language: str, reword: Callable[[str, Any], Any] = lambda _name, value: value
) -> str:
    """A Message in "en" or "de". Any other text stays as it is.

    `reword` gets the name and the value of each of the Message's fields, and may return another.
    """
    catalogue, decimal_mark = (german(), ",") if language == "de" else ({}, ".")
    return Wording(catalogue, decimal_mark, reword)(text)


@cache
def german() -> Catalogue:
    templates: dict[str, str] = {}
    for path in sorted(PACKAGE.rglob("*.de.toml")):
        templates |= tomllib.loads(path.read_text(encoding="utf-8"))
    return templates
