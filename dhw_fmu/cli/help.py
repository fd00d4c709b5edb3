"""How a command's help looks: the everyday options, an example, and then the other options."""

from collections.abc import Callable
from typing import Any

import click

READING_HEADING = "Options for reading a file (a message tells you when one is needed)"
_OTHERS_HEADING = "More options"
_LISTS_READING = "convert"  # the one command whose help has the options for reading
_FLAG_WIDTH = 21  # a longer flag gets a line of its own, so that the texts stay wide


class _EverydayFirst(click.Command):
    """`everyday` has the flags to list first. The rest follow under their `option_group`."""

    def __init__(self, *arguments: Any, everyday: str = "", **details: Any) -> None:
        super().__init__(*arguments, **details)
        self.everyday = everyday.split()

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_usage(ctx, formatter)
        self.format_help_text(ctx, formatter)
        options = {
            flag: parameter
            for parameter in self.params
            if isinstance(parameter, click.Option)
            for flag in parameter.opts[:1]
        }
        _write_options("Options", [options.pop(flag) for flag in self.everyday], ctx, formatter)
        self.format_epilog(ctx, formatter)

        groups: dict[str, list[click.Option]] = {_OTHERS_HEADING: []}
        for option in options.values():
            groups.setdefault(getattr(option, "heading", "") or _OTHERS_HEADING, []).append(option)
        reading = groups.pop(READING_HEADING, [])
        for heading, group in groups.items():
            _write_options(heading, group, ctx, formatter)
        if self.name == _LISTS_READING:
            _write_options(READING_HEADING, reading, ctx, formatter)
        elif reading:
            formatter.write_paragraph()
            formatter.write_text(
                f"The options for reading a file work here too: dhw-fmu {_LISTS_READING} --help"
            )

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        lines = (self.epilog or "").splitlines()
        if lines:
            with formatter.section("Example" if len(lines) == 1 else "Examples"):
                formatter.write("".join(f"  {line}\n" for line in lines))


def _write_options(
    heading: str, options: list[click.Option], ctx: click.Context, formatter: click.HelpFormatter
) -> None:
    if rows := [row for option in options if (row := option.get_help_record(ctx))]:
        with formatter.section(heading):
            formatter.write_dl(rows, col_max=_FLAG_WIDTH)


def command(
    name: str | None = None, **details: Any
) -> Callable[[Callable[..., Any]], click.Command]:
    return click.command(name, cls=_EverydayFirst, **details)


def example(*lines: str) -> str:
    """A command's `epilog`. A test runs each line, in a folder that holds the files it names."""
    return "\n".join(lines)
