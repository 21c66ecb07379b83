"""One scenario's costs on one plan."""

from collections.abc import Iterable
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from waccflow import finance
from waccflow.capital.cost_of_capital import Cohort
from waccflow.capital.terms import CapitalTerms
from waccflow.costs.cost_of_capital import Capital
from waccflow.costs.fleet import Fleet, Vintages
from waccflow.costs.operation import Operation
from waccflow.dataset.reading.values import scaled
from waccflow.finance import Floats
from waccflow.options import Financing
from waccflow.plan.plan import Plan

POINT = 0.01
# What stands for the costs that belong to no country.
SYSTEM = "(system)"
# Two sums of the same amounts in another order differ by less than this share.
ROUNDING = 1e-12


class FinancedPlants(NamedTuple):
    """Plants that pay on the same terms."""

    terms: CapitalTerms
    vintages: Vintages
    cohort: Cohort


class Costing:
    """Each dictionary holds one year's undiscounted cost, by component."""

    def __init__(
        self, capital: Capital, plan: Plan, financing: Financing | None = None, cohorts: list[Cohort] | None = None
    ) -> None:
        """`financing` and `cohorts` price the plan on other terms than those of `capital`."""
        self.capital = capital
        self.cohorts = cohorts or capital.cohorts
        self.scenario = capital.scenario
        self.sites = capital.sites
        self.plan = plan
        self.system = self.scenario.outline.system
        self.fleet = Fleet(self.scenario, plan, capital.payback_years, financing or capital.financing)
        self.operation = Operation(self.scenario, plan, self.fleet.prices)
        self.npc_factors = finance.period_factors(capital.discount_rate, len(self.system.years), self.system.interval)

    @cached_property
    def existing(self) -> list[FinancedPlants]:
        return [
            FinancedPlants(cohort.terms, self.fleet.existing, cohort) for cohort in self.cohorts if cohort.has_existing
        ]

    @cached_property
    def new(self) -> list[FinancedPlants]:
        """The plan's additions, in a group for each cohort."""
        return [
            FinancedPlants(cohort.terms, self.fleet.new.built_in(cohort.build_years), cohort) for cohort in self.cohorts
        ]

    @cached_property
    def capex_existing(self) -> Floats:
        return self.annuities(self.existing)

    @cached_property
    def capex_new(self) -> Floats:
        return self.fleet.summed(self.fleet.new, self.annuities_of_additions)

    @cached_property
    def annuities_of_additions(self) -> Floats:
        """By addition and year."""
        return _sum(self.fleet.yearly(terms.annuity_factor, vintages, terms.markup) for terms, vintages, _ in self.new)

    def annuities(self, groups: list[FinancedPlants]) -> Floats:
        """By capacity type, site and year."""
        return _sum(self.fleet.payments(terms.annuity_factor, vintages, terms.markup) for terms, vintages, _ in groups)

    def weights(self, groups: list[FinancedPlants]) -> list[Floats]:
        """For each cohort, `Fleet.weights` of its plants among these."""
        return [
            self.fleet.weights(self.npc_factors, *(group.vintages for group in groups if group.cohort is cohort))
            for cohort in self.cohorts
        ]

    @cached_property
    def technology_costs(self) -> dict[str, Floats]:
        """By site and year, in money a year; docs/reference/cost-model.md has each formula."""
        fixed = self.system.year_share * scaled(self.fleet.installed, self.fleet.prices.fixed_opex)
        return {
            "capex": (self.capex_existing + self.capex_new).sum(axis=0),
            "opex_fixed": fixed.sum(axis=0),
            "opex_variable": self.operation.variable_opex,
            "carbon": self.operation.technology_emissions * self.operation.carbon_price,
        }

    @cached_property
    def npc(self) -> dict[str, Floats]:
        """By year: the three parts of the net present cost, each year's cost times its `npc_factors`; in money."""
        parts = {
            "technology": self.technology_costs,
            "carrier": self.operation.carrier_costs,
            "system": self.operation.system_costs,
        }
        periods = len(self.npc_factors)
        return {part: total(costs).reshape(-1, periods).sum(axis=0) * self.npc_factors for part, costs in parts.items()}

    @property
    def total_npc(self) -> float:
        return float(total(self.npc).sum())

    @cached_property
    def node_costs(self) -> tuple[dict[str, Floats], dict[str, Floats]]:
        """Technologies' and carriers' costs by node and year. An edge's two nodes take half each."""

        def by_node(by_site: Floats) -> Floats:
            halves = np.zeros((len(self.scenario.axes.nodes.selected), by_site.shape[1]))
            np.add.at(halves, self.sites.ends, by_site[:, None] / 2)
            return halves

        return (
            {name: by_node(cost) for name, cost in self.technology_costs.items()},
            {name: cost.sum(axis=0) for name, cost in self.operation.carrier_costs.items()},
        )

    @cached_property
    def npc_by_component(self) -> dict[str, Floats]:
        """By year: the net present cost of each component. Both technologies and carriers pay for carbon."""
        by_year: dict[str, Floats] = {}
        for costs in (self.technology_costs, self.operation.carrier_costs, self.operation.system_costs):
            for component, cost in costs.items():
                npc = cost.reshape(-1, len(self.npc_factors)).sum(axis=0) * self.npc_factors
                by_year[component] = by_year.get(component, 0) + npc
        return by_year

    @cached_property
    def npc_groups(self) -> dict[str, dict[str, float]]:
        """The net present cost in total, and split in each way that comparison.csv has."""
        technologies, carriers = self.node_costs
        by_site = self.present(total(self.technology_costs))
        by_node = self.present(total(technologies) + total(carriers))
        by_carrier = self.present(total(self.operation.carrier_costs)).sum(axis=1)
        carrier_names = [carrier.name for carrier in self.scenario.outline.carriers]
        countries = dict(zip(self.sites.nodes, by_node.tolist(), strict=True))
        return {
            "total": {"total": self.total_npc},
            "part": {part: float(npc.sum()) for part, npc in self.npc.items()},
            "technology": {technology.name: float(by_site[rows].sum()) for technology, rows in self.sites.rows.items()},
            "carrier": dict(zip(carrier_names, by_carrier.tolist(), strict=True)),
            "country": countries | {SYSTEM: float(self.npc["system"].sum())},
            "component": {component: float(npc.sum()) for component, npc in self.npc_by_component.items()},
        }

    @cached_property
    def depreciation(self) -> Floats:
        """By site and year: the part of CAPEX that would be paid at a WACC of zero."""
        return np.asarray(self.fleet.payments(1 / self.capital.payback_years).sum(axis=0))

    @cached_property
    def financing_costs(self) -> dict[str, Floats]:
        """By cause, site and year: the rest of CAPEX.

        The WACC's terms share (a − 1/n) · overnight cost in proportion to their size. Each markup then has what it
        adds to the annuities, on top of those before it.
        """
        by_group = [self._financing_costs(terms, vintages) for terms, vintages, _ in self.existing + self.new]
        return {name: _sum(costs[name] for costs in by_group).sum(axis=0) for name in by_group[0]}

    def _financing_costs(self, terms: CapitalTerms, vintages: Vintages) -> dict[str, Floats]:
        payments = self.fleet.payments
        per_rate = finance.financing_per_rate(terms.wacc, terms.payback_years)
        costs = {name: payments(per_rate * part, vintages) for name, part in self.capital.causes(terms).items()}
        so_far = np.ones_like(per_rate)
        for name, factor in terms.markup_factors.items():
            costs[name] = payments(terms.annuity_factor, vintages, so_far * (factor - 1))
            so_far = so_far * factor
        return costs

    def npc_change(self, shift: float, vintages: Vintages) -> Floats:
        """By site: how the NPC of `fleet.existing` or `fleet.new` moves if the WACC is `shift` higher in every year."""
        changes = []
        for terms, own, _ in self.existing if vintages is self.fleet.existing else self.new:
            shifted = terms.shifted(shift)
            changes.append(self.fleet.payments(shifted.annuity_factor - terms.annuity_factor, own, terms.markup))
            if terms.markups:
                changes.append(self.fleet.payments(shifted.annuity_factor, own, shifted.markup - terms.markup))
        return self.present(_sum(changes).sum(axis=0))

    @cached_property
    def beyond_horizon(self) -> Floats:
        return self.after_horizon(self.existing + self.new)

    def after_horizon(self, groups: list[FinancedPlants]) -> Floats:
        """By site: the present value of the annuities after the last modelled year.

        They are paid at that year's rates, and a policy's change holds until its own last year.
        """
        fleet = self.fleet
        present = np.zeros(len(self.sites))
        for terms, vintages, cohort in groups:
            spans = self.capital.after_horizon(cohort) if fleet.financing == "payment_year" else [(np.inf, terms)]
            counted: Floats | float = 0.0
            for until, later in spans:
                years = fleet.years_after_horizon(vintages, until, self.capital.discount_rate)
                annuity = fleet.yearly(later.annuity_factor, vintages, terms.markup)[:, -1]
                np.add.at(present, vintages.sites, annuity * (years - counted))
                counted = years
        return present

    def present(self, yearly: Floats) -> Floats:
        """Discounted, and summed over the last axis. Not a matrix product, whose rounding depends on threads."""
        return np.asarray((yearly * self.npc_factors).sum(axis=-1))


def total(costs: dict[str, Floats]) -> Floats:
    return np.asarray(np.sum(list(costs.values()), axis=0))


def difference(costs: Floats, usual: Floats) -> Floats:
    """`costs` less `usual`. It is exactly zero where the two have only been rounded differently."""
    return np.where(np.abs(costs - usual) > ROUNDING * np.abs(usual), costs - usual, 0.0)


def _sum(arrays: Iterable[Floats]) -> Floats:
    return reduce(np.add, arrays)
