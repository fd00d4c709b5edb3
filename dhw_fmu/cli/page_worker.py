"""The process that does the page's jobs. It starts here, as the jobs run commands."""

import io
from collections.abc import Sequence
from contextlib import redirect_stdout

import click

from ..core.errors import InputError
from ..ui.worker import work
from . import cli


def run_command(arguments: Sequence[str]) -> list[str]:
    """Runs dhw-fmu in this process, and returns its notes as the Messages that they are."""
    notes: list[str] = []
    try:
        with redirect_stdout(io.StringIO()):
            cli.main(list(arguments), obj=notes, standalone_mode=False)
    except click.ClickException as error:
        raise InputError(error.format_message()) from None
    return notes


if __name__ == "__main__":
    work(run_command)
