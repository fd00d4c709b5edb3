"""All work is done in processes apart, which end when nobody waits for them or time is up.

So no job holds up the server, and each sees the user's files by their bare names.
"""

import asyncio
import json
import os
import subprocess
import sys
import time
from collections.abc import Awaitable, Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import InputError
from . import limits

Result = TypeVar("Result")
Gone = Callable[[], Awaitable[bool]]  # whether the browser has stopped waiting

_WORTH_FINISHING_S = 1.0  # about what a new worker takes to start
# Linux's C library would give each year-long array back to the system. Getting fresh pages for the
# next one took half of a picture's time.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": "200000000", "MALLOC_MMAP_THRESHOLD_": "33000000"}


class Abandoned(Exception):
    """Nobody waits for the result any more."""


def _python(module: str, arguments: Sequence[str], **details: Any) -> "subprocess.Popen[bytes]":
    # This very package, wherever it was found. With -P, no uploaded file can pass for a module.
    search = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=_KEEP_MEMORY | os.environ | {"PYTHONPATH": search, "PYTHONIOENCODING": "utf-8"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        **details,
    )


async def _watched(
    process: "subprocess.Popen[bytes]", wait: Callable[[], Result], gone: Gone, limit_s: float
) -> Result:
    waiting, start = asyncio.ensure_future(asyncio.to_thread(wait)), time.monotonic()
    try:
        while not (await asyncio.wait([waiting], timeout=0.1))[0]:
            taken_s = time.monotonic() - start
            if taken_s > limit_s:
                raise InputError(
                    f"this takes over {limit_s:g} s, the page's limit. Take fewer days, fewer "
                    "households or a longer step, or use the command."
                )
            if taken_s > _WORTH_FINISHING_S and await gone():
                raise Abandoned
        return waiting.result()
    finally:
        if not waiting.done():
            process.kill()
            process.wait()


class Worker:
    """The process of jobs.py. It stays, as starting one takes longer than most pictures do."""

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._process = _python(f"{__package__}.jobs", [])

    async def ask(self, job: str, order: object, folder: Path, gone: Gone) -> bytes:
        """The job's answer, as JSON."""
        async with self._turn:
            if await gone():
                raise Abandoned
            if self._process.poll() is not None:
                self._process = _python(f"{__package__}.jobs", [])
            line = json.dumps([job, order, str(folder)]).encode() + b"\n"
            process = self._process
            answer = await _watched(
                process, lambda: _exchange(process, line), gone, limits.PICTURE_S
            )
            if not answer.endswith(b"\n"):
                self.stop()
                raise InputError("the work broke off, perhaps for want of memory. Try less.")
            return answer

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()


def _exchange(process: "subprocess.Popen[bytes]", line: bytes) -> bytes:
    assert process.stdin and process.stdout
    try:
        process.stdin.write(line)
        process.stdin.flush()
    except OSError:
        return b""
    return process.stdout.readline()


async def run_command(arguments: Sequence[str], folder: Path, gone: Gone) -> list[str]:
    """Runs dhw-fmu in `folder`, and returns its notes."""
    process = _python("dhw_fmu", arguments, cwd=folder, stderr=subprocess.PIPE)
    _, said = await _watched(process, process.communicate, gone, limits.DOWNLOAD_S)
    lines = said.decode(errors="replace").strip().splitlines()
    if process.returncode:
        raise InputError(
            lines[-1] if lines else "the work broke off, perhaps for want of memory. Try less."
        )
    return [line.removeprefix("Note: ") for line in lines if line.startswith("Note: ")]
