"""An option or a command that a message names. Python and the terminal spell them differently."""

import re


class Flag(str):
    """As a text it is Python's keyword, unit="l". `typed` is the command's option, --unit l.

    `option` is the keyword's name, and `answer` is its value as it would be typed, or empty. Hand a
    Flag to a Message as a value, since an f-string would leave only Python's spelling.
    """

    option: str
    answer: str

    def __new__(cls, option: str, answer: str = "") -> "Flag":
        flag = super().__new__(cls, _as_keyword(option, answer))
        flag.option, flag.answer = option, answer
        return flag

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.option, self.answer

    @property
    def typed(self) -> str:
        name = flag_name(self.option)
        if not self.answer or self.option in _SWITCHES:
            return name
        signs = r"[\w./+=-]*" if self.option in _PAIRS else r"[\w./+-]*"
        is_bare = re.fullmatch(signs, self.answer)
        return f"{name} {self.answer}" if is_bare else f'{name} "{self.answer}"'


_SWITCHES = ("draws", "force", "curve")
_PAIRS = ("set", "map")  # whose answer is KEY=VALUE


def flag_name(option: str) -> str:
    """The command's option for a keyword. A step has no unit in its name, as it takes 6min."""
    return "--" + re.sub("step_s$", "step", option).replace("_", "-")


def _as_keyword(option: str, answer: str) -> str:
    if not answer:
        return f"`{option}`"
    if option in _SWITCHES:
        return f"{option}=True"
    if option not in _PAIRS:
        return f"{option}={_literal(answer)}"
    key, _, value = answer.rpartition("=")
    if option == "map":
        return f'map={{"{key}": "{value}"}}'
    literal = _literal(value) if value else "None"
    return f'set={{"{key}": {literal}}}' if "." in key else f"{key}={literal}"


def _literal(answer: str) -> str:
    is_number = re.fullmatch(r"0|[1-9]\d*(\.\d+)?|N|\.\.\.", answer)
    return answer if is_number else f'"{answer}"'


class Job(str):
    """A command that a message names. As a text it is the function, build_fmu()."""

    command: str
    function: str

    def __new__(cls, command: str, function: str) -> "Job":
        job = super().__new__(cls, f"{function}()")
        job.command, job.function = command, function
        return job

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.command, self.function

    @property
    def typed(self) -> str:
        return f'"dhw-fmu {self.command}"'
