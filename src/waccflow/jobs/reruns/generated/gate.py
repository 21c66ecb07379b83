"""A study's jobs are planned only when the user's rules have brought its inputs up to date.

The checkpoint `await_inputs` has the generated inputs as its own. When it has run, the study is opened again. Its new
files may name further generated ones, as a capital file names a table, so this repeats until no more are found.
"""

from collections.abc import Callable
from typing import Any

from waccflow.findings import Findings
from waccflow.jobs.inputs.opening import reopened
from waccflow.jobs.inputs.study import Study, digest_of
from waccflow.jobs.invocation import Invocation, unfinished_output
from waccflow.jobs.reruns.agenda import Agenda
from waccflow.jobs.reruns.generated.survey import Circle, Survey


class Gate:
    def __init__(
        self, study: Study, survey_of: Callable[[Study], Survey], invocation: Invocation, checkpoints: Any
    ) -> None:
        """`checkpoints` is Snakemake's object of that name."""
        self.agenda = Agenda(study)
        # The generated inputs of each job of `await_inputs`, by the job's wildcard.
        self.rounds: dict[str, list[str]] = {}
        self._survey_of = survey_of
        self._invocation = invocation
        self._checkpoints = checkpoints
        self._survey: Survey | None = None
        self._is_surveying = False
        # A process that runs a single job was started after the main process had waited.
        self.is_open = not invocation.is_main

    @property
    def is_waiting(self) -> bool:
        """Whether the run has asked for generated inputs, and has not got them."""
        return self._survey is not None and not self.is_open

    @property
    def temporary_inputs(self) -> list[str]:
        return self._survey.temporary if self._survey else []

    def awaited(self) -> str | None:
        """The output of a checkpoint that must run first, or None if the agenda can be used."""
        while not self.is_open:
            if self._is_surveying:
                raise Circle(self.agenda.study)
            before = self._survey or self._look()
            if output := self._unfinished(before):
                return output
            if before.files:
                self.agenda = Agenda(reopened(self.agenda.study))
            after = self._look() if before.files or before.undecided else before
            if after.files == before.files and not before.undecided:
                Findings(after.errors).raise_errors()
                self.is_open = True
        return None

    def _unfinished(self, found: Survey) -> str | None:
        if found.undecided:
            recipes = (recipe for path in found.undecided for recipe in self._invocation.recipes(path))
            return next((recipe.checkpoint for recipe in recipes if recipe.checkpoint), None)
        if not found.files:
            return None
        key = digest_of(found.files)
        self.rounds[key] = found.files
        return unfinished_output(self._checkpoints.await_inputs, dataset=self.agenda.study.name, round=key)

    def _look(self) -> Survey:
        self._is_surveying = True
        try:
            self._survey = self._survey_of(self.agenda.study)
        finally:
            self._is_surveying = False
        return self._survey
