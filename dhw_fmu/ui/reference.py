"""Completes the manual's Python reference with an entry for each name that its table links."""

import inspect
import re
from collections.abc import Callable
from typing import Any

import dhw_fmu

PAGE = "docs/python-reference.md"
LINK = re.compile(r"\[`(\w+)`\]\((\.\./dhw_fmu/[\w/]+\.py)\)")  # a name, and its source file

Entry = Callable[[str, Any], str]


def completed(page: str, entry: Entry) -> str:
    """Append what `entry` makes of each name and its object, and lead the name's link there."""
    names = dict.fromkeys(name for name, _ in LINK.findall(page))
    entries = (f"## `{name}`\n\n{entry(name, getattr(dhw_fmu, name))}" for name in names)
    table = LINK.sub(lambda link: f"[`{link[1]}`](#{link[1].lower()})", page)
    return "\n".join([table, *entries])


def public_members(public: Any) -> list[str]:
    """List a class's methods and properties that have an example, with the operators last."""
    if not inspect.isclass(public):
        return []
    names = [
        name
        for name, member in inspect.getmembers(public)
        if isinstance(member, property) or (inspect.isfunction(member) and member.__name__ == name)
        if ">>>" in (member.__doc__ or "")
    ]
    return sorted(names, key=lambda name: name.startswith("_"))


def plain_entry(name: str, public: Any) -> str:
    """Show a name as help() does, followed by its public members."""
    members = (
        f"### `{name}.{member}`\n\n{_help(member, getattr(public, member))}"
        for member in public_members(public)
    )
    return "\n".join([_help(name, public), *members])


def _help(name: str, public: Any) -> str:
    summary, _, details = (inspect.getdoc(public) or "").partition("\n\n")
    arguments = _arguments(public)
    call = f"`{name}{arguments}`" if arguments else ""
    return f"{summary}\n\n{call}\n\n```text\n{details}\n```\n"


def _arguments(public: Any) -> str:
    """Give the signature without its annotations, which name internal types."""
    shown = getattr(public, "__signature__", inspect.Signature())  # a class chooses its own
    if not (inspect.isfunction(public) or shown.parameters):
        return ""
    arguments = [
        one.replace(annotation=one.empty)
        for one in inspect.signature(public).parameters.values()
        if one.name != "self"
    ]
    return str(inspect.Signature(arguments))
