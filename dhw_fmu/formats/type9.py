"""TRNSYS Type 9: fixed-width text, and the deck block that reads it."""

import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.as_text import shown, step_text
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import HOUR_S, Floats, Ints
from ..writing.columns import carried
from ..writing.deck_names import CODE_PAGE, can_be_in_deck
from ..writing.files import Files, beside
from ..writing.names import one_line
from ..writing.summary import summary
from .companion import temperature_comments, timing_comment
from .options import WriteOptions
from .output_units import OutputUnit

DECK_ENDING = "_type9.dck"
_BARE = "flow_l_per_h"  # the one column that needs no header
_USUAL_WIDTH = 6
_ALWAYS_FITS_L_PER_H = 99_998  # in F6.0 and F7.1, also with a carried remainder
_LOGICAL_UNIT = 90
_MAX_COLUMNS = 98
_CHUNK_ROWS = 1_000_000
_USUAL_COMMENTS = 3  # on the tap, the cold water and the supply
_ONLY_FOR_US = "* You need not paste the rest. dhw-fmu reads each day's temperatures from it."


class Field(NamedTuple):
    """A Fortran field such as F7.1, and its values in units of its last decimal."""

    width: int
    decimals: int
    units: Ints

    @classmethod
    def holding(cls, units: Ints, width: int, decimals: int, gap: int = 0) -> "Field":
        """At least `width` wide, and wide enough for every value and `gap` blanks."""
        digits = max(len(str(int(units.max()))), decimals + 1)
        return cls(max(width, digits + bool(decimals) + gap), decimals, units)

    def __str__(self) -> str:
        return f"F{self.width}.{self.decimals}"


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    series = options.series(profile, default=())
    fields = [
        flow_field(profile, options.field)
        if name == _BARE
        else _other_field(name, values, options.unit)
        for name, values in series.items()
    ]
    names = [options.unit.one_word(name) for name in series]
    header = [" ".join(names).encode() + b"\n"] if names != [_BARE] else []
    deck = _deck(profile, path.name, names, fields, options.unit)
    return {
        path: (chunk for part in (header, fixed_width(fields)) for chunk in part),
        beside(path, DECK_ENDING): [deck.encode(CODE_PAGE, errors="replace")],
    }


def check(model: Model, path: Path, options: WriteOptions) -> None:
    _check_deck_can_name(path.name)
    if options.field:
        mean_l_per_h = np.full(1, model.daily_volume_l / 24)
        _chosen_field(mean_l_per_h, options.field)


def notes(profile: Profile, path: Path) -> list[str]:
    found = width_notes(profile, flow_field)
    if path.suffix.lower() == ".prn":
        found.append(
            Message(
                "This .prn is for TRNSYS's Type 9, and has no times. For IDA ICE, give {flag}.",
                flag=Flag("format", "ida-ice"),
            )
        )
    return found


def width_notes(profile: Profile, field_of: Callable[[Profile], Field]) -> list[str]:
    if profile.peak_l_per_h < _ALWAYS_FITS_L_PER_H:
        return []  # without rounding the whole profile a second time
    field = field_of(profile)
    if field.width - field.decimals <= _USUAL_WIDTH:
        return []
    return [
        Message(
            "The flows are so large that they need {width} characters or more. A program that "
            "reads a fixed field must allow for that.",
            width=field.width,
        )
    ]


def flow_field(profile: Profile, chosen: str | None = None) -> Field:
    """Unless one is `chosen`, that of the Task 26 files, and wider where the flows need it."""
    flow = profile.flow_l_per_h
    if chosen:
        return _chosen_field(flow, chosen)
    decimals = int(profile.step_s >= HOUR_S and (flow % 1).any())
    return Field.holding(carried(flow, decimals), _USUAL_WIDTH + decimals, decimals)


def _chosen_field(flow: Floats, form: str) -> Field:
    match = re.fullmatch(r"\(?F([1-9]|1\d)\.([0-3])\)?", form.strip().upper())
    if not match:
        raise refusal(
            "{flag} {text} is not a Fortran field such as F6.0 or F7.1.",
            flag=Flag("field"),
            text=shown(form),
        )
    width, decimals = int(match[1]), int(match[2])
    field = Field.holding(carried(flow, decimals), width, decimals)
    if field.width > width:
        # A program that expects the chosen field would cut a wider line silently.
        raise refusal(
            "a flow of {flow:.10g} l/h does not fit ({field}). Give at least {wider}, or leave "
            "{flag} out.",
            flow=float(flow.max()),
            field=f"F{width}.{decimals}",
            wider=Flag("field", str(field)),
            flag=Flag("field"),
        )
    return field


def _other_field(name: str, values: Floats, unit: OutputUnit) -> Field:
    if name.endswith(("_temp_c", "_temp_f")):
        return Field.holding(np.rint(values * 100).astype(np.int64), 8, 2, gap=1)
    # A flow keeps a tenth of 1 l/h in any unit, but never with three decimals: 1.200 is ambiguous.
    decimals = 1
    if name.endswith(unit.ending) and unit.l_per_h != 1:
        decimals = max(4, 1 + math.ceil(math.log10(unit.l_per_h)))
    return Field.holding(carried(values, decimals), 10, decimals, gap=1)


def fixed_width(fields: list[Field]) -> Iterator[bytes]:
    for start in range(0, len(fields[0].units), _CHUNK_ROWS):
        rows = len(fields[0].units[start : start + _CHUNK_ROWS])
        text = np.full((rows, sum(field.width for field in fields) + 1), ord(" "), np.uint8)
        text[:, -1] = ord("\n")
        left = 0
        for width, decimals, units in fields:
            _put_digits(text[:, left : left + width], units[start : start + rows], decimals)
            left += width
        yield text.tobytes()


def _put_digits(text: NDArray[np.uint8], units: Ints, decimals: int) -> None:
    places = list(range(text.shape[1] - 1, -1, -1))
    if decimals:
        text[:, places.pop(decimals)] = ord(".")
    text[:, places[: decimals + 1]] = ord("0")
    rows = np.flatnonzero(units)
    rest = units[rows]
    for place in places:
        rest, digits = np.divmod(rest, 10)
        text[rows, place] = digits + ord("0")
        rows, rest = rows[rest > 0], rest[rest > 0]


def _deck(
    profile: Profile, file_name: str, names: list[str], fields: list[Field], unit: OutputUnit
) -> str:
    _check_deck_can_name(file_name)
    _check_column_count(len(names))
    start_h = (profile.start_day - 1) * 24
    # Modes 3 and 6 are those without a line of initial values; 6 skips ahead from hour 0.
    parameters = [
        (3, f"mode: the first line is the first step of the simulation, so START must be {start_h}")
        if start_h
        else (6, "mode: the first line is the first step of the year"),
        (int(names != [_BARE]), "header lines to skip"),
        (len(names), "columns to read"),
        (profile.step_s / HOUR_S, f"data interval in hours ({step_text(profile.step_s)})"),
    ]
    for name in names:
        parameters += [
            (-1, f"{name}: do not interpolate"),
            (1, "multiplier"),
            (0, "addend"),
            (0, "an average over the interval"),
        ]
    parameters += [(_LOGICAL_UNIT, "logical unit"), (-1, "free format")]
    in_kg_per_h = (
        "Flows in l/h are kg/h"
        if unit.l_per_h == 1
        else f"Multiply flows by {unit.l_per_h:.10g} for kg/h"
    )
    temperatures = temperature_comments(profile)
    lines = [
        f"* Hot water for {one_line(profile.name)}: {summary(profile)}",
        f"* {timing_comment(profile)}",
        f"* Fortran format ({','.join(map(str, fields))}). {in_kg_per_h}, at 1 kg/l.",
        "* The data interval must be a whole multiple of the simulation step.",
        *(f"* Output {number}: {name}" for number, name in enumerate(names, 1)),
        f"UNIT {_LOGICAL_UNIT} TYPE 9 Hot water",
        f"PARAMETERS {len(parameters)}",
        *(f"{value:<22.17g} ! {meaning}" for value, meaning in parameters),
        f'ASSIGN "{file_name}" {_LOGICAL_UNIT}',
        *([_ONLY_FOR_US] if len(temperatures) > _USUAL_COMMENTS else []),
        *(f"* {comment}" for comment in temperatures),
    ]
    return "\n".join(lines) + "\n"


def _check_deck_can_name(file_name: str) -> None:
    for sign in file_name:
        if not can_be_in_deck(sign):
            raise refusal(
                "a TRNSYS deck cannot name a file with {sign!r}. Choose another name.", sign=sign
            )


def _check_column_count(columns: int) -> None:
    if columns > _MAX_COLUMNS:
        raise refusal(
            "Type 9 reads at most {most} columns, not {count}. Drop some from {flag}.",
            most=_MAX_COLUMNS,
            count=columns,
            flag=Flag("columns"),
        )


def assigned_file(deck: str) -> str:
    """The name of the file that a deck reads, without any folder. Empty if it names none."""
    match = re.search(r'^ASSIGN "(?:.*[/\\])?(.*)"', deck, re.MULTILINE)
    return match[1] if match else ""
