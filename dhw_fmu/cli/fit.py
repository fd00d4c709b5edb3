"""The command that fits a model to a meter."""

import click

COMMANDS: tuple[click.Command, ...] = ()
