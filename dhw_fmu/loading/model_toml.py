"""Model files: reads TOML with help for the usual slips, and writes it with its comments kept."""

import datetime
import os
import re
import tomllib
from collections.abc import Mapping, MutableMapping
from functools import cache
from typing import Any

import numpy as np

from ..core.as_text import shown
from ..core.errors import InputError, refusal
from ..core.messages import Message
from ..core.model import Settings
from ..core.numbers import Doubtful, as_setting, typed_number
from ..core.settings.doubts import doubts_in
from . import presets

_SLIPS = (
    (r'"[^"]*\\', Message("In double quotes a backslash is an escape. Write a Windows path in "
     "single quotes, 'C:\\data\\file', or with forward slashes.")),
    (r"=\s*-?[\d.]+,\d",
     Message("Write numbers with a decimal point, not a comma, and without grouping.")),
    (r"(?i)=\s*(true|false|yes|no|wahr|falsch)\s*(#|$)",
     Message("Write true or false, in lower case.")),
    ("[\u201c\u201d\u201e\u2018\u2019]",
     Message('Use straight quotation marks, ", not curly ones.')),
    ("[\u00a0\u202f]", Message("Replace the no-break space by a plain one.")),
    (r"=\s*\[.*;", Message("Separate the values of a list by commas, not semicolons.")),
    (r"=\s*-?\d[\d.]*\s+[^\s#]", Message("Give a bare number: the key's name holds the unit.")),
    (r"=\s*[^\s\"'\[{]", Message('Put text, dates and times in quotes: "07-14".')),
    (r"^[^=\[]*$", Message("Write key = value, or start a comment with #.")),
)  # fmt: skip

_THOUSANDS = re.compile(r"(?<![\w.])[1-9]\d{0,2}\.\d{3}(?![\w.])")


@cache
def preset_settings(name: str) -> Settings:
    """Parsed once, so whoever changes them must take a copy."""
    return parse_toml(presets.text(name))


def parse_toml(text: str) -> Settings:
    try:
        return dict(plain(tomllib.loads(text + "\n")))
    except RecursionError:
        raise refusal("the tables and lists nest too deeply.") from None
    except InputError:
        raise
    except ValueError as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        if not place:
            raise refusal(
                "not valid TOML: {error}. Check that the file is whole.", error=str(error)
            ) from None
        line, reason = text.split("\n")[int(place[1]) - 1], str(error)[: place.start()]
        advice = next((advice for slip, advice in _SLIPS if re.search(slip, line)), f"{reason}.")
        if re.search("overwrite|twice", reason):
            advice = Message("This is given twice. Remove one.")
        raise refusal(
            "line {line}: cannot read {text}. {advice}",
            line=place[1],
            text=shown(line),
            advice=advice,
        ) from None


def doubts_in_toml(text: str) -> dict[str, Doubtful]:
    """The numbers in valid TOML that a German reads as thousands, such as 2.000, by dotted key."""
    return dict(doubts_in(_with_doubts(text))) if _THOUSANDS.search(text) else {}


def _with_doubts(toml: str) -> Settings:
    def number(text: str) -> float:
        return Doubtful(text) if _THOUSANDS.fullmatch(text) else float(text)

    return tomllib.loads(toml + "\n", parse_float=number)


def plain(value: Any, keep_doubts: bool = False) -> Any:
    """Values as JSON could hold them, with keys in lower case."""
    if isinstance(value, Doubtful):
        return value if keep_doubts else as_setting(value)
    if isinstance(value, Mapping):
        lowered = {str(key).lower(): plain(item, keep_doubts) for key, item in value.items()}
        if len(lowered) < len(value):
            raise refusal(
                "a key is given twice, in different case, among {names}.", names=shown(list(value))
            )
        return lowered
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item, keep_doubts) for item in value]
    if isinstance(value, datetime.date | datetime.time | os.PathLike):
        return str(value)
    return value


def parse_value(key: str, text: str) -> Any:
    """A value from --set or a table's cell: TOML, a number with a decimal comma, or bare text.

    A number like 1.500 stays Doubtful, and is settled once the model's size is known.
    """
    text = text.strip()
    if key.rpartition(".")[2] in ("name", "file", "epw_file", "region", "category"):
        return text[1:-1] if re.fullmatch("""(["']).*\\1""", text) else text
    truth = {"true": True, "yes": True, "wahr": True, "false": False, "no": False, "falsch": False}
    if text.lower() in truth and not key.endswith("country"):
        return truth[text.lower()]
    if re.fullmatch(r"[-+]?\d[\d.,\s]*", text) and not re.fullmatch(r"\d+\.\d+\.\d*", text):
        number = typed_number(text)
        return number if isinstance(number, Doubtful) else as_setting(number)
    try:
        return plain(_with_doubts(f"value = {text}")["value"], keep_doubts=True)
    except (ValueError, RecursionError):
        if text[:1] in ("[", "{"):
            raise refusal(
                "cannot read {value}. Write lists as in TOML, with text in quotes.",
                value=shown(text),
            ) from None
        return text


def render_toml(settings: Settings, template: str = "") -> str:
    """`settings` as a model file, with the comments and layout of `template`.

    A key that the template offers in a comment, "# days = 365  # ...", is set in that place, and
    so is a table that it offers, "# [calendar]".
    """
    import tomlkit

    new_keys = settings.keys() - tomllib.loads(template).keys()
    for key in new_keys:
        if isinstance(settings[key], dict):
            template = _with_offered_table(template, key, settings[key])
    top, table, rest = template.partition("\n[")
    for key in new_keys:
        top = re.sub(rf"(?m)^# ({re.escape(key)} = [\w.]+ +)#", r"\1  #", top, count=1)
    document = tomlkit.parse(top + table + rest)
    _update(document, {"format": 1} | settings)
    return re.sub(r"""(?m)^([\w":-]+ = (?:[\d.]+|\[.*\])\n)\[""", r"\1\n[", tomlkit.dumps(document))


def _with_offered_table(template: str, name: str, values: Settings) -> str:
    """Takes the table's heading, and those of its keys that have a value, out of their comments."""

    def taken(block: re.Match[str]) -> str:
        lines = block[0].removeprefix("# ")
        for key in values:
            lines = re.sub(rf"(?m)^# (?={re.escape(key)} =)", "", lines, count=1)
        return lines

    changed = re.sub(rf"(?m)^# \[{re.escape(name)}\].*\n(# (?!\[).*\n)*", taken, template, count=1)
    try:  # a user's own comments may hold anything, and the heading must not capture later keys
        before, after = tomllib.loads(template), tomllib.loads(changed)
    except tomllib.TOMLDecodeError:
        return template
    after.pop(name, None)
    return changed if after == before else template


def _update(table: MutableMapping[str, Any], values: Settings) -> None:
    for key in [key for key in table if key not in values]:
        del table[key]
    for key, value in values.items():
        if isinstance(value, dict) and isinstance(table.get(key), MutableMapping):
            _update(table[key], value)
        elif key not in table or plain(table[key]) != value:
            table[key] = value
