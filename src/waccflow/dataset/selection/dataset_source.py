"""A dataset's folder, and the outline of each of its scenarios."""

import json
import os
from pathlib import Path

from waccflow.capital.file import CapitalFile
from waccflow.dataset.declared import dataset_schemas
from waccflow.dataset.declared.documents import Documents
from waccflow.dataset.declared.elements import Carriers, Element, Inventory, refuse_first_version
from waccflow.dataset.declared.parameters import CARRIER_ROLES
from waccflow.dataset.selection.entries import Entry, read_entries
from waccflow.dataset.selection.optimiser_settings import read_optimiser_settings
from waccflow.dataset.selection.outline import Outline
from waccflow.dataset.selection.overrides import read_overrides
from waccflow.dataset.selection.policy_entries import with_policies
from waccflow.dataset.selection.stale_entries import as_left_out, is_suspect
from waccflow.dataset.selection.system import (
    SCENARIO_SWITCH,
    System,
    inherited_settings,
    read_system,
    selected_technologies,
)
from waccflow.dataset.selection.wacc_mode import wacc_modes
from waccflow.files.folder import Folder, is_archive
from waccflow.files.mapping import Document, mapping_files
from waccflow.files.scenario_names import BASE
from waccflow.findings import Finding, Findings, Memo, Place, codes, listing
from waccflow.options import Options


class DatasetSource:
    def __init__(
        self, path: Path, options: Options, solved_without_scenarios: bool = False, added: Entry | None = None
    ) -> None:
        """
        Args:
            solved_without_scenarios: Whether the plan is a run for which ZEN-garden read no scenarios file.
            added: A scenario that stands in no file.
        """
        self._added = added
        self.path = Path(os.path.normpath(path.absolute()))
        self.options = options
        self.folder = Folder(path, follow_links=options.follow_links)
        self.solved_without_scenarios = solved_without_scenarios
        self.documents = Documents(self.folder)
        self._beside = Documents(Folder(self.path.parent, "..", options.follow_links))
        self._memo = Memo()

    def entries(self, findings: Findings) -> dict[str, Entry]:
        """Every scenario, `base` first."""
        entries = self._memo.recall("entries", self._all_entries, findings)
        return entries | {self._added.name: self._added} if self._added else entries

    def capital_file(self, findings: Findings) -> CapitalFile:
        return self._memo.recall("capital", lambda own: CapitalFile(self.folder, self.options, own), findings)

    def inventory(self) -> Inventory:
        return self._memo.recall("inventory", lambda _: Inventory(self.folder), Findings())

    def outline(self, entry: Entry, findings: Findings) -> Outline:
        """Errors about single elements go to `findings`, so that the rest can still be checked."""
        Findings(entry.errors).raise_errors()
        inventory = self.inventory()
        system, technologies = self._system(entry, findings)
        capital = self.capital_file(findings)
        modes = wacc_modes(self.settings_documents(findings), capital, self.options, entry, findings)
        overrides = read_overrides(entry, inventory, findings)
        optimiser = read_optimiser_settings(self.settings_documents(findings), entry)
        outline = Outline(entry, self.documents, inventory, system, *modes, overrides, technologies, optimiser, capital)
        for technology in technologies:
            with findings.collecting():
                outline.carriers_of[technology] = self._carriers(outline, technology, findings)
        return outline

    def settings_documents(self, findings: Findings) -> list[Document]:
        def read(findings: Findings) -> list[Document]:
            found = []
            if self._has_config():
                found.append(self._beside.find("", "config", dataset_schemas.ANALYSIS, findings))
            found.append(self.documents.find("", "analysis", dataset_schemas.ANALYSIS, findings))
            given = [document for document in found if document and document.data is not None]
            return [self.documents.checked(document, dataset_schemas.ANALYSIS) for document in given]

        return self._memo.recall("settings", read, findings)

    def _config(self) -> Document | None:
        """The config beside the dataset. Its faults are reported where `settings_documents` reads it."""
        with Findings().collecting():
            beside = [d for d in self.settings_documents(Findings()) if d.file.folder is self._beside.folder]
            return next(iter(beside), None)
        return None

    def _has_config(self) -> bool:
        # A parent that cannot be listed is normal on shared machines, and holds nothing of ours.
        return os.access(self.path.parent, os.R_OK) and bool(mapping_files(self._beside.folder, "", "config"))

    def _system_document(self, findings: Findings) -> Document:
        refuse_first_version(self.folder)
        document = self.documents.find("", "system", dataset_schemas.SYSTEM, findings)
        if document is None:
            inner = [name for name in self.folder.folders()[:50] if (self.path / name / "energy_system").is_dir()]
            archives = [file.name for file in self.folder.files() if is_archive(file.name)]
            hint = f"Unpack {listing(archives)}, and name the folder." if archives else "Check the path."
            raise codes.FILE_MISSING.refusal(
                Place(""),
                "This is no dataset: the folder has no system.json, system.yaml or project.yaml.",
                f"Name a dataset inside it: {listing(inner)}." if inner else hint,
            )
        return self.documents.checked(document, dataset_schemas.SYSTEM)

    def _all_entries(self, findings: Findings) -> dict[str, Entry]:
        return with_policies(self._read_entries(findings), self.capital_file(findings), findings)

    def _read_entries(self, findings: Findings) -> dict[str, Entry]:
        system = self._system_document(findings)
        is_on = system.data.get(SCENARIO_SWITCH)
        # A config serves many datasets, and published ones leave scenarios off in it until they are wanted.
        if is_on is None and not inherited_settings(self._config(), system, Findings()).get(SCENARIO_SWITCH):
            return self._entries_not_switched_on(findings)
        if is_on is not False:
            return self._listed_entries(findings)
        if self._has_scenarios_in_mapping() or self.folder.file("", "scenarios.py"):
            place = system.place(SCENARIO_SWITCH)
            findings.add(codes.SCENARIOS_OFF.at(place, "The scenarios file is not read.", "Set this to true."))
        return read_entries(None, findings)

    def _has_scenarios_in_mapping(self) -> bool:
        return bool(mapping_files(self.folder, "", "scenarios"))

    def _listed_entries(self, findings: Findings) -> dict[str, Entry]:
        return read_entries(self.documents.find("", "scenarios", dataset_schemas.SCENARIOS, findings), findings)

    def _entries_not_switched_on(self, findings: Findings) -> dict[str, Entry]:
        """Faults are errors where the file seems written for waccflow, and warnings where it seems left over."""
        is_left_over = self.solved_without_scenarios or not self._has_scenarios_in_mapping()
        if is_left_over and set(self.options.scenarios) <= {BASE}:
            entries = read_entries(None, findings)
            faults = Findings()
            with faults.collecting():
                entries = self._listed_entries(faults)
            findings.extend(finding for finding in faults if finding.severity != "error")
            findings.extend(as_left_out(faults.errors, "This"))
        else:
            entries = self._listed_entries(findings)
        for name, entry in list(entries.items()):
            if name == BASE or name in self.options.scenarios:
                continue
            if is_suspect(entry, self.inventory(), is_left_over) and (errors := self._own_errors(entry)):
                findings.extend(as_left_out(errors, f"The scenario {name}"))
                del entries[name]
        return entries

    def _own_errors(self, entry: Entry) -> list[Finding]:
        """The errors of a scenario's outline that stand in the scenarios file."""
        faults = Findings()
        with faults.collecting():
            outline = self.outline(entry, faults)
            for element in outline.elements:
                for key in outline.overrides.get(element, ()):
                    outline.attributes(element, key, faults)
        return [error for error in faults.errors if error.place.file == entry.locate().file]

    def _system(self, entry: Entry, findings: Findings) -> tuple[System, tuple[Element, ...]]:
        def read(findings: Findings) -> tuple[System, tuple[Element, ...]]:
            system = read_system(self._system_document(findings), self._config(), entry, findings)
            return system, selected_technologies(system, self.inventory(), findings)

        changes = entry.changes.get("system")
        return self._memo.recall((entry.name, json.dumps(changes)) if changes else "system", read, findings)

    def _carriers(self, outline: Outline, technology: Element, findings: Findings) -> Carriers:
        if outline.overrides.get(technology, {}).keys() & set(CARRIER_ROLES):
            return outline.read_carriers(technology, findings)
        return self._memo.recall(technology, lambda own: outline.read_carriers(technology, own), findings)
