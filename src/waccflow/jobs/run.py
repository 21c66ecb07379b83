"""One run of the workflow, as the rules see it. Building it reads the config and changes nothing."""

import atexit
import sys
import threading
from collections.abc import Mapping
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError

from waccflow.files.writing import write_text
from waccflow.findings import InvalidInputError
from waccflow.jobs.config import as_options, checked_config, dataset_entries
from waccflow.jobs.failures import JobError, as_texts, distinct
from waccflow.jobs.inputs.opening import open_study
from waccflow.jobs.inputs.study import Study
from waccflow.jobs.invocation import Invocation, Triggers
from waccflow.jobs.lock import take_results
from waccflow.jobs.outputs import layout, stages
from waccflow.jobs.outputs.stages import Stage, Task
from waccflow.jobs.outputs.work import Job
from waccflow.jobs.reruns import removal
from waccflow.jobs.reruns.agenda import Agenda
from waccflow.jobs.reruns.graph import Graph
from waccflow.jobs.reruns.ownership import check_apart
from waccflow.jobs.reruns.receipts import Receipts
from waccflow.jobs.running.progress import Progress
from waccflow.jobs.running.summary import finished_scenarios, summary
from waccflow.jobs.running.unseen_warnings import unseen_warnings
from waccflow.jobs.running.workers import Order, Workers

# A worker takes about as long to start and to read a dataset as this many scenarios take to price.
SCENARIOS_FOR_A_WORKER = 8


def open_studies(config: Mapping[str, Any], results: Path, config_files: list[Path]) -> list[Study]:
    studies = [
        open_study(entry["name"], Path(entry["path"]), as_options(entry), results / entry["name"])
        for entry in dataset_entries(config)
    ]
    tables = [path for study in studies for path in study.capital_files()]
    for study in studies:
        check_apart(study, [*config_files, *tables])
    return studies


class Run:
    def __init__(self, config: Mapping[str, Any], invocation: Invocation, checkpoints: Any) -> None:
        """`checkpoints` is Snakemake's object of that name."""
        try:
            config = checked_config(config, invocation.config_files, invocation.command_line_keys)
            results = Path(config.get("results", "results"))
            self._results = invocation.on_disk(results)
            studies = open_studies(config, self._results, invocation.config_files)
        except InvalidInputError as error:
            raise WorkflowError("\n".join(as_texts(error))) from None
        self._invocation = invocation
        self.graph = Graph(results, studies, invocation, checkpoints)
        self._failures: list[str] = []
        self._starting = threading.Lock()
        self._crew: tuple[Workers, Progress] | None = None
        self._has_summary = False
        if invocation.is_main:
            atexit.register(self._show_unseen_warnings, Path.cwd())

    @property
    def _agendas(self) -> dict[str, Agenda]:
        """The agenda of each dataset, except those that still wait for generated inputs."""
        return {name: gate.agenda for name, gate in self.graph.gates.items() if not gate.is_waiting}

    def track(self, wildcards: Any, trigger: str, ticket: str) -> None:
        """Begin a dataset's jobs."""
        Triggers.use_up(trigger)
        agenda = self.graph.gates[wildcards["dataset"]].agenda
        try:
            agenda.begin(wildcards["run"], self._invocation.files_to_make())
            write_text(Path(ticket), "")
        except OSError as error:
            raise self._failure(agenda.study, as_texts(error)) from None

    def drop_old_results(self, wildcards: Any) -> None:
        agenda = self.graph.gates[wildcards["dataset"]].agenda
        try:
            removal.drop_old_results(agenda.study, agenda.receipts, agenda.ownership)
        except OSError as error:
            raise self._failure(agenda.study, as_texts(error)) from None

    def perform(self, stage: Stage, wildcards: Any, inputs: Any, outputs: Any) -> None:
        """Run a job. A fault of the input or the disk goes to its log, and fails it without a traceback."""
        agenda = self.graph.gates[wildcards["dataset"]].agenda
        study = agenda.study
        task = Task(stage, wildcards.get("scenario", ""))
        job = Job(study, task.scenario, {name: Path(path) for name, path in outputs.items()})
        prefix = f"{study.folder.as_posix()}/"
        tickets = [path.removeprefix(prefix) for path in inputs.ticket if path.startswith(prefix + layout.RUNS)]
        workers, progress = self._started()
        try:
            causes = workers.perform(Order(stage, job, next(iter(tickets), None), agenda.outdated.get(task)))
        except InterruptedError:
            raise JobError(f"{study.name}: interrupted") from None
        finally:
            progress.advance()
        if causes:
            with suppress(OSError):
                write_text(study.folder / task.state(".log"), "\n\n".join(causes) + "\n")
            raise self._failure(study, causes)

    def finish(self, failed: bool) -> None:
        """Print how the run ended."""
        self._has_summary = True
        if self._crew:
            self._crew[1].close()
        causes = distinct([*self._failures, *self._logged_failures()]) if failed else []
        if causes:
            for agenda in self._agendas.values():
                self._summarise_the_rest(agenda)
            print("", *causes, sep="\n", file=sys.stderr)
        print("", summary([Receipts(agenda.study) for agenda in self._agendas.values()]), sep="\n", flush=True)
        if self._crew:
            self._crew[0].stop()

    def _show_unseen_warnings(self, folder: Path) -> None:
        """Snakemake has no hook that a module can use, so this runs when the process ends, in the run's `folder`."""
        # The folder may have been a temporary one.
        with suppress(OSError), chdir(folder):
            for agenda in self._agendas.values():
                for line in unseen_warnings(agenda, self._has_summary):
                    print(line, file=sys.stderr)

    def _started(self) -> tuple[Workers, Progress]:
        """The workers and the progress bar. The first job sets them up, because only then is the graph known."""
        with self._starting:
            if self._crew is None:
                if self._invocation.is_main:
                    # Jobs that the user forces have no ticket, so the folder may not be locked yet.
                    take_results(self._results)
                jobs = sum(len(agenda.outdated) for agenda in self._agendas.values())
                self._crew = self._workers(), Progress(jobs, "job", shown=self._invocation.is_quiet)
            return self._crew

    def _workers(self) -> Workers:
        if not self._invocation.is_main:
            return Workers(1, first_is_local=True)
        studies = [agenda.study for agenda in self._agendas.values()]
        if any(study.is_solved for study in studies):
            return Workers(sys.maxsize, first_is_local=False)
        scenarios = sum(len({task.scenario for task in agenda.outdated} - {""}) for agenda in self._agendas.values())
        most = min(max(scenarios // SCENARIOS_FOR_A_WORKER, 1), self._invocation.cores)
        patience = self._invocation.slots // self._invocation.cores - 1
        # In a sweep, this process has enough to do with scheduling.
        return Workers(most, first_is_local=scenarios <= stages.BATCH, patience=patience)

    def _failure(self, study: Study, causes: list[str]) -> JobError:
        self._failures += causes
        return JobError(f"{study.name}: {causes[0]}")

    def _logged_failures(self) -> list[str]:
        """The errors of jobs that ran in other processes, as on a cluster."""
        logs = [
            agenda.study.folder / task.state(".log") for agenda in self._agendas.values() for task in agenda.outdated
        ]
        texts = [log.read_text(encoding="utf-8").strip() for log in logs if log.is_file()]
        return [cause for text in texts for cause in text.split("\n\n") if cause]

    def _summarise_the_rest(self, agenda: Agenda) -> None:
        """After a failure, write the comparison and the report for the scenarios that have finished."""
        study = agenda.study
        receipts = Receipts(study)
        wanted = [task for task in map(Task, stages.SUMMARIES) if task in agenda.outdated]
        finished = finished_scenarios(study, receipts)
        if not finished or not receipts.is_current(Task(stages.VALIDATE_DATASET)):
            return
        failed = tuple(sorted(study.scenarios.keys() - finished))
        for task in wanted:
            if not receipts.is_current(task):
                outputs = {name: study.folder / path for name, path in task.stage.outputs.items()}
                workers, _ = self._started()
                workers.perform(Order(task.stage, Job(study, "", outputs, failed)))
