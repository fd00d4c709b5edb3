"""Numbers and users' names as text in the files that we write."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.errors import grouped, step_text
from ..core.profile import Profile
from ..core.units import Floats, Ints

CHUNK_ROWS = 100_000


def one_line(text: str) -> str:
    """Text that cannot break out of a comment or a string."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    return " ".join(printable.split())[:200]


def identifier(text: str) -> str:
    """A name that C, Modelica and EnergyPlus accept."""
    spelt = text.translate({ord(umlaut): plain for umlaut, plain in _UMLAUTS.items()})
    letters = unicodedata.normalize("NFKD", spelt).encode("ascii", "ignore").decode()
    name = re.sub("[^A-Za-z0-9]+", "_", letters).strip("_")[:40]
    return name if name[:1].isalpha() else f"dhw_{name}".rstrip("_")


_UMLAUTS = {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"}


def csv_cell(text: str) -> str:
    """A cell that a spreadsheet shows as text and never runs as a formula."""
    if text.lstrip()[:1] in ("=", "+", "-", "@"):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\t\r\n]', text) else text


def summary(profile: Profile) -> str:
    """365 days at 1 min, 73 000 l (200 l/day), peak 1 188 l/h, seed 1"""
    days, volume_l = profile.days, profile.volume_l
    seed = f", seed {profile.model.seed}" if profile.model and profile.model.categories else ""
    return (
        f"{days:.6g} day{'' if days == 1 else 's'} at {step_text(profile.step_s)}, "
        f"{amount(volume_l)} l ({amount(volume_l / days)} l/day), "
        f"peak {amount(profile.peak_l_per_h)} l/h{seed}"
    )


def amount(number: float) -> str:
    return grouped(number) if number >= 100 else f"{number:.3g}"


def figure_text(value: float | None) -> str:
    """A figure for people: four digits at least, and "n/a" for None."""
    if value is None:
        return "n/a"
    return grouped(value) if abs(value) >= 1000 else f"{round(value, 4) + 0:.4g}"


def carried(values: Floats, decimals: int) -> Ints:
    """Round to units of the last decimal and carry each remainder on, so that the sum holds."""
    scaled = values * 10**decimals if decimals else values
    units = scaled.astype(np.int64)
    rests = scaled - units
    if rests.any():
        units += np.diff(np.floor(np.cumsum(rests) + 0.5).astype(np.int64), prepend=0)
    return units


def delimited(
    columns: Sequence[NDArray[Any]], separator: str, decimal: str = "."
) -> Iterator[bytes]:
    """Rows of numbers to 12 digits, time stamps and ready text."""
    for start in range(0, len(columns[0]), CHUNK_ROWS):
        cells = [_texts(column[start : start + CHUNK_ROWS], decimal) for column in columns]
        yield ("\n".join(map(separator.join, zip(*cells, strict=True))) + "\n").encode()


def _texts(values: NDArray[Any], decimal: str) -> list[str]:
    if values.dtype.kind == "M":
        return _stamps(values, german=decimal == ",")
    if values.dtype.kind == "O":
        return list(values)
    distinct, which = np.unique(values, return_inverse=True)
    texts = [number_text(value, decimal) for value in distinct.tolist()]
    return list(np.array(texts, dtype=object)[which])


def number_text(value: float, decimal: str = ".") -> str:
    text = f"{value + 0:.12g}"
    return unmistakable(text).replace(".", ",") if decimal == "," else text


def unmistakable(number: str) -> str:
    """1.234 as 1.2340, which nobody takes for a thousand."""
    return number + "0" if re.fullmatch(r"-?\d+\.\d{3}", number) else number


def _stamps(stamps: NDArray[np.datetime64], german: bool) -> list[str]:
    dates = stamps.astype("datetime64[D]")
    days, day_of = np.unique(dates, return_inverse=True)
    seconds, second_of = np.unique((stamps - dates).astype(np.int64), return_inverse=True)
    day_texts = [day.strftime("%d.%m.%Y " if german else "%Y-%m-%d ") for day in days.tolist()]
    clocks = [f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}" for s in seconds.tolist()]
    return list(np.array(day_texts, object)[day_of] + np.array(clocks, object)[second_of])


def timing_comment(profile: Profile) -> str:
    """What a file without time stamps needs in order to be read again."""
    year = f" year={profile.year}" if profile.year else ""
    steps = len(profile.flow_l_per_h)
    return f"dhw-fmu: step_s={profile.step_s} steps={steps} start_day={profile.start_day}{year}"


def read_timing_comment(text: str) -> dict[str, int]:
    pattern = r"^[*#] dhw-fmu: (step_s=\d+ steps=\d+ start_day=\d+(?: year=\d+)?)\s*$"
    match = re.search(pattern, text[:5000].lower(), re.MULTILINE)
    pairs = (pair.split("=") for pair in match[1].split()) if match else ()
    return {key: int(value) for key, value in pairs}
