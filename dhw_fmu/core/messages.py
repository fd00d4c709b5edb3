"""Text for users that remembers how it was put together, so that another language can word it."""

import string
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, Self

from .flags import Flag, Job

Catalogue = Mapping[str, str]


class Numeral(str):
    """A number as text, whose point is a decimal mark."""


class _Counting(string.Formatter):
    """Formats a number by "one|many" as the words that go with it."""

    def format_field(self, value: Any, format_spec: str) -> str:
        one, is_choice, many = format_spec.partition("|")
        if not is_choice:
            return format(value, format_spec)
        return one if value in (1, "1") else many


class Message(str):
    """An English text with its template, which is its identity, and its values.

    "{count} {count:day has|days have}" takes the first words for 1, and else the second.
    A value may be a Message in turn. Whatever else one does with the text gives a plain `str`.
    """

    template: str
    values: dict[str, Any]
    topic = ""  # of a note that is dropped once what it is about has changed

    def __new__(cls, template: str, /, **values: Any) -> Self:
        text = (
            _Counting().format(template, **values) if "|" in template else template.format(**values)
        )
        message = super().__new__(cls, text)
        message.template, message.values = template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values

    def about(self, topic: str) -> Self:
        self.topic = topic
        return self


def not_about(topics: Collection[str], notes: Iterable[str]) -> list[str]:
    return [note for note in notes if getattr(note, "topic", "") not in topics]


def joined(parts: Iterable[object], separator: str = ", ") -> Message:
    """As `str.join`, but each part keeps its identity."""
    values = {f"part{place}": part for place, part in enumerate(parts)}
    between = separator.replace("{", "{{").replace("}", "}}")
    return Message(between.join(f"{{{name}}}" for name in values), **values)


def at(place: object, text: str) -> Message:
    """`text` after a place, such as a file or a line."""
    return Message("{place}: {message}", place=place, message=text)


def message_of(error: BaseException) -> str:
    """An error's text with its identity, which `str(error)` would drop."""
    has_message = len(error.args) == 1 and isinstance(error.args[0], Message)
    return error.args[0] if has_message else str(error)


class Wording(_Counting):
    """Words Messages by a catalogue, which gives each English template another.

    `reword` may show a value in another way, as a form does that has a label for a key. A Flag
    that it leaves is spelt as a command's option.
    """

    def __init__(
        self,
        catalogue: Catalogue,
        decimal_mark: str,
        reword: Callable[[str, Any], Any] = lambda _name, value: value,
    ) -> None:
        self.catalogue, self.decimal_mark, self.reword = catalogue, decimal_mark, reword

    def __call__(self, text: str) -> str:
        if isinstance(text, Message):
            values = {name: self.reword(name, value) for name, value in text.values.items()}
            return self.vformat(self.catalogue.get(text.template, text.template), (), values)
        if isinstance(text, Flag | Job):
            return text.typed
        return text.replace(".", self.decimal_mark) if isinstance(text, Numeral) else text

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            return super().format_field(value, format_spec)
        if isinstance(value, str):
            return format(self(value), format_spec)
        text = format(value, format_spec)
        return self(Numeral(text)) if isinstance(value, float) else text


def as_typed(text: str) -> str:
    """In English, with options spelt as a command takes them: for a terminal, and for files."""
    return Wording({}, ".")(text)
