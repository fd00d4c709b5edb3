"""The flow limit: a draw that would pass it is put off to the next cell with room."""

import numpy as np

from ..units import Flags, Floats, Ints

_LOOK_AHEAD = 48  # cells to try one by one before NumPy searches


class NoRoomError(Exception):
    """A draw fits nowhere."""


def covered(starts: Ints, length: int, cells: int) -> Ints:
    """The cells of all draws: their first ones, then their second ones, and so on.

    The profile repeats, so a draw that passes its end runs on at its start.
    """
    if length == 1:
        return starts
    all_cells = (starts + np.arange(length, dtype=np.int64)[:, None]).ravel()
    return all_cells % cells if len(starts) and starts.max() + length > cells else all_cells


def spread(flows: Ints, length: int) -> Floats:
    """The flow for each cell that `covered` lists."""
    by_cell = np.empty((length, len(flows)))
    by_cell[:] = flows
    return by_cell.ravel()


class FlowLimit:
    """The flow that draws with a common limit have taken so far, for each cell."""

    def __init__(self, cells: int, limit_l_per_h: float, closed: Flags | None) -> None:
        self._limit, self._closed = float(int(limit_l_per_h)), closed
        self._load = np.zeros(cells)  # whole l/h add up exactly, whatever their order
        if closed is not None:
            self._load[closed] = self._limit
        self._taken: list[Ints] | None = None

    def drain(self) -> Floats:
        """Hand over the flow of all draws taken in. The pipe is of no use after this."""
        if self._closed is not None:
            self._load[self._closed] = 0
        return self._load

    def begin_household(self) -> None:
        """Empty the pipe of the last household's draws, far quicker than making a new one."""
        for cells in self._taken or ():
            self._load[cells] = 0
        self._taken = []

    def admit(self, starts: Ints, flows: Ints, length: int) -> Ints:
        """Take in draws of one length, and return the cells in which they really start."""
        load, cells = self._load, covered(starts, length, len(self._load))
        np.add.at(load, cells, spread(flows, length))
        over = load[cells] > self._limit
        if over.any():
            queue = np.flatnonzero(over.reshape(length, -1).any(axis=0))
            queue = queue[np.argsort(starts[queue], kind="stable")]
            waiting = covered(starts[queue], length, len(load))
            np.subtract.at(load, waiting, spread(flows[queue], length))
            starts = starts.copy()
            starts[queue] = self._queue_up(starts[queue].tolist(), flows[queue].tolist(), length)
            cells = covered(starts, length, len(load))
        if self._taken is not None:
            self._taken.append(cells)
        return starts

    def _queue_up(self, starts: list[int], flows: list[int], length: int) -> list[int]:
        """First come, first served. Positions count on past the end, into a second lap."""
        load, cells = self._load.data, len(self._load)
        resume: dict[int, int] = {}  # by flow: before this cell an equal draw found no room
        placed = []
        for wanted, flow in zip(starts, flows, strict=True):
            room = self._limit - flow
            start = cell = max(wanted, resume.get(flow, 0))
            give_up = start + _LOOK_AHEAD
            while cell < start + length:
                if load[cell % cells] > room:
                    start = cell + 1
                    if start > give_up:
                        start = self._search(start, room, length, wanted + cells)
                        break
                cell += 1
            for cell in range(start, start + length):
                load[cell % cells] += flow
            resume[flow] = start
            placed.append(start % cells)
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
