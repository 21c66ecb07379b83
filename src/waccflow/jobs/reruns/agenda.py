"""The jobs that a run has to do for one dataset. They are collected while Snakemake builds its graph."""

import sys
from collections.abc import Collection
from functools import cached_property

from waccflow.findings.render import printable
from waccflow.jobs.inputs.study import Study
from waccflow.jobs.outputs import layout, stages
from waccflow.jobs.outputs.stages import Task
from waccflow.jobs.reruns import removal
from waccflow.jobs.reruns.ownership import Ownership
from waccflow.jobs.reruns.receipts import Receipts


class Agenda:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.receipts = Receipts(study)
        self.ownership = Ownership(study, self.receipts)
        # The jobs in Snakemake's graph that are not current, each with the digest of its inputs.
        self.outdated: dict[Task, str] = {}

    def is_done(self) -> bool:
        """Whether a whole run has nothing to do."""
        return all(map(self.receipts.is_current, stages.tasks_of(self.study))) and not self.has_old_results

    @cached_property
    def has_old_results(self) -> bool:
        study = self.study
        return bool(removal.old_scenarios(study) or removal.old_solves(study) or removal.old_options(study))

    @cached_property
    def outdated_scenarios(self) -> list[str]:
        def is_current(scenario: str) -> bool:
            own_stages = stages.stages_of(self.study, scenario)
            return all(self.receipts.is_current(Task(stage, scenario)) for stage in own_stages)

        return [scenario for scenario in self.study.scenarios if not is_current(scenario)]

    def add(self, task: Task, keeps_copies: bool) -> None:
        """Note an outdated job. Raises InvalidInputError if the job would replace a file of the user's."""
        if not self.outdated:
            self.ownership.check_dataset()
        self.ownership.check_outputs(task)
        for name in self.receipts.edited(task):
            if name.startswith(layout.STATE):
                continue
            notice = f"note: {(self.study.folder / name).absolute()} was changed after it was written, and is remade."
            if keeps_copies:
                notice += f" The changed file is kept as {self.ownership.keep_copy(name).absolute()}."
            print(printable(notice), file=sys.stderr)
        self.outdated[task] = task.digest(self.study)

    def begin(self, run: str, files_to_make: Collection[str]) -> None:
        """Record whose the folder is, and remove the outdated results that this run is going to remake."""
        self.ownership.record(run)
        folder = self.study.folder.as_posix()
        remade = [task for task in self.outdated if f"{folder}/{task.outputs()[0]}" in files_to_make]
        removal.withdraw(self.study, self.receipts, remade)
