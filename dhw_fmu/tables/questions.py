"""What a file leaves open, in a form that a terminal and a page can both ask."""

from collections.abc import Iterable

from ..core.errors import InputError


class OpenQuestion(InputError):
    """`option` is the field of ReadOptions that answers it. `choices` are the likely answers, as
    text for `ReadOptions.answered`; there are none where the answer must be typed."""

    def __init__(self, message: str, option: str = "", choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.option, self.choices = option, tuple(choices)
