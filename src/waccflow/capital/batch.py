"""Some of the sites in some of the draws. Many draws pass through the chain in batches, so that they fit in memory.

A batch's arrays are by half or site, year and draw. An axis along which nothing varies has the length 1.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.draws.variations import Variation
from waccflow.capital.policies.change import PolicyChange
from waccflow.capital.schema import DRAWN_COSTS, RANGES, TAX_RATE
from waccflow.capital.sites import Halves, Positions
from waccflow.finance import Floats

# The least and most that a draw may give. A tax of 100% would make the markup for depreciation infinite.
BOUNDS = {name: (valid.low, valid.high) for name, valid in RANGES.items()}
BOUNDS |= {TAX_RATE: (0, 0.99)} | dict.fromkeys(DRAWN_COSTS, (0, np.inf))


@dataclass(frozen=True, eq=False)
class Batch:
    sites: Positions
    # The halves that these sites need, and by site the positions of its own two among those.
    rows: Positions
    ends: Positions
    variations: Sequence[Variation] = ()
    # None for the rates without draws.
    draws: slice | None = None
    # Gains each parameter of which a draw is held at a bound.
    held: set[str] = field(default_factory=set)

    @classmethod
    def whole(cls, halves: Halves) -> "Batch":
        """Every site, without draws."""
        return cls(np.arange(len(halves.sites)), np.arange(len(halves)), halves.of_site)

    @classmethod
    def of(
        cls, sites: Positions, halves: Halves, changes: Sequence[PolicyChange], variations: Sequence[Variation]
    ) -> "Batch":
        """These sites in every draw, with the halves from which the changes take their rates."""
        needed = np.full(len(halves), False)
        needed[halves.of_site[sites]] = True
        for change in reversed(changes):
            needed = change.needed_for(needed)
        rows = np.flatnonzero(needed)
        return cls(sites, rows, np.searchsorted(rows, halves.of_site[sites]), variations, slice(None))

    def of_halves(self, values: NDArray[Any]) -> NDArray[Any]:
        """The batch's part of an array by half and year."""
        return self._with_draws(values[self.rows])

    def of_sites(self, values: NDArray[Any]) -> NDArray[Any]:
        """The batch's part of an array by site and year."""
        return self._with_draws(values[self.sites])

    def moved(self, parameter: str, values: Floats, changes: Iterable[PolicyChange] = ()) -> Floats:
        """The parameter's values by half, after its draws and then after the policy's changes of it."""
        for variation in self.variations:
            if variation.parameter == parameter and self.draws:
                values = self._within_bounds(parameter, variation.applied(values, self.rows, self.draws))
        for change in changes:
            if change.parameter == parameter:
                values = self._within_bounds(parameter, change.applied(values, self.rows))
        return values

    def mean(self, by_half: Floats) -> Floats:
        """By site: the mean of its two halves."""
        first, second = self.ends.T
        edges = first != second
        means: Floats = by_half[first]
        means[edges] = (means[edges] + by_half[second[edges]]) / 2
        return means

    def _with_draws(self, values: NDArray[Any]) -> NDArray[Any]:
        # What is the same in every year is drawn and priced only once.
        if self.draws and np.array_equal(values, np.broadcast_to(values[:, :1], values.shape), equal_nan=True):
            values = values[:, :1]
        return values[:, :, None]

    def _within_bounds(self, parameter: str, values: Floats) -> Floats:
        """Only draws are held at a bound. A policy that leaves the range by itself is an error."""
        low, high = BOUNDS[parameter]
        if not self.draws or not ((values < low).any() or (values > high).any()):
            return values
        self.held.add(parameter)
        return np.clip(values, low, high)
