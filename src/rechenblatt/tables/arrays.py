"""Logarithms, and interpolation in their tables, for arrays. What floats cannot settle is marked as doubtful."""

from functools import cache
from typing import NamedTuple

import numpy as np

from rechenblatt.geodesy.array_maths import ArrayMaths
from rechenblatt.geodesy.ellipsoids import BESSEL, Ellipsoid
from rechenblatt.geodesy.maths import Real
from rechenblatt.tables.logarithms import NUMBERS, TRIGONOMETRIC, LogTable, entry

_FIRST_ROW = 10_000
_NEAR_TIE = 0.4999


class Logs(NamedTuple):
    numbers: Real
    signs: Real  # +1, −1 or 0 for a blank; one number where all agree
    doubtful: Real = None  # a mask, if there are any


def true_logs(table: LogTable, arguments: Real, ellipsoid: Ellipsoid, maths: ArrayMaths) -> Logs:
    quantities = table.quantity(maths, ellipsoid, arguments)
    signs: Real = 1
    if not (least := quantities.min()) > 0:
        signs, quantities = np.sign(quantities), np.abs(quantities)
        least = quantities.min()
    doubtful = None
    if table in TRIGONOMETRIC and not (least > 0.01 and (table.name != "tan" or quantities.max() < 100)):
        doubtful = table.is_steep(arguments, quantities)
    return Logs(maths.log10(quantities if least > 0 else np.where(signs, quantities, 1.0)), signs, doubtful)


def interpolated_logs(table: LogTable, arguments: Real, ellipsoid: Ellipsoid, maths: ArrayMaths) -> Logs:
    """As `look_up`. Interpolation is continuous, so a row chosen wrongly by a hair does no harm."""
    if table is NUMBERS:
        logs = true_logs(table, arguments, ellipsoid, maths)
        characteristics = np.floor(logs.numbers)
        figures = np.abs(arguments) * 10.0 ** (4 - characteristics)
        rows = np.clip(figures.astype(np.int64), _FIRST_ROW, 10 * _FIRST_ROW - 1)
        lower, upper = _mantissas()[rows - _FIRST_ROW], _mantissas()[rows - _FIRST_ROW + 1]
        return Logs(characteristics + (lower + (figures - rows) * (upper - lower)) / 1e7, logs.signs)
    steps = np.abs(arguments) / table.step
    below, side, scale = np.floor(steps), np.copysign(table.step, arguments), 10.0**table.places
    doubtful, entries = np.zeros(len(steps), bool), []
    for row in (below + 1, below):
        logs = true_logs(table, row * side, ellipsoid, maths)
        entries.append(np.rint(logs.numbers * scale))
        doubtful |= ~(np.abs(logs.numbers * scale - entries[-1]) < _NEAR_TIE) | (logs.signs == 0)
        if logs.doubtful is not None:
            doubtful |= logs.doubtful
    upper, lower = entries
    return Logs((lower + (steps - below) * (upper - lower)) / scale, logs.signs, doubtful)


def interpolated_numbers(counts: Real, per_unit: int) -> Real:
    """As `look_back`, for logarithms in whole units of their last place."""
    characteristics, rest = np.divmod(counts, per_unit)
    mantissas = rest / (per_unit // 10**7)
    rows = np.searchsorted(_mantissas(), mantissas, side="right") - 1
    lower, upper = _mantissas()[rows], _mantissas()[rows + 1]
    return (rows + _FIRST_ROW + (mantissas - lower) / (upper - lower)) * 10.0 ** (characteristics - 4)


@cache
def _mantissas() -> Real:
    """The table of numbers from 10000 to 100000, in units of the 7th place."""
    true = (np.log10(np.arange(_FIRST_ROW, 10 * _FIRST_ROW + 1)) - 4) * 1e7
    mantissas = np.rint(true)
    for index in np.flatnonzero(np.abs(true - mantissas) > _NEAR_TIE):
        mantissas[index] = float((entry(NUMBERS, int(index) + _FIRST_ROW, BESSEL).number - 4).scaleb(7))
    return mantissas
