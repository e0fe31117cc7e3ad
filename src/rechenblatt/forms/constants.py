"""Rigorous constants of a fixed point, such as a trigonometric list would supply, for use in rules."""

from collections.abc import Callable
from typing import Any

from rechenblatt.geodesy import rigorous
from rechenblatt.geodesy.ellipsoids import Ellipsoid
from rechenblatt.geodesy.maths import Maths, Real
from rechenblatt.reckoning.rules import Function, Number


def geographic_of(phi0: Number, x: Number, y: Number) -> tuple[Number, ...]:
    """φ, λ and γ of a point of the system."""
    return _components(rigorous.to_geographic, ("φ", "λ", "γ"), (phi0, x, y))


def plane_of(phi0: Number, phi: Number, lam: Number) -> tuple[Number, ...]:
    """x, y and γ of a point."""
    return _components(rigorous.to_plane, ("x", "y", "γ"), (phi0, phi, lam))


def _components(
    solve: Callable[..., Any], symbols: tuple[str, ...], arguments: tuple[Number, ...]
) -> tuple[Number, ...]:
    def component(index: int) -> Number:
        def quantity(m: Maths, e: Ellipsoid, *values: Real) -> Real:
            return m.through_floats(lambda *floats: solve(e, *floats)[index], *values)

        return Function(symbols[index], quantity, arguments)

    return tuple(map(component, range(len(symbols))))
