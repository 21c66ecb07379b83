"""Units, through pint: what one is worth in another, and the definitions of `unit_definitions.txt`."""

import math
import re
from functools import lru_cache
from typing import Any

import pint
from pint.util import string_preprocessor

from waccflow.files import limits
from waccflow.files.schema_check import Locate
from waccflow.findings import Findings, InvalidInputError, Place, codes, shown
from waccflow.typed.amounts.money import CURRENCY_SIGNS, read_money
from waccflow.typed.amounts.unit_definitions import Definition, not_plain, read_definitions
from waccflow.typed.amounts.unit_vocabulary import UNCONVERTIBLE_UNIT, Rewritten, UnclearUnitError, Vocabulary
from waccflow.typed.file_kinds import DEFINITIONS_FILE

# ZEN-garden's own departures from pint.
STANDARD = ("Euro = [currency] = EURO = Eur", "year = 365 * day = a = yr", "ton = metric_ton")
_POWER = re.compile(r"\*\*\s*(\(\s*[+-]?\d(\.\d+)?\s*\)|[+-]?\d(\.\d+)?)(?![\d._eE]|\s*\*\*)", re.ASCII)


class Registry:
    """The units of pint, of the energy sector and of a definitions file. `currency` is that of the results."""

    def __init__(self, definitions: str = "", file: str = "", currency: str = "") -> None:
        self._pint: Any = pint.UnitRegistry(on_redefinition="ignore")
        self._words = Vocabulary(self._is_known, self._name_currency)
        self._rewritten: dict[str, Rewritten] = {}
        self._parsed: dict[str, Any] = {}
        self._ratios: dict[tuple[str, str], float | None] = {}
        self._plain: dict[str, bool] = {}
        # The user's units whose definitions waccflow reads, but ZEN-garden would not.
        self._foreign_words: set[str] = set()
        for definition in (*STANDARD, f"{UNCONVERTIBLE_UNIT} = [{UNCONVERTIBLE_UNIT}]"):
            self._pint.define(definition)
        stated = read_definitions(definitions, file)
        self._words.defined = {name for definition in stated for name in definition.words}
        self._words.signs = {sign: definition.name for definition in stated for sign in definition.signs}
        self._words.home = self._home(currency, stated)
        self._define_all(stated)

    def parse(self, text: str, locate: Locate) -> Any:
        if text not in self._parsed:
            self._parsed[text] = self._evaluate(text, locate())
        return self._parsed[text]

    def knows(self, text: str) -> bool:
        try:
            self.parse(text, _nowhere)
        except InvalidInputError:
            return False
        return True

    def words(self, text: str) -> Rewritten:
        """What a unit says besides its size, such as its currency or kind of energy. It must have been parsed."""
        return self._rewritten[text]

    def warn_of_doubts(self, text: str, locate: Locate, findings: Findings) -> None:
        self.parse(text, locate)
        findings.extend(codes.AMBIGUOUS_UNIT.at(locate(), cause, mend) for cause, mend in self.words(text).doubts)

    def ratio(self, text: str, target: str, locate: Locate) -> float | None:
        """How many of `target` make one of `text`; None if their dimensions differ."""
        if (text, target) not in self._ratios:
            quotient = self.parse(text, locate) / self.parse(target, locate)
            # Powers of ten do not cancel exactly in binary, and should not blur a user's round figures.
            ratio = float(f"{quotient.to('dimensionless').magnitude:.15g}") if quotient.dimensionless else None
            self._ratios[text, target] = ratio
        return self._ratios[text, target]

    def is_rate(self, text: str, locate: Locate) -> bool:
        """Whether the unit is an amount per time, such as kW or m³/h, rather than an amount, such as kWh."""
        return bool(self.parse(text, locate).dimensionality["[time]"] % 2)

    def is_money(self, text: str, locate: Locate) -> bool:
        powers = self.parse(text, locate).dimensionality
        return list(powers.values()) == [1] and bool(self._currencies(text, locate))

    def periods(self, text: str, locate: Locate) -> set[str]:
        """The spans of time that the unit is spelled out to be per: year for Euro/kW/a, and none for Euro/kWh."""
        below = [name for name, power in self.parse(text, locate).unit_items() if power < 0]
        # In Euro/(t/day)/day the days cancel, and the last still says how often it is paid.
        if last := re.search(r"/\s*([A-Za-z]+)\s*$", self.words(text).expression):
            below.append(self._pint.get_name(last[1]))
        return {name for name in below if name and self._pint.get_dimensionality(name) == {"[time]": 1}}

    def missing_rate(self, text: str, target: str, locate: Locate) -> tuple[str, str] | None:
        """The currencies of the two units, if these differ and no exchange rate links them."""
        own, wanted = (self._currencies(unit, locate) for unit in (text, target))
        return (own[0], wanted[0]) if own and wanted and own[0] != wanted[0] else None

    def is_plain_pint(self, text: str) -> bool:
        """Whether a unit means the same to ZEN-garden, which has only pint and the definitions as they are written."""
        if text not in self._plain:
            # pint drops the signs that it cannot read.
            is_foreign = any(word in text for word in (*CURRENCY_SIGNS, *self._foreign_words))
            self._plain[text] = not is_foreign and self._pint_agrees(text)
        return self._plain[text]

    def plain_spelling(self, text: str) -> str:
        """A unit that has been parsed, in words that ZEN-garden reads; "" if it has none for it."""
        expression = self.words(text).expression
        for prefix, factor in (("kilo", 1e3), ("mega", 1e6), ("giga", 1e9)):
            expression = expression.replace(f"({factor!r}*Euro)", f"{prefix}Euro")
        is_ours = "money_" in expression or UNCONVERTIBLE_UNIT in expression
        return "" if is_ours or not self.is_plain_pint(expression) else expression

    def _pint_agrees(self, text: str) -> bool:
        try:
            theirs = self._pint.Quantity(1.0) * self._pint.parse_expression(text.strip() or "1")
            return math.isclose((theirs / self.parse(text, _nowhere)).to("dimensionless").magnitude, 1)
        # pint's parser lets through whatever its tokeniser and the arithmetic raise.
        except Exception:
            return False

    def _currencies(self, text: str, locate: Locate) -> list[str]:
        dimensions = (name for name in self.parse(text, locate).dimensionality if name.startswith("[currency"))
        return [name.removeprefix("[currency").strip("_]") or "Euro" for name in dimensions]

    def _is_known(self, word: str) -> bool:
        return bool(self._pint.parse_unit_name(word))

    def _name_currency(self, currency: str) -> str:
        """pint's name for a currency. One without an exchange rate gets its own dimension, so it never converts."""
        if currency in self._words.defined:
            return currency
        if currency == "EUR":
            return "Euro"
        for name in sorted(self._words.defined):
            if name.upper() == currency:
                return name
        if not self._is_known(f"money_{currency}"):
            self._pint.define(f"money_{currency} = [currency_{currency}]")
        return f"money_{currency}"

    def _home(self, currency: str, stated: list[Definition]) -> str:
        if not currency:
            # A dataset that defines other money does not say whose cents it means.
            named = (read_money(definition.name, any_case=False) for definition in stated)
            return "" if any(money and money.currency != "EUR" for money in named) else "EUR"
        try:
            money = self._words.rewrite(currency).money
        except UnclearUnitError:
            money = []
        if money:
            return money[0].currency
        if (defined := read_money(currency)) and currency in self._words.defined:
            return defined.currency
        self._words.own_currencies.add(currency)
        return currency

    def _evaluate(self, text: str, place: Place) -> Any:
        if len(text) > limits.UNIT_LENGTH or not _has_small_powers(text, limits.UNIT_POWERS):
            raise _past_limit(text, place)
        try:
            self._rewritten[text] = self._words.rewrite(text)
        except UnclearUnitError as error:
            message = f"The unit {shown(text)} {error}."
            raise codes.UNIT.refusal(place, message, "Give one number and its unit, as in 850 EUR/kW.") from None
        expression = self._rewritten[text].expression.replace("%", " percent ").strip() or "1"
        # Words such as m3 and kW-1 have become powers too.
        if not _has_small_powers(expression, limits.UNIT_POWERS + 2):
            raise _past_limit(text, place)
        try:
            quantity = self._pint.Quantity(1.0) * self._pint.parse_expression(expression)
            if not 1e-100 < quantity.to_root_units().magnitude < 1e100:
                raise ValueError
        # pint's parser lets through whatever its tokeniser and the arithmetic raise.
        except Exception as error:
            cause = f": {error}" if isinstance(error, pint.UndefinedUnitError) else ""
            hint = f"Check its spelling and letter case, or define it in {DEFINITIONS_FILE}."
            raise codes.UNIT.refusal(place, f"The unit {shown(text)} is not understood{cause}.", hint) from None
        return quantity

    def _define_all(self, pending: list[Definition]) -> None:
        # A definition may use one further down, so the ones that fail are tried again.
        for _ in range(5):
            faults = Findings()
            for definition in list(pending):
                with faults.collecting():
                    self._define(definition)
                    pending.remove(definition)
        faults.raise_errors()

    def _define(self, definition: Definition) -> None:
        try:
            self._pint.define(self._line(definition))
            if definition.kind == "unit" and self._currencies(definition.name, lambda: definition.place):
                self._words.own_currencies.update(name for name in definition.words if not read_money(name))
        except InvalidInputError:
            raise
        except (pint.PintError, ValueError, KeyError):
            raise not_plain(definition.line, definition.place) from None
        # A name may have been parsed in its earlier meaning.
        self._parsed.clear()
        has_value = definition.kind == "unit" and not definition.value.startswith("[")
        if not definition.is_as_written or (has_value and not self.is_plain_pint(definition.value)):
            self._foreign_words.update(definition.words)

    def _line(self, definition: Definition) -> str:
        """The definition as pint reads it."""
        if definition.kind == "alias":
            return " = ".join([f"@alias {definition.name}", *definition.aliases])
        value = definition.value
        if not value.startswith("["):
            # In root units, no chain of definitions can loop or grow without bound.
            root = self._evaluate(value, definition.place).to_root_units()
            if set(definition.words) & dict(root.unit_items()).keys():
                raise not_plain(definition.line, definition.place)
            powers = (f"{unit} ** {power}" for unit, power in root.unit_items())
            value = " * ".join([repr(root.magnitude), *powers])
        return " = ".join([definition.name, value, *definition.aliases])


def _nowhere() -> Place:
    return Place("")


def _has_small_powers(text: str, most: int) -> bool:
    """pint would compute 9**9**9 to the last digit."""
    expression = string_preprocessor(text.replace("%", " percent "))
    return len(_POWER.findall(expression)) == expression.count("**") <= most


def _past_limit(text: str, place: Place) -> InvalidInputError:
    return codes.LIMIT.refusal(
        place,
        f"The unit {shown(text)} is past the limit of {limits.UNIT_LENGTH} characters "
        f"and {limits.UNIT_POWERS} one-digit powers.",
        "Write it more simply, as in Euro/kW.",
    )


def exchange_rate_mend(own: str, wanted: str) -> str:
    return (
        f"Add the line '{own} = RATE * {wanted}' to {DEFINITIONS_FILE}, where RATE is what one {own} costs "
        f"in {wanted}. Or give the value in {wanted}."
    )


@lru_cache(maxsize=8)
def registry(definitions: str = "", file: str = "", currency: str = "") -> Registry:
    """A cached registry. Building one takes a third of a second, and most inputs define the same units."""
    return Registry(definitions, file, currency)
