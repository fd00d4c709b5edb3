"""Names of Modelica classes, and the package that a folder belongs to."""

import re
from pathlib import Path

from ..core.errors import refusal

_RESERVED = (
    "algorithm|and|annotation|block|break|class|connect|connector|constant|constrainedby|der|"
    "discrete|each|else|elseif|elsewhen|encapsulated|end|enumeration|equation|expandable|extends|"
    "external|false|final|flow|for|function|if|import|impure|in|initial|inner|input|loop|model|"
    "not|operator|or|outer|output|package|parameter|partial|protected|public|pure|record|"
    "redeclare|replaceable|return|stream|then|true|type|when|while|within|Modelica"
)
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_PACKAGE = re.compile(
    r"\s*(?:within\b\s*(?P<within>[\w.\s]*);)?\s*(?:(?:final|encapsulated|partial)\s+)*"
    r"(?:package|class|model|block)\s+(?P<name>\w+)",
    re.ASCII,
)


def is_class_name(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z]\w*", text, re.ASCII)) and not re.fullmatch(_RESERVED, text)


def enclosing_package(folder: Path) -> str:
    """The full name of the package that this folder stores, such as "House.Loads", or ""."""
    path = folder / "package.mo"
    if not path.is_file():
        return ""
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    if not (head := _PACKAGE.match(_COMMENT.sub(" ", text))):
        raise refusal(
            "{file} does not begin as a Modelica package does. Correct it, or write to "
            "another folder.",
            file=path,
        )
    within = "".join((head["within"] or "").split())
    return f"{within}.{head['name']}" if within else head["name"]
