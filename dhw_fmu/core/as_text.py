"""Numbers, steps and users' values as text, for messages and for files."""

import re

from .messages import Numeral


def shown(value: object) -> str:
    """A user's value as a message quotes it: short and on one line."""
    if isinstance(value, float):
        return Numeral(f"{value + 0:.12g}")
    text = " ".join(str(value).split())
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def grouped(number: float, decimals: int = 0) -> str:
    """73000 as "73 000", which English and German readers take alike."""
    return Numeral(f"{number:,.{decimals}f}".replace(",", " "))


def step_text(step_s: int) -> str:
    """A step in its largest whole unit."""
    if step_s % 3600 == 0:
        return f"{step_s // 3600} h"
    return f"{step_s // 60} min" if step_s % 60 == 0 else f"{step_s} s"


def amount(number: float) -> str:
    return grouped(number) if number >= 100 else Numeral(f"{number:.3g}")


def figure_text(value: float | None) -> str:
    """A figure for people: four digits at least, and "n/a" for None."""
    if value is None:
        return "n/a"
    return grouped(value) if abs(value) >= 1000 else Numeral(f"{round(value, 4) + 0:.4g}")


def number_text(value: float, decimal: str = ".") -> str:
    text = f"{value + 0:.12g}"
    return unmistakable(text).replace(".", ",") if decimal == "," else text


def unmistakable(number: str) -> str:
    """1.234 as 1.2340, which nobody takes for a thousand."""
    return number + "0" if re.fullmatch(r"-?\d+\.\d{3}", number) else number
