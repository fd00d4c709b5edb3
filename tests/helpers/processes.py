"""Runs commands and other programs."""

import json
import os
import signal
import subprocess
import sys
from typing import NamedTuple

from helpers.files import ROOT


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def succeeded(self):
        """Use it before a check that something is not said, which a refusal would meet too."""
        assert self.status == 0, self.err
        return self

    @property
    def json(self):
        return json.loads(self.succeeded().out)

    def refused(self, *words):
        assert self.status == 2, self.out
        for word in words:
            assert word in self.err
        return True


def run(*command, env=None, **options):
    """The output of a program that must succeed."""
    env = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"} | (env or {})
    done = subprocess.run(
        list(map(str, command)),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=env,
        **options,
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def python(*arguments, **options):
    return run(sys.executable, *arguments, **options)


def _hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def launched(line, env=None, **options):
    """dhw-fmu in a process of its own that hears Ctrl+C, even from a background job."""
    return subprocess.Popen(
        [sys.executable, "-m", "dhw_fmu", *line.split()],
        env=os.environ | {"PYTHONPATH": str(ROOT)} | (env or {}),
        preexec_fn=None if sys.platform == "win32" else _hear_ctrl_c,
        **options,
    )
