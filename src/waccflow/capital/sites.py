"""The sites that need a cost of capital. They are the first axis of every array of rates, and the years the second."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Positions = NDArray[np.intp]
Texts = NDArray[np.object_]
Mask = NDArray[np.bool_]


class Sites:
    """A site is a technology at a location. A location is a node, or an edge between two nodes."""

    def __init__(
        self, technology: Texts, location: Texts, ends: Positions, nodes: Sequence[str], years: Sequence[int]
    ) -> None:
        """`ends` has the positions in `nodes` of each site's two nodes: those of its edge, or its own node twice."""
        self.technology = technology
        self.location = location
        self.ends = ends
        self.nodes = tuple(nodes)
        self.years = tuple(years)

    def __len__(self) -> int:
        return len(self.location)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self), len(self.years)

    @cached_property
    def end_names(self) -> Texts:
        """By site and end: the node's name."""
        return np.array(self.nodes, dtype=object)[self.ends]

    @cached_property
    def is_edge(self) -> Mask:
        return np.asarray((self.end_names != self.location[:, None]).any(axis=1))

    @cached_property
    def technologies(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.technology.tolist()))

    @cached_property
    def edges(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.location[self.is_edge].tolist()))
