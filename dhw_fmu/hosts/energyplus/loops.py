"""Reads what stands on a model's plant loops, without judging it."""

from typing import NamedTuple

from .document import Document
from .entry import Entry, folded
from .taps import CONNECTIONS, Tap


class Branch(NamedTuple):
    entry: Entry
    parts: list[Entry]  # one that the model lacks has only its type and name


class Side(NamedTuple):
    branches: list[Branch]
    connector_list: str

    @property
    def parts(self) -> list[Entry]:
        return [part for branch in self.branches for part in branch.parts]

    @property
    def parallel(self) -> list[Branch]:
        """Give the branches between the splitter and the mixer, or else the only branch."""
        return self.branches[1:-1] if self.connector_list else self.branches


class Loop(NamedTuple):
    entry: Entry
    supply: Side
    demand: Side
    taps: list[Tap]

    @property
    def parts(self) -> list[Entry]:
        return self.supply.parts + self.demand.parts

    @property
    def branches(self) -> list[Branch]:
        return self.supply.branches + self.demand.branches

    @property
    def nodes(self) -> set[str]:
        groups = [group for branch in self.branches for group in branch.entry.groups]
        ends = ("component_inlet_node_name", "component_outlet_node_name")
        return {folded(group[end]) for group in groups for end in ends} - {""}


def find_loops(document: Document, taps: list[Tap]) -> list[Loop]:
    """Give the loops that serve taps."""
    loops = []
    for entry in document.all("PlantLoop"):
        supply, demand = (_side(document, entry, side) for side in ("plant", "demand"))
        connections = [part for part in supply.parts + demand.parts if part.kind == CONNECTIONS]
        if served := [tap for tap in taps if tap.connections in connections]:
            loops.append(Loop(entry, supply, demand, served))
    return loops


def _side(document: Document, loop: Entry, side: str) -> Side:
    listing = document.find(loop.text(f"{side}_side_branch_list_name"), "BranchList")
    branches = [_branch(document, name) for name in (listing.listed() if listing else [])]
    return Side(branches, loop.text(f"{side}_side_connector_list_name"))


def _branch(document: Document, name: str) -> Branch:
    entry = named_part(document, "Branch", name)
    named = [(group["component_object_type"], group["component_name"]) for group in entry.groups]
    return Branch(entry, [named_part(document, *part) for part in named if any(part)])


def named_part(document: Document, kind: str, name: str) -> Entry:
    """Give the object, or one that is not `is_known` if the model lacks it."""
    return document.find(name, kind) or Entry(kind, name, {}, [], is_known=False)
