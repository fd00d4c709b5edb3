"""The cumulated-frequency method: turns random numbers into slots, by the slots' weights."""

import numpy as np

from ..units import Floats, Ints
from .stream import BITS


class CumulatedFrequency:
    """Each row of `weights` is a distribution of its own."""

    def __init__(self, weights: Floats) -> None:
        cumulated = np.cumsum(np.atleast_2d(weights), axis=1)
        rows, self._slots = cumulated.shape
        cumulated[cumulated[:, -1] == 0] = 1.0  # a row without weight is never picked from
        edges = (cumulated / cumulated[:, -1:] * 2.0**BITS).astype(np.int64)
        self._edges = (edges + (np.arange(rows, dtype=np.int64) << BITS)[:, None]).ravel()
        # A guide table answers most picks by one look-up; only the rest need a binary search.
        self._shift = BITS - min(13, (2**22 // rows).bit_length())
        reach = (self._edges + ((1 << self._shift) - 1)) >> self._shift
        reach[1:] -= reach[:-1].copy()
        self._guide = np.repeat(np.arange(len(reach), dtype=np.int64), reach)

    def pick(self, numbers: Ints, rows: Ints | None = None) -> Ints:
        """The slot for each 32-bit number, in the row given for it."""
        keys = numbers if rows is None else numbers + (rows << BITS)
        found: Ints = self._guide[keys >> self._shift]
        beyond = np.flatnonzero(keys >= self._edges[found])
        found[beyond] = np.searchsorted(self._edges, keys[beyond], side="right")
        return found if rows is None else found - rows * self._slots
