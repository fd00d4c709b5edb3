"""All work is done in processes apart, which end when nobody waits for them or time is up.

So no job holds up the server, and each sees the user's files by their bare names.
"""

import asyncio
import json
import os
import subprocess
import sys
import time
from collections.abc import Awaitable, Callable
from pathlib import Path

from ..core.errors import refusal

Gone = Callable[[], Awaitable[bool]]  # whether the browser has stopped waiting

_WORKER = f"{__package__}.worker"
_WORTH_FINISHING_S = 1.0  # about what a new worker takes to start
# Linux's C library would give each year-long array back to the system. Getting fresh pages for the
# next one took half of a picture's time.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": "200000000", "MALLOC_MMAP_THRESHOLD_": "33000000"}


class Abandoned(Exception):
    """Nobody waits for the result any more."""


class Worker:
    """Does one job at a time. It stays, as starting one takes longer than most jobs do."""

    def __init__(self, limit_s: float) -> None:
        self.limit_s = limit_s
        self.share_done = 0.0  # of the job that runs
        self._turn = asyncio.Lock()
        self._process = _started()

    async def ask(self, job: str, order: object, folder: Path, gone: Gone) -> bytes:
        """The job's answer, as JSON."""
        async with self._turn:
            if await gone():
                raise Abandoned
            line = json.dumps([job, order, str(folder)]).encode() + b"\n"
            if self._process.poll() is not None:
                self._restart()
            answer = await self._watched(line, gone)
            if not answer.endswith(b"\n"):
                self._restart()
                raise refusal(
                    "The calculation stopped, perhaps for lack of memory. Take fewer days, "
                    "fewer flats or a longer time step."
                )
            return answer

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()

    def _restart(self) -> None:
        self.stop()
        self._process = _started()

    async def _watched(self, line: bytes, gone: Gone) -> bytes:
        waiting = asyncio.ensure_future(asyncio.to_thread(self._exchange, self._process, line))
        start = time.monotonic()
        try:
            while not (await asyncio.wait([waiting], timeout=0.1))[0]:
                taken_s = time.monotonic() - start
                if taken_s > self.limit_s:
                    raise refusal(
                        "This takes longer than the page's limit of {seconds:g} s. Take fewer "
                        "days, fewer flats or a longer time step, or use the command line.",
                        seconds=self.limit_s,
                    )
                if taken_s > _WORTH_FINISHING_S and await gone():
                    raise Abandoned
            return waiting.result()
        finally:
            if not waiting.done():
                self.stop()
            self.share_done = 0.0

    def _exchange(self, process: "subprocess.Popen[bytes]", line: bytes) -> bytes:
        """Before its answer, a job may write lines that hold only the share that is done."""
        assert process.stdin and process.stdout
        try:
            process.stdin.write(line)
            process.stdin.flush()
        except OSError:
            return b""
        while (answer := process.stdout.readline())[:1].isdigit():
            self.share_done = float(answer)
        return answer


def _started() -> "subprocess.Popen[bytes]":
    # This very package, wherever it was found. With -P, no uploaded file can pass for a module.
    search = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", _WORKER],
        env=_KEEP_MEMORY | os.environ | {"PYTHONPATH": search, "PYTHONIOENCODING": "utf-8"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    )
