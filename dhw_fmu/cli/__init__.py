"""The dhw-fmu command: each parses its options, calls a public function and prints the result.

Imports api, ui and core.
"""

import gc
import sys
from functools import cache

import click

from ..api.calls import heard_by
from ..core.errors import InputError
from ..core.messages import Message, message_of
from ..version import VERSION
from . import batch, energyplus, fit, fmus, look, modelica, peaks, profiles, store, ui
from .missing import advice_for
from .terminal import Terminal

_JOBS = {
    "Start": (ui.ui, profiles.presets_command, profiles.init, fit.fit),
    "Make the input for your simulation": (
        profiles.generate_command,
        fmus.build,
        modelica.modelica,
        energyplus.energyplus,
    ),
    "Make many profiles": (batch.series, batch.district),
    "Work on profile files": (profiles.convert, profiles.superpose),
    "Look at a profile": (look.stats, look.report, look.compare),
    "Size a store or a heater": (
        store.store_size,
        peaks.peaks_command,
        store.store_load,
        store.store_test_command,
        store.store_build,
    ),
}


class _ByJob(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for job, commands in _JOBS.items():
            with formatter.section(job):
                formatter.write_dl(
                    [(f"{c.name:<{width}}", c.get_short_help_str(200)) for c in commands]
                )


@click.group(
    cls=_ByJob,
    commands=[command for commands in _JOBS.values() for command in commands],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="dhw-fmu")
def cli() -> None:
    """Realistic domestic hot-water demand for building simulation.

    A MODEL describes a building. It is the name of a preset (such as flats), a TOML model file, or
    a DHWcalc log or ini file. If you leave it out, the preset single-family is used. A SOURCE is
    a MODEL, or a file with a finished or measured profile.

    For a command's options and an example, type: dhw-fmu COMMAND --help
    """


def _run(command: click.Command, terminal: Terminal) -> None:
    try:
        with heard_by(terminal):
            command.main(prog_name="dhw-fmu" if command is cli else None)
    finally:
        terminal.progress(1)


@cache
def _keep_what_is_imported() -> None:
    """Spare the garbage collector the modules. Searching them at the exit takes most of 0.1 s."""
    gc.freeze()


def main(command: click.Command = cli) -> None:
    _keep_what_is_imported()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows code page cannot show every file name
            stream.reconfigure(errors="backslashreplace")
    terminal = Terminal()
    try:
        _run(command, terminal)
    except (InputError, OSError) as error:
        terminal.warn(message_of(error))
        sys.exit(2)
    except ModuleNotFoundError as error:
        if not (advice := advice_for(error)):
            raise
        click.echo(advice, err=True)
        sys.exit(2)
    except MemoryError:
        terminal.warn(Message("There is not enough memory. Take fewer days or a longer step."))
        sys.exit(2)
