"""A dataset whose plans come from solving it, for `load(..., plan="solve")`."""

import shutil
import tempfile
import weakref
from functools import cached_property
from pathlib import Path
from typing import Any

from waccflow.api import solving
from waccflow.api.added_scenarios import added_entry
from waccflow.api.dataset import Dataset
from waccflow.api.dataset_results import Results
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.scenario_names import BASE, claim_name
from waccflow.findings import Findings, Place
from waccflow.plan.plan_source import PlanSource, solved_plan


class SolvedDataset(Dataset):
    """Each scenario is solved when it is first priced. A solve that lies in `solves` is kept while it holds."""

    def __init__(self, source: DatasetSource, solves: Path | None) -> None:
        super().__init__(source)
        self._solves = solves
        self._solved: dict[str, PlanSource] = {}

    def price(self, scenario: str = BASE, changes: dict[str, Any] | None = None, *, policy: Any = None) -> Results:
        if changes is not None or policy is not None:
            # The name becomes that of the solve's folder.
            claim_name(scenario, Place("scenario"), set())
            entry = added_entry(scenario, changes, policy, self.source.entries(Findings()))
            source = DatasetSource(self.source.path, self.options, added=entry)
            return SolvedDataset(source, self._folder / ".changed").price(scenario)
        if scenario not in self._solved:
            self.capital(scenario)
            work = self._folder / scenario
            solving.solve_plan(self, scenario, work, work / "plan")
            self._solved[scenario] = solved_plan(work / "plan", self.options.solver.name)
        return self.price_on(scenario, self._solved[scenario])

    @cached_property
    def _folder(self) -> Path:
        if self._solves is not None:
            return self._solves
        folder = Path(tempfile.mkdtemp(prefix="waccflow-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return folder
