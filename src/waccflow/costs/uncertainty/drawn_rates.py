"""The rates of a few sites in every draw, and what capital then costs. Arrays are by site, year and draw."""

from functools import cached_property

import numpy as np

from waccflow import finance
from waccflow.capital.schema import WACC
from waccflow.costs.cost_of_capital import Capital
from waccflow.costs.uncertainty.variations import Variation
from waccflow.dataset.declared.parameters import PARAMETERS
from waccflow.dataset.reading.interpolation import Positions
from waccflow.finance import Floats

# A tax of 100% would make the markup for depreciation infinite.
HIGHEST_TAX = 0.99


class DrawnRates:
    """A draw moves the WACC that the scenario's policy has left. An axis that nothing varies along has length 1."""

    def __init__(self, capital: Capital, variations: list[Variation], sites: Positions) -> None:
        self._capital = capital
        self._variations = variations
        self._sites = sites
        # The parameters of which a draw was held at a bound.
        self.held: set[str] = set()

    @cached_property
    def nominal(self) -> Floats:
        capital = self._capital
        nominal = self._of_sites(capital.nominal)
        if any(variation.parameter in capital.inputs for variation in self._variations):
            usual = {name: self._of_sites(values) for name, values in capital.inputs.items()}
            drawn = {name: self._varied(name, values) for name, values in usual.items()}
            is_calculated = self._of_sites(np.isnan(capital.given.values).astype(np.float64)) == 1
            nominal = nominal + np.where(is_calculated, finance.wacc(**drawn) - finance.wacc(**usual), 0)
        return self._within_bounds(WACC, self._varied(WACC, nominal))

    @cached_property
    def real(self) -> Floats:
        return self._capital.real(self.nominal) if self._capital.inflation else self.nominal

    def annuity_factor(self, years: Floats) -> Floats:
        """`years` is by site and year, for all sites."""
        return finance.annuity_factor(self.real, self._of_sites(years))

    def present_value(self, weights: Floats, factor: Floats) -> Floats:
        """By site and draw: Σ markup · weights · factor, for `Fleet.weights` of all sites."""
        weights = weights[self._sites]
        markup = self._markup
        if markup.shape[1] == 1:
            weights = weights.sum(axis=1, keepdims=True)
        if factor.shape[1] == 1:
            weights = weights.sum(axis=2, keepdims=True)
        by_build_year = np.einsum("sby,syd->sbd", weights, factor)
        return np.asarray((markup * by_build_year).sum(axis=1))

    @cached_property
    def _markup(self) -> Floats:
        markups = self._capital.markups
        product = np.ones((1, 1, 1))
        time = None if markups.construction_time is None else self._of_sites(markups.construction_time)
        tax = None if markups.tax_rate is None else self._varied("tax_rate", self._of_sites(markups.tax_rate.values))
        for factor in markups.factors_at(self.nominal, self.real, time, tax).values():
            product = product * factor
        return product

    def _of_sites(self, values: Floats) -> Floats:
        """Rates that are the same in every year are worked out once."""
        own = values[self._sites]
        if np.array_equal(own, np.broadcast_to(own[:, :1], own.shape), equal_nan=True):
            own = own[:, :1]
        return own[:, :, None]

    def _varied(self, parameter: str, rates: Floats) -> Floats:
        for variation in self._variations:
            if variation.parameter == parameter:
                rates = self._within_bounds(parameter, variation.applied(rates, self._sites))
        return rates

    def _within_bounds(self, parameter: str, rates: Floats) -> Floats:
        valid = PARAMETERS[parameter].range
        high = HIGHEST_TAX if parameter == "tax_rate" else valid.high
        if not (rates < valid.low).any() and not (rates > high).any():
            return rates
        self.held.add(parameter)
        return np.clip(rates, valid.low, high)
