"""What the input carriers of each site cost and emit, for the LCOE. A market is one carrier at one node."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from waccflow.costs.costing import Costing
from waccflow.costs.usage import conversion, yearly_mean
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.declared.parameters import Kind
from waccflow.finance import Floats

# From best to worst; a technology with several inputs shows the worst.
FUEL_PRICING = ("no fuel", "import price at the node", "mean import price elsewhere", "not priced")
NO_FUEL, AT_NODE, ELSEWHERE, NOT_PRICED = range(4)


class _Market(NamedTuple):
    """By node and year: whether a carrier can be imported, its part of the mean price, and its carbon intensity."""

    imports: NDArray[np.bool_]
    # These sum to the mean price of the nodes that can import.
    price_parts: Floats
    intensity: Floats
    pricing: NDArray[np.intp]


def fuel_costs(costing: Costing) -> tuple[Floats, Floats, NDArray[np.intp]]:
    """The cost and the emissions of each site's input carriers, and how they were priced."""
    scenario = costing.scenario
    cost = np.zeros_like(costing.capital.wacc)
    emissions = np.zeros_like(cost)
    pricing = np.full(cost.shape, NO_FUEL)
    markets: dict[Element, _Market] = {}
    for technology, rows in costing.sites.rows.items():
        if technology.kind not in Kind.CONVERTER:
            # Charging energy and losses come from within the system, which has no price for them.
            pricing[rows] = NOT_PRICED
            continue
        for carrier in scenario.outline.carriers_of[technology].inputs:
            if carrier not in markets:
                markets[carrier] = _market(costing, carrier)
            market = markets[carrier]
            amount = conversion(costing, technology, carrier)
            at_node = conversion(costing, technology, carrier, scenario.inputs[carrier]["price_import"])
            cost[rows] += np.where(market.imports, at_node, amount * market.price_parts.sum(axis=0))
            emissions[rows] += amount * market.intensity
            pricing[rows] = np.maximum(pricing[rows], market.pricing)
    return cost, emissions, pricing


def fuel_by_market(costing: Costing) -> Floats:
    """By site and market: the present value of the site's fuel that is priced in that market."""
    scenario = costing.scenario
    nodes = np.arange(len(costing.sites.nodes))
    present = np.zeros((len(costing.sites), len(scenario.outline.carriers), len(nodes)))
    for position, carrier in enumerate(scenario.outline.carriers):
        market = _market(costing, carrier)
        for technology, rows in costing.sites.rows.items():
            if technology.kind in Kind.CONVERTER and carrier in scenario.outline.carriers_of[technology].inputs:
                from_elsewhere = np.where(market.imports, 0, conversion(costing, technology, carrier))
                at_node = conversion(costing, technology, carrier, scenario.inputs[carrier]["price_import"])
                present[rows, position] = costing.present(from_elsewhere[:, None] * market.price_parts)
                present[rows.start + nodes, position, nodes] += costing.present(np.where(market.imports, at_node, 0))
    return present.reshape(len(costing.sites), -1)


def _market(costing: Costing, carrier: Element) -> _Market:
    inputs = costing.scenario.inputs[carrier]
    axes = costing.scenario.axes
    periods = len(axes.years)
    hourly_limit = yearly_mean([inputs["availability_import"]], periods)
    available = (hourly_limit > 0) & (inputs["availability_import_yearly"].array > 0)
    imports = np.broadcast_to(available, (len(axes.nodes.selected), periods))
    weights = imports / np.maximum(imports.sum(axis=0), 1)
    price_parts = weights * yearly_mean([inputs["price_import"]], periods)
    own_intensity = inputs["carbon_intensity_carrier_import"].array
    intensity = np.where(imports, own_intensity, (weights * own_intensity).sum(axis=0))
    without_imports = np.where(imports.any(axis=0), ELSEWHERE, NOT_PRICED)
    return _Market(imports, price_parts, intensity, np.where(imports, AT_NODE, without_imports))
