"""Random numbers that stay the same across platforms and NumPy versions."""

import numpy as np

from ..units import Floats, Ints

_BITS = 32


class Stream:
    """The random numbers of one household for one purpose.

    NumPy guarantees the raw output of its bit generators, but not the `Generator` methods.
    """

    def __init__(self, seed: int, household: int, daily_volume_l: float, purpose: str) -> None:
        # As in DHWcalc the volume is part of the seed. Otherwise the 100 and 200 l/day years of
        # one seed would share their draw times, and their sum would have false peaks.
        millilitres = round(daily_volume_l * 1000)
        key = [seed, household, *divmod(millilitres, 2**_BITS), *purpose.encode()]
        self._bits = np.random.PCG64(np.array(key, dtype=np.uint32))

    def fraction(self) -> float:
        """One number in [0, 1)."""
        return (int(self._bits.random_raw()) >> 11) / 2**53

    def pairs(self, count: int) -> tuple[Ints, Ints]:
        """Two arrays of 32-bit numbers, each for one pick of a `CumulatedFrequency`."""
        words = self._bits.random_raw(count)
        high, low = words >> np.uint64(_BITS), words & np.uint64(2**_BITS - 1)
        return high.view(np.int64), low.view(np.int64)


class CumulatedFrequency:
    """The cumulated-frequency method: turns random numbers into slots, by the slots' weights.

    Each row of `weights` is a distribution of its own.
    """

    def __init__(self, weights: Floats) -> None:
        cumulated = np.cumsum(np.atleast_2d(weights), axis=1)
        rows, self._slots = cumulated.shape
        cumulated[cumulated[:, -1] == 0] = 1.0  # a row without weight is never picked from
        edges = (cumulated / cumulated[:, -1:] * 2.0**_BITS).astype(np.int64)
        self._edges = (edges + (np.arange(rows, dtype=np.int64) << _BITS)[:, None]).ravel()
        # A guide table answers most picks by one look-up; only the rest need a binary search.
        self._shift = _BITS - min(13, (2**22 // rows).bit_length())
        reach = (self._edges + ((1 << self._shift) - 1)) >> self._shift
        reach[1:] -= reach[:-1].copy()
        self._guide = np.repeat(np.arange(len(reach), dtype=np.int64), reach)

    def pick(self, numbers: Ints, rows: Ints | None = None) -> Ints:
        """The slot for each 32-bit number, in the row given for it."""
        keys = numbers if rows is None else numbers + (rows << _BITS)
        found: Ints = self._guide[keys >> self._shift]
        beyond = np.flatnonzero(keys >= self._edges[found])
        found[beyond] = np.searchsorted(self._edges, keys[beyond], side="right")
        return found if rows is None else found - rows * self._slots
