"""A power series worked term by term with logarithms."""

from collections.abc import Callable
from functools import reduce
from operator import add

from rechenblatt.reckoning.operations import fraction, log, num
from rechenblatt.reckoning.page import Page
from rechenblatt.reckoning.rules import Log, LogLine, Number, NumberLine

_PLACES_BY_ORDER = {1: 7, 2: 6, 3: 5, 4: 4}


class Series:
    """Writes `log_x1`, `x1`, `log_x2`, `x2` … and their sum `x`. Every term has the factor `scale`."""

    def __init__(
        self, s: Page, name: str, label: str, scale: Log, write: Callable[[str, str, Number], NumberLine]
    ) -> None:
        self._page, self._name, self._label, self._scale, self._write = s, name, label, scale, write
        self._terms: list[Number] = []

    def add(self, divisor: int, factors: Log, order: int = 4) -> None:
        """The term scale × factors : divisor."""
        name = f"{self._name}{len(self._terms) + 1}"
        label = self._label + "₁₂₃₄₅₆₇₈₉"[len(self._terms)]
        product = self._scale + factors if divisor == 1 else self._scale + factors + self._reciprocal(divisor)
        logarithm = self._page.log(f"log_{name}", f"log {label}", product, _PLACES_BY_ORDER[order])
        self._terms.append(self._write(name, label, num(logarithm)))

    def total(self) -> NumberLine:
        return self._write(self._name, self._label, reduce(add, self._terms))

    def _reciprocal(self, divisor: int) -> Log:
        """A constant line, written when it is first needed."""
        name = f"log_{'minus_' if divisor < 0 else ''}1_{abs(divisor)}"
        if name not in self._page.definition.lines:
            label = f"log ({'−' if divisor < 0 else ''}1 : {abs(divisor)})"
            self._page.log(name, label, log(fraction(1, divisor)), 6)
        return LogLine(name, 6)
