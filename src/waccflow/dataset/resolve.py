"""From a scenario's outline to its values. What scenarios have in common is read once."""

from functools import partial

from waccflow.dataset import frame as frames
from waccflow.dataset.elements import Element
from waccflow.dataset.frame import Frame
from waccflow.dataset.outline import Outline
from waccflow.dataset.overlay import read_overlay
from waccflow.dataset.overrides import table_key
from waccflow.dataset.reader import ElementReader, measure_of
from waccflow.dataset.scenario import Inputs, Scenario
from waccflow.dataset.source import Source
from waccflow.dataset.values import Layer
from waccflow.findings import Findings, Memo


class Resolver:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._memo = Memo()

    def resolve(self, outline: Outline, findings: Findings) -> Scenario:
        """Reads as much as it can; the result is whole only if `findings` gains no error."""
        frame = self._frame(outline, findings)
        scenario = Scenario(outline, frame, {}, {}, {})
        if self.source.wacc_table and outline.mode != "uniform":
            with findings.collecting():
                scenario.overlay.update(self._overlay(outline, frame, findings))
        for element in outline.elements:
            with findings.collecting():
                scenario.measures[element] = measure_of(element, outline, frame, self._memo)
                scenario.inputs[element] = self._inputs(element, outline, frame, findings)
        return scenario

    def _frame(self, outline: Outline, findings: Findings) -> Frame:
        system, shared = outline.system, (outline.documents, outline.inventory.energy_system.directory)
        recall, faults = self._memo.recall, Findings()
        with faults.collecting():
            units = recall("units", partial(frames.read_base_units, *shared), findings)
        with faults.collecting():
            fixed = recall("interpolation", partial(frames.read_not_interpolated, *shared), findings)
        with faults.collecting():
            network = recall("network", partial(frames.read_network, *shared), findings)
            nodes, edges = recall(system, partial(frames.select_locations, network, system), findings)
        faults.raise_errors()
        frame = Frame(network, nodes, edges, system.years, system.hours, units, fixed)
        # Scenarios with equal axes share one frame, and through it their tables.
        return recall((nodes.selected, system.years, system.hours), lambda _: frame, findings)

    def _overlay(self, outline: Outline, frame: Frame, findings: Findings) -> dict[Element, Layer]:
        file = self.source.wacc_table
        assert file is not None
        read = partial(read_overlay, file, outline.technologies, frame)
        return self._memo.recall((file, outline.technologies, frame), read, findings)

    def _inputs(self, element: Element, outline: Outline, frame: Frame, findings: Findings) -> Inputs:
        reader = ElementReader(element, outline, frame, self._memo, wacc_optional=bool(self.source.wacc_table))
        keys = (table_key(key, element.kind) for key in outline.overrides.get(element, ()))
        changed = frozenset(found[0] for found in keys if found)

        def read_unchanged(findings: Findings) -> Inputs:
            unchanged = reader.read([p for p in outline.parameters(element) if p not in changed], findings)
            with findings.collecting():
                unchanged.curve = reader.curve(findings)
            return unchanged

        key = (element, frame, outline.system, outline.mode, outline.carriers_of.get(element), changed)
        inputs = self._memo.recall(key, read_unchanged, findings)
        if not changed:
            return inputs
        return inputs.merged(reader.read([p for p in outline.parameters(element) if p in changed], findings))
