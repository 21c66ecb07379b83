"""The WACC or one of its inputs by site and year, from the capital file and else from the dataset."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from waccflow.capital.schema import COUNTRY_INPUTS
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.reading.values import Values
from waccflow.dataset.resolved.scenario import Scenario
from waccflow.finance import Floats


class Rates:
    """NaN where neither gives a value. The capital file stands in for the dataset's usual table of the parameter."""

    def __init__(self, scenario: Scenario, name: str) -> None:
        self._scenario = scenario
        self._sites = scenario.sites
        self.name = name
        self.supplied = scenario.supplied.get(name)

    @cached_property
    def values(self) -> Floats:
        if self.supplied is None:
            return self.own
        factors = self._sites.stack(lambda technology: getattr(self._of(technology), "factor", 1))
        return np.where(self.is_supplied, self.supplied.values * factors, self.own)

    @cached_property
    def own(self) -> Floats:
        """The dataset's. On an edge, a country's input is the mean of its two nodes."""
        if self.name in COUNTRY_INPUTS:
            return self._on_sites(self._scenario.system_inputs[self.name].array)
        return self._sites.stack(lambda technology: getattr(self._of(technology), "array", np.nan))

    @cached_property
    def is_supplied(self) -> NDArray[np.bool_]:
        """Where the capital file's value counts: a scenario's own tables come before it."""
        if self.supplied is None:
            return np.zeros(self.own.shape, dtype=np.bool_)
        if self.name in COUNTRY_INPUTS:
            in_scenario = self._on_sites(self._in_scenario_tables(self._scenario.outline.inventory.energy_system))
        else:
            in_scenario = self._sites.stack(self._in_scenario_tables)
        return np.asarray(~np.isnan(self.supplied.values) & (in_scenario == 0))

    @cached_property
    def origins(self) -> NDArray[np.object_]:
        """Each value's file and line. An edge that takes a country's input from the dataset names its first node's."""
        if self.name in COUNTRY_INPUTS:
            own = self._by_node(self._scenario.system_inputs[self.name].origins)[self._sites.ends[:, 0]]
        else:
            own = self._sites.stack(lambda technology: getattr(self._of(technology), "origins", ""), object)
        return np.where(self.is_supplied, self.supplied.origins, own) if self.supplied else own

    def _of(self, technology: Element) -> Values | None:
        """None for the WACC of a scenario that calculates it."""
        inputs = self._scenario.system_inputs if self.name in COUNTRY_INPUTS else self._scenario.inputs[technology]
        return inputs.values.get(self.name)

    def _in_scenario_tables(self, element: Element) -> Floats:
        """By location and year: 1 where a table that the scenario names has a value."""
        outline = self._scenario.outline
        override = outline.override(element, self.name)
        files = filter(None, (outline.table(element, stem) for stem in (override.file, override.part_file)))
        labels = {file.label for file in files}
        values = self._scenario.inputs[element].values.get(self.name)
        covered = np.zeros((1, 1))
        for layer in values.layers if values else ():
            if layer.file in labels:
                covered = np.where(np.isnan(layer.values), covered, 1.0)
        return covered

    def _on_sites(self, by_node: Floats) -> Floats:
        return np.asarray(self._by_node(by_node)[self._sites.ends].mean(axis=1))

    def _by_node(self, array: NDArray[Any]) -> NDArray[Any]:
        axes = self._scenario.axes
        return np.broadcast_to(array, (len(axes.nodes.selected), len(axes.years)))
