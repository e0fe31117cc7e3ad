"""The elementary functions for NumPy arrays."""

import math
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from rechenblatt.geodesy.maths import FLOATS, Real

_NEAR = 0.05  # radians; the first term left out of the series is below 10⁻¹⁷


class ArrayMaths:
    """Remembers the sine and cosine of each array it is given, so make one for each batch."""

    digits = FLOATS.digits
    rho: Real = FLOATS.rho

    def __init__(self) -> None:
        self._known: dict[int, tuple[Real, Real, Real]] = {}

    def real(self, number: Decimal) -> Real:
        return float(number)

    def sin(self, angle: Real) -> Real:
        return self._sine_and_cosine(angle)[1]

    def cos(self, angle: Real) -> Real:
        return self._sine_and_cosine(angle)[2]

    def atan2(self, opposite: Real, adjacent: Real) -> Real:
        return np.arctan2(opposite, adjacent) * self.rho

    def sqrt(self, number: Real) -> Real:
        return np.sqrt(number)

    def log10(self, number: Real) -> Real:
        logarithm = np.log(number)  # three times as fast as log10
        logarithm *= math.log10(math.e)
        return logarithm

    def exp10(self, logarithm: Real) -> Real:
        return np.exp(logarithm * math.log(10))

    def through_floats(self, function: Callable[..., Real], *arguments: Real) -> Real:
        return function(*arguments)

    def forget(self, angle: Real) -> None:
        self._known.pop(id(angle), None)

    def _sine_and_cosine(self, angle: Real) -> tuple[Real, Real, Real]:
        if id(angle) not in self._known:  # the angle is kept too, to hold its id
            self._known[id(angle)] = angle, *_sine_and_cosine(angle / self.rho)
        return self._known[id(angle)]


def _sine_and_cosine(radians: Real) -> tuple[Real, Real]:
    """The latitudes of one survey lie close together, where a short series beats the library's functions."""
    low, high = radians.min(), radians.max()
    middle = (low + high) / 2
    if not (high - low < 2 * _NEAR and 0.2 < abs(middle) < 1.4):  # near an axis the sum below would cancel
        return np.sin(radians), np.cos(radians)
    radians -= middle
    square = radians * radians
    sine = square * (-1 / 5040)
    for coefficient in (1 / 120, -1 / 6):
        sine += coefficient
        sine *= square
    sine += 1
    sine *= radians
    cosine = np.sqrt(1 - sine * sine)
    sin0, cos0 = math.sin(middle), math.cos(middle)
    return sin0 * cosine + cos0 * sine, cos0 * cosine - sin0 * sine
