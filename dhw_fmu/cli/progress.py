"""Progress bars. They show on a terminal only, so that none ends up in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from ..engines.generation import progress

_PATIENCE_S = 1  # a run that is done by then shows no bar


@contextmanager
def progress_bar(total: int, unit: str) -> Iterator[Any]:
    """For many profiles, which then have no bars of their own."""
    from tqdm import tqdm

    with _told(lambda _: None), tqdm(total=total, unit=unit, mininterval=0.5, disable=None) as bar:
        yield bar


@contextmanager
def bars_for_long_runs() -> Iterator[None]:
    began, bar = 0.0, None

    def show(share: float) -> None:
        nonlocal began, bar
        began = began or time.monotonic()
        if bar is None and share < 1 and time.monotonic() - began > _PATIENCE_S:
            from tqdm import tqdm

            layout = "Generating: {percentage:3.0f}%|{bar}| {remaining} left"
            bar = tqdm(total=1, initial=share, bar_format=layout, leave=False)
        if bar is not None:
            bar.update(share - bar.n)
            if share == 1:
                bar.close()
        if share == 1:
            began, bar = 0.0, None

    can_show = sys.stderr and sys.stderr.isatty() and find_spec("tqdm")  # a light install has none
    with _told(show if can_show else lambda _: None):
        try:
            yield
        finally:
            show(1)


@contextmanager
def _told(listener: Callable[[float], object]) -> Iterator[None]:
    before = progress.set(listener)
    try:
        yield
    finally:
        progress.reset(before)
