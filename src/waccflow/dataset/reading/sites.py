"""Every technology at every one of its locations, as the first axis of the cost model's arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from waccflow.capital.sites import Sites
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.declared.parameters import Kind
from waccflow.dataset.reading.axes import Axes

CAPACITY_TYPES = ("power", "energy")
# What each capacity type adds to a parameter's name.
CAPACITY_SUFFIXES = ("", "_energy")


class DatasetSites(Sites):
    """The sites of a dataset, whose rows are grouped by technology."""

    def __init__(self, technologies: tuple[Element, ...], axes: Axes) -> None:
        self.axes = axes
        locations = [axes.locations(technology.kind).selected for technology in technologies]
        counts = [len(names) for names in locations]
        ends = np.cumsum(counts).tolist()
        self.rows = {t: slice(end - count, end) for t, count, end in zip(technologies, counts, ends, strict=True)}
        nodes = np.arange(len(axes.nodes.selected)).repeat(2).reshape(-1, 2)
        end_nodes = [axes.edge_ends if t.kind is Kind.TRANSPORT else nodes for t in technologies]
        super().__init__(
            technology=np.repeat(np.array([t.name for t in technologies], dtype=object), counts),
            location=np.array([name for names in locations for name in names], dtype=object),
            ends=np.concatenate([nodes[:0], *end_nodes]),
            nodes=axes.nodes.selected,
            years=axes.years,
        )

    def stack(self, of: Callable[[Element], ArrayLike], dtype: type = np.float64) -> NDArray[Any]:
        """Each technology's values by location and year, in one array of (site, year)."""
        stacked: NDArray[Any] = np.empty((len(self), len(self.axes.years)), dtype=dtype)
        for technology, rows in self.rows.items():
            stacked[rows] = of(technology)
        return stacked
