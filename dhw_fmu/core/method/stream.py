"""Random numbers that stay the same across platforms and NumPy versions."""

import numpy as np

from ..model import Model
from ..units import Ints

BITS = 32


class Stream:
    """The random numbers of one household for one purpose.

    NumPy guarantees the raw output of its bit generators, but not the `Generator` methods.
    """

    def __init__(self, seed: int, household: int, daily_volume_l: float, purpose: str) -> None:
        # As in DHWcalc the volume is part of the seed. Otherwise the 100 and 200 l/day years of
        # one seed would share their draw times, and their sum would have false peaks.
        millilitres = round(daily_volume_l * 1000)
        key = [seed, household, *divmod(millilitres, 2**BITS), *purpose.encode()]
        self._bits = np.random.PCG64(np.array(key, dtype=np.uint32))

    @classmethod
    def of(cls, model: Model, household: int, purpose: str) -> "Stream":
        return cls(model.seed, household, model.household_l, purpose)

    def fraction(self) -> float:
        """One number in [0, 1)."""
        return (int(self._bits.random_raw()) >> 11) / 2**53

    def pairs(self, count: int) -> tuple[Ints, Ints]:
        """Two arrays of 32-bit numbers, each for one pick of a `CumulatedFrequency`."""
        words = self._bits.random_raw(count)
        high, low = words >> np.uint64(BITS), words & np.uint64(2**BITS - 1)
        return high.view(np.int64), low.view(np.int64)
