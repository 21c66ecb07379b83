"""One run of the workflow, as the rules see it. Building it reads the inputs and changes nothing."""

import sys
import threading
import time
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
from waccflow.jobs.files import Files
from waccflow.jobs.layout import Layout
from waccflow.jobs.study import Study

PROGRESS_SECONDS = 5
# Jobs run as threads that share parsed files, and pint is not safe among threads. A solve has its own process.
_ONE_AT_A_TIME = threading.Lock()


def results_lock(results: Path) -> FileLock:
    """The system releases this lock when its process dies. Snakemake's own would outlive a killed run."""
    return FileLock(results.resolve() / ".waccflow.lock", is_singleton=True, thread_local=False)


class Run:
    latest: "Run | None" = None
    # Set by `waccflow run`, which silences Snakemake, and prints the summary also when there was nothing to do.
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
        self.files = Files(self.results, self.studies)
        self.started = False
        self._lock = results_lock(self.results)
        self._last_progress = time.monotonic()
        Run.latest = self

    def perform(self, stage: str, keys: Mapping[str, str], outputs: Mapping[str, str], log: str) -> None:
        """Run a stage. A fault of the input or the disk goes to the log, and fails the job without a traceback."""
        study = self.files.study(keys)
        try:
            with _ONE_AT_A_TIME:
                from waccflow.jobs import stages

                study.loaded  # noqa: B018  (built once, under the lock)
            paths = {name: Path(path) for name, path in outputs.items()}
            job = stages.Job(study, Layout.around(log), paths, keys.get("scenario", ""), keys.get("digest", ""))
            with nullcontext() if stage == "solve_dataset" else _ONE_AT_A_TIME:
                getattr(stages, stage)(job)
                if Run.launched:
                    self._show_progress(study)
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
        for study in self.studies.values() if failed else ():
            self._summarise(study)
        if not Run.launched:
            self.report(failed)

    def report(self, failed: bool) -> bool:
        """Print how the run ended. Returns whether a cause of failure was among that."""
        causes = [text for study in self.studies.values() for text in summary.failures(study)] if failed else []
        if causes:
            print("", *causes, sep="\n", file=sys.stderr)
        print("", *map(summary.summary, self.studies.values()), sep="\n", flush=True)
        return bool(causes)

    def _show_progress(self, study: Study) -> None:
        if time.monotonic() - self._last_progress > PROGRESS_SECONDS:
            done = sum(map(study.is_current, study.scenarios))
            print(f"{study.name}: {done} of {len(study.scenarios)} scenarios done", file=sys.stderr)
            self._last_progress = time.monotonic()

    def _summarise(self, study: Study) -> None:
        """One bad scenario should not keep the others from being compared."""
        root, log = study.layout.root, str(study.layout.state() / "summaries.log")
        if any(map(study.is_current, study.scenarios)) and (root / "validation.json").exists():
            with suppress(WorkflowError):
                keys = {"dataset": study.name}
                self.perform("compare_scenarios", keys, {"comparison": str(root / "comparison.csv")}, log)
                self.perform("render_report", keys, {"report": str(root / "report.html")}, log)


def check_apart(dataset: Path, output: Path) -> None:
    """Datasets are only read."""
    inputs, outputs = dataset.resolve(), output.resolve()
    if outputs.is_relative_to(inputs) or inputs.is_relative_to(outputs):
        message = f"The results would go to {outputs}, which overlaps the dataset."
        raise codes.UNSAFE_NAME.refusal(Place(str(dataset)), message, "Choose another output folder.")
