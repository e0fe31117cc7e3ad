"""Elementary functions behind one interface, so that a formula serves mpmath, floats and arrays."""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from threading import RLock
from typing import Any, Protocol

import mpmath
from mpmath.libmp import from_int, mpf_log

from rechenblatt.notation.values import DECIMALS, Value

Real = Any  # an mpf, a float or an array, as the Maths in use has it
HALF_TURN = 648000
MPMATH_LOCK = RLock()  # mpmath fills its caches of constants in steps, so threads must take turns


class Maths(Protocol):
    """Angles go in and come out in seconds of arc."""

    digits: int
    rho: Real

    def real(self, number: Decimal) -> Real: ...
    def sin(self, angle: Real) -> Real: ...
    def cos(self, angle: Real) -> Real: ...
    def atan2(self, opposite: Real, adjacent: Real) -> Real: ...
    def sqrt(self, number: Real) -> Real: ...
    def log10(self, number: Real) -> Real: ...
    def exp10(self, logarithm: Real) -> Real: ...

    def through_floats(self, function: Callable[..., Real], *arguments: Real) -> Real:
        """Call a function that knows only floats and arrays of them, as the geodesics do."""


@lru_cache(maxsize=1024)
def _power_of_two(exponent: int) -> Decimal:
    return DECIMALS.power(2, exponent)


def _as_decimal(negative: int, mantissa: int, exponent: int, _bits: int) -> Decimal:
    return DECIMALS.multiply(-int(mantissa) if negative else int(mantissa), _power_of_two(exponent))


class PreciseMaths:
    """mpmath at 45 digits, in a context of its own."""

    digits = 45

    def __init__(self) -> None:
        self._mp = mpmath.MPContext()
        self._mp.dps = self.digits
        self._ln10 = self._mp.ln(10)
        self._bits, self._modulus = self._mp.prec, self.decimal(1 / self._ln10)
        self.rho: Real = HALF_TURN / self._mp.pi
        self.real = lru_cache(maxsize=256)(self._real)

    def _real(self, number: Decimal) -> Real:
        numerator, denominator = number.as_integer_ratio()
        whole = self._mp.make_mpf(from_int(numerator))
        return whole if denominator == 1 else whole / denominator

    def decimal(self, number: Real) -> Decimal:
        return _as_decimal(*self._mp.convert(number)._mpf_)

    def signed_log(self, number: Real) -> Value:
        """Of a number that is not zero. A table needs 90,000 of these, so it goes to mpmath's plain functions."""
        negative, *size = number._mpf_
        natural = _as_decimal(*mpf_log((0, *size), self._bits))
        return Value(DECIMALS.multiply(natural, self._modulus), -1 if negative else 1)

    # sinpi and cospi are exactly zero on the axes, where a logarithm must be a blank.
    def sin(self, angle: Real) -> Real:
        return self._mp.sinpi(angle / HALF_TURN)

    def cos(self, angle: Real) -> Real:
        return self._mp.cospi(angle / HALF_TURN)

    def atan2(self, opposite: Real, adjacent: Real) -> Real:
        return self._mp.atan2(opposite, adjacent) * self.rho

    def sqrt(self, number: Real) -> Real:
        return self._mp.sqrt(number)

    def log10(self, number: Real) -> Real:
        return self._mp.ln(number) / self._ln10

    def exp10(self, logarithm: Real) -> Real:
        return self._mp.exp(logarithm * self._ln10)

    def through_floats(self, function: Callable[..., Real], *arguments: Real) -> Real:
        return self._mp.mpf(function(*map(float, arguments)))


class FloatMaths:
    """Machine floats: enough to round a line, unless it lies near a tie."""

    digits = 17
    rho: Real = HALF_TURN / math.pi

    def real(self, number: Decimal) -> Real:
        if number and number.adjusted() > 100:  # only a wild line of a record gets here
            raise OverflowError(number)
        return float(number)

    def decimal(self, number: Real) -> Decimal:
        return Decimal(repr(number))

    def signed_log(self, number: Real) -> Value:
        return Value(self.decimal(math.log10(abs(number))), 1 if number > 0 else -1)

    def sin(self, angle: Real) -> Real:
        return math.sin(angle / self.rho)

    def cos(self, angle: Real) -> Real:
        return math.cos(angle / self.rho)

    def atan2(self, opposite: Real, adjacent: Real) -> Real:
        return math.atan2(opposite, adjacent) * self.rho

    def sqrt(self, number: Real) -> Real:
        return math.sqrt(number)

    def log10(self, number: Real) -> Real:
        return math.log10(number)

    def exp10(self, logarithm: Real) -> Real:
        return 10.0**logarithm

    def through_floats(self, function: Callable[..., Real], *arguments: Real) -> Real:
        return function(*arguments)


PRECISE = PreciseMaths()
FLOATS = FloatMaths()
