"""What stands, and what is still being paid for, in each year."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from waccflow.costs.prices import Prices
from waccflow.dataset.reading.interpolation import Positions
from waccflow.dataset.reading.sites import CAPACITY_SUFFIXES
from waccflow.dataset.resolved.scenario import Scenario
from waccflow.dataset.selection.system import System
from waccflow.finance import Floats, present_value_factor
from waccflow.findings import Place
from waccflow.options import Financing
from waccflow.plan.plan import Plan


@dataclass(frozen=True, eq=False)
class Vintages:
    """Capacity that was built in one piece: an existing plant, or one addition of the plan."""

    types: Positions
    sites: Positions
    # The period whose prices, and under build_year financing whose rate, it has.
    periods: Positions
    capacity: Floats
    overnight: Floats
    # By vintage and period.
    standing: NDArray[np.bool_]
    paying: NDArray[np.bool_]
    # The first calendar year without a payment.
    paid_off: Floats
    built: Floats
    locate: Callable[[int], Place]

    def built_in(self, years: NDArray[np.bool_]) -> "Vintages":
        """The same vintages, of which only those that were built in these periods stand and pay."""
        if years.all():
            return self
        chosen = years[self.periods, None]
        return replace(self, standing=self.standing & chosen, paying=self.paying & chosen)


class Fleet:
    """Arrays are by capacity type, site and year."""

    def __init__(self, scenario: Scenario, plan: Plan, payback_years: Floats, financing: Financing) -> None:
        self.scenario = scenario
        self.plan = plan
        self.financing = financing
        self.system = scenario.outline.system
        self.prices = Prices(scenario)
        self._years = np.array(self.system.years, dtype=np.float64)
        self._payback = payback_years[:, 0]
        # By site and year.
        self.lifetimes = scenario.sites.stack(lambda technology: scenario.inputs[technology]["lifetime"].scalar)

    @cached_property
    def new(self) -> Vintages:
        types, sites, periods = np.nonzero(self.plan.additions)
        capacity = self.plan.additions[types, sites, periods]
        built = self._years[periods]
        retired = built + self._whole_periods(self.lifetimes[sites, 0])
        written_off = built + self._whole_periods(self._payback[sites])
        is_built = self._years >= built[:, None]
        standing = is_built & (self._years < retired[:, None])
        # Later windows of a rolling horizon take an addition for an existing plant, which pays while it stands.
        windows = np.array(self.system.window_starts)
        in_own_window = windows == windows[periods, None]
        paying = np.where(in_own_window, is_built & (self._years < written_off[:, None]), standing)
        paid_off = np.where(in_own_window[:, -1], written_off, retired)
        overnight = self.system.year_share * self.prices.overnight(types, sites, periods, capacity, new=True)
        rows = self.plan.addition_rows[types, sites, periods]

        def locate(at: int) -> Place:
            return self.plan.source["capacity_addition"].place(int(rows[at]))

        return Vintages(types, sites, periods, capacity, overnight, standing, paying, paid_off, built, locate)

    @cached_property
    def existing(self) -> Vintages:
        columns = [np.zeros((4, 0))]
        origins: list[Place] = []
        for technology, rows in self.scenario.sites.rows.items():
            for kind, suffix in enumerate(CAPACITY_SUFFIXES):
                if plants := self.scenario.inputs[technology].plants.get(f"capacity_existing{suffix}"):
                    origins.extend(plants.origins)
                    kinds = np.full(len(plants.built), kind)
                    columns.append(np.stack([kinds, rows.start + plants.locations, plants.built, plants.capacity]))
        table = np.concatenate(columns, axis=1)
        types, sites = table[:2].astype(np.intp)
        built, capacity = table[2:]
        periods = np.zeros_like(sites)
        end = built + self.lifetimes[sites, 0]
        standing = in_service(built, end, self.system)
        overnight = self.system.year_share * self.prices.overnight(types, sites, periods, capacity, new=False)
        paid_off = self._years[0] + self._whole_periods(end - self._years[0])
        return Vintages(
            types, sites, periods, capacity, overnight, standing, standing, paid_off, built, origins.__getitem__
        )

    @cached_property
    def installed(self) -> Floats:
        return self.standing(self.existing) + self.standing(self.new)

    def standing(self, vintages: Vintages) -> Floats:
        return self.summed(vintages, vintages.capacity[:, None] * vintages.standing)

    def payments(self, factor: Floats, vintages: Vintages | None = None, markup: Floats | None = None) -> Floats:
        """Σ overnight cost · markup · factor, over the vintages still paying; in money a year.

        `factor` is by site and year, and `markup` by site and build year.
        """
        if vintages is None:
            return self.payments(factor, self.existing, markup) + self.payments(factor, self.new, markup)
        return self.summed(vintages, self.yearly(factor, vintages, markup))

    def yearly(self, factor: Floats, vintages: Vintages, markup: Floats | None) -> Floats:
        """As `payments`, by vintage and year."""
        cost = vintages.overnight
        if markup is not None:
            cost = cost * markup[vintages.sites, vintages.periods]
        if self.financing == "build_year":
            return (cost * factor[vintages.sites, vintages.periods])[:, None] * vintages.paying
        return cost[:, None] * factor[vintages.sites] * vintages.paying

    def weights(self, npc_factors: Floats, *groups: Vintages) -> Floats:
        """W by site, build year and year of the rate, such that the present value is Σ markup · W · factor."""
        periods = len(npc_factors)
        weights = np.zeros((len(self.scenario.sites), periods, periods))
        for vintages in groups:
            present = vintages.overnight[:, None] * vintages.paying * npc_factors
            if self.financing == "build_year":
                np.add.at(weights, (vintages.sites, vintages.periods, vintages.periods), present.sum(axis=1))
            else:
                np.add.at(weights, (vintages.sites, vintages.periods), present)
        return weights

    def years_after_horizon(self, vintages: Vintages, until: float, discount_rate: float) -> Floats:
        """By vintage: the present value of 1, paid in each year after the horizon in which it pays, up to `until`."""
        last = self._years[-1]
        remaining = np.maximum(np.minimum(vintages.paid_off - 1, until) - last, 0)
        discount = (1 + discount_rate) ** float(self._years[0] - last)
        return np.asarray(present_value_factor(discount_rate, remaining) * discount)

    def summed(self, vintages: Vintages, by_vintage: Floats) -> Floats:
        """Amounts by vintage and year, summed by capacity type, site and year."""
        total = np.zeros_like(self.plan.additions)
        np.add.at(total, (vintages.types, vintages.sites), by_vintage)
        return total

    def _whole_periods(self, years: Floats) -> Floats:
        return np.floor(years / self.system.interval) * self.system.interval


def in_service(built: Floats, end: Floats, system: System) -> NDArray[np.bool_]:
    """By existing plant and period.

    A plant from before the optimiser's first year counts while it lasts a whole period. ZEN-garden keeps a
    later one from its year of construction on, without retiring it, and plans rely on that capacity.
    """
    years = np.array(system.years)
    first = years[list(system.window_starts)]
    return np.where(built[:, None] >= first, years >= built[:, None], years + system.interval <= end[:, None])
