"""The reading options of a meter's file: as fields, as ReadOptions, and as a command's options."""

import dataclasses
from typing import Any

from ..api.options import READING, ReadOptions
from ..core.as_text import shown
from ..core.errors import refusal
from ..core.flags import flag_name

Answers = list[tuple[str, str]]  # a field of ReadOptions, and what was chosen or typed for it

CHOICE_LABELS = {
    "point": "Point", "comma": "Comma", "start": "The start", "end": "The end", "zero": "No flow",
    "hold": "The last value holds", "dmy": "Day first", "mdy": "Month first", "yes": "Yes",
    "drop": "Leave them out", "keep": "They are real water",
    "none": "No column", "lacking": "Lost data: zero here, left out of a fit",
}  # fmt: skip
# A profile needs a value in each gap, but `fit` does better with none: it leaves those days out.
LACKING = ("gaps", "lacking")


def for_a_profile(answers: Answers) -> Answers:
    return [("gaps", "zero") if tuple(answer) == LACKING else answer for answer in answers]


def for_a_fit(answers: Answers) -> Answers:
    return [answer for answer in answers if tuple(answer) != LACKING]


def fields() -> dict[str, dict[str, Any]]:
    return {
        option: {
            "label": about.label,
            "help": about.hint,
            "flag": flag_name(option),
            "choices": {choice: CHOICE_LABELS.get(choice, choice) for choice in _choices(option)},
        }
        for option, about in READING.items()
    }


def _choices(option: str) -> tuple[str, ...]:
    if getattr(ReadOptions, option) is False:
        return ("yes",)
    own = READING[option].choices
    return (*own, LACKING[1]) if option == LACKING[0] else own


def labels_of(option: str, answer: str) -> tuple[str, str]:
    """The label of a field, and that of an answer in it."""
    return READING[option].label, CHOICE_LABELS.get(answer, answer)


def options(answers: Answers) -> ReadOptions:
    taken = ReadOptions()
    for option, answer in answers:
        if option not in READING:
            raise refusal("There is no setting {name}.", name=shown(option))
        if option == "column":
            taken = dataclasses.replace(taken, column=(*taken.columns, answer))
        else:
            taken = taken.answered(option, answer)
    return taken


def arguments(answers: Answers) -> list[str]:
    taken, words = options(answers), []
    for option, answer in answers:
        value = getattr(taken, option)
        if not isinstance(value, bool):
            words += [flag_name(option), answer]
        elif value:
            words.append(flag_name(option))
    return words
