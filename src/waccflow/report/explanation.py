"""One number, traced from its inputs' files and lines to yearly CAPEX."""

from collections.abc import Iterator, Sequence

import numpy as np

from waccflow.costs.capital import COUNTRY_INPUTS, TECHNOLOGY_INPUTS
from waccflow.costs.costing import Costing
from waccflow.costs.fleet import Vintages
from waccflow.costs.prices import capex_parameter
from waccflow.dataset.sites import CAPACITY_SUFFIXES, CAPACITY_TYPES
from waccflow.dataset.values import Values
from waccflow.files.names import Names
from waccflow.findings import Place, codes, did_you_mean, listing, shown
from waccflow.plan.source import PlanSource


def explain(costing: Costing, plan: PlanSource, technology: str, location: str, year: str) -> str:
    return "\n".join(_Explanation(costing, plan, technology, location, year).lines())


def _position(kind: str, typed: str, known: Sequence[str]) -> int:
    if (name := Names(known).match(typed)) is None:
        hint = did_you_mean(typed, () if kind == "year" else known, f"Choose from {listing(known, most=30)}.")
        raise codes.UNKNOWN_NAME.refusal(Place(""), f"The scenario has no {kind} {shown(typed)}.", hint)
    return known.index(name)


class _Explanation:
    def __init__(self, costing: Costing, plan: PlanSource, technology: str, location: str, year: str) -> None:
        self.costing, self.capital, self.scenario, self.plan = costing, costing.capital, costing.scenario, plan
        technologies, frame = self.scenario.outline.technologies, self.scenario.frame
        self.technology = technologies[_position("technology", technology, [t.name for t in technologies])]
        self.location = _position("location", location, frame.locations(self.technology.kind).selected)
        self.period = _position("year", year, [str(year) for year in frame.years])
        self.site = costing.sites.rows[self.technology].start + self.location
        self.inputs, self.money = self.scenario.inputs[self.technology], frame.units.role("money")

    def lines(self) -> Iterator[str]:
        cell, capital = (self.site, self.period), self.capital
        where = f"{self.costing.sites.location[self.site]}, {self.scenario.frame.years[self.period]}"
        yield f"{self.technology.name} in {where}, scenario {self.scenario.name}"
        yield f"\nWACC ({capital.sources[cell]})"
        yield from self._wacc()
        yield "\nAnnuity factor"
        for name in ("lifetime", "depreciation_time"):
            if not np.isnan(self.inputs[name].scalar):
                yield self._input(name, self.inputs[name], 0, 0)
        formula = "1 / n" if capital.wacc[cell] == 0 else "w / (1 − (1+w)^−n)"
        yield f"  a = {formula} = {capital.annuity_factor[cell]:.7g}, with n = {capital.payback_years[cell]:g}"
        yield f"\nYearly CAPEX ({self.costing.fleet.financing}; {self.plan.description})"
        if (share := self.costing.system.year_share) != 1:
            yield f"  Overnight costs are scaled by the modelled share of a year, {share:.6g}."
        yield from self._vintages(self.costing.fleet.existing, "Existing")
        yield from self._vintages(self.costing.fleet.new, "Added")
        paid = self.costing.technology_costs["capex"][cell]
        yield f"  Total = {paid:.7g} {self.money}" + ("" if paid else ": nothing is being paid off in this year.")

    def _wacc(self) -> Iterator[str]:
        cell, capital = (self.site, self.period), self.capital
        if capital.sources[cell] == "calculated":
            for name in TECHNOLOGY_INPUTS:
                yield self._input(name, self.inputs[name], self.location, self.period)
            ends = dict.fromkeys(self.costing.sites.ends[self.site].tolist())
            for name, node in ((name, node) for name in COUNTRY_INPUTS for node in ends):
                label = f"{name} of {self.scenario.frame.nodes.selected[node]}"
                yield self._input(label, self.scenario.system_inputs[name], node, self.period)
            means = ", with the means of the two nodes" * (len(ends) > 1)
            yield f"  w = D(1−t)(i+p) + (1−D)(i+m+p) = {capital.nominal[cell]:.7g}{means}"
        elif capital.sources[cell] == "given":
            yield self._input("WACC", self.inputs["WACC"], self.location, self.period)
        elif capital.sources[cell] == "uniform":
            yield self._input("discount_rate", self.scenario.system_inputs["discount_rate"], 0, 0)
        else:
            yield f"  WACC = {capital.nominal[cell]:.7g}   from {capital.origins[cell]}"
        if capital.wacc[cell] != capital.nominal[cell]:
            yield f"  real w = (1+w) / (1+{capital.inflation:g}) − 1 = {capital.wacc[cell]:.7g}"

    def _vintages(self, vintages: Vintages, label: str) -> Iterator[str]:
        fleet, years = self.costing.fleet, self.scenario.frame.years
        for at in np.flatnonzero((vintages.sites == self.site) & vintages.paying[:, self.period]).tolist():
            kind, built = vintages.types[at], int(vintages.periods[at])
            title = f"{label} {CAPACITY_TYPES[kind]} of {vintages.built[at]:g}"
            yield f"  {title}: {vintages.capacity[at]:.7g}   from {vintages.locate(at)}"
            if self.inputs.curve:
                yield f"    piecewise CAPEX   from {self.inputs.curve.file}"
            names = [capex_parameter(self.scenario, self.technology) + CAPACITY_SUFFIXES[kind]]
            names += ["capex_per_distance_transport", "distance"] * ("capex_per_distance_transport" in self.inputs)
            for name in (name for name in dict.fromkeys(names) if name in self.inputs):
                yield "  " + self._input(name, self.inputs[name], self.location, built)
            period = built if fleet.financing == "build_year" else self.period
            factor, overnight = self.capital.annuity_factor[self.site, period], vintages.overnight[at]
            yield f"    overnight {overnight:.7g} × a({years[period]}) {factor:.7g} = {overnight * factor:.7g}"

    def _input(self, label: str, values: Values, location: int, period: int) -> str:
        def pick(array: np.typing.NDArray[np.generic]) -> object:
            return array[min(location, len(array) - 1), min(period, array.shape[1] - 1)]

        unit = "" if values.unit == "1" else f" {values.unit}"
        factor = values.factor * (values.default_factor if pick(values.origins) == str(values.locate()) else 1)
        scaled = f", times the scenario's {factor:g}" * (factor != 1)
        return f"  {label} = {pick(values.array):.7g}{unit}   from {pick(values.origins)}{scaled}"
