"""Going between two rounded entries, as a surveyor with a 7-place table does."""

import math
from decimal import Decimal
from typing import NamedTuple

from rechenblatt.geodesy.ellipsoids import BESSEL, Ellipsoid
from rechenblatt.geodesy.maths import PRECISE
from rechenblatt.notation.values import Value
from rechenblatt.tables.logarithms import NUMBERS, LogTable, ScalarMaths, entry


class Interpolation(NamedTuple):
    """One use of a table. For NUMBERS, rows are five-figure arguments and entries are mantissas."""

    table: LogTable
    row: int  # the argument of the entry below; the next row is `table.step` on
    lower: Decimal
    upper: Decimal
    fraction: Decimal  # of the way from one row to the next
    part: Decimal  # the proportional part: fraction × difference
    result: Value
    backwards: bool = False  # an antilogarithm

    @property
    def difference(self) -> Decimal:
        return self.upper - self.lower


def look_up(
    table: LogTable, argument: Decimal, ellipsoid: Ellipsoid, maths: ScalarMaths = PRECISE
) -> Interpolation | None:
    """Interpolate a logarithm; None where the argument is on or next to a blank entry."""
    if table is NUMBERS:
        return _number_forwards(argument, maths) if argument else None
    row = int(abs(argument)) // table.step * table.step
    side = -1 if argument < 0 else 1
    lower, upper = (entry(table, side * at, ellipsoid, maths) for at in (row, row + table.step))
    if not (lower.sign and upper.sign):
        return None
    fraction = (abs(argument) - row) / table.step
    part = (abs(argument) - row) * (upper.number - lower.number) / table.step
    result = Value(lower.number + part, lower.sign)
    return Interpolation(table, row, lower.number, upper.number, fraction, part, result)


def look_back(logarithm: Value, maths: ScalarMaths = PRECISE) -> Interpolation:
    """Find a logarithm's number by reading the table of numbers backwards."""
    characteristic = math.floor(logarithm.number)
    mantissa = logarithm.number - characteristic
    row = min(int(10 ** (4 + float(mantissa))), 99999)
    while _mantissa(row, maths) > mantissa:
        row -= 1
    while (upper := _mantissa(row + 1, maths)) <= mantissa:
        row += 1
    lower = _mantissa(row, maths)
    fraction = (mantissa - lower) / (upper - lower)
    number = logarithm.sign * (row + fraction).scaleb(characteristic - 4)
    return Interpolation(NUMBERS, row, lower, upper, fraction, mantissa - lower, Value(number), backwards=True)


def _number_forwards(number: Decimal, maths: ScalarMaths) -> Interpolation:
    characteristic = number.adjusted()
    figures = abs(number).scaleb(4 - characteristic)
    row = int(figures)
    lower, upper = _mantissa(row, maths), _mantissa(row + 1, maths)
    part = (figures - row) * (upper - lower)
    result = Value(characteristic + lower + part, 1 if number > 0 else -1)
    return Interpolation(NUMBERS, row, lower, upper, figures - row, part, result)


def _mantissa(row: int, maths: ScalarMaths) -> Decimal:
    return entry(NUMBERS, row, BESSEL, maths).number - 4
