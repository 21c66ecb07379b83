"""One dataset of a run, and the digests of what its results are computed from."""

import hashlib
import importlib.metadata
import json
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import waccflow
from waccflow.api.opening import baseline_among, chosen_scenarios, open_source
from waccflow.api.plan_choice import plan_folder
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.folder import File, Folder
from waccflow.findings import Findings, InvalidInputError
from waccflow.jobs.inputs.provenance import hashes, plan_inputs, scenario_inputs
from waccflow.jobs.share import PACKAGE, SHARE
from waccflow.options import SOLVE, Options
from waccflow.result_tables import tables_written_by

if TYPE_CHECKING:
    from waccflow.api.dataset import Dataset
    from waccflow.api.project import Project

# Files whose mistakes validation reports even where no scenario reads them.
ALWAYS_CHECKED = (".json", ".yaml", ".yml", ".py", "_off.csv")


@cache
def versions() -> dict[str, str]:
    """The libraries that a result's digits depend on, and a digest of waccflow's own code and rules."""
    sources = {path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".js", ".css", ".html")}
    rules = SHARE.glob("workflow/rules/*.smk")
    code = hashlib.sha256()
    for path in sorted(sources) + sorted(rules):
        code.update(path.name.encode() + path.read_bytes())
    libraries = {name: importlib.metadata.version(name) for name in ("numpy", "pandas", "pint")}
    return {"waccflow": waccflow.__version__, "waccflow_sha256": code.hexdigest(), **libraries}


def digest_of(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:32]


class Study:
    """Input that cannot be outlined gets a digest all the same, so that its job runs and reports why."""

    def __init__(self, name: str, path: Path, options: Options, folder: Path) -> None:
        self.name = name
        self.options = options
        # Where its results go.
        self.folder = folder
        self.source = open_source(path, options)
        self.is_project = not isinstance(self.source, DatasetSource)
        self.is_solved = options.plan == SOLVE and not self.is_project
        self._scenario_digests: dict[str, str] = {}
        self._plan_digests: dict[str, str] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process opens the dataset for itself, once."""
        key = digest_of(self.name, self.source.path, self.options, self.folder)
        return _reopened, (key, self.name, self.source.path, self.options, self.folder)

    @cached_property
    def loaded(self) -> "Dataset | Project":
        from waccflow.api.loading import opened

        return opened(self.source)

    @cached_property
    def scenarios(self) -> dict[str, int]:
        """Those of this run, each with its position; none if they cannot be told, which validation then reports."""
        try:
            names = chosen_scenarios(self.source, Findings())
        except InvalidInputError:
            return {}
        return {name: position for position, name in enumerate(names)}

    @cached_property
    def baseline(self) -> str:
        return baseline_among(self.scenarios, self.options)

    @cached_property
    def uncertainty(self) -> list[str]:
        """That section of the capital file as text, and the lines of its entries; empty if there is none."""
        if isinstance(self.source, DatasetSource):
            with Findings().collecting():
                if setting := self.source.capital_file(Findings()).setting("uncertainty"):
                    lines = [str(setting.locate("vary", at)) for at in range(len(setting.data["vary"]))]
                    return [json.dumps(setting.data), *lines]
        return []

    def stage_names(self, scenario: str) -> list[str]:
        """The rules that compute the scenario's results, in their order."""
        if self.is_project:
            names = ["validate_scenario", "appraise_project"]
        else:
            names = ["validate_scenario", "validate_plan", "compute_wacc", "compute_annuity"]
            if self.is_solved:
                names += ["export_dataset", "solve_dataset", "read_plan"]
            names += ["compute_capex", "compute_npc", "analyse_costs"]
        if tables_written_by("appraise_policy") and self.is_policy(scenario):
            names.append("appraise_policy")
        if self.uncertainty:
            names.append("draw_rates")
        if self.is_financed(scenario):
            names.append("finance_project")
        return [*names, "describe_results"]

    def is_policy(self, scenario: str) -> bool:
        """Whether the scenario is one of the capital file's policies."""
        if not isinstance(self.source, DatasetSource) or scenario not in self.scenarios:
            return False
        return bool(self.source.entries(Findings())[scenario].policy)

    def is_financed(self, scenario: str) -> bool:
        """Whether it is a project's scenario with a `finance` section."""
        if isinstance(self.source, DatasetSource) or scenario not in self.scenarios:
            return False
        return self.source.has_finance(scenario)

    def other_inputs(self) -> list[Path]:
        """The files outside the dataset that give its cost of capital."""
        paths = list(filter(None, [self.options.capital, self.options.wacc_table]))
        if isinstance(self.source, DatasetSource):
            with Findings().collecting():
                paths += (table.folder.root / table.relative for table in self.source.capital_file(Findings()).tables())
        return paths

    def scenario_digest(self, scenario: str) -> str:
        """Of all that the scenario's WACC and annuities, or a project's results, depend on."""
        if scenario not in self._scenario_digests:
            try:
                inputs = scenario_inputs(self.source, scenario)
            except InvalidInputError as error:
                inputs = {"fault": str(error)}
            self._scenario_digests[scenario] = digest_of(inputs, versions())
        return self._scenario_digests[scenario]

    def plan_digest(self, scenario: str) -> str:
        """Of that, and of its plan."""
        if scenario not in self._plan_digests:
            try:
                inputs = plan_inputs(self.source, scenario) if isinstance(self.source, DatasetSource) else {}
            except InvalidInputError as error:
                inputs = {"fault": str(error)}
            self._plan_digests[scenario] = digest_of(self.scenario_digest(scenario), inputs)
        return self._plan_digests[scenario]

    def draws_digest(self, scenario: str) -> str:
        """Of that, and of any draws with the baseline that they are held against."""
        if not self.uncertainty:
            return self.plan_digest(scenario)
        return digest_of(self.plan_digest(scenario), self.uncertainty, self.baseline, self.plan_digest(self.baseline))

    @cached_property
    def dataset_digest(self) -> str:
        """Of all that validation.json and the summaries depend on: also files that no scenario reads."""
        scenarios = {name: self.plan_digest(name) for name in self.scenarios}
        try:
            surroundings = self._surroundings()
        except InvalidInputError as error:
            surroundings = {"fault": str(error)}
        return digest_of(scenarios, surroundings, vars(self.options) | {"plan": None}, versions())

    def _surroundings(self) -> dict[str, Any]:
        source = self.source
        files = _walk(source.folder)
        state: dict[str, Any] = {
            "names": [file.relative for file in files],
            "mappings": hashes(file for file in files if file.name.lower().endswith(ALWAYS_CHECKED)),
        }
        if isinstance(source, DatasetSource):
            state["settings"] = [document.file.sha256() for document in source.settings_documents(Findings())]
            document = source.capital_file(Findings()).document
            state["capital"] = document and document.file.sha256()
            if isinstance(self.options.plan, Path) and (folder := plan_folder(source)):
                state["plan"] = [file.label for file in _walk(folder, depth=1)]
        return state


_OPENED: dict[str, Study] = {}


def _reopened(key: str, name: str, path: Path, options: Options, folder: Path) -> Study:
    if key not in _OPENED:
        _OPENED[key] = Study(name, path, options, folder)
    return _OPENED[key]


def _walk(folder: Folder, directory: str = "", depth: int = 4) -> list[File]:
    files = folder.files(directory)
    if depth == 0:
        return files
    for name in folder.folders(directory):
        inner = f"{directory}/{name}".lstrip("/")
        # A link to a folder may lead anywhere.
        if (folder.root / inner).resolve().is_relative_to(folder.root):
            files += _walk(folder, inner, depth - 1)
    return files
