"""What a file leaves open, in a form that a terminal and a page can both ask."""

from collections.abc import Iterable

from ..core.errors import InputError
from ..core.flags import Flag
from ..core.messages import Message, joined
from .options import CHOICES

DRAWS = Flag("draws", "yes")
HOLD = Message("Give {flag} if each value lasts until the next.", flag=Flag("gaps", "hold"))
WITHOUT_TIMES = Message(
    "If the rows are one step after the other from midnight on, {flag} reads them from 1 January.",
    flag=Flag("time_column", "none"),
)


class OpenQuestion(InputError):
    """`option` is the field of ReadOptions that answers it. `choices` are the likely answers, as
    text for `ReadOptions.answered`; there are none where the answer must be typed."""

    needless = False  # whether the answer is to leave the option out

    def __init__(self, message: str, option: str = "", choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.option, self.choices = option, tuple(choices)
        self.problem = message  # without the advice, for files that have no options


def ask(problem: str, advice: str, choices: Iterable[str] | None = None) -> OpenQuestion:
    """The first flag in `advice` is the option. Without `choices`, the flags give those too."""
    flags = flags_in(advice)
    option = flags[0].option
    if choices is None:
        choices = (flag.answer for flag in flags if flag.option == option and flag.answer)
    question = OpenQuestion(joined([problem, advice], " "), option, choices)
    question.problem = problem
    return question


def ask_to_drop(option: str, reason: str) -> OpenQuestion:
    """The refusal of an option that cannot be followed for this file."""
    question = ask(reason, Message("Leave out {flag}.", flag=Flag(option)))
    question.needless = True
    return question


def give(option: str, *answers: str) -> Message:
    """Advice such as "Give --stamps start or --stamps end.", by default with all the choices."""
    *others, last = (Flag(option, answer) for answer in answers or CHOICES.get(option, ("",)))
    if others:
        return Message("Give {flags} or {flag}.", flags=joined(others), flag=last)
    return Message("Give {flag}.", flag=last)


def flags_in(text: object) -> list[Flag]:
    if isinstance(text, Message):
        return [flag for value in text.values.values() for flag in flags_in(value)]
    return [text] if isinstance(text, Flag) else []
