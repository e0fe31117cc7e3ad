"""Cassini–Soldner coordinates from geographiclib alone. Angles are in degrees."""

import math

from geographiclib.geodesic import Geodesic

ELLIPSOIDS = {
    "bessel": Geodesic(6377397.155, 1 / 299.1528128),
    "GRS80": Geodesic(6378137, 1 / 298.257222101),
    "clarke1866": Geodesic(6378206.4, 1 - 6356583.8 / 6378206.4),
    "6385104.63,149.1057": Geodesic(6385104.63, 1 / 149.1057),
    "6371000,0": Geodesic(6371000, 0),
}
BESSEL = ELLIPSOIDS["bessel"]
CELLE = (52 + 37 / 60 + 32.6709 / 3600, 27 + 44 / 60 + 54.8477 / 3600)


def geographic(earth, phi0, lon0, x, y, heading=0):
    """φ, λ and γ: along the x axis to the foot point, then at right angles to it."""
    foot = earth.Direct(phi0, lon0, heading, x)
    point = earth.Direct(foot["lat2"], foot["lon2"], foot["azi2"] + 90, y)
    return point["lat2"], point["lon2"], point["azi2"] - 90


def plane(earth, phi0, lon0, phi, lon, heading=0):
    """The inverse of `geographic`, by stepping toward the point."""
    x = y = 0.0
    for _ in range(12):
        here = geographic(earth, phi0, lon0, x, y, heading)
        way = earth.Inverse(*here[:2], phi, lon)
        x += way["s12"] * math.cos(math.radians(way["azi1"] - here[2]))
        y += way["s12"] * math.sin(math.radians(way["azi1"] - here[2]))
    return x, y


def metres_apart(earth, results, phi, lon):
    return earth.Inverse(float(results["phi"]) / 3600, float(results["lon"]) / 3600, phi, lon)["s12"]


def mean_radius(phi, earth=BESSEL):
    e2 = earth.f * (2 - earth.f)
    return earth.a * math.sqrt(1 - e2) / (1 - e2 * math.sin(math.radians(phi)) ** 2)
