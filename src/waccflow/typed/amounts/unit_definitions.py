"""The lines of `unit_definitions.txt`: units, exchange rates, and pint's aliases, prefixes and dimensions."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from waccflow.files import limits
from waccflow.findings import Findings, InvalidInputError, Place, codes, shown
from waccflow.typed.amounts.money import CURRENCY_SIGNS, Money, read_money
from waccflow.typed.amounts.numbers import Notation, proven_marks, split_amount

DefinitionKind = Literal["unit", "alias", "prefix", "dimension"]
_NAME = re.compile(rf"[\w{CURRENCY_SIGNS}]+")
_DIMENSIONS = re.compile(r"\[\w*\](\s*(\*\*\s*-?\d|[*/]\s*\[\w*\]))*")


@dataclass(frozen=True)
class Definition:
    line: str
    place: Place
    kind: DefinitionKind
    name: str
    value: str
    aliases: tuple[str, ...] = ()
    # Aliases such as $, which pint cannot read.
    signs: tuple[str, ...] = ()

    @property
    def is_as_written(self) -> bool:
        """Whether pint alone would find the same name and value in the line."""
        return self.kind != "unit" or [part.strip() for part in self.line.split("=")[:2]] == [self.name, self.value]

    @property
    def words(self) -> tuple[str, ...]:
        """The names of the units that this line defines."""
        names = {"unit": (self.name, *self.aliases), "alias": self.aliases}.get(self.kind, ())
        return tuple(name for name in names if name != "_")


def read_definitions(text: str, file: str) -> list[Definition]:
    stripped = (line.partition("#")[0].strip() for line in text.split("\n"))
    lines = {Place(file, number): line for number, line in enumerate(stripped, 1) if line}
    if len(lines) > limits.UNIT_DEFINITIONS:
        message = f"The file defines more than {limits.UNIT_DEFINITIONS} units."
        raise codes.LIMIT.refusal(Place(file), message, "Keep those that are used.")
    marks = proven_marks([part.replace("*", " ") for line in lines.values() for part in line.split("=")])
    notation = Notation(",", proven=True) if marks == {","} else Notation()
    definitions = []
    faults = Findings()
    for place, line in lines.items():
        with faults.collecting():
            definitions.append(_definition(line, place, notation))
    faults.raise_errors()
    names = {name for definition in definitions for name in definition.words}
    definitions = [_against_the_euro(definition, names) for definition in definitions]
    _refuse_two_rates(definitions)
    return definitions


def not_plain(line: str, place: Place) -> InvalidInputError:
    return codes.UNIT.refusal(
        place,
        f"{shown(line)} is not a plain unit definition.",
        "Write 'name = [dimension]' or 'name = 1000 * other', with aliases after further '=' signs.",
    )


def _definition(line: str, place: Place, notation: Notation) -> Definition:
    # Exchange rates are often written `1 USD = 0.9 EUR`.
    name, *rest = (part.strip() for part in re.sub(r"^1\s+", "", line).split("="))
    if not rest or len(line) > limits.UNIT_LENGTH:
        raise not_plain(line, place)
    kind: DefinitionKind = "unit"
    if name.startswith("@alias "):
        kind = "alias"
        name = name.removeprefix("@alias").strip()
        rest = ["", *rest]
    elif name.endswith("-"):
        kind = "prefix"
    elif re.fullmatch(r"\[\w+\]", name):
        kind = "dimension"
    value, *aliases = rest
    names = [word.removesuffix("-") if kind == "prefix" else word for word in (name.strip("[]"), *aliases)]
    if not all(map(_NAME.fullmatch, names)) or (value.startswith("[") and not _DIMENSIONS.fullmatch(value)):
        raise not_plain(line, place)
    if _is_sign(name) and (money := read_money(name)) and money.factor == 1:
        name = "Euro" if money.currency == "EUR" else money.currency
    words = tuple(alias for alias in aliases if not _is_sign(alias))
    signs = tuple(alias for alias in aliases if _is_sign(alias) and alias != "€")
    return Definition(line, place, kind, name, _with_decimal_point(value, place, notation), words, signs)


def _is_sign(word: str) -> bool:
    return any(sign in word for sign in CURRENCY_SIGNS)


def _with_decimal_point(value: str, place: Place, notation: Notation) -> str:
    """pint would drop the comma of `0,9 * Euro`."""
    factor = re.match(r"[\d.]*,[\d.,]*", value)
    if factor is None:
        return value
    try:
        number = notation.read(factor[0]).number
    except ValueError as error:
        hint = "Write it with a decimal point, and no thousands separator."
        raise codes.NOT_A_NUMBER.refusal(place, f"{shown(factor[0])} {error}.", hint) from None
    return f"{number!r}{value[factor.end() :]}"


def _against_the_euro(definition: Definition, names: set[str]) -> Definition:
    """The euro is built in, so `EUR = 1.1 * USD` is turned round to define the dollar."""
    rate = split_amount(re.sub(r"\s*\*\s*", " ", definition.value))
    if read_money(definition.name) != Money("EUR") or rate is None or rate.unit in names or not rate.value("."):
        return definition
    other = read_money(rate.unit)
    if other is None or other.currency == "EUR" or other != Money(other.currency):
        return definition
    return replace(definition, name=other.currency, value=f"Euro / {rate.value('.')!r}", aliases=())


def _refuse_two_rates(definitions: list[Definition]) -> None:
    first: dict[str, Definition] = {}
    for definition in definitions:
        if definition.kind == "unit" and not definition.value.startswith("[") and read_money(definition.name):
            earlier = first.setdefault(definition.name, definition)
            if earlier.value != definition.value:
                message = f"{definition.name} has another exchange rate in line {earlier.place.line}."
                raise codes.DUPLICATE.refusal(definition.place, message, "Keep only one of the two.")
