"""Units, through pint: from what a file states to the dataset's base units."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import pint
from pint.util import string_preprocessor

from waccflow.dataset.parameters import Dimension
from waccflow.files import limits
from waccflow.files.schema import Locate
from waccflow.findings import Findings, Place, codes, listing, shown

# ZEN-garden's own departures from pint.
STANDARD = ("Euro = [currency] = EURO = Eur = EUR", "year = 365 * day = a = yr", "ton = metric_ton")
ROLES = {"money": "[currency]", "time": "[time]", "distance": "[length]", "emissions": "[mass]"}
_POWER = re.compile(r"\*\*\s*(\(\s*[+-]?\d(\.\d+)?\s*\)|[+-]?\d(\.\d+)?)(?![\d._eE]|\s*\*\*)")

# Base units and their powers.
Measure = tuple[tuple[str, int], ...]


class Registry:
    """pint's units, and those that a file defines."""

    def __init__(self, definitions: str = "", file: str = "") -> None:
        self._pint: Any = pint.UnitRegistry(on_redefinition="ignore")
        self._parsed: dict[str, Any] = {}
        self._ratios: dict[tuple[str, str], float | None] = {}
        for definition in STANDARD:
            self._pint.define(definition)
        self._define(definitions, file)

    def parse(self, text: str, locate: Locate) -> Any:
        if text not in self._parsed:
            self._parsed[text] = self._evaluate(text, locate())
        return self._parsed[text]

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

    def _evaluate(self, text: str, place: Place) -> Any:
        expression = text.replace("€", "Euro").replace("%", " percent ").strip() or "1"
        if len(expression) <= limits.UNIT_LENGTH:
            expression = string_preprocessor(expression)
        powers = expression.count("**")
        if len(expression) > limits.UNIT_LENGTH or not len(_POWER.findall(expression)) == powers <= limits.UNIT_POWERS:
            raise codes.LIMIT.refusal(
                place,
                f"The unit {shown(text)} is past the limit of {limits.UNIT_LENGTH} characters "
                f"and {limits.UNIT_POWERS} one-digit powers.",
                "Write it more simply, as in Euro/kW.",
            )
        try:
            quantity = self._pint.Quantity(1.0) * self._pint.parse_expression(expression)
            if not 1e-100 < quantity.to_root_units().magnitude < 1e100:
                raise ValueError
        # pint's parser lets through whatever its tokeniser and the arithmetic raise.
        except Exception as error:
            cause = f": {error}" if isinstance(error, pint.UndefinedUnitError) else ""
            raise codes.UNIT.refusal(
                place,
                f"The unit {shown(text)} is not understood{cause}.",
                "Check its spelling and letter case, or define it in unit_definitions.txt.",
            ) from None
        return quantity

    def _define(self, definitions: str, file: str) -> None:
        lines = (line.partition("#")[0].strip() for line in definitions.split("\n"))
        pending = [(Place(file, number), line) for number, line in enumerate(lines, 1) if line]
        if len(pending) > limits.UNIT_DEFINITIONS:
            message = f"The file defines more than {limits.UNIT_DEFINITIONS} units."
            raise codes.LIMIT.refusal(Place(file), message, "Keep those that the dataset uses.")
        # A definition may use one further down, so the ones that fail are tried again.
        for _ in range(5):
            faults = Findings()
            for place, line in list(pending):
                with faults.collecting():
                    self._define_one(line, place)
                    pending.remove((place, line))
        faults.raise_errors()

    def _define_one(self, line: str, place: Place) -> None:
        name, *rest = (part.strip() for part in line.replace("€", "EUR").split("="))
        refusal = codes.UNIT.refusal(
            place,
            f"{shown(line)} is not a plain unit definition.",
            "Write 'name = [dimension]' or 'name = 1000 * other', with aliases after further '=' signs.",
        )
        if (
            not rest
            or len(line) > limits.UNIT_LENGTH
            or not all(re.fullmatch(r"[\w$£¥]+", n) for n in (name, *rest[1:]))
        ):
            raise refusal
        if not re.fullmatch(r"\[\w*\]", rest[0]):
            # In root units, no chain of definitions can loop or grow without bound.
            root = self._evaluate(rest[0], place).to_root_units()
            if {name, *rest[1:]} & dict(root.unit_items()).keys():
                raise refusal
            powers = (f"{unit} ** {power}" for unit, power in root.unit_items())
            rest[0] = " * ".join([repr(root.magnitude), *powers])
        try:
            self._pint.define(" = ".join([name, *rest]))
        except (pint.PintError, ValueError):
            raise refusal from None


@lru_cache(maxsize=8)
def registry(definitions: str = "", file: str = "") -> Registry:
    """Building one takes a third of a second, and most datasets define the same units."""
    return Registry(definitions, file)


@dataclass(frozen=True)
class Measured:
    """What the carrier behind a parameter is measured in, for instance GW·hour."""

    quantity: Measure = ()

    def per(self, other: "Measured") -> "Measured":
        return Measured((*self.quantity, *((unit, -power) for unit, power in other.quantity)))


class BaseUnits:
    def __init__(self, names: Iterable[str], units: Registry, place: Place) -> None:
        self.names = list(dict.fromkeys(name.strip() for name in names))
        self.registry = units
        self.place = place
        if len(self.names) > limits.BASE_UNITS:
            raise codes.LIMIT.refusal(place, f"There are more than {limits.BASE_UNITS} base units.", "Keep fewer.")
        self._by_dimension: dict[Any, str] = {}
        for name in self.names:
            other = self._by_dimension.setdefault(units.parse(name, lambda: place).dimensionality, name)
            if other != name:
                message = f"{other} and {name} are base units of the same dimension."
                raise codes.UNIT.refusal(place, message, "Keep one of them.")
        self._roles = {str(dimension): name for dimension, name in self._by_dimension.items()}
        self._quantities: dict[Any, Measured | None] = {}

    def role(self, role: str) -> str:
        """The base unit of money, time, distance or emissions."""
        if ROLES[role] not in self._roles:
            raise codes.UNIT.refusal(
                self.place,
                f"None of the base units ({listing(self.names)}) measures {role}.",
                f"Add one of dimension {ROLES[role]}.",
            )
        return self._roles[ROLES[role]]

    def of(self, dimension: Dimension, measured: Measured) -> str:
        """The base unit of a dimension, as text that pint reads."""
        powers: dict[str, int] = {}
        for role, power in dimension._asdict().items():
            if power:
                for unit, inner in measured.quantity if role == "quantity" else ((self.role(role), 1),):
                    powers[unit] = powers.get(unit, 0) + inner * power
        return _written(powers.items())

    def measured(self, text: str, dimension: Dimension, locate: Locate) -> Measured | None:
        """The quantity that a unit implies, as the shortest product of base units."""
        rest = self.registry.parse(self.of(dimension._replace(quantity=0), Measured()), locate)
        wanted = ((self.registry.parse(text, locate) / rest) ** dimension.quantity).dimensionality
        if wanted not in self._quantities:
            fitting = (m for m in self._products() if self.registry.parse(_written(m), locate).dimensionality == wanted)
            self._quantities[wanted] = next(map(Measured, fitting), None)
        return self._quantities[wanted]

    def _products(self) -> Iterable[Measure]:
        for size in (0, 1, 2):
            for names in itertools.combinations(self.names, size):
                for powers in itertools.product((1, -1), repeat=size):
                    yield tuple(zip(names, powers, strict=True))


def _written(powers: Iterable[tuple[str, int]]) -> str:
    above, below = [], []
    for unit, power in sorted(powers):
        term = unit if unit.isidentifier() else f"({unit})"
        above += [term] * power
        below += [term] * -power
    divisor = "*".join(below) if len(below) < 2 else f"({'*'.join(below)})"
    return ("*".join(above) or "1") + (f"/{divisor}" if below else "")
