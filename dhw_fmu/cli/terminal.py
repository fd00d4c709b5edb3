"""How a command speaks: notes and progress bars on standard error, and results on standard output.

Bars show on a terminal only, so that none ends up in a log.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

import click

from ..api.calls import Listener, tell
from ..api.options import worded
from ..api.results import Figures
from ..core.messages import Message

_PATIENCE_S = 1  # a run that is done by then shows no bar


class Terminal(Listener):
    def __init__(self) -> None:
        # A light install has no tqdm.
        self._shows_bars = bool(sys.stderr and sys.stderr.isatty() and find_spec("tqdm"))
        self.language = "en"
        self._began = 0.0
        self._bar: Any = None

    def note(self, note: str) -> None:
        self.warn(Message("Note: {note}", note=note))

    def warn(self, text: str) -> None:
        click.echo(worded(text, self.language), err=True)

    def part_of_text(self, note: str) -> None:
        """The command prints that text."""

    def summary(self, text: str) -> None:
        click.echo(text)

    def progress(self, share: float) -> None:
        if not self._shows_bars:
            return
        self._began = self._began or time.monotonic()
        if self._bar is None and share < 1 and time.monotonic() - self._began > _PATIENCE_S:
            from tqdm import tqdm

            parts = {"bar": "{percentage:3.0f}%|{bar}|", "time": "{remaining}"}
            layout = worded(Message("Generating: {bar} {time} left", **parts), self.language)
            self._bar = tqdm(total=1, initial=share, bar_format=layout, leave=False)
        if self._bar is not None:
            self._bar.update(share - self._bar.n)
            if share == 1:
                self._bar.close()
        if share == 1:
            self._began, self._bar = 0.0, None

    @contextmanager
    def counting(self, total: int, unit: str) -> Iterator[Callable[[int], object]]:
        """The single profiles then have no bars of their own."""
        from tqdm import tqdm

        before, self._shows_bars = self._shows_bars, False
        try:
            with tqdm(total=total, unit=unit, mininterval=0.5, disable=None) as bar:
                yield bar.update
        finally:
            self._shows_bars = before


def show(figures: Figures, as_json: bool) -> None:
    if as_json:
        tell(figures.notes)
        click.echo(json.dumps({k: v for k, v in figures.items() if k != "notes"}, indent=2))
    else:
        tell(figures.notes_on_text)
        click.echo(figures.text)
    if figures.written:
        click.echo(figures.written.text, err=as_json)
