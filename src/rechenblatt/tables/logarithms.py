"""The tables of logarithms that a form can look into."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from rechenblatt.geodesy import quantities
from rechenblatt.geodesy.ellipsoids import Ellipsoid
from rechenblatt.geodesy.maths import FLOATS, PRECISE, FloatMaths, PreciseMaths, Real
from rechenblatt.geodesy.quantities import Quantity
from rechenblatt.notation.values import BLANK, DECIMALS, Value, rounded, unit_of

ScalarMaths = PreciseMaths | FloatMaths

# Floats are good to some 10⁻⁵ of a line's last place; nearer to a tie than this, mpmath decides.
_NEAR_TIE = Decimal("0.499")
MOST_FLOAT_DIGITS = 11


@dataclass(frozen=True, eq=False)
class LogTable:
    """The logarithm of one quantity. `name` is the table that `rechenblatt table` prints it in."""

    name: str
    symbol: str
    quantity: Quantity
    places: int
    step: int = 60  # seconds of arc between rows
    interpolated: bool = False  # whether `table` arithmetic goes between its rounded entries

    @property
    def on_latitude(self) -> bool:
        return self is not NUMBERS and self not in TRIGONOMETRIC

    def true_value(self, argument: Decimal, ellipsoid: Ellipsoid, maths: ScalarMaths = PRECISE) -> Value:
        """The unrounded logarithm. It is a blank where the quantity is zero or infinite."""
        try:
            number = self.quantity(maths, ellipsoid, maths.real(argument))
        except ZeroDivisionError:
            return BLANK
        if maths is FLOATS and self.is_steep(argument, number):
            return self.true_value(argument, ellipsoid)
        return maths.signed_log(number) if number else BLANK

    def is_steep(self, argument: Real, number: Real) -> Real:
        """Near a zero or pole at 90° or 180°, a float angle has lost the digits that matter. Takes arrays too."""
        return self in TRIGONOMETRIC and (abs(argument) > 162000) & ((abs(number) <= 0.01) | (abs(number) >= 100))


NUMBERS = LogTable("numbers", "", quantities.itself, 7, step=1, interpolated=True)
SIN = LogTable("sin", "sin", quantities.sine, 7, step=10, interpolated=True)
COS = LogTable("cos", "cos", quantities.cosine, 7, step=10, interpolated=True)
TAN = LogTable("tan", "tang", quantities.tangent, 7, step=10, interpolated=True)
C1 = LogTable("c1", "[1]", quantities.first_coefficient, 8, interpolated=True)
C2 = LogTable("c2", "[2]", quantities.second_coefficient, 8, interpolated=True)
V2 = LogTable("v2", "V²", quantities.v2, 7)
RADIUS = LogTable("r", "r", quantities.mean_radius, 7)
INVERSE_R2 = LogTable("r", "1/r²", quantities.inverse_square_radius, 7)
LONGITUDE_SECOND = LogTable("l", "L", quantities.longitude_second, 7)
LATITUDE_SECOND = LogTable("m", "m", quantities.latitude_second, 7)
Q = LogTable("q", "q", quantities.foot_point_factor, 5)
ONE_PLUS_2T2 = LogTable("t2", "(1 + 2t²)", quantities.one_plus_2t2, 4)
TWO_PLUS_T2 = LogTable("t2", "(2 + t²)", quantities.two_plus_t2, 4)

TRIGONOMETRIC = (SIN, COS, TAN)


def floats_decide(number: Decimal, places: int) -> bool:
    """Whether a number that floats produced is sure to round as the true one does."""
    if number.adjusted() + places >= MOST_FLOAT_DIGITS or places >= MOST_FLOAT_DIGITS - 1:
        return False
    return DECIMALS.remainder_near(number, unit_of(places)).copy_abs().scaleb(places, DECIMALS) < _NEAR_TIE


@lru_cache(maxsize=1 << 18)
def entry(table: LogTable, argument: int, ellipsoid: Ellipsoid, maths: ScalarMaths = PRECISE) -> Value:
    """One correctly rounded entry. With FLOATS it has the same digits, sooner."""
    number, sign = table.true_value(Decimal(argument), ellipsoid, maths)
    if maths is FLOATS and not floats_decide(number, table.places):
        return entry(table, argument, ellipsoid)
    return Value(rounded(number, table.places), sign)
