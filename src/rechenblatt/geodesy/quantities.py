"""The quantities that the tables hold, each written once for any Maths. Angles are in seconds."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from rechenblatt.geodesy.ellipsoids import Ellipsoid
from rechenblatt.geodesy.maths import Maths, Real
from rechenblatt.notation.values import exact_decimals

Quantity = Callable[..., Real]  # (maths, ellipsoid, *arguments)


def rho(m: Maths, _: Ellipsoid) -> Real:
    return m.rho


def itself(m: Maths, _: Ellipsoid, number: Real) -> Real:
    return number


def root(m: Maths, _: Ellipsoid, number: Real) -> Real:
    return m.sqrt(abs(number))


def sine(m: Maths, _: Ellipsoid, angle: Real) -> Real:
    return m.sin(angle)


def cosine(m: Maths, _: Ellipsoid, angle: Real) -> Real:
    return m.cos(angle)


def tangent(m: Maths, _: Ellipsoid, angle: Real) -> Real:
    return m.sin(angle) / m.cos(angle)


def direction(m: Maths, _: Ellipsoid, opposite: Real, adjacent: Real) -> Real:
    return m.atan2(opposite, adjacent)


def _w2(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    return 1 - m.real(e.e2) * m.sin(phi) ** 2


def v2(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """V² = N/M."""
    return _w2(m, e, phi) / (1 - m.real(e.e2))


def normal_radius(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """N."""
    return m.real(e.a) / m.sqrt(_w2(m, e, phi))


def meridian_radius(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """M."""
    return normal_radius(m, e, phi) / v2(m, e, phi)


def mean_radius(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """r = √(MN)."""
    return normal_radius(m, e, phi) / m.sqrt(v2(m, e, phi))


def inverse_square_radius(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    return 1 / mean_radius(m, e, phi) ** 2


def first_coefficient(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """[1] = ϱ/M, Jordan §55 (13)."""
    return m.rho / meridian_radius(m, e, phi)


def second_coefficient(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """[2] = ϱ/N, Jordan §55 (14)."""
    return m.rho / normal_radius(m, e, phi)


def latitude_second(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """m = M/ϱ: one second of latitude in metres."""
    return meridian_radius(m, e, phi) / m.rho


def longitude_second(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """L = N cos φ/ϱ: one second of longitude in metres."""
    return normal_radius(m, e, phi) * m.cos(phi) / m.rho


def foot_point_factor(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """q = V² sin φ cos φ/(2ϱ), Jordan §55 (27)."""
    return v2(m, e, phi) * m.sin(phi) * m.cos(phi) / (2 * m.rho)


def one_plus_2t2(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    return 1 + 2 * tangent(m, e, phi) ** 2


def two_plus_t2(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    return 2 + tangent(m, e, phi) ** 2


def additament(m: Maths, _: Ellipsoid, angle: Real) -> Real:
    """A = log(u/sin u), in units of the 7th place."""
    u = abs(angle) + m.real(Decimal("1e-30"))  # A(0) = 0 without a branch, which arrays cannot take
    return m.log10(abs(u / m.rho / m.sin(u))) * 10**7


def meridian_arc(m: Maths, e: Ellipsoid, phi: Real) -> Real:
    """B, from the equator: the Fourier series of M, integrated."""
    linear, *waves = _arc_coefficients(e, m.digits)
    # Clenshaw's recurrence sums the sines of 2φ, 4φ, … from one sine and one cosine.
    twice_cosine = 2 * m.cos(2 * phi)
    later = latest = 0
    for coefficient in reversed(waves):
        later, latest = latest, m.real(coefficient) + twice_cosine * latest - later
    return m.real(linear) * phi / m.rho + latest * m.sin(2 * phi)


def footpoint_latitude(m: Maths, e: Ellipsoid, arc: Real) -> Real:
    """The latitude at which B has this value, by Newton's method."""
    phi = arc * m.rho / m.real(_arc_coefficients(e, m.digits)[0])
    for _ in range(m.digits.bit_length() - 1):
        phi = phi + (arc - meridian_arc(m, e, phi)) * first_coefficient(m, e, phi)
    return phi


@lru_cache(maxsize=32)
@exact_decimals
def _arc_coefficients(e: Ellipsoid, digits: int) -> tuple[Decimal, ...]:
    """From M = a (1 − n)² (1 + n) |1 + n exp 2iφ|⁻³, by the binomial series."""
    n = e.flattening / (2 - e.flattening)
    terms = [Decimal(1)]
    while abs(terms[-1]) > Decimal(10) ** -digits:
        terms.append(terms[-1] * n * (Decimal("-0.5") - len(terms)) / len(terms))
    scale = e.a * (1 - n) ** 2 * (1 + n)
    return tuple(
        scale * sum(low * high for low, high in zip(terms, terms[k:], strict=False)) / max(k, 1)
        for k in range(len(terms) - 1)
    )
