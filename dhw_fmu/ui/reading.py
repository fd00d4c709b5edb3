"""The reading options of a meter's file: as fields, as ReadOptions, and as a command's options."""

import dataclasses
from typing import Any

from ..core.as_text import shown
from ..core.errors import refusal
from ..core.flags import flag_name
from ..tables.options import CHOICES, ReadOptions

Answers = list[tuple[str, str]]  # a field of ReadOptions, and what was chosen or typed for it

LABELS = {
    "input_step_s": ("Time step of the file", "Such as 6min"),
    "unit": ("Unit", "Of the values, such as l/min, kWh or a meter's count"),
    "column": ("Column", "Several are added up"),
    "decimal": ("Decimal mark", ""),
    "stamps": ("A time stamp marks", "The start or the end of its step"),
    "time_zone": ("Time zone of the stamps", "Such as Europe/Berlin"),
    "gaps": ("Gaps", "What missing rows and empty cells mean"),
    "time_column": ("Column of the time", ""),
    "time_unit": ("Unit of the time", ""),
    "date_order": ("Order in a date", ""),
    "sheet": ("Sheet", ""),
    "where": ("Only rows where", "COLUMN=VALUE"),
    "draws": ("Each row is one draw", ""),
    "outliers": ("Implausible values", ""),
}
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
    described = {}
    for option in dataclasses.fields(ReadOptions):
        label, explanation = LABELS.get(option.name, (option.name, ""))
        choices = ("yes",) if option.default is False else CHOICES.get(option.name, ())
        choices += (LACKING[1],) * (option.name == LACKING[0])
        described[option.name] = {
            "label": label,
            "help": explanation,
            "flag": flag_name(option.name),
            "choices": {choice: CHOICE_LABELS.get(choice, choice) for choice in choices},
        }
    return described


def labels_of(option: str, answer: str) -> tuple[str, str]:
    """The label of a field, and that of an answer in it."""
    return LABELS[option][0], CHOICE_LABELS.get(answer, answer)


def options(answers: Answers) -> ReadOptions:
    taken = ReadOptions()
    for option, answer in answers:
        if option not in fields():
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
        words += (
            [flag_name(option)] * value if isinstance(value, bool) else [flag_name(option), answer]
        )
    return words
