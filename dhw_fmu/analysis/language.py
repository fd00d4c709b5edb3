"""The languages of the report, and numbers and dates as each writes them."""

import datetime
import tomllib
from functools import cache
from html import escape
from pathlib import Path

from ..core.errors import InputError, shown, suggest
from ..core.messages import Message, Numeral
from ..writing.languages import worded
from ..writing.names import one_line
from ..writing.summary import figure_text

LANGUAGES = ("en", "de")


def as_html(text: str, language: str) -> str:
    """Worded and escaped. A number is never broken over two lines."""
    if isinstance(text, Numeral):
        return worded(text, language).replace(" ", "\u00a0")
    return escape(worded(text, language))


def as_label(text: str, language: str) -> str:
    """Worded, and on one line even if it holds a user's name."""
    return one_line(worded(text, language))


def numeral(value: float | None) -> str:
    """A figure that takes its language's decimal mark."""
    return Message("n/a") if value is None else Numeral(figure_text(value))


def date_text(date: datetime.date) -> Message:
    return Message("{year}-{month:02}-{day:02}", year=date.year, month=date.month, day=date.day)


class Language(str):
    """A language's code, which also words the page's texts."""

    texts: dict[str, str]

    @property
    def code(self) -> str:
        return "".join(self)

    def __call__(self, english: str, *values: object) -> str:
        text = self.texts.get(english, english)
        return text.format(*values) if values else text


@cache
def language_of(code: str, *catalogues: Path) -> Language:
    if code not in LANGUAGES:
        raise InputError(f"there is no language {shown(code)}. {suggest(code, LANGUAGES)}")
    language = Language(code)
    language.texts = {}
    for path in catalogues if code == "de" else ():
        language.texts |= tomllib.loads(path.read_text(encoding="utf-8"))
    return language
