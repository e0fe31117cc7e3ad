"""Closed forms on the sphere of radius r. Angles are in seconds of arc, lengths in metres."""

from decimal import Decimal
from math import asin, asinh, atan, atan2, atanh, cos, cosh, exp, expm1, hypot, log1p, sin, sinh, tan
from typing import NamedTuple

from rechenblatt.geodesy.ellipsoids import Ellipsoid
from rechenblatt.geodesy.maths import FLOATS, HALF_TURN
from rechenblatt.geodesy.quantities import mean_radius
from rechenblatt.geodesy.rigorous import Geographic, Plane, geodesics, wrapped

RHO = FLOATS.rho


class SolvedTriangle(NamedTuple):
    b: float
    c: float
    excess: float


class Reductions(NamedTuple):
    m: float
    scale: float
    direction: float


def radius(ellipsoid: Ellipsoid, phi: float) -> float:
    return float(mean_radius(FLOATS, ellipsoid, phi))


def opposite_side(r: float, a: float, alpha: float, angle: float) -> float:
    """The sine rule."""
    return r * asin(min(1.0, sin(a / r) * sin(angle / RHO) / sin(alpha / RHO)))


def solve_triangle(r: float, a: float, alpha: float, beta: float, gamma: float | None) -> SolvedTriangle:
    """With a third angle, all three first give up a third of their misclosure."""
    share = 0.0
    for _ in range(1 if gamma is None else 8):
        first, second = (alpha - share) / RHO, (beta - share) / RHO
        b = opposite_side(r, a, alpha - share, beta - share)
        # Napier's analogy
        half_c = atan(tan((a + b) / (2 * r)) * cos((first + second) / 2) / cos((first - second) / 2))
        product = tan(a / (2 * r)) * tan(half_c)
        excess = 2 * RHO * atan2(product * sin(second), 1 + product * cos(second))
        if gamma is not None:
            share = (alpha + beta + gamma - HALF_TURN - excess) / 3
    return SolvedTriangle(b, 2 * r * half_c, excess)


def conic_plane(r: float, phi0: float, phi: float, lam: float) -> Plane:
    """The conformal cone that touches at φ₀."""
    n, apex = _cone(r, phi0)
    shrink, gamma = -n * (_isometric(phi) - _isometric(phi0)), n * lam / RHO
    x = apex * (2 * exp(shrink) * sin(gamma / 2) ** 2 - expm1(shrink))
    return Plane(x, apex * exp(shrink) * sin(gamma), gamma * RHO)


def conic_geographic(r: float, phi0: float, x: float, y: float) -> Geographic:
    n, apex = _cone(r, phi0)
    u, v = x / apex, y / apex
    gamma = atan2(v, 1 - u) * RHO
    return Geographic(_latitude(_isometric(phi0) - log1p(u * u - 2 * u + v * v) / (2 * n)), gamma / n, gamma)


def transverse_plane(r: float, phi0: float, phi: float, lam: float) -> Plane:
    """Mercator's projection about the great circle that runs east–west through the origin."""
    p0, p, q = phi0 / RHO, phi / RHO, lam / RHO
    across = sin(p) * cos(p0) - cos(p) * cos(q) * sin(p0)
    along = atan2(cos(p) * sin(q), cos(p) * cos(q) * cos(p0) + sin(p) * sin(p0))
    gamma = atan2(sin(p0) * sin(q), cos(p0) * cos(p) + sin(p0) * sin(p) * cos(q))
    return Plane(r * atanh(across), r * along, gamma * RHO)


def transverse_geographic(r: float, phi0: float, x: float, y: float) -> Geographic:
    p0, up, forward = phi0 / RHO, sinh(x / r), cos(y / r)
    polar, equatorial = up * cos(p0) + forward * sin(p0), forward * cos(p0) - up * sin(p0)
    phi, lam = atan2(polar, hypot(equatorial, sin(y / r))) * RHO, atan2(sin(y / r), equatorial) * RHO
    return Geographic(phi, lam, transverse_plane(r, phi0, phi, lam).gamma)


def scale_factor(r: float, distance: float) -> float:
    """Of a conformal projection, at this distance from its axis."""
    return cosh(distance / r)


def reductions(r: float, x1: float, y1: float, x2: float, y2: float) -> Reductions:
    """The chord between two points of the transverse projection, against their great circle."""
    globe = geodesics(Ellipsoid("sphere", Decimal(r), Decimal(0)))
    east = (y2 - y1) / r * RHO / 3600
    azimuth, _, length = globe.inv(0.0, _latitude(x1 / r) / 3600, east, _latitude(x2 / r) / 3600)
    turn = wrapped(azimuth * 3600 - atan2(y2 - y1, x2 - x1) * RHO)
    return Reductions(scale_factor(r, x1), hypot(x2 - x1, y2 - y1) / length, turn)


def _cone(r: float, phi0: float) -> tuple[float, float]:
    """The cone's constant and R₀ = r cot φ₀. On the equator it is a cylinder: the limit of a small n."""
    n = sin(phi0 / RHO) or 1e-30
    return n, r * cos(phi0 / RHO) / n


def _isometric(phi: float) -> float:
    return asinh(tan(phi / RHO))


def _latitude(isometric: float) -> float:
    return float(atan(sinh(isometric)) * RHO)
