"""From a scenario's outline to its values. What scenarios have in common is read once."""

from functools import partial

from waccflow.capital.supplied import Supplied, read_supplied
from waccflow.dataset.declared.elements import Element
from waccflow.dataset.reading.axes import Axes, read_base_units, read_network, read_not_interpolated, select_locations
from waccflow.dataset.reading.sites import DatasetSites
from waccflow.dataset.resolved.element_reader import ElementReader, measure_of
from waccflow.dataset.resolved.scenario import Inputs, Scenario
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.dataset.selection.outline import Outline
from waccflow.dataset.selection.overrides import table_key
from waccflow.findings import Findings, Memo


class Resolver:
    def __init__(self, source: DatasetSource) -> None:
        self.source = source
        self._memo = Memo()

    def resolve(self, outline: Outline, findings: Findings) -> Scenario:
        """Reads as much as it can; the result is whole only if `findings` gains no error."""
        axes = self._axes(outline, findings)
        sites = self._memo.recall(
            (outline.technologies, axes), lambda _: DatasetSites(outline.technologies, axes), findings
        )
        scenario = Scenario(outline, axes, sites, {}, {}, {})
        for rate in outline.capital.rates_read(outline.mode):
            if outline.capital.sources(rate):
                with findings.collecting():
                    scenario.supplied[rate] = self._supplied(rate, scenario, findings)
        for element in outline.elements:
            with findings.collecting():
                scenario.measures[element] = measure_of(element, outline, axes, self._memo)
                scenario.inputs[element] = self._inputs(element, outline, axes, findings)
        return scenario

    def _axes(self, outline: Outline, findings: Findings) -> Axes:
        system = outline.system
        shared = (outline.documents, outline.inventory.energy_system.directory)
        recall = self._memo.recall
        faults = Findings()
        with faults.collecting():
            units = recall("units", partial(read_base_units, *shared), findings)
        with faults.collecting():
            fixed = recall("interpolation", partial(read_not_interpolated, *shared), findings)
        with faults.collecting():
            network = recall("network", partial(read_network, *shared), findings)
            nodes, edges = recall(system, partial(select_locations, network, system), findings)
        faults.raise_errors()
        axes = Axes(network, nodes, edges, system.years, system.hours, units, fixed)
        # Scenarios with equal axes share one object, and through it their tables.
        return recall((nodes.selected, system.years, system.hours), lambda _: axes, findings)

    def _supplied(self, rate: str, scenario: Scenario, findings: Findings) -> Supplied:
        outline = scenario.outline
        read = partial(read_supplied, rate, outline.capital, scenario.sites)
        return self._memo.recall((rate, outline.technologies, scenario.axes), read, findings)

    def _inputs(self, element: Element, outline: Outline, axes: Axes, findings: Findings) -> Inputs:
        reader = ElementReader(element, outline, axes, self._memo)
        keys = (table_key(key, element.kind) for key in outline.overrides.get(element, ()))
        changed = frozenset(found[0] for found in keys if found)

        def read_unchanged(findings: Findings) -> Inputs:
            unchanged = reader.read([p for p in outline.parameters(element) if p not in changed], findings)
            with findings.collecting():
                unchanged.curve = reader.curve(findings)
            return unchanged

        key = (element, axes, outline.system, outline.mode, outline.carriers_of.get(element), changed)
        inputs = self._memo.recall(key, read_unchanged, findings)
        if not changed:
            return inputs
        return inputs.merged(reader.read([p for p in outline.parameters(element) if p in changed], findings))
