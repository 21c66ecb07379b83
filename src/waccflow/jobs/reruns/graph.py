"""The rules' files: patterns for the outputs, and functions of a job's wildcards for the inputs.

An outdated job takes the run's *ticket* as an input. `track_dataset` makes the ticket from a trigger, so Snakemake runs
that rule, and with it every job that waits for the ticket.
"""

import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake_interface_common.exceptions import WorkflowError

from waccflow.api.opening import chosen_scenarios
from waccflow.findings import Findings, InvalidInputError
from waccflow.jobs.failures import as_texts
from waccflow.jobs.inputs.study import Study
from waccflow.jobs.invocation import Invocation, OutputPattern, Triggers, awaiting
from waccflow.jobs.lock import take_results
from waccflow.jobs.outputs import layout, stages
from waccflow.jobs.outputs.layout import RUNS
from waccflow.jobs.outputs.stages import Stage, Task
from waccflow.jobs.reruns.agenda import Agenda
from waccflow.jobs.reruns.generated.gate import Gate
from waccflow.jobs.reruns.generated.survey import Survey, survey
from waccflow.jobs.reruns.receipts import Receipts

InputFunction = Callable[[Any], list[str]]


class Refusal(SystemExit):
    """Ends Snakemake from an input function, and prints why.

    Snakemake ignores an ordinary error there if the job's output exists, and keeps that output.
    """

    def __init__(self, message: str) -> None:
        # Once jobs are running, Snakemake would not show the text of a SystemExit.
        print(message, file=sys.stderr)
        super().__init__(1)


def _awaited(gate: Gate) -> list[str]:
    """The input that stands in for a job's real ones until the dataset's generated inputs are up to date."""
    if gate.is_open:
        return []
    with _ending_the_run():
        output = gate.awaited()
    return [awaiting(output)] if output else []


def _once_generated(inputs: Callable[..., list[str]]) -> Callable[..., list[str]]:
    """Make an input function of a method that takes the dataset's agenda, which exists only once its inputs do."""

    def input_function(graph: "Graph", wildcards: Any, *arguments: Any) -> list[str]:
        gate = graph.gates[wildcards["dataset"]]
        return _awaited(gate) or inputs(graph, gate.agenda, wildcards, *arguments)

    return input_function


class Graph:
    def __init__(self, results: Path, studies: list[Study], invocation: Invocation, checkpoints: Any) -> None:
        self.gates = {study.name: Gate(study, self._survey, invocation, checkpoints) for study in studies}
        self._results = results
        self._invocation = invocation
        self._run = os.urandom(8).hex()
        self._is_locked = False

    # Outputs

    def outputs(self, stage: Stage) -> dict[str, str]:
        return {name: self.of_dataset(path) for name, path in stage.outputs.items()}

    def log(self, stage: Stage) -> str:
        return self.of_dataset(f"{stage.state}.log")

    def of_dataset(self, name: str) -> str:
        """A file in a dataset's results. Only the config's datasets match, so a user's rules can write beside them."""
        return (self._results / self._dataset_wildcard / name).as_posix()

    def of_run(self, name: str) -> str:
        """A file of this run. Those of earlier runs match no rule, so they are never made again."""
        run = self._run if self._invocation.is_main else "[0-9a-f]+"
        return self.of_dataset(f"{RUNS}/{{run,{run}}}/{name}")

    # The inputs of a dataset's jobs

    def ticket(self, stage: Stage) -> InputFunction:
        return lambda wildcards: self._ticket(wildcards, stage)

    def after(self, *candidates: Stage) -> InputFunction:
        """The outputs of those of these stages that the job's scenario passes."""
        return lambda wildcards: self._after(wildcards, candidates)

    @_once_generated
    def _ticket(self, agenda: Agenda, wildcards: Any, stage: Stage) -> list[str]:
        study = agenda.study
        task = Task(stage, wildcards.get("scenario", ""))
        _require_job(study, task)
        with _ending_the_run():
            tickets = [self._path(study, name) for name in self._tickets(agenda, task)]
        # Snakemake would delete a temporary input that no job lists.
        return tickets + _as_they_are(self.gates[study.name].temporary_inputs, dates_count=False)

    @_once_generated
    def _after(self, agenda: Agenda, wildcards: Any, candidates: tuple[Stage, ...]) -> list[str]:
        scenario = wildcards["scenario"]
        passed = [stage for stage in stages.stages_of(agenda.study, scenario) if stage in candidates]
        return self._outputs(agenda.study, [Task(stage, scenario) for stage in passed])

    def trigger(self, wildcards: Any) -> str:
        triggers = Triggers(wildcards["run"])
        name = wildcards["dataset"] + wildcards.get("round", "")
        if self._invocation.is_main:
            with _ending_the_run():
                triggers.create(name)
        return triggers.path(name).as_posix()

    @_once_generated
    def baseline_plan(self, agenda: Agenda, _: Any) -> list[str]:
        """The baseline's solved plan, because each scenario's draws are compared with the baseline's."""
        study = agenda.study
        return self._outputs(study, [Task(stages.READ_PLAN, study.baseline)]) if study.is_solved else []

    @_once_generated
    def figures(self, agenda: Agenda, _: Any) -> list[str]:
        """The figures that a summary waits for. Leaving out the current scenarios keeps a sweep's rerun quick."""
        scenarios = list(agenda.study.scenarios)
        if self._invocation.is_main and not self._invocation.needs_whole_graph:
            with _ending_the_run():
                scenarios = agenda.outdated_scenarios
        return [self._path(agenda.study, layout.filled(layout.FIGURES, scenario)) for scenario in scenarios]

    @_once_generated
    def old_results(self, agenda: Agenda, _: Any) -> list[str]:
        """The ticket, if the dataset has results that its inputs no longer ask for."""
        if not self._invocation.is_main or self._invocation.only_touches:
            return []
        with _ending_the_run():
            if agenda.has_old_results:
                agenda.ownership.check_dataset()
                self._lock()
                return [self._path(agenda.study, f"{RUNS}/{self._run}/ticket")]
        return []

    # The inputs of `await_inputs`

    def generated_inputs(self, wildcards: Any) -> list[str]:
        return _as_they_are(self.gates[wildcards["dataset"]].rounds.get(wildcards["round"], []))

    def request(self, wildcards: Any) -> list[str]:
        """A new request if the checkpoint's output or one of its inputs is missing, and else the one that it ran on."""
        gate = self.gates[wildcards["dataset"]]
        study = gate.agenda.study
        name = f"request_{wildcards['round']}"
        paths = [study.folder / layout.AWAITED.format(round=wildcards["round"])]
        paths += map(Path, gate.rounds.get(wildcards["round"], []))
        if not self._invocation.only_touches and not all(path.exists() for path in paths):
            return [self._path(study, f"{RUNS}/{self._run}/{name}")]
        earlier = sorted((study.folder / RUNS).glob(f"*/{name}"), key=lambda path: path.stat().st_mtime_ns)
        return [self._path(study, f"{RUNS}/{path.parent.name}/{name}") for path in earlier[-1:]]

    # The inputs of the targets

    def validated(self, _: Any = None) -> list[str]:
        return self._of_each_dataset(self._validation_files)

    def summaries(self, _: Any = None) -> list[str]:
        """Each dataset's last files, which wait for all others."""
        return self._of_each_dataset(self._last_files)

    def everything(self, _: Any = None) -> list[str]:
        return self._of_each_dataset(self._all_files)

    def _of_each_dataset(self, files_of: Callable[[Study], list[str]]) -> list[str]:
        paths = []
        for gate in self.gates.values():
            awaited = _awaited(gate)
            paths += awaited or files_of(gate.agenda.study)
            if awaited and self._invocation.stops_at_rules:
                # `--until` drops the target before the checkpoint has run, so it must find its jobs now.
                paths += self._all_files(gate.agenda.study)
        return paths

    def _validation_files(self, study: Study) -> list[str]:
        return self._outputs(study, list(map(Task, stages.VALIDATION)))

    def _last_files(self, study: Study) -> list[str]:
        summaries = list(map(Task, stages.SUMMARIES)) if study.scenarios else []
        return [*self._validation_files(study), self._path(study, layout.DROPPED), *self._outputs(study, summaries)]

    def _all_files(self, study: Study) -> list[str]:
        of_scenarios = [task for task in stages.tasks_of(study) if task.scenario]
        return self._last_files(study) + self._outputs(study, of_scenarios)

    def _survey(self, study: Study) -> Survey:
        own, users = self._output_patterns
        others = (gate.agenda.study for name, gate in self.gates.items() if name != study.name)
        solves = [other.folder.resolve() for other in others if other.is_solved]
        # One dataset of the config may be priced on the plan that is solved for another.
        reads_a_solve = any(path.resolve().is_relative_to(solve) for path in study.input_folders() for solve in solves)
        return survey(study, users + own if reads_a_solve else users, own, self._invocation)

    @cached_property
    def _output_patterns(self) -> tuple[list[OutputPattern], list[OutputPattern]]:
        """The outputs of waccflow's own rules, and those of the user's."""
        start = (self._invocation.on_disk(self._results) / self._dataset_wildcard).as_posix()
        patterns = self._invocation.output_patterns()
        own = [pattern for pattern in patterns if pattern.text.startswith(start)]
        return own, [pattern for pattern in patterns if not pattern.text.startswith(start)]

    @cached_property
    def _dataset_wildcard(self) -> str:
        names = "|".join(map(_escaped, self.gates)) or "(?!)"
        return f"{{dataset,{names}}}"

    def _tickets(self, agenda: Agenda, task: Task) -> list[str]:
        if not self._invocation.is_main:
            return _existing(agenda.study, _ticket_name(agenda.study, task, agenda.ownership.latest_run))
        if task not in agenda.outdated:
            if self._invocation.only_touches or agenda.receipts.is_current(task):
                return _earlier_tickets(agenda, task)
            self._lock()
            agenda.add(task, keeps_copies=self._invocation.runs_jobs)
        return [_ticket_name(agenda.study, task, self._run)]

    def _lock(self) -> None:
        if not self._is_locked and self._invocation.runs_jobs:
            take_results(self._invocation.on_disk(self._results))
            self._is_locked = True

    def _path(self, study: Study, name: str) -> str:
        return f"{self._folders[study.name]}/{name}"

    @cached_property
    def _folders(self) -> dict[str, str]:
        return {name: (self._results / name).as_posix() for name in self.gates}

    def _outputs(self, study: Study, tasks: list[Task]) -> list[str]:
        return [self._path(study, name) for task in tasks for name in task.outputs()]


def _as_they_are(paths: list[str], dates_count: bool = True) -> list[str]:
    """The user's files as inputs, without the prefix that a module gives to the paths of its own rules."""
    if not paths:
        return []
    from snakemake.io import ancient, local

    return list(local(paths if dates_count else ancient(paths)))


def _escaped(name: str) -> str:
    """A regular expression for the name. It has no backslash, which Snakemake on Windows would turn into a slash."""
    return "".join(sign if sign.isalnum() or sign == "_" else f"(?![^{sign}])." for sign in name)


def _ticket_name(study: Study, task: Task, run: str) -> str:
    if task.scenario and stages.is_sweep(study):
        return f"{RUNS}/{run}/batch_{study.scenarios[task.scenario] // stages.BATCH}"
    return f"{RUNS}/{run}/ticket"


def _earlier_tickets(agenda: Agenda, task: Task) -> list[str]:
    """A current job keeps the ticket that it ran on, because by default Snakemake reruns a job whose inputs differ."""
    receipt = agenda.receipts.of(task)
    return _existing(agenda.study, receipt.ticket) if receipt and receipt.ticket else []


def _existing(study: Study, name: str) -> list[str]:
    return [name] if (study.folder / name).is_file() else []


def _require_job(study: Study, task: Task) -> None:
    """Refuse a file that the config does not make."""
    if not task.scenario:
        if study.scenarios or task.stage in stages.VALIDATION:
            return
    elif task.scenario in study.scenarios and task.stage in (*stages.stages_of(study, task.scenario), *stages.CHECKS):
        return
    with _ending_the_run():
        chosen_scenarios(study.source, Findings())
    message = f"With this config, {study.name} has no {task.outputs()[0]}."
    if Receipts(study).of(task):
        # The file is left from another config, and Snakemake would take it as it is.
        raise Refusal(f"error: {message} The file of that name is outdated.")
    raise WorkflowError(message)


@contextmanager
def _ending_the_run() -> Iterator[None]:
    try:
        yield
    except (InvalidInputError, OSError, WorkflowError) as error:
        raise Refusal("\n".join(as_texts(error))) from None
    except Exception:
        raise Refusal(traceback.format_exc()) from None
