"""Each line of a sheet, told in words. All of it is read from the line's rule."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from rechenblatt.language import Language, Text
from rechenblatt.notation.values import Kind, Value, exact_decimals, places_of
from rechenblatt.notation.writing import angle_text, for_print, number_text
from rechenblatt.reckoning import rules
from rechenblatt.reckoning.definition import Line, Role
from rechenblatt.reckoning.sheet import Sheet
from rechenblatt.tables.catalogue import TABLES
from rechenblatt.tables.interpolation import Interpolation, look_back, look_up
from rechenblatt.tables.logarithms import NUMBERS
from rechenblatt.teach.rounding import Share

_MINUTES = {
    "below": Text("the minute below {}", "die Minute unter {}"),
    "above": Text("the minute above {}", "die Minute über {}"),
    "nearest": Text("the minute nearest to {}", "die Minute nächst {}"),
}
_CUT = Text("{} cut to steps of {}", "{} in ganzen Schritten von {}")
_NOT_SHOWN = rules.Quotient | rules.Function | rules.Multiple
_OPENINGS = {
    Role.CONSTANT: Text("A constant of the form: {}.", "Eine Konstante des Formulars: {}."),
    Role.SUM: Text("Work out {}.", "Man rechnet {}."),
    Role.LOOK_UP: Text("Look up {}.", "Man schlägt {} auf."),
    Role.ANTILOG: Text("Find {}.", "Man sucht {}."),
}


class Explainer:
    def __init__(self, sheet: Sheet, lang: Language) -> None:
        self.sheet, self.lang = sheet, lang

    @exact_decimals
    def sentences(self, line: Line, share: Share) -> list[str]:
        """What is done, with which rows of which table, what is rounded away, and what that moves."""
        if line.rule is None:
            return [self._say("Given.", "Gegeben."), *(self._rounding(line, share) if share.error else ())]
        sentences = [_OPENINGS[line.role](self.lang).format(self._words(line.rule, self._name))]
        if line.sources:
            figures = self._words(line.rule, self._figure)
            sentences.append(self._say(f"In figures: {figures}.", f"In Zahlen: {figures}."))
        if not self.sheet.values[line.name].sign:
            blank = self._say(
                "Zero has no logarithm: the line stays blank.", "Null hat keinen Logarithmus: die Zeile bleibt leer."
            )
            return [*sentences, blank]
        return [*sentences, *self._tables(line), *self._rounding(line, share)]

    def hidden_rules(self, names: Iterable[str]) -> Iterator[tuple[str, str]]:
        """The rules of those lines whose label and place on the sheet do not tell them."""
        for line in (self.sheet.definition.lines[name] for name in names):
            parts = list(line.rule.walk()) if line.rule and line.sources else []
            by_latitude = any(isinstance(part, rules.LookUp) and part.table.on_latitude for part in parts)
            if line.rule and (by_latitude or any(isinstance(part, _NOT_SHOWN) for part in parts)):
                yield line.label, self._words(line.rule, self._name)

    def effect_text(self, result: str, size: float) -> str:
        """In millimetres where the result is a position or a length."""
        line = self.sheet.definition.lines[self.sheet.definition.results[result]]
        if (scale := self.sheet.ground.metres_per_unit(result)) is not None:
            return number_text(size * scale * 1000, 2, self.lang, signed=True) + " mm"
        sign = {Kind.NUMBER: "", Kind.TIME: "ˢ"}.get(line.kind, "″")
        return number_text(size, line.places + 2, self.lang, signed=True) + sign

    def _say(self, en: str, de: str) -> str:
        return Text(en, de)(self.lang)

    def _name(self, line: Line) -> str:
        """A column's label leaves out its "log"; a sentence needs it."""
        label = line.label.removesuffix(" ≈")
        bracketed = (
            f"({label})" if re.search(r"(^| )[+−:] ", re.sub(r"\(.*\)", "", label)) or label[0] == "−" else label
        )
        return f"log {bracketed}" if line.kind is Kind.LOG and not label.startswith("log") else bracketed

    def _figure(self, line: Line) -> str:
        text = for_print(self.sheet.values[line.name], line.kind, self.sheet.reckoner.shown_places(line), self.lang)
        return f"({text})" if text.startswith("−") else text

    def _table_figure(self, rule: rules.Rule) -> str | None:
        """A table's argument or entry that a rule uses without a line of its own."""
        is_minute = isinstance(rule, rules.Multiple) and rule.step == 60 and rule.side in _MINUTES
        if not (is_minute or isinstance(rule, rules.Entry)):
            return None
        number = self.sheet.reckoner.evaluate(rule, self.sheet.values).number
        if isinstance(rule, rules.Entry):
            return number_text(number, rule.places, self.lang)
        return angle_text(number, 0, self.lang).removesuffix(" 00″")

    def _words(self, rule: rules.Rule, name: Callable[[Line], str]) -> str:
        def inner(part: rules.Rule) -> str:
            text = self._words(part, name)
            compound = isinstance(part, rules.Sum | rules.LogSum | rules.Product | rules.Quotient | rules.Multiple)
            return f"({text})" if compound and not (name == self._figure and self._table_figure(part)) else text

        if name == self._figure and (figure := self._table_figure(rule)):
            return figure
        match rule:
            case rules.NumberLine() | rules.LogLine():
                return name(self.sheet.definition.lines[rule.name])
            case rules.Constant(value):
                return number_text(value, places_of(value), self.lang)
            case rules.Sum() | rules.LogSum():
                terms = (
                    f"{'−' if k < 0 else '+'} {f'{abs(k)} · ' if abs(k) != 1 else ''}{inner(t)}" for k, t in rule.terms
                )
                return " ".join(terms).removeprefix("+ ")
            case rules.Product(left, right) | rules.Quotient(left, right):
                return f"{inner(left)} {'·' if isinstance(rule, rules.Product) else ':'} {inner(right)}"
            case rules.Power(base, exponent):
                return inner(base) + "⁰¹²³⁴"[exponent]
            case rules.Function():
                arguments = "; ".join(self._words(argument, name) for argument in rule.arguments)
                arguments = arguments[1:-1] if re.fullmatch(r"\([^()]*\)", arguments) else arguments
                return f"{rule.symbol}({arguments})" if arguments else rule.symbol
            case rules.LookUp(table, argument) if table.on_latitude:
                return f"log {table.symbol} {self._say('at', 'für')} {inner(argument)}"
            case rules.LookUp(table, argument):
                return " ".join(filter(None, ("log", table.symbol, inner(argument))))
            case rules.Antilog(logarithm):
                return f"{self._say('the number to', 'den Numerus zu')} {inner(logarithm)}"
            case rules.Multiple(number, step, side):
                pattern = _MINUTES[side] if step == 60 and side in _MINUTES else _CUT
                return pattern(self.lang).format(inner(number), number_text(step, places_of(step), self.lang))
            case rules.Units(count):
                return f"{inner(count)} · 10⁻⁷"
            case rules.InUnits(logarithm):
                return f"10⁷ · {inner(logarithm)}"
        return self._words(next(rule.parts()), name)  # an entry, or a wrapped angle

    def _tables(self, line: Line) -> Iterator[str]:
        for part in line.rule.walk() if line.rule and line.sources else ():
            if isinstance(part, rules.Function) and part.table:
                title = TABLES[part.table].title(self.lang)
                yield self._say(
                    f"{part.symbol} is in the table “{title}”.", f"{part.symbol} steht in der Tafel „{title}“."
                )
                return
            if use := self._interpolation(part):
                yield from self._rows(use)
                if not self.sheet.reckoner.work(line, self.sheet.values).interpolations and use.fraction:
                    yield self._say("This sheet takes the true value.", "Dieses Blatt nimmt den wahren Wert.")
                return

    def _interpolation(self, rule: rules.Rule) -> Interpolation | None:
        evaluate, values = self.sheet.reckoner.evaluate, self.sheet.values
        if isinstance(rule, rules.LookUp):
            return look_up(rule.table, evaluate(rule.argument, values).number, self.sheet.problem.system.ellipsoid)
        if isinstance(rule, rules.Antilog) and (logarithm := evaluate(rule.logarithm, values)).sign:
            return look_back(logarithm)
        return None

    def _rows(self, use: Interpolation) -> Iterator[str]:
        table, lang = use.table, self.lang
        rows = [str(row) if table is NUMBERS else angle_text(row, 0, lang) for row in (use.row, use.row + table.step)]
        entries = [for_print(Value(entry), Kind.LOG, table.places) for entry in (use.lower, use.upper)]
        if table is NUMBERS:
            entries = [entry[1:] for entry in entries]
        if not use.fraction:
            yield self._say(
                f"The table's row {rows[0]} has {entries[0]}.", f"Die Tafelzeile {rows[0]} hat {entries[0]}."
            )
            return
        difference, part = (
            number_text(n.scaleb(table.places), p, lang) for n, p in ((use.difference, 0), (use.part, 1))
        )
        fraction = number_text(use.fraction, 3, lang)
        yield self._say(
            f"The rows {rows[0]} and {rows[1]} have {entries[0]} and {entries[1]}, a difference of {difference}.",
            f"Die Tafelzeilen {rows[0]} und {rows[1]} haben {entries[0]} und {entries[1]}, Differenz {difference}.",
        )
        if use.backwards:
            figures = number_text(use.row + use.fraction, 3, lang, grouped=False)
            yield self._say(
                f"The proportional part {part} is {fraction} of it, which gives the figures {figures}.",
                f"Der Proportionalteil {part} ist {fraction} davon; das gibt die Ziffern {figures}.",
            )
        else:
            result = for_print(use.result, Kind.LOG, table.places + 1)
            yield self._say(
                f"{fraction} of it is the proportional part, {part}, which gives {result}.",
                f"{fraction} davon ist der Proportionalteil {part}; das gibt {result}.",
            )

    def _rounding(self, line: Line, share: Share) -> Iterator[str]:
        if abs(share.error) < Decimal("1e-25"):
            yield self._say("Nothing is rounded away.", "Nichts wird weggerundet.")
            return
        units = number_text(share.error.scaleb(line.places), 2, self.lang, signed=True)
        yield self._say(
            f"Rounded to {line.places} places, it differs from the true value by {units} of its last place.",
            f"Auf {line.places} Stellen gerundet, liegt das {units} der letzten Stelle neben dem wahren Wert.",
        )
        results = self.sheet.definition.results
        sizes = {
            self.sheet[results[result]].label: self.effect_text(result, size) for result, size in share.effects.items()
        }
        moved = [
            self._say(f"{label} by {size}", f"{label} um {size}")
            for label, size in sizes.items()
            if re.search("[1-9]", size)
        ]
        if moved:
            yield self._say(f"That moves {' and '.join(moved)}.", f"Das ändert {' und '.join(moved)}.")
        else:
            yield self._say("That moves no result noticeably.", "Das ändert kein Ergebnis merklich.")
