"""One run of the workflow, as the rules see it. Building it reads the inputs and changes nothing."""

import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from snakemake_interface_common.exceptions import WorkflowError

from waccflow.files.writing import write_text
from waccflow.findings import Findings, InvalidInputError, Place, codes
from waccflow.findings.render import as_text
from waccflow.jobs import summary
from waccflow.jobs.config import as_options, checked_config, dataset_entries
from waccflow.jobs.layout import PLAN_TABLES, SOLVED_PLAN, STATE, SUMMARIES, Layout
from waccflow.jobs.study import Study

# Jobs run as threads that share parsed files, and pint is not safe among threads. A solve has its own process.
_ONE_AT_A_TIME = threading.Lock()


def results_lock(results: Path) -> FileLock:
    """The system releases this lock when its process dies. Snakemake's own would outlive a killed run."""
    return FileLock(results.resolve() / ".waccflow.lock", is_singleton=True, thread_local=False)


def _pattern_text(path: Path) -> str:
    return "" if path == Path() else f"{path.as_posix().rstrip('/')}/"


class Run:
    # Set by `waccflow run`, which prints the summary itself, also when there was nothing to do.
    latest: "Run | None" = None
    launched = False

    def __init__(self, config: Mapping[str, Any], config_files: Sequence[str | Path] = ()) -> None:
        try:
            config = checked_config(config, [Path(file) for file in config_files if Path(file).exists()])
            self.results = Path(config.get("results", "results"))
            self.studies = {
                entry["name"]: Study(entry["name"], Path(entry["path"]), as_options(entry), self.results)
                for entry in dataset_entries(config)
            }
            for study in self.studies.values():
                check_apart(study.source.path, study.layout.root)
        except InvalidInputError as error:
            raise WorkflowError("\n".join(map(as_text, Findings(error.findings).grouped()))) from None
        self.dataset = _pattern_text(self.results) + "{dataset}"
        self.scenario = f"{self.dataset}/{{scenario}}"
        self.dataset_state = f"{self.dataset}/{STATE}"
        self.state = f"{self.dataset_state}/scenarios/{{scenario}}"
        self._lock = results_lock(self.results)
        self.started = False
        Run.latest = self

    def tables(self, names: Sequence[str]) -> dict[str, str]:
        return {name: f"{self.scenario}/{name}.csv" for name in names}

    def targets(self, _: Any = None) -> list[str]:
        """Every file, stamps too: Snakemake does not remake a missing file that only lies between others."""
        files = self.validation_targets()
        for name, study in self.studies.items():
            files += [f"{self.dataset}/{summary}".format(dataset=name) for summary in SUMMARIES[1:] if study.scenarios]
            for scenario in study.scenarios:
                keys = {"dataset": name, "scenario": scenario}
                patterns = [f"{self.scenario}/datapackage.json", f"{self.state}/figures.json"]
                files += [self.stamp(keys), *self.results_of(keys), *(pattern.format(**keys) for pattern in patterns)]
                files += [] if study.is_project else self.plan(keys)
        return files

    def validation_targets(self, _: Any = None) -> list[str]:
        patterns = (f"{self.dataset}/validation.json", f"{self.dataset_state}/accepted.json")
        stamps = [self.dataset_stamp({"dataset": name}) for name in self.studies]
        return stamps + [pattern.format(dataset=name) for name in self.studies for pattern in patterns]

    def dataset_stamp(self, keys: Any) -> str:
        digest = self._study(keys).dataset_digest
        return f"{self.dataset_state}/inputs/{digest}.json".format(dataset=keys["dataset"])

    def stamp(self, keys: Any) -> str:
        return self._fill(f"{self.state}/inputs/{self._study(keys).digest(keys['scenario'])}.json", keys)

    def plan_stamp(self, keys: Any) -> str:
        return self._fill(f"{self.state}/plan/{self._study(keys).plan_digest(keys['scenario'])}.json", keys)

    def plan(self, keys: Any) -> list[str]:
        solved = [f"{self.scenario}/solve.json", *self.tables(SOLVED_PLAN).values()] * self._study(keys).is_solved
        return [self.plan_stamp(keys), *(self._fill(pattern, keys) for pattern in solved)]

    def results_of(self, keys: Any) -> list[str]:
        study = self._study(keys)
        names = study.tables if study.is_project else (*study.tables, *PLAN_TABLES)
        return [self._fill(pattern, keys) for pattern in self.tables(names).values()]

    def figures(self, keys: Any) -> list[str]:
        pattern = f"{self.state}/figures.json"
        return [pattern.format(dataset=keys["dataset"], scenario=name) for name in self._study(keys).scenarios]

    def perform(self, stage: str, keys: Mapping[str, str], outputs: Mapping[str, str], log: str) -> None:
        """Run a stage. A fault of the input or the disk goes to the log, and fails the job without a traceback."""
        study = self._study(keys)
        try:
            with _ONE_AT_A_TIME:
                from waccflow.jobs import stages

                study.loaded  # noqa: B018  (built once, under the lock)
            paths = {name: Path(path) for name, path in outputs.items()}
            job = stages.Job(study, Layout.around(log), paths, keys.get("scenario", ""), keys.get("digest", ""))
            with nullcontext() if stage == "solve_dataset" else _ONE_AT_A_TIME:
                getattr(stages, stage)(job)
            return
        except InvalidInputError as error:
            texts = [as_text(finding, str(study.source.path)) for finding in Findings(error.findings).grouped()]
        except OSError as error:
            texts = [f"error: {error.filename or study.layout.root} cannot be written: {error.strerror}."]
        study.failures.extend(texts)
        with suppress(OSError):
            write_text(Path(log), "\n\n".join(texts) + "\n")
        raise WorkflowError(f"{study.name}: {texts[0]}")

    def start(self) -> None:
        """Take the results folder, and at once remove all that is outdated, in case the run does not finish."""
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            raise WorkflowError(f"Another run is writing to {self.results}. Start again when it has ended.") from None
        self.started = True
        for study in self.studies.values():
            study.clear_outdated()

    def finish(self, failed: bool) -> None:
        for name, study in self.studies.items():
            # One bad scenario should not keep the others from being compared.
            if failed and any(map(study.is_current, study.scenarios)) and (study.layout.root / SUMMARIES[0]).exists():
                log = str(study.layout.state() / "summaries.log")
                with suppress(WorkflowError):
                    self.perform(
                        "compare_scenarios",
                        {"dataset": name},
                        {"comparison": str(study.layout.root / SUMMARIES[1])},
                        log,
                    )
                    self.perform(
                        "render_report", {"dataset": name}, {"report": str(study.layout.root / SUMMARIES[2])}, log
                    )
        if not Run.launched:
            self.report(failed)

    def report(self, failed: bool) -> bool:
        """Print how the run ended. Returns whether a cause of failure was among that."""
        causes = [text for study in self.studies.values() for text in summary.failures(study)] if failed else []
        if causes:
            print("", *causes, sep="\n", file=sys.stderr)
        print("", *map(summary.summary, self.studies.values()), sep="\n", flush=True)
        return bool(causes)

    def _study(self, keys: Any) -> Study:
        study, scenario = self.studies.get(keys["dataset"]), keys.get("scenario")
        if study is None or (scenario and scenario not in study.scenarios):
            raise WorkflowError(f"The config has no dataset {keys['dataset']}" + f" with {scenario}" * bool(scenario))
        return study

    @staticmethod
    def _fill(pattern: str, keys: Any) -> str:
        return pattern.format(dataset=keys["dataset"], scenario=keys["scenario"])


def check_apart(dataset: Path, output: Path) -> None:
    """Datasets are only read."""
    inputs, outputs = dataset.resolve(), output.resolve()
    if outputs.is_relative_to(inputs) or inputs.is_relative_to(outputs):
        message = f"The results would go to {outputs}, which overlaps the dataset."
        raise codes.UNSAFE_NAME.refusal(Place(str(dataset)), message, "Choose another output folder.")
