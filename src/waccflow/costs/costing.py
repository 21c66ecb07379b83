"""One scenario's costs on one plan."""

from functools import cached_property

import numpy as np

from waccflow import finance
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


class Costing:
    """Each dictionary holds one year's undiscounted cost, by component."""

    def __init__(self, capital: Capital, plan: Plan, financing: Financing) -> None:
        self.capital = capital
        self.scenario = capital.scenario
        self.sites = capital.sites
        self.plan = plan
        self.system = self.scenario.outline.system
        self.fleet = Fleet(self.scenario, plan, capital.payback_years, financing)
        self.operation = Operation(self.scenario, plan, self.fleet.prices)
        self.npc_factors = finance.period_factors(capital.discount_rate, len(self.system.years), self.system.interval)

    @cached_property
    def capex_existing(self) -> Floats:
        return self.fleet.payments(self.capital.annuity_factor, self.fleet.existing, self.capital.markup)

    @cached_property
    def capex_new(self) -> Floats:
        return self.fleet.payments(self.capital.annuity_factor, self.fleet.new, self.capital.markup)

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
    def depreciation(self) -> Floats:
        """By site and year: the part of CAPEX that would be paid at a WACC of zero."""
        return np.asarray(self.fleet.payments(1 / self.capital.payback_years).sum(axis=0))

    @cached_property
    def financing_costs(self) -> dict[str, Floats]:
        """By cause, site and year: the rest of CAPEX.

        The WACC's terms share (a − 1/n) · overnight cost in proportion to their size. Each markup then has what it
        adds to the annuities, on top of those before it.
        """
        capital = self.capital
        per_rate = finance.financing_per_rate(capital.wacc, capital.payback_years)
        costs = {name: self.fleet.payments(per_rate * term) for name, term in capital.causes().items()}
        so_far = np.ones_like(per_rate)
        for name, factor in capital.markup_factors.items():
            costs[name] = self.fleet.payments(capital.annuity_factor, markup=so_far * (factor - 1))
            so_far = so_far * factor
        return {name: cost.sum(axis=0) for name, cost in costs.items()}

    def npc_change(self, shift: float, vintages: Vintages | None = None) -> Floats:
        """By site: how the NPC of these vintages, or all, moves if the WACC is `shift` higher in every year."""
        capital = self.capital
        nominal = capital.nominal + shift
        factor = finance.annuity_factor(capital.real(nominal), capital.payback_years)
        change = self.fleet.payments(factor - capital.annuity_factor, vintages, capital.markup)
        if capital.markups:
            change += self.fleet.payments(factor, vintages, capital.markup_at(nominal) - capital.markup)
        return self.present(change.sum(axis=0))

    @cached_property
    def beyond_horizon(self) -> Floats:
        capital = self.capital
        return self.fleet.beyond_horizon(capital.annuity_factor, capital.markup, capital.discount_rate)

    def present(self, yearly: Floats) -> Floats:
        """Discounted, and summed over the last axis. Not a matrix product, whose rounding depends on threads."""
        return np.asarray((yearly * self.npc_factors).sum(axis=-1))


def total(costs: dict[str, Floats]) -> Floats:
    return np.asarray(np.sum(list(costs.values()), axis=0))
