"""The cost model's arrays as tidy tables, in a stable order. They are plain columns, which a sweep writes fastest."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.origins import as_texts
from waccflow.costs.cost_of_capital import Capital
from waccflow.costs.costing import POINT, Costing, total
from waccflow.costs.fuel import FUEL_PRICING
from waccflow.costs.lcoe import Levelised
from waccflow.costs.policy_savings import PolicySavings
from waccflow.costs.readable_units import readable_price
from waccflow.costs.supply import Supply
from waccflow.dataset.declared.parameters import AMOUNT, CAPACITY_COST, FLOW, PRICE, Dimension
from waccflow.dataset.reading.sites import CAPACITY_TYPES
from waccflow.dataset.resolved.scenario import Scenario
from waccflow.finance import Floats
from waccflow.result_tables import Columns

# One axis of an array: the key columns that name its positions.
Axis = dict[str, Sequence[Any] | NDArray[Any]]


def tidy(keyed_by: Sequence[Axis], columns: dict[str, Any], keep: NDArray[np.bool_] | bool = True) -> Columns:
    """One row for each kept cell of arrays that lie along `keyed_by`."""
    shape = [len(next(iter(axis.values()))) for axis in keyed_by]
    cells = np.nonzero(np.broadcast_to(keep, shape))
    keys = {
        name: np.asarray(labels, dtype=int if name == "year" else object)[positions]
        for axis, positions in zip(keyed_by, cells, strict=True)
        for name, labels in axis.items()
    }
    values = {name: np.broadcast_to(column, shape)[cells] for name, column in columns.items()}
    # Adding zero turns −0.0 into 0.0.
    return keys | {name: value + 0.0 if value.dtype.kind == "f" else value for name, value in values.items()}


def wacc(capital: Capital) -> Columns:
    counting = capital.terms.inputs if capital.mode == "calculated" else {}
    inputs = {name: np.where(capital.is_calculated, values, np.nan) for name, values in counting.items()}
    nominal = {"wacc_nominal": capital.nominal} if capital.inflation else {}
    columns = {
        "wacc": capital.wacc,
        "source": capital.sources,
        "origin": as_texts(capital.origins),
        "basis": capital.basis,
    }
    return tidy(_site_years(capital.scenario), columns | nominal | inputs)


def annuity(capital: Capital) -> Columns:
    columns = {
        "annuity_factor": capital.annuity_factor,
        "wacc": capital.wacc,
        "payback_years": capital.payback_years,
    }
    return tidy(_site_years(capital.scenario), columns | {"basis": capital.basis})


def capex_yearly(costing: Costing) -> Columns:
    existing = costing.capex_existing
    new = costing.capex_new
    return _by_capacity_type(costing, {"capex_yearly": existing + new, "capex_existing": existing, "capex_new": new})


def capacity(costing: Costing) -> Columns:
    fleet = costing.fleet
    columns = {
        "capacity": fleet.installed,
        "existing": fleet.standing(fleet.existing),
        "addition": costing.plan.additions,
    }
    units = np.stack([site_units(costing.scenario, dimension) for dimension in (FLOW, AMOUNT)])
    return _by_capacity_type(costing, columns | {"unit": units})


def npc_technology(costing: Costing) -> Columns:
    return _by_component(costing, _site_years(costing.scenario), costing.technology_costs)


def npc_carrier(costing: Costing) -> Columns:
    scenario = costing.scenario
    carriers: Axis = {"carrier": [carrier.name for carrier in scenario.outline.carriers]}
    return _by_component(costing, [carriers, *_node_years(scenario)], costing.operation.carrier_costs)


def npc_system(costing: Costing) -> Columns:
    return _by_component(costing, [{"year": costing.system.years}], costing.operation.system_costs, zeros=True)


def npc(costing: Costing) -> Columns:
    return tidy([{"year": costing.system.years}], costing.npc | {"total": total(costing.npc)})


def npc_node(costing: Costing) -> Columns:
    technology, carrier = costing.node_costs
    parts = {"technology": total(technology), "carrier": total(carrier)}
    components = technology | carrier | {"carbon": technology["carbon"] + carrier["carbon"]}
    costs = {"npc": total(parts)} | parts | components
    return tidy(_node_years(costing.scenario), {name: cost * costing.npc_factors for name, cost in costs.items()})


def financing(costing: Costing) -> Columns:
    return _by_component(costing, _site_years(costing.scenario), costing.financing_costs, label="cause")


def sensitivity(costing: Costing) -> Columns:
    """Ranked by the saving on new capacity, because what already stands has been financed."""
    fleet = costing.fleet
    rise_new = costing.npc_change(POINT, fleet.new)
    rise_existing = costing.npc_change(POINT, fleet.existing)
    saving_new = -costing.npc_change(-POINT, fleet.new)
    saving_existing = -costing.npc_change(-POINT, fleet.existing)
    columns = {
        "npc_change": rise_new + rise_existing,
        "npc_saving": saving_new + saving_existing,
        "rank": 0,
        "npc_change_new": rise_new,
        "npc_saving_new": saving_new,
        "npc_change_existing": rise_existing,
        "npc_saving_existing": saving_existing,
    }
    table = tidy(_site_years(costing.scenario)[:1], columns, rise_new + rise_existing != 0)
    order = np.lexsort((-table["npc_saving"], -table["npc_saving_new"]))
    ranked = {name: column[order] for name, column in table.items()}
    return ranked | {"rank": np.arange(1, len(order) + 1)}


def beyond_horizon(costing: Costing) -> Columns:
    within = costing.present(costing.technology_costs["capex"])
    beyond = costing.beyond_horizon
    columns = {"capex_within": within, "capex_beyond": beyond}
    return tidy(_site_years(costing.scenario)[:1], columns, (within != 0) | (beyond != 0))


def investment(costing: Costing) -> Columns:
    additions = costing.fleet.new
    overnight = np.zeros(costing.sites.shape)
    np.add.at(overnight, (additions.sites, additions.periods), additions.overnight)
    return tidy(_site_years(costing.scenario), {"investment": overnight}, overnight != 0)


def policy(savings: PolicySavings, scenario: Scenario) -> Columns:
    """Ranked by what each unit of investment saves, so that the sites where a policy does most come first."""
    columns = {
        "saving_new": savings.new,
        "saving_existing": savings.existing,
        "saving_beyond": savings.beyond,
        "investment": savings.investment,
    }
    is_touched = np.any(list(columns.values()), axis=0)
    columns |= {"saving_per_investment": savings.per_investment, "public_cost": savings.public_cost}
    table = tidy(_site_years(scenario)[:1], columns, is_touched)
    order = np.lexsort((-table["saving_existing"], -table["saving_per_investment"]))
    return {name: column[order] for name, column in table.items()}


def operation(costing: Costing, levelised: Levelised) -> Columns:
    """The technologies' rows, and then a row for each carrier whose imports and exports emit."""
    scenario = costing.scenario
    outline = scenario.outline
    run = costing.operation
    output = np.where(run.activity != 0, levelised.output, 0)
    of_sites = {
        "output": output,
        "emissions": run.technology_emissions,
        "carrier": scenario.sites.stack(lambda technology: outline.carriers_of[technology].reference.name, object),
        "output_unit": site_units(scenario, AMOUNT),
    }
    technologies = tidy(_site_years(scenario), of_sites, (output != 0) | (run.technology_emissions != 0))
    markets = costing.capital.markets
    emissions = run.carrier_emissions.reshape(markets.shape)
    of_markets = {"technology": "", "output": 0.0, "emissions": emissions, "output_unit": ""}
    keys: list[Axis] = [{"carrier": markets.technology, "location": markets.location}, {"year": markets.years}]
    carriers = tidy(keys, of_markets, emissions != 0)
    table = {name: np.concatenate([column, carriers[name]]) for name, column in technologies.items()}
    return table | {"emissions_unit": np.full(len(table["year"]), emissions_unit(scenario), dtype=object)}


def emissions_unit(scenario: Scenario) -> str:
    return scenario.system_inputs["carbon_emissions_budget"].unit


def lcoe(costing: Costing, levelised: Levelised) -> Columns:
    scenario = costing.scenario
    output = levelised.output
    divisor = levelised.divisor
    parts = {name: cost / divisor for name, cost in levelised.parts.items()}
    scales = scenario.sites.stack(lambda technology: readable_price(scenario, technology)[1])
    columns = {
        "lcoe": total(parts),
        **parts,
        "unit": site_units(scenario, PRICE),
        "output": output,
        "annualised_cost": levelised.annualised_cost,
        "annualised_cost_unit": site_units(scenario, CAPACITY_COST),
        "basis": levelised.basis,
        "fuel_pricing": np.array(FUEL_PRICING, dtype=object)[levelised.fuel_pricing],
        "lcoe_readable": total(parts) * scales,
        "readable_unit": scenario.sites.stack(lambda technology: readable_price(scenario, technology)[0], object),
    }
    # An edge of infinite length cannot be built, and has no cost to show.
    shown = np.isfinite(levelised.annualised_cost) | ((output > 0) & (levelised.basis == "plan"))
    return tidy(_site_years(scenario), columns, shown)


def supply(costing: Costing, supplied: Supply) -> Columns:
    scenario = costing.scenario
    carriers = scenario.outline.carriers
    units = [scenario.axes.units.of(PRICE, scenario.measures[carrier]) for carrier in carriers]
    readable_units, scales = zip(*(readable_price(scenario, carrier) for carrier in carriers), strict=True)
    delivered = np.where(supplied.delivered > 0, supplied.delivered, np.nan)
    for_each_unit = supplied.cost / delivered
    columns = {
        "cost_of_supply": for_each_unit,
        "unit": np.array(units, dtype=object)[:, None, None],
        "cost_of_supply_readable": for_each_unit * np.array(scales)[:, None, None],
        "readable_unit": np.array(readable_units, dtype=object)[:, None, None],
        "demand": supplied.demand,
        "delivered": supplied.delivered,
        "cost": supplied.cost,
    }
    names: Axis = {"carrier": [carrier.name for carrier in carriers]}
    return tidy([names, *_node_years(scenario)], columns, supplied.demand > 0)


OF_CAPITAL = {"wacc": wacc, "annuity": annuity}
OF_COSTING = {
    "capex_yearly": capex_yearly,
    "capacity": capacity,
    "npc_technology": npc_technology,
    "npc_carrier": npc_carrier,
    "npc_system": npc_system,
    "npc": npc,
    "npc_node": npc_node,
    "financing": financing,
    "sensitivity": sensitivity,
    "beyond_horizon": beyond_horizon,
    "investment": investment,
}


def site_units(scenario: Scenario, dimension: Dimension) -> NDArray[np.object_]:
    return scenario.sites.stack(lambda t: scenario.axes.units.of(dimension, scenario.measures[t]), object)


def _site_years(scenario: Scenario) -> list[Axis]:
    sites = scenario.sites
    return [{"technology": sites.technology, "location": sites.location}, {"year": scenario.axes.years}]


def _node_years(scenario: Scenario) -> list[Axis]:
    return [{"node": scenario.axes.nodes.selected}, {"year": scenario.axes.years}]


def _by_capacity_type(costing: Costing, columns: dict[str, NDArray[Any]]) -> Columns:
    sites, years = _site_years(costing.scenario)
    swapped = {name: values.swapaxes(0, 1) for name, values in columns.items()}
    table = tidy([sites, {"capacity_type": CAPACITY_TYPES}, years], swapped, next(iter(swapped.values())) != 0)
    return {"technology": table["technology"], "capacity_type": table["capacity_type"]} | table


def _by_component(
    costing: Costing,
    keyed_by: list[Axis],
    costs: dict[str, Floats],
    label: str = "component",
    zeros: bool = False,
) -> Columns:
    cost = np.stack(list(costs.values()), axis=-1)
    columns = {"cost": cost, "npc": cost * costing.npc_factors[:, None]}
    return tidy([*keyed_by, {label: list(costs)}], columns, (cost != 0) | zeros)
