"""The built-in models. Each is a TOML file here, whose first line describes it.

Imports nothing of ours.
"""

from pathlib import Path

DEFAULT = "single-family"
_FOLDER = Path(__file__).parent


class Unnamed(str):
    """The default's name where the user gave none, so that the result can say so."""


UNNAMED = Unnamed(DEFAULT)


def names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def text(name: str) -> str:
    return (_FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def description(name: str) -> str:
    return text(name).partition("\n")[0].removeprefix("# ")
