"""All that waccflow takes from Snakemake beyond its documented means. No other module may do so.

That is how Snakemake was called, which rules the workflow has, and a way to make a job run whatever the dates of its
files say. `tests/jobs/test_snakemake_internals.py` tries each of these by itself.

Most of this is known only once Snakemake builds its graph, so ask from an input function or later. Snakemake is
imported inside the functions, because the command line imports this module even when it has no job to run.
"""

import atexit
import os
import shutil
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

# A trigger must be newer than any result, whichever clock or time zone has dated that result.
TRIGGER_LEAD_SECONDS = 365 * 24 * 3600


class Triggers:
    """Temporary files that are dated in the future. A job that has one as an input runs, as do all jobs after it.

    Snakemake's documented reasons to rerun a job, such as changed params, rest on its records in `.snakemake`. They
    fail when these are lost, and under `--rerun-triggers mtime`. A newer input is the only reason that always counts.
    """

    def __init__(self, run: str) -> None:
        self._folder = Path(tempfile.gettempdir(), f"waccflow-{run}")

    def path(self, name: str) -> Path:
        return self._folder / name

    def create(self, name: str) -> None:
        if not self._folder.exists():
            self._folder.mkdir(mode=0o700)
            atexit.register(shutil.rmtree, self._folder, ignore_errors=True)
        if not self.path(name).exists():
            self.path(name).touch()
            date = time.time() + TRIGGER_LEAD_SECONDS
            os.utime(self.path(name), (date, date))

    @staticmethod
    def use_up(path: str) -> None:
        """The triggered job must call this, because Snakemake refuses an output that is older than an input."""
        os.utime(path, (0, 0))


@dataclass(frozen=True)
class OutputPattern:
    """One output of a rule, with its wildcards."""

    _file: Any

    @property
    def text(self) -> str:
        return str(self._file)

    @property
    def prefix(self) -> str:
        """The text before the first wildcard."""
        return self.text.partition("{")[0]

    @property
    def suffix(self) -> str:
        """The text after the last wildcard."""
        return str(self._file.constant_suffix())

    @property
    def has_wildcards(self) -> bool:
        return bool(self._file.contains_wildcard())

    @property
    def is_directory(self) -> bool:
        return bool(self._file.is_directory)

    @property
    def is_temporary(self) -> bool:
        return bool(self._file.flags.get("temp"))

    def matches(self, path: str) -> bool:
        return bool(self._file.match(path))


class Recipe(NamedTuple):
    """How a rule would make a file."""

    rule: str
    inputs: list[str]
    # The output of a checkpoint that must run before the inputs are known.
    checkpoint: str | None = None
    # Why the inputs cannot be told, if a function of the rule fails.
    fault: str | None = None


class _Fallback(str):
    """A default target that gives way to the next rule, because Snakemake replaces a default that is false."""

    def __bool__(self) -> bool:
        return False


class Invocation:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        # The modifier belongs to the Snakefile that is being parsed, and a module has its own.
        self._modifier = workflow.modifier

    # How Snakemake was called

    @property
    def config_files(self) -> list[Path]:
        return [Path(file) for file in self._workflow.configfiles if Path(file).is_file()]

    @property
    def command_line_keys(self) -> set[str]:
        """The keys of the config that `--config` sets."""
        return set(self._workflow.config_settings.config)

    def on_disk(self, folder: Path) -> Path:
        """Where a rule's folder really is. A workflow that uses this one as a module may give it a prefix."""
        return Path(self._modifier.modify_path(f"{folder.as_posix()}/"))

    @property
    def is_main(self) -> bool:
        """False where Snakemake has started itself again to run a single job, as on a cluster."""
        return bool(self._workflow.is_main_process)

    @property
    def only_touches(self) -> bool:
        return bool(self._workflow.touch)

    @property
    def runs_jobs(self) -> bool:
        """False for a dry run, `--touch`, `--dag`, `--report` and their like."""
        has_executor = self._workflow.executor_plugin is not None
        return has_executor and not self._workflow.dryrun and not self.only_touches

    @property
    def needs_whole_graph(self) -> bool:
        """Whether Snakemake has a use for jobs that are current: to show them, force them, or compare their inputs."""
        settings = self._workflow.dag_settings
        compares_inputs = any(trigger.name == "INPUT" for trigger in settings.rerun_triggers)
        only_shows = self._workflow.executor_plugin is None
        return bool(only_shows or compares_inputs or settings.forceall or settings.forcerun)

    @property
    def stops_at_rules(self) -> bool:
        """Whether `--until` is given."""
        return bool(self._workflow.dag_settings.until)

    @property
    def is_quiet(self) -> bool:
        return any(level.name in ("ALL", "RULES") for level in self._workflow.output_settings.quiet or ())

    @property
    def cores(self) -> int:
        """How many jobs may compute at once on this machine."""
        local_cores = self._workflow.resource_settings.local_cores or self.slots
        return min(int(local_cores), self.slots)

    @property
    def slots(self) -> int:
        """How many jobs Snakemake starts at once."""
        return int(self._workflow.resource_settings.cores or 1)

    def files_to_make(self) -> set[str]:
        """The outputs of all jobs that this process has yet to run or hand out."""
        return {file for job in self._workflow.dag.needrun_jobs() for file in job.output}

    # The rules of the whole workflow, including the user's

    def yield_default_target(self, own_rule: Any) -> None:
        """If `own_rule` has become the default target, let the first rule of the user's that follows replace it."""
        name = own_rule.rule.name
        if not self._modifier.is_main_snakefile() and self._workflow.default_target == name:
            self._workflow.default_target = _Fallback(name)

    def output_patterns(self) -> list[OutputPattern]:
        return [OutputPattern(file) for rule in self._workflow.rules for file in rule.output]

    def requested_files(self) -> list[str]:
        """The targets of the command line, and the inputs that rules list without a wildcard or a function."""
        inputs: list[Any] = [file for rule in self._workflow.rules for file in rule.input if isinstance(file, str)]
        listed = [file for file in inputs if not file.is_callable() and not file.contains_wildcard()]
        return [*map(str, self._workflow.dag_settings.targets), *map(str, listed)]

    def recipes(self, path: str) -> list[Recipe]:
        """One recipe for each rule that has an output which matches the path."""
        return [_recipe(rule, path) for rule in self._workflow.rules if rule.is_producer(path)]


def _recipe(rule: Any, path: str) -> Recipe:
    try:
        inputs = rule.expand_input(rule.get_wildcards(path))[0]
    except Exception as error:
        return Recipe(rule.name, [], fault=str(error))
    checkpoints = [str(file) for file in inputs if file.flags.get("checkpoint_target")]
    # Snakemake fetches a file from storage by itself.
    local_files = [str(file) for file in inputs if not file.is_storage]
    return Recipe(rule.name, local_files, next(iter(checkpoints), None))


def unfinished_output(checkpoint: Any, **wildcards: str) -> str | None:
    """The output of a checkpoint's job that may have yet to run, or None once Snakemake knows it to be up to date.

    `checkpoint.get` raises an exception instead, and one dataset would then hold up all others in a list of inputs.
    """
    from snakemake.exceptions import IncompleteCheckpointException

    try:
        checkpoint.get(**wildcards)
    except IncompleteCheckpointException as incomplete:
        return str(incomplete.targetfile)
    return None


def awaiting(output: str) -> str:
    """A checkpoint's output as an input. Snakemake asks for the job's inputs again when the checkpoint has run."""
    from snakemake.io import checkpoint_target, local

    # The path is complete, and `local` keeps a module's prefix off it.
    flagged: str = local(checkpoint_target(output))
    return flagged
