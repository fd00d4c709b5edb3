"""The flow limit: a draw that would pass it is put off to the next slot with room."""

import numpy as np

from ..units import Flags, Floats, Ints

_LOOK_AHEAD = 48  # slots to try one by one before NumPy searches


class NoRoomError(Exception):
    """A draw fits nowhere."""


def covered(starts: Ints, length: int, slots: int) -> Ints:
    """The slots of all draws: their first ones, then their second ones, and so on.

    The profile repeats, so a draw that passes its end runs on at its start.
    """
    if length == 1:
        return starts
    all_slots = (starts + np.arange(length, dtype=np.int64)[:, None]).ravel()
    return all_slots % slots if len(starts) and starts.max() + length > slots else all_slots


def spread(flows: Ints, length: int) -> Floats:
    """The flow for each slot that `covered` lists."""
    by_slot = np.empty((length, len(flows)))
    by_slot[:] = flows
    return by_slot.ravel()


class FlowLimit:
    """The flow that draws with a common limit have taken so far, for each slot."""

    def __init__(self, slots: int, limit_l_per_h: float, closed: Flags | None) -> None:
        self._limit = float(int(limit_l_per_h))
        self._load = np.zeros(slots)  # whole l/h add up exactly, whatever their order
        if closed is not None:
            self._load[closed] = self._limit
        self._taken: list[Ints] | None = None

    def begin_household(self) -> None:
        """Take out the last household's draws, which is far quicker than starting anew."""
        for slots in self._taken or ():
            self._load[slots] = 0
        self._taken = []

    def admit(self, starts: Ints, flows: Ints, length: int) -> Ints:
        """Take in draws of one length, and return the slots in which they really start."""
        load, slots = self._load, covered(starts, length, len(self._load))
        np.add.at(load, slots, spread(flows, length))
        over = load[slots] > self._limit
        if over.any():
            queue = np.flatnonzero(over.reshape(length, -1).any(axis=0))
            queue = queue[np.argsort(starts[queue], kind="stable")]
            waiting = covered(starts[queue], length, len(load))
            np.subtract.at(load, waiting, spread(flows[queue], length))
            starts = starts.copy()
            starts[queue] = self._queue_up(starts[queue].tolist(), flows[queue].tolist(), length)
            slots = covered(starts, length, len(load))
        if self._taken is not None:
            self._taken.append(slots)
        return starts

    def _queue_up(self, starts: list[int], flows: list[int], length: int) -> list[int]:
        """First come, first served. Positions count on past the end, into a second lap."""
        load, slots = self._load.data, len(self._load)
        resume: dict[int, int] = {}  # by flow: before this slot an equal draw found no room
        placed = []
        for wanted, flow in zip(starts, flows, strict=True):
            room = self._limit - flow
            start = slot = max(wanted, resume.get(flow, 0))
            give_up = start + _LOOK_AHEAD
            while slot < start + length:
                if load[slot % slots] > room:
                    start = slot + 1
                    if start > give_up:
                        start = self._search(start, room, length, wanted + slots)
                        break
                slot += 1
            for slot in range(start, start + length):
                load[slot % slots] += flow
            resume[flow] = start
            placed.append(start % slots)
        return placed

    def _search(self, start: int, room: float, length: int, stop: int) -> int:
        span = 512
        while start < stop:
            window = self._load.take(np.arange(start, start + span + length - 1), mode="wrap")
            full = np.concatenate(([0], np.cumsum(window > room)))
            free = np.flatnonzero(full[length:] == full[:-length])
            if len(free):
                return start + int(free[0])
            start, span = start + span, span * 2
        raise NoRoomError
