"""The cost of capital of a dataset's scenario."""

from functools import cached_property

import numpy as np

from waccflow.capital.chain import Chain
from waccflow.capital.cost_of_capital import CostOfCapital
from waccflow.capital.draws.variations import Variation, read_variations
from waccflow.capital.sites import Sites
from waccflow.dataset.resolved.own_rates import system_of
from waccflow.dataset.resolved.scenario import Scenario
from waccflow.finance import Floats
from waccflow.findings import Findings


class Capital(CostOfCapital):
    """Arrays are by site and year, and rates are fractions a year. `findings` gets the warnings about its settings."""

    def __init__(self, scenario: Scenario, findings: Findings | None = None) -> None:
        findings = Findings() if findings is None else findings
        outline = scenario.outline
        super().__init__(Chain(system_of(scenario), outline.capital, findings), outline.entry.policy, findings)
        self.scenario = scenario
        self.sites = scenario.sites
        self.mode = outline.mode
        self.file = outline.capital
        self.financing = self.file.financing
        self.discount_rate = scenario.system_inputs["discount_rate"].scalar
        self.basis = "as given" if self.file.inflation is None else "real"
        self.inflation = self.chain.inflation
        self.markups = self.chain.markups
        self.payback_years = self.chain.system.payback_years

    @property
    def nominal(self) -> Floats:
        """The WACC after the policy, and before inflation is taken out."""
        return self.terms.nominal

    @property
    def wacc(self) -> Floats:
        """The WACC that the annuities take: (1 + nominal) / (1 + inflation) − 1."""
        return self.terms.wacc

    @property
    def annuity_factor(self) -> Floats:
        return self.terms.annuity_factor

    @property
    def markup_factors(self) -> dict[str, Floats]:
        return self.terms.markup_factors

    @property
    def markup(self) -> Floats:
        return self.terms.markup

    @property
    def single_rate(self) -> float | None:
        """The WACC, if every plant has the same one in every year."""
        first = float(self.wacc.flat[0])
        return first if all((cohort.terms.wacc == first).all() for cohort in self.cohorts) else None

    @property
    def has_datasets_rates(self) -> bool:
        """Whether the annuities are those of the dataset alone, without the capital file, inflation or a policy."""
        found = self.chain.found
        is_supplied = [
            found.wacc.is_supplied,
            *(rate.is_supplied & found.is_calculated for rate in found.inputs.values()),
        ]
        is_deflated = self.inflation and not (found.wacc.is_real & ~found.is_calculated).all()
        return not (self.changes or self.markups or is_deflated or np.any(is_supplied))

    @cached_property
    def markets(self) -> Sites:
        """Every carrier at every node. Draws of a price select among these."""
        carriers = [carrier.name for carrier in self.scenario.outline.carriers]
        return Sites.at_every_node(carriers, self.sites.nodes, self.sites.years)

    def variations(self, findings: Findings) -> list[Variation]:
        if "uncertainty" not in self.file.data:
            return []
        return read_variations(self.file, self.mode, self.sites, self.markets, findings)
