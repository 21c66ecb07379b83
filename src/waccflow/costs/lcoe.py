"""Levelised cost: a year's costs for each unit of a technology's reference carrier that it delivers."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from waccflow.costs.costing import Costing, FinancedPlants
from waccflow.costs.fuel import fuel_costs
from waccflow.costs.usage import modelled_total, noise, usage
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.declared.parameters import Kind
from waccflow.dataset.reading.values import scaled
from waccflow.finance import Floats

# A mean flow below this share of the capacity, five minutes of a year, is the solver's noise.
LEAST_LOAD = 1e-5


@dataclass(frozen=True)
class Levelised:
    """By site and year. The parts are one year's costs, to be divided by `output` where it `counts`."""

    basis: str
    output: Floats
    # False where the output is nothing, unknown, or the solver's noise.
    counts: NDArray[np.bool_]
    parts: dict[str, Floats]
    # Capital and fixed cost for each unit of power capacity, over a whole year.
    annualised_cost: Floats
    fuel_pricing: NDArray[np.intp]

    @property
    def divisor(self) -> Floats:
        return np.where(self.counts, self.output, np.nan)

    def present_output(self, costing: Costing) -> Floats:
        """By site: the discounted output of all years, or NaN where none counts."""
        return np.where(self.counts.any(axis=1), costing.present(self.output), np.nan)


def levelise(costing: Costing) -> Levelised:
    """LCOE = (capital + OPEX + fuel + carbon) / output, in base units.

    On the plan's activity, or without any, for a unit of new capacity that runs whenever it is available.
    """
    running = _on_the_plan(costing) if costing.plan.activity else _of_new_capacity(costing)
    capital, depreciation = _capital_costs(costing)
    fuel, fuel_emissions, pricing = fuel_costs(costing)
    emissions = scaled(running.activity, costing.fleet.prices.carbon_intensity) + fuel_emissions
    # An edge of infinite length has infinite costs.
    with np.errstate(invalid="ignore", divide="ignore"):
        parts = {
            "depreciation": depreciation,
            "financing": capital - depreciation,
            "opex": running.fixed + running.variable,
            "fuel": fuel,
            "carbon": scaled(emissions, costing.operation.carbon_price),
        }
        annualised = np.where(running.capacity > 0, (capital + running.fixed) / running.capacity, np.nan)
    return Levelised(running.basis, running.output, running.counts, parts, annualised, pricing)


def capital_weights(costing: Costing) -> list[Floats]:
    """As `Costing.weights`, for the present value of the LCOE's capital cost."""
    if costing.plan.activity:
        return costing.weights(_standing(costing))
    present = _unit_overnight(costing) * costing.npc_factors
    return [scaled(present[:, :, None], np.diag(cohort.build_years * 1.0)) for cohort in costing.cohorts]


def _capital_costs(costing: Costing) -> tuple[Floats, Floats]:
    """By site and year: the annuities and their depreciation, for all that stands, or else for a new unit.

    They run over the whole life. A shorter `depreciation_time` moves payments, but makes no output dearer.
    """
    fleet = costing.fleet
    if not costing.plan.activity:
        terms = replace(costing.capital.terms, payback_years=fleet.lifetimes)
        overnight = _unit_overnight(costing)
        return terms.annuity_factor * terms.markup * overnight, 1 / fleet.lifetimes * overnight
    groups = _standing(costing)
    depreciation = np.sum([fleet.payments(1 / fleet.lifetimes, group.vintages) for group in groups], axis=0)
    return costing.annuities(groups).sum(axis=0), depreciation.sum(axis=0)


def _standing(costing: Costing) -> list[FinancedPlants]:
    """The plants, each paying for as long as it stands."""
    return [
        FinancedPlants(replace(terms, payback_years=costing.fleet.lifetimes), replace(own, paying=own.standing), cohort)
        for terms, own, cohort in costing.existing + costing.new
    ]


class _Running(NamedTuple):
    """A year of each site: its power capacity, what it handles and delivers, and its OPEX."""

    basis: str
    capacity: Floats
    activity: Floats
    output: Floats
    counts: NDArray[np.bool_]
    fixed: Floats
    variable: Floats


def _on_the_plan(costing: Costing) -> _Running:
    installed = costing.fleet.installed
    activity = costing.operation.activity
    counts = activity > np.maximum(noise(costing), LEAST_LOAD * installed[0] * costing.system.hours)
    output = activity.copy()
    for technology, rows in costing.sites.rows.items():
        if technology.kind is Kind.STORAGE:
            output[rows] = _discharge(costing, technology, activity[rows])
            has_size = installed[:, rows].any(axis=0)
            counts[rows] &= has_size & (output[rows] > 0)
    capacity = installed[0] * costing.system.year_share
    costs = costing.technology_costs
    return _Running("plan", capacity, activity, output, counts, costs["opex_fixed"], costs["opex_variable"])


def _discharge(costing: Costing, storage: Element, activity: Floats) -> Floats:
    """D = (ηc·ηd·A + ηd·I) / (1 + ηc·ηd), and at most A.

    A plan gives A = C + D, charge plus discharge. A storage that ends the year as it began has D = ηd(ηc·C + I), with
    the natural inflow I. Self-discharge and spillage are left out.
    """
    inputs = costing.scenario.inputs[storage]
    outward = inputs["efficiency_discharge"].array
    round_trip = inputs["efficiency_charge"].array * outward
    inflow = modelled_total(costing, inputs["flow_storage_inflow"])
    return np.minimum((round_trip * activity + outward * inflow) / (1 + round_trip), activity)


def _of_new_capacity(costing: Costing) -> _Running:
    sites = costing.sites
    inputs = costing.scenario.inputs
    activity = sites.stack(lambda technology: usage(costing, technology))
    output = activity.copy()
    for technology, rows in sites.rows.items():
        if technology.kind is Kind.STORAGE:
            # Only a plan tells how large a storage is, and how often it cycles.
            output[rows] = np.nan
    fixed = _with_least_energy(costing, costing.fleet.prices.fixed_opex)
    variable = sites.stack(lambda technology: usage(costing, technology, inputs[technology]["opex_specific_variable"]))
    return _Running("new capacity", np.ones_like(activity), activity, output, output > 0, fixed, variable)


def _unit_overnight(costing: Costing) -> Floats:
    """The overnight cost of a unit of power. Piecewise CAPEX is taken at the curve's last breakpoint."""
    overnight = _with_least_energy(costing, costing.fleet.prices.capex)
    for technology, rows in costing.sites.rows.items():
        if curve := costing.scenario.inputs[technology].curve:
            overnight[rows] += curve.cost[-1] / curve.capacity[-1]
    return overnight


def _with_least_energy(costing: Costing, by_capacity_type: Floats) -> Floats:
    """The price of a unit of power, with the least energy capacity that the dataset allows a storage."""
    price: Floats = by_capacity_type[0].copy()
    for technology, rows in costing.sites.rows.items():
        if technology.kind is Kind.STORAGE:
            hours = costing.scenario.inputs[technology]["energy_to_power_ratio_min"].scalar
            price[rows] += hours * by_capacity_type[1, rows]
    return price
