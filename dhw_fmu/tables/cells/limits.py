"""How much a file may hold."""

from contextvars import ContextVar

from ...core.as_text import grouped
from ...core.errors import refusal
from ...core.units import DAY_S, MAX_DAYS, MAX_STEPS

# A caller with less memory to spare, as the page, sets this lower.
most_steps: ContextVar[int] = ContextVar("most_steps", default=MAX_STEPS)
_MAX_TITLE_LINES = 1000


def check_length(steps: float, step_s: int) -> None:
    if steps > most_steps.get() or steps * step_s > MAX_DAYS * DAY_S:
        raise refusal(
            "the profile passes the limit of {steps} steps and {days} days. Check its times, "
            "or split it.",
            steps=grouped(most_steps.get()),
            days=grouped(MAX_DAYS),
        )


def check_lines(lines: int) -> None:
    if lines > most_steps.get() + _MAX_TITLE_LINES:
        steps = grouped(most_steps.get())
        raise refusal("the lines pass the limit of {steps} steps. Split the file.", steps=steps)
