"""Which of a study's inputs the user's rules make."""

import os
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from waccflow.findings import Finding, Place, codes
from waccflow.jobs.inputs.study import Study
from waccflow.jobs.invocation import Invocation, OutputPattern, Recipe
from waccflow.jobs.reruns.generated.places import Match, Places, Role

# A rule such as `{name}` from `{name}.gz` asks for ever longer paths. It is followed this many times.
REPEATS = 3


class Circle(BaseException):
    """An input of the study is made from the study's own results.

    It is no Exception, because it must pass through Snakemake's call of an input function.
    """

    def __init__(self, study: Study) -> None:
        self.study = study


@dataclass
class Survey:
    # The generated inputs, as their rules spell them.
    files: list[str] = field(default_factory=list)
    # Those of the files that Snakemake deletes once no job needs them.
    temporary: list[str] = field(default_factory=list)
    # Files whose own inputs are not known until one of the user's checkpoints has run.
    undecided: list[str] = field(default_factory=list)
    # Inputs that a rule should make, and cannot.
    errors: list[Finding] = field(default_factory=list)


def survey(study: Study, patterns: list[OutputPattern], own: list[OutputPattern], invocation: Invocation) -> Survey:
    """Look at the study's inputs as they are now. `patterns` are the outputs to look for, and `own` are waccflow's."""
    found = Survey()
    if not patterns:
        return found
    places = Places(study, invocation.requested_files())
    upstream = _Upstream(study, own, invocation, found.undecided)
    matches = {match.path: match for pattern in patterns for match in places.matches(pattern)}
    folders: tuple[str, ...] = ()
    # In this order a folder comes before the files in it, which it makes too.
    for path, match in sorted(matches.items()):
        if path.startswith(folders) or not _is_generated(match, upstream, found.errors):
            continue
        found.files.append(path)
        if match.pattern.is_directory:
            folders += (f"{path}/",)
        if match.pattern.is_temporary:
            found.temporary.append(path)
    return found


def _is_generated(match: Match, upstream: "_Upstream", errors: list[Finding]) -> bool:
    is_read = match.role > Role.OTHER
    exists = os.path.exists(match.path)  # noqa: PTH110  (unlike pathlib's, it raises nothing for too long a name)
    try:
        recipe = upstream.workable_recipe(match.path)
        if recipe is None and is_read and match.is_requested and not exists:
            errors.append(upstream.why_not(match.path))
    except Circle as circle:
        if circle.study is not upstream.study:
            raise
        if is_read:
            errors.append(_circular(match.path))
        return False
    if recipe is None:
        return False
    return exists or match.is_requested or match.role is Role.NAMED or _is_meant(match, recipe)


def _is_meant(match: Match, recipe: Recipe) -> bool:
    """Whether a rule with wildcards is meant to make a usual file that does not exist yet.

    `{technology}/WACC.csv` is. `{parameter}.csv` matches every parameter, so it is meant only for those that it has an
    input for.
    """
    path = PurePosixPath(match.path)
    names_the_file = match.pattern.suffix.endswith(f"/{path.name}")
    return match.pattern.is_directory or names_the_file or any(path.stem in name for name in recipe.inputs)


class _Upstream:
    """Follows the rules from a file to the files that it is made from.

    Snakemake passes over a job whose inputs it cannot get, if the job's output exists. If that happened to the job that
    waits for the generated inputs, outdated results would pass for current ones. So that job gets only workable inputs.
    """

    def __init__(self, study: Study, own: list[OutputPattern], invocation: Invocation, undecided: list[str]) -> None:
        self.study = study
        self._invocation = invocation
        self._undecided = undecided
        self._own = own
        self._results = f"{study.folder.as_posix()}/"
        self._known: dict[str, Recipe | None] = {}

    def workable_recipe(self, path: str, chain: tuple[tuple[str, str], ...] = ()) -> Recipe | None:
        """A way to make the file from files that exist or can be made. `chain` has the steps that led here."""
        if path.startswith(self._results) and any(pattern.matches(path) for pattern in self._own):
            raise Circle(self.study)
        if path not in self._known:
            recipes = (recipe for recipe in self._invocation.recipes(path) if self._works(recipe, path, chain))
            self._known[path] = next(recipes, None)
        return self._known[path]

    def why_not(self, path: str) -> Finding:
        recipe = self._invocation.recipes(path)[0]
        if recipe.fault:
            cause = f"its inputs cannot be told: {' '.join(recipe.fault.split())}"
        else:
            missing = [name for name in recipe.inputs if not self._is_available(name, ((recipe.rule, path),))]
            cause = f"its input {next(iter(missing), path)} is missing, and no rule can make that."
        message = f"The rule {recipe.rule} should make this input, but {cause}"
        return codes.FILE_MISSING.at(Place(path), message, "Mend that rule, or provide its input.")

    def _works(self, recipe: Recipe, path: str, chain: tuple[tuple[str, str], ...]) -> bool:
        earlier = [other for rule, other in chain if rule == recipe.rule]
        if recipe.fault or path in earlier or sum(len(other) < len(path) for other in earlier) >= REPEATS:
            return False
        works = all(self._is_available(name, (*chain, (recipe.rule, path))) for name in recipe.inputs)
        if works and recipe.checkpoint:
            self._undecided.append(path)
        return works

    def _is_available(self, path: str, chain: tuple[tuple[str, str], ...]) -> bool:
        # The rules are followed also for a file that exists, since they may lead to the study's own results.
        return self.workable_recipe(path, chain) is not None or os.path.exists(path)  # noqa: PTH110


def _circular(path: str) -> Finding:
    return codes.FILE_CONFLICT.at(
        Place(path),
        "A rule makes this input from results of the same dataset, so neither can come first.",
        "List the dataset twice in the config, under two names. Let the rule read the results of the first, "
        "and name the rule's output only in the second, as its plan, capital or wacc_table.",
    )
