"""The rules' files: patterns for outputs, and functions of a job's wildcards for inputs."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError

from waccflow.jobs.layout import PLAN_TABLES, SOLVED_PLAN, STATE
from waccflow.jobs.study import Study


class Files:
    def __init__(self, results: Path, studies: Mapping[str, Study]) -> None:
        self._root, self._studies = results, studies

    def of_dataset(self, name: str) -> str:
        return (self._root / "{dataset}" / name).as_posix()

    def of_scenario(self, name: str) -> str:
        return self.of_dataset(f"{{scenario}}/{name}")

    def dataset_state(self, name: str) -> str:
        return self.of_dataset(f"{STATE}/{name}")

    def state(self, name: str) -> str:
        return self.dataset_state(f"scenarios/{{scenario}}/{name}")

    def tables(self, names: Iterable[str]) -> dict[str, str]:
        return {name: self.of_scenario(f"{name}.csv") for name in names}

    def study(self, keys: Any) -> Study:
        study, scenario = self._studies.get(keys["dataset"]), keys.get("scenario")
        if study is None or (scenario and scenario not in study.scenarios):
            raise WorkflowError(f"The config has no dataset {keys['dataset']}" + f" with {scenario}" * bool(scenario))
        return study

    def dataset_stamp(self, keys: Any) -> str:
        return _filled(self.dataset_state(f"inputs/{self.study(keys).dataset_digest}.json"), keys)

    def stamp(self, keys: Any) -> str:
        return _filled(self.state(f"inputs/{self.study(keys).digest(keys['scenario'])}.json"), keys)

    def plan_stamp(self, keys: Any) -> str:
        return _filled(self.state(f"plan/{self.study(keys).plan_digest(keys['scenario'])}.json"), keys)

    def plan(self, keys: Any) -> list[str]:
        solved = [self.of_scenario("solve.json"), *self.tables(SOLVED_PLAN).values()] * self.study(keys).is_solved
        return [self.plan_stamp(keys), *(_filled(pattern, keys) for pattern in solved)]

    def results(self, keys: Any) -> list[str]:
        study = self.study(keys)
        names = study.tables if study.is_project else (*study.tables, *PLAN_TABLES)
        return [_filled(pattern, keys) for pattern in self.tables(names).values()]

    def figures(self, keys: Any) -> list[str]:
        pattern = self.state("figures.json")
        return [pattern.format(dataset=keys["dataset"], scenario=name) for name in self.study(keys).scenarios]

    def validated(self, _: Any = None) -> list[str]:
        patterns = (self.of_dataset("validation.json"), self.dataset_state("accepted.json"))
        stamps = [self.dataset_stamp({"dataset": name}) for name in self._studies]
        return stamps + [pattern.format(dataset=name) for name in self._studies for pattern in patterns]

    def everything(self, _: Any = None) -> list[str]:
        """Stamps too: Snakemake does not remake a missing file that only lies between others."""
        files = self.validated()
        summaries = (self.of_dataset("comparison.csv"), self.of_dataset("report.html"))
        closing = (self.of_scenario("datapackage.json"), self.state("figures.json"))
        for name, study in self._studies.items():
            files += [pattern.format(dataset=name) for pattern in summaries if study.scenarios]
            for scenario in study.scenarios:
                keys = {"dataset": name, "scenario": scenario}
                files += [self.stamp(keys), *self.results(keys), *(_filled(pattern, keys) for pattern in closing)]
                files += [] if study.is_project else self.plan(keys)
        return files


def _filled(pattern: str, keys: Any) -> str:
    return pattern.format(dataset=keys["dataset"], scenario=keys.get("scenario"))
