"""How a command's help looks: options in groups, and an example at the end."""

from collections.abc import Callable
from typing import Any

import click


class _WithGroups(click.Command):
    """Lists its own options first, and then those that `option_group` gave a heading."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                groups.setdefault(getattr(parameter, "heading", "") or "Options", []).append(row)
        for heading in sorted(groups, key=lambda heading: "reading" in heading):
            with formatter.section(heading):
                formatter.write_dl(groups[heading])

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        lines = (self.epilog or "").splitlines()
        if lines:
            with formatter.section("Example" if len(lines) == 1 else "Examples"):
                formatter.write("".join(f"  {line}\n" for line in lines))


def command(
    name: str | None = None, **details: Any
) -> Callable[[Callable[..., Any]], click.Command]:
    return click.command(name, cls=_WithGroups, **details)


def example(*lines: str) -> str:
    """A command's `epilog`. A test runs each line, in a folder that holds the files it names."""
    return "\n".join(lines)
