"""How the resolved WACC differs between two versions, wherever it comes from."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.schema import WACC
from waccflow.costs.cost_of_capital import Capital
from waccflow.costs.rates import Rates
from waccflow.dataset.declared.elements import ENERGY_SYSTEM, Element
from waccflow.finance import Floats
from waccflow.findings import Place
from waccflow.review.diffing.alignment import Alignment, Shared
from waccflow.review.diffing.changes import Change, differs
from waccflow.review.diffing.grid_changes import Grid, yearly_changes

_ORIGIN = re.compile(r"(.+?):(\d+)")


def rate_changes(pair: Alignment, old: Capital, new: Capital, told: Collection[Change]) -> Iterator[Change]:
    """Changed nominal rates, but for those that follow from `told`, as a calculated rate does from its inputs."""
    known = {(change.element, change.parameter) for change in told}
    for technology in pair.new.outline.technologies:
        if technology in pair.twins:
            yield from _Rates(pair, old, new, technology).changes(known)


class _Traced(NamedTuple):
    """The nominal WACC by site and year, and where it comes from."""

    values: Floats
    origins: NDArray[np.object_]

    @classmethod
    def of(cls, capital: Capital, with_policy: bool) -> "_Traced":
        if with_policy:
            return cls(capital.nominal, capital.origins)
        return cls(capital.before_policy, capital.origins_before_policy)


class _Rates:
    """One technology's rates, on the locations and years that both versions have."""

    def __init__(self, pair: Alignment, old: Capital, new: Capital, technology: Element) -> None:
        self.old = old
        self.new = new
        self.name = technology.name
        self.locations = pair.locations(technology)
        self.years = pair.years
        self.old_cells = np.ix_(old.sites.rows[pair.twins[technology]].start + self.locations.old, self.years.old)
        self.new_cells = np.ix_(new.sites.rows[technology].start + self.locations.new, self.years.new)

    def changes(self, known: Collection[tuple[str, str]]) -> Iterator[Change]:
        yield from self._tax_changes(known)
        # Under a policy that has stayed the same, the change is that of the rates beneath it.
        with_policy = _policy(self.old) != _policy(self.new)
        old = self.old.nominal if with_policy else self.old.before_policy
        new = self.new.nominal if with_policy else self.new.before_policy
        unexplained = differs(old[self.old_cells], new[self.new_cells])
        if not unexplained.any():
            return
        if (ENERGY_SYSTEM, "discount_rate") in known:
            unexplained &= ~self._both_from("uniform")
        is_calculated = self._both_from("calculated")
        for name in (name for name in self.new.inputs if name in self.old.inputs):
            before = self.old.input_rates[name]
            after = self.new.input_rates[name]
            changed = is_calculated & differs(before.values[self.old_cells], after.values[self.new_cells])
            unexplained &= ~changed
            # An input may come from outside the dataset's own tables.
            if (self.name, name) not in known and (ENERGY_SYSTEM, name) not in known:
                yield from self._listed(name, before, after, changed)
        yield from self._listed(WACC, _Traced.of(self.old, with_policy), _Traced.of(self.new, with_policy), unexplained)

    def _tax_changes(self, known: Collection[tuple[str, str]]) -> Iterator[Change]:
        """A tax rate that only depreciation reads moves no WACC."""
        old = self.old.markups.tax_rate
        new = self.new.markups.tax_rate
        if old is None or new is None or "tax_rate" in self.new.inputs or (ENERGY_SYSTEM, "tax_rate") in known:
            return
        changed = differs(old.values[self.old_cells], new.values[self.new_cells])
        yield from self._listed("tax_rate", old, new, changed)

    def _both_from(self, source: str) -> NDArray[np.bool_]:
        return np.asarray((self.old.sources[self.old_cells] == source) & (self.new.sources[self.new_cells] == source))

    def _listed(
        self, parameter: str, old: Rates | _Traced, new: Rates | _Traced, wanted: NDArray[np.bool_]
    ) -> Iterator[Change]:
        if not wanted.any():
            return
        before = _grid(np.where(wanted, old.values[self.old_cells], np.nan), old.origins[self.old_cells])
        after = _grid(np.where(wanted, new.values[self.new_cells], np.nan), new.origins[self.new_cells])
        locations = Shared.of(self.locations.labels, self.locations.labels)
        years = Shared.of(self.years.labels, self.years.labels)
        yield from yearly_changes(Change(self.name, parameter, None, None, unit="1"), before, after, locations, years)


def _policy(capital: Capital) -> list[object]:
    return [list(change.data.items()) for change in capital.scenario.outline.entry.policy]


def _grid(rates: Floats, origins: NDArray[np.object_]) -> Grid:
    def place(row: int, column: int) -> Place | None:
        # A policy has the last word.
        origin = str(origins[row, column]).rpartition(", then ")[2]
        if found := _ORIGIN.match(origin):
            return Place(found[1], int(found[2]))
        return Place(origin) if origin else None

    return Grid(rates, place)
