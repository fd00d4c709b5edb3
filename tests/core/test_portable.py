"""Our own elementary functions, which give the same bits on every system."""

import math
import random

import numpy as np
import pytest

from dhw_fmu.core.portable import bell, cos_turns, log, power


def test_portable_functions_match_the_library():
    x = np.linspace(-6, 6, 1001)
    assert bell(x) == pytest.approx(np.exp(-x * x / 2), abs=1e-12)
    assert cos_turns(x) == pytest.approx(np.cos(2 * np.pi * x), abs=1e-13)


def test_portable_logarithms_and_powers_are_the_usual_ones():
    r = random.Random(1)
    for _ in range(300):
        x, exponent = math.exp(r.uniform(-30, 16)), r.random()
        assert log(x) == pytest.approx(math.log(x), rel=1e-14, abs=1e-15)
        assert power(x, exponent) == pytest.approx(x**exponent, rel=1e-9)
