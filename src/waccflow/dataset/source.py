"""A dataset's folder, and the outline of each of its scenarios."""

import json
import os
from pathlib import Path
from typing import Any

from waccflow.dataset import schemas
from waccflow.dataset.documents import Documents
from waccflow.dataset.elements import Carriers, Element, Inventory
from waccflow.dataset.outline import Outline
from waccflow.dataset.overrides import read_overrides
from waccflow.dataset.parameters import CARRIER_ROLES
from waccflow.dataset.scenarios import Entry, read_entries
from waccflow.dataset.settings import System, read_system, wacc_mode
from waccflow.files.folder import File, Folder
from waccflow.files.mapping import Document, mapping_files
from waccflow.findings import Findings, Memo, Place, codes, listing
from waccflow.options import Options


class Source:
    def __init__(self, path: Path, options: Options) -> None:
        self.path = Path(os.path.normpath(path.absolute()))
        self.options = options
        self.folder = Folder(path)
        self.documents = Documents(self.folder)
        self._beside = Documents(Folder(self.path.parent, ".."))
        self._memo = Memo()
        self.wacc_table = None
        if options.wacc_table:
            table = Path(os.path.realpath(options.wacc_table))
            self.wacc_table = File(Folder.seen_from(table.parent, self.path), table.name)

    def entries(self, findings: Findings) -> dict[str, Entry]:
        """Every scenario, `base` first."""
        return self._memo.recall("entries", self._read_entries, findings)

    def inventory(self) -> Inventory:
        return self._memo.recall("inventory", lambda _: Inventory(self.folder), Findings())

    def outline(self, entry: Entry, findings: Findings) -> Outline:
        """Errors about single elements go to `findings`, so that the rest can still be checked."""
        Findings(entry.errors).raise_errors()
        inventory = self.inventory()
        system, technologies = self._system(entry, findings)
        mode = wacc_mode(self.settings_documents(findings), self.options, entry, findings)
        overrides = read_overrides(entry, inventory, findings)
        outline = Outline(entry, self.documents, inventory, system, mode, overrides, technologies)
        for technology in technologies:
            with findings.collecting():
                outline.carriers_of[technology] = self._carriers(outline, technology, findings)
        return outline

    def settings_documents(self, findings: Findings) -> list[Document]:
        def read(findings: Findings) -> list[Document]:
            found = []
            if self._has_config():
                found.append(self._beside.find("", "config", schemas.ANALYSIS, findings))
            found.append(self.documents.find("", "analysis", schemas.ANALYSIS, findings))
            given = [document for document in found if document and document.data is not None]
            return [self.documents.checked(document, schemas.ANALYSIS) for document in given]

        return self._memo.recall("settings", read, findings)

    def analysis(self, entry: Entry) -> dict[str, Any]:
        """Every analysis setting that the dataset and the scenario state, for the optimiser."""
        sections = [
            document.data | document.data.get("analysis", {}) for document in self.settings_documents(Findings())
        ]
        sections.append(entry.changes.get("analysis", {}))
        return {key: value for section in sections for key, value in section.items() if isinstance(value, str)}

    def _has_config(self) -> bool:
        # A parent that cannot be listed is normal on shared machines, and holds nothing of ours.
        return os.access(self.path.parent, os.R_OK) and bool(mapping_files(self._beside.folder, "", "config"))

    def _system_document(self, findings: Findings) -> Document:
        document = self.documents.find("", "system", schemas.SYSTEM, findings)
        if document is None:
            inner = [name for name in self.folder.folders()[:50] if (self.path / name / "energy_system").is_dir()]
            raise codes.FILE_MISSING.refusal(
                Place(""),
                "This is no dataset: the folder has no system.json, system.yaml or project.yaml.",
                f"Name a dataset inside it: {listing(inner)}." if inner else "Check the path.",
            )
        return self.documents.checked(document, schemas.SYSTEM)

    def _read_entries(self, findings: Findings) -> dict[str, Entry]:
        system = self._system_document(findings)
        if system.data.get("conduct_scenario_analysis", True):
            return read_entries(self.documents.find("", "scenarios", schemas.SCENARIOS, findings), findings)
        if mapping_files(self.folder, "", "scenarios"):
            place = system.place("conduct_scenario_analysis")
            findings.add(codes.SCENARIOS_OFF.at(place, "The scenarios file is not read.", "Set this to true."))
        return read_entries(None, findings)

    def _system(self, entry: Entry, findings: Findings) -> tuple[System, tuple[Element, ...]]:
        def read(findings: Findings) -> tuple[System, tuple[Element, ...]]:
            system = read_system(self._system_document(findings), entry, findings)
            return system, self.inventory().selected(system, findings)

        changes = entry.changes.get("system")
        return self._memo.recall((entry.name, json.dumps(changes)) if changes else "system", read, findings)

    def _carriers(self, outline: Outline, technology: Element, findings: Findings) -> Carriers:
        if outline.overrides.get(technology, {}).keys() & set(CARRIER_ROLES):
            return outline.read_carriers(technology, findings)
        return self._memo.recall(technology, lambda own: outline.read_carriers(technology, own), findings)
