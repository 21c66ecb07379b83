"""The terms on which plants are financed: what the chain ends with."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from waccflow import finance
from waccflow.capital.markups import Markups
from waccflow.capital.schema import TAX_RATE
from waccflow.finance import Floats


@dataclass(frozen=True, eq=False)
class CapitalTerms:
    """Arrays are by site and year, and for draws also by draw. Rates are fractions a year."""

    nominal: Floats
    # The real rate, which the annuities take. Without inflation it is the nominal one.
    wacc: Floats
    # The nominal inputs of the WACC that count, after draws and policies.
    inputs: dict[str, Floats]
    payback_years: Floats
    construction_time: Floats
    markups: Markups
    inflation: float

    @cached_property
    def annuity_factor(self) -> Floats:
        """a = w / (1 − (1+w)⁻ⁿ), a fraction of the overnight cost a year."""
        return finance.annuity_factor(self.wacc, self.payback_years)

    @cached_property
    def markup_factors(self) -> dict[str, Floats]:
        """The factors on the overnight cost of what is built in each year, by name."""
        return self.markups.factors(self.nominal, self.wacc, self.construction_time, self.inputs.get(TAX_RATE))

    @cached_property
    def markup(self) -> Floats:
        """The product of the markups, which is 1 if there are none."""
        return math.prod(self.markup_factors.values(), start=np.ones_like(self.wacc))

    def shifted(self, points: float) -> "CapitalTerms":
        """The terms at a nominal WACC that is this much higher."""
        nominal = self.nominal + points
        return replace(self, nominal=nominal, wacc=finance.real_rate(nominal, self.inflation))

    def mapped(self, function: Callable[..., Floats], *others: "CapitalTerms") -> "CapitalTerms":
        """The terms with the function applied to each array, and to the same array of each of the others."""
        every = (self, *others)
        return replace(
            self,
            nominal=function(*(terms.nominal for terms in every)),
            wacc=function(*(terms.wacc for terms in every)),
            inputs={name: function(*(terms.inputs[name] for terms in every)) for name in self.inputs},
            payback_years=function(*(terms.payback_years for terms in every)),
            construction_time=function(*(terms.construction_time for terms in every)),
        )
