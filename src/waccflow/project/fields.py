"""A project's fields, typed as text such as "900 Euro/kW", turned into checked numbers."""

import re
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from waccflow.dataset.parameters import NOT_NEGATIVE, Range
from waccflow.dataset.ranges import check_range
from waccflow.dataset.units import Registry
from waccflow.files.numbers import parse_number
from waccflow.files.schema import Locate
from waccflow.files.table import column_key
from waccflow.finance import Floats
from waccflow.findings import Findings, codes, did_you_mean, listing, shown
from waccflow.project.tables import HOURS_PER_YEAR, Series

_QUANTITY = re.compile(r"([+\-−]?[\d.,]+(?:[ ']\d{3}(?!\d)[\d.,]*)*(?:[eE][+-]?\d+)?)\s*(.*)")


@dataclass(frozen=True)
class Quantity:
    magnitude: float | Floats
    unit: str


@dataclass(frozen=True)
class Fields:
    """One mapping of the project. A faulty field is recorded and reads as zero, so that the rest is still checked."""

    data: dict[str, Any]
    locate: Locate
    units: Registry
    currency: str
    series: Series
    findings: Findings

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def section(self, *keys: str) -> "Fields":
        data = self.data
        for key in keys:
            data = data[key]
        return Fields(data, partial(self.locate, *keys), self.units, self.currency, self.series, self.findings)

    def number(self, key: str, valid: Range, default: float = 0.0, unit: str = "1") -> float:
        """A share or count, or with `unit` a quantity in that unit."""
        with self.findings.collecting():
            if key in self:
                quantity = self._quantity(key)
                value = float(quantity.magnitude) * (
                    1 if quantity.unit == "1" else self._scale(key, quantity.unit, [unit])
                )
                check_range(key, np.array([value]), valid, lambda _: self.locate(key), self.findings)
                return value
        return default

    def cost(self, key: str, per: Quantity | None = None, yearly: bool = False) -> float:
        """An amount of money, or a rate of it times `per`. A yearly one may or may not say "/year"."""
        return float(np.sum(self.costs(key, per or Quantity(1.0, "1"), yearly)))

    def costs(self, key: str, per: Quantity, yearly: bool = False) -> float | Floats:
        with self.findings.collecting():
            if key in self:
                rate = self._column(key) if key == "price" else None
                if rate is None:
                    rate = self.amount(key)
                # Numbers without any unit are in the project's currency.
                plain = rate.unit == per.unit == "1"
                targets = [f"{self.currency}{time}" for time in ("", "/year")[: 1 + yearly]]
                targets = [target if per.unit == "1" else f"{target}/({per.unit})" for target in targets]
                return rate.magnitude * per.magnitude * (1 if plain else self._scale(key, rate.unit, targets))
        return 0.0

    def amount(self, key: str, default: float = 0.0) -> Quantity:
        with self.findings.collecting():
            if key in self:
                quantity = self._quantity(key)
                self.units.parse(quantity.unit, partial(self.locate, key))
                check_range(
                    key, np.array([quantity.magnitude]), NOT_NEGATIVE, lambda _: self.locate(key), self.findings
                )
                return quantity
        return Quantity(default, "1")

    def by_step(self, key: str) -> Quantity:
        """The amount in each step: a column of rates or of amounts, or a yearly amount spread evenly."""
        hours = self.series.hours
        if (column := self._column(key)) is None:
            yearly = self.amount(key)
            return Quantity(yearly.magnitude * hours / HOURS_PER_YEAR, re.sub(r"\s*/\s*(year|yr|a)$", "", yearly.unit))
        values, place = np.asarray(column.magnitude), self.series.columns[column_key(self.data[key])].place
        with self.findings.collecting():
            check_range(key, values, NOT_NEGATIVE, lambda _: place, self.findings)
            if self.units.is_rate(column.unit, lambda: place):
                return Quantity(values * hours, f"({column.unit})*hour")
        return column

    def _column(self, key: str) -> Quantity | None:
        typed = self.data.get(key)
        column = self.series.columns.get(column_key(typed)) if isinstance(typed, str) else None
        return Quantity(column.values, column.unit or "1") if column else None

    def _quantity(self, key: str) -> Quantity:
        typed = self.data[key]
        if not isinstance(typed, str):
            return Quantity(float(typed), "1")
        try:
            if (parts := _QUANTITY.fullmatch(typed.strip()[:300])) is None:
                raise ValueError("does not start with a number")
            return Quantity(parse_number(parts[1], None if "," in parts[1] else ".")[0], parts[2] or "1")
        except ValueError as error:
            columns = f" The series has {listing(self.series.columns)}." if self.series.columns else ""
            hint = did_you_mean(typed, self.series.columns, f"Write a number and its unit, as in 1.5 kW.{columns}")
            raise codes.NOT_A_NUMBER.refusal(self.locate(key), f"{shown(typed)} {error}.", hint) from None

    def _scale(self, key: str, unit: str, targets: list[str]) -> float:
        for target in targets:
            if scale := self.units.ratio(unit, target, partial(self.locate, key)):
                return scale
        message = f"{key} has the unit {shown(unit)}, but needs the dimension of {targets[0]}."
        raise codes.UNIT.refusal(
            self.locate(key), message, "Check it, and the unit of the size or use that it applies to."
        )
