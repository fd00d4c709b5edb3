"""Long runs show a bar on a terminal only, and stop at Ctrl+C."""

import os
import select
import signal
import sys
from pathlib import Path

import pytest
from helpers.files import saved
from helpers.processes import launched

from dhw_fmu import generate, load_model
from dhw_fmu.cli import terminal
from dhw_fmu.engines import generation


def next_output(screen):
    """Empty once the program has ended, which Linux tells by an error and macOS by no bytes."""
    try:
        return os.read(screen, 1000)
    except OSError:
        return b""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX terminal")
@pytest.mark.parametrize(
    ("line", "engine"),
    [
        ("generate --households 1000000 -o a.txt", "c"),
        ("generate --households 1000000 -o a.txt", "numpy"),
        ("store-size flats --households 200 --seeds 1000 --curve -o a.svg", "c"),
    ],
)
def test_a_long_run_shows_a_bar_and_stops_at_ctrl_c(line, engine):
    import pty
    import termios

    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, 80))
    process = launched(line, {"DHW_FMU_ENGINE": engine}, stderr=device)
    os.close(device)
    try:
        shown = b""
        while b" left" not in shown:
            more = next_output(screen)
            assert more, shown
            shown += more
        process.send_signal(signal.SIGINT)
        # On macOS a program may not end until all that it wrote to a terminal has been read.
        while select.select([screen], [], [], 20)[0] and (more := next_output(screen)):
            shown += more
        assert process.wait(timeout=20) == 1
    finally:
        process.kill()
        os.close(screen)
    assert b"Generating" in shown and b"Traceback" not in shown and not list(Path().iterdir())


@pytest.mark.parametrize(
    "line",
    [
        "generate multi-family --set households=200 -o a.txt",
        "series single-family --vary seed=1:3 --set days=2 -o a.txt",
        "district a.csv --model single-family --jobs 1 -o out",
    ],
)
def test_no_bar_goes_into_a_log(cli, line, monkeypatch):
    monkeypatch.setattr(terminal, "_PATIENCE_S", -1)
    saved("a.csv", "name,days\nA,2")
    outcome = cli(*line.split())
    assert (outcome.status, outcome.err) == (0, "")


def test_counting_the_draws_for_the_key_figures_tells_its_progress():
    profile, shares = generate(load_model(households=4, days=3, seed=77)), []
    before = generation.progress.set(shares.append)
    profile.stats()
    generation.progress.reset(before)
    assert shares == [0.25, 0.5, 0.75, 1]
