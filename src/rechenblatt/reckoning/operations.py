"""The words that forms are written in. Angles are in seconds of arc."""

from decimal import Decimal
from functools import partial

from rechenblatt.geodesy import quantities
from rechenblatt.reckoning.rules import (
    Antilog,
    Entry,
    Function,
    InUnits,
    Log,
    LookUp,
    Multiple,
    Number,
    Operand,
    Units,
    Wrapped,
    as_number,
)
from rechenblatt.tables import logarithms

DEGREE = 3600
MINUTE = Decimal(60)
RHO = Function("ϱ", quantities.rho, ())

num = Antilog
units = Units
wrapped = Wrapped

log_sin = partial(LookUp, logarithms.SIN)
log_cos = partial(LookUp, logarithms.COS)
log_tan = partial(LookUp, logarithms.TAN)
log_C1 = partial(LookUp, logarithms.C1)
log_C2 = partial(LookUp, logarithms.C2)
log_V2 = partial(LookUp, logarithms.V2)
log_R = partial(LookUp, logarithms.RADIUS)
log_1_R2 = partial(LookUp, logarithms.INVERSE_R2)
log_L = partial(LookUp, logarithms.LONGITUDE_SECOND)
log_M = partial(LookUp, logarithms.LATITUDE_SECOND)
log_Q = partial(LookUp, logarithms.Q)
log_1_plus_2t2 = partial(LookUp, logarithms.ONE_PLUS_2T2)
log_2_plus_t2 = partial(LookUp, logarithms.TWO_PLUS_T2)

minute_below = partial(Multiple, step=MINUTE, side="below")
minute_above = partial(Multiple, step=MINUTE, side="above")
nearest_minute = partial(Multiple, step=MINUTE, side="nearest")


def log(number: Operand) -> Log:
    return LookUp(logarithms.NUMBERS, as_number(number))


def C1(phi: Number) -> Number:
    return Function("[1]", quantities.first_coefficient, (phi,), "c1")


def radius(phi: Number) -> Number:
    return Function("r", quantities.mean_radius, (phi,), "r")


def arc(phi: Number) -> Number:
    return Function("B", quantities.meridian_arc, (phi,), "arc")


def latitude_of_arc(length: Number) -> Number:
    return Function("φ", quantities.footpoint_latitude, (length,), "arc")


def arctan(opposite: Operand, adjacent: Operand = 1) -> Number:
    return Function("arc tang", quantities.direction, (as_number(opposite), as_number(adjacent)), "tan")


def sqrt(number: Number) -> Number:
    return Function("√", quantities.root, (number,))


def arc_entry(phi: Number) -> Number:
    """B as the table of arcs prints it, to the millimetre."""
    return Entry(arc(phi), 3)


def l_entry(phi: Number) -> Number:
    """The 7-place entry of log L, in units."""
    return Entry(InUnits(log_L(phi)), 0)


def additament(angle: Number) -> Number:
    """A = log(u/sin u) in units, of an angle in seconds."""
    return Function("A", quantities.additament, (angle,), "additament")


def length_additament(length: Number, phi: Number) -> Number:
    """The additament of a length in metres, on the sphere of radius r at φ."""
    return additament(length * RHO / radius(phi))


def fraction(numerator: int, denominator: int) -> Number:
    return as_number(numerator) / denominator
