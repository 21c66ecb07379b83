"""A project's fields, typed as text such as "900 Euro/kW", turned into checked numbers."""

import re
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from waccflow.finance import Floats
from waccflow.findings import Finding, Findings, InvalidInputError, Place, codes, did_you_mean, listing, shown
from waccflow.findings.codes import AMBIGUOUS_UNIT
from waccflow.project.reading.field_layers import FieldLayer, layer_of, place_in
from waccflow.project.reading.quantities import NO_UNIT, Pricing, Quantity
from waccflow.project.reading.series_table import Column, Series
from waccflow.typed.amounts.numbers import PERCENT, ambiguity
from waccflow.typed.amounts.range_checks import check_range
from waccflow.typed.amounts.ranges import FINITE, HOURS_PER_YEAR, NOT_NEGATIVE, Range
from waccflow.typed.amounts.units import Registry

ONE = Quantity(1.0)
# A gate fee is a negative cost of fuel or of use, and power prices go below zero.
MAY_BE_NEGATIVE = ("price", "variable_opex")
YEARLY_SHARE = Range(0, 1, usual=0.3)
_PER_YEAR = re.compile(r"\s*(/\s*(year|yr|y|a|annum|Jahr)|\sper (year|annum)|\sp\.\s?a\.?)$")


@dataclass(frozen=True)
class Fields:
    """One mapping of the project. A faulty field is recorded and reads as None, so that the rest is still checked."""

    data: dict[str, Any]
    layers: list[FieldLayer]
    units: Registry
    currency: str
    series: Series
    findings: Findings
    path: tuple[str, ...] = ()
    # Where each price year is first named; shared by all sections.
    price_years: dict[str, Place] = field(default_factory=dict)

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def locate(self, *keys: str | int) -> Place:
        return place_in(self.layers, *self.path, *keys)

    def section(self, *keys: str) -> "Fields":
        data = self.data
        for key in keys:
            data = data[key]
        return replace(self, data=data, path=(*self.path, *keys))

    def quantity(self, key: str) -> Quantity:
        """The field as typed. Unlike the other methods, it raises."""
        typed = self.data[key]
        locate = partial(self.locate, key)
        if not isinstance(typed, str):
            return Quantity(float(typed), name=key)
        try:
            amount = layer_of(self.layers, *self.path, key).notation.read(typed)
        except ValueError as error:
            raise self._not_a_number(key, str(error)) from None
        if amount.rival is not None:
            self.findings.add(ambiguity(typed, amount, locate()))
        quantity = Quantity(amount.number, self.checked_unit(amount.unit, locate()), key)
        # €/kW*a is mostly meant as €/(kW*a).
        if key == "fixed_opex" and (per_year := re.sub(r"\s*\*\s*(a|yr?|year)$", "/year", amount.unit)) != amount.unit:
            return replace(quantity, otherwise=replace(quantity, unit=per_year))
        return quantity

    def number(self, key: str, valid: Range, default: float = 0.0, unit: str = NO_UNIT) -> float:
        """A share or count, or with `unit` a quantity in that unit. A faulty one reads as `default`."""
        with self.findings.collecting():
            if key in self:
                return self.checked(key, self.in_unit(key, unit), valid)
        return default

    def yearly_share(self, key: str) -> float:
        """Such as 2%, with or without "/year"."""
        typed = _PER_YEAR.sub("", str(self.data[key]).strip())
        return replace(self, data={key: typed}).number(key, YEARLY_SHARE)

    def in_unit(self, key: str, unit: str) -> float:
        quantity = self.quantity(key)
        scale = 1 if quantity.unit == NO_UNIT else self.units.ratio(quantity.unit, unit, partial(self.locate, key))
        if scale is None:
            needed = "is a plain number or a percentage" if unit == NO_UNIT else f"is in {unit}s"
            message = f"{key} has the unit {shown(quantity.unit)}, but {needed}."
            raise codes.UNIT.refusal(self.locate(key), message, "Check the value and its unit.")
        return float(quantity.magnitude) * scale

    def checked(self, key: str, value: float, valid: Range) -> float:
        values = np.array([value])
        return float(
            check_range(key, values, valid, lambda _: self.locate(key), self.findings, self.is_percent(key))[0]
        )

    def is_percent(self, key: str) -> bool:
        return re.search(f"{PERCENT}|percent", str(self.data.get(key))) is not None

    def amount(self, key: str, default: float = 0.0) -> Quantity | None:
        if key not in self:
            return Quantity(default, name=key)
        with self.findings.collecting():
            quantity = self.quantity(key)
            valid = FINITE if key in MAY_BE_NEGATIVE else NOT_NEGATIVE
            return replace(quantity, magnitude=self.checked(key, float(quantity.magnitude), valid))
        return None

    def price(self, key: str) -> Quantity | None:
        """An amount, or for what follows the series, a column."""
        with self.findings.collecting():
            column = self._column(key) if key in MAY_BE_NEGATIVE else None
            if column is None:
                return self.amount(key)
            otherwise = Quantity(column.values, name=key) if column.is_implied else None
            return Quantity(column.values, self._unit_of(column), key, otherwise)
        return None

    def cost(self, key: str, per: Quantity | None = ONE, yearly: bool = False) -> float:
        """An amount of money, or a price times `per`. A yearly one may or may not say "/year"."""
        return float(np.sum(self.costs(key, per, yearly)))

    def costs(self, key: str, per: Quantity | None, yearly: bool = False) -> float | Floats:
        price = self.price(key) if key in self else None
        with self.findings.collecting():
            if price is not None and per is not None:
                pricing = Pricing(price, per, yearly, self.currency, self.units, partial(self.locate, key))
                return pricing.cost(self.findings)
        return 0.0

    def by_step(self, key: str) -> Quantity | None:
        """The amount in each step: a column of rates or of amounts, or a yearly amount spread evenly."""
        with self.findings.collecting():
            column = self._column(key)
            return self._spread(key) if column is None else self._from_column(key, column)
        return None

    def highest_rate(self, key: str) -> Quantity | None:
        """The most that a column has in an hour."""
        with self.findings.collecting():
            column = self._column(key)
            if column is None:
                message = f"{key} is a yearly amount, which does not show its peak."
                raise codes.VALUE_MISSING.refusal(self.locate(key), message, "Add peak, or name a column.")
            amounts = self._from_column(key, column)
            highest = float(np.max(amounts.magnitude / self.series.hours))
            return Quantity(highest, NO_UNIT if amounts.unit == NO_UNIT else f"({amounts.unit})/hour", key)
        return None

    def _spread(self, key: str) -> Quantity | None:
        yearly = self.amount(key)
        if yearly is None:
            return None
        spread = Quantity(yearly.magnitude * self.series.hours / HOURS_PER_YEAR, _PER_YEAR.sub("", yearly.unit), key)
        if spread.unit != yearly.unit and spread.unit.strip() in ("", NO_UNIT):
            return replace(spread, unit=NO_UNIT)
        if self.units.periods(spread.unit, partial(self.locate, key)):
            return replace(spread, unit=f"({spread.unit})*year", otherwise=spread)
        return spread

    def _from_column(self, key: str, column: Column) -> Quantity:
        def locate(row: int) -> Place:
            return replace(column.place, line=int(column.lines[row]))

        values = check_range(key, column.values, NOT_NEGATIVE, locate, self.findings)
        unit = self._unit_of(column)
        hours = self.series.hours
        bare = Quantity(values, name=key, doubt=_unitless(column, hours))
        if unit == NO_UNIT:
            return bare if column.is_implied else Quantity(values, name=key)
        otherwise = bare if column.is_implied else None
        if self.units.is_rate(unit, lambda: column.place):
            return Quantity(values * hours, f"({unit})*hour", key, otherwise)
        return Quantity(values, unit, key, otherwise)

    def _column(self, key: str) -> Column | None:
        typed = self.data.get(key)
        return self.series.column(typed, self.units, self.findings) if isinstance(typed, str) else None

    def _unit_of(self, column: Column) -> str:
        if column.is_implied and not self.units.knows(column.unit):
            return NO_UNIT
        return self.checked_unit(column.unit, column.place)

    def checked_unit(self, unit: str, place: Place) -> str:
        if not unit:
            return NO_UNIT
        self.units.warn_of_doubts(unit, lambda: place, self.findings)
        for money in self.units.words(unit).money:
            if money.price_year:
                self.price_years.setdefault(money.price_year, place)
        return unit

    def _not_a_number(self, key: str, cause: str) -> InvalidInputError:
        typed = self.data[key]
        names = self.series.names
        hint = "Write a number and its unit, as in 1.5 kW."
        if cause.startswith("could be"):
            hint = "Leave out a thousands separator, or add a zero to the decimals."
        elif typed.startswith("="):
            hint = "The file holds no result for this formula. Open it in a spreadsheet, and save it."
        elif key in ("use", "output", *MAY_BE_NEGATIVE):
            columns = f"The series has {listing(names)}." if names else "There is no series whose column it could be."
            hint = did_you_mean(typed, names, f"{hint} {columns}")
        return codes.NOT_A_NUMBER.refusal(self.locate(key), f"{shown(typed)} {cause}.", hint)


def _unitless(column: Column, hours: Floats) -> Finding | None:
    """Only in hourly steps is a power the same number as the step's energy."""
    if np.allclose(hours, 1):
        return None
    name = column.place.key
    message = f"The column has no unit, so each value counts as the amount of its {hours[0]:g} hours, not as a rate."
    hint = f"Head it '{name} [kW]' for power or '{name} [kWh]' for amounts, or the like, and give its price a unit."
    return AMBIGUOUS_UNIT.at(column.place, message, hint)
