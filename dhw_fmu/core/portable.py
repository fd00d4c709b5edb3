"""exp, log, powers and cos with the same bits on every platform.

The C library's versions differ in the last bit, which could move a draw. These use only
addition, multiplication and division, whose results IEEE 754 fixes.
"""

import math

import numpy as np

from .units import Floats

_EXP = [(-1) ** k / math.factorial(k) for k in range(9)]
_COS = [(-1) ** k / math.factorial(2 * k) for k in range(14)]
_LN_2 = 0.6931471805599453


def bell(z: Floats) -> Floats:
    """exp(-z^2 / 2), to about 1e-13."""
    return exp(np.minimum(z * z, 200.0) / -2)


def exp(x: Floats) -> Floats:
    """For x from -100 to about 10."""
    value = _power_series(x / -256, _EXP)
    for _ in range(8):
        value *= value
    return value


def log(x: float) -> float:
    """For x above 0, to about 1e-15: halved or doubled to near 1, then the series of artanh."""
    halvings = 0
    while x > 1.5:
        x, halvings = x / 2, halvings + 1
    while x < 0.75:
        x, halvings = x * 2, halvings - 1
    ratio, series = (x - 1) / (x + 1), 0.0
    for odd in range(23, 0, -2):
        series = series * ratio * ratio + 1 / odd
    return 2 * ratio * series + halvings * _LN_2


def power(base: float, exponent: float) -> float:
    """For a base above 0 and a result that `exp` can give."""
    return float(exp(np.array([exponent * log(base)]))[0])


def cos_turns(turns: Floats) -> Floats:
    """cos(2 pi turns), to about 1e-14."""
    x = (turns - np.rint(turns)) * math.tau
    return _power_series(x * x, _COS)


def _power_series(x: Floats, coefficients: list[float]) -> Floats:
    value = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        value += coefficient
        value *= x
    return value + coefficients[0]
