"""One dataset of a run, and the digests that tell whether its results are current."""

import hashlib
import importlib.metadata
import json
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import asdict
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import waccflow
from waccflow.api.sources import chosen_scenarios, hashes, open_source, plan_folder, plan_inputs, scenario_inputs
from waccflow.dataset.source import Source
from waccflow.files.folder import File, Folder
from waccflow.findings import Findings, InvalidInputError
from waccflow.jobs.layout import CAPITAL_TABLES, PROJECT_TABLES, Layout
from waccflow.jobs.share import PACKAGE, SHARE
from waccflow.options import SOLVE, Options

if TYPE_CHECKING:
    from waccflow.api.dataset import Dataset
    from waccflow.api.project import Project


@cache
def versions() -> dict[str, str]:
    """The libraries that a result's digits depend on, and a digest of waccflow's own code and rules."""
    code = hashlib.sha256()
    files = [path for pattern in ("*.py", "page.*", "*.js") for path in PACKAGE.rglob(pattern)]
    for path in sorted({path for path in files if path.suffix != ".pyc"}) + sorted(SHARE.glob("workflow/rules/*.smk")):
        code.update(path.name.encode() + path.read_bytes())
    libraries = {name: importlib.metadata.version(name) for name in ("numpy", "pandas", "pint")}
    return {"waccflow": waccflow.__version__, "waccflow_sha256": code.hexdigest(), **libraries}


class Study:
    def __init__(self, name: str, path: Path, options: Options, results: Path) -> None:
        self.name, self.options = name, options
        self.source = open_source(path, options)
        self.layout = Layout(results / name)
        self.is_project = not isinstance(self.source, Source)
        self.is_solved = options.plan == SOLVE and not self.is_project
        # What jobs of this process have reported, in case their logs could not be written.
        self.failures: list[str] = []
        # The tables that do not depend on a plan.
        self.tables = PROJECT_TABLES if self.is_project else CAPITAL_TABLES
        self.inputs = cache(partial(_or_fault, partial(scenario_inputs, self.source)))
        self.plan_inputs = cache(partial(_or_fault, self._plan_inputs))
        self.digest = cache(lambda scenario: _digest(self.inputs(scenario), versions()))
        self.plan_digest = cache(lambda scenario: _digest(self.digest(scenario), self.plan_inputs(scenario)))

    @cached_property
    def loaded(self) -> "Dataset | Project":
        from waccflow.api.loading import opened

        return opened(self.source)

    @cached_property
    def scenarios(self) -> list[str]:
        """Those of this run; none if they cannot be told, which validation then reports."""
        try:
            return chosen_scenarios(self.source, Findings())
        except InvalidInputError:
            return []

    @cached_property
    def dataset_digest(self) -> str:
        """Of all that validation.json and the summaries depend on: also files that no scenario reads."""
        scenarios = {name: self.plan_digest(name) for name in self.scenarios}
        return _digest(scenarios, _or_fault(self._surroundings), asdict(self.options) | {"plan": None}, versions())

    def is_current(self, scenario: str) -> bool:
        """Whether the scenario's results are whole, and come from the inputs of this run."""
        whole = (self.layout.root / scenario / "datapackage.json").exists() and self.layout.figures(scenario).exists()
        return whole and all(self._stamped(scenario))

    def clear_outdated(self) -> None:
        layout = self.layout
        if not (layout.state() / "inputs" / f"{self.dataset_digest}.json").exists():
            self.clear_dataset(layout)
        for scenario in set(self.scenarios).intersection(layout.known_scenarios()):
            inputs_current, plan_current = self._stamped(scenario)
            if not inputs_current:
                layout.clear_scenario(scenario, self.tables)
            elif not plan_current:
                layout.clear_plan(scenario)

    def clear_dataset(self, layout: Layout) -> None:
        """Remove the summaries, and the results of scenarios that no longer exist."""
        layout.clear_dataset()
        existing: Collection[str] = ()
        # If the scenarios cannot even be listed, none of their results is current.
        with suppress(InvalidInputError):
            existing = self.source.entries(Findings())
        for scenario in (name for name in layout.known_scenarios() if name not in existing):
            layout.drop_scenario(scenario, self.tables)

    def _stamped(self, scenario: str) -> tuple[bool, bool]:
        state = self.layout.state(scenario)
        plan = self.is_project or (state / "plan" / f"{self.plan_digest(scenario)}.json").exists()
        return (state / "inputs" / f"{self.digest(scenario)}.json").exists(), plan

    def _plan_inputs(self, scenario: str) -> dict[str, Any]:
        return plan_inputs(self.source, scenario) if isinstance(self.source, Source) else {}

    def _surroundings(self) -> dict[str, Any]:
        source = self.source
        files = _walk(source.folder)
        state: dict[str, Any] = {"names": [file.relative for file in files]}
        state["mappings"] = hashes(f for f in files if f.name.lower().endswith((".json", ".yaml", ".yml", "_off.csv")))
        if isinstance(source, Source):
            state["settings"] = [document.file.sha256() for document in source.settings_documents(Findings())]
            if isinstance(self.options.plan, Path) and (folder := plan_folder(source)):
                state["plan"] = [file.label for file in _walk(folder, depth=1)]
        return state


def _walk(folder: Folder, directory: str = "", depth: int = 4) -> list[File]:
    inner = (f"{directory}/{name}".lstrip("/") for name in folder.folders(directory) if depth)
    # A link to a folder may lead anywhere, and nothing behind one outside is read.
    inside = (name for name in inner if (folder.root / name).resolve().is_relative_to(folder.root))
    return [*folder.files(directory), *(file for name in inside for file in _walk(folder, name, depth - 1))]


def _or_fault(compute: Callable[..., dict[str, Any]], *arguments: str) -> dict[str, Any]:
    """Input that cannot be outlined gets a digest all the same, so that its job runs and reports why."""
    try:
        return compute(*arguments)
    except InvalidInputError as error:
        return {"fault": str(error)}


def _digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:32]
