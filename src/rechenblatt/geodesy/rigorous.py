"""The geodesic Cassini–Soldner projection. PROJ's own `cass` is a series, so this is built from geodesics.

Angles are in seconds of arc and lengths in metres; every argument may be a float or an array.
"""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from rechenblatt.geodesy.ellipsoids import Ellipsoid
from rechenblatt.geodesy.maths import HALF_TURN, Real

if TYPE_CHECKING:
    from pyproj import Geod


class Plane(NamedTuple):
    x: Real
    y: Real
    gamma: Real


class Geographic(NamedTuple):
    phi: Real
    lam: Real  # from the origin's meridian
    gamma: Real


@lru_cache(maxsize=32)
def geodesics(ellipsoid: Ellipsoid) -> "Geod":
    from pyproj import Geod

    return Geod(a=float(ellipsoid.a), f=float(ellipsoid.flattening))


def wrapped(angle: Real) -> Real:
    """The same direction, between −180° and 180°."""
    return angle - 2 * HALF_TURN * ((angle + HALF_TURN) // (2 * HALF_TURN))


def meridian_distance(ellipsoid: Ellipsoid, phi0: Real, phi: Real) -> Real:
    """Along the meridian, positive northward."""
    zero = 0.0 * phi
    return _sign(phi - phi0) * geodesics(ellipsoid).inv(zero, phi0 / 3600 + zero, zero, phi / 3600)[2]


def to_plane(ellipsoid: Ellipsoid, phi0: Real, phi: Real, lam: Real) -> Plane:
    """The geodesic between a point and its mirror image cuts the meridian at right angles, half way."""
    geod, lam = geodesics(ellipsoid), wrapped(lam)
    latitude, east = phi / 3600 + 0.0 * lam, abs(lam) / 3600 + 0.0 * phi
    azimuth, _, length = geod.inv(-east, latitude, east, latitude)
    foot = geod.fwd(-east, latitude, azimuth, length / 2)[1] * 3600
    return Plane(meridian_distance(ellipsoid, phi0, foot), _sign(lam) * length / 2, _sign(lam) * (90 - azimuth) * 3600)


def to_geographic(ellipsoid: Ellipsoid, phi0: Real, x: Real, y: Real) -> Geographic:
    geod, zero = geodesics(ellipsoid), 0.0 * x + 0.0 * y
    foot = geod.fwd(zero, phi0 / 3600 + zero, zero, x + zero)[1]
    longitude, latitude, back_azimuth = geod.fwd(zero, foot, zero + 90, y + zero)
    return Geographic(latitude * 3600, longitude * 3600, (back_azimuth + 90) * 3600)


def polar_point(ellipsoid: Ellipsoid, phi0: float, a: float, b: float, s: float, alpha: float) -> Plane:
    """The end of the geodesic of length s that leaves (a, b) under the grid bearing α."""
    start = to_geographic(ellipsoid, phi0, a, b)
    longitude, latitude, _ = geodesics(ellipsoid).fwd(
        start.lam / 3600, start.phi / 3600, (alpha + start.gamma) / 3600, s
    )
    return to_plane(ellipsoid, phi0, latitude * 3600, longitude * 3600)


def to_oblique(ellipsoid: Ellipsoid, origin: Geographic, point: Geographic) -> tuple[float, float]:
    """x, y in a system whose x axis is the geodesic that leaves the origin under the azimuth of its γ."""
    geod, r = geodesics(ellipsoid), float(ellipsoid.a)
    x = y = 0.0
    for _ in range(6):  # each pass slides the foot point as on a sphere, and gains three digits or more
        longitude, latitude, back = geod.fwd(origin.lam / 3600, origin.phi / 3600, origin.gamma / 3600, x)
        azimuth, _, length = geod.inv(longitude, latitude, point.lam / 3600, point.phi / 3600)
        turn = math.radians(azimuth - back - 180)
        x += r * math.atan2(math.sin(length / r) * math.cos(turn), math.cos(length / r))
        y = length * math.sin(turn)
    return x, y


def _sign(number: Real) -> Real:
    return (number > 0) * 1.0 - (number < 0) * 1.0
