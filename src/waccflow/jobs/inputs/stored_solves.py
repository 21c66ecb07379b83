"""A dataset that is priced on the plans which the rule `read_plan` has written."""

from pathlib import Path
from typing import Any

from waccflow.api.dataset import Dataset
from waccflow.api.dataset_results import Results
from waccflow.dataset.selection.dataset_source import DatasetSource
from waccflow.files.scenario_names import BASE
from waccflow.plan.plan_source import PlanSource, solved_plan


class StoredSolves(Dataset):
    def __init__(self, source: DatasetSource, results: Path) -> None:
        super().__init__(source)
        self._results_folder = results
        # Each of a scenario's jobs gets the same object, so that they share one pricing.
        self._stored: dict[str, PlanSource] = {}

    def price(self, scenario: str = BASE, *_: Any, **__: Any) -> Results:
        if scenario not in self._stored:
            self._stored[scenario] = solved_plan(self._results_folder / scenario / "plan", self.options.solver.name)
        return self.price_on(scenario, self._stored[scenario])
