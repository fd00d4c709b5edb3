"""Texts, numbers and dates as each language of the report writes them."""

import datetime
from functools import partial
from html import escape
from typing import Any

from ..core.as_text import figure_text
from ..core.messages import Message, Numeral
from ..writing.languages import worded
from ..writing.names import one_line
from .labels import label_of, quoted_label
from .names import preset_title


def as_html(text: str, language: str) -> str:
    """Worded and escaped. A number is never broken over two lines."""
    if isinstance(text, Numeral):
        return worded(text, language).replace(" ", "\u00a0")
    return escape(worded(text, language, partial(_for_a_reader, language)))


def _for_a_reader(language: str, name: str, value: Any) -> Any:
    """A reader knows a key by its label, and a preset by its title."""
    if name.endswith("key") and label_of(value):
        return quoted_label(value, language)
    return preset_title(value) if name.endswith("preset") else value


def as_label(text: str, language: str) -> str:
    """Worded, and on one line even if it holds a user's name."""
    return one_line(worded(text, language))


def numeral(value: float | None) -> str:
    """A figure that takes its language's decimal mark."""
    return Message("n/a") if value is None else Numeral(figure_text(value))


def date_text(date: datetime.date) -> Message:
    return Message("{year}-{month:02}-{day:02}", year=date.year, month=date.month, day=date.day)


def with_unit(label: str, unit: str) -> Message:
    """A label such as "Volume (l)", whose two parts a table can set apart."""
    return Message("{label} ({unit})", label=label, unit=unit)
