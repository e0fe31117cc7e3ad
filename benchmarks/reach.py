"""How far each method stays within 2 cm of the rigorous value, about Celle. Run: python benchmarks/reach.py"""

import math

import rechenblatt
from rechenblatt.geodesy.origins import find_origin
from rechenblatt.geodesy.rigorous import to_geographic

CELLE = find_origin("celle")


def geographic(x, y):
    point = to_geographic(CELLE.ellipsoid, float(CELLE.phi0), x, y)
    return {"phi": point.phi / 3600, "lon": (float(CELLE.lon0) + point.lam) / 3600}


def plane(x, y):
    return {"x": x, "y": y}


def new_origin(x, y):
    """The point lies half way to it."""
    return {"a": x, "b": y, "x": x / 2, "y": y / 2}


def equilateral(x, y):
    return {"a": math.hypot(x, y), "alpha": 60, "beta": 60, "phi": 52.6}


PROBLEMS = [
    *((form, geographic) for form in ("jordan-xy", "form6", "form6-control", "jordan-equator", "conic", "transverse")),
    *((form, plane) for form in ("jordan-geo", "loewe", "conic", "transverse")),
    ("local", lambda x, y: {"x0": 30_000, "y0": 30_000, "x": 30_000 + x, "y": 30_000 + y}),
    ("polar", lambda x, y: {"a": 0, "b": 50_000, "s": math.hypot(x, y), "alpha": math.degrees(math.atan2(y, x))}),
    *((form, new_origin) for form in ("transform-geo", "transform-direct")),
    *((form, equilateral) for form in ("triangle-additament", "triangle-legendre")),
]


def holds(form, inputs, metres):
    """In every direction, by steps of 15°."""
    places = [(metres * math.cos(turn * math.pi / 12), metres * math.sin(turn * math.pi / 12)) for turn in range(24)]
    return not any(rechenblatt.compute(form, "celle", **inputs(round(x, 3), round(y, 3))).warnings for x, y in places)


for form, inputs in PROBLEMS:
    near, far = 100, 90_000 if form == "local" else 690_000
    while far > 1.01 * near:
        middle = math.sqrt(near * far)
        near, far = (middle, far) if holds(form, inputs, middle) else (near, middle)
    print(f"{form} from {', '.join(inputs(0, 0))}: {near / 1000:.1f} km")
