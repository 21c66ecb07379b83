"""The cost of capital of each site and year."""

import itertools
import math
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from waccflow import finance
from waccflow.capital.schema import INPUTS, WACC
from waccflow.costs import policies
from waccflow.costs.markups import Markups
from waccflow.costs.rates import Rates
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.resolved.scenario import Scenario
from waccflow.finance import Floats
from waccflow.findings import Findings


class Capital:
    """Arrays are by site and year, and rates are fractions a year.

    The WACC is given, or else calculated, or else the discount rate. A policy then changes it, and inflation makes it
    real. `findings` gets the warnings about the policy and the markups.
    """

    def __init__(self, scenario: Scenario, inflation: float | None = None, findings: Findings | None = None) -> None:
        self.scenario = scenario
        self.sites = scenario.sites
        self.mode = scenario.outline.mode
        self.discount_rate = scenario.system_inputs["discount_rate"].scalar
        self.basis = "as given" if inflation is None else "real"
        # The discount rate applies to costs in constant money, so it is real already.
        self.inflation = 0.0 if self.mode == "uniform" else inflation or 0.0
        self._findings = Findings() if findings is None else findings
        self.given = Rates(scenario, WACC)
        self.input_rates = {name: Rates(scenario, name) for name in INPUTS if self.mode == "calculated"}
        self.markups = Markups(scenario, self._findings)

    @cached_property
    def inputs(self) -> dict[str, Floats]:
        """The five inputs of a calculated WACC."""
        return {name: rates.values for name, rates in self.input_rates.items()}

    @cached_property
    def before_policy(self) -> Floats:
        otherwise = finance.wacc(**self.inputs) if self.inputs else self.discount_rate
        return np.where(np.isnan(self.given.values), otherwise, self.given.values)

    @cached_property
    def after_each_change(self) -> list[Floats]:
        """The WACC before the policy, and after each of its changes."""
        steps = [self.before_policy]
        for change in self.scenario.outline.entry.policy:
            steps.append(policies.changed(steps[-1], change, self.sites, self._findings))
        return steps

    @cached_property
    def nominal(self) -> Floats:
        """After the policy, and before inflation is taken out."""
        return self.after_each_change[-1]

    @cached_property
    def wacc(self) -> Floats:
        """w, as the annuities take it: (1 + nominal) / (1 + inflation) − 1."""
        return self.real(self.nominal)

    @property
    def single_rate(self) -> float | None:
        """The WACC, if every site has the same one in every year."""
        first = float(self.wacc.flat[0])
        return first if (self.wacc == first).all() else None

    def real(self, nominal: Floats) -> Floats:
        return finance.real_rate(nominal, self.inflation)

    @cached_property
    def payback_years(self) -> Floats:
        """n: the depreciation time where it is given, and at least one period; otherwise the lifetime."""

        def years(technology: Element) -> float:
            inputs = self.scenario.inputs[technology]
            given = inputs["depreciation_time"].scalar
            return inputs["lifetime"].scalar if np.isnan(given) else max(given, self.scenario.outline.system.interval)

        return self.sites.stack(years)

    @cached_property
    def annuity_factor(self) -> Floats:
        """a = w / (1 − (1+w)⁻ⁿ), a fraction of the overnight cost a year."""
        return finance.annuity_factor(self.wacc, self.payback_years)

    @cached_property
    def markup_factors(self) -> dict[str, Floats]:
        """By site and build year: the factors on overnight cost that are switched on."""
        return self.markups.factors(self.nominal, self.wacc)

    @cached_property
    def markup(self) -> Floats:
        """Their product."""
        return self.markup_at(self.nominal)

    def markup_at(self, nominal: Floats) -> Floats:
        return math.prod(self.markups.factors(nominal, self.real(nominal)).values(), start=np.ones_like(nominal))

    def causes(self) -> dict[str, Floats]:
        """Terms that sum to the WACC."""
        if self.mode == "calculated":
            is_given = ~np.isnan(self.given.values)
            causes = {name: np.where(is_given, 0, term) for name, term in finance.wacc_causes(**self.inputs).items()}
            causes["wacc"] = np.where(is_given, self.before_policy, 0)
        else:
            causes = {"discount_rate" if self.mode == "uniform" else "wacc": self.before_policy}
        if self.scenario.outline.entry.policy:
            causes["policy"] = self.nominal - self.before_policy
        return causes | {"inflation": self.wacc - self.nominal}

    @cached_property
    def sources(self) -> NDArray[np.object_]:
        """Of the WACC before any policy: table for the capital file's, given, calculated or uniform."""
        sources = np.full(self.nominal.shape, "calculated" if self.inputs else "uniform", dtype=object)
        sources[~np.isnan(self.given.values)] = "given"
        sources[self.given.is_supplied] = "table"
        return sources

    @cached_property
    def origins_before_policy(self) -> NDArray[np.object_]:
        origins = np.where(self.sources == "calculated", self._input_origins(), self.given.origins)
        return np.where(self.sources == "uniform", self.scenario.system_inputs["discount_rate"].origins, origins)

    @cached_property
    def origins(self) -> NDArray[np.object_]:
        """The file and line of each rate, and of each change that a policy has made to it."""
        origins = self.origins_before_policy
        steps = itertools.pairwise(self.after_each_change)
        for change, (before, after) in zip(self.scenario.outline.entry.policy, steps, strict=True):
            origins = np.where(before == after, origins, origins + f", then {change.locate()}")
        return origins

    def _input_origins(self) -> NDArray[np.object_]:
        """Those that the capital file gives. The dataset's own stand where they always do."""
        supplied = {name: rates for name, rates in self.input_rates.items() if rates.supplied}
        if not supplied:
            return np.full(self.nominal.shape, "", dtype=object)

        # Most sites and years share their lines.
        @cache
        def joined(*origins: str) -> str:
            return "; ".join(f"{name} {origin}" for name, origin in zip(supplied, origins, strict=True) if origin)

        by_input = [np.where(rates.is_supplied, rates.origins, "").ravel() for rates in supplied.values()]
        return np.array(list(map(joined, *by_input)), dtype=object).reshape(self.nominal.shape)
