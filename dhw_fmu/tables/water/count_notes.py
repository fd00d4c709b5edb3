"""What a user is told, or asked, about the repairs of a count."""

import itertools

from ...core.as_text import amount
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import Ints
from ..cells.table import lines_text
from ..cells.unit_names import FlowUnit
from ..questions import OpenQuestion, ask
from .count_breaks import Repair

_DROP, _KEEP = Flag("outliers", "drop"), Flag("outliers", "keep")


def notes_on(repairs: list[Repair], lines: Ints, unit: FlowUnit) -> list[str]:
    """One for each kind. `lines` has the line of each reading."""
    notes: list[str] = []
    for kind in dict.fromkeys(repair.kind for repair in repairs):
        alike = [repair for repair in repairs if repair.kind == kind]
        named = lines_text(itertools.chain.from_iterable(lines[r.places] for r in alike))
        happened, done = _texts(max(alike, key=lambda repair: repair.size), unit)
        note = Message("At {lines} the count {happened}.", lines=named, happened=happened)
        notes.append(joined([note, done], " "))
    return notes


def question_on(repair: Repair, lines: Ints, unit: FlowUnit) -> OpenQuestion:
    named, happened = lines_text(lines[repair.places]), _texts(repair, unit)[0]
    problem = Message("at {lines} the count {happened}.", lines=named, happened=happened)
    return ask(problem, _advice(repair.kind, unit))


def _advice(kind: str, unit: FlowUnit) -> Message:
    if kind == "leap":
        return Message(
            "Give {drop} if that is a fault or a new meter, or {keep} if that water was drawn.",
            drop=_DROP,
            keep=_KEEP,
        )
    if kind == "slight fall":
        return Message(
            "Give {drop} to count on from there, or {keep} if the readings before were too high.",
            drop=_DROP,
            keep=_KEEP,
        )
    if kind == "unit":
        return Message(
            "Give {drop} to turn all readings into the unit of the first. If that is not {name}, "
            "also give {unit}.",
            drop=_DROP,
            name=unit.name,
            unit=Flag("unit"),
        )
    return Message(
        "The water of that time is unknown. Give {drop} to go on without it.", drop=_DROP
    )


def _texts(repair: Repair, unit: FlowUnit) -> tuple[Message, Message]:
    """What the count does, and what is done about it."""
    size = amount(repair.size if repair.kind == "unit" else repair.size * unit.litres)
    left_out = Message("Those readings are left out.")
    counted_on = Message("The jump is not counted as water.")
    return {
        "daily": (
            Message("restarts each day"),
            Message("Water drawn between a day's last reading and the restart is not in it."),
        ),
        "unit": (
            Message("changes its unit by a factor of {factor}", factor=size),
            Message("All readings are turned into one unit."),
        ),
        "flicker": (
            Message("flickers by up to {litres} l", litres=size),
            Message("The highest reading so far holds."),
        ),
        "dropout": (Message("drops out or lags, by up to {litres} l", litres=size), left_out),
        "spike": (Message("leaps up by up to {litres} l and does not stay", litres=size), left_out),
        "end": (Message("lies up to {litres} l from the other readings", litres=size), left_out),
        "shift and back": (
            Message("is shifted by {litres} l", litres=size),
            Message("The shift is taken out."),
        ),
        "leap": (Message("leaps up by {litres} l for good", litres=size), counted_on),
        "slight fall": (Message("falls by {litres} l for good", litres=size), counted_on),
        "new meter": (Message("falls by {litres} l, as with a new meter", litres=size), counted_on),
        "roll-over": (
            Message("rolls over from {litres} l", litres=size),
            Message("No water is lost."),
        ),
        "reset": (
            Message("is reset to zero from {litres} l", litres=size),
            Message("It counts on from there."),
        ),
    }[repair.kind]
