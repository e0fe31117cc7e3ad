"""Working a line with nothing but printed tables, to learn which rows it needs and whether they suffice."""

import math
from decimal import Decimal
from typing import NamedTuple

from rechenblatt.geodesy import quantities
from rechenblatt.geodesy.systems import System
from rechenblatt.notation.values import BLANK, Kind, Value, rounded
from rechenblatt.reckoning import rules
from rechenblatt.reckoning.definition import Definition, Line
from rechenblatt.reckoning.reckoner import Evaluation, Reckoner, Values
from rechenblatt.tables.catalogue import TABLES
from rechenblatt.tables.generation import generate
from rechenblatt.tables.interpolation import look_back, look_up
from rechenblatt.tables.logarithms import NUMBERS, TRIGONOMETRIC


class Need(NamedTuple):
    """A row of a table, and with it the next one."""

    table: str
    row: Decimal
    latitude: Decimal | None = None  # where the additaments take r


class HandWork(NamedTuple):
    value: Value | None  # None where the tables cannot give it
    needs: tuple[Need, ...]


def step_of(table: str) -> Decimal:
    return Decimal(TABLES[table].usual[2])


def by_hand(definition: Definition, line: Line, values: Values, system: System) -> HandWork:
    hand = _Hand(Reckoner(system, "table"), values, definition, line)
    try:
        number, sign = hand.value(line.rule) if line.rule else values[line.name]
    except _NoTable:
        return HandWork(None, ())
    return HandWork(Value(rounded(number, line.places), sign), tuple(hand.needs))


class _NoTable(Exception):
    pass


class _Hand(Evaluation):
    """Every look-up goes between two printed entries, however few places its line has."""

    def __init__(self, reckoner: Reckoner, values: Values, definition: Definition, line: Line) -> None:
        super().__init__(reckoner, values, reckoner.maths, line.places)
        self.system, self.definition = reckoner.system, definition
        self.needs: list[Need] = []

    def look_up(self, rule: rules.LookUp) -> Value:
        argument = self.number(rule.argument)
        if rule.table is NUMBERS and not argument:
            return BLANK
        if (use := look_up(rule.table, argument, self.ellipsoid)) is None:
            raise _NoTable
        if rule.table is NUMBERS:
            self.needs.append(Need("numbers", Decimal(use.row)))
        else:
            self._need("sin" if rule.table in TRIGONOMETRIC else rule.table.name, argument)
        return use.result

    def antilog(self, rule: rules.Antilog) -> Decimal:
        logarithm = self.log(rule.logarithm)
        if not logarithm.sign:
            return Decimal(0)
        use = look_back(logarithm)
        self.needs.append(Need("numbers", Decimal(use.row)))
        return use.result.number

    def function(self, rule: rules.Function) -> Decimal:
        if rule.quantity is quantities.additament:
            return self._additament(rule)
        if rule.quantity is quantities.meridian_arc:
            return self._between("arc", self.number(rule.arguments[0]), 0)
        if rule.quantity is quantities.footpoint_latitude:  # found by running down the column
            latitude = super().function(rule)
            self._need("arc", latitude)
            return latitude
        raise _NoTable

    def _additament(self, rule: rules.Function) -> Decimal:
        """The table is entered with the logarithm of a length, or of seconds."""
        parts = list(rule.walk())
        source = next(part.name for part in parts if isinstance(part, rules.NumberLine | rules.LogLine))
        number, sign = self.values[source]
        if self.definition.lines[source].kind is not Kind.LOG:
            number, sign = NUMBERS.true_value(number, self.ellipsoid)
        if not sign:
            return Decimal(0)
        radii = [part for part in parts if isinstance(part, rules.Function) and part.quantity is quantities.mean_radius]
        latitude = self.number(radii[0].arguments[0]) if radii else self.system.phi0
        return self._between("additament", rounded(number, 4), 0 if radii else 1, latitude)

    def _between(self, table: str, argument: Decimal, column: int, latitude: Decimal | None = None) -> Decimal:
        row, step = self._need(table, argument, latitude), step_of(table)
        system = System(phi0=latitude, ellipsoid=self.ellipsoid)
        entry, difference = generate(TABLES[table], system, row, row, step).rows[0].cells[column]
        return entry.number + (argument - row) / step * (difference or 0)

    def _need(self, table: str, argument: Decimal, latitude: Decimal | None = None) -> Decimal:
        row = math.floor(argument / step_of(table)) * step_of(table)
        self.needs.append(Need(table, row, latitude))
        return row
