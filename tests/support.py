"""What several test files share."""

import importlib.util
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import dhw_fmu
from dhw_fmu.core.method.generator import events

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"
NASTY_NAME = '=1+1 "q", a;b! <b>&</script>\nend; %s $x$ \\ ü'


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def refused(self, *words):
        assert self.status == 2, self.out
        for word in words:
            assert word in self.err
        return True


def made(model="single-family", **overrides):
    """A profile. Two underscores in a key stand for a dot."""
    dotted = {key.replace("__", "."): value for key, value in overrides.items()}
    return dhw_fmu.generate(dhw_fmu.load_model(model, **dotted))


def daily_l(profile):
    return profile.flow_l_per_h.reshape(round(profile.days), -1).mean(axis=1) * 24


def hourly_l(profile):
    return profile.flow_l_per_h.reshape(round(profile.days), 24, -1).mean(axis=2)


def draws_of(profile):
    """By category: the start, duration and flow of each draw."""
    found = {}
    for batch in events(profile.model):
        found.setdefault(batch.category, []).append(np.column_stack(batch[3:]))
    return {name: np.concatenate(parts) for name, parts in found.items()}


def saved(name, text, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def reference_data(name):
    if not (DATA / name).exists():
        pytest.skip(f"needs the reference data ../shared/data/{name}")
    return DATA / name


def program(name):
    return shutil.which(name) or pytest.skip(f"needs the program {name}")


def package_folder(name):
    """Without importing it, as the hosts' native libraries do not all get on in one process."""
    spec = importlib.util.find_spec(name)
    if spec is None:
        pytest.skip(f"needs the Python package {name}")
    return Path(spec.submodule_search_locations[0])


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


def needs_python_fmu():
    if sys.platform == "darwin":
        pytest.skip("pythonfmu has no loader for macOS")


def launched(line, env=None, **options):
    """dhw-fmu in a process of its own that hears Ctrl+C, even from a background job."""
    return subprocess.Popen(
        [sys.executable, "-m", "dhw_fmu", *line.split()],
        env=os.environ | {"PYTHONPATH": str(ROOT)} | (env or {}),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **options,
    )
